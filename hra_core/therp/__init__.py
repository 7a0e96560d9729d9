"""THERP, the technique for human error rate prediction (NUREG/CR-1278)."""

from collections.abc import Iterator
from typing import Any

from hra_core.description import Description
from hra_core.levers import Json, Lever, Path, Sizes, more_time
from hra_core.therp.action_tree import TherpResult, calculate
from hra_core.therp.dependence import DEPENDENCE_LEVELS, SOURCE, Dependence, failure_after_failure
from hra_core.therp.inputs import TherpInput, TherpStep
from hra_core.therp.tables import (
    CHECKS,
    DIAGNOSIS_CURVE,
    ERRORS,
    STRESS,
    diagnosis_entry,
    table_values,
)
from hra_core.translatable import gettext_noop as _

__all__ = [
    "CHECKS",
    "DEPENDENCE_LEVELS",
    "DESCRIPTION",
    "DIAGNOSIS_CURVE",
    "ERRORS",
    "STRESS",
    "Dependence",
    "TherpInput",
    "TherpResult",
    "TherpStep",
    "calculate",
    "diagnosis_entry",
    "failure_after_failure",
]


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    if (diagnosis := given.get("diagnosis")) and not diagnosis.get("override"):
        yield more_time(
            sizes, {("diagnosis", "minutes"): diagnosis["minutes"] + sizes.extra_minutes}
        )
    for key, title, field, best in (
        ("stress", "Optimal stress", "level", "optimum"),
        ("experience", "Skilled people", "experience", "skilled"),
    ):
        values: dict[Path, Any] = {}
        for index, step in enumerate(given["steps"]):
            if step.get("stress") and step["stress"][field] != best:
                values["steps", index, "stress", field] = best
                values["steps", index, "stress", "override"] = None
        if values:
            yield Lever(key, title, "In every step", values)


DESCRIPTION = Description(
    key="therp",
    title=_("THERP"),
    in_full=_("Technique for human error rate prediction"),
    calculation=calculate,
    sources=("NUREG/CR-1278",),
    levers=_levers,
    tables=lambda: [*table_values(), SOURCE],
)
