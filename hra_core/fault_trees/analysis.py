"""One run: compile a model, and find all that the options ask for, within their limits."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from hra_core.fault_trees import importance, remarks
from hra_core.fault_trees.batches import MOST_STARTS_WITH_SWITCHES, by_start, in_processes
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.dependence_input import HumanDependence
from hra_core.fault_trees.end_states import end_states
from hra_core.fault_trees.human_dependence.gates import gates_joining, with_exact_results
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.options import FaultTreeOptions, Switches
from hra_core.fault_trees.results import FaultTreeResult, FaultTreeSolution
from hra_core.fault_trees.targets import Chosen, choose_targets
from hra_core.notices import catalogue, code_of

_warning = catalogue(
    switches="{count:,} events of probability 0 or 1 were taken as switches: they are in no cut "
    "set and have no importance. To keep them, set switches to keep.",
    cut_sets_uncounted="The cut sets are not counted. Those listed are minimal, but likelier ones "
    "may be missing.",
    needs_exact="{what} was not found: it needs an exact probability.",
    gates_not_exact="These gates have no exact probability, for want of data, time or memory: "
    "{gates}.",
    no_spread="All samples are equal: no distribution affects this result.",
    over_budget="{what} not found: {reason}.",
)

_MOST_TOGETHER, _WORK_TOGETHER = 40, 3_000_000
_SHARE_OF_A_BATCH, _BATCHES_AT_ONCE = 0.6, 2

_Solved = dict[str, tuple[FaultTreeResult, float]]
"""With the frequency of each one's initiating event."""


def solve(
    model: FaultTreeModel,
    options: FaultTreeOptions | None = None,
    targets: Sequence[str] | None = None,
    *,
    progress: Callable[[str, float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    processes: int = 1,
) -> FaultTreeSolution:
    """What does not fit the limits is null in the result, and a warning says so.

    More `processes` are forked, so they are only for a program that has no other threads.
    """
    options = options or FaultTreeOptions()
    budget = Budget(
        options.time_limit, options.memory_limit, progress=progress, cancelled=cancelled
    )
    chosen = choose_targets(model, targets)
    batches, solved = by_start(chosen), None
    if len(batches) == 1 or (options.dependence and len(batches) <= _MOST_TOGETHER):
        solved = [_solved(model, options, chosen, budget)]
    elif len(batches) <= _MOST_TOGETHER:
        with suppress(OverBudget):
            solved = [_solved(model, options, chosen, budget, _WORK_TOGETHER)]
    if solved is None:
        starts = sum(bool(each.sequences) for each in batches)
        if starts > MOST_STARTS_WITH_SWITCHES and options.switches == "auto":
            options = options.model_copy(update={"switches": "fold"})

        def work(number: int) -> _Solved:
            # One hard batch must leave time for the others.
            share = budget.share(_SHARE_OF_A_BATCH if len(batches) - number > processes else 1)
            share.megabytes //= _BATCHES_AT_ONCE
            return _solved(model, options, batches[number], share)

        solved = list(in_processes(work, len(batches), min(processes, _BATCHES_AT_ONCE)))
    results = {name: result for each in solved for name, (result, _) in each.items()}
    initiating = {name: own for each in solved for name, (_, own) in each.items()}
    sequences = {name: results[name] for name in chosen.sequences}
    return FaultTreeSolution(
        tops={name: results[name] for name in chosen.targets if name not in sequences},
        sequences=sequences,
        end_states={} if targets else end_states(model, chosen.targets, results, initiating),
    )


def _solved(
    model: FaultTreeModel,
    options: FaultTreeOptions,
    chosen: Chosen,
    budget: Budget,
    most_work: float = math.inf,
) -> _Solved:
    # Switches show only in what rests on cut sets or importance. Otherwise, folding loses nothing.
    visible = options.cut_sets is not None or options.importance or bool(options.dependence)
    switches = "fold" if options.switches == "auto" and not visible else options.switches
    compiled = _compiled(model, chosen, options.dependence, switches, budget, most_work)
    reports = {name: _Report(compiled, name) for name in compiled.targets}
    for name, report in reports.items():
        if visible and report.result.switches:
            report.warnings.append(_warning("switches", count=len(report.result.switches)))
        if options.cut_sets is not None and not chosen.targets[name].withheld:
            with report.unless_over_budget("The cut sets were"):
                found = compiled.cut_sets(
                    name, options.cut_sets, options.cut_set_filter, budget=budget
                )
                report.fields |= dict(found)
                if found.cut_set_count is None:
                    report.warnings.append(_warning("cut_sets_uncounted"))
        if options.importance and report.can_have("Importance"):
            with report.unless_over_budget("Importance was"):
                report.fields["importance"] = compiled.importance(name, budget=budget)
                report.fields["working"] = report.result.working + importance.DEFINITIONS
                report.fields["working"] += (importance.OF_HUMANS,) * bool(options.dependence)
                report.fields["working"] += (importance.OF_EXCLUDED,) * bool(model.exclusions)
    if options.gate_probabilities:
        share = budget.share(0.5) if options.samples else budget
        _add_gates(compiled, reports, options.dependence, switches, share)
    if options.samples:
        _add_uncertainty(compiled, reports, options.samples, options.seed, budget)
    results = {name: report.finish() for name, report in reports.items()}
    return {
        name: (each, 0.0 if each.frequency is None else compiled.initiating_frequency(name))
        for name, each in results.items()
    }


def _compiled(
    model: FaultTreeModel,
    targets: Sequence[str] | Chosen,
    dependence: HumanDependence | None,
    switches: Switches,
    budget: Budget,
    most_work: float = math.inf,
) -> CompiledModel:
    if dependence is None:
        return CompiledModel(model, targets, switches=switches, budget=budget, most_work=most_work)
    # It brings in SciPy, which takes longer to load than a small tree takes to solve.
    from hra_core.fault_trees.human_dependence.solving import compiled_with

    return compiled_with(dependence, model, targets, switches, budget)


class _Report:
    def __init__(self, compiled: CompiledModel, name: str) -> None:
        self.result = result = compiled.result(name)
        self._is_solved = result.exact or (
            compiled.has_diagram(name) and "underflow" not in map(code_of, result.warnings)
        )
        self.fields: dict[str, Any] = {}
        self.warnings = list(result.warnings)

    def can_have(self, what: str) -> bool:
        if self._is_solved and self.result.probability is not None:
            return True
        self.warnings.append(_warning("needs_exact", what=what))
        return False

    @contextmanager
    def unless_over_budget(self, what_was: str) -> Iterator[None]:
        try:
            yield
        except OverBudget as reason:
            self.warnings.append(_warning("over_budget", what=what_was, reason=str(reason)))

    def finish(self) -> FaultTreeResult:
        return self.result.model_copy(update={**self.fields, "warnings": tuple(self.warnings)})


def _add_gates(
    compiled: CompiledModel,
    reports: dict[str, _Report],
    dependence: HumanDependence | None,
    switches: Switches,
    budget: Budget,
) -> None:
    try:
        found = compiled.gate_probabilities(budget=budget)
        if dependence and (shared := gates_joining(compiled.model, dependence.order, found)):
            solved = _compiled(compiled.model, shared, dependence, switches, budget)
            found = with_exact_results(found, solved)
    except OverBudget:
        found = {}
    for name, report in reports.items():
        gates = compiled.gates_under(name)
        report.fields["gates"] = {gate: found[gate] for gate in gates if gate in found}
        if left_out := [gate for gate in gates if gate not in found]:
            report.warnings.append(_warning("gates_not_exact", gates=remarks.some_of(left_out)))


def _add_uncertainty(
    compiled: CompiledModel, reports: dict[str, _Report], samples: int, seed: int, budget: Budget
) -> None:
    names = [name for name, report in reports.items() if report.can_have("The uncertainty")]
    try:
        found = compiled.uncertainty(samples, seed, targets=names, budget=budget) if names else {}
    except OverBudget as reason:
        for name in names:
            reports[name].warnings.append(
                _warning("over_budget", what="The uncertainty was", reason=str(reason))
            )
        return
    for name, each in found.items():
        reports[name].fields["uncertainty"] = each
        reports[name].warnings += each.warnings
        if not each.standard_deviation and each.mean:
            reports[name].warnings.append(_warning("no_spread"))
