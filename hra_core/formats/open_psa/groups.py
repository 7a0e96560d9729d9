"""Common cause groups."""

from typing import Any

from hra_core.errors import InputError, not_one_of
from hra_core.fault_trees.definitions import FaultTreeNote
from hra_core.fault_trees.expressions import Expression
from hra_core.formats.json_text import read_json
from hra_core.formats.open_psa.definitions import Definition
from hra_core.formats.open_psa.expressions import read_only_expression
from hra_core.formats.open_psa.formulas import FormulaReader, read_whole
from hra_core.formats.open_psa.vocabulary import GROUP_MODELS, MEMBER_NOTE


def read_group(
    formulas: FormulaReader,
    group: Definition,
    events: dict[str, Expression | None],
    caveats: list[str],
) -> dict[str, Any] | None:
    """Also gives the members their probability, in `events`."""
    definitions, element = formulas.definitions, group.element
    tags = [child.tag for child in group.body]
    parts = dict(zip(tags, group.body, strict=True))
    for child in group.body:
        if child.tag not in ("members", "distribution", "factors", "factor"):
            definitions.unsupported(child, "in a common cause group")
    model = GROUP_MODELS.get(written := element.attributes.get("model", "").strip())
    if model is None:
        definitions.refuse(element, f"The model {not_one_of(written, GROUP_MODELS)}")
        return None
    if tags.count("members") != 1 or tags.count("distribution") != 1:
        definitions.refuse(
            element, f"The group {group.name} needs one <members> and one <distribution>."
        )
        return None
    total = read_only_expression(
        definitions, parts["distribution"], parts["distribution"].children, group.container
    )
    members = []
    for child in parts["members"].children:
        if child.tag not in ("basic-event", "event"):
            definitions.unsupported(child, "among members")
        members.append(name := formulas.reference(child, group.container, "basic-event"))
        if events.get(name) not in (None, total):
            definitions.refuse(
                child, f"{name} has its own probability, which is not that of its group."
            )
        elif name in events:
            events[name] = total
            definitions.places[f"events.{name}"] = parts["distribution"]
        if note := group.reserved.get(MEMBER_NOTE + child.attributes.get("name", "")):
            try:
                definitions.notes.setdefault("event", {})[name] = FaultTreeNote.read(
                    read_json(note.encode(), name)
                )
            except InputError as error:
                definitions.refuse(element, f"The note on {name} cannot be read: {error}")
    size = len(members)
    levels = {"beta_factor": [size], "mgl": range(2, size + 1)}.get(model, range(1, size + 1))
    factors: dict[int, Expression] = {}
    level = size - 1 if model == "beta_factor" else int(model == "mgl")
    for holder in group.body:
        for child in {"factors": holder.children, "factor": [holder]}.get(holder.tag, ()):
            level = (
                read_whole(definitions, child, "level")
                if "level" in child.attributes
                else level + 1
            )
            if model == "beta_factor" and level == 2:
                level = size  # β is also the second factor of MGL, and is written as either.
            if child.tag != "factor":
                definitions.unsupported(child, "among factors")
            elif level in factors or level not in levels:
                cause = (
                    f"The level {level} is repeated, or is not one of a {written} group of {size}."
                )
                definitions.refuse(child, cause)
            else:
                factors[level] = read_only_expression(
                    definitions, child, child.children, group.container
                )
    absent = [each for each in levels if each not in factors]
    if not factors or (absent and absent[0] < max(factors)):
        definitions.refuse(
            element, f"The group {group.name} lacks a factor for level {(absent or [2])[0]}."
        )
        return None
    if absent:
        caveats.append(
            f"The group {group.name} has no factors from level {absent[0]} on, so they are 0."
        )
    ordered = tuple(factors.get(each, 0.0) for each in levels)
    return {"name": group.name, "model": model, "members": tuple(members), "factors": ordered}
