"""Updating an HEP with observed failures.

The method's mean m is the prior Beta(0.5, 0.5(1 − m)/m), which weighs as much as 0.5/m trials.
After k failures in n, the mean is (0.5 + k)/(0.5/m + n). One in 103 takes 0.01 to 0.0098.
"""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.special import gammaln

from hra_core.description import Description
from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Whole
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import HepResult, Uncertainty

_warning = catalogue(
    prior_contradicted="The prior gives {failures:,} or more failures a chance of only "
    "{chance:probability}. A small prior hardly yields to data, so look again at the analysis: "
    "{share:probability} of the trials failed.",
)

SOURCE = Source(
    table="Constrained noninformative prior", citation="NUREG/CR-6883", mark="secondary"
)
LEAST_PRIOR, MOST_FAILURES, MOST_OPPORTUNITIES = 1e-30, 10**6, 10**12
_ALPHA, _SURPRISING = 0.5, 0.05


class HepUpdateInput(Input):
    prior_mean: Annotated[Number, Field(ge=LEAST_PRIOR, lt=1)] = Field(
        description="The method's mean."
    )
    failures: Annotated[Whole, Field(ge=0, le=MOST_FAILURES)]
    opportunities: Annotated[Whole, Field(ge=0, le=MOST_OPPORTUNITIES)] = Field(
        description="Independent trials of the same task in like conditions."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.failures > self.opportunities:
            raise InputError.at("failures", "There cannot be more failures than opportunities.")
        return self


class HepUpdateResult(HepResult):
    alpha: float
    beta: float
    prior: Uncertainty
    observed_share: float | None = Field(description="Null with no opportunities.")
    prior_chance: float = Field(description="By the prior, of this many failures or more.")


def posterior_mean(prior: float, failures: int, opportunities: int) -> float:
    """A certain result stays as it is."""
    return (_ALPHA + failures) / (_ALPHA / prior + opportunities) if 0 < prior < 1 else prior


def _chance_of_at_least(failures: int, trials: int, beta: float) -> float:
    """Beta-binomial. Each term comes from the one before, which a huge β does not blur."""
    if not failures:
        return 1.0
    if beta > 1e6:
        first = -_ALPHA * np.log1p(trials / beta)
    else:
        first = gammaln(beta + _ALPHA) - gammaln(beta)
        first += gammaln(beta + trials) - gammaln(beta + trials + _ALPHA)
    k = np.arange(min(trials, failures + 10_000), dtype=float)
    steps = (trials - k) * (k + _ALPHA) / ((k + 1) * (trials - k - 1 + beta))
    terms = np.exp(first + np.cumsum(np.append(0, np.log(steps))))
    rest = 1 - terms[:failures].sum()
    return float(rest if rest > 1e-6 else terms[failures:].sum())


def calculate(inputs: HepUpdateInput) -> HepUpdateResult:
    mean, failures, trials = inputs.prior_mean, inputs.failures, inputs.opportunities
    prior_beta = _ALPHA * (1 - mean) / mean
    alpha, beta = _ALPHA + failures, prior_beta + trials - failures
    basis = "Beta: the method's mean as a prior with α = 0.5, updated with what was observed."
    spread = Uncertainty.beta(alpha, beta, basis, "secondary")
    share, chance = (
        failures / trials if trials else None,
        _chance_of_at_least(failures, trials, prior_beta),
    )
    warnings = []
    if chance < _SURPRISING:
        warnings.append(
            _warning("prior_contradicted", failures=failures, chance=chance, share=share)
        )
    shapes = [
        f"Beta({format_number(a)}, {format_number(b)})"
        for a, b in ((_ALPHA, prior_beta), (alpha, beta))
    ]
    formula = f"{shapes[1]}: (0.5 + {failures}) / (0.5 / {format_number(mean)} + {trials})"
    return HepUpdateResult(
        probability=spread.mean,
        probability_is="mean",
        uncertainty=spread,
        alpha=alpha,
        beta=beta,
        prior=Uncertainty.beta(_ALPHA, prior_beta, "The method's mean, with α = 0.5.", "secondary"),
        observed_share=share,
        prior_chance=chance,
        warnings=tuple(warnings),
        working=(
            Line(label="Prior", formula=shapes[0], value=mean, source=SOURCE),
            Line(label="Observed", formula=f"{failures:,} of {trials:,} failed", value=share),
            Line(label="Posterior", formula=formula, value=spread.mean),
        ),
    )


DESCRIPTION = Description(
    key="hep-update",
    title=_("Updating with evidence"),
    in_full=_("Bayesian updating of an HEP with observed failures"),
    calculation=calculate,
    sources=("NUREG/CR-6883",),
    tables=lambda: [SOURCE],
)
