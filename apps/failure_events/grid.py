"""The list of failure events: its rows, and how they are filtered and sorted."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import QueryDict

from apps.failure_events.models import FailureEvent
from apps.failure_events.results import Evaluation, Events
from apps.failure_events.uses import Use, Uses, Worth

UNQUANTIFIED, UNUSED = "unquantified", "unused"


class GridRow(NamedTuple):
    event: FailureEvent
    adopted: Evaluation | None
    worksheet_count: int
    use: Use | None
    worth: Worth | None

    @property
    def mean(self) -> float | None:
        return self.adopted.uncertainty.mean if self.adopted and self.adopted.uncertainty else None

    @property
    def method(self) -> str:
        return (
            self.adopted.quantification.method
            if self.adopted and self.adopted.quantification.pk
            else ""
        )

    @property
    def words(self) -> str:
        event, trees = self.event, self.use.trees if self.use else []
        texts = (event.identifier, event.description, event.crew, event.place, event.cue)
        return " ".join([*texts, *(each.name for each in trees)]).casefold()


def _naturally(text: str) -> list[Any] | None:
    """HFE-2 before HFE-10."""
    parts = re.split(r"([0-9]+)", text.casefold())
    return [int(part) if at % 2 else part for at, part in enumerate(parts)] if text else None


ORDERS: dict[str, Callable[[GridRow], Any]] = {
    "event": lambda row: _naturally(row.event.identifier),
    "crew": lambda row: _naturally(row.event.crew),
    "method": lambda row: row.adopted.quantification.method_title if row.adopted else None,
    "hep": lambda row: row.mean,
    "fv": lambda row: row.worth and row.worth.fussell_vesely,
    "raw": lambda row: row.worth and row.worth.raw,
}
"""By the `by` of a query, which a leading minus turns round."""


def grid_rows(events: Events, uses: Uses | None) -> list[GridRow]:
    places, worths = (uses.places, uses.worths) if uses else ({}, {})
    return [
        GridRow(
            event,
            events.adopted(event),
            len(events.quantifications(event)),
            places.get(event),
            worths.get(event.identifier),
        )
        for event in events.all
    ]


def narrowed(rows: list[GridRow], query: QueryDict) -> list[GridRow]:
    words, only = query.get("q", "").casefold().split(), query.get("only", "")
    tests: dict[str, Callable[[GridRow], object]] = {
        "": lambda row: True,
        UNQUANTIFIED: lambda row: row.mean is None,
        UNUSED: lambda row: row.use and row.use.why_unused,
    }
    passes = tests.get(only, lambda row: only in (row.method, row.event.type))
    rows = [row for row in rows if passes(row) and all(word in row.words for word in words)]
    by = query.get("by", "")
    if not (key := ORDERS.get(by.removeprefix("-"))):
        return rows
    known = sorted((row for row in rows if key(row) is not None), key=key, reverse=by[0] == "-")
    return known + [row for row in rows if key(row) is None]
