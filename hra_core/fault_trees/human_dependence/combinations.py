"""Cut sets sorted by the human failures that they hold, with none of them listed."""

from collections.abc import Mapping, Sequence

import numpy as np

from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.human_dependence.levels import Combination
from hra_core.fault_trees.kernels import families
from hra_core.fault_trees.kernels.jit import Floats, Ints

MOST_COMBINATIONS = 200_000
_MOST_JOINS = 5_000_000
_BYTES_A_JOIN = 200
_STAGE = "Finding combinations of human failures"


class Combinations:
    """`rows` are the family's own, and after them those that splitting has made.

    `rests[root][combination]` is the row of that combination's cut sets, less their human failures.
    """

    def __init__(
        self, rows: Ints, roots: Mapping[int, int], humans: Sequence[int], budget: Budget
    ) -> None:
        """`roots` gives each root's row, and `humans` are events in the order of time."""
        splitter = _Splitter(rows, humans, budget)
        splitter.split(list(roots.values()))
        self.rests: dict[int, dict[Combination, int]] = {
            root: {_places(key): rest for key, rest in sorted(splitter.parts(row).items())}
            for root, row in roots.items()
        }
        self.rows = np.concatenate([rows, np.array([*splitter.made], np.int32).reshape(-1, 3)])

    def shared(self, root: int) -> dict[Combination, int]:
        """Those in which human failures meet."""
        return {each: rest for each, rest in self.rests[root].items() if len(each) > 1}

    def sums(self, rests: Sequence[int], p: Floats) -> Floats:
        """What the sets of each row add up to, for each column of the events' values."""
        wanted = np.array(rests, np.int32)
        used = families.mark_used(self.rows, wanted, np.zeros(len(self.rows), np.bool_))
        return families.add_up(self.rows, used, np.ascontiguousarray(p), wanted)


class _Splitter:
    """A combination is keyed by a bit for each member. Equal rows are made only once."""

    def __init__(self, rows: Ints, humans: Sequence[int], budget: Budget) -> None:
        self._rows, self._budget = rows, budget
        self._bits = {event: 1 << place for place, event in enumerate(humans)}
        self._found: dict[int, dict[int, int]] = {0: {}}
        self._joins = 0
        self.made: dict[tuple[int, int, int], int] = {}

    def parts(self, row: int) -> dict[int, int]:
        return self._found.get(row, {0: row})

    def split(self, roots: list[int]) -> None:
        rows = self._rows
        chosen = np.zeros(max(*self._bits, 0, ~int(rows[:, families.ITEM].min())) + 1, np.bool_)
        chosen[list(self._bits)] = True
        holding = families.mark_holding(rows, chosen)
        used = np.flatnonzero(
            families.mark_used(rows, np.array(roots, np.int32), ~holding) & holding
        )
        for row, (item, low, high) in zip(used.tolist(), rows[used].tolist(), strict=True):
            self._found[row] = (
                {self._bits[~item]: 1}
                if item < 0
                else self._joined(self.parts(item), self.parts(low), self.parts(high))
            )

    def _joined(
        self, items: dict[int, int], low: dict[int, int], highs: dict[int, int]
    ) -> dict[int, int]:
        before, new = self._joins, len(items) * len(highs)
        self._joins += new + len(low) // 8
        if max(new, len(low)) > MOST_COMBINATIONS or self._joins > _MOST_JOINS:
            raise OverBudget("there are too many combinations of human failures")
        if self._joins >> 12 != before >> 12:
            self._budget.check(_STAGE, self._joins * _BYTES_A_JOIN)
        found, made, first = dict(low), self.made, len(self._rows)
        for one, item in items.items():
            for other, high in highs.items():
                key = one | other
                if key not in found and 1 in (item, high):
                    found[key] = item * high
                else:
                    found[key] = made.setdefault((item, found.get(key, 0), high), first + len(made))
        return found


def _places(key: int) -> Combination:
    return tuple(place for place in range(key.bit_length()) if key >> place & 1)
