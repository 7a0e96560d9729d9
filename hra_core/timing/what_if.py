"""The HEP under other times: one change, a sweep, and the speed that a target needs."""

import math
from functools import cache
from typing import Annotated, Self

from pydantic import Field, model_validator
from scipy.optimize import brentq

from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Whole
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Result
from hra_core.time_units import Unit
from hra_core.timing.distributions import DISTRIBUTION_FIELDS, Size, TimeDistribution, law_of
from hra_core.timing.integral import failure_probability
from hra_core.timing.laws import Law
from hra_core.timing.reliability import (
    TimeReliabilityInput,
    TimeSummary,
    check_phase,
    law_in,
    laws_of,
    summarise,
)
from hra_core.timing.runs import Progress

_warning = catalogue(
    target_out_of_reach="No speed reaches the target: even with a millionth of the crew's times, "
    "the HEP is {probability:probability}. More time must be made available.",
    target_always_met="The target is met even if the crew takes a million times as long.",
    cells_inexact="Some cells have a relative error of {error:probability}.",
    cells_negative="In some cells the normal is noticeably negative; that part is included.",
)

_WIDEST_FACTOR = 1e6


class CrewTimes(Input):
    times: TimeReliabilityInput
    crew_phases: tuple[Whole, ...] | None = Field(
        None,
        max_length=8,
        description="The phases, from 0, that depend on the crew's speed. If left out: those "
        "that are not constants, or all if all are.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.crew_phases == ():
            raise InputError.at("crew_phases", "Name at least one phase.")
        for position, index in enumerate(self.crew_phases or ()):
            check_phase(self.times, index, f"crew_phases[{position}]")
        return self


def _crew(inputs: CrewTimes) -> list[int]:
    phases = inputs.times.phases
    random = [index for index, phase in enumerate(phases) if phase.type != "constant"]
    return sorted(set(inputs.crew_phases or random or range(len(phases))))


def _scaled_phases(inputs: CrewTimes, factor: float) -> list[Law]:
    crew = _crew(inputs)
    return [
        law_in(inputs.times.result_unit, phase, factor if index in crew else 1)
        for index, phase in enumerate(inputs.times.phases)
    ]


class TimeChangeInput(CrewTimes):
    time_factor: Annotated[Number, Field(ge=1 / _WIDEST_FACTOR, le=_WIDEST_FACTOR)] = Field(
        1, description="Multiplies the crew's times, spread included: 0.8 is a fifth less."
    )
    extra_time: Annotated[Number, Field(ge=0, le=1e30)] = Field(
        0, description="Added to the available time, in the result's unit."
    )


def probability_after(inputs: TimeChangeInput) -> float:
    """The HEP with a faster crew, more time, or both."""
    head_start = law_of(TimeDistribution(type="constant", value=inputs.extra_time), -1)
    phases = [*_scaled_phases(inputs, inputs.time_factor), head_start]
    return failure_probability(phases, law_in(inputs.times.result_unit, inputs.times.available))[0]


class CrewSpeedInput(CrewTimes):
    target: Annotated[Number, Field(ge=1e-20, lt=1)] = Field(description="The HEP to reach.")


class CrewSpeedResult(Result):
    time_factor: float | None = Field(
        description="The most that the crew's times may be multiplied by. Null if no factor "
        "from a millionth to a million crosses the target; the warning says why."
    )
    crew_phases: tuple[int, ...]
    unit: Unit | None
    crew_time_now: TimeSummary
    crew_time_needed: TimeSummary | None
    probability_now: float
    probability: float = Field(description="At the factor, or at the end of the search.")


def crew_speed_for(inputs: CrewSpeedInput, progress: Progress | None = None) -> CrewSpeedResult:
    """How fast must the crew be? Its phases are scaled together, keeping their shapes."""
    phases, available = laws_of(inputs.times)
    crew = _crew(inputs)

    @cache
    def probability(log_factor: float) -> float:
        if progress:
            progress(min(0.95, probability.cache_info().currsize / 15))
        return failure_probability(_scaled_phases(inputs, math.exp(log_factor)), available)[0]

    def excess(log_factor: float) -> float:
        # Meeting the target exactly is below zero, so a level stretch is followed to its end.
        return math.log(max(probability(log_factor), 1e-40) / inputs.target) - 1e-12

    too_slow = excess(0) > 0
    near, factor, warnings = 0.0, None, []
    for step in (2, 10, 1000, _WIDEST_FACTOR):
        far = math.log(step) * (-1 if too_slow else 1)
        if (excess(far) > 0) != too_slow:
            # Stepping back by more than the tolerance lands on the safe side of a jump.
            near = brentq(excess, near, far, xtol=1e-10, maxiter=500) - 2e-10
            factor = math.exp(near)
            break
        near = far
    else:
        code = "target_out_of_reach" if too_slow else "target_always_met"
        warnings.append(_warning(code, probability=probability(near)))
    now = summarise([phases[index] for index in crew])
    target = format_number(inputs.target)
    result = CrewSpeedResult(
        time_factor=factor,
        crew_phases=tuple(crew),
        unit=inputs.times.result_unit,
        crew_time_now=now,
        crew_time_needed=TimeSummary(mean=now.mean * factor, sd=now.sd * factor)
        if factor
        else None,
        probability_now=probability(0),
        probability=probability(near),
        warnings=tuple(warnings),
        working=(Line(label="Time factor", formula=f"solves HEP = {target}", value=factor),),
    )
    if progress:
        progress(1)
    return result


class SweepInput(Input):
    times: TimeReliabilityInput
    phase: Whole = Field(0, description="The phase to vary, from 0. It keeps its type and unit.")
    means: tuple[Size, ...] = Field(max_length=200, description="Up to 200; the rows.")
    sds: tuple[Size, ...] = Field(max_length=200, description="Up to 200; the columns.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_phase(self.times, self.phase, "phase")
        family = self.times.phases[self.phase].type
        if ("mean", "sd") not in DISTRIBUTION_FIELDS[family]:
            raise InputError.at("phase", "Choose a Weibull, lognormal, normal or gamma phase.")
        if not self.means or not self.sds:
            raise InputError.at("sds" if self.means else "means", "Give at least one value.")
        for mean, sd in ((min(self.means), max(self.sds)), (max(self.means), min(self.sds))):
            try:
                TimeDistribution.read({"type": family, "mean": mean, "sd": sd})
            except InputError as error:
                cause = f"{sd:g} does not go with the mean {mean:g}. {error.problems[0].cause}"
                raise InputError.at(f"sds[{self.sds.index(sd)}]", cause) from None
        return self


class SweepResult(Result):
    unit: Unit | None = Field(description="Of the means and standard deviations.")
    means: tuple[float, ...]
    sds: tuple[float, ...]
    probabilities: tuple[tuple[float, ...], ...] = Field(description="A row for each mean.")
    largest_relative_error: float = Field(description="Among probabilities above 1E-25.")


def sweep(inputs: SweepInput, progress: Progress | None = None) -> SweepResult:
    phases, available = laws_of(inputs.times)
    swept, unit = inputs.times.phases[inputs.phase], inputs.times.result_unit
    rows: list[tuple[float, ...]] = []
    worst = 0.0
    for mean in inputs.means:
        row: list[float] = []
        for sd in inputs.sds:
            if progress:
                progress((len(rows) + len(row) / len(inputs.sds)) / len(inputs.means))
            time = TimeDistribution(type=swept.type, mean=mean, sd=sd, unit=swept.unit)
            phases[inputs.phase] = law_in(unit, time)
            probability, error = failure_probability(phases, available, phases[inputs.phase])
            row.append(probability)
            if probability > 1e-25:
                worst = max(worst, error / probability)
        rows.append(tuple(row))
    if progress:
        progress(1)
    warnings = []
    if worst > 1e-6:
        warnings.append(_warning("cells_inexact", error=worst))
    if swept.type == "normal" and min(inputs.means) < 3.09 * max(inputs.sds):
        warnings.append(_warning("cells_negative"))
    return SweepResult(
        unit=swept.unit or unit,
        means=inputs.means,
        sds=inputs.sds,
        probabilities=tuple(rows),
        largest_relative_error=worst,
        warnings=tuple(warnings),
    )
