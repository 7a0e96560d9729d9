"""Geometry for the shared chart templates. Positions are percentages, so charts fit any width."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.common.axes import probability_axis
from hra_core.formats.sheets.writer import Rows


@dataclass(frozen=True)
class LogRow:
    """A probability, a range, or both."""

    number: str
    label: str
    note: str
    url: str
    value: float | None
    low: float | None = None
    high: float | None = None
    emphasised: bool = False


class LogChart:
    """Probabilities as dots on a log axis that ends at 1. Zero sits at the axis's left end."""

    def __init__(self, rows: Sequence[LogRow]) -> None:
        values = [value for row in rows for value in (row.value, row.low, row.high) if value]
        decades = max(2, -math.floor(math.log10(min(values, default=1)) - 0.05))
        axis = probability_axis(decades, (0, 100))
        self.ticks = [{"x": f"{x}%", "label": label} for x, label in axis.ticks]

        def x(value: float | None) -> str:
            return f"{axis.at(value or 0)}%"

        self.rows = [(row, x(row.value), x(row.low), x(row.high)) for row in rows]

    @property
    def table(self) -> Rows:
        return [
            (_("No."), _("Name"), _("Note"), _("Probability"), _("From"), _("To")),
            *((r.number, r.label, r.note, r.value, r.low, r.high) for r, *_places in self.rows),
        ]
