"""Numbers in a table, where the other cells can settle what 1,234 means."""

import re
from collections.abc import Iterable

from hra_core.formats.sheets.cells import Clock, Dated, Numeric
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import looks_like_date, quoted
from hra_core.numbers import parse_number, plain_digits

_DIGITS = re.compile(r"\d[\d.,]*")
_DOUBTFUL = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = {
    "point": re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    "comma": re.compile(r"[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_SPACED = re.compile(r"[1-9]\d{0,2}(?:[ '’٬]\d{3})+(?:[.,]\d*)?")
_SIGNS = {".": "point", ",": "comma"}


class Unsettled(ValueError):
    """The cell waits for the answer to a question, and is not a problem of its own."""


class Decimals:
    """Reads the numbers of some columns by one convention."""

    def __init__(self, table: Table, cells: Iterable[str]) -> None:
        self.table = table
        shown: set[str] = set()
        grouped: set[str] = set()
        for cell in {cell for cell in cells if type(cell) is str and len(cell) < 100}:
            for digits in _DIGITS.findall(plain_digits(cell)):
                digits = digits.rstrip(".,")
                if digits.isdigit() or _DOUBTFUL.fullmatch(digits):
                    continue
                grouped.update(sign for sign, form in _GROUPED.items() if form.fullmatch(digits))
                if len(signs := re.findall("[.,]", digits)) == 1:
                    shown.add(_SIGNS[signs[0]])
        shown |= grouped
        self.shown = shown
        self.grouping = grouped.pop() if len(shown) == len(grouped) == 1 else ""

    def read(self, cell: str, row: int, column: int | None) -> float:
        """Raises ValueError with the cause."""
        if isinstance(cell, Numeric):
            return parse_number(cell) if cell.endswith("%") or ":" in cell else float(cell)
        if isinstance(cell, Dated) or looks_like_date(cell):
            raise ValueError(
                f"{quoted(cell)} is a date. A spreadsheet makes one of 1/3, 1-2 or 1.5, unless "
                "the cell is formatted as text. Format it so, and type the value again."
            )
        if isinstance(cell, Clock):
            raise ValueError(f"{quoted(cell)} is a time of day. Give a plain number.")
        text = plain_digits(cell)
        if _SPACED.fullmatch(text):
            return parse_number(re.sub("[ '’٬]", "", text).replace(",", "."))
        if doubtful := _DOUBTFUL.fullmatch(text):
            is_decimal = self._sign(text, doubtful[1], row, column) == _SIGNS[doubtful[1]]
            return float(text.replace(doubtful[1], "." if is_decimal else ""))
        if _GROUPED["point"].fullmatch(text):
            return parse_number(text.replace(",", ""))
        if _GROUPED["comma"].fullmatch(text):
            return parse_number(text.replace(".", "").replace(",", "."))
        # Before an exponent nobody groups thousands.
        return parse_number(re.sub(r"^(\d),(\d{3} ?[eEx×])", r"\1.\2", cell))

    def _sign(self, text: str, written: str, row: int, column: int | None) -> str:
        if not self.table.report.answer("decimal"):
            if self.grouping or self.shown == {_SIGNS[written]}:
                return self.grouping or _SIGNS[written]
            # Semicolons are what spreadsheets write where the comma is the decimal sign.
            if written == "." and not self.shown and self.table.sheet.delimiter != ";":
                return "point"
        whole, decimal = text.replace(written, ""), text.replace(written, ".")
        other = "comma" if written == "." else "point"
        answer = self.table.report.ask(
            "decimal",
            self.table.place(row, column),
            f"{quoted(text)} could mean {whole} or {decimal}. Which is the decimal sign?",
            {
                _SIGNS[written]: f"The {_SIGNS[written]}: it is between {int(float(decimal))} "
                f"and {int(float(decimal)) + 1}",
                other: f"The {other}: it is {whole}",
            },
        )
        if not answer:
            raise Unsettled
        return answer

    def take(self, cell: str, row: int, column: int | None) -> float | None:
        """None for a cell that is refused."""
        try:
            return self.read(cell, row, column)
        except Unsettled:
            return None
        except ValueError as error:
            self.table.refuse(row, column, str(error))
            return None
