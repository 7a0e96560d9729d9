"""HCR/ORE (EPRI TR-100259): the chance that a crew has not begun its response in time.

P = 1 − Φ(ln(Td/T½)/σ), and 1 where Td ≤ 0. It covers diagnosis only. With 42 minutes for
diagnosis, a median of 12 and σ = 0.57, P is 0.014.
"""

import math
from collections.abc import Iterator
from statistics import fmean, stdev
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtr

from hra_core.description import Description
from hra_core.errors import InputError
from hra_core.inputs import Input, Number
from hra_core.levers import Json, Lever, Sizes, faster, more_time
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import ErrorFactor, HepResult, without_published_spread
from hra_core.worksheets import unverified_warnings

_warning = catalogue(
    no_time="No time is left for diagnosis, so failure is certain.",
    slowness_only="HCR/ORE counts only a slow diagnosis. It does not cover a wrong one, or a slip.",
    beyond_the_trials="The result is below 1E-05, far beyond what simulator trials can show. With "
    "this much time, wrong diagnoses and slips matter more.",
    few_times="σ comes from only {count} recorded times, so it may be well off.",
)

SOURCE = Source(table="HCR/ORE's lognormal curve", citation="EPRI TR-100259", mark="unverified")
Time = Annotated[Number, Field(ge=1e-9, le=1e12)]
_FEW_TIMES = 10


class HcrOreInput(Input):
    available_time: Annotated[Number, Field(ge=-1e12, le=1e12)] = Field(
        description="Td: from the cue until it is too late, less the time to carry it out."
    )
    median_time: Time | None = Field(
        None, description="T½, in the same unit. By default, that of the recorded times."
    )
    sigma: Annotated[Number, Field(ge=1e-6, le=10)] | None = None
    recorded_times: tuple[Time, ...] | None = Field(
        None, min_length=2, max_length=1000, description="The crews' times, in place of sigma."
    )
    error_factor: ErrorFactor | None = Field(None, description="The analyst's; HCR/ORE has none.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.sigma is None) == (self.recorded_times is None):
            raise InputError.at("sigma", "Give either sigma or recorded_times.")
        if self.recorded_times is None and self.median_time is None:
            raise InputError.at("median_time", "This is required with sigma.")
        if self.recorded_times and max(self.recorded_times) < 1.000001 * min(self.recorded_times):
            raise InputError.at("recorded_times", "The recorded times are all alike, so give no σ.")
        return self

    @property
    def logs(self) -> list[float]:
        return [math.log(time) for time in self.recorded_times or ()]

    @property
    def median(self) -> float:
        return self.median_time or math.exp(fmean(self.logs))


class HcrOreResult(HepResult):
    median_time: float
    sigma: float
    curve: tuple[tuple[float, float], ...] = Field(description="[time, chance of no response].")


def calculate(inputs: HcrOreInput) -> HcrOreResult:
    time, median, count = inputs.available_time, inputs.median, len(inputs.logs)
    sigma = inputs.sigma or stdev(inputs.logs)

    def no_response(within: float) -> float:
        return float(ndtr((math.log(median) - math.log(within)) / sigma)) if within > 0 else 1.0

    probability = no_response(time)
    hep = without_published_spread("HCR/ORE", probability, inputs.error_factor)
    shown = [format_number(each) for each in (time, median, sigma)]
    working = [
        Line(label="Time for diagnosis, Td", value=time),
        Line(
            label="Median time, T½",
            formula="" if inputs.median_time else f"geometric mean of {count} recorded times",
            value=median,
        ),
        Line(
            label="σ",
            formula=f"standard deviation of the logarithms of {count} recorded times" * bool(count),
            value=sigma,
        ),
        Line(
            label="No response in time",
            formula="1 − Φ(ln({} / {}) / {})".format(*shown) if time > 0 else "Td ≤ 0",
            value=probability,
            source=SOURCE,
        ),
    ]
    code = (
        "no_time" if time <= 0 else "beyond_the_trials" if probability < 1e-5 else "slowness_only"
    )
    warnings = [_warning(code), *[_warning("few_times", count=count)] * (0 < count < _FEW_TIMES)]
    if hep.probability_is == "point":
        warnings.append(Notice(hep.uncertainty.basis, "no_spread"))
    times = np.linspace(0, max(median * math.exp(3.1 * sigma), 1.2 * time), 121).tolist()
    return HcrOreResult(
        **dict(hep),
        median_time=median,
        sigma=sigma,
        curve=tuple((each, no_response(each)) for each in times),
        warnings=(*warnings, *unverified_warnings(working)),
        working=tuple(working),
    )


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    """A worksheet's times are in minutes."""
    yield more_time(sizes, {("available_time",): given["available_time"] + sizes.extra_minutes})
    yield faster(sizes, {("median_time",): HcrOreInput.read(given).median * (1 - sizes.faster)})


DESCRIPTION = Description(
    key="hcr-ore",
    title=_("HCR/ORE"),
    in_full=_("Human cognitive reliability, from the operator reliability experiments"),
    calculation=calculate,
    sources=("EPRI TR-100259",),
    levers=_levers,
    tables=lambda: [SOURCE],
)
