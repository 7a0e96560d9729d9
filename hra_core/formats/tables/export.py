"""The rows of a file that reads back the same."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hra_core.formats.sheets.writer import Written, write_csv, write_xlsx


class Export(NamedTuple):
    rows: list[list[Written]]
    """The header comes first."""
    text_columns: Sequence[int] = ()
    choices: Mapping[int, Sequence[str]] = {}

    def as_csv(self) -> bytes:
        return write_csv(self.rows)

    def as_xlsx(self, name: str) -> bytes:
        return write_xlsx(self.rows, name, text_columns=self.text_columns, choices=self.choices)
