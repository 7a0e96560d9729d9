"""The one form in which every method gives a probability's mean and distribution."""

import math
from collections.abc import Sequence
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, model_validator
from scipy.special import betaincinv, ndtr, ndtri

from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Probability
from hra_core.notices import catalogue
from hra_core.results import Mark, Output, Result

_warning = catalogue(
    tail_above_1="Over 5% of this lognormal lies above 1, and counts as 1.",
)

__all__ = ["ErrorFactor", "HepResult", "TypedProbability", "Uncertainty"]

ErrorFactor = Annotated[Number, Field(ge=1, le=1000)]
BetaShape = Annotated[Number, Field(ge=1e-3, le=1e15)]

# The normal 95th percentile, rounded as in the handbooks.
SCORE_95 = 1.645
_TINY = 1e-300


class Uncertainty(Output):
    """A distribution on [0, 1]. It survives a round trip through JSON."""

    type: Literal["point", "lognormal", "beta", "table"]
    mean: float = Field(description="The value for a fault tree.")
    median: float
    p05: float = Field(description="The 5th percentile.")
    p95: float = Field(description="The 95th percentile.")
    parameters: dict[str, float] = Field(
        {}, description="mu and sigma of a lognormal, before it is capped at 1; or alpha and beta."
    )
    table: tuple[tuple[float, float], ...] = Field(
        (), description="[normal score, probability], with logarithms interpolated between."
    )
    basis: str = Field(description="Where the spread comes from, in plain words.")
    mark: Mark = Field(description="How far that basis has been checked.")

    def quantile(self, levels: ArrayLike) -> NDArray[np.float64]:
        """The probabilities at cumulative levels from 0 to 1. Uniform draws give samples."""
        levels = np.asarray(levels, dtype=float)
        if not np.all((levels >= 0) & (levels <= 1)):
            raise InputError.at("levels", "These should lie between 0 and 1.")
        given = self.parameters
        if self.type == "point":
            return np.full(levels.shape, self.mean)
        if self.type == "beta":
            return np.asarray(betaincinv(given["alpha"], given["beta"], levels))
        if self.type == "lognormal":
            return np.asarray(np.exp(np.minimum(given["mu"] + given["sigma"] * ndtri(levels), 0)))
        return _interpolate(self.table, ndtri(levels))

    @classmethod
    def point(cls, value: float, basis: str, mark: Mark) -> Self:
        same = dict.fromkeys(("mean", "median", "p05", "p95"), value)
        return cls.model_validate({"type": "point", "basis": basis, "mark": mark, **same})

    @classmethod
    def lognormal(
        cls,
        value: float,
        error_factor: float,
        *,
        value_is: Literal["median", "mean"],
        basis: str,
        mark: Mark,
    ) -> Self:
        """A lognormal whose values above 1 count as 1. The mean is that of the capped values."""
        if error_factor == 1 or value == 0 or (value_is == "mean" and value == 1):
            return cls.point(value, basis, mark)
        sigma = math.log(error_factor) / SCORE_95
        mu = math.log(value)
        if value_is == "mean":
            low, high = mu - sigma**2 / 2, 9 * sigma
            for _ in range(70):
                mu = (low + high) / 2
                low, high = (mu, high) if _capped_mean(mu, sigma) < value else (low, mu)
        mean = value if value_is == "mean" else _capped_mean(mu, sigma)
        draft = cls.point(mean, basis, mark)
        return draft._shaped(type="lognormal", parameters={"mu": mu, "sigma": sigma})

    @classmethod
    def beta(cls, alpha: float, beta: float, basis: str, mark: Mark) -> Self:
        draft = cls.point(alpha / (alpha + beta), basis, mark)
        return draft._shaped(type="beta", parameters={"alpha": alpha, "beta": beta})

    @classmethod
    def tabulated(
        cls, table: Sequence[tuple[float, float]], basis: str, mark: Mark, mean: float | None = None
    ) -> Self:
        """From rising (normal score, value) pairs, capped at 1. Give `mean` if it is known."""
        if mean is None:
            scores = np.linspace(-8, 8, 16001)
            mean = float(np.average(_interpolate(table, scores), weights=np.exp(-(scores**2) / 2)))
        return cls.point(mean, basis, mark)._shaped(type="table", table=tuple(table))

    @classmethod
    def from_samples(
        cls, samples: ArrayLike, basis: str, mark: Mark, mean: float | None = None
    ) -> Self:
        """Keep 161 quantiles of the samples. Give `mean` if it is known exactly."""
        values = np.asarray(samples, dtype=float)
        if not values.size or not np.all((values >= 0) & (values <= 1)):
            raise InputError.at("samples", "Give one or more probabilities between 0 and 1.")
        if values.min() == values.max():
            return cls.point(float(values.min()), basis, mark)
        scores = np.linspace(-4, 4, 161)
        quantiles = np.quantile(values, ndtr(scores), method="hazen")
        table = list(zip(scores.tolist(), quantiles.tolist(), strict=True))
        return cls.tabulated(table, basis, mark, float(values.mean()) if mean is None else mean)

    def _shaped(self, **shape: object) -> Self:
        draft = self.model_copy(update=shape)
        low, median, high = draft.quantile([0.05, 0.5, 0.95]).tolist()
        return draft.model_copy(update={"p05": low, "median": median, "p95": high})


def _capped_mean(mu: float, sigma: float) -> float:
    below = math.exp(mu + sigma**2 / 2) * ndtr(-mu / sigma - sigma)
    return min(1.0, float(below + ndtr(mu / sigma)))


def _interpolate(table: Sequence[tuple[float, float]], scores: ArrayLike) -> NDArray[np.float64]:
    knots, values = np.array(table).T
    logs = np.interp(np.asarray(scores, dtype=float), knots, np.log(np.maximum(values, _TINY)))
    return np.where(logs > math.log(2 * _TINY), np.exp(np.minimum(logs, 0)), 0.0)


class Hep(Output):
    """A human error probability as its method states it, with its mean and distribution."""

    probability: float = Field(description="The method's own figure; see probability_is.")
    probability_is: Literal["median", "mean", "point"] = Field(
        description="median: worked from medians, so a fault tree takes uncertainty.mean instead. "
        "point: one estimate, which is neither."
    )
    uncertainty: Uncertainty


class HepResult(Result, Hep):
    """The result of a method that quantifies one human failure event."""


def without_published_spread(method: str, probability: float, error_factor: float | None) -> Hep:
    """For a method that gives one figure: a point, unless the analyst adds an error factor."""
    if error_factor is None:
        basis = (
            f"{method} gives no spread for its result, so a fault tree will treat it as exact. "
            "Give an error factor to add one."
        )
        point = Uncertainty.point(probability, basis, "convention")
        return Hep(probability=probability, probability_is="point", uncertainty=point)
    basis = f"{method} gives the mean of a lognormal, with the analyst's error factor."
    spread = Uncertainty.lognormal(
        probability, error_factor, value_is="mean", basis=basis, mark="analyst"
    )
    return Hep(probability=probability, probability_is="mean", uncertainty=spread)


_FORMS = {
    "point": (("value",),),
    "lognormal": (("median", "error_factor"), ("mean", "error_factor")),
    "beta": (("alpha", "beta"), ("mean", "alpha")),
}


class TypedProbability(Input):
    """A probability that the analyst takes from elsewhere."""

    type: Literal["point", "lognormal", "beta"] = Field(
        description="point: value. lognormal: median or mean, and error_factor. "
        "beta: alpha, and beta or mean."
    )
    value: Probability | None = None
    median: Annotated[Probability, Field(gt=0)] | None = None
    mean: Annotated[Number, Field(ge=1e-15, lt=1)] | None = None
    error_factor: ErrorFactor | None = Field(None, description="95th percentile over the median.")
    alpha: BetaShape | None = None
    beta: BetaShape | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        given = {name for name, value in self if value is not None} - {"type"}
        if given not in map(set, _FORMS[self.type]):
            wanted = ", or ".join(" and ".join(form) for form in _FORMS[self.type])
            raise ValueError(f"A {self.type} takes {wanted}, and nothing else.")
        return self

    def result(self) -> HepResult:
        basis = "Typed by the analyst."
        kind: Literal["median", "mean", "point"]
        figures = self.model_dump()
        if self.type == "point":
            kind, spread = "point", Uncertainty.point(figures["value"], basis, "analyst")
        elif self.type == "lognormal":
            kind = "median" if self.median else "mean"
            spread = Uncertainty.lognormal(
                figures[kind], figures["error_factor"], value_is=kind, basis=basis, mark="analyst"
            )
        else:
            beta = self.beta or figures["alpha"] * (1 - figures["mean"]) / figures["mean"]
            kind, spread = "mean", Uncertainty.beta(figures["alpha"], beta, basis, "analyst")
        capped = self.type == "lognormal" and spread.p95 == 1
        return HepResult(
            probability=self.median or self.mean or spread.mean,
            probability_is=kind,
            uncertainty=spread,
            warnings=(_warning("tail_above_1"),) * capped,
        )
