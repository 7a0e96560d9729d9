"""Who uses a name: to follow a renaming, and to say why something cannot be deleted."""

import copy
from collections.abc import Callable, Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.fault_trees.models import EventTree, Named, Node, Sequence, TreeParameter
from apps.fault_trees.plant_model import PlantModel
from apps.projects.edits import Edit, shortened
from hra_core.fault_trees.notation import with_name_changed

Rewritten = Iterator[tuple[Named, dict[str, Any]]]
"""Rows, each with the values that it would have under the new name."""

_USERS_NAMED = 10


def _in_event_trees(plant: PlantModel, change: Callable[[Any], None]) -> Rewritten:
    """`change` is given a copy of every branch and instruction."""
    for tree in plant.event_trees.values():
        draft = EventTree(start=copy.deepcopy(tree.start), branches=copy.deepcopy(tree.branches))
        for branch in draft.every_branch():
            for part in (branch, *branch.get("instructions", ())):
                change(part)
        yield tree, {"start": draft.start, "branches": draft.branches}
    for sequence in plant.sequences.values():
        instructions = copy.deepcopy(sequence.instructions)
        for each in instructions:
            change(each)
        yield sequence, {"instructions": instructions}


def _replacing(keys: tuple[str, ...], old: str, new: str) -> Callable[[Any], None]:
    def change(part: Any) -> None:
        part |= {key: new for key in keys if part.get(key) == old}
        if "node" in keys and old in part.get("house_events", ()):
            part["house_events"][new] = part["house_events"].pop(old)

    return change


def _of_node(plant: PlantModel, old: str, new: str) -> Rewritten:
    def renamed(names: list[str]) -> list[str]:
        return [new if name == old else name for name in names]

    for gate in plant.wiring.rows(plant.wiring.parents.get(old, [])):
        yield gate, {"inputs": renamed(gate.inputs)}
    for group in plant.groups.values():
        yield group, {"members": renamed(group.members)}
    for exclusion in plant.exclusions.values():
        yield exclusion, {"members": renamed(exclusion.members)}
    yield from ((row, {"node": new}) for row in plant.initiators.values() if row.node == old)
    for tree in plant.event_trees.values():
        yield from (
            (row, {"node": new}) for row in plant.headings(tree).values() if row.node == old
        )
    yield from _in_event_trees(plant, _replacing(("node", "formula", "negated"), old, new))


def _of_parameter(plant: PlantModel, old: str, new: str) -> Rewritten:
    def change(part: Any) -> None:
        if "probability" in part:
            part["probability"] = with_name_changed(part["probability"], old, new)

    valued: list[Any] = [
        # A formula doubles any quotation mark in a name.
        *Node.objects.filter(study=plant.study, value__contains=max(old.split('"'), key=len)),
        *plant.parameters.values(),
        *plant.initiators.values(),
    ]
    for row in valued:
        yield row, {"value": with_name_changed(row.value, old, new)}
    for group in plant.groups.values():
        yield group, {"factors": with_name_changed(group.factors, old, new)}
    yield from _in_event_trees(plant, change)


def _users(plant: PlantModel, row: Named, old: str, new: str) -> Rewritten:
    found: Rewritten = iter(())
    if isinstance(row, Node):
        found = _of_node(plant, old, new)
    elif isinstance(row, TreeParameter):
        found = _of_parameter(plant, old, new)
    elif isinstance(row, Sequence):
        found = _in_event_trees(plant, _replacing(("sequence",), old, new))
    for user, values in found:
        if any(getattr(user, name) != value for name, value in values.items()):
            yield user, values


def follow_renaming(edit: Edit, row: Named, old: str) -> None:
    """Call once the row has its new name."""
    plant = PlantModel(edit.study)
    for user, values in _users(plant, row, old, row.name):
        edit.update(user, **values)
    if isinstance(row, Node) and any(old in each["events"] for each in plant.settings.cautions):
        cautions = [
            each | {"events": [row.name if name == old else name for name in each["events"]]}
            for each in plant.settings.cautions
        ]
        edit.update(plant.settings, cautions=cautions)
    kind = {Node: "gate", Sequence: "sequence"}.get(type(row))
    if kind and plant.settings.subject == f"{kind}:{old}":
        edit.update(plant.settings, subject=f"{kind}:{row.name}")


def require_unused(plant: PlantModel, row: Named) -> None:
    users = [
        f"{user._meta.verbose_name} “{shortened(user)}”"
        for user, _values in _users(plant, row, row.name, f"{row.name}_")
    ]
    if users:
        more = " …" if len(users) > _USERS_NAMED else ""
        words = {"name": shortened(row), "users": ", ".join(users[:_USERS_NAMED]) + more}
        raise Conflict(_("“%(name)s” is in use by the %(users)s.") % words)


def free_name(taken: Any, stem: str) -> str:
    """G1, G2 and so on."""
    return next(
        name for number in range(1, len(taken) + 2) if (name := f"{stem}{number}") not in taken
    )
