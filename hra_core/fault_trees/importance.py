"""The five importance measures."""

import math
from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.diagrams.conditionals import conditionals
from hra_core.fault_trees.diagrams.diagram import Evaluation
from hra_core.fault_trees.kernels.jit import Floats
from hra_core.fault_trees.results import EventImportance
from hra_core.fault_trees.structure import Structure
from hra_core.results import Line

Importances = dict[str, EventImportance]
DEFINITIONS = (
    Line(label="P1, P0", formula="the probability P given the event true, and given it false"),
    Line(label="Birnbaum", formula="P1 - P0"),
    Line(label="Fussell-Vesely", formula="(P - P0)/P"),
    Line(label="Diagnosis", formula="p P1/P, with p the event's probability"),
    Line(label="Risk achievement worth (RAW)", formula="P1/P"),
    Line(label="Risk reduction worth (RRW)", formula="P/P0"),
)
OF_HUMANS = Line(
    label="P1, P0 of a human failure",
    formula="P1 sets it true, and leaves the links and floors as they are. P0 takes out every cut "
    "set that holds it, with the links that stand in for it",
)
OF_EXCLUDED = Line(
    label="P1, P0 of an event that excludes others",
    formula="P1 also makes those others false. P0 leaves their probabilities as they are",
)


def conditional_table(
    structure: Structure, weights: dict[int, float], at: Evaluation, budget: Budget
) -> tuple[Floats, float]:
    """What `measures` takes, for a target that is this weighted sum of roots."""
    table = np.zeros((structure.diagram.event_count, 4))
    for root, weight in weights.items():
        table += weight * conditionals(structure.diagram, root, at, budget)
    return table, sum(weight * float(at.roots[root]) for root, weight in weights.items())


def measures(
    structure: Structure, name: str, table: Floats, total: float, chances: Floats
) -> dict[str, EventImportance]:
    """From each event's P1, P0, P1 - P0 and P - P0. The greatest Fussell-Vesely comes first."""
    found = {}
    events = structure.names_under(name) & structure.event_numbers.keys()
    for event in events - structure.switches.keys():
        number = structure.event_numbers[event]
        found[event] = _measured(float(chances[number]), total, *table[number].tolist())
    return _ranked(found)


def summed(parts: Sequence[tuple[float, float, Mapping[str, EventImportance]]]) -> Importances:
    """For a sum of targets, from each one's weight, probability and own measures."""
    total = sum(weight * value for weight, value, _ in parts)
    sums: dict[str, list[float]] = {}
    holding: dict[str, list[int]] = {}
    for index, (weight, value, found) in enumerate(parts):
        for name, each in found.items():
            p = each.probability
            # From the ratios where there are any, since a subtraction would lose a small P0.
            true = value * each.raw if value and isinstance(each.raw, float) else 0.0
            false = value / each.rrw if value and isinstance(each.rrw, float) else 0.0
            lost = value * (each.fussell_vesely or 0)
            if not value:
                true, false, lost = (1 - p) * each.birnbaum, -p * each.birnbaum, p * each.birnbaum
            row = sums.setdefault(name, [0.0, 0.0, 0.0, 0.0, p])
            for column, term in enumerate((true, false, each.birnbaum, lost)):
                row[column] += weight * term
            holding.setdefault(name, []).append(index)
    values, found = np.array([weight * value for weight, value, _ in parts]), {}
    for name, (true, false, birnbaum, lost, p) in sums.items():
        elsewhere = float(np.delete(values, holding[name]).sum())
        found[name] = _measured(p, total, true + elsewhere, false + elsewhere, birnbaum, lost)
    return _ranked(found)


def _measured(
    p: float, total: float, given_true: float, given_false: float, birnbaum: float, lost: float
) -> EventImportance:
    return EventImportance(
        probability=p,
        birnbaum=birnbaum + 0.0,
        fussell_vesely=_finite(lost, total),
        diagnosis=_finite(p * given_true, total),
        raw=ratio(given_true, total),
        rrw=ratio(total, given_false),
    )


def _ranked(found: Mapping[str, EventImportance]) -> Importances:
    return dict(sorted(found.items(), key=lambda each: (-(each[1].fussell_vesely or 0), each[0])))


def _finite(above: float, below: float) -> float | None:
    return above / below + 0.0 if below and math.isfinite(above / below) else None


def ratio(above: float, below: float) -> float | Literal["inf"] | None:
    found = _finite(above, below)
    return "inf" if found is None and above else found
