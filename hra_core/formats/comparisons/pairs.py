"""Judgments pair by pair: a row for each pair, or a survey's row for each respondent."""

import re
from collections.abc import Sequence

from hra_core.errors import InputError
from hra_core.formats.comparisons.cells import (
    LONGEST_LABEL,
    MOST_ITEMS,
    Comparisons,
    Given,
    Judge,
    MatrixCells,
)
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    in_brackets,
    is_summary,
    key,
    name_key,
    one_line,
    quoted,
    some,
    wordings,
)

_VERSUS = re.compile(
    r"(.+?)(?: (?:vs?\.?|versus|against|compared (?:with|to)|<-?>|↔) | ?_vs_ ?)(.+)", re.IGNORECASE
)
_ASKED = re.compile(
    r"(?:.*(?:important|matters? more)[:,?] ?(.+) or (.+)|.*important is (.+) than (.+))", re.I
)
_LEAD = re.compile(r"^(?:.*(?:\? ?-?|:| -) |Q?\d+(?:[_.]\d+)*[.)] |Q\d+(?:_\d+)* )")
_SIDES = wordings(
    {
        "first": "a,first,left,row,1,item a,item 1",
        "second": "b,second,right,column,2,item b,item 2",
        "equal": "equal,equally,equally important,equal importance,same,both,neither,tie",
    }
)
_NAME_AND_FIGURE = re.compile(r"(.*[^\W\d_].*?)[ :(=–-]+x?(\d(?:[.,]\d+)?)(?: ?x| times)?\)?")


def pair_in(heading: str) -> tuple[str, str] | None:
    """“Training vs Time”, also after a question or within brackets."""
    text = one_line(heading[:500])
    for part in (*reversed(in_brackets(text)), text):
        if found := _VERSUS.fullmatch(_LEAD.sub("", part)) or _ASKED.fullmatch(part):
            first, second = (name.strip(" ?") for name in found.groups() if name is not None)
            return first, second
    return None


def side_named(cell: str, names: Sequence[str]) -> str:
    """`first`, `second`, `equal`, or nothing. An item's own name comes before A and B."""
    own = dict(zip(map(name_key, names), ("first", "second"), strict=True))
    return own.get(name_key(cell)) or ("equal" if cell == "=" else _SIDES.get(key(cell), ""))


class Pairs:
    def __init__(self, table: Table) -> None:
        self.table, self.at, self.cells = table, table.columns_by_role(), MatrixCells(table)
        self._labels: dict[str, tuple[int, str]] = {}
        self._given: dict[str, tuple[str, dict[tuple[int, int], Given]]] = {}

    def read_list(self) -> Comparisons:
        table, at, value = self.table, self.at, self.table.columns("value")[0]
        for row in table.rows:
            name, columns = one_line(row.at(at["expert"])), (at["first"], at["second"])
            places = [self._place(row.at(column), row.number, column) for column in columns]
            if at["expert"] is not None and not name:
                table.refuse(row.number, at["expert"], "Name the expert, or write “Analyst”.")
            self._judge(name)
            chosen = at["named"] if at["preferred"] is None else at["preferred"]
            if chosen is None:
                self.cells.take(row, value, *places)
            else:
                side = side_named(row.at(chosen), [*map(row.at, columns)])
                side = self._preferred(side) if chosen == at["named"] else side
                self._take_sided(row, chosen, side, value, row.at(value), places)
        return self._gathered()

    def read_survey(self) -> Comparisons:
        table, expert, asked = self.table, self.at["expert"], {}
        for column in table.columns("pair"):
            if names := pair_in(table.heading(column)):
                asked[column] = names, [self._place(x, table.header_row, column) for x in names]
            else:
                table.refuse(table.header_row, column, "Head it with its pair, like “A vs B”.")
        summaries = [
            r.number for r in table.rows if len(r.at(expert)) > 3 and is_summary(r.at(expert))
        ]
        for number, row in enumerate((r for r in table.rows if r.number not in summaries), 1):
            name = f"Respondent {number}" if expert is None else one_line(row.at(expert))
            if not name:
                table.refuse(row.number, expert, "Name the expert, or write “Analyst”.")
            self._judge(name)
            for column, (names, places) in asked.items():
                self._take_answer(row, column, names, places)
        if summaries:
            table.report.note(f"These rows are summaries, and were left out: {some(summaries)}.")
        return self._gathered()

    def _take_answer(self, row: Row, column: int, names: Sequence[str], places: list[int]) -> None:
        cell = row.at(column)
        if self.table.roles.get(column + 1) == "strength":
            side = side_named(cell, names)
            self._take_sided(row, column, side, column + 1, row.at(column + 1), places)
        elif found := _NAME_AND_FIGURE.fullmatch(cell[:400]):
            self._take_sided(row, column, side_named(found[1], names), column, found[2], places)
        elif not cell[:1].isdigit() and (side := side_named(cell, names)):
            self._take_sided(row, column, side, column, "", places)
        else:
            self.cells.take(row, column, *places)

    def _preferred(self, side: str) -> str:
        answer = self.table.report.ask(
            "named",
            self.table.place(None, self.at["named"]),
            "This names one item of each pair. Which one?",
            {"more-important": "The more important one", "less-important": "The less important"},
        )
        other = {"first": "second", "second": "first"}
        return other.get(side, side) if answer == "less-important" else side

    def _take_sided(
        self, row: Row, chosen: int, side: str, column: int, figure: str, places: list[int]
    ) -> None:
        """`figure` says by how much the item on that side outweighs the other."""
        if not (row.at(chosen) or figure):
            return
        figure = figure or "1" * (side == "equal")
        value = self.cells.value(figure, row.number, column) if figure else None
        strength = None if value is None else value if isinstance(value, float) else value[1]
        if not side and (row.at(chosen) or strength != 1):
            cause = f"{quoted(row.at(chosen))} is neither item of this pair. Name one, or “equal”."
            self.table.refuse(row.number, chosen, cause)
        elif not figure:
            self.table.refuse(row.number, column, "Say by how much, from 1 to 9.")
        elif strength is not None and (strength < 1 or (side == "equal" and strength != 1)):
            cause = "The preferred item outweighs the other by 1 to 9, and equal items have 1."
            self.table.refuse(row.number, column, cause)
        elif value is not None:
            first, second = places[::-1] if side == "second" else places
            self.cells.put(value, row.number, column, first, second)

    def _place(self, cell: str, row: int, column: int | None) -> int:
        if not 0 < len(label := one_line(cell)) <= LONGEST_LABEL:
            cause = f"An item needs a name, of at most {LONGEST_LABEL} characters."
            self.table.refuse(row, column, cause)
        place = self._labels.setdefault(name_key(label), (len(self._labels), label))[0]
        if len(self._labels) > MOST_ITEMS:
            cause = f"A comparison has at most the limit of {MOST_ITEMS} items."
            raise InputError.at(self.table.place(row), cause)
        return place

    def _judge(self, name: str) -> None:
        self.cells.given = self._given.setdefault(name_key(name), (name, {}))[1]

    def _gathered(self) -> Comparisons:
        judges = []
        for name, given in self._given.values():
            self.cells.given = given
            own = "" if key(name) == "analyst" else name or None
            judges.append(Judge(own, self.cells.judgments()))
        return Comparisons([label for _place, label in self._labels.values()], judges)
