"""A project's files, by kind, as sections of rows."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from hra_core.formats.model_reading import extension_of
from hra_core.formats.plain_text.lines import Faults, Line, lines_of

RULE_FILES = ("FAS", "FAY", "FTY", "ETY", "SQY")
EXTENSIONS = frozenset(
    (
        *("FTL", "BEI", "BEH", "BET", "FAA", "FTA", "SQL", "SQA", "ETA", "ETL", "ETR", "CSI"),
        *("BED", "GTD", "FTD", "ETD", "SQD", *RULE_FILES),
    )
)
"""Those that are read. The others hold notes, results, or the same data in other forms."""


class Section(NamedTuple):
    heading: Line
    rows: list[Line]

    @property
    def names(self) -> list[str]:
        """Those after the project's, with blanks for any that are missing."""
        text = self.heading.text.rstrip("= ").upper()
        return self.heading._replace(text=text).fields(4)[1:]


class Project:
    """It also gathers what the parts of the reader find."""

    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.faults, self._files = Faults(), files
        self._sections: dict[str, list[Section]] = {}
        self.places: dict[str, Line] = {}
        self.remarks: list[str] = []
        self.caveats: list[str] = []
        self.cautions: list[dict[str, Any]] = []

    def caution(self, text: str, *events: str) -> None:
        self.cautions.append({"text": text, "events": events})

    def has(self, extension: str) -> bool:
        return any(extension_of(name) == extension for name in self._files)

    def sections(self, extension: str) -> list[Section]:
        if extension not in self._sections:
            self._sections[extension] = [
                section
                for name, content in sorted(self._files.items())
                if extension_of(name) == extension
                for section in self._split(lines_of(name, content), extension)
            ]
        return self._sections[extension]

    def rows(self, extension: str) -> Iterator[Line]:
        return (row for section in self.sections(extension) for row in section.rows)

    def _split(self, lines: list[Line], extension: str) -> Iterator[Section]:
        """A heading follows ^EOS. In these two, ^EOS ends each block under the one heading."""
        in_blocks, in_rules = extension in ("BEH", "BET"), extension in (*RULE_FILES, "ETR")
        section: Section | None = None
        for line, following in zip(lines, [*lines[1:], None], strict=False):
            text = line.text.strip()
            # Within a rule, a line may start with the sign for AND.
            if (text.startswith("*") and not (in_rules and section)) or text == "=":
                continue
            if text.upper().startswith("^EOS"):
                section = section if in_blocks else None
            elif section is not None and (in_rules or extension == "ETL" or not text.endswith("=")):
                section.rows.append(line)
            elif text.endswith("=") or (following and following.text.strip() == "="):
                yield (section := Section(line, []))
            else:
                self.faults.add(line, "A heading that ends in = should come before this row.")
                section = Section(line, [])

    def labels(self, extension: str) -> dict[str, str]:
        rows = (row.fields(2) for row in self.rows(extension))
        return {fields[0].upper(): fields[1] for fields in rows if fields[1]}
