"""The steps joined in an operator action tree, and the task's mean and spread."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from pydantic import Field
from scipy.special import ndtri

from hra_core.corrections import Tables
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output
from hra_core.therp import dependence
from hra_core.therp.dependence import Chance, failure_after_failure, failure_after_success
from hra_core.therp.inputs import TherpInput
from hra_core.therp.steps import Lognormal, Step, action_step, capped_median, diagnosis_step
from hra_core.therp.tables import table_values
from hra_core.uncertainty import SCORE_95, HepResult, Uncertainty
from hra_core.worksheets import convention, unverified_warnings

_warning = catalogue(
    dependence_unused="Step {step} has no step before it, so its dependence is unused.",
    step_without_spread="No error factor is given for a probability in step {steps}. It is treated "
    "as exact, which understates the mean if it is a median.",
    tail_uncertain="The spread is so wide that samples of it average {sampled:number 2}, against "
    "the exact mean of {exact:number 2}. Its far tail is only roughly known.",
)

_SAMPLES = 2**14
_BASIS = (
    "Each error and check is a lognormal capped at 1, drawn independently of the others. "
    "The mean is exact; the percentiles are sampled."
)


class TherpBranch(Output):
    probability: float = Field(description="Given the path so far.")
    path_probability: float = Field(description="Of the whole path, with this branch.")
    leads_to: Literal["next", "success", "failure"] = Field(description="A fork, or an end.")


class TherpFork(Output):
    """One step of the operator action tree, in medians."""

    id: str
    error_probability: float = Field(description="With stress, before recovery and dependence.")
    check_fails: float | None = Field(description="With the checker's dependence; null if none.")
    success: TherpBranch
    failure: TherpBranch


class TherpResult(HepResult):
    tree: tuple[TherpFork, ...] = Field(description="The forks from the top down.")


def calculate(inputs: TherpInput) -> TherpResult:
    working: list[Line] = []
    warnings: list[str] = []
    tables = Tables(inputs.corrections, table_values)
    steps = (
        [diagnosis_step(inputs.diagnosis, tables, working, warnings)] if inputs.diagnosis else []
    )
    for index, given in enumerate(inputs.steps):
        steps.append(action_step(given, f"steps[{index}]", tables, working, warnings))
        if given.dependence == "zero":
            continue
        if index == 0:
            warnings.append(_warning("dependence_unused", step=given.id))
        else:
            working.append(_dependence_line(steps[-1], inputs.fails_when))

    tree = tuple(_forks(inputs, steps))
    probability = min(1.0, _task_failure(inputs, steps, capped_median))
    ends = [fork.failure.path_probability for fork in tree if fork.failure.leads_to == "failure"]
    formula = "paths that end in failure: " + " + ".join(map(format_number, ends))
    working.append(Line(label="Task fails, from medians", formula=formula, value=probability))

    factors = {s.id: [c.error_factor for c in (s.error, s.check) if c] for s in steps}
    if exact := [name for name, found in factors.items() if None in found]:
        warnings.append(_warning("step_without_spread", steps=", ".join(exact)))
    has_spread = any(any(found) for found in factors.values())
    if has_spread:
        spread = _uncertainty(inputs, steps)
        sampled = Uncertainty.tabulated(spread.table, "", spread.mark) if spread.table else spread
        if abs(sampled.mean - spread.mean) > 0.05 * spread.mean:
            warnings.append(_warning("tail_uncertain", sampled=sampled.mean, exact=spread.mean))
        working.append(
            Line(
                label="Task fails, mean",
                formula="the same tree with each median × exp(σ²/2), σ = ln(error factor) / 1.645",
                value=spread.mean,
                source=convention("Independent lognormals, less their part above 1"),
            )
        )
    else:
        spread = Uncertainty.point(probability, "No step has an error factor.", "analyst")
    return TherpResult(
        probability=probability,
        probability_is="median" if has_spread else "point",
        uncertainty=spread,
        tree=tree,
        warnings=(*warnings, *unverified_warnings(working)),
        working=tuple(working),
    )


def _dependence_line(step: Step, fails_when: str) -> Line:
    alone, level = step.failure(capped_median), step.dependence
    if fails_when == "all":
        return dependence.dependence_line(f"Step {step.id}: after a failure", alone, level)
    share = format_number(dependence.DEPENDENCE_LEVELS[level].value)
    return Line(
        label=f"Step {step.id}: after a success, at {level} dependence",
        formula=f"{format_number(alone)} × (1 − {share})",
        value=failure_after_success(alone, level),
        source=dependence.SOURCE,
    )


def _walk(
    inputs: TherpInput, steps: Sequence[Step], value_of: Callable[[Lognormal], Chance]
) -> Iterator[tuple[Chance, Chance, bool]]:
    """For each step: the chance of reaching it, of failing it, and whether that ends the task."""
    first_action = len(steps) - len(inputs.steps)
    reached = 0 * value_of(Lognormal(0, None)) + 1
    for index, step in enumerate(steps):
        fatal = inputs.fails_when == "any" or index < first_action
        fails = step.failure(value_of)
        if index > first_action:
            given = failure_after_success if fatal else failure_after_failure
            fails = given(fails, step.dependence)
        yield reached, fails, fatal or index == len(steps) - 1
        reached = reached * (1 - fails if fatal else fails)


def _task_failure(
    inputs: TherpInput, steps: Sequence[Step], value_of: Callable[[Lognormal], Chance]
) -> Chance:
    # Adding the failing paths keeps digits that 1 − P(success) would lose.
    paths = [reached * fails for reached, fails, ends in _walk(inputs, steps, value_of) if ends]
    return sum(paths[1:], paths[0])


def _forks(inputs: TherpInput, steps: Sequence[Step]) -> Iterator[TherpFork]:
    walk = _walk(inputs, steps, capped_median)
    for step, (reached, fails, ends) in zip(steps, walk, strict=True):
        yield TherpFork(
            id=step.id,
            error_probability=capped_median(step.error),
            check_fails=failure_after_failure(step.check.median, step.check_dependence)
            if step.check
            else None,
            success=TherpBranch(
                probability=1 - fails,
                path_probability=reached * (1 - fails),
                leads_to="next" if ends and step is not steps[-1] else "success",
            ),
            failure=TherpBranch(
                probability=fails,
                path_probability=reached * fails,
                leads_to="failure" if ends else "next",
            ),
        )


def _uncertainty(inputs: TherpInput, steps: Sequence[Step]) -> Uncertainty:
    # A fixed seed, so that one worksheet always gives one result.
    generator = np.random.default_rng(0)
    strata = ndtri((np.arange(_SAMPLES) + 0.5) / _SAMPLES)

    def mean(chance: Lognormal) -> float:
        if not chance.error_factor:
            return capped_median(chance)
        spread = Uncertainty.lognormal(
            chance.median, chance.error_factor, value_is="median", basis="", mark="convention"
        )
        return min(1.0, spread.mean)

    def draws(chance: Lognormal) -> NDArray[np.float64]:
        sigma = math.log(chance.error_factor or 1) / SCORE_95
        factors: NDArray[np.float64] = np.exp(sigma * generator.permutation(strata))
        return np.minimum(chance.median * factors, 1)

    # The tree is linear in each probability, so the means give the task's mean exactly.
    exact = min(1.0, _task_failure(inputs, steps, mean))
    samples = np.minimum(_task_failure(inputs, steps, draws), 1)
    return Uncertainty.from_samples(samples, _BASIS, "convention", exact)
