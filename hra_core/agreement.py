"""How much better than by chance raters agree: Fleiss' kappa and Krippendorff's alpha.

Each takes a row for each thing rated, which counts the raters who chose each category.
"""

from collections.abc import Sequence

import numpy as np

Tallies = Sequence[Sequence[int]]


def fleiss_kappa(tallies: Tallies) -> float | None:
    """None unless all things have as many raters, at least two, and two categories are used."""
    raters = {sum(row) for row in tallies}
    if len(raters) != 1 or (each := raters.pop()) < 2:
        return None
    counts = np.array(tallies, dtype=float)
    if np.count_nonzero(counts.sum(axis=0)) < 2:
        return None
    observed = (counts * (counts - 1)).sum(axis=1).mean() / (each * (each - 1))
    by_chance = np.square(counts.sum(axis=0) / counts.sum()).sum()
    return float((observed - by_chance) / (1 - by_chance))


def krippendorff_alpha(tallies: Tallies, *, ordered: bool = True) -> float | None:
    """Things with one rater are left out. None unless the others use two categories."""
    counts = np.array([row for row in tallies if sum(row) > 1], dtype=float)
    if not counts.size or np.count_nonzero(totals := counts.sum(axis=0)) < 2:
        return None
    distances = 1 - np.eye(len(totals))
    if ordered:
        ranks = totals.cumsum() - totals / 2
        distances = np.square(np.subtract.outer(ranks, ranks))
    coincidences = (counts / (counts.sum(axis=1, keepdims=True) - 1)).T @ counts
    by_chance = np.outer(totals, totals) / (totals.sum() - 1)
    return float(1 - (coincidences * distances).sum() / (by_chance * distances).sum())
