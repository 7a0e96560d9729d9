"""The values of a published table, and a team's corrections of them from its own copy."""

import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar

from pydantic import Field

from hra_core.errors import InputError, Problem
from hra_core.inputs import Input, Number
from hra_core.numbers import format_number
from hra_core.results import Source
from hra_core.worksheets import Reason, TableRow

RowT = TypeVar("RowT", bound=TableRow)
PROBABILITY, MULTIPLIER, ERROR_FACTOR = (1e-12, 1.0), (1e-6, 1e6), (1.0, 1000.0)
MOST_CORRECTIONS = 1000


class TableValue(NamedTuple):
    key: str
    """Starts with its method's key. Corrections are stored under it, so it never changes."""
    source: Source
    label: str
    value: float
    limits: tuple[float, float]

    def why_not(self, value: float) -> str:
        low, high = self.limits
        wanted = f"Give a value from {format_number(low)} to {format_number(high)}."
        return "" if low <= value <= high else wanted


class Correction(Input):
    value: Number
    reason: Reason = Field(description="Who found it, and in which edition and on which page.")


class Correctable(Input):
    corrections: dict[str, Correction] = Field(
        {}, max_length=MOST_CORRECTIONS, description="Values in place of the tables', by key."
    )


def table_key(source: Source) -> str:
    return re.sub(r"\W+", "-", f"{source.table} {source.citation}".lower()).strip("-")[:120]


def corrected_source(source: Source, was: float, reason: str) -> Source:
    citation = f"{source.citation}, with {format_number(was)} corrected: {reason}"
    return Source(table=source.table, citation=citation, mark="team")


class Tables:
    """A method's tables as one calculation sees them."""

    def __init__(
        self, corrections: Mapping[str, Correction], values: Callable[[], Iterable[TableValue]]
    ) -> None:
        self.corrections = corrections
        known = {each.key: each for each in values()} if corrections else {}
        causes = {
            key: known[key].why_not(each.value) if key in known else "There is no such value."
            for key, each in corrections.items()
        }
        if any(causes.values()):
            raise InputError(Problem(f"corrections.{k}", why) for k, why in causes.items() if why)

    def value(self, key: str, value: float, source: Source) -> tuple[float, Source]:
        if found := self.corrections.get(key):
            return found.value, corrected_source(source, value, found.reason)
        return value, source

    def row(self, key: str, row: RowT) -> RowT:
        value, source = self.value(key, row.value, row.source)
        return row.model_copy(update={"value": value, "source": source})


AS_PUBLISHED = Tables({}, tuple)


def values_of(
    prefix: str, rows: Mapping[str, TableRow], limits: tuple[float, float]
) -> list[TableValue]:
    return [
        TableValue(f"{prefix}/{key}", row.source, row.label, row.value, limits)
        for key, row in rows.items()
    ]
