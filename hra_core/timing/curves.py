"""Both densities and their overlap, for a chart."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from hra_core.results import Output
from hra_core.time_units import Unit
from hra_core.timing.convolution import survival
from hra_core.timing.integral import sum_of_atoms
from hra_core.timing.laws import Array, Atoms, Law
from hra_core.timing.reliability import TimeReliabilityInput, laws_of, summarise

_BINS = 240


class DensityCurve(Output):
    densities: tuple[float, ...] | None = Field(description="Null for a constant.")
    constant: float | None = Field(description="Where to draw a line instead.")


class DensityCurves(Output):
    """Mean densities over narrow bins. A sample shows as a histogram."""

    unit: Unit | None
    times: tuple[float, ...] = Field(description="The middles of the bins.")
    required: DensityCurve
    available: DensityCurve
    overlap: tuple[float, ...] = Field(
        description="The lower density; its area is not the HEP. Against a constant, the part "
        "of the other density that fails."
    )


def density_curves(inputs: TimeReliabilityInput) -> DensityCurves:
    phases, limit = laws_of(inputs)
    levels = np.array([0.001, 0.995])
    ends = np.array([sum(law.quantile(levels) for law in side) for side in (phases, [limit])])
    margin = 0.05 * (np.ptp(ends) or ends.max() or 1)
    start = max(ends.min() - margin, min(0, ends.min()))
    edges = np.linspace(start, ends.max() + margin, _BINS + 1)
    times = (edges[:-1] + edges[1:]) / 2
    required, available = _curve(phases, edges), _curve([limit], edges)
    overlap = np.zeros(_BINS)
    if required.densities and available.densities:
        overlap = np.minimum(required.densities, available.densities)
    elif required.densities and available.constant is not None:
        overlap = np.where(times > available.constant, required.densities, 0)
    elif available.densities and required.constant is not None:
        overlap = np.where(times < required.constant, available.densities, 0)
    return DensityCurves(
        unit=inputs.result_unit,
        times=times.tolist(),
        required=required,
        available=available,
        overlap=overlap.tolist(),
    )


def _curve(laws: Sequence[Law], edges: Array) -> DensityCurve:
    terms = tuple(law for law in laws if not isinstance(law, Atoms))
    atoms = sum_of_atoms(laws)
    values, masses, width = atoms.values, atoms.masses, edges[1] - edges[0]
    if not terms and len(values) == 1:
        return DensityCurve(densities=None, constant=summarise(laws).mean)
    if not terms:
        wide = 6
        binned = np.repeat(np.histogram(values, edges[::wide], weights=masses)[0] / wide, wide)
    else:
        if len(values) > 2 * _BINS:
            # Finer detail than this cannot be drawn.
            masses, bounds = np.histogram(values, 2 * _BINS, weights=masses)
            values = (bounds[:-1] + bounds[1:]) / 2
        beyond = survival(terms, np.subtract.outer(edges, values).ravel())[0]
        binned = np.maximum(-np.diff(beyond.reshape(len(edges), -1) @ masses), 0)
    return DensityCurve(densities=(binned / width).tolist(), constant=None)
