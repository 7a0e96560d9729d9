"""What the worksheet methods share: rows of tables, and an analyst's value in place of one."""

from collections.abc import Collection
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, StringConstraints

from hra_core.errors import not_one_of
from hra_core.inputs import Input, Number
from hra_core.notices import catalogue
from hra_core.results import Line, Output, Source

_warning = catalogue(
    unverified_tables="Not checked against the original, so check before use: {tables}.",
)

OWN_VALUE = "Analyst's own value"

Name = Annotated[str, Field(min_length=1, max_length=500)]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=2000)]


class TableRow(Output):
    """One choice on a worksheet."""

    label: str
    description: str = ""
    value: float
    source: Source


class OwnValue(Input):
    """The analyst's value in place of a looked-up one."""

    value: Annotated[Number, Field(ge=-1e6, le=1e6)] = Field(description="The value to use.")
    reason: Reason = Field(description="Why the table's value does not apply.")


class OwnProbability(OwnValue):
    value: Annotated[Number, Field(gt=0, le=1)] = Field(description="The probability to use.")


class OwnMultiplier(OwnValue):
    value: Annotated[Number, Field(ge=1e-6, le=1e6)] = Field(description="The multiplier to use.")


def key_of(table: Collection[str]) -> BeforeValidator:
    """Annotate a string as one of a table's keys, so that the table alone lists them."""

    def check(value: Any) -> Any:
        if not isinstance(value, str) or value not in table:
            raise ValueError(not_one_of(value, table))
        return value

    return BeforeValidator(check)


def keys_schema(table: Collection[str]) -> Any:
    return Field(json_schema_extra={"enum": list(table)})


def look_up(label: str, row: TableRow, own: OwnValue | None, working: list[Line]) -> float:
    """The value in force. The working shows the table's value even where it is replaced."""
    working.append(Line(label=label, formula=row.label, value=row.value, source=row.source))
    if own is None:
        return row.value
    working.append(own_line(label, own))
    return own.value


def own_line(label: str, own: OwnValue) -> Line:
    source = Source(table=OWN_VALUE, citation=own.reason, mark="analyst")
    return Line(label=f"{label}, as replaced", value=own.value, source=source)


def convention(rule: str) -> Source:
    return Source(table=rule, citation="HRA Workbench", mark="convention")


def unverified_warnings(working: list[Line]) -> list[str]:
    sources = (line.source for line in working if line.source)
    tables = dict.fromkeys(source.table for source in sources if source.mark == "unverified")
    if not tables:
        return []
    return [_warning("unverified_tables", tables="; ".join(tables))]
