"""Ways to weaken the dependence between two actions."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hra_core.levers import key_part
from hra_core.notices import catalogue
from hra_core.risk.levels_in_force import LevelsInForce, Pair
from hra_core.risk.names import AFTER, change_key, family_of
from hra_core.risk.pairs import pairs_of
from hra_core.risk.results import Change, PairInForce
from hra_core.therp.dependence import DEPENDENCE_LEVELS, Dependence

_warning = catalogue(
    breaks_left_out="Breaking a dependence is tried for the {tried} pairs that add most, of "
    "{count:,}.",
)

MOST_PAIRS = 40
"""Each way to break one takes a diagram of its own."""


class Break(NamedTuple):
    change: Change
    pair: Pair
    level: Dependence


def breaks(in_force: LevelsInForce, weights: Mapping[str, float]) -> tuple[list[Break], list[str]]:
    """With warnings."""
    pairs = [each for each in pairs_of(in_force, weights)[0] if each["level"] != "zero"]
    pairs.sort(key=lambda each: -each["rise"])
    target = next(iter(weights))
    found = [way for pair in pairs[:MOST_PAIRS] for way in _ways(in_force, target, pair)]
    cut = _warning("breaks_left_out", tried=MOST_PAIRS, count=len(pairs))
    return found, [cut] * (len(pairs) > MOST_PAIRS)


def _ways(in_force: LevelsInForce, target: str, row: PairInForce) -> Iterator[Break]:
    """A crew or a cue is offered where SPAR-H's table then gives a lower level."""
    before, after = pair = row["before"], row["after"]
    rank = list(DEPENDENCE_LEVELS).index
    ways: dict[str, tuple[str, Dependence]] = {
        "zero": (f"Make {after} independent of {before}", "zero")
    }
    for lever, title, changed in (
        ("crew", f"Another crew for {after} than for {before}", {"same_crew": False}),
        ("cue", f"A separate cue for {after}, after {before}", {"added_cues": True}),
    ):
        level = in_force.proposal(target, pair, **changed).level
        if rank(level) < min(rank(row["level"]), rank(row["proposed"])):
            ways[lever] = title, level
    for lever, (title, level) in ways.items():
        key = change_key("event", after, f"{AFTER}{key_part(before)}.{lever}")
        detail = f"Dependence from {row['level']} to {level}"
        detail += ", as by another crew and its own cue" * (level == "zero")
        change = Change(key=key, family=family_of(key), title=title, detail=detail, estimated=False)
        yield Break(change | {"level": level}, pair, level)
