"""A sheet's cells. Each is text, and a subclass says what more a workbook knew of it."""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from hra_core.errors import InputError
from hra_core.formats.sheets import limits

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\ufffe\uffff\ud800-\udfff]"
)


class Numeric(str):
    """Stored as a number, so its point is a decimal point and any final zero is lost."""

    __slots__ = ()


class Total(Numeric):
    """The sum, mean or the like of the cells above it."""

    __slots__ = ()


class Dated(str):
    __slots__ = ()


class Clock(str):
    """A time of day or a duration, in the form in which the workbook shows it."""

    __slots__ = ()


class Uncalculated(str):
    """A formula whose value was not saved."""

    __slots__ = ()


UNCALCULATED = Uncalculated("=…")


class Row(NamedTuple):
    number: int
    cells: list[str]

    def at(self, column: int | None) -> str:
        """Trimmed, and empty where the row or the table has no such column."""
        if column is None or column >= len(self.cells):
            return ""
        cell = self.cells[column]
        return cell.strip() if type(cell) is str else cell


class Merge(NamedTuple):
    """Row numbers and column indexes, both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Holds only the rows that have something in them, so a far cell costs nothing."""

    name: str = ""
    """Empty for text."""
    delimiter: str = ""
    """Empty for a workbook."""
    rows: list[Row] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    merges: list[Merge] = field(default_factory=list)
    copied: set[tuple[int, int]] = field(default_factory=set)
    """The row numbers and columns of the cells that only repeat a merged one."""
    size: int = 0
    roles: dict[int, str] = field(default_factory=dict)
    """Set if it was made from a written procedure, and so has no header."""

    def refuse(self, cause: str) -> NoReturn:
        raise InputError.at(f"Sheet “{self.name}”" if self.name else "", cause)

    def add(self, number: int, cells: list[str]) -> None:
        if not "".join(cells).strip():
            return
        if len(self.rows) >= limits.MOST_FILLED_ROWS:
            self.refuse(limits.TOO_MANY_ROWS)
        if len(cells) > limits.MOST_COLUMNS:
            self.refuse(limits.TOO_MANY_COLUMNS)
        self._grow(len(cells))
        self.rows.append(Row(number, cells))

    def _grow(self, cells: int) -> None:
        self.size += cells
        if self.size > limits.MOST_CELLS:
            self.refuse(limits.TOO_MANY_CELLS)

    def fill_merged(self, across: bool = False) -> None:
        """Repeat each merged cell down its rows. Across columns it is more often a title."""
        numbers = [row.number for row in self.rows] if self.merges else []
        for top, left, bottom, right in self.merges:
            first, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
            if first >= end or numbers[first] != top or not self.rows[first].at(left):
                continue
            cell, last = self.rows[first].cells[left], max(left, right) if across else left
            for number, cells in self.rows[first:end]:
                self._grow(max(last + 1 - left, last + 1 - len(cells)))
                cells += [""] * (last + 1 - len(cells))
                for column in range(left, last + 1):
                    if (number, column) != (top, left):
                        cells[column] = cell
                        self.copied.add((number, column))


class Tab(NamedTuple):
    """A workbook's sheet, which is read only when it is wanted."""

    name: str
    hidden: bool
    load: Callable[[], Sheet]


def cleaned(text: str) -> str:
    """Without what cannot be seen or stored, with plain spaces, and with accents joined."""
    text = _INVISIBLE.sub("", text)
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


def indented(text: str, levels: int) -> str:
    """A cell's indent becomes spaces, as it would have been typed in plain text."""
    return "  " * min(levels, 250) + text if levels > 0 and text else text


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        letters, column = chr(65 + column % 26) + letters, column // 26 - 1
    return letters


def column_index(letters: str) -> int:
    index = 0
    for letter in letters.upper():
        index = 26 * index + ord(letter) - 64
    return index - 1
