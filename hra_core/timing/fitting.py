"""A distribution fitted to times, with how well it fits and the data to draw it."""

import math
from dataclasses import asdict
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from hra_core.errors import InputError
from hra_core.inputs import Flag, Input
from hra_core.notices import catalogue
from hra_core.results import Line, Output, Result
from hra_core.time_units import Unit
from hra_core.timing import estimators
from hra_core.timing.distributions import MOST_VALUES, SCORE_95, TimeDistribution
from hra_core.timing.estimators import Family, FitMethod, Flags
from hra_core.timing.laws import Array, Continuous, Lognormal
from hra_core.timing.outcomes import Time

_warning = catalogue(
    few_times="Only {count} times are uncensored, so the tails are a guess.",
    mostly_censored="Most times are censored, so the upper part of the fit is extrapolated.",
    poor_fit="The fit is up to {distance:.3f} away from the data, more than chance would usually "
    "explain. Try another family or method.",
)

_MOST_POINTS = 500
_HOW: dict[FitMethod, str] = {
    "moments": "matches the sample's mean and standard deviation (n − 1)",
    "maximum_likelihood": "maximum likelihood",
    "probability_plot": "least squares of time on median rank",
    "bayesian": "posterior means of location and log scale, with the prior 1/scale",
}


class TimeFitInput(Input):
    times: tuple[Time, ...] = Field(max_length=MOST_VALUES, description="At least 3 uncensored.")
    censored: tuple[Flag, ...] | None = Field(
        None, max_length=MOST_VALUES, description="For each time: true if the event came later."
    )
    unit: Unit | None = None
    family: Family = "weibull"
    method: FitMethod = Field("maximum_likelihood", description="Moments allow no censoring.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.censored is not None and len(self.censored) != len(self.times):
            raise InputError.at("censored", f"Give {len(self.times)}, one for each time.")
        if self.method == "moments" and any(self.censored or ()):
            raise InputError.at("method", "Moments cannot use censored times. Choose another.")
        for index, time in enumerate(self.times):
            if time < 1e-20 and self.family != "normal":
                raise InputError.at(f"times[{index}]", f"A {self.family} needs times above 0.")
        return self


class TimeFitPoint(Output):
    """An uncensored time, for the distribution function and the probability plot."""

    time: float
    observed: float = Field(description="The share of events by then (Kaplan-Meier).")
    fitted_time: float = Field(description="The fit's quantile at this time's median rank.")


class TimeFitResult(Result):
    distribution: TimeDistribution = Field(description="Ready to use as a time.")
    mean: float
    sd: float
    count: int
    censored_count: int
    log_likelihood: float
    aic: float = Field(description="Lower is better, among fits to the same times.")
    ks_distance: float = Field(description="The largest gap between fit and data, from 0 to 1.")
    r_squared: float = Field(description="How straight the family's probability plot is.")
    points: tuple[TimeFitPoint, ...] = Field(description="Evenly thinned to at most 500.")
    curve: tuple[tuple[float, float], ...] = Field(description="[time, fitted share by then].")


def sample_of(inputs: TimeFitInput) -> tuple[Array, Flags]:
    censored = np.array(inputs.censored or [False] * len(inputs.times), dtype=bool)
    return np.array(inputs.times, dtype=float), censored


def fit_times(inputs: TimeFitInput) -> TimeFitResult:
    times, censored = sample_of(inputs)
    law = estimators.estimate(inputs.family, inputs.method, times, censored)
    order, levels = estimators.plotting_positions(times, censored)
    events = times[order]
    observed = _kaplan_meier(times, censored)
    fitted = law.cdf(events)
    distance = float(max((observed - fitted).max(), (fitted - np.append(0, observed[:-1])).max()))
    straightness = np.corrcoef(
        estimators.reduced_variate(inputs.family, levels),
        estimators.transformed(inputs.family, events),
    )[0, 1]
    likelihood = estimators.log_likelihood(inputs.family, law, times, censored)

    warnings = []
    if len(events) < 20:
        warnings.append(_warning("few_times", count=len(events)))
    if censored.mean() > 0.5:
        warnings.append(_warning("mostly_censored"))
    # Roughly Lilliefors' 5% point, which allows for the parameters having been fitted.
    if distance > 0.89 / math.sqrt(len(events)):
        warnings.append(_warning("poor_fit", distance=distance))
    parameters = _parameters(law)
    mean, sd = law.moments()
    shown = np.unique(np.linspace(0, len(events) - 1, _MOST_POINTS).round().astype(int))
    low, high = law.quantile(np.array([0.001, 0.999]))
    grid = np.linspace(min(low, times.min()), max(high, times.max()), 200)
    return TimeFitResult(
        distribution=TimeDistribution.read(
            {"type": inputs.family, "unit": inputs.unit, **parameters}
        ),
        mean=mean,
        sd=sd,
        count=len(times),
        censored_count=int(censored.sum()),
        log_likelihood=likelihood,
        aic=4 - 2 * likelihood,
        ks_distance=distance,
        r_squared=straightness**2,
        points=tuple(
            TimeFitPoint(time=events[at], observed=observed[at], fitted_time=expected)
            for at, expected in zip(shown, law.quantile(levels[shown]), strict=True)
        ),
        curve=np.column_stack([grid, law.cdf(grid)]).tolist(),
        warnings=tuple(warnings),
        working=tuple(
            Line(label=f"Fitted {name}".replace("_", " "), formula=_HOW[inputs.method], value=value)
            for name, value in parameters.items()
        ),
    )


def _parameters(law: Continuous) -> dict[str, float]:
    if isinstance(law, Lognormal):
        return {"median": law.median, "error_factor": math.exp(SCORE_95 * law.sigma)}
    return asdict(law)


def _kaplan_meier(times: Array, censored: Flags) -> Array:
    seen = ~censored[np.lexsort((censored, times))]
    return np.asarray(1 - np.cumprod(1 - 1 / np.arange(len(times), 0, -1)[seen]))
