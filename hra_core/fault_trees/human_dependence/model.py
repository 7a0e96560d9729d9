"""A compiled model whose results take dependence between human failures into account."""

import copy
import itertools
import math
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import Any, Self

import numpy as np

from hra_core.fault_trees import common_cause
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.compiled import CompiledModel, Sampled
from hra_core.fault_trees.cut_sets import Weighed
from hra_core.fault_trees.diagrams.bounds import Bounds
from hra_core.fault_trees.diagrams.conditionals import conditionals
from hra_core.fault_trees.diagrams.family import Family
from hra_core.fault_trees.human_dependence.cut_sets import with_joint_probabilities
from hra_core.fault_trees.human_dependence.encoding import Layout
from hra_core.fault_trees.human_dependence.levels import Combination, Joints, Levels
from hra_core.fault_trees.human_dependence.path import DependentPath, Interval
from hra_core.fault_trees.importance import measures
from hra_core.fault_trees.kernels.jit import Flags, Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.quantities import Quantities
from hra_core.fault_trees.results import EventImportance, FaultTreeResult
from hra_core.fault_trees.targets import Chosen
from hra_core.notices import catalogue, code_of

_warning = catalogue(
    dependence_bounded="Not exact with dependence: {reason}. The bounds are proven, and the upper "
    "one stands as the probability.",
)

_STEPS_A_SECOND, _LEAST_STEPS = 2_000_000, 5_000_000
"""Steps and not the clock end a diagram, so that each question meets the same bounds."""


class DependentModel(CompiledModel):
    """It knows its combinations at once, and has results once `with_levels` gives it judgments.

    Where the diagram with dependence does not fit, the upper bound stands for the result, also in
    its importance and its samples.
    """

    _with_branches = True

    def __init__(
        self,
        model: FaultTreeModel,
        targets: Sequence[str] | Chosen | None,
        humans: Sequence[str],
        *,
        budget: Budget | None = None,
        varying: Collection[str] = (),
        **options: Any,
    ) -> None:
        """`humans` are written-out events, in the order in which they happen."""
        budget = budget or Budget()
        super().__init__(model, targets, budget=budget, varying={*varying, *humans}, **options)
        self._by_target: dict[str, Levels] = {}
        self._paths: dict[int, DependentPath] = {}
        self._find_combinations(humans, budget)

    def _find_combinations(self, humans: Sequence[str], budget: Budget) -> None:
        structure = self._structure
        self.humans, self._layout = tuple(humans), None
        self._numbers = [structure.event_numbers[name] for name in humans]
        self._unsplit = structure.diagram.shortfall
        """Why the combinations are not known, if they are not."""
        roots = {root for each in structure.path_roots.values() for root in each}
        try:
            if not self._unsplit:
                self._layout = Layout(structure, self._numbers, roots, budget)
        except OverBudget as reason:
            if self._most_work < math.inf:
                raise
            self._unsplit = str(reason)

    def with_humans(self, humans: Sequence[str], budget: Budget) -> Self:
        """With only some of the human failures, and no judgments yet."""
        other = copy.copy(self)
        other._by_target, other._paths = {}, {}
        other._find_combinations(humans, budget)
        return other

    def with_levels(self, levels: Mapping[str, Levels], budget: Budget) -> Self:
        """By target. Those that are left out must not be asked about."""
        other, structure = copy.copy(self), self._structure
        other._by_target, other._paths = dict(levels), {}
        if not (layout := self._layout):
            return other
        meeting = {root for root in structure.branches if layout.combinations.shared(root)}
        strict = self._most_work < math.inf
        steps = max(_STEPS_A_SECOND * budget.seconds / max(len(meeting), 1), _LEAST_STEPS)
        steps = self._most_work if strict else steps
        for name, each in levels.items():
            for root in meeting.intersection(structure.path_roots[name]) - other._paths.keys():
                budget.report("Adding dependence")
                joints, path = (
                    Joints(list(layout.combinations.shared(root)), each),
                    self._paths.get(root),
                )
                if not path or (path.joints.links, path.joints.floor) != (joints.links, each.floor):
                    share = budget if strict else budget.share(0.6)
                    path = DependentPath(layout, root, joints, self._point.p, share, steps, strict)
                other._paths[root] = path
        return other

    def combinations(self, target: str) -> list[Combination]:
        """Those of two human failures or more, in any cut set of a path.

        Where they are not known, any two of its human failures may meet.
        """
        if not self._layout:
            held = self._structure.names_under(target)
            places = (place for place, name in enumerate(self.humans) if name in held)
            return list(itertools.combinations(places, 2))
        roots, shared = self._structure.path_roots[target], self._layout.combinations.shared
        return list(dict.fromkeys(each for root in roots for each in shared(root)))

    def combination_sums(self, target: str) -> dict[Combination, tuple[float, float]]:
        """How many cut sets hold each, and what they add up to with its members at 1."""
        found: dict[Combination, tuple[float, float]] = {}
        values = np.stack([np.ones_like(self._point.p), self._point.p], axis=1)
        for root, weight in self._weights(target, self._point).items():
            if self._layout and (shared := self._layout.combinations.shared(root)):
                sums = self._layout.combinations.sums(list(shared.values()), values).tolist()
                for combination, (count, total) in zip(shared, sums, strict=True):
                    before = found.get(combination, (0.0, 0.0))
                    found[combination] = before[0] + count, before[1] + float(weight) * total
        return found

    def has_diagram(self, target: str) -> bool:
        return super().has_diagram(target) and not self._is_unknown(target)

    def is_exact_without_dependence(self, target: str) -> bool:
        return super().result(target).exact

    def _is_unknown(self, target: str) -> bool:
        """Whether dependence may matter, and its combinations are not known."""
        held = self._structure.names_under(target).intersection(self.humans)
        return not self._layout and len(held) > 1

    def _require_exact(self, target: str, at: Quantities) -> None:
        super()._require_exact(target, at)
        if self._is_unknown(target):
            raise OverBudget(str(self._unsplit))

    def _weighed(self, target: str, family: Family, budget: Budget) -> Weighed:
        levels = self._by_target[target]
        return with_joint_probabilities(family, self._point.p, self._numbers, levels, budget)

    def result(self, target: str) -> FaultTreeResult:
        alone = super().result(target)
        update: dict[str, Any] = {"probability_without_dependence": alone.probability}
        weights = self._weights(target, self._point)
        paths = [self._paths[root] for root in weights if root in self._paths]
        if alone.probability is None or not (paths or self._is_unknown(target)):
            return alone.model_copy(update=update)
        if paths:
            lower, upper = self._total(
                target, self._point.p, self._point.q, [False] * len(self.humans)
            )
            reason = next((path.shortfall for path in paths if path.shortfall), "")
        else:
            lower, upper, reason = alone.lower or 0.0, self._roughly(target), str(self._unsplit)
        # Success branches stay as they are, so the paths to one sequence can come to overlap.
        lower, upper = (min(each, max(1.0, alone.probability)) for each in (lower, upper))
        if upper == 0 and not alone.exact:
            return alone.model_copy(update=update)
        exact = lower == upper
        warnings = [each for each in alone.warnings if not paths or code_of(each) != "underflow"]
        if not exact:
            warnings.append(_warning("dependence_bounded", reason=reason))
        update |= {"probability": upper, "lower": lower, "upper": upper, "exact": exact}
        update |= {"warnings": tuple(warnings), "probability_without_common_cause": None}
        if exact and alone.probability_without_common_cause is not None:
            update["probability_without_common_cause"] = self._without_common_cause(target)
        if alone.frequency is not None:
            update["frequency"] = upper * self.initiating_frequency(target)
        if alone.initiators:
            update["initiators"] = self._by_initiator(target, self._of_root) if exact else None
        return alone.model_copy(update=update)

    def _of_root(self, root: int) -> float:
        if root not in self._paths:
            return float(self._evaluation.roots[root])
        p, q = self._point.p[:, np.newaxis], self._point.q[:, np.newaxis]
        return float(self._paths[root].interval(p, q, Budget()).upper[0])

    def _without_common_cause(self, target: str) -> float | None:
        p, q = self._members_alone()
        alone = {common_cause.event_name((name,)) for name in self.model.events}
        gone = [name not in alone and name not in self.model.events for name in self.humans]
        lower, upper = self._total(target, p, q, gone)
        return upper if lower == upper else None

    def _total(self, target: str, p: Floats, q: Floats, gone: list[bool]) -> tuple[float, float]:
        p, q, off = (np.array(each)[:, np.newaxis] for each in (p, q, gone))
        found = self._interval(target, p, q, Budget(), (p, off))
        return float(found.lower[0]), float(found.upper[0])

    def _interval(
        self, target: str, p: Floats, q: Floats, budget: Budget, given: tuple[Floats, Flags]
    ) -> Interval:
        lower, upper = np.zeros((2, p.shape[1]))
        plain = cache(lambda: self._structure.diagram.evaluate(p, q, capped=True).roots)
        for root, weight in self._weights(target, self._point).items():
            path = self._paths.get(root)
            found = path.interval(p, q, budget, given) if path else Interval(*[plain()[root]] * 2)
            lower, upper = lower + weight * found.lower, upper + weight * found.upper
        return Interval(lower, upper)

    def _roughly(self, target: str) -> float:
        """An upper bound that needs no cut sets: each failure is dragged along by any link into
        it, and every combination that there could be has its floor."""
        structure, levels, p = self._structure, self._by_target[target], self._point.p
        dragged, certain = p.copy(), p.copy()
        certain[self._numbers] = 1
        for after, event in enumerate(self._numbers):
            links = (levels.links((before, after))[0] for before in range(after))
            dragged[event] = 1 - (1 - p[event]) * math.prod(1 - each.chance for each in links)
        count = len(structure.names_under(target).intersection(self.humans))
        floors = levels.floor * (2.0 ** min(count, 1000) - count - 1)
        some, most = (Bounds(structure.diagram, x, 1 - x).upper for x in (dragged, certain))
        total = 0.0
        for root, weight in self._weights(target, self._point).items():
            failures = structure.branches[root][0]
            # With a negation, more failures need not mean a likelier result.
            coherent = structure.graph.is_coherent([structure.literals[failures]])
            total += float(weight) * (
                min(some[failures] + floors, most[failures]) if coherent else 1
            )
        return float(total)

    def importance(
        self, target: str, *, budget: Budget | None = None
    ) -> dict[str, EventImportance]:
        budget, structure, at = budget or Budget(), self._structure, self._point
        self._require_exact(target, at)
        weights = self._weights(target, at)
        if self._paths.keys().isdisjoint(weights):
            return super().importance(target, budget=budget)
        table, numbers = np.zeros((len(at.p), 4)), structure.event_numbers
        by_itself = structure.names_under(target).intersection(self.humans) | self._excluded(target)
        for root, weight in weights.items():
            found = (
                self._paths[root].conditionals(at.p, at.q, budget)
                if root in self._paths
                else conditionals(structure.diagram, root, self._evaluation, budget)
            )
            if found is None:
                by_itself = (
                    structure.names_under(target) & numbers.keys() - structure.switches.keys()
                )
                break
            table += weight * found
        total = self._requantify_rows(target, by_itself, table, budget)
        return measures(structure, target, table, total, at.p)

    def _columns(self, target: str, p: Floats, q: Floats, budget: Budget, off: Flags) -> Floats:
        given = self._point.p[:, np.newaxis], off[self._numbers]
        return self._interval(target, p, q, budget, given).upper

    def _roots(self, names: Sequence[str], at: Quantities, budget: Budget) -> Sampled:
        roots, exact = super()._roots(names, at, budget)
        p, q = at.p[:, : roots.shape[1]], at.q[:, : roots.shape[1]]
        wanted = {root for name in names for root in self._structure.path_roots[name]}
        for root in sorted(wanted & self._paths.keys()):
            lower, roots[root] = self._paths[root].interval(p, q, budget)
            exact &= bool((lower == roots[root]).all())
        return Sampled(roots, exact)
