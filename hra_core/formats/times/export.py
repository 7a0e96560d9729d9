"""Times as the rows of a table that reads back the same."""

from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.export import Export
from hra_core.formats.times.rows import Times


def times_table(times: Times) -> Export:
    rows: list[list[Written]] = [
        ["Run ID", f"Time ({times.unit})" if times.unit else "Time", "Run status"]
    ]
    rows += ([row.id, row.time, row.status] for row in times.rows)
    return Export(rows, (0,), {2: ["ok", "censored", "failed"]})
