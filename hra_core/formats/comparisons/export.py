"""Comparisons as the rows of a table that reads back the same."""

from hra_core.formats.comparisons.cells import Comparisons
from hra_core.formats.comparisons.judgments import Value, reciprocal
from hra_core.formats.comparisons.layout import ANALYST
from hra_core.formats.sheets.writer import Written, as_text
from hra_core.formats.tables.export import Export


def comparisons_table(comparisons: Comparisons) -> Export:
    """A matrix for each judge. Fractions are decimals, since a spreadsheet makes a date of 1/3."""
    items = comparisons.items
    rows: list[list[Written]] = []
    for name, judgments in comparisons.judges:
        cells = judgments | {(b, a): reciprocal(value) for (a, b), value in judgments.items()}
        corner = "Row against column" if name is None else f"Expert: {name}" if name else ANALYST
        rows += [[]] * bool(rows)
        rows.append([corner, *items])
        for a, item in enumerate(items):
            rows.append(
                [item, *(1 if a == b else _judgment(cells.get((a, b))) for b in range(len(items)))]
            )
    return Export(rows, range(len(items) + 1))


def _judgment(value: Value | None) -> Written:
    if value is None or isinstance(value, int | float):
        return value
    return f"({'; '.join(map(as_text, value))})"
