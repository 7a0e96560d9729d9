"""A rating as shares over its condition's levels, whether it began as a level, votes or a score."""

from collections.abc import Mapping
from functools import cache
from math import fsum

from hra_core.cream.conditions import CONDITIONS, Level

Shares = tuple[float, ...]
"""One share for each level, from best to worst. They add up to 1."""

BEST_SCORE, WORST_SCORE = 90, 10


@cache
def level_shares(condition: str, level: str) -> Shares:
    return vote_shares(condition, {level: 1.0})


def vote_shares(condition: str, votes: Mapping[str, float]) -> Shares:
    return normalised([votes.get(level, 0.0) for level in CONDITIONS[condition].by_key])


def score_shares(condition: str, score: float) -> Shares:
    """Interpolate between levels placed evenly from 10 (worst) to 90 (best)."""
    count = len(CONDITIONS[condition].levels)
    held = min(max(score, WORST_SCORE), BEST_SCORE)
    place = (BEST_SCORE - held) * (count - 1) / (BEST_SCORE - WORST_SCORE)
    return tuple(max(0.0, 1 - abs(place - index)) for index in range(count))


def level_scores(condition: str) -> list[float]:
    """The score at which each level stands, from the best to the worst."""
    gaps = len(CONDITIONS[condition].levels) - 1
    return [BEST_SCORE - (BEST_SCORE - WORST_SCORE) * index / gaps for index in range(gaps + 1)]


def rating_shares(condition: str, rating: str | float | Mapping[str, float]) -> Shares:
    if isinstance(rating, str):
        return level_shares(condition, rating)
    if isinstance(rating, Mapping):
        return vote_shares(condition, rating)
    return score_shares(condition, rating)


def normalised(amounts: list[float]) -> tuple[float, ...]:
    largest = max(amounts)  # Divided out first, so that the sum cannot overflow.
    total = fsum(amount / largest for amount in amounts)
    return tuple(amount / largest / total for amount in amounts)


def is_certain(shares: Shares) -> bool:
    return shares.count(0.0) == len(shares) - 1


def commonest(shares: Shares) -> tuple[float, int]:
    """The largest share, and its level's place. Of two levels with as much, the worse."""
    return max((round(share, 9), place) for place, share in enumerate(shares))


def only_level(condition: str, shares: Shares) -> Level | None:
    """The level, if the shares name just one."""
    return CONDITIONS[condition].levels[shares.index(max(shares))] if is_certain(shares) else None


def describe(condition: str, shares: Shares) -> str:
    """“Adequate”, or “25% adequate, 75% tolerable”."""
    if level := only_level(condition, shares):
        return level.label
    return "; ".join(
        f"{100 * share:.3g}% {level.label.lower()}"
        for level, share in zip(CONDITIONS[condition].levels, shares, strict=True)
        if share
    )
