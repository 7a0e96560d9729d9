"""Pooling a panel's answers to one question."""

from collections.abc import Iterable
from functools import lru_cache
from math import fsum
from typing import NamedTuple

from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.shares import Shares, commonest, normalised, rating_shares

Vote = tuple[str | float, float]
"""A level or a score, and the expert's weight. A skipped answer is no vote."""


SPLIT = 0.5
"""A panel is split from this disagreement on: that of two equal camps half the scale apart."""


class Pooled(NamedTuple):
    shares: Shares
    votes: int
    disagreement: float
    """Twice the mean distance between two experts, on a scale from the best level (0) to the worst
    (1). It is 0 when they all agree, and 1 when they are split evenly between the two ends."""


@lru_cache(maxsize=4096)
def _placed(condition: str, rating: str | float) -> tuple[float, Shares]:
    shares = rating_shares(condition, rating)
    return sum(index * share for index, share in enumerate(shares)) / (len(shares) - 1), shares


def pool(condition: str, votes: Iterable[Vote]) -> Pooled:
    by_rating: dict[str | float, list[float]] = {}
    for rating, weight in votes:
        by_rating.setdefault(rating, []).append(weight)
    placed = sorted((*_placed(condition, rating), fsum(w)) for rating, w in by_rating.items())
    total = fsum(weight for _, _, weight in placed)
    amounts = [0.0] * len(placed[0][1])
    distance = below = 0.0
    last = placed[0][0]
    for place, shares, weight in placed:
        distance += (place - last) * below * (1 - below)
        last, below = place, below + weight / total
        for level, share in enumerate(shares):
            amounts[level] += share * weight
    return Pooled(normalised(amounts), sum(map(len, by_rating.values())), round(4 * distance, 12))


def tally(condition: str, ratings: Iterable[str | float]) -> tuple[int, ...]:
    """How many experts chose each level. A score counts for the nearest, or the worse of two."""
    counts = [0] * len(CONDITIONS[condition].levels)
    for rating in ratings:
        _share, place = commonest(_placed(condition, rating)[1])
        counts[place] += 1
    return tuple(counts)
