"""Settling what each column holds, and accounting for every row and column that is left out."""

import re
from collections.abc import Sequence
from typing import Any

from hra_core.errors import InputError, not_one_of
from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import Row, Uncalculated, column_index, column_letters
from hra_core.formats.tables.doubts import ask_about
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.options import IGNORE
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key, name_key, quoted, some, unknown, without_brackets

_MOST_DOUBTED = 300
_ERROR = re.compile(r"#(?:[A-ZА-ЯÄÖÜ¡¿/0_ ]{3,16}[!?]|N/?[AVD]|NV|Н/Д|#{2,})|Err:\d{3}")


def assign_roles(layout: Layout[Any], tables: Sequence[Table]) -> None:
    for table in tables:
        table.roles = layout.recognise(table) if table.header_row else layout.guess(table.sheet)
    chosen: set[tuple[str, int]] = set()
    for name, role in tables[0].report.options.columns.items():
        if role != IGNORE and role not in layout.roles:
            raise InputError.at(f"Column {name:.60}", not_one_of(role, [*layout.roles, IGNORE]))
        for table, column in _named(tables, name):
            if role not in layout.repeatable:
                for other in table.columns(role):
                    if (table.prefix, other) not in chosen:
                        del table.roles[other]
            chosen.add((table.prefix, column))
            table.roles[column] = role
            if role == IGNORE:
                del table.roles[column]
                table.ignored.add(column)


def _named(tables: Sequence[Table], name: str) -> list[tuple[Table, int]]:
    """By a letter, or else by a heading. With `$` before it, a letter is never a heading."""
    for form in (name_key, lambda text: key(without_brackets(text))):
        headed = [
            (table, column)
            for table in tables
            for column, heading in enumerate(table.headings)
            if form(heading) and form(heading) == form(name) and "$" not in name
        ]
        if headed:
            return headed
    for table in tables:
        found = re.fullmatch(rf"{re.escape(table.prefix)}\$?([A-Z]{{1,3}})", name)
        if found and column_index(found[1]) < limits.MOST_COLUMNS:
            return [(table, column_index(found[1]))]
    headings = [heading for table in tables for heading in table.headings[:200] if heading]
    raise InputError.at("", unknown(name, "a heading or the letter of a column", headings))


def check_roles(layout: Layout[Any], table: Table) -> bool:
    """Whether the table can be read."""
    before = len(table.report.faults)
    for role in dict.fromkeys(table.roles.values()):
        columns = table.columns(role)
        if len(columns) > 1 and role not in layout.repeatable:
            # A template's empty column may have been left beside the one that was filled.
            filled = [column for column in columns if table.cells(column)] or columns[:1]
            for column in set(columns) - set(filled):
                del table.roles[column]
            if len(filled) > 1:
                names = " and ".join(map(table.column_name, filled[:2]))
                cause = f"Both {names} could be “{layout.roles[role]}”. Choose or keep one."
                table.refuse(table.header_row, None, cause)
    if not layout.suffices(set(table.roles.values())):
        table.refuse(None, None, layout.lacking)
    return len(table.report.faults) == before


def sift_rows(layout: Layout[Any], table: Table) -> None:
    """Leave only the rows to read, and refuse the cells that hold no value."""
    report, sheet, used = table.report, table.sheet, sorted(table.roles)
    where = f" of “{sheet.name}”" if table.prefix and sheet.name else ""
    spare = [column for column in table.filled_columns() if column not in table.roles]
    if names := [
        quoted(table.heading(column)) if table.heading(column) else column_letters(column)
        for column in spare
        if sheet.name or column < len(table.headings) or column in table.ignored
    ]:
        are = "column %s was" if len(names) == 1 else "columns %s were"
        report.note(f"The {are % (some(names, 20) + where)} left out.")
    unsettled = [at for at in spare if at not in table.ignored and table.heading(at)]
    doubts = ((at, layout.doubt(table, at)) for at in unsettled[:_MOST_DOUBTED])
    ask_about(table, {at: why for at, why in doubts if why})
    # In text, a cell beyond the headings means that a comma has split one, and shifted the rest.
    beyond = [
        column
        for column in spare
        if (column >= len(table.headings) or _holds_decimals(table, column))
        and column not in table.ignored
        and not sheet.name
    ]
    header = [table.heading(column) for column in used]
    kept: list[Row] = []
    left_out: dict[str, list[int]] = {}
    for row in table.rows:
        cells = [row.at(column) for column in used]
        if stray := [column for column in beyond if row.at(column)] if beyond else None:
            table.refuse(row.number, stray[0], _stray_cause(table))
        elif cells == header and len(used) > 1:
            left_out.setdefault("only repeat the header", []).append(row.number)
        elif _only_copies(table, row, used) if any(cells) else not layout.reads_empty_rows:
            left_out.setdefault("have nothing in the columns that are read", []).append(row.number)
        else:
            kept.append(row)
            joined = "".join(cells)
            if "#" in joined or "=" in joined or "Err:" in joined:
                _refuse_errors(table, row, used)
    table.rows = kept
    for why, numbers in left_out.items():
        report.note(f"These rows{where} {why}, and were left out: {some(numbers)}.")
    if hidden := [row.number for row in kept if row.number in sheet.hidden_rows]:
        report.note(f"These rows{where} are hidden, and were read all the same: {some(hidden)}.")


def _holds_decimals(table: Table, column: int) -> bool:
    """Whether a column without a heading may be what followed a decimal comma."""
    if table.sheet.delimiter != "," or table.heading(column) or column - 1 not in table.roles:
        return False
    return any(row.at(column).isdigit() and row.at(column - 1).isdigit() for row in table.rows)


def _only_copies(table: Table, row: Row, used: list[int]) -> bool:
    copied = table.sheet.copied
    return bool(copied) and all((row.number, at) in copied or not row.at(at) for at in used)


def _stray_cause(table: Table) -> str:
    if not table.header_row:
        return "There are more columns than expected. Add a header row that names them."
    hint = " Is a decimal comma, or a comma in a text, the cause?" * (table.sheet.delimiter == ",")
    return f"This cell has no heading: the row has more cells than the header.{hint}"


def _refuse_errors(table: Table, row: Row, used: list[int]) -> None:
    for column in used:
        if isinstance(cell := row.at(column), Uncalculated):
            cause = "This formula was saved without its value. Recalculate the file and save it."
            table.refuse(row.number, column, cause)
        elif _ERROR.fullmatch(cell):
            cause = f"This holds the spreadsheet error {cell}, and no value. Correct the cell."
            table.refuse(row.number, column, cause)
