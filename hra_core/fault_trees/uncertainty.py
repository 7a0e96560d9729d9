"""Latin hypercube samples, their evaluation on all cores, and their summary."""

import hashlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from hra_core.fault_trees.batches import cores
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.diagrams.diagram import Diagram
from hra_core.fault_trees.kernels.evaluate import LANES
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.results import FaultTreeHistogram, FaultTreeUncertainty

PERCENTAGES = (1, 5, 25, 50, 75, 95, 99)
_BINS = 30
_VALUES_A_BATCH = 4_000_000
_NODE_VISITS_A_TASK = 200_000_000
_STAGE = "Sampling"


def batch_size(quantity_count: int) -> int:
    """Samples that would not fit in memory at once form several hypercubes of this size."""
    return max(_VALUES_A_BATCH // max(quantity_count, 1), 4 * LANES)


def latin_hypercube(seed: int, batch: int, size: int) -> Callable[[str], Floats]:
    """Each distribution has its own stream, from its name: the order of a file changes nothing."""

    def draw(key: str) -> Floats:
        name = int.from_bytes(hashlib.sha256(key.encode()).digest()[:16])
        generator = np.random.default_rng([seed, batch, name])
        fractions = (generator.permutation(size) + generator.random(size)) / size
        return np.clip(fractions, 1e-300, 1 - 2.0**-53)

    return draw


def evaluate_in_parallel(
    diagram: Diagram, p: Floats, q: Floats, budget: Budget, capped: bool = False
) -> Floats:
    """The roots' probabilities for each column, or for as many as there is time for."""
    count = p.shape[1]
    visits = sum(len(part.nodes) for part in diagram.parts)
    # The first columns go alone: that compiles the kernels in this thread, off the budget's clock.
    slots = max(part.slot_count for part in diagram.parts)
    each_worker = 8 * min(LANES, count) * slots
    budget.check(_STAGE, diagram.bytes + each_worker)
    done = [diagram.evaluate(p[:, :LANES], q[:, :LANES], capped).roots]
    if count <= LANES:
        return done[0]
    workers = max(1, min(cores(), (budget.bytes - diagram.bytes) // each_worker))
    width = min(_NODE_VISITS_A_TASK // visits, -(-(count - LANES) // workers))
    width = max(-(-width // LANES), 1) * LANES

    def task(first: int) -> Floats:
        columns = slice(first, first + width)
        return diagram.evaluate(p[:, columns], q[:, columns], capped).roots

    with ThreadPoolExecutor(workers) as pool:
        for first in range(LANES, count, width * workers):
            try:
                budget.check(_STAGE)
            except OverBudget:
                break
            done += pool.map(task, range(first, min(first + width * workers, count), width))
    return np.concatenate(done, axis=1)


def summarise(samples: Floats, seed: int, warnings: list[str]) -> FaultTreeUncertainty:
    least, most = float(samples.min()), float(samples.max())
    # Scaled, since the square of a very small probability is 0.
    deviation = float(np.std(samples / most, ddof=1)) * most if least < most else 0.0
    logarithmic = least > 0 and most > 10 * least
    spacing = np.geomspace if logarithmic else np.linspace
    edges = np.unique(spacing(least, most, _BINS + 1)) if least < most else np.array([least, most])
    percentiles = np.percentile(samples, PERCENTAGES).tolist()
    return FaultTreeUncertainty(
        samples=len(samples),
        seed=seed,
        mean=float(samples.mean()) if least < most else least,
        standard_deviation=deviation,
        standard_error=deviation / len(samples) ** 0.5,
        percentiles=dict(zip(map(str, PERCENTAGES), percentiles, strict=True)),
        histogram=FaultTreeHistogram(
            edges=edges.tolist(),
            counts=np.histogram(samples, edges)[0].tolist(),
            logarithmic=logarithmic,
        ),
        warnings=tuple(warnings),
    )
