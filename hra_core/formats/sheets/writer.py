"""Rows as a CSV file or a workbook, in which no text can become a formula."""

import csv
import io
from collections.abc import Collection, Iterable, Mapping, Sequence

import xlsxwriter

from hra_core.errors import InputError
from hra_core.formats.sheets.delimited import GUARDED

Written = str | float | None
Rows = Sequence[Sequence[Written]]

_LONGEST_IN_EXCEL = 32_767
_WIDEST_COLUMN, _CHOICE_ROWS = 60, 2000


def as_text(cell: Written) -> str:
    """A number keeps every digit."""
    return "" if cell is None else cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def write_csv(rows: Iterable[Sequence[Written]]) -> bytes:
    file = io.StringIO()
    # A spreadsheet that expects semicolons would begin a new cell at one, unless it is quoted.
    plain, quoted = csv.writer(file), csv.writer(file, quoting=csv.QUOTE_ALL)
    for row in rows:
        cells = [f"'{c}" if isinstance(c, str) and GUARDED.match(c) else c for c in row]
        joined = "".join(cell for cell in cells if isinstance(cell, str))
        (quoted if any(sign in joined for sign in ";\t`|") else plain).writerow(cells)
    text = file.getvalue()
    # Excel needs the mark to read other scripts, and simple programs trip over it.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def write_xlsx(
    rows: Rows,
    name: str,
    *,
    text_columns: Collection[int] = (),
    choices: Mapping[int, Sequence[str]] | None = None,
    every_digit: bool = True,
) -> bytes:
    """What is typed later in `text_columns` stays text, so that 1.10 and 1/3 survive.

    `choices` are offered in their columns as lists to pick from. A number is stored with 16
    figures, so with `every_digit` one that needs 17 is written as text.
    """
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet(name)
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for column in range(max(map(len, rows[:200]))):
            longest = max(len(as_text(row[column])) for row in rows[:200] if column < len(row))
            width = min(max(longest + 2, 10), _WIDEST_COLUMN)
            sheet.set_column(column, column, width, text if column in text_columns else None)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if isinstance(cell, int | float) and not (
                    every_digit and float(f"{cell:.16g}") != cell
                ):
                    sheet.write_number(number, column, cell)
                elif len(written := as_text(cell)) > _LONGEST_IN_EXCEL:
                    cause = f"A cell of row {number + 1} is too long for Excel. Take CSV instead."
                    raise InputError.at("", cause)
                elif written.startswith("<r>"):  # XlsxWriter would take this for its own markup.
                    sheet.write_rich_string(number, column, written[0], written[1], written[2:])
                elif written:
                    sheet.write_string(number, column, written, None if number else bold)
        sheet.freeze_panes(1, 0)
        if choices:
            lists = book.add_worksheet("Choices")
            lists.hide()
            for place, (column, offered) in enumerate(choices.items()):
                lists.write_column(0, place, offered)
                source = xlsxwriter.utility.xl_range_abs(0, place, len(offered) - 1, place)
                rule = {"validate": "list", "source": f"=Choices!{source}", "show_error": False}
                sheet.data_validation(1, column, max(len(rows), _CHOICE_ROWS), column, rule)
    return file.getvalue()
