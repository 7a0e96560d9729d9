"""CREAM over a task hierarchy: ratings pass down, probabilities add up.

An unrated condition is never taken as neutral. Whatever depends on it is given as a range, from its
best level to its worst.
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hra_core.cream.combinations import SHAPE, Floats, Rules
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.context import Context, Counted, Kind, contexts
from hra_core.cream.control_modes import DIAGRAM
from hra_core.cream.failures import FAILURE_TYPES, NO_FAILURE
from hra_core.cream.shares import Shares, level_shares

_AXES = {key: axis for axis, key in enumerate(CONDITIONS)}
_FUNCTIONS = {key: failure.function for key, failure in FAILURE_TYPES.items()}


class TaskInput(NamedTuple):
    parent: int | None
    """The parent's place in the list, which comes before this task's."""
    ratings: Mapping[str, Shares] | None = None
    counts: tuple[int, int] | None = None
    """Improved and reduced. They replace its own and inherited ratings, and pass down until
    a task beneath has all nine ratings of its own."""
    failure: str | None = None
    """It counts only for a step, which is a task with nothing beneath it."""
    own_nominal: float | None = None


@dataclass
class Situation:
    """The ratings in force for a task, and for all beneath it that change none of them."""

    origin: int
    rules: Rules
    ratings: dict[str, Shares]
    rated_at: dict[str, int]
    counts: tuple[int, int] | None = None

    @cached_property
    def missing(self) -> tuple[str, ...]:
        return tuple(key for key in CONDITIONS if key not in self.ratings)

    @cached_property
    def best(self) -> Context:
        return self._filled_with(0)

    @cached_property
    def worst(self) -> Context:
        return self._filled_with(-1) if self.missing else self.best

    @cached_property
    def basic(self) -> Context | Counted | None:
        """The basic method's figures, unless ratings are missing or the counts are impossible."""
        if self.counts is not None:
            return Counted(*self.counts) if self.counts in DIAGRAM else None
        return None if self.missing else self.best

    def _filled_with(self, level: int) -> Context:
        shares = tuple(
            self.ratings.get(key) or level_shares(key, condition.levels[level].key)
            for key, condition in CONDITIONS.items()
        )
        return contexts(self.rules)(shares)


@dataclass(slots=True)
class Assessment:
    """One task's result. For a task with steps beneath it, that of at least one of them failing."""

    situation: Situation
    is_step: bool = True
    steps: int = 0
    assessed: int = 0
    """The steps with a failure type or with none credible. The others add nothing to the total."""
    unsettled: int = 0
    """The assessed steps that wait for a rating."""
    capped: int = 0
    """The fully rated steps whose probability is capped at 1."""
    nominal: float | None = None
    low: float = 0.0
    high: float = 0.0
    largest: int | None = None
    """The place of the likeliest step to fail, among those that are fully rated."""

    @property
    def probability(self) -> float | None:
        return self.low if self.assessed and not self.unsettled else None


def assess(tasks: Sequence[TaskInput], rules: Rules) -> list[Assessment]:
    results = [Assessment(situation) for situation in _situations(tasks, rules)]
    for place in reversed(range(len(tasks))):
        task, result = tasks[place], results[place]
        if result.is_step:
            _assess_step(task, result, place)
        if task.parent is not None:
            _count_into(results[task.parent], result, results)
    for result, low in zip(results, _totals(tasks, results, worst=False), strict=True):
        result.low = result.high = low
    if any(result.unsettled for result in results):
        for result, high in zip(results, _totals(tasks, results, worst=True), strict=True):
            result.high = high
    return results


def _situations(tasks: Sequence[TaskInput], rules: Rules) -> list[Situation]:
    found: list[Situation] = []
    for place, task in enumerate(tasks):
        above = Situation(place, rules, {}, {}) if task.parent is None else found[task.parent]
        if task.counts is not None:
            found.append(Situation(place, rules, {}, {}, task.counts))
        elif task.ratings:
            rated_at = above.rated_at | dict.fromkeys(task.ratings, place)
            counts = above.counts if len(rated_at) < len(CONDITIONS) else None
            found.append(
                Situation(place, rules, {**above.ratings, **task.ratings}, rated_at, counts)
            )
        else:
            found.append(above)
    return found


def _assess_step(task: TaskInput, result: Assessment, place: int) -> None:
    result.steps = 1
    result.assessed = int(bool(task.failure))
    if not task.failure or task.failure == NO_FAILURE:
        return
    situation = result.situation
    result.nominal = task.own_nominal
    if result.nominal is None:
        result.nominal = situation.rules.nominal(task.failure)[0]
    if situation.missing:
        result.unsettled = 1
    else:
        result.low = situation.best.step_probability(_FUNCTIONS[task.failure], result.nominal)
        result.capped = int(situation.best.is_capped(_FUNCTIONS[task.failure], result.nominal))
        result.largest = place


def _count_into(parent: Assessment, child: Assessment, results: list[Assessment]) -> None:
    parent.is_step = False
    parent.steps += child.steps
    parent.assessed += child.assessed
    parent.unsettled += child.unsettled
    parent.capped += child.capped
    if child.largest is not None and (
        parent.largest is None or results[child.largest].low >= results[parent.largest].low
    ):
        parent.largest = child.largest


@dataclass(slots=True)
class _Beneath:
    """What the steps beneath a task add to the log of its chance of success."""

    settled: float = 0.0
    """From steps that depend on none of the task's disputed ratings."""
    sharing: Counter[Kind] = field(default_factory=Counter)
    """Steps in the task's own disputed context."""
    partly: Floats | None = None
    """From steps that override some disputed ratings and inherit others, for each combination."""

    def log_success(self, context: Context) -> Floats:
        varying = context.log_success(self.sharing)
        return varying if self.partly is None else varying + self.partly

    def probability(self, context: Context) -> float:
        varying = 0.0
        if self.partly is not None:
            varying = min(1.0, -context.mean(np.expm1(self.log_success(context))))
        elif self.sharing:
            varying = context.any_fails(self.sharing)
        return 0.0 - math.expm1(self.settled + _log_success(varying))

    def add_partly(self, log_success: Floats) -> None:
        self.partly = log_success if self.partly is None else self.partly + log_success


def _totals(tasks: Sequence[TaskInput], results: list[Assessment], *, worst: bool) -> list[float]:
    """Each task's probability, from the steps up.

    Steps that inherit a disputed rating share it, so a rating is averaged over only at the task
    which it is on.
    """
    totals = [0.0] * len(tasks)
    gathered: dict[int, _Beneath] = {}
    for place in reversed(range(len(tasks))):
        task, result = tasks[place], results[place]
        if result.nominal is None and place not in gathered:
            continue
        situation = result.situation
        context = situation.worst if worst else situation.best
        if task.failure and result.nominal is not None:
            kind = _FUNCTIONS[task.failure], result.nominal
            totals[place] = context.step_probability(*kind)
            beneath = _Beneath(sharing=Counter([kind])) if context.disputed else None
        else:
            beneath = gathered.pop(place)
            totals[place] = beneath.probability(context)
        if task.parent is None:
            continue
        if task.parent not in gathered:
            gathered[task.parent] = _Beneath()
        above = gathered[task.parent]
        own = {_AXES[key] for key in task.ratings} if task.ratings else set()
        if beneath is None or not context.disputed - own:
            above.settled += _log_success(totals[place])
            continue
        above.settled += beneath.settled
        if own:
            above.add_partly(_averaged_over(own, beneath.log_success(context), context))
            continue
        above.sharing.update(beneath.sharing)
        if beneath.partly is not None:
            above.add_partly(beneath.partly)
    return totals


def _log_success(probability: float) -> float:
    return math.log1p(-probability) if probability < 1 else -math.inf


def _averaged_over(axes: set[int], log_success: Floats, context: Context) -> Floats:
    failure = -np.expm1(log_success)
    for axis in axes:
        split = failure.reshape(math.prod(SHAPE[:axis]), SHAPE[axis], -1)
        mean = np.einsum("alb,l->ab", split, np.array(context.shares[axis]))
        failure = np.broadcast_to(mean[:, None, :], split.shape).ravel()
    with np.errstate(divide="ignore"):
        return np.log1p(-np.minimum(failure, 1))
