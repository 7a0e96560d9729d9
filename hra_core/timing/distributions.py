"""Distributions as the analyst gives them, and units of time."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import ndtri

from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Probability
from hra_core.numbers import format_number
from hra_core.time_units import Unit
from hra_core.timing import laws

Value = Annotated[Number, Field(ge=-1e30, le=1e30)]
Size = Annotated[Number, Field(ge=1e-30, le=1e30)]

SCORE_95 = float(ndtri(0.95))
MOST_VALUES = 100_000

DISTRIBUTION_FIELDS = {
    "weibull": (("scale", "shape"), ("mean", "sd")),
    "lognormal": (("median", "error_factor"), ("mean", "sd")),
    "normal": (("mean", "sd"),),
    "gamma": (("scale", "shape"), ("mean", "sd")),
    "exponential": (("mean",),),
    "uniform": (("low", "high"),),
    "triangular": (("low", "mode", "high"),),
    "constant": (("value",),),
    "empirical": (("values",),),
    "discrete": (("values", "probabilities"),),
}

# The ranges of sd/mean over which the tails can be computed in full.
_VARIATION = {"weibull": (1e-6, 100), "lognormal": (1e-6, 100), "gamma": (0.002, 3)}


class Distribution(Input):
    """A type, with exactly one of the sets of fields that the type takes."""

    type: Literal[
        "weibull",
        "lognormal",
        "normal",
        "gamma",
        "exponential",
        "uniform",
        "triangular",
        "constant",
        "empirical",
        "discrete",
    ]
    mean: Value | None = Field(None, description="With sd; alone for an exponential.")
    sd: Size | None = Field(None, description="The standard deviation.")
    scale: Size | None = Field(None, description="Weibull or gamma, with shape.")
    shape: Annotated[Number, Field(ge=0.1, le=1e7)] | None = None
    median: Size | None = Field(None, description="Lognormal, with error_factor.")
    error_factor: Annotated[Number, Field(ge=1.000001, le=1000)] | None = Field(
        None, description="The 95th percentile over the median."
    )
    low: Value | None = Field(None, description="Uniform or triangular.")
    mode: Value | None = Field(None, description="Triangular.")
    high: Value | None = Field(None, description="Uniform or triangular.")
    value: Value | None = Field(None, description="Constant.")
    values: tuple[Value, ...] | None = Field(
        None, max_length=MOST_VALUES, description="Empirical (equally likely) or discrete."
    )
    probabilities: tuple[Probability, ...] | None = Field(
        None, max_length=MOST_VALUES, description="Discrete: one for each value, adding up to 1."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = {name for name, value in self if value is not None} - {"type", "unit", "name"}
        forms = DISTRIBUTION_FIELDS[self.type]
        nearest = set(max(forms, key=lambda form: len(given.intersection(form))))
        if given != nearest:
            wanted = ", or ".join(" and ".join(form) for form in forms)
            place = min(given - nearest or nearest - given)
            raise InputError.at(place, f"The type {self.type} takes {wanted}, and nothing else.")
        if self.mean is not None and self.mean < 1e-30 and self.type != "normal":
            raise InputError.at("mean", "This should be above 0.")
        if self.mean and self.sd:
            least, most = _VARIATION.get(self.type, (1e-6, math.inf))
            if not least <= self.sd / abs(self.mean) <= most:
                raise InputError.at(
                    "sd",
                    f"This should be at least {format_number(least)} times the mean. "
                    "For less spread, use a constant."
                    if self.sd < abs(self.mean)
                    else f"For a {self.type}, this should be at most {most} times the mean.",
                )
        if self.type == "gamma" and (self.shape or 0) > 250_000:
            raise InputError.at("shape", "This should be at most 250,000. Use a normal instead.")
        if self.low is not None and self.high is not None:
            if self.high - self.low < max(1e-30, 1e-9 * abs(self.high)):
                raise InputError.at("high", "This should be above low.")
            if self.mode is not None and not self.low <= self.mode <= self.high:
                raise InputError.at("mode", "This should lie between low and high.")
        if self.values == ():
            raise InputError.at("values", "Give at least one value.")
        if self.values and self.probabilities is not None:
            if len(self.probabilities) != len(self.values):
                raise InputError.at("probabilities", "Give one for each value.")
            if abs((total := sum(self.probabilities)) - 1) > 1e-6:
                raise InputError.at("probabilities", f"These add up to {total:.7g}, not 1.")
        return self


class TimeDistribution(Distribution):
    unit: Unit | None = Field(None, description="The calculation's unit, if left out.")
    name: str | None = Field(None, max_length=200, description="Such as “diagnose”.")

    @model_validator(mode="after")
    def _check_times(self) -> Self:
        for field in ("mean", "low", "value"):
            if (getattr(self, field) or 0) < 0:
                raise InputError.at(field, "A time cannot be negative.")
        for index, value in enumerate(self.values or ()):
            if value < 0:
                raise InputError.at(f"values[{index}]", "A time cannot be negative.")
        return self


def law_of(given: Distribution, factor: float = 1) -> laws.Law:
    """The distribution of the given quantity times a factor."""

    def scaled(field: str) -> float:
        return float(getattr(given, field) * factor)

    if given.sd is not None:
        return law_with_moments(given.type, scaled("mean"), scaled("sd"))
    if given.shape is not None:
        family = laws.Weibull if given.type == "weibull" else laws.Gamma
        return family(scaled("scale"), given.shape)
    if given.error_factor is not None:
        return laws.Lognormal(scaled("median"), math.log(given.error_factor) / SCORE_95)
    if given.type == "exponential":
        return laws.Weibull(scaled("mean"), 1)
    if given.type == "uniform":
        return laws.Uniform(scaled("low"), scaled("high"))
    if given.type == "triangular":
        return laws.Triangular(scaled("low"), scaled("mode"), scaled("high"))
    values = np.array(given.values or [given.value], dtype=float) * factor
    return laws.Atoms.of(values, np.array(given.probabilities or np.ones(len(values))))


def law_with_moments(family: str, mean: float, sd: float) -> laws.Continuous:
    if family == "weibull":
        return laws.weibull_with_moments(mean, sd)
    if family == "lognormal":
        variance = math.log1p((sd / mean) ** 2)
        return laws.Lognormal(mean * math.exp(-variance / 2), math.sqrt(variance))
    if family == "gamma":
        return laws.Gamma(sd**2 / mean, (mean / sd) ** 2)
    return laws.Normal(mean, sd)
