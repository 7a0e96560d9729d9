"""Build a module's exact diagram, with several variable orders competing for the work.

Turns are measured in kernel steps and not in seconds, so the same order wins on every run. The
runner-up works its next turn ahead on a second core, which changes nothing but the time.
"""

from bisect import bisect_right
from collections.abc import Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.diagrams.built import Built
from hra_core.fault_trees.diagrams.table import Table, rows_within
from hra_core.fault_trees.kernels.conjoin import FRAME, conjoin
from hra_core.fault_trees.kernels.nodes import DEPTH, DONE, FULL, STEP, WORK, drop_unused, extract
from hra_core.fault_trees.logic.steps import Steps

_FIRST_TURN = 1 << 14
_LONGEST_TURN = 1 << 20
_HEAD_START = 1 << 16
"""About what it costs to prepare another order."""
_HANDICAPS = ((1, 1, 2), (1, 8, 16), (4, 16, 32))
"""What an attempt's work counts for: by its place in the entry (first, second, later or outsider),
and by how many others are ahead of it (none, one, more). Being ahead is weak evidence, since the
last few steps often cost the most, so the order that usually wins is never held back much."""


class _Attempt:
    def __init__(self, steps: Steps) -> None:
        self.steps = steps
        variables = len(steps.order)
        rows = min(64 * len(steps.operands), _HEAD_START) + 4 * variables + 16
        self.table = Table(rows, variables)
        self.stack = np.empty((variables + 1, FRAME), np.int32)
        self.edges = np.zeros(steps.first_result + len(steps.operands), np.int32)
        self.edges[: variables + 1] = np.arange(0, 2 * variables + 1, 2)
        self.works, self.reached = [0], [0]
        """After each turn, the work done and the step reached."""
        self._swept_at = -1
        self._started: Future[int] | None = None

    @property
    def turn_length(self) -> int:
        # Turns end at the same amounts of work in every attempt, so that they can be compared.
        return min(max(_FIRST_TURN, 1 << self.works[-1].bit_length() >> 3), _LONGEST_TURN)

    def _work_a_turn(self) -> int:
        table, length = self.table, self.turn_length
        return conjoin(
            self.steps.operands,
            self.edges,
            table.nodes,
            table.buckets,
            table.cache,
            self.stack,
            table.state,
            (self.works[-1] // length + 1) * length,
        )

    def start_turn(self, helper: Executor) -> None:
        """On another core. The race learns of it only when it takes that turn."""
        self._started = self._started or helper.submit(self._work_a_turn)

    def take_turn(self) -> int:
        started, self._started = self._started, None
        status = started.result() if started and not started.cancel() else self._work_a_turn()
        self.works.append(int(self.table.state[WORK]))
        self.reached.append(int(self.table.state[STEP]))
        return status

    def is_ahead_of(self, other: "_Attempt") -> bool:
        """Whether it had got further with no more work than the other has done."""
        return self.reached[bisect_right(self.works, other.works[-1]) - 1] > other.reached[-1]

    def sweep(self) -> bool:
        """Free the rows that no later step needs, and start this step again. False if in vain."""
        table, step = self.table, self.reached[-1]
        if step == self._swept_at:
            return False
        self._swept_at = step
        self.edges[self.steps.last_uses() < step] = 0
        table.count = drop_unused(table.nodes, table.count, self.edges)
        table.state[DEPTH] = 0
        table.cache[:] = 0
        table.index()
        return table.count < 0.8 * len(table.nodes)

    def result(self, work: int, count: int | None = None) -> Built:
        """Of all that is wanted, or of the one result that is `count` from the start."""
        results = self.steps.results if count is None else self.steps.results[count - 1 : count]
        rows = self.edges[results >> 1] ^ (results & 1)
        return Built(
            self.steps.order, extract(self.table.nodes, self.table.count, rows), rows, rows, work
        )


class Furthest(NamedTuple):
    built: Built | None
    reached: int
    """How many of the results were reached. `built` has the last of them."""
    shortfall: OverBudget | None


def race(entrants: Iterator[Steps], budget: Budget, memory: int, most_work: float) -> Built:
    """Raises OverBudget if no order finishes."""
    attempt, work = _run([], entrants, budget, memory, most_work)
    return attempt.result(work)


def race_in_stages(
    entrants: Iterator[Steps], budget: Budget, memory: int, most_work: float, most_rows: int
) -> Furthest:
    """For results that each improve on the one before. If the last is out of reach, this gives
    the best of those that were reached and have no more than `most_rows`."""
    running: list[_Attempt] = []
    try:
        attempt, work = _run(running, entrants, budget, memory, most_work)
    except OverBudget as reason:
        attempt = max(running, key=lambda each: each.reached[-1])
        steps = attempt.steps
        reached = int(np.sum(steps.results >> 1 < steps.first_result + attempt.reached[-1]))
        found = (Furthest(attempt.result(0, n), n, reason) for n in range(reached, 0, -1))
        small = (each for each in found if each.built and len(each.built.nodes) <= most_rows)
        return next(small, Furthest(None, 0, reason))
    count = len(attempt.steps.results)
    return Furthest(attempt.result(work, count), count, None)


def _run(
    running: list[_Attempt], entrants: Iterator[Steps], budget: Budget, memory: int, most: float
) -> tuple[_Attempt, int]:
    """The winner and the work done. On OverBudget, `running` has those that were still in it."""
    with ThreadPoolExecutor(1) as helper:
        try:
            return _take_turns(running, entrants, budget, memory, most, helper)
        finally:
            helper.shutdown(cancel_futures=True)


def _take_turns(
    running: list[_Attempt],
    entrants: Iterator[Steps],
    budget: Budget,
    memory: int,
    most: float,
    helper: Executor,
) -> tuple[_Attempt, int]:
    entered = work = 0
    dropped: list[_Attempt] = []

    def weighted_work(attempt: _Attempt) -> int:
        ahead = sum(other.is_ahead_of(attempt) for other in running)
        place = min(running.index(attempt) * (1 + attempt.steps.is_outsider), 2)
        return attempt.works[-1] * _HANDICAPS[place][min(ahead, 2)]

    while True:
        # Each further order joins when the work so far is four times as great.
        due = not running or work >= _HEAD_START * 4 ** (entered - 1)
        if due and (steps := next(entrants, None)):
            dropped = []
            running.append(_Attempt(steps))
            entered += 1
        if not running:
            running += dropped
            raise OverBudget(f"the memory limit of {budget.megabytes} MB was reached")
        attempt, *waiting = sorted(running, key=weighted_work)
        if waiting and work > 4 * _HEAD_START:
            waiting[0].start_turn(helper)
        status = attempt.take_turn()
        work += attempt.works[-1] - attempt.works[-2]
        if status == DONE:
            running.clear()
            return attempt, work
        if status == FULL:
            _make_room(attempt, running, rows_within(memory))
            dropped = [] if running else [attempt]
        attempt.table.fit_cache(memory)
        if work > most:
            raise OverBudget("the work allowed was used")
        # A small module is finished even if time is up: that is quicker than bounding it.
        if work > _HEAD_START:
            budget.check("Building the diagram")


def _make_room(attempt: _Attempt, running: list[_Attempt], most_rows: int) -> None:
    """Grow its table, else sweep it, else drop whichever attempt has got least far."""
    while attempt in running:
        rows = len(attempt.table.nodes)
        free = most_rows - sum(len(each.table.nodes) for each in running)
        if free >= rows // 2:
            attempt.table.grow(rows + min(free, 3 * rows))
            return
        if attempt.sweep() and attempt.table.count < rows // 2 + (len(running) == 1) * rows:
            return
        running.remove(min(running, key=lambda each: (each.reached[-1], each.works[-1])))
