"""The probability of one path with dependence, for any values of its events."""

from typing import NamedTuple

import numpy as np

from hra_core.fault_trees import uncertainty
from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.conditionals import conditionals
from hra_core.fault_trees.human_dependence.encoding import Encoded, Layout, Term, encode
from hra_core.fault_trees.human_dependence.levels import Joints
from hra_core.fault_trees.kernels.jit import Flags, Floats

_VALUES_AT_ONCE = 4_000_000
_STAGE = "Requantifying"


class Interval(NamedTuple):
    """Its ends are equal where the value is exact."""

    lower: Floats
    upper: Floats


class DependentPath:
    """Arrays of probabilities have a row for each event, and a column for each case.

    What the diagram leaves out is added to the upper bound as a sum over its cut sets, of what each
    gains by dependence. No union is likelier than the sum of its parts, so the bound is proven.
    """

    def __init__(
        self,
        layout: Layout,
        root: int,
        joints: Joints,
        point: Floats,
        budget: Budget,
        most_work: float,
        strict: bool,
    ) -> None:
        self._layout, self._root, self._point = layout, root, point[:, np.newaxis]
        self._most_work, self._strict = most_work, strict
        self.joints, self._rests = joints, np.array([*layout.combinations.shared(root).values()])
        floored = self._floored(self._point)
        self._own = self._encoded(floored, budget)
        self._wider = floored, self._own
        """The floors that were last asked for, and what serves them."""

    @property
    def shortfall(self) -> str | None:
        reason = self._own[0].shortfall
        return str(reason) if reason else None

    def _floored(self, p: Floats) -> Flags:
        found = np.zeros(len(self._rests), np.bool_)
        for columns in self._turns(p.shape[1], 0):
            found |= self.joints.floor_events(p[self._layout.humans, columns]).any(axis=1)
        return found

    def _turns(self, count: int, more_rows: int) -> list[slice]:
        width = max(_VALUES_AT_ONCE // (len(self._rests) + more_rows), 1)
        return [slice(first, first + width) for first in range(0, count, width)]

    def _encoded(self, floored: Flags, budget: Budget) -> tuple[Encoded, Flags]:
        """With what it holds: a row for the links, and one for the floors."""
        joints, humans = self.joints, self._point[self._layout.humans]
        linked = joints.linked(humans)
        gains = np.hstack([linked - joints.independent(humans), joints.least(humans) - linked])
        gains *= self._layout.combinations.sums(self._rests.tolist(), self._point)
        places, kinds = np.nonzero(np.stack([joints.is_linked, floored], axis=1))
        ranked = np.argsort(-np.nan_to_num(gains[places, kinds]), kind="stable")
        terms = [*map(Term, places[ranked].tolist(), (kinds[ranked] == 1).tolist())]
        encoded = encode(
            self._layout, self._root, joints, terms, budget, self._most_work, self._strict
        )
        held = np.zeros((2, len(floored)), np.bool_)
        taken = ranked[: encoded.term_count]
        held[kinds[taken], places[taken]] = True
        return encoded, held

    def _serving(self, p: Floats, budget: Budget) -> tuple[Encoded, Flags]:
        """Other values may reach floors that the point values do not."""
        needed, (tried, found) = self._floored(p), self._wider
        if self.shortfall or not (needed & ~self._own[1][1]).any():
            return self._own
        if (needed & ~tried).any():
            found = self._encoded(tried | needed, budget.share(0.5))
            found = self._own if found[0].shortfall else found
            self._wider = tried | needed, found
        return found

    def interval(
        self, p: Floats, q: Floats, budget: Budget, given: tuple[Floats, Flags] | None = None
    ) -> Interval:
        """`given` is for importance: the values that the floors keep, as one column, and for each
        human failure the cases in which its terms are taken out."""
        encoded, held = self._serving(p if given is None else given[0], budget)
        found = []
        for columns in self._turns(p.shape[1], encoded.diagram.variable_count):
            own = p[:, columns]
            humans = own[self._layout.humans]
            if given is None:
                floors, kept = self.joints.floor_events(humans), np.ones_like(humans)
            else:
                floors = self.joints.floor_events(given[0][self._layout.humans])
                kept = np.where(given[1][:, columns], 0.0, 1.0)
            alive = self.joints.independent(kept)
            added = _added(encoded, floors * alive, kept)
            true, false = np.vstack([own, added]), np.vstack([q[:, columns], 1 - added])
            roots = uncertainty.evaluate_in_parallel(
                encoded.diagram, true, false, budget, capped=given is not None
            )
            if roots.shape[1] < own.shape[1]:
                budget.check(_STAGE)
            lower = roots[encoded.root]
            found.append((lower, np.minimum(lower + self._left_out(held, own, floors, alive), 1)))
        return Interval(*map(np.concatenate, zip(*found, strict=True)))

    def _left_out(self, held: Flags, p: Floats, floors: Floats, alive: Floats) -> Floats:
        joints = self.joints
        links_out, floors_out = joints.is_linked & ~held[0], floors.any(axis=1) & ~held[1]
        if not (out := links_out | floors_out).any():
            return np.zeros(p.shape[1])
        humans = p[self._layout.humans]
        linked = joints.linked(humans)
        gains = links_out[:, np.newaxis] * (linked - joints.independent(humans))
        gains += floors_out[:, np.newaxis] * floors * (joints.first(humans) - linked)
        sums = self._layout.combinations.sums(self._rests[out].tolist(), p)
        return np.asarray(((gains * alive)[out] * sums).sum(axis=0))

    def conditionals(self, p: Floats, q: Floats, budget: Budget) -> Floats | None:
        """As those of an independent root, for one value of each event. None if bounded."""
        column = p[:, np.newaxis]
        encoded, _held = self._serving(column, budget)
        if encoded.shortfall:
            return None
        humans = column[self._layout.humans]
        added = _added(encoded, self.joints.floor_events(humans), np.ones_like(humans))[:, 0]
        at = encoded.diagram.evaluate(np.append(p, added), np.append(q, 1 - added))
        return conditionals(encoded.diagram, encoded.root, at, budget)[: len(p)]


def _added(encoded: Encoded, floors: Floats, kept: Floats) -> Floats:
    """The probabilities of the links and the floors."""
    rows = [link.chance * kept[link.after] for link in encoded.links]
    with np.errstate(divide="ignore"):
        rows += [-np.expm1(np.log1p(-floors[each]).sum(axis=0)) for each in encoded.floors]
    return np.array(rows).reshape(-1, kept.shape[1])
