"""A distribution about a task's CREAM probability, whose mean is that probability.

CREAM publishes none, so this is a convention. Each draw takes one level for every disputed rating,
shared by the steps that inherit it, and one lognormal factor for every failure type, shared by the
steps of that type. The factor scales a step's −ln(1 − p), which is p while p is small and keeps p
below 1 when it is not. One last factor on all draws makes their mean the task's probability.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import cache
from threading import Lock

import numpy as np
from cachetools import LRUCache, cached
from scipy.optimize import brentq
from scipy.special import ndtri

from hra_core.cream.combinations import SHAPE, Floats
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.cream.hierarchy import Assessment
from hra_core.errors import InputError
from hra_core.uncertainty import SCORE_95, Uncertainty

Levels = Callable[[int | None, str], Floats]
"""Uniform draws for a task's place and a condition, or for None and a failure type."""

_DRAWS = 2**13
BASIS = (
    "The CREAM result is taken as the mean. Each failure type varies as a lognormal as wide as its "
    "published bounds, also where its nominal value is replaced, and each disputed rating by its "
    "shares. Steps move together where they share a failure type or a rating."
)


def spread(task: Assessment, steps: Iterable[tuple[str, Assessment]]) -> Uncertainty:
    """`steps` are those beneath the task, or the task itself, each with its failure type."""
    mean = task.probability
    if mean is None or task.assessed < task.steps:
        raise InputError.at("task", "Every step needs a failure type and all of its ratings.")
    if mean in (0, 1):
        return Uncertainty.point(mean, "No step can fail, or one is sure to.", "convention")
    return _drawn(mean, list(steps))


def _what_decides(mean: float, steps: list[tuple[str, Assessment]]) -> Hashable:
    situations = {step.situation.origin: step.situation for _, step in steps}.values()
    alike = Counter((step.situation.origin, failure, step.nominal) for failure, step in steps)
    rated = ((each.rules, each.best.shares, *each.rated_at.items()) for each in situations)
    return mean, tuple(alike.items()), tuple(rated)


@cached(LRUCache(maxsize=4096), key=_what_decides, lock=Lock())
def _drawn(mean: float, steps: list[tuple[str, Assessment]]) -> Uncertainty:
    """Kept, so that a change to one task does not draw for all the others again."""
    # A fixed seed, so that one study always gives one result.
    generator = np.random.default_rng(0)
    found = samples(mean, steps, lambda *_: (generator.permutation(_DRAWS) + 0.5) / _DRAWS)
    return Uncertainty.from_samples(found, BASIS, "convention", mean)


def samples(mean: float, steps: Iterable[tuple[str, Assessment]], levels: Levels) -> Floats:
    """For a mean between 0 and 1. Tasks that are given the same `levels` move together."""
    hazards = _hazards([(failure, step) for failure, step in steps if step.nominal], cache(levels))

    def draws(log_scale: float) -> Floats:
        return -np.expm1(-hazards * math.exp(log_scale))

    def excess(log_scale: float) -> float:
        return float(draws(log_scale).mean()) / mean - 1

    log_scale = brentq(excess, -30, 30) if excess(-30) < 0 < excess(30) else 0
    return draws(log_scale)


def _hazards(steps: list[tuple[str, Assessment]], levels: Levels) -> Floats:
    situations = {step.situation.origin: step.situation for _, step in steps}

    @cache
    def factor(failure: str) -> Floats:
        low, high, _source = steps[0][1].situation.rules.bounds(failure)
        sigma = abs(math.log(high / low)) / (2 * SCORE_95)
        return np.asarray(np.exp(sigma * ndtri(levels(None, failure)) - sigma**2 / 2))

    @cache
    def combination(origin: int) -> np.typing.NDArray[np.intp]:
        situation, drawn = situations[origin], []
        for axis, (key, shares) in enumerate(zip(CONDITIONS, situation.best.shares, strict=True)):
            disputed = axis in situation.best.disputed
            at = levels(situation.rated_at[key], key) if disputed else np.array([0.5])
            drawn.append(np.searchsorted(np.cumsum(shares)[:-1], at))
        return np.asarray(np.ravel_multi_index(tuple(drawn), SHAPE))

    total = np.zeros(1)
    alike = Counter((step.situation.origin, failure, step.nominal or 0) for failure, step in steps)
    for (origin, failure, nominal), count in alike.items():
        factors = situations[origin].best.table.factors[FAILURE_TYPES[failure].function]
        chances = np.minimum(1, nominal * factors[combination(origin)])
        with np.errstate(divide="ignore"):
            total = total - count * np.log1p(-chances) * factor(failure)
    return total
