"""Diagrams and families that are built already, written out again as ANDs for one new diagram."""

from array import array
from collections.abc import Iterable, Sequence

import numpy as np

from hra_core.fault_trees.diagrams.diagram import Part
from hra_core.fault_trees.kernels.families import ITEM
from hra_core.fault_trees.kernels.jit import Flags, Ints
from hra_core.fault_trees.kernels.minimal import mark_reached
from hra_core.fault_trees.kernels.nodes import HIGH, LEVEL, LOW
from hra_core.fault_trees.logic.graph import FALSE, TRUE
from hra_core.fault_trees.logic.steps import Steps


class Circuit:
    """Its literals are those of `Steps`, with the variables by their numbers and in no order."""

    def __init__(self, variable_count: int) -> None:
        self._first = variable_count + 1
        self._operands = array("i")
        self._known: dict[tuple[int, int], int] = {}

    def __len__(self) -> int:
        return len(self._operands) // 2

    @staticmethod
    def variable(number: int) -> int:
        return 2 * (number + 1)

    def both(self, first: int, second: int) -> int:
        first, second = pair = (first, second) if first < second else (second, first)
        if first <= TRUE:
            return second if first else FALSE
        if pair not in self._known:
            self._known[pair] = 2 * (self._first + len(self))
            self._operands.extend(pair)
        return self._known[pair]

    def either(self, first: int, second: int) -> int:
        return self.both(first ^ 1, second ^ 1) ^ 1

    def any_of(self, literals: Iterable[int]) -> int:
        """Neighbours first, so that few steps work on large diagrams."""
        left = [*literals] or [FALSE]
        while len(left) > 1:
            left = [*map(self.either, left[::2], left[1::2]), *left[len(left) & ~1 :]]
        return left[0]

    def diagram(self, part: Part, row: int, levels: Ints, known: Ints | None, last: int) -> Ints:
        """A literal for each row under `row`, with the literals of `levels` for the variables.

        Rows on levels after `last` are taken from `known`.
        """
        nodes = part.nodes
        wanted = mark_reached(nodes, np.array([row], np.int32)) & (nodes[:, LEVEL] <= last)
        rows = np.flatnonzero(wanted)
        literals = np.zeros(len(nodes), np.int32) if known is None else known.copy()
        literals[1] = TRUE
        first = self._next(3, len(rows))
        literals[rows] = first + 4 ^ 1
        asked, low, high = levels[nodes[rows, LEVEL]], *literals[nodes[rows][:, [LOW, HIGH]].T]
        self._add(asked, high, asked ^ 1, low, first ^ 1, first + 2 ^ 1)
        return literals

    def family(self, rows: Ints, wanted: Flags, literals: Ints) -> None:
        """Fills in, for each wanted row, the literal that is true if one of its sets is."""
        new = np.flatnonzero(wanted)
        first = self._next(2, len(new))
        literals[new] = first + 2 ^ 1
        item, low, high = literals[rows[new][:, [ITEM, LOW, HIGH]].T]
        self._add(item, high, first ^ 1, low ^ 1)

    def _next(self, steps_each: int, count: int) -> Ints:
        """The literal of the first step of each of `count` groups that are added next."""
        first = 2 * (self._first + len(self))
        return np.arange(first, first + 2 * steps_each * count, 2 * steps_each, dtype=np.int32)

    def _add(self, *operands: Ints) -> None:
        self._operands.frombytes(np.stack(operands, axis=1).astype(np.int32).tobytes())

    def steps(self, order: Sequence[int], results: Sequence[int]) -> Steps:
        """`order` must hold every variable that is used."""
        registers = np.arange(self._first + len(self), dtype=np.int32)
        registers[self._first :] -= self._first - 1 - len(order)
        registers[np.array(order, np.int64) + 1] = np.arange(1, len(order) + 1)

        def placed(literals: Ints) -> Ints:
            found: Ints = 2 * registers[literals >> 1] + (literals & 1)
            return found

        operands = np.frombuffer(self._operands, np.int32).reshape(-1, 2)
        return Steps(list(order), placed(operands), placed(np.array(results, np.int32)))
