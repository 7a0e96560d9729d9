"""A selection of THERP's tables. Probabilities are medians of lognormals."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from hra_core.corrections import (
    AS_PUBLISHED,
    ERROR_FACTOR,
    MULTIPLIER,
    PROBABILITY,
    Tables,
    TableValue,
)
from hra_core.errors import InputError
from hra_core.numbers import format_number
from hra_core.results import Mark, Source
from hra_core.translatable import gettext_noop as _
from hra_core.worksheets import TableRow

StressLevel = Literal["very_low", "optimum", "moderately_high", "extremely_high"]
Work = Literal["step_by_step", "dynamic"]
Experience = Literal["skilled", "novice"]


class TherpEntry(TableRow):
    error_factor: float


def _source(table: str, mark: Mark) -> Source:
    return Source(table=f"Table {table}", citation="NUREG/CR-1278", mark=mark)


def _table(
    source: Source, description: str, **rows: tuple[str, float, float]
) -> dict[str, TherpEntry]:
    return {
        key: TherpEntry(
            label=label, description=description, value=value, error_factor=factor, source=source
        )
        for key, (label, value, factor) in rows.items()
    }


ERRORS = {
    **_table(
        _source("20-7, omissions", "secondary"),
        _("One item of a written procedure is left out."),
        omission_short_checklist=(_("Items ticked off, list of up to 10"), 0.001, 3),
        omission_long_checklist=(_("Items ticked off, list of over 10"), 0.003, 3),
        omission_short_list=(_("Items not ticked off, list of up to 10"), 0.003, 3),
        omission_long_list=(_("Items not ticked off, list of over 10"), 0.01, 3),
        omission_procedure_unused=(_("The procedure exists but is not used"), 0.05, 5),
    ),
    **_table(
        _source("20-9, choosing a display", "unverified"),
        _("The operator looks at the wrong display."),
        display_mimic=(_("Display on a panel with mimic lines"), 0.0005, 10),
        display_grouped=(_("Display in a group by function"), 0.001, 3),
        display_labels_only=(_("Display told from others only by its label"), 0.003, 3),
    ),
    **_table(
        _source("20-10, reading a display", "unverified"),
        _("The operator takes the wrong value from the right display."),
        reading_analogue=(_("Analogue meter"), 0.003, 3),
        reading_digital=(_("Digital readout"), 0.001, 3),
        reading_chart_recorder=(_("Chart recorder"), 0.006, 3),
        reading_graph=(_("Graph"), 0.01, 3),
    ),
    **_table(
        _source("20-12, choosing a control", "unverified"),
        _("The operator works the wrong control."),
        control_labels_only=(_("Control told from others only by its label"), 0.003, 3),
        control_grouped=(_("Control in a group by function"), 0.001, 3),
        control_mimic=(_("Control in a mimic layout"), 0.0005, 10),
    ),
    **_table(
        _source("20-13, choosing a local valve", "unverified"),
        _("The operator goes to the wrong valve in the plant."),
        valve_clear_apart=(_("Clear label, valve stands apart"), 0.001, 3),
        valve_clear_grouped=(_("Clear label, valve in a group"), 0.003, 3),
        valve_unclear_apart=(_("Unclear label, valve stands apart"), 0.005, 3),
        valve_unclear_grouped=(_("Unclear label, valve in a group"), 0.008, 3),
        valve_unclear_identical=(_("Unclear label, valve among identical ones"), 0.01, 3),
    ),
}

CHECKS = _table(
    _source("20-22, checking", "unverified"),
    _("A checker misses someone else's error."),
    check_written=(_("Routine check with written material"), 0.1, 5),
    check_unwritten=(_("Routine check without written material"), 0.2, 5),
    check_alerted=(_("One-off check, with something to alert the checker"), 0.05, 5),
    check_taking_part=(_("The checker takes an active part"), 0.01, 5),
)

_STEPWISE = _source("20-16, stress in step-by-step work", "secondary")
_DYNAMIC = _source("20-16, stress in dynamic work", "unverified")
_IDLE = _source("20-16, very low stress", "unverified")
_STRESS_WORDS: dict[StressLevel, str] = {
    "very_low": "Too little happens to keep people alert.",
    "optimum": "People are alert and keep up with the work.",
    "moderately_high": "The workload is near or past what people can handle.",
    "extremely_high": "People feel threatened.",
}
_STRESS_ROWS: tuple[tuple[StressLevel, Work, float, float, Source], ...] = (
    ("very_low", "step_by_step", 2, 2, _IDLE),
    ("very_low", "dynamic", 2, 2, _IDLE),
    ("optimum", "step_by_step", 1, 1, _STEPWISE),
    ("optimum", "dynamic", 1, 2, _DYNAMIC),
    ("moderately_high", "step_by_step", 2, 4, _STEPWISE),
    ("moderately_high", "dynamic", 5, 10, _DYNAMIC),
    ("extremely_high", "step_by_step", 5, 10, _STEPWISE),
    ("extremely_high", "dynamic", 0.25, 0.5, _DYNAMIC),
)


class TherpStressRow(TableRow):
    is_probability: bool
    """The value is the step's probability itself, not a multiplier."""


STRESS: dict[tuple[str, str, str], TherpStressRow] = {
    (level, work, experience): TherpStressRow(
        label=f"{level} stress, {work} work, {experience}".replace("_", " ").capitalize(),
        description=_STRESS_WORDS[level],
        value=value,
        source=source,
        is_probability=value < 1,
    )
    for level, work, skilled, novice, source in _STRESS_ROWS
    for experience, value in (("skilled", skilled), ("novice", novice))
}

# Minutes, median, error factor.
DIAGNOSIS_CURVE = (
    (1, 1, 1),
    (10, 0.1, 10),
    (20, 0.01, 10),
    (30, 0.001, 10),
    (60, 1e-4, 30),
    (1500, 1e-5, 30),
)


_DIAGNOSIS = _source("20-3, diagnosis", "unverified")


def table_values() -> Iterator[TableValue]:
    entries = {**ERRORS, **CHECKS} | {
        f"diagnosis/{time}": TherpEntry(
            label=f"After {time} minutes", value=median, error_factor=factor, source=_DIAGNOSIS
        )
        for time, median, factor in DIAGNOSIS_CURVE
    }
    for key, row in entries.items():
        yield TableValue(f"therp/{key}", row.source, row.label, row.value, PROBABILITY)
        label = f"{row.label}: error factor"
        yield TableValue(f"therp/{key}/ef", row.source, label, row.error_factor, ERROR_FACTOR)
    for place, each in STRESS.items():
        limits = PROBABILITY if each.is_probability else MULTIPLIER
        yield TableValue("/".join(("therp", *place)), each.source, each.label, each.value, limits)


def corrected_entry(tables: Tables, key: str, entry: TherpEntry) -> TherpEntry:
    entry = tables.row(f"therp/{key}", entry)
    factor, source = tables.value(f"therp/{key}/ef", entry.error_factor, entry.source)
    return entry.model_copy(update={"error_factor": factor, "source": source})


def diagnosis_entry(minutes: float, tables: Tables = AS_PUBLISHED) -> TherpEntry:
    """The chance of no diagnosis in time: log-log between points, and level beyond the ends."""
    if not 0 < minutes < math.inf:
        raise InputError.at("minutes", "This should be a number above 0.")
    curve, source = [], _DIAGNOSIS
    for time, usual, spread in DIAGNOSIS_CURVE:
        median, source = tables.value(f"therp/diagnosis/{time}", usual, source)
        factor, source = tables.value(f"therp/diagnosis/{time}/ef", spread, source)
        curve.append((time, median, factor))
    times, medians, factors = np.log10(curve).T
    return TherpEntry(
        label=f"No diagnosis within {format_number(minutes)} minutes",
        value=10 ** np.interp(math.log10(minutes), times, medians),
        error_factor=10 ** np.interp(math.log10(minutes), times, factors),
        source=source,
    )
