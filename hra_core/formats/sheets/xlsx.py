"""XLSX workbooks.

Read here, since the fast libraries give an error or an uncalculated formula as an empty cell, lose
indents, and make room for the whole rectangle up to the farthest cell.
"""

import posixpath
import re
from functools import cached_property, lru_cache, partial

from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import (
    UNCALCULATED,
    Dated,
    Merge,
    Sheet,
    Tab,
    Total,
    cleaned,
    column_index,
    column_letters,
    indented,
)
from hra_core.formats.sheets.number_formats import Shown, shown_as, stored_number, sums_up
from hra_core.formats.sheets.packages import Attributes, Package

WORKBOOK = "xl/workbook.xml"

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})")
_WORTH_COUNTING = 1 << 20
_YES = ("1", "true")
_PLAIN: tuple[Shown, int] = ("number", 0)
_column = lru_cache(maxsize=1024)(column_index)


def _unescaped(text: str) -> str:
    return cleaned(_ESCAPE.sub(lambda found: chr(int(found[1], 16)), text))


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.from_1904 = self.awaits_calculation = False
        self.targets: dict[str, str] = {}
        self.parts: dict[str, str] = {}
        self.tabs: list[Tab] = []
        package.walk("xl/_rels/workbook.xml.rels", self._relationship)
        package.walk(WORKBOOK, self._setting)

    def _relationship(self, tag: str, given: Attributes) -> None:
        if tag == "Relationship":
            path = posixpath.normpath(posixpath.join("/xl", given["Target"])).lstrip("/")
            self.parts[kind := given["Type"].rpartition("/")[2]] = path
            if kind == "worksheet":
                self.targets[given["Id"]] = path

    def _setting(self, tag: str, given: Attributes) -> None:
        if tag == "workbookPr":
            self.from_1904 |= given.get("date1904") in _YES
        elif tag == "calcPr":
            self.awaits_calculation = given.get("fullCalcOnLoad") in _YES
        elif tag == "sheet":
            link = next((value for name, value in given.items() if name.endswith(":id")), "")
            if link in self.targets:
                name, hidden = _unescaped(given["name"]), given.get("state", "visible") != "visible"
                self.tabs.append(Tab(name, hidden, partial(self._load, name, self.targets[link])))

    def _load(self, name: str, path: str) -> Sheet:
        sheet = Sheet(name)
        if self.package.size_of(path) > _WORTH_COUNTING:
            self._refuse_too_many(sheet, path)
        reader = _SheetReader(self, sheet)
        self.package.walk(path, reader.start, reader.end, reader.text.add)
        return reader.sheet

    def _refuse_too_many(self, sheet: Sheet, path: str) -> None:
        """By the marks that the usual programs write. The reader still counts for itself."""
        marks = b"</v>", b"</is>", b"<v></v>", b"</c></row>"
        values, texts, blanks, rows = self.package.count(path, *marks)
        if values + texts - blanks > limits.MOST_CELLS:
            sheet.refuse(limits.TOO_MANY_CELLS)
        if rows - blanks > limits.MOST_FILLED_ROWS:
            sheet.refuse(limits.TOO_MANY_ROWS)

    @cached_property
    def strings(self) -> list[str]:
        found: list[str] = []
        text = _Text()

        def end(tag: str) -> None:
            if tag == "si":
                found.append(_unescaped(text.take()))
                if len(found) > limits.MOST_CELLS:
                    Sheet().refuse(limits.TOO_MANY_CELLS)
            else:
                text.end(tag)

        if self.parts.get("sharedStrings", "") in self.package:
            self.package.walk(
                self.parts["sharedStrings"], lambda tag, _: text.start(tag), end, text.add
            )
        return found

    @cached_property
    def styles(self) -> dict[str, tuple[Shown, int]]:
        """How each style shows a number, and its indent."""
        codes: dict[int, str] = {}
        found: list[tuple[Shown, int]] = []
        section = ""

        def start(tag: str, given: Attributes) -> None:
            nonlocal section
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(given["numFmtId"])] = given.get("formatCode", "")
            elif (section, tag) == ("cellXfs", "xf"):
                number = int(given.get("numFmtId", 0))
                found.append((shown_as(number, codes.get(number)), 0))
            elif (section, tag) == ("cellXfs", "alignment"):
                found[-1] = found[-1][0], int(given.get("indent", 0))

        if self.parts.get("styles", "") in self.package:
            self.package.walk(self.parts["styles"], start)
        return {str(index): style for index, style in enumerate(found)}


class _Text:
    """Gathers a value or the runs of a text, without the pronunciation that may follow them."""

    def __init__(self) -> None:
        self.gathered = ""
        self.listening = self.phonetic = False

    def start(self, tag: str) -> None:
        self.phonetic |= tag == "rPh"
        self.listening = tag == "t" and not self.phonetic

    def end(self, tag: str) -> None:
        self.listening = False
        self.phonetic &= tag != "rPh"

    def add(self, text: str) -> None:
        if self.listening:
            self.gathered += text
            if len(self.gathered) > limits.LONGEST_CELL:
                Sheet().refuse(limits.TOO_LONG_CELL)

    def take(self) -> str:
        text, self.gathered = self.gathered, ""
        return text


class _SheetReader:
    def __init__(self, book: Workbook, sheet: Sheet) -> None:
        self.book, self.sheet, self.text = book, sheet, _Text()
        self.strings, self.styles = book.strings, book.styles
        self.number, self.column = 0, -1
        self.cells: list[str] = []
        self.cell: Attributes = {}
        self.formula: str | None = None
        self.has_value = False

    def start(self, tag: str, given: Attributes) -> None:
        if tag == "c":
            self.cell, self.formula, self.has_value, self.text.gathered = given, None, False, ""
        elif tag == "v":
            self.text.listening = self.has_value = True
        elif tag == "row":
            number = int(given.get("r", self.number + 1))
            if number <= self.number:
                raise ValueError("Rows are out of order.")
            self.number, self.column, self.cells = number, -1, []
            if given.get("hidden") in _YES:
                self.sheet.hidden_rows.add(number)
        elif tag == "f":
            self.text.listening = True
        elif tag == "mergeCell":
            if found := _RANGE.fullmatch(given["ref"]):
                left, top, right, bottom = found.groups()
                self.sheet.merges.append(
                    Merge(int(top), _column(left), int(bottom), _column(right))
                )
        else:
            self.text.start(tag)

    def end(self, tag: str) -> None:
        if tag == "v":
            self.text.listening = False
        elif tag == "c":
            place = self.cell.get("r")
            self.column = _column(place.rstrip("0123456789")[:4]) if place else self.column + 1
            if value := self._value(self.text.gathered):
                if not len(self.cells) <= self.column < limits.MOST_COLUMNS:
                    raise ValueError("A cell is out of place.")
                self.cells += [""] * (self.column - len(self.cells))
                self.cells.append(value)
        elif tag == "row":
            self.sheet.add(self.number, self.cells)
        else:
            self.text.end(tag)
            if tag == "f":
                self.formula = self.text.take()

    def _value(self, text: str) -> str:
        kind = self.cell.get("t", "n")
        if self.formula is not None:
            # Libraries that cannot calculate store nothing, or a 0 and a request to recalculate.
            stand_in = text == "0" and self.book.awaits_calculation
            if stand_in or not (text or (self.has_value and kind == "str")):
                return UNCALCULATED
        if not text:
            return ""
        shown, indent = self.styles.get(self.cell.get("s", "0"), _PLAIN)
        if kind == "s":
            return indented(self.strings[int(text)], indent)
        if kind == "n":
            cell = stored_number(float(text), shown, self.book.from_1904)
            is_total = self.formula and sums_up(self.formula, column_letters(self.column))
            return Total(cell) if is_total else cell
        if kind == "b":
            return "TRUE" if text in _YES else "FALSE"
        return Dated(text[:10]) if kind == "d" else indented(_unescaped(text), indent)
