"""The time-based calculation: its input, its result and its warnings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Annotated, Any, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from hra_core.errors import InputError, Problem
from hra_core.inputs import Input
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output, Source
from hra_core.time_units import Unit, convert_time
from hra_core.timing.distributions import TimeDistribution, law_of
from hra_core.timing.integral import failure_probability
from hra_core.timing.laws import Atoms, Law, Normal
from hra_core.uncertainty import ErrorFactor, HepResult, without_published_spread

_warning = catalogue(
    never_late="With these times the crew is practically never late. That does not make the action "
    "certain: add the chance of a wrong diagnosis or a slip by another method.",
    integral_inexact="The integral is only accurate to about ± {error:probability}.",
    negative_times="{time}: this normal is negative with probability {probability:probability}, "
    "and that part is included. A lognormal or Weibull avoids it.",
    sample_without_tail="{time}: a sample of {count} has no tail beyond its extremes, so a "
    "probability this small may be far too low. Fit a distribution to it.",
)

_MOST_PHASES = 8
EQUATION = Source(table="Equation 3.1", citation="Jae, A New Dynamic HRA Method", mark="paper")


def _read_required(given: Any) -> TimeDistribution | tuple[TimeDistribution, ...]:
    """Choose the branch by hand, so that an error names one place and not both branches."""
    if not isinstance(given, list | tuple):
        return TimeDistribution.read(given)
    if not 1 <= len(given) <= _MOST_PHASES:
        raise ValueError(f"Give from 1 to {_MOST_PHASES} phases.")
    phases, problems = [], []
    for index, phase in enumerate(given):
        try:
            phases.append(TimeDistribution.read(phase))
        except InputError as error:
            problems += [
                Problem(f"[{index}].{place}".rstrip("."), cause) for place, cause in error.problems
            ]
    if problems:
        raise InputError(problems)
    return tuple(phases)


Required = TimeDistribution | tuple[TimeDistribution, ...]


class TimeReliabilityInput(Input):
    required: Annotated[Required, BeforeValidator(_read_required)] = Field(
        description="The time that the crew needs: one distribution, or up to 8 independent "
        "phases that add up."
    )
    available: TimeDistribution = Field(description="The time until it is too late.")
    unit: Unit | None = Field(
        None, description="Of results, and of every distribution without a unit of its own."
    )
    error_factor: ErrorFactor | None = Field(
        None, description="The analyst's, for the HEP. The bootstrap gives one from a sample."
    )

    @property
    def phases(self) -> tuple[TimeDistribution, ...]:
        return self.required if isinstance(self.required, tuple) else (self.required,)

    @property
    def result_unit(self) -> Unit | None:
        return self.unit or self.available.unit

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated = {time.unit is not None for time in (*self.phases, self.available)}
        if self.unit is None and len(stated) > 1:
            raise InputError.at("unit", "Some times have a unit and others none. Give it here.")
        return self


class TimeSummary(Output):
    mean: float
    sd: float


class TimeReliabilityResult(HepResult):
    integration_error: float = Field(description="An estimate of the absolute numerical error.")
    unit: Unit | None = Field(description="Null if no unit was given.")
    required: TimeSummary = Field(description="Of all phases together.")
    available: TimeSummary


def law_in(unit: Unit | None, time: TimeDistribution, factor: float = 1) -> Law:
    return law_of(time, convert_time(factor, time.unit, unit) if time.unit and unit else factor)


def laws_of(inputs: TimeReliabilityInput) -> tuple[list[Law], Law]:
    unit = inputs.result_unit
    return [law_in(unit, phase) for phase in inputs.phases], law_in(unit, inputs.available)


def summarise(laws: Sequence[Law]) -> TimeSummary:
    means, sds = zip(*(law.moments() for law in laws), strict=True)
    return TimeSummary(mean=math.fsum(means), sd=math.hypot(*sds))


def check_phase(inputs: TimeReliabilityInput, index: int, place: str) -> None:
    if not 0 <= index < len(inputs.phases):
        raise InputError.at(place, f"The phases are numbered from 0 to {len(inputs.phases) - 1}.")


def calculate(inputs: TimeReliabilityInput) -> TimeReliabilityResult:
    phases, available = laws_of(inputs)
    probability, error = failure_probability(phases, available)
    names = [phase.name or f"Required time {n}" for n, phase in enumerate(inputs.phases, start=1)]
    names.append(inputs.available.name or "Available time")
    times = list(zip(names, (*inputs.phases, inputs.available), (*phases, available), strict=True))

    working = [_describe(name, time, law, inputs.result_unit) for name, time, law in times]
    formula = "P(required > available) = ∫ (1 − F_required(t)) f_available(t) dt, over all t"
    working.append(Line(label="Too late", formula=formula, value=probability, source=EQUATION))
    working.append(Line(label="Integration error", value=error))

    warnings = list(_time_warnings(times, probability))
    if probability < 1e-25:
        warnings.append(_warning("never_late"))
    elif error > 1e-6 * probability:
        warnings.append(_warning("integral_inexact", error=error))
    hep = without_published_spread("The time integral", probability, inputs.error_factor)
    if hep.probability_is == "point":
        warnings.append(Notice(hep.uncertainty.basis, "no_spread"))
    return TimeReliabilityResult(
        **dict(hep),
        integration_error=error,
        unit=inputs.result_unit,
        required=summarise(phases),
        available=summarise([available]),
        warnings=tuple(warnings),
        working=tuple(working),
    )


def _describe(name: str, time: TimeDistribution, law: Law, unit: Unit | None) -> Line:
    mean, sd = law.moments()
    figures = {} if isinstance(law, Atoms) else asdict(law)
    shown = [f"{key} {format_number(v, 6)}" for key, v in (figures | {"sd": sd}).items()]
    label = f"{name}: mean" + (f" in {unit}" if unit else "")
    return Line(label=label, formula=", ".join([time.type, *shown]), value=mean)


def _time_warnings(
    times: Sequence[tuple[str, TimeDistribution, Law]], probability: float
) -> Iterator[str]:
    for index, (name, time, law) in enumerate(times):
        if isinstance(law, Normal):
            negative = float(law.cdf(np.zeros(1))[0])
            drives_result = index == len(times) - 1 and negative > 0.01 * probability > 0
            if negative > 0.001 or drives_result:
                yield (_warning("negative_times", time=name, probability=negative))
        if time.type == "empirical" and time.values and probability * len(time.values) < 5:
            yield (_warning("sample_without_tail", time=name, count=len(time.values)))
