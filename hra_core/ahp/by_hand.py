"""A matrix worked as textbooks and papers set it out, and a ranking under weighted criteria."""

from collections.abc import Mapping, Sequence
from math import fsum
from typing import NamedTuple

import numpy as np

from hra_core.errors import InputError


class WorkedMatrix(NamedTuple):
    column_sums: list[float]
    normalised: list[list[float]]
    row_means: list[float]
    weighted_sums: list[float]
    """The matrix times the row means."""
    consistency_vector: list[float]
    """Each weighted sum over its row's mean. The mean of these estimates λ."""


def worked_matrix(matrix: Sequence[Sequence[float]]) -> WorkedMatrix:
    values = np.array(matrix, dtype=float)
    sums = values.sum(axis=0)
    means = (values / sums).mean(axis=1)
    parts = (sums, values / sums, means, values @ means, values @ means / means)
    return WorkedMatrix(*(part.tolist() for part in parts))


def overall_priorities(
    criteria: Mapping[str, float], under: Mapping[str, Mapping[str, float]]
) -> dict[str, float]:
    """Each alternative's weight `under` each criterion, times that one's weight. Highest first."""
    alternatives = dict.fromkeys(name for weights in under.values() for name in weights)
    for criterion in criteria:
        if lacking := [name for name in alternatives if name not in under.get(criterion, {})]:
            raise InputError.at(criterion, f"Under this criterion, “{lacking[0]}” is not weighed.")
    totals = {
        name: fsum(weight * under[criterion][name] for criterion, weight in criteria.items())
        for name in alternatives
    }
    return dict(sorted(totals.items(), key=lambda pair: -round(pair[1], 12)))
