"""The parts of a model that the format has no words for. They travel as JSON in one attribute."""

import json
from typing import Any

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import Caution, Definitions, Exclusion, FaultTreeNote
from hra_core.fault_trees.event_trees import instructions_of
from hra_core.fault_trees.expressions import Expression
from hra_core.formats.json_text import read_json
from hra_core.inputs import Flag, Input


class _Extras(Input):
    initiators: dict[str, Expression | None] = {}
    initiators_as_flags: Flag = False
    exclusions: tuple[Exclusion, ...] = ()
    tops: tuple[str, ...] = ()
    cautions: tuple[Caution, ...] = ()
    withheld: dict[str, str] = {}
    notes_on_exclusions: dict[str, FaultTreeNote] = {}


_FIELDS = ("initiators", "initiators_as_flags", "exclusions", "tops", "cautions")


def extras_of(model: Definitions) -> str:
    """Empty if there are none."""
    found = _Extras(
        **{name: getattr(model, name) for name in _FIELDS},
        withheld={name: each.withheld for name, each in model.sequences.items() if each.withheld},
        notes_on_exclusions=model.notes.get("exclusion", {}),
    ).model_dump(mode="json", exclude_defaults=True)
    return json.dumps(found) if found or _sets_other_events(model) else ""


def _sets_other_events(model: Definitions) -> bool:
    """The format lets a path set only house events."""
    steps = instructions_of(model)
    return any(name not in model.house_events for x in steps for name in x.house_events or ())


def add_extras(data: dict[str, Any], text: str) -> None:
    """An initiator is written as a basic event with no value, which other tools will not solve."""
    extras = _Extras.read(read_json(text.encode(), ""))
    data |= {name: getattr(extras, name) for name in _FIELDS}
    for name in extras.initiators:
        if data["events"].pop(name, None) is not None:
            raise InputError.at("", f"The initiator {name} has been given a probability.")
    for name in extras.withheld.keys() & data["sequences"].keys():
        data["sequences"][name]["withheld"] = extras.withheld[name]
    if extras.notes_on_exclusions:
        data["notes"]["exclusion"] = extras.notes_on_exclusions
