"""The five importance measures."""

import math
from typing import Literal

import numpy as np

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.conditionals import conditionals
from hra_core.fault_trees.diagrams.diagram import Evaluation
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.results import EventImportance
from hra_core.fault_trees.structure import Structure
from hra_core.results import Line

DEFINITIONS = (
    Line(label="P1, P0", formula="the probability P given the event true, and given it false"),
    Line(label="Birnbaum", formula="P1 - P0"),
    Line(label="Fussell-Vesely", formula="(P - P0)/P"),
    Line(label="Diagnosis", formula="p P1/P, with p the event's probability"),
    Line(label="Risk achievement worth (RAW)", formula="P1/P"),
    Line(label="Risk reduction worth (RRW)", formula="P/P0"),
)


def find_importance(
    structure: Structure, name: str, weights: dict[int, float], at: Evaluation, budget: Budget
) -> dict[str, EventImportance]:
    """For a target that is this weighted sum of roots."""
    table = np.zeros((structure.diagram.event_count, 4))
    for root, weight in weights.items():
        table += weight * conditionals(structure.diagram, root, at, budget)
    total = sum(weight * float(at.roots[root]) for root, weight in weights.items())
    return measures(structure, name, table, total, at.true)


def measures(
    structure: Structure, name: str, table: Floats, total: float, chances: Floats
) -> dict[str, EventImportance]:
    """From each event's P1, P0, P1 - P0 and P - P0. The greatest Fussell-Vesely comes first."""
    found = {}
    events = structure.names_under(name) & structure.event_numbers.keys()
    for event in events - structure.switches.keys():
        number = structure.event_numbers[event]
        p, (given_true, given_false, birnbaum, reduction) = (
            float(chances[number]),
            table[number].tolist(),
        )
        found[event] = EventImportance(
            probability=p,
            birnbaum=birnbaum + 0.0,
            fussell_vesely=_finite(reduction, total),
            diagnosis=_finite(p * given_true, total),
            raw=_ratio(given_true, total),
            rrw=_ratio(total, given_false),
        )
    return dict(sorted(found.items(), key=lambda each: (-(each[1].fussell_vesely or 0), each[0])))


def _finite(above: float, below: float) -> float | None:
    return above / below + 0.0 if below and math.isfinite(above / below) else None


def _ratio(above: float, below: float) -> float | Literal["inf"] | None:
    ratio = _finite(above, below)
    return "inf" if ratio is None and above else ratio
