"""Proven bounds on the probabilities of a diagram's roots, where some part is not exact."""

import numpy as np

from hra_core.fault_trees.diagrams.diagram import Diagram, Part
from hra_core.fault_trees.kernels.evaluate import evaluate_bound
from hra_core.fault_trees.kernels.jit import Floats

_ROUNDING = 1e-10
"""Bounds move outward by this share in each module, which is more than rounding can lose."""


class Bounds:
    """`lower` and `upper` are the roots'. An event with no probability may have any."""

    def __init__(self, diagram: Diagram, p: Floats, q: Floats) -> None:
        count, (p, q) = diagram.variable_count, diagram.of_variables(p, q, capped=True)
        # Each variable's interval is for its rarer state, which keeps the digits of both.
        self._least, self._most = np.zeros(count), np.ones(count)
        self._of_false = np.zeros(count, np.bool_)
        self._of_false[: len(p)] = q < p
        self._least[: len(p)] = np.nan_to_num(np.minimum(p, q), nan=0)
        self._most[: len(p)] = np.nan_to_num(np.minimum(p, q), nan=1)
        self.lower, self.upper = np.zeros(diagram.root_count), np.ones(diagram.root_count)
        for part in diagram.parts:
            low, high = self._summed(part) if part.exclusive else self._of_rows(part, False)
            first = int(part.variable is not None)
            self.lower[part.outputs], self.upper[part.outputs] = low[first:], high[first:]
            if part.variable is not None:
                if low[0] + high[0] > 1 and not part.exclusive:
                    low, high = self._of_rows(part, True)
                    self._of_false[part.variable] = True
                self._least[part.variable], self._most[part.variable] = low[0], high[0]

    def of_variables(self) -> tuple[Floats, Floats]:
        """The least and the most that each variable's probability can be."""
        return (
            np.where(self._of_false, 1 - self._most, self._least),
            np.where(self._of_false, 1 - self._least, self._most),
        )

    def _summed(self, part: Part) -> tuple[Floats, Floats]:
        least, most = self.of_variables()
        low, high = part.add_inputs(least, 1 - most), part.add_inputs(most, 1 - least)
        part.check_sum(low)
        # Taken from 1, the inputs may each be out by a rounding error of that size.
        slack = 2.0**-52 * len(part.order)
        return _widened(np.atleast_1d(low - slack), np.atleast_1d(high + slack))

    def _of_rows(self, part: Part, negated: bool) -> tuple[Floats, Floats]:
        def values(negated: bool, upward: bool) -> Floats:
            return evaluate_bound(
                part.nodes, part.order, self._least, self._most, self._of_false, negated, upward
            )

        smaller, larger = (part.upper_rows, part.rows) if negated else (part.rows, part.upper_rows)
        low, high = values(negated, False)[smaller], values(negated, True)[larger]
        if part.unions:
            upper = values(False, True)
            for union in part.unions:
                total = upper[union.terms].sum() * (1 + _ROUNDING)
                if union.negated == negated:
                    high[union.place] = min(high[union.place], total)
                else:
                    low[union.place] = max(low[union.place], 1 - total)
        return _widened(low, high)


def _widened(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    return np.clip(low, 0, 1) * (1 - _ROUNDING), np.minimum(high * (1 + _ROUNDING), 1)
