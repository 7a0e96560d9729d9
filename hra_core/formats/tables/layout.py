"""What one kind of table looks like. Each kind that can be imported is a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence
from typing import ClassVar, Generic, NamedTuple, TypeVar

from hra_core.formats.sheets.cells import Row, Sheet
from hra_core.formats.tables.doubts import chooses_rows
from hra_core.formats.tables.report import Report
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import in_brackets, key, without_brackets

T = TypeVar("T")

WIDEST_HEADER, _LONGEST_HEADING = 1000, 500
SURE, LIKELY, POSSIBLE = 3, 2, 1


class Match(NamedTuple):
    role: str
    strength: int
    """Of two columns that could hold the same thing, the stronger does."""


class Layout(ABC, Generic[T]):
    roles: ClassVar[Mapping[str, str]]
    """What a column can hold, in words."""
    repeatable: ClassVar[Collection[str]] = ()
    """The roles that several columns can have."""
    headings: ClassVar[Mapping[str, str]] = {}
    """The role that each heading gives."""
    vague_headings: ClassVar[Mapping[str, str]] = {}
    """These give their role only if no other column has it."""
    asks_encoding: bool = True
    """Off where no question can be answered, and only numbers matter."""
    reads_empty_rows: ClassVar[bool] = False
    """Whether a row counts that has something only in the columns that are left out."""
    delimiters: str = "\t;,|"
    lacking: str
    """What to say when a table has too few of the roles."""

    def match(self, heading: str) -> Match | None:
        for text in (heading, without_brackets(heading), *in_brackets(heading)):
            words = "no" if text.strip() == "#" else key(text)
            if words in self.headings:
                return Match(self.headings[words], SURE)
            if words in self.vague_headings:
                return Match(self.vague_headings[words], POSSIBLE)
        return None

    def matches(self, headings: Sequence[str]) -> dict[int, Match]:
        looked_at = enumerate(headings[:WIDEST_HEADER])
        found = (
            (at, self.match(text[:_LONGEST_HEADING])) for at, text in looked_at if text.strip()
        )
        return {at: match for at, match in found if match}

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        """How much a row looks like the header. 0 if it cannot be."""
        best: dict[str, int] = {}
        for role, strength in self.matches(headings).values():
            best[role] = max(strength, best.get(role, 0))
        return sum(best.values()) if self.suffices(best) else 0

    def is_data(self, row: Row) -> bool:
        """Whether a row above the header is too like those beneath it to pass for a title."""
        return False

    def recognise(self, table: Table) -> dict[int, str]:
        found = self.matches(table.headings)
        weakest_first = sorted(found.values(), key=lambda match: match.strength)
        best = {match.role: match.strength for match in weakest_first}
        return {at: role for at, (role, strength) in found.items() if strength == best[role]}

    def guess(self, sheet: Sheet) -> dict[int, str]:
        """The roles in a table without a header, where its contents show them."""
        return {}

    def doubt(self, table: Table, column: int) -> str:
        """How a column that is left out could change what the others mean, if it could."""
        return chooses_rows(table, column)

    def prose(self, source: bytes | str, report: Report) -> Sheet | None:
        """The rows of a file, or of its text, that is a document and no table."""
        return None

    def later_headers(self, rows: Sequence[Row]) -> list[int]:
        """Where further tables begin among these rows, of which the first is a header."""
        return []

    def belong_together(self, tables: Sequence[Table]) -> bool:
        """Whether the tables on several sheets are parts of one whole."""
        return False

    @abstractmethod
    def suffices(self, roles: Collection[str]) -> bool: ...

    @abstractmethod
    def read(self, tables: Sequence[Table]) -> T | None:
        """Problems go to the tables' report. What could be read is still returned, to be shown."""
