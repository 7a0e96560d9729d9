"""THERP's five levels of dependence, which SPAR-H and cut sets use too."""

from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from hra_core.inputs import DependenceLevel
from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.translatable import gettext_noop as _
from hra_core.worksheets import TableRow

Dependence = DependenceLevel
Chance = TypeVar("Chance", float, NDArray[np.float64])

SOURCE = Source(table="Dependence equations", citation="NUREG/CR-1278", mark="secondary")


def _level(label: str, description: str, value: float) -> TableRow:
    return TableRow(label=label, description=description, value=value, source=SOURCE)


# The value is the chance that an action simply repeats the outcome of the one before.
DEPENDENCE_LEVELS: dict[Dependence, TableRow] = {
    "zero": _level(_("Zero"), _("The action before has no bearing on this one."), 0),
    "low": _level(_("Low"), _("The action before has a slight bearing on this one."), 1 / 20),
    "moderate": _level(_("Moderate"), _("The two actions are plainly linked."), 1 / 7),
    "high": _level(_("High"), _("The action before largely decides this one."), 1 / 2),
    "complete": _level(_("Complete"), _("The two actions always end alike."), 1),
}


def failure_after_failure(probability: Chance, level: Dependence) -> Chance:
    """p, (1 + 19p)/20, (1 + 6p)/7, (1 + p)/2 or 1."""
    return probability + DEPENDENCE_LEVELS[level].value * (1 - probability)


def failure_after_success(probability: Chance, level: Dependence) -> Chance:
    """The complement of the same equations applied to success."""
    return probability * (1 - DEPENDENCE_LEVELS[level].value)


def dependence_line(label: str, probability: float, level: Dependence) -> Line:
    shapes = ("{}", "(1 + 19 × {}) / 20", "(1 + 6 × {}) / 7", "(1 + {}) / 2", "1")
    shape = dict(zip(DEPENDENCE_LEVELS, shapes, strict=True))[level]
    return Line(
        label=f"{label}, at {level} dependence",
        formula=shape.format(format_number(probability)),
        value=failure_after_failure(probability, level),
        source=SOURCE,
    )
