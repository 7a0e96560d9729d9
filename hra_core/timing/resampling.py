"""How much the HEP owes to the chance make-up of a finite sample."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Whole
from hra_core.notices import catalogue
from hra_core.results import Line
from hra_core.time_units import convert_time
from hra_core.timing.estimators import Flags, estimate
from hra_core.timing.fitting import TimeFitInput, fit_times, sample_of
from hra_core.timing.integral import failure_probability
from hra_core.timing.laws import Array
from hra_core.timing.reliability import TimeReliabilityInput, check_phase, laws_of
from hra_core.timing.runs import Progress, seeded
from hra_core.uncertainty import HepResult, Uncertainty

_warning = catalogue(
    resamples_unfitted="{failures}, so the interval may be too narrow.",
    error_factor_unused="The bootstrap's spread is used instead of the error factor.",
    few_resamples="Few resamples lie beyond the interval's ends. Use more resamples.",
)

_BASIS = (
    "Bootstrap: the sample is redrawn and refitted. This covers the sample's size only, not the "
    "choice of family or the other times."
)


class BootstrapInput(Input):
    times: TimeReliabilityInput
    sample: TimeFitInput = Field(description="Its fit takes the place of one of the times.")
    phase: Whole | None = Field(
        None, description="The phase, from 0, that the sample is of. Null for the available time."
    )
    resamples: Annotated[Whole, Field(ge=100, le=100_000)] = 1000
    confidence: Annotated[Number, Field(ge=0.5, le=0.999)] = 0.9

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.phase is not None:
            check_phase(self.times, self.phase, "phase")
        if self.sample.unit and not self.times.result_unit:
            raise InputError.at("times.unit", "The sample has a unit, so the times need one too.")
        if self.times.result_unit and not (self.sample.unit or self.times.unit):
            raise InputError.at("sample.unit", "The times have units, so the sample needs one too.")
        return self


class BootstrapResult(HepResult):
    """`probability` is from the whole sample; `uncertainty` is over the resamples."""

    lower: float
    upper: float
    confidence: float
    resamples: int
    unfitted: int = Field(description="Resamples that could not be fitted, and are left out.")
    seed: int


def bootstrap(
    inputs: BootstrapInput, seed: int, progress: Progress | None = None
) -> BootstrapResult:
    """A percentile interval for the HEP. Each time is redrawn with its censoring."""
    generator, sample = seeded(seed), inputs.sample
    try:
        warnings = list(fit_times(sample).warnings)
    except InputError as error:
        raise InputError.at("sample.times", error.problems[0].cause) from None
    phases, available = laws_of(inputs.times)
    times, censored = sample_of(sample)
    if sample.unit and inputs.times.result_unit:
        times *= convert_time(1, sample.unit, inputs.times.result_unit)

    def probability(drawn: Array, flags: Flags) -> float:
        law = estimate(sample.family, sample.method, drawn, flags)
        if inputs.phase is None:
            return failure_probability(phases, law, law)[0]
        phases[inputs.phase] = law
        return failure_probability(phases, available, law)[0]

    whole = probability(times, censored)
    found = []
    for done in range(inputs.resamples):
        if progress:
            progress(done / inputs.resamples)
        rows = generator.integers(len(times), size=len(times))
        try:
            found.append(probability(times[rows], censored[rows]))
        except InputError:
            continue
    unfitted = inputs.resamples - len(found)
    failures = f"{unfitted} of {inputs.resamples} resamples could not be fitted"
    if unfitted > inputs.resamples / 10:
        raise InputError.at("sample.times", f"{failures}. More distinct times are needed.")
    if unfitted:
        warnings.append(_warning("resamples_unfitted", failures=failures))
    if inputs.times.error_factor:
        warnings.append(_warning("error_factor_unused"))
    tail = (1 - inputs.confidence) / 2
    if tail * len(found) < 4.99:
        warnings.append(_warning("few_resamples"))
    lower, upper = np.quantile(found, [tail, 1 - tail]).tolist()
    if progress:
        progress(1)
    return BootstrapResult(
        probability=whole,
        probability_is="point",
        uncertainty=Uncertainty.from_samples(found, _BASIS, "convention"),
        lower=lower,
        upper=upper,
        confidence=inputs.confidence,
        resamples=inputs.resamples,
        unfitted=unfitted,
        seed=seed,
        warnings=tuple(warnings),
        working=(
            Line(label="From the whole sample", value=whole),
            Line(label="Lower end", formula=f"percentile {100 * tail:g}", value=lower),
            Line(label="Upper end", formula=f"percentile {100 * (1 - tail):g}", value=upper),
        ),
    )
