"""One context: all nine conditions rated, and what follows from them."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property, lru_cache, partial, reduce

import numpy as np

from hra_core.cream.combinations import SHAPE, Floats, Rules, combinations, effects
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.control_modes import (
    CONTROL_MODES,
    DIAGRAM,
    INDEX_SLOPE,
    ControlMode,
    screening_probability,
)
from hra_core.cream.shares import Shares, is_certain

Kind = tuple[str, float]
"""All that a step's probability depends on, besides its context: its function and nominal value."""

_HALF = 4
_TOTALS_KEPT = 512
_STRIDES = tuple(math.prod(SHAPE[axis + 1 :]) for axis in range(len(SHAPE)))


class Context:
    """Where a rating is shared between levels, each figure is the exact mean over combinations."""

    def __init__(self, shares: tuple[Shares, ...], rules: Rules) -> None:
        self.shares = shares
        self.rules = rules
        self.table = combinations(rules)
        self.disputed = frozenset(axis for axis, s in enumerate(shares) if not is_certain(s))
        self._likeliest = sum(s.index(max(s)) * n for s, n in zip(shares, _STRIDES, strict=True))
        self._steps: dict[Kind, float] = {}
        self._largest: dict[str, float] = {}
        self._totals: dict[frozenset[tuple[Kind, int]], float] = {}

    @cached_property
    def _halves(self) -> tuple[Floats, Floats]:
        # The conditions are independent, so two short vectors stand for all 31,104 weights.
        first, last = (
            reduce(np.multiply.outer, map(np.array, half)).ravel()
            for half in (self.shares[:_HALF], self.shares[_HALF:])
        )
        return first, last

    def mean(self, values: Floats) -> float:
        if not self.disputed:
            return float(values[self._likeliest])
        first, last = self._halves
        return float(first @ values.reshape(first.size, last.size) @ last)

    @cached_property
    def improved(self) -> float:
        return self.mean(self.table.improved)

    @cached_property
    def reduced(self) -> float:
        return self.mean(self.table.reduced)

    @cached_property
    def mode_probabilities(self) -> dict[str, float]:
        return {key: min(1.0, self.mean(values)) for key, values in self.table.in_mode.items()}

    @cached_property
    def control_mode(self) -> ControlMode:
        """The likeliest mode; of two that tie, the worse."""
        chances = self.mode_probabilities
        return CONTROL_MODES[max(reversed(chances), key=lambda key: round(chances[key], 12))]

    @property
    def context_index(self) -> float:
        return round(self.mean(self.table.context_index), 12) + 0.0

    @property
    def screening_probability(self) -> float:
        return min(1.0, self.mean(self.table.screening_probability))

    @property
    def influence_index(self) -> float:
        return round(self.mean(self.table.influence_index), 12) + 0.0

    @property
    def multipliers(self) -> dict[str, float]:
        return {key: self.mean(values) for key, values in self.table.multipliers.items()}

    def effect(self, condition: str) -> float:
        return self.mean(effects(self.rules.adjust_dependencies)[condition])

    def factor(self, function: str) -> float:
        """What the conditions multiply a nominal value by, in the variant in use."""
        return self.mean(self.table.factors[function])

    def condition_factor(self, condition: str, function: str) -> float:
        """One condition's part in `factor`. The nine parts multiply to it."""
        axis = list(CONDITIONS).index(condition)
        weight = self.rules.weights[axis] if self.rules.weights else 1
        factors = (
            [10 ** (INDEX_SLOPE * level.index) for level in CONDITIONS[condition].levels]
            if self.rules.variant == "index"
            else self.rules.multipliers(condition, function)[0]
        )
        shares = self.shares[axis]
        return sum(s * math.pow(factor, weight) for s, factor in zip(shares, factors, strict=True))

    def step_probability(self, function: str, nominal: float) -> float:
        if (function, nominal) not in self._steps:
            self._steps[function, nominal] = min(
                1.0,
                self.mean(self.table.step_probability(function, nominal))
                if self.disputed
                else nominal * self.factor(function),
            )
        return self._steps[function, nominal]

    def is_capped(self, function: str, nominal: float) -> bool:
        """Whether a step's product is above 1: with disputed ratings, for some of their levels."""
        if function not in self._largest:
            self._largest[function] = self._highest(self.table.factors[function])
        return nominal * self._largest[function] > 1

    def _highest(self, values: Floats) -> float:
        if not self.disputed:
            return self.mean(values)
        first, last = self._halves
        return float(values.reshape(first.size, last.size)[first > 0][:, last > 0].max())

    def log_success(self, steps: Mapping[Kind, int]) -> Floats:
        """For each combination of levels, the log of the chance that none of these steps fails."""
        total = np.zeros(math.prod(SHAPE))
        for kind, count in steps.items():
            total += count * self.table.log_success(*kind)
        return total

    def any_fails(self, steps: Mapping[Kind, int]) -> float:
        key = frozenset(steps.items())
        found = self._totals.get(key)
        if found is None:
            found = min(1.0, 0.0 - self.mean(np.expm1(self.log_success(steps))))
            if len(self._totals) < _TOTALS_KEPT:
                self._totals[key] = found
        return found


@lru_cache(maxsize=8)
def contexts(rules: Rules) -> Callable[[tuple[Shares, ...]], Context]:
    """Contexts are kept with what they have worked out, since a save changes few of a study's."""
    return lru_cache(maxsize=4096)(partial(Context, rules=rules))


class Counted:
    """A context known only by its two counts, which is enough for the basic method."""

    def __init__(self, improved: int, reduced: int) -> None:
        self.improved = improved
        self.reduced = reduced
        self.control_mode = DIAGRAM[improved, reduced]
        self.mode_probabilities = {
            key: float(key == self.control_mode.key) for key in CONTROL_MODES
        }
        self.context_index = float(reduced - improved)
        self.screening_probability = screening_probability(self.context_index)
