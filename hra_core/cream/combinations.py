"""What each of the 31,104 combinations of levels gives, under one study's rules.

One rating picks one combination and a panel averages over them, so both read the same arrays.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from hra_core.corrections import corrected_source
from hra_core.cream import sources
from hra_core.cream.conditions import CONDITIONS, DEPENDENCIES, IMPROVED, NEUTRAL, REDUCED
from hra_core.cream.control_modes import (
    CONTROL_MODES,
    DIAGRAM,
    INDEX_SLOPE,
    MOST_IMPROVED,
    MOST_REDUCED,
    SCREENING_BASE,
)
from hra_core.cream.failures import (
    FAILURE_TYPES,
    FUNCTIONS,
    NominalValues,
    nominal_source,
    nominal_value,
)
from hra_core.cream.shares import normalised
from hra_core.results import Source

Variant = Literal["hollnagel", "index"]
Floats = NDArray[np.float64]

SHAPE = tuple(len(condition.levels) for condition in CONDITIONS.values())


@dataclass(frozen=True)
class Rules:
    variant: Variant = "hollnagel"
    nominal_values: NominalValues = "hollnagel"
    adjust_dependencies: bool = False
    weights: tuple[float, ...] | None = None
    """One for each condition, with a mean of 1."""
    corrections: tuple[tuple[str, float, str], ...] = ()
    """A team's values in place of the tables', each with its key and its reason."""

    def tabled(self, key: str, value: float, source: Source) -> tuple[float, Source]:
        for name, corrected, reason in self.corrections:
            if name == f"cream/{key}":
                return corrected, corrected_source(source, value, reason)
        return value, source

    def nominal(self, failure: str) -> tuple[float, Source]:
        table = self.nominal_values
        found = nominal_value(failure, table), nominal_source(failure, table)
        return self.tabled(f"nominal/{failure}", *found) if table == "hollnagel" else found

    def bounds(self, failure: str) -> tuple[float, float, Source]:
        low, high = FAILURE_TYPES[failure].bounds
        low, source = self.tabled(f"p05/{failure}", low, sources.BOUNDS)
        return low, *self.tabled(f"p95/{failure}", high, source)

    def multipliers(self, condition: str, function: str) -> tuple[list[float], Source]:
        """One for each level."""
        found, source = [], sources.MULTIPLIERS
        for level in CONDITIONS[condition].levels:
            usual = level.multipliers[FUNCTIONS.index(function)]
            value, source = self.tabled(f"{condition}/{level.key}/{function}", usual, source)
            found.append(value)
        return found, source


def scaled_weights(weights: Mapping[str, float]) -> tuple[float, ...]:
    amounts = [weights[key] for key in CONDITIONS]
    if len(set(amounts)) == 1:
        return (1.0,) * len(amounts)  # Exactly, so that equal weights change no digit.
    return tuple(share * len(amounts) for share in normalised(amounts))


@cache
def _levels() -> dict[str, NDArray[np.intp]]:
    return dict(zip(CONDITIONS, np.indices(SHAPE).reshape(len(SHAPE), -1), strict=True))


def _spread(key: str, values: list[float]) -> Floats:
    """One value for each level of a condition, as one value for each combination."""
    return np.array(values, dtype=float)[_levels()[key]]


@cache
def effects(adjust_dependencies: bool) -> dict[str, Floats]:
    own = {
        key: _spread(key, [level.effect for level in condition.levels])
        for key, condition in CONDITIONS.items()
    }
    if not adjust_dependencies:
        return own
    adjusted = dict(own)
    for key, (parents, needed) in DEPENDENCIES.items():
        for direction in (IMPROVED, REDUCED):
            agreeing = sum(own[parent] == direction for parent in parents)
            turns = (own[key] == NEUTRAL) & (agreeing >= needed)
            adjusted[key] = np.where(turns, direction, adjusted[key])
    return adjusted


class Combinations:
    def __init__(self, rules: Rules) -> None:
        weights = np.array(rules.weights or np.ones(len(CONDITIONS)))
        effect = np.array(list(effects(rules.adjust_dependencies).values()))
        counted = (effect == IMPROVED).sum(axis=0)
        improved = np.minimum(counted, MOST_IMPROVED)
        reduced = (effect == REDUCED).sum(axis=0)
        self.improved: Floats = improved.astype(float)
        self.reduced: Floats = reduced.astype(float)
        self.eight_improved: Floats = (counted > MOST_IMPROVED).astype(float)

        diagram = np.full((MOST_IMPROVED + 1, MOST_REDUCED + 1), -1)
        for cell, mode in DIAGRAM.items():
            diagram[cell] = list(CONTROL_MODES).index(mode.key)
        modes = diagram[improved, reduced]
        self.in_mode: dict[str, Floats] = {
            key: (modes == index).astype(float) for index, key in enumerate(CONTROL_MODES)
        }

        gain = weights @ (effect == IMPROVED) * improved / np.maximum(counted, 1)
        self.context_index: Floats = weights @ (effect == REDUCED) - gain
        self.screening_probability: Floats = np.minimum(
            1, SCREENING_BASE * 10 ** (INDEX_SLOPE * self.context_index)
        )

        influence = np.zeros_like(self.improved)
        self.multipliers = {function: np.ones_like(influence) for function in FUNCTIONS}
        for (key, condition), weight in zip(CONDITIONS.items(), weights, strict=True):
            influence += _spread(key, [level.index * weight for level in condition.levels])
            for function in FUNCTIONS:
                row = [each**weight for each in rules.multipliers(key, function)[0]]
                self.multipliers[function] *= _spread(key, row)
        self.influence_index: Floats = influence.round(12)
        self.factors = (
            dict.fromkeys(FUNCTIONS, 10 ** (INDEX_SLOPE * self.influence_index))
            if rules.variant == "index"
            else self.multipliers
        )
        self.step_probability = lru_cache(maxsize=16)(self._step_probability)
        self.log_success = lru_cache(maxsize=16)(self._log_success)

    def _step_probability(self, function: str, nominal: float) -> Floats:
        return np.asarray(np.minimum(1, nominal * self.factors[function]))

    def _log_success(self, function: str, nominal: float) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log1p(-self.step_probability(function, nominal))


@lru_cache(maxsize=8)
def combinations(rules: Rules) -> Combinations:
    return Combinations(rules)
