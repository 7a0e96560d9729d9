"""A method's distribution as an expression of a model, with exactly the same mean."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri, softmax

from hra_core.fault_trees.expressions import Expression, FaultTreeFunction
from hra_core.uncertainty import Uncertainty

_SCORES = np.union1d(np.linspace(-4.5, 4.5, 73), ndtri([0.05, 0.95]))
_NARROWEST = 1 - 1e-7


def expression_for(spread: Uncertainty) -> Expression:
    given = spread.parameters
    if spread.type == "point" or not 0 < spread.mean < 1:
        return spread.mean
    if spread.type == "beta":
        return FaultTreeFunction.of("beta", given["alpha"], given["beta"])
    # A model's lognormal has no cap at 1, so it serves only where the cap does not matter.
    if spread.type == "lognormal" and given["mu"] / given["sigma"] + given["sigma"] < -3:
        factor = math.exp(given["sigma"] * ndtri(0.95))
        return FaultTreeFunction.of("lognormal", spread.mean, factor, 0.95)
    return _histogram(spread)


def _histogram(spread: Uncertainty) -> Expression:
    bounds = np.maximum(spread.quantile(ndtr(_SCORES)), 1e-100)
    bounds[-1] = (
        min(1, max(bounds[-1], 2 * spread.mean)) if bounds[-2] < spread.mean else bounds[-1]
    )
    for at in reversed(range(len(bounds) - 1)):
        bounds[at] = min(bounds[at], bounds[at + 1] * _NARROWEST)
    middles, logs = (bounds[1:] + bounds[:-1]) / 2, np.log(np.diff(ndtr(_SCORES)))

    def excess(tilt: float) -> float:
        return float(softmax(logs + tilt * middles / middles[-1]) @ middles) / spread.mean - 1

    # Bins lose a little of the mean. The least change of weights that restores it is this tilt.
    if not excess(-1e6) < 0 < excess(1e6):
        return spread.mean
    weights = softmax(logs + brentq(excess, -1e6, 1e6, xtol=1e-14) * middles / middles[-1])
    bins = np.column_stack([bounds[1:], weights]).ravel().tolist()
    return FaultTreeFunction.of("histogram", float(bounds[0]), *bins)
