"""The attributes of the performance influencing factors (PIFs), from NUREG-2256's appendix B."""

import json
from collections.abc import Iterator
from importlib.resources import files
from typing import Literal, NamedTuple

from hra_core.corrections import MULTIPLIER, TableValue
from hra_core.results import Source
from hra_core.translatable import gettext_noop as _

Function = Literal["detection", "understanding", "decision", "action", "coordination"]
FUNCTIONS: dict[Function, str] = {
    "detection": _("Failing to notice a cue, or to take a reading."),
    "understanding": _("Failing to grasp the situation."),
    "decision": _("Failing to choose or plan the response."),
    "action": _("Failing to carry it out."),
    "coordination": _("Failing to work with other teams. It is not about one crew."),
}
PLACEHOLDER_WEIGHTS = (1.1, 1.2)
CITATION = "NUREG-2256"
FORMULA = Source(table="IDHEAS-ECA's failure mode", citation=CITATION, mark="secondary")
LOWEST_SOURCE = Source(table="IDHEAS-ECA's lowest HEPs", citation=CITATION, mark="secondary")
WHOLE_EVENT = Source(table="IDHEAS-ECA's sum of modes", citation=CITATION, mark="unverified")


class Pif(NamedTuple):
    name: str
    is_base: bool
    table: str
    source: Source


class Level(NamedTuple):
    label: str
    values: dict[Function, float]
    """For the functions to which it applies."""


class Attribute(NamedTuple):
    code: str
    pif: Pif
    label: str
    levels: dict[str, Level]
    """From the mildest to the worst. One without levels has a single one, with an empty key."""
    has_impact: bool

    def levels_for(self, function: Function) -> dict[str, Level]:
        return {key: level for key, level in self.levels.items() if function in level.values}


_TABLE = json.loads((files(__package__) / "tables.json").read_text("utf-8"))
LOWEST: dict[Function, float] = dict(zip(_TABLE["functions"], _TABLE["lowest"], strict=True))
PIFS = {
    row["id"]: Pif(
        row["name"],
        row["kind"] == "base",
        row["table"],
        Source(table=f"Table {row['table']}, {row['name']}", citation=CITATION, mark="secondary"),
    )
    for row in _TABLE["pifs"]
}
ATTRIBUTES = {
    row["code"]: Attribute(
        row["code"],
        PIFS[row["pif"]],
        row["label"],
        {
            key: Level(label, {f: v for f, v in zip(LOWEST, values, strict=True) if v is not None})
            for key, label, values in row["levels"]
        },
        "no_impact" not in row,
    )
    for row in _TABLE["attributes"]
}


def value_key(code: str, level: str, function: str) -> str:
    return "/".join(filter(None, ("idheas-eca", code, level, function)))


def table_values() -> Iterator[TableValue]:
    for function, value in LOWEST.items():
        key = value_key("lowest", "", function)
        yield TableValue(key, LOWEST_SOURCE, function.capitalize(), value, (1e-12, 1))
    for each in ATTRIBUTES.values():
        limits = (0.0, 1.0) if each.pif.is_base else (1.0, MULTIPLIER[1])
        for name, level in each.levels.items() if each.has_impact else ():
            label = "; ".join(filter(None, (f"{each.code} {each.label}", level.label)))
            for function, value in level.values.items():
                key = value_key(each.code, name, function)
                yield TableValue(key, each.pif.source, f"{label}: {function}", value, limits)
