"""Retrospective CREAM (Hollnagel 1998): from what was seen, back through its antecedents."""

import json
from collections.abc import Collection, Iterable
from functools import cache
from importlib.resources import files
from typing import Any, Literal, NamedTuple

from hra_core.results import Source
from hra_core.translatable import gettext_noop as _

Link = Literal["direct", "indirect", "specific", "off_table"]
SOURCE = Source(
    table="CREAM's antecedents and consequents",
    citation="Hollnagel 1998, as transcribed in the CREAM Navigator 0.6.1",
    mark="secondary",
)
CATEGORIES = {
    "person": _("Person"),
    "technology": _("Technology"),
    "organisation": _("Organisation"),
}
ERROR_MODE = "error_mode"
_STRONGEST_HINT = 3


class Consequent(NamedTuple):
    id: str
    name: str
    group: str
    """Its name."""
    category: str
    specific_consequents: list[str]
    general_antecedents: list[str]
    specific_antecedents: list[str]

    @property
    def has_antecedents(self) -> bool:
        return bool(self.general_antecedents or self.specific_antecedents)


@cache
def _table() -> Any:
    return json.loads((files(__package__) / "retrospective.json").read_text("utf-8"))


@cache
def consequents() -> dict[str, Consequent]:
    groups = {row["id"]: row for row in _table()["groups"]}
    return {
        row["id"]: Consequent(**row | {"group": group["name"], "category": group["category"]})
        for row in _table()["consequents"]
        if (group := groups[row["group"]])
    }


def error_modes() -> list[Consequent]:
    return [each for each in consequents().values() if each.category == ERROR_MODE]


def indirect_antecedents(consequent: str) -> list[str]:
    """The general antecedents of the others in its group."""
    own = consequents()[consequent]
    others = (each for each in consequents().values() if each.group == own.group)
    found = {name for each in others for name in each.general_antecedents}
    return sorted(found - {consequent, *own.general_antecedents})


def on_offer(path: list[str]) -> dict[Link, list[str]]:
    """The antecedents of the last of a path from an error mode. None leads round in a loop."""
    own = consequents()[path[-1]]
    direct, indirect = own.general_antecedents, indirect_antecedents(own.id)
    rest = (key for key, each in consequents().items() if each.category != ERROR_MODE)
    return {
        "specific": own.specific_antecedents,
        "direct": [each for each in direct if each not in path],
        "indirect": [each for each in indirect if each not in path],
        "off_table": [each for each in rest if each not in (*direct, *indirect, *path)],
    }


def why_not(path: list[str], antecedent: str, link: Link) -> str:
    """Empty if the antecedent may follow the path by that kind of link."""
    offered, effect = on_offer(path), consequents()[path[-1]].name
    if antecedent in offered[link]:
        return ""
    if antecedent not in consequents():
        kind = "a specific antecedent of" if link == "specific" else "a general antecedent for"
        return f"“{antecedent:.60}” is not {kind} “{effect}”."
    name = consequents()[antecedent].name
    if antecedent in path:
        return f"“{name}” is on this chain already, so that would be a loop."
    for kind, words in (("direct", "a direct"), ("indirect", "an indirect")):
        if antecedent in offered[kind]:  # type: ignore[index]
            return f"“{name}” is {words} antecedent of “{effect}”."
    return f"The table does not lead from “{effect}” to “{name}”."


def ends_by_the_table(antecedent: str, link: str) -> bool:
    """The stop rule. A chain also ends where the analyst says why nothing on offer fits."""
    return link == "specific" or not consequents()[antecedent].has_antecedents


def where_to_look(reduced: Iterable[str]) -> dict[str, int]:
    """From the conditions that reduce reliability, a score for each category of cause."""
    rows: Collection[dict[str, int]] = [_table()["condition_hints"][each] for each in reduced]
    return {key: min(_STRONGEST_HINT, sum(row[key] for row in rows)) for key in CATEGORIES}
