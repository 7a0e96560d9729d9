"""Diagnosis and execution by different methods: HEP = 1 − (1 − diagnosis)(1 − execution)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.uncertainty import HepResult, Uncertainty

KEY = "combined"
SOURCE = Source(table="Diagnosis and execution combined", citation="EPRI", mark="unverified")
_DRAWS = 2**14
_BASIS = "Each part varies by its own distribution, and independently of the others."


def any_fails(chances: Sequence[Any], adds: bool) -> Any:
    """Of numbers or of arrays. SPAR-H, used for every part, keeps its own sum."""
    total: Any = 0.0
    for chance in chances:
        total = total + (chance if adds else chance * (1 - total))
    return np.minimum(total, 1)


def combine(parts: Sequence[Uncertainty], adds: bool = False) -> HepResult:
    mean = float(any_fails([part.mean for part in parts], adds))
    spreads = [part for part in parts if part.type != "point"]
    if spreads and mean < 1:
        generator = np.random.default_rng(0)  # So that one study always gives one result.
        drawn = [part.quantile((generator.permutation(_DRAWS) + 0.5) / _DRAWS) for part in parts]
        spread = Uncertainty.from_samples(any_fails(drawn, adds), _BASIS, "convention", mean)
    else:
        basis = "Failure is certain." if spreads else "No part has a spread."
        spread = Uncertainty.point(mean, basis, "convention")
    means = [format_number(part.mean) for part in parts]
    formula = " + ".join(means) if adds else "1 − " + "".join(f"(1 − {each})" for each in means)
    line = Line(label="Either part fails", formula=formula, value=mean, source=SOURCE)
    return HepResult(probability=mean, probability_is="mean", uncertainty=spread, working=(line,))
