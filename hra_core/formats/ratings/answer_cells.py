"""One cell of a table of ratings: a level, a score, the code of a level, or no answer."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.sheets.cells import Dated, Numeric, Row
from hra_core.formats.tables.cream_wording import (
    read_level,
)
from hra_core.formats.tables.decimals import Decimals, Unsettled
from hra_core.formats.tables.own_words import meaning_of
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import (
    key,
    quoted,
)
from hra_core.numbers import plain_digits

DOES_NOT_KNOW = "Don't know"
LARGEST_CODE = 10
"""A file with no number above this may hold the codes of levels, and not scores."""

_UNKNOWN = frozenset(
    map(
        key,
        (
            DOES_NOT_KNOW,
            "I don't know",
            "do not know",
            "I do not know",
            "unknown",
            "not sure",
            "dk",
        ),
    )
)
_SKIPPED = ("-", "–", "—", "n/a", "na", "nan", "null", "skipped", "no answer", "not applicable")
_NUMBER = re.compile(r"(score )?([-+]?[\d.,]+(?:e[-+]?\d+)?) ?(%|/ ?100)?")


class Rated(NamedTuple):
    level: str = ""
    score: float | None = None
    unknown: bool = False
    comment: str = ""

    @property
    def is_answer(self) -> bool:
        return bool(self.level or self.unknown) or self.score is not None


class AnswerCells:
    def __init__(self, table: Table, columns: Sequence[int | None]) -> None:
        self.table = table
        rated = set(table.cells(*columns))
        self.decimals = Decimals(table, rated)
        bare_numbers = [
            float(found[2].replace(",", "."))
            for cell in rated
            if (found := _NUMBER.fullmatch(plain_digits(cell).lower()))
            and not (found[1] or found[3])
            and re.fullmatch(r"[-+]?\d*[.,]?\d+(?:e[-+]?\d+)?", found[2])
        ]
        self.largest = max(bare_numbers, default=0)
        self.known: dict[tuple[str, str, type], Rated] = {}

    def read(self, condition: str, row: Row, column: int | None) -> Rated:
        cell = row.at(column)
        if known := self.known.get((condition, cell, type(cell))):
            return known
        try:
            if not cell or cell.lower() in _SKIPPED:
                rated = Rated()
                if cell:
                    self.table.report.note(
                        f"{quoted(cell)} was read as a question left unanswered."
                    )
            elif cell == "?" or key(cell) in _UNKNOWN:
                rated = Rated(unknown=True)
            elif found := _NUMBER.fullmatch(plain_digits(cell).lower()):
                number = Numeric(found[2]) if isinstance(cell, Numeric) else found[2]
                value = self.decimals.read(number, row.number, column)
                rated = self._number(condition, value, bool(found[1] or found[3]), row, column)
            elif isinstance(cell, Dated):
                raise ValueError(f"{quoted(cell)} is a date, not a level or a score.")
            else:
                rated = Rated(level=read_level(condition, cell))
        except Unsettled:
            return Rated()
        except ValueError as error:
            return Rated(meaning_of(self.table, row.number, column, error))
        self.known[condition, cell, type(cell)] = rated
        return rated

    def _number(
        self, condition: str, value: float, is_score: bool, row: Row, column: int | None
    ) -> Rated:
        meaning = "scores" if is_score else self.table.report.answer("numbers") or "scores"
        if not is_score and self.largest <= LARGEST_CODE:
            meaning = self.table.report.ask(
                "numbers",
                self.table.place(row.number, column),
                f"No rating is above {LARGEST_CODE}, so these may be the codes of levels, and not "
                "scores out of 100. What are they?",
                {
                    "best-first": "Levels, counted from 1 for the best",
                    "worst-first": "Levels, counted from 1 for the worst",
                    "scores": "Scores, from 0 for the worst to 100 for the best",
                },
            )
        if not meaning:
            raise Unsettled
        if meaning == "scores":
            if not 0 <= value <= 100:
                raise ValueError(f"A score is from 0 to 100, not {value:g}.")
            return Rated(score=value)
        levels = CONDITIONS[condition].levels[:: 1 if meaning == "best-first" else -1]
        if value not in range(1, len(levels) + 1):
            raise ValueError(f"This condition has the levels 1 to {len(levels)}, and no {value:g}.")
        return Rated(level=levels[int(value) - 1].key)
