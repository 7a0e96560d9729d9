"""The judgments in a matrix or a list of pairs, with the two halves held against each other."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from hra_core.errors import InputError, Problem
from hra_core.formats.comparisons.judgments import (
    Value,
    agree,
    format_judgment,
    middle,
    parse_judgment,
    reciprocal,
)
from hra_core.formats.sheets.cells import Row, Total
from hra_core.formats.tables.cream_wording import condition_named
from hra_core.formats.tables.decimals import Decimals, Unsettled
from hra_core.formats.tables.doubts import numbers_in
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    is_summary,
    key,
    looks_like_date,
    name_key,
    one_line,
    quoted,
    some,
    unknown,
)

MOST_ITEMS, LONGEST_LABEL = 20, 150

Judgments = dict[tuple[int, int], Value]
"""By the places of the two items, the earlier first."""

_FOOTER = re.compile(
    r"(?:normali[sz]ed |relative |criteria |priority |row )?"
    r"(?:weights?|priority|priorities|vector|eigen ?vector|rank|ranking|w|gm|product|nth root)"
    r"|c ?[ir]|ri|(?:in)?consistency(?: ratio| index)?|random index|(?:lambda|λ) ?(?:max)?|bobot"
)
_JUDGING = ("item", "value", "pair", "strength")
_EMPTY = ("-", "–", "—", "x", "*", "?")


class Judge(NamedTuple):
    name: str | None
    """Empty for the analyst, and None if the file does not say."""
    judgments: Judgments


@dataclass
class Comparisons:
    items: list[str]
    judges: list[Judge]

    def in_order_of(self, labels: Sequence[str]) -> Self:
        """The same judgments, between these items. Raises InputError if one is not among them."""
        places = item_places(self.items, labels)
        if strays := [item for item, place in zip(self.items, places, strict=True) if place < 0]:
            what = "an item of this comparison"
            raise InputError(Problem("", unknown(item, what, labels)) for item in strays)
        judges = [Judge(name, _moved(judgments, places)) for name, judgments in self.judges]
        return type(self)(list(labels), judges)


def item_places(items: Sequence[str], labels: Sequence[str]) -> list[int]:
    """Where each item is among the labels, or -1. CREAM's conditions have several names."""
    known = {name_key(label): place for place, label in enumerate(labels)}
    places = [known.get(name_key(item), -1) for item in items]
    conditions = [condition_named(label) for label in labels]
    for at, item in enumerate(items):
        condition = condition_named(item) if places[at] < 0 else None
        if condition and condition in conditions and conditions.index(condition) not in places:
            places[at] = conditions.index(condition)
    return places


def _moved(judgments: Judgments, places: Sequence[int]) -> Judgments:
    moved: Judgments = {}
    for (first, second), value in judgments.items():
        a, b = places[first], places[second]
        moved[min(a, b), max(a, b)] = value if a < b else reciprocal(value)
    return dict(sorted(moved.items()))


def is_footer(text: str) -> bool:
    """Whether this labels something that was worked out from the matrix."""
    return is_summary(text) or bool(_FOOTER.fullmatch(key(re.split("[=:(]", text)[0])))


class Given(NamedTuple):
    value: Value
    row: int
    column: int


class MatrixCells:
    def __init__(self, table: Table) -> None:
        self.table = table
        cells = table.cells(*(at for role in _JUDGING for at in table.columns(role)))
        # The commas of (2,3,4) say nothing of the decimal sign.
        self.decimals = Decimals(table, (cell for cell in cells if cell.count(",") != 2))
        self.given: dict[tuple[int, int], Given] = {}
        figures = {figure for cell in set(cells) for figure in numbers_in([cell])}
        # Among fractions, a negative figure is a slip.
        is_signed = min(figures, default=0) < 0 and not any(0 < x < 1 for x in figures)
        self._signed_figures = figures if is_signed else set()

    def read_square(self, unnamed: Sequence[str], order: Sequence[str]) -> list[str]:
        """Returns its items, or none if it is not square. Judgments follow `order`, if given."""
        table, columns, label = self.table, self.table.columns("item"), self.table.column("label")
        width = 3 if _is_spread(table, columns) else 1
        columns, rows = columns[::width], self._item_rows()
        if len(columns) > MOST_ITEMS or len(rows) > 2 * MOST_ITEMS:
            table.refuse(None, None, f"A matrix has at most the limit of {MOST_ITEMS} items.")
            return []
        headings = [table.heading(column) for column in columns]
        if label is None and not table.header_row and len(rows) < len(columns) == len(unnamed):
            # A paste of one half begins or ends with an empty row.
            filled = {row.number: row for row in rows}
            rows = (
                [filled.get(n, Row(n, [])) for n in range(1, len(columns) + 1)]
                if rows[-1].number <= len(columns) and len(rows) > 1
                else rows
            )
        if (
            len(rows) != len(columns)
            or len(rows) < 2
            or (unnamed and label is None and len(rows) != len(unnamed) and not table.header_row)
        ):
            self._refuse_shape(len(rows), len(columns), len(unnamed))
            return []
        items = [one_line(row.at(label)) for row in rows] if label is not None else headings
        if not table.header_row and label is None:
            items = list(unnamed) or [f"Item {n}" for n in range(1, len(rows) + 1)]
        across = (
            self._columns_in_order(items, rows, headings) if self._are_sound(items, rows) else None
        )
        places = item_places(items, order or items)
        if across is None:
            return []
        if -1 in places or len(places) != len(order or items):
            table.refuse(table.header_row, None, "This matrix has other items than the first one.")
            return []
        for row, first in zip(rows, places, strict=True):
            for column, second in zip(columns, across, strict=True):
                self.take(row, column, first, places[second], width)
        return items

    def _item_rows(self) -> list[Row]:
        table, label, columns = self.table, self.table.column("label"), self.table.columns("item")
        headings = {name_key(table.heading(column)) for column in columns}
        rows, left_out = [], []
        for row in table.rows:
            name, cells = row.at(label), [cell for cell in map(row.at, columns) if cell]
            is_other = is_footer(name) or not cells or all(isinstance(c, Total) for c in cells)
            is_other |= [key(cell) for cell in cells[:3]] in (
                ["l", "m", "u"],
                ["low", "middle", "high"],
            )
            if is_other and not (name and name_key(name) in headings):
                left_out.append(row.number)
            else:
                rows.append(row)
        if left_out:
            where = f" of “{table.sheet.name}”" if table.prefix and table.sheet.name else ""
            table.report.note(
                f"These rows{where} are no item's, and were left out: {some(left_out)}."
            )
        return rows

    def _refuse_shape(self, rows: int, columns: int, wanted: int) -> None:
        whole = f" Give the whole matrix: {wanted} rows of {wanted} cells." if wanted else ""
        cause = f"A matrix is square, but this is {rows} by {columns}."
        cause = cause if rows != columns else f"This matrix is {rows} by {columns}."
        hint = " Each item needs a row and a column. Leave out any that hold sums or weights."
        self.table.refuse(self.table.header_row or None, None, cause + (whole or hint))

    def _are_sound(self, items: list[str], rows: list[Row]) -> bool:
        table, before, seen = self.table, len(self.table.report.faults), set()
        for item, row in zip(items, rows, strict=True):
            if not 0 < len(item) <= LONGEST_LABEL:
                cause = f"An item needs a name, of at most {LONGEST_LABEL} characters."
                table.refuse(row.number, table.column("label"), cause)
            elif name_key(item) in seen:
                table.refuse(row.number, table.column("label"), f"{quoted(item)} is listed twice.")
            seen.add(name_key(item))
        return len(table.report.faults) == before

    def _columns_in_order(
        self, items: list[str], rows: list[Row], headings: list[str]
    ) -> list[int] | None:
        """Each column's item: by name, or else in the order of the rows."""
        table, straight = self.table, list(range(len(items)))
        places = item_places(headings, items) if table.header_row else straight
        if sorted(places) == straight:
            return places
        if any(place not in (-1, at) for at, place in enumerate(places)):
            odd = next(
                text
                for at, text in enumerate(headings)
                if places[at] < 0 or places[at] in places[:at]
            )
            cause = f"The columns are not the rows' items: {quoted(odd)} has no row of its own."
            table.refuse(table.header_row, None, cause)
            return None
        pairs = [
            f"{quoted(h)} as {quoted(i)}"
            for h, i, p in zip(headings, items, places, strict=True)
            if p < 0
        ]
        table.report.note(f"The columns were taken in the order of the rows: {some(pairs, 3)}.")
        return straight

    def take(self, row: Row, column: int, first: int, second: int, width: int = 1) -> None:
        cells = [row.at(column + offset) for offset in range(width)]
        if all(not cell or cell.lower() in _EMPTY for cell in cells):
            return
        value = self.value(cells[0] if width == 1 else "; ".join(cells), row.number, column)
        if value is not None:
            self.put(value, row.number, column, first, second)

    def put(self, value: Value, row: int, column: int, first: int, second: int) -> None:
        earlier = self.given.setdefault((first, second), Given(value, row, column))
        if first == second and middle(value) != 1:
            self.table.refuse(row, column, "An item against itself is 1.")
        elif earlier.value != value:
            cause = f"Row {earlier.row} judges the same pair otherwise. Keep one."
            self.table.refuse(row, column, cause)

    def value(self, cell: str, row: int, column: int) -> Value | None:
        """None if it is refused, or waits for an answer."""
        try:
            return (self._signed if self._signed_figures else self._value)(cell, row, column)
        except Unsettled:
            pass
        except ValueError as error:
            self.table.refuse(row, column, str(error))
        return None

    def _signed(self, cell: str, row: int, column: int) -> Value:
        choices = {
            "first": "3 favours the first item, or the row's, and -3 means 1/3",
            "second": "3 favours the second item, or the column's, and -3 the first",
        }
        if 0 in self._signed_figures and max(map(abs, self._signed_figures)) <= 8:
            choices["first-from-0"] = "0 is equal, and 2 makes the first three times as important"
            choices["second-from-0"] = "0 is equal, and 2 makes the second three times as important"
        text = "Some judgments are negative. Which way does the scale run?"
        answer = self.table.report.ask("signs", self.table.place(), text, choices)
        figure = self.decimals.read(cell, row, column)
        strength = abs(figure) + 1 if answer.endswith("0") else abs(figure) or 1
        if not 1 <= strength <= 9:
            raise ValueError(f"On a scale with signs, {quoted(cell)} is not between 1 and 9.")
        if not answer:
            raise Unsettled
        return strength if (figure > 0) == answer.startswith("first") else 1 / strength

    def _value(self, cell: str, row: int, column: int) -> Value:
        def read(part: str) -> float:
            # No judgment reaches a thousand, so 3.000 is 3 whatever the file's convention.
            if re.fullmatch(r"[1-9]\.\d{3}|[1-9],000", part):
                return float(part.replace(",", "."))
            number = self.decimals.read(part, row, column)
            if 36_000 < number < 60_000:
                raise ValueError(f"{part} is probably a date made of a fraction. Type it again.")
            return number

        if type(cell) is not str or looks_like_date(cell):
            return parse_judgment(repr(read(cell)))
        return parse_judgment(cell.removeprefix("=").removeprefix("'"), read)

    def judgments(self) -> Judgments:
        found: Judgments = {}
        for first, second in sorted({(min(pair), max(pair)) for pair in self.given}):
            upper, lower = self.given.get((first, second)), self.given.get((second, first))
            if upper and lower and first != second:
                found[first, second] = self._reconciled(upper, lower)
            elif first != second:
                found[first, second] = (
                    upper.value if upper else reciprocal(self.given[second, first].value)
                )
        if not found and self.table.report.is_clear:
            self.table.refuse(self.table.header_row or None, None, "No pair has a judgment.")
        return found

    def _reconciled(self, upper: Given, lower: Given) -> Value:
        reverse = reciprocal(lower.value)
        if agree(upper.value, reverse, 1e-12):
            return upper.value
        if agree(upper.value, reverse):
            # The half above 1 is the one that was not rounded.
            return reverse if middle(lower.value) > 1 else upper.value
        table = self.table
        cause = (
            f"{format_judgment(lower.value)} is not the reverse of {format_judgment(upper.value)}, "
            f"in row {upper.row}, {table.column_name(upper.column)}."
        )
        choices = {"upper": "The half above the diagonal", "lower": "The half below it"}
        text = "The halves contradict each other. Correct them, or say which holds."
        if answer := table.report.ask("halves", table.place(), text, choices):
            table.report.note(
                f"{table.place(lower.row, lower.column)}: {cause} The {answer} holds."
            )
        else:
            table.refuse(lower.row, lower.column, cause)
        return reverse if answer == "lower" else upper.value


def _is_spread(table: Table, columns: Sequence[int]) -> bool:
    """Whether each triangle takes three columns, of which only the first is headed."""
    headed = [bool(table.heading(column)) for column in columns]
    return headed == [True, False, False] * (len(columns) // 3)
