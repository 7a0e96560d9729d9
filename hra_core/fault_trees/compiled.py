"""A model whose diagrams are built once, and then asked many questions."""

import copy
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple, Self

import numpy as np

from hra_core.errors import InputError, Problem
from hra_core.fault_trees import common_cause, remarks, uncertainty
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.cut_sets import Weighed, find_cut_sets, with_initiators
from hra_core.fault_trees.diagrams.bounds import Bounds
from hra_core.fault_trees.diagrams.diagram import Evaluation
from hra_core.fault_trees.diagrams.family import Family
from hra_core.fault_trees.diagrams.sums import CutSetSums, sum_cut_sets
from hra_core.fault_trees.exclusions import clusters_of, rivals_of
from hra_core.fault_trees.failure_models import Value
from hra_core.fault_trees.importance import conditional_table, measures
from hra_core.fault_trees.initiators import (
    Initiators,
    frequency_parameter,
    with_frequency_parameters,
)
from hra_core.fault_trees.kernels.jit import Flags, Floats
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import CutSetFilter, FaultTreeOptions, Switches
from hra_core.fault_trees.paths import Target
from hra_core.fault_trees.quantities import Changes, Draw, Given, Quantities
from hra_core.fault_trees.results import (
    CutSets,
    EventImportance,
    FaultTreeResult,
    FaultTreeUncertainty,
    InitiatorResult,
)
from hra_core.fault_trees.structure import Structure, find_switches
from hra_core.fault_trees.targets import Chosen, choose_targets, top_target
from hra_core.notices import catalogue

_warning = catalogue(
    not_exact="Not exact: {reason} before the diagram was built.",
    bounded="Not exact: {reason} before the diagram was built. The bounds are proven, and the "
    "upper one stands as the probability.",
    values_missing="There is no probability, since these have none: {events}.",
    withheld="There is no result. {reason}",
    idle_initiators="This needs no initiator, and is solved with none of these: {initiators}.",
    underflow="Not exact: the probability is above 0, but too small to compute.",
    paths_overlap="The paths to this sequence add up to more than 1, so they overlap.",
    samples_cut_short="The time limit allowed only {done:,} of the {samples:,} samples.",
    draws_clipped="{count:,} draws outside 0 to 1 were moved to the nearer end, for {events}.",
    samples_bounded="Some samples are upper bounds, since the diagram with dependence is too "
    "large.",
)

_WORK_TO_KEEP_SWITCHES = 5_000_000
_SMALLEST = 1e-290
"""Below this, terms that a float cannot hold may matter."""


class Sampled(NamedTuple):
    roots: Floats
    exact: bool
    """If not, some are upper bounds."""


class _Samples(NamedTuple):
    found: dict[str, Floats]
    clipped: Counter[str]
    done: int
    """How many there was time for."""
    exact: bool


class CompiledModel:
    """Never changes once made, so threads may share it.

    `targets` are gates, events or sequences: by default the sequences, or without event trees the
    top gates. Name in `varying` the events and parameters that will be given other values, so that
    they are not folded as switches. A method that cannot finish in its budget raises OverBudget.
    So does compiling, in place of giving bounds, if a diagram takes more than `most_work` steps.
    """

    _with_branches = False

    def __init__(
        self,
        model: FaultTreeModel,
        targets: Sequence[str] | Chosen | None = None,
        *,
        switches: Switches = "auto",
        varying: Collection[str] = (),
        budget: Budget | None = None,
        most_work: float = math.inf,
    ) -> None:
        budget = budget or Budget()
        self.model, self._most_work = model, most_work
        self._plain = plain = with_frequency_parameters(common_cause.write_out_common_cause(model))
        self._changes, self._repeating = Changes(), remarks.repeating_gates(model)
        self._point = Quantities(plain, self._changes)
        chosen, self.sequences = (
            targets if isinstance(targets, Chosen) else choose_targets(model, targets)
        )
        self.targets = tuple(chosen)
        found = {} if switches == "keep" else find_switches(model, plain, self._point, varying)
        build = partial(Structure, plain, chosen, with_branches=self._with_branches)
        if found and switches == "auto":
            with suppress(OverBudget):
                self._structure = build({}, self._point.p, budget, _WORK_TO_KEEP_SWITCHES)
                return
        self._structure = build(found, self._point.p, budget, most_work)

    def requantified(
        self,
        events: Mapping[str, float] | None = None,
        parameters: Mapping[str, float] | None = None,
    ) -> Self:
        """The same diagrams with other point values."""
        other = copy.copy(self)
        other._changes = self._changed(events, parameters)
        if other._changes.length is not None:
            raise InputError.at("", "Give one number for each name, or use evaluate for arrays.")
        other._point = self._quantities(other._changes)
        for name in ("_evaluation", "_bounds", "_independent", "_warnings", "_possible"):
            vars(other).pop(name, None)
        return other

    def result(self, target: str) -> FaultTreeResult:
        """The probability or its bounds, with warnings and working."""
        structure = self._structure
        start, weights = structure.target(target), self._weights(target, self._point)
        exact, warnings = structure.is_exact(target), list(self._warnings)
        if self.model.cautions:
            warnings += remarks.cautions(self.model, structure.names_under(target))
        if idle := start.idle_initiators:
            warnings.append(_warning("idle_initiators", initiators=remarks.some_of(idle)))
        probability = lower = upper = without = frequency = None
        missing = self._missing(target, self._point)
        if start.withheld:
            exact = False
            warnings.insert(0, _warning("withheld", reason=start.withheld))
        elif missing:
            warnings.append(_warning("values_missing", events=remarks.some_of(missing)))
        elif exact:
            probability = lower = upper = float(_total(weights, self._evaluation.roots))
            if probability < _SMALLEST and self._is_possible(weights):
                exact, lower, upper, probability = False, 0.0, 2 * _SMALLEST, 2 * _SMALLEST
                warnings.append(_warning("underflow"))
            elif self._independent is not None:
                without = float(_total(weights, self._independent))
        else:
            lower, upper = (float(_total(weights, each)) for each in self._bounds)
            probability = upper
        if not structure.is_exact(target):
            code = "not_exact" if missing else "bounded"
            warnings.append(_warning(code, reason=structure.diagram.shortfall))
        if lower is not None and lower > 1 + 1e-9:
            warnings.append(_warning("paths_overlap"))
        if probability is not None and start.frequency is not None:
            frequency = probability * self._frequency(start)
        names = (
            structure.names_under(target)
            if structure.switches or self.model.common_cause
            else set()
        )
        return FaultTreeResult(
            probability=probability,
            exact=exact,
            lower=lower,
            upper=upper,
            probability_without_common_cause=without,
            initiating_event=start.initiating_event,
            frequency=frequency,
            initiators=self._by_initiator(target, lambda root: self._evaluation.roots[root])
            if exact and frequency is not None and start.initiators
            else None,
            stored_figure=remarks.stored_figure(self.model, target, start),
            switches={name: on for name, on in structure.switches.items() if name in names},
            warnings=tuple(warnings),
            working=tuple(remarks.common_cause_working(self.model, names, self._point.values)),
        )

    def _initiated_paths(self, target: str) -> list[tuple[str, float, float, int]]:
        """For each path: its initiator, that one's share, its other factors, and its root."""
        found, paths = [], self._structure.target(target).paths
        for path, root in zip(paths, self._structure.path_roots[target], strict=True):
            *others, share = (float(self._point.factor(*each)) for each in path.factors)
            found.append((path.initiator or "", share, math.prod(others), root))
        return found

    def _by_initiator(
        self, target: str, of_root: Callable[[int], float]
    ) -> dict[str, InitiatorResult]:
        given: dict[str, float] = defaultdict(float)
        for name, _share, factor, root in self._initiated_paths(target):
            given[name] += factor * float(of_root(root))
        own = {name: float(self._point.values.of(frequency_parameter(name))) for name in given}
        return {
            name: InitiatorResult(
                initiating_frequency=own[name], probability=p, frequency=own[name] * p
            )
            for name, p in given.items()
        }

    def cut_sets(
        self,
        target: str,
        limit: int = 10,
        only: CutSetFilter | None = None,
        *,
        budget: Budget | None = None,
    ) -> CutSets:
        """The counts, and the `limit` likeliest that pass the filter."""
        FaultTreeOptions.read({"cut_sets": limit})
        budget, only, structure = budget or Budget(), only or CutSetFilter(), self._structure

        def find(root: int | None, most: int, which: CutSetFilter) -> CutSets:
            weigh = partial(self._weighed, target, budget=budget)
            p = self._point.p
            return find_cut_sets(self.model, structure, target, p, most, which, budget, weigh, root)

        if structure.target(target).withheld:
            return CutSets()
        if not structure.target(target).initiators:
            return find(None, limit, only)
        parts = [(name, a * b, root) for name, a, b, root in self._initiated_paths(target)]
        return with_initiators(parts, find, limit, only)

    def _weighed(self, target: str, family: Family, budget: Budget) -> Weighed:
        return Weighed(family, self._point.p, {})

    def importance(
        self, target: str, *, budget: Budget | None = None
    ) -> dict[str, EventImportance]:
        self._require_exact(target, self._point)
        weights = {
            root: float(weight) for root, weight in self._weights(target, self._point).items()
        }
        budget = budget or Budget()
        table, total = conditional_table(self._structure, weights, self._evaluation, budget)
        if excluded := self._excluded(target):
            self._requantify_rows(target, excluded, table, budget)
        return measures(self._structure, target, table, total, self._point.p)

    def _excluded(self, target: str) -> set[str]:
        named = {name for each in self.model.exclusions for name in each.events}
        return named & self._structure.names_under(target) - self._structure.switches.keys()

    def _requantify_rows(
        self, target: str, events: Collection[str], table: Floats, budget: Budget
    ) -> float:
        """For the events in which the result is not linear. Returns the result."""
        names = sorted(events)
        total, true, false = self.given(target, [[name] for name in names], budget=budget)
        rows = [self._structure.event_numbers[name] for name in names]
        table[rows] = np.stack([true, false, true - false, total - false], axis=1)
        return total

    def given(
        self, target: str, groups: Sequence[Sequence[str]], *, budget: Budget | None = None
    ) -> tuple[float, Floats, Floats]:
        """P, and for each group of written-out events P1 and P0: with all of it true, and false."""
        budget, at, numbers = budget or Budget(), self._point, self._structure.event_numbers
        self._require_exact(target, at)
        cases = [((), False), *((each, state) for each in groups for state in (True, False))]
        size, found = uncertainty.batch_size(self._structure.diagram.variable_count), []
        for first in range(0, len(cases), size):
            some = cases[first : first + size]
            p, q = (np.repeat(each[:, np.newaxis], len(some), axis=1) for each in (at.p, at.q))
            off = np.zeros(p.shape, np.bool_)
            for column, (names, state) in enumerate(some):
                rows = [numbers[name] for name in names]
                if state and (exclusions := self._structure.exclusions):
                    barred = [each for row in rows for each in exclusions.rivals.get(row, ())]
                    p[barred, column], q[barred, column], off[barred, column] = 0, 1, True
                p[rows, column], q[rows, column], off[rows, column] = state, not state, not state
            budget.check("Finding importance")
            found.append(self._columns(target, p, q, budget, off))
        values = np.concatenate(found)
        return float(values[0]), values[1::2], values[2::2]

    def _columns(self, target: str, p: Floats, q: Floats, budget: Budget, off: Flags) -> Floats:
        """`off` marks the events that are taken out, and not merely improbable."""
        roots = self._structure.diagram.evaluate(p, q, capped=True).roots
        return np.asarray(_total(self._weights(target, self._point), roots))

    def evaluate(
        self,
        events: Given = None,
        parameters: Given = None,
        *,
        targets: Sequence[str] | None = None,
        budget: Budget | None = None,
    ) -> dict[str, Floats]:
        """Each target's exact probability for each column of these arrays. Nothing is drawn."""
        return self.evaluate_or_bound(events, parameters, targets, budget or Budget())[0]

    def evaluate_or_bound(
        self, events: Given, parameters: Given, targets: Sequence[str] | None, budget: Budget
    ) -> tuple[dict[str, Floats], bool]:
        """The same, and whether all are exact. With dependence, some may be upper bounds."""
        changes = self._changed(events, parameters)
        found, _, done, exact = self._sample(targets, changes, changes.length or 1, None, budget)
        if done < (changes.length or 1):
            budget.check("Requantifying")
        return found, exact

    def uncertainty(
        self,
        samples: int,
        seed: int = 0,
        events: Given = None,
        parameters: Given = None,
        *,
        targets: Sequence[str] | None = None,
        budget: Budget | None = None,
    ) -> dict[str, FaultTreeUncertainty]:
        """Draws every distribution, except where `events` or `parameters` supply the samples."""
        found, warnings = self.samples(
            samples, seed, events, parameters, targets=targets, budget=budget
        )
        return {name: uncertainty.summarise(each, seed, warnings) for name, each in found.items()}

    def samples(
        self,
        samples: int,
        seed: int = 0,
        events: Given = None,
        parameters: Given = None,
        *,
        targets: Sequence[str] | None = None,
        frequencies: bool = False,
        budget: Budget | None = None,
    ) -> tuple[dict[str, Floats], list[str]]:
        """What `uncertainty` summarises, and its warnings. `frequencies` multiplies by those."""
        FaultTreeOptions.read({"samples": samples, "seed": seed})
        changes = self._changed(events, parameters)
        if changes.length not in (None, samples):
            raise InputError.at(
                "samples", f"This is {samples}, but the arrays hold {changes.length}."
            )
        found, clipped, done, exact = self._sample(
            targets, changes, samples, seed, budget or Budget(), frequencies
        )
        warnings = [] if exact else [_warning("samples_bounded")]
        if done < samples:
            warnings.append(_warning("samples_cut_short", done=done, samples=samples))
        if clipped:
            names = remarks.some_of(place.removeprefix("events.") for place in clipped)
            warnings.append(_warning("draws_clipped", count=clipped.total(), events=names))
        return found, warnings

    def event_probabilities(self, names: Sequence[str], parameters: Given = None) -> Floats:
        """A row for each of these written-out events, and a column for each given value."""
        rows = [self._structure.event_numbers[name] for name in names]
        if not parameters:
            return self._point.p[rows, np.newaxis]
        changes = self._changed(None, parameters)
        return self._quantities(changes, changes.length or 1).p[rows]

    def cut_set_sums(
        self, target: str, marked: Sequence[str], *, budget: Budget | None = None
    ) -> list[tuple[float, dict[int, CutSetSums]]]:
        """For each path, its factor and its cut sets by the marked events that they hold.

        Bit i of a key stands for `marked[i]`, whose own probability is left out of the sums.
        """
        self._require_exact(target, self._point)
        budget, numbers = budget or Budget(), self._structure.event_numbers
        bits = {numbers[name]: 1 << index for index, name in enumerate(marked)}
        return [
            (
                float(weight),
                sum_cut_sets(self._structure.family(root, budget), self._point.p, bits, budget),
            )
            for root, weight in self._weights(target, self._point).items()
        ]

    def implicit_common_cause(self, target: str) -> float | None:
        """A top event's probability if every common cause beneath it brought it about outright."""
        if not self.model.common_cause or self._structure.target(target).frequency is not None:
            return None
        beneath = self._structure.names_under(target)
        names = common_cause.common_events(self.model, beneath)
        # The formula takes the causes as independent of all else, which exclusion denies.
        exclusive = any(gate.exclusive for n, gate in self.model.gates.items() if n in beneath)
        if not names or target in self.sequences or exclusive or self._excluded(target):
            return None
        with suppress(InputError, OverBudget):
            without = float(self.given(target, [names])[2][0])
            with np.errstate(divide="ignore"):
                common = -math.expm1(np.log1p(-self.event_probabilities(names)).sum())
            return common + (1 - common) * without
        return None

    def has_diagram(self, target: str) -> bool:
        """False if there are only bounds."""
        return self._structure.is_exact(target)

    def path_factors(self, target: str) -> list[float]:
        """The collected probabilities, added up over paths that have the same formulas."""
        if self._structure.target(target).initiators:
            return [1.0]  # Its cut sets hold them.
        return [float(each) for each in self._weights(target, self._point).values()]

    def initiating_frequency(self, target: str) -> float:
        return self._frequency(self._structure.target(target))

    def gates_under(self, target: str) -> list[str]:
        names = self._structure.names_under(target)
        return [name for name in self.model.gates if name in names]

    def gate_probabilities(self, *, budget: Budget | None = None) -> dict[str, float]:
        """Of the gates beneath the targets, leaving out any that has no exact probability.

        One that needs an initiator has its frequency.
        This builds diagrams of its own, since the targets' are rid of most gates.
        """
        gates = list(
            dict.fromkeys(gate for name in self.targets for gate in self.gates_under(name))
        )
        budget, at = budget or Budget(), self._point
        switches, initiators = self._structure.switches, Initiators(self.model)

        def solve(some: list[str]) -> dict[str, float]:
            targets = {each: initiators.expanded(each, top_target(each)) for each in some}
            structure = Structure(self._plain, targets, switches, at.p, budget, self._most_work)
            roots = structure.diagram.evaluate(at.p, at.q).roots
            return {
                name: float(_total(_path_weights(structure, name, at), roots))
                * (1 if each.frequency is None else self._frequency(each))
                for name, each in targets.items()
                if not each.withheld
            }

        try:
            found = solve(gates) if gates else {}
        except InputError:
            # A gate that a house event cuts off may share events with an exclusive gate's inputs.
            found = {}
            for gate in gates:
                budget.check("Solving every gate")
                with suppress(InputError):
                    found |= solve([gate])
        return {name: value for name, value in found.items() if not math.isnan(value)}

    @cached_property
    def _evaluation(self) -> Evaluation:
        return self._structure.diagram.evaluate(self._point.p, self._point.q)

    @cached_property
    def _bounds(self) -> tuple[Floats, Floats]:
        bounds = Bounds(self._structure.diagram, self._point.p, self._point.q)
        return bounds.lower, bounds.upper

    @cached_property
    def _warnings(self) -> list[str]:
        for target in self.targets:  # These too may use the mission time.
            self._weights(target, self._point)
            self._point.values.of(self._structure.target(target).frequency)
        return remarks.data_warnings(self.model, self._point.values, self._repeating)

    @cached_property
    def _independent(self) -> Floats | None:
        """The roots with each member of a group failing alone, at its total probability."""
        if not self.model.common_cause:
            return None
        roots = self._structure.diagram.evaluate(*self._members_alone(), capped=True).roots
        return None if (np.isnan(roots) & ~np.isnan(self._evaluation.roots)).any() else roots

    def _members_alone(self) -> tuple[Floats, Floats]:
        p, q, numbers = self._point.p.copy(), self._point.q.copy(), self._structure.event_numbers
        for group in self.model.common_cause:
            for member in group.members:
                causes = [numbers[each] for each in self._plain.gates[member].inputs]
                total = self._point.values.of(common_cause.total_name(group, member))
                alone = numbers[common_cause.event_name((member,))]
                p[causes], q[causes] = 0.0, 1.0
                p[alone], q[alone] = total, 1 - total
        return p, q

    def _is_possible(self, weights: dict[int, Value]) -> bool:
        return any(weight > 0 and self._possible[root] for root, weight in weights.items())

    @cached_property
    def _possible(self) -> Flags:
        diagram = self._structure.diagram
        p, q = map(np.ceil, diagram.of_variables(self._point.p, self._point.q, capped=True))
        return replace(diagram, exclusions=None).evaluate(p, q, capped=True).roots > 0

    def _frequency(self, target: Target) -> float:
        frequency = float(self._point.values.of(target.frequency))
        if not 0 <= frequency < math.inf:
            raise InputError.at(
                f"initiating_events.{target.initiating_event}", "The frequency must be 0 or more."
            )
        return frequency

    def _changed(self, events: Given, parameters: Given) -> Changes:
        return self._changes.updated(self.model, self._plain, events, parameters)

    def _quantities(
        self, changes: Changes, length: int | None = None, draw: Draw | None = None
    ) -> Quantities:
        at, numbers = Quantities(self._plain, changes, length, draw), self._structure.event_numbers
        cause = "This was folded as a switch, so it cannot change. Compile with it among `varying`."
        can_occur, can_fail_to = (
            np.any(x, axis=tuple(range(1, x.ndim))).tolist() for x in (at.p, at.q)
        )
        moved = [
            name
            for name, on in self._structure.switches.items()
            if (can_fail_to if on else can_occur)[numbers[name]]
        ]
        if moved:
            raise InputError(Problem(f"events.{name}", cause) for name in moved)
        return at

    def _weights(self, target: str, at: Quantities) -> dict[int, Value]:
        """A target's probability is this weighted sum of roots."""
        return _path_weights(self._structure, target, at)

    def _missing(self, target: str, at: Quantities) -> list[str]:
        unknown = np.isnan(at.p if at.p.ndim == 1 else at.p[:, 0])
        if not unknown.any():
            return []
        numbers = self._structure.event_numbers
        names = self._structure.names_under(target) & numbers.keys()
        for cluster in clusters_of(rivals_of(self.model.exclusions)):
            if not names.isdisjoint(cluster):
                names.update(cluster)
        return [name for name in names if unknown[numbers[name]]]

    def _require_exact(self, target: str, at: Quantities) -> None:
        if reason := self._structure.target(target).withheld:
            raise InputError.at(target, reason)
        if missing := self._missing(target, at):
            raise InputError.at(target, f"These have no probability: {remarks.some_of(missing)}.")
        if not self._structure.is_exact(target):
            raise OverBudget(
                f"{self._structure.diagram.shortfall} before the exact diagram was built"
            )

    def _sample(
        self,
        targets: Sequence[str] | None,
        changes: Changes,
        count: int,
        seed: int | None,
        budget: Budget,
        frequencies: bool = False,
    ) -> _Samples:
        names = self.targets if targets is None else targets
        diagram = self._structure.diagram
        budget.require(diagram.bytes + 8 * count * (len(names) + 2))
        found = {name: np.empty(count) for name in names}
        clipped: Counter[str] = Counter()
        size = uncertainty.batch_size(
            diagram.variable_count + diagram.root_count + len(self._plain.parameters)
        )
        done, exact = 0, True
        for batch, first in enumerate(range(0, count, size)):
            if done < first:
                break
            length = min(size, count - first)
            draw = None if seed is None else uncertainty.latin_hypercube(seed, batch, length)
            at = self._quantities(changes.between(first, first + length), length, draw)
            for name in () if batch else names:
                self._owner(name)._require_exact(name, at)
            try:
                totals, these_exact = self._totals(names, at, budget)
            except OverBudget:
                if not done:
                    raise
                break
            done += min(map(len, totals.values()), default=length)
            exact &= these_exact
            for name in names:
                found[name][first:done] = totals[name][: done - first]
                if frequencies:
                    start = self._owner(name)._structure.target(name)
                    drawn = (
                        at.values.of(start.frequency)
                        if start.initiators
                        else at.frequency(start.initiating_event, start.frequency)
                    )
                    found[name][first:done] *= np.broadcast_to(drawn, length)[: done - first]
            clipped.update(at.clipped)
        return _Samples({name: each[:done] for name, each in found.items()}, clipped, done, exact)

    def _owner(self, target: str) -> "CompiledModel":
        """What holds its diagram."""
        return self

    def _totals(
        self, names: Sequence[str], at: Quantities, budget: Budget
    ) -> tuple[dict[str, Floats], bool]:
        """For as many columns as there is time for, and whether all are exact."""
        owned: dict[CompiledModel, list[str]] = defaultdict(list)
        for name in names:
            owned[self._owner(name)].append(name)
        found, exact = {}, True
        for owner, own in owned.items():
            roots, these_exact = owner._roots(own, at, budget)
            exact &= these_exact
            for name in own:
                weights = {
                    root: np.broadcast_to(each, at.p.shape[1])[: roots.shape[1]]
                    for root, each in owner._weights(name, at).items()
                }
                found[name] = np.asarray(_total(weights, roots))
        return found, exact

    def _roots(self, names: Sequence[str], at: Quantities, budget: Budget) -> Sampled:
        """For as many columns as there is time for. Only the roots of `names` are needed."""
        diagram = self._structure.diagram
        return Sampled(uncertainty.evaluate_in_parallel(diagram, at.p, at.q, budget), True)


def _path_weights(structure: Structure, target: str, at: Quantities) -> dict[int, Value]:
    weights: dict[int, Value] = defaultdict(float)
    # A target that is withheld has paths, but no roots.
    for path, root in zip(
        structure.target(target).paths, structure.path_roots[target], strict=False
    ):
        weights[root] = weights[root] + math.prod(at.factor(*each) for each in path.factors)
    return weights


def _total(weights: Mapping[int, Value], roots: Floats) -> Value:
    total: Value = sum(weight * roots[root] for root, weight in weights.items())
    return total
