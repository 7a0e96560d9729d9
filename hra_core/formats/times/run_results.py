"""A plant code's results, held against the design that they are said to be from."""

from hra_core.errors import InputError, Problem
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.table import Table
from hra_core.formats.times.layout import TimeLayout
from hra_core.formats.times.rows import Times
from hra_core.numbers import parse_number
from hra_core.timing.outcomes import RunRow
from hra_core.timing.sampling import Design

_PROBLEMS_SHOWN, _ROWS_COMPARED = 10, 250


def read_times(
    source: bytes | str,
    options: Options,
    design: Design | None = None,
    heading: str = "",
    asks_encoding: bool = True,
) -> Reading[Times]:
    """With no design, rows need no identifier. `heading` is the time's, if it is unusual."""
    layout = (
        TimeLayout(design.row_ids, design.names, heading) if design else TimeLayout(heading=heading)
    )
    layout.asks_encoding = asks_encoding
    reading = read_table(layout, source, options)
    if design and reading.found and reading.report.is_clear:
        _check_values(reading.tables[0], design)
    return reading


def run_rows(times: Times) -> list[RunRow]:
    return [RunRow(id=row.id, time=row.time, status=row.status) for row in times.rows]


def read_results(
    content: bytes, unit: str, design: Design | None = None, column: str = ""
) -> tuple[list[RunRow], list[str]]:
    """The rows, and notes on what was left out. Raises InputError, with its problems at `file`."""
    reading = read_times(
        content, Options(answers={"unit": unit}), design, column, asks_encoding=False
    )
    if problems := list(map(str, reading.report.problems())):
        if (more := len(problems) - _PROBLEMS_SHOWN) > 0:
            problems[_PROBLEMS_SHOWN:] = [f"There are {more:,} more problems."]
        raise InputError(Problem("file", problem) for problem in problems)
    return run_rows(reading.result()), reading.report.notes


def _check_values(table: Table, design: Design) -> None:
    """Parameters left in the file show whether it was made from this design, allowing rounding."""
    positions = {name: position for position, name in enumerate(design.row_ids)}
    runs = table.column("id")
    for name, values in zip(design.names, design.values.T, strict=True):
        if name not in table.headings:
            continue
        allowed, column = 0.02 * abs(values).max(), table.headings.index(name)
        for row in table.rows[:_ROWS_COMPARED]:
            try:
                given, meant = parse_number(row.at(column)), values[positions[row.at(runs)]]
            except (ValueError, KeyError):
                continue
            if abs(given - meant) > allowed:
                cause = f"{name} is {row.at(column)}, but the design has {meant:.6g}."
                table.refuse(row.number, column, f"{cause} Is the file older?")
                return
