"""The changes that improve a task's rating of one condition."""

from collections.abc import Iterator

from hra_core.cream.shares import Shares, describe, is_certain
from hra_core.levers import WORDING, Lever

_WORDING = {
    "organisation": ("Better organisation", "The best organisation"),
    "working_conditions": ("Better working conditions", "The best working conditions"),
    "interface": WORDING["interface"],
    "procedures": WORDING["procedures"],
    "goals": ("Fewer simultaneous goals", "The fewest simultaneous goals"),
    "available_time": WORDING["time"],
    "time_of_day": ("Day work", "Day work"),
    "training": WORDING["experience"],
    "collaboration": ("Better crew collaboration", "The best crew collaboration"),
}


def rating_levers(condition: str, now: Shares) -> Iterator[Lever]:
    better = (now[0] + now[1], *now[2:], 0.0)
    best = (1.0, *[0.0] * (len(now) - 1))
    steps = (("better", now, better), ("best", better, best))
    for words, (extent, start, shares) in zip(_WORDING[condition], steps, strict=True):
        if any(start[1:]):
            shares = shares if any(shares[1:]) else best
            detail = _move(condition, now, shares)
            level = describe(condition, shares).lower() if is_certain(shares) else "the next level"
            yield Lever(
                f"{condition}.{extent}", words, detail, {(condition,): shares}, f"to {level}"
            )


def _move(condition: str, now: Shares, then: Shares) -> str:
    if not is_certain(then):
        return "The panel is split: each of its ratings moves up one level"
    start = describe(condition, now).lower() if is_certain(now) else "the panel's split rating"
    return f"From {start} to {describe(condition, then).lower()}"
