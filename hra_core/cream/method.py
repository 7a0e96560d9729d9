"""Basic and extended CREAM for one context.

A step's probability is its failure type's nominal value times what the nine conditions do to that
cognitive function. The task fails if any step does: 1 − Π(1 − p).
"""

from collections.abc import Iterator
from dataclasses import replace

from pydantic import Field

from hra_core.cream import working
from hra_core.cream.combinations import Rules
from hra_core.cream.context import Context, Counted
from hra_core.cream.control_modes import bayesian_probability, fuzzy_probability
from hra_core.cream.failures import FAILURE_TYPES, demand_profile, mismatch
from hra_core.cream.hierarchy import Assessment, TaskInput, assess
from hra_core.cream.inputs import CreamInput, CreamStep
from hra_core.cream.shares import rating_shares
from hra_core.notices import Notice
from hra_core.results import Line, Output, Result


class BasicFigures(Output):
    """Where a rating is shared between levels, the mode is the likeliest and the rest are means."""

    improved: int | float
    reduced: int | float
    control_mode: str
    interval: tuple[float, float]
    context_index: float
    screening_probability: float
    mode_probabilities: dict[str, float]
    bayesian_probability: float
    fuzzy_probability: float


class CreamStepResult(Output):
    id: str
    activity: str | None
    failure: str
    nominal: float | None
    multiplier: float | None
    probability: float


class CreamFigures(BasicFigures):
    influence_index: float | None = None
    multipliers: dict[str, float] | None = None
    steps: tuple[CreamStepResult, ...] = ()
    demand_profile: dict[str, int] | None = None
    probability: float | None = Field(None, description="That at least one step fails")
    largest_step: CreamStepResult | None = None


class CreamResult(Result, CreamFigures):
    unweighted: CreamFigures | None = Field(None, description="Given with condition_weights")


def basic_figures(context: Context | Counted) -> BasicFigures:
    whole = isinstance(context, Counted) or not context.disputed
    return BasicFigures(
        improved=int(context.improved) if whole else context.improved,
        reduced=int(context.reduced) if whole else context.reduced,
        control_mode=context.control_mode.key,
        interval=context.control_mode.interval,
        context_index=context.context_index,
        screening_probability=context.screening_probability,
        mode_probabilities=context.mode_probabilities,
        bayesian_probability=bayesian_probability(context.mode_probabilities),
        fuzzy_probability=fuzzy_probability(context.mode_probabilities),
    )


def calculate(inputs: CreamInput) -> CreamResult:
    if inputs.counts:
        counted = Counted(inputs.counts.improved, inputs.counts.reduced)
        lines = tuple(working.basic_working(counted))
        return CreamResult(**dict(basic_figures(counted)), working=lines)
    rules = inputs.rules
    figures, context, capped = _figures(inputs, rules)
    warnings = list(working.rule_warnings(rules))
    warnings += working.cap_warnings(capped, disputed=bool(context.disputed))
    for step in inputs.steps:
        if warning := mismatch(step.activity, step.failure):
            warnings.append(Notice.about(f"Step {step.id}", warning))
    return CreamResult(
        **dict(figures),
        unweighted=_figures(inputs, replace(rules, weights=None))[0] if rules.weights else None,
        warnings=tuple(warnings),
        working=tuple(_working(inputs, figures, context)),
    )


def _figures(inputs: CreamInput, rules: Rules) -> tuple[CreamFigures, Context, list[str]]:
    """With the ids of the steps that are capped at 1."""
    ratings = {key: rating_shares(key, given) for key, given in (inputs.conditions or {}).items()}
    tasks = [TaskInput(0, failure=s.failure, own_nominal=s.own_nominal) for s in inputs.steps]
    task, *assessed = assess([TaskInput(None, ratings), *tasks], rules)
    context = task.situation.best
    steps = tuple(map(_step_result, inputs.steps, assessed))
    figures = CreamFigures(
        **dict(basic_figures(context)),
        influence_index=context.influence_index,
        multipliers=context.multipliers,
        steps=steps,
        demand_profile=demand_profile(step.activity for step in inputs.steps),
        probability=task.probability,
        largest_step=steps[task.largest - 1] if task.largest else None,
    )
    capped = [str(step.id) for step, own in zip(inputs.steps, assessed, strict=True) if own.capped]
    return figures, context, capped


def _step_result(step: CreamStep, assessed: Assessment) -> CreamStepResult:
    kind = FAILURE_TYPES.get(step.failure)
    return CreamStepResult(
        id=step.id,
        activity=step.activity,
        failure=step.failure,
        nominal=assessed.nominal,
        multiplier=assessed.situation.best.factor(kind.function) if kind else None,
        probability=assessed.low,
    )


def _working(inputs: CreamInput, figures: CreamFigures, context: Context) -> Iterator[Line]:
    yield from working.basic_working(context)
    explained = set()
    for step, result in zip(inputs.steps, figures.steps, strict=True):
        if result.nominal is None:
            continue
        function = FAILURE_TYPES[step.failure].function
        factor = "index" if inputs.variant == "index" else function
        if factor not in explained:
            explained.add(factor)
            yield from working.factor_working(context, function)
        yield from working.nominal_working(
            step.failure, context.rules, step.own_nominal, step.own_nominal_reason
        )
        yield working.step_line(f"Step {step.id}", context, function, result.nominal)
    if figures.probability is not None:
        failing = [step.probability for step in figures.steps if step.nominal is not None]
        yield working.total_line(failing, figures.probability, disputed=bool(context.disputed))
