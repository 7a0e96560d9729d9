"""A file's numbered lines, and the faults found in them."""

import codecs
import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from hra_core.errors import InputError, Problem
from hra_core.fault_trees.model import FaultTreeModel

LARGEST_FILE = 32 << 20
MOST_LINES = 500_000
LONGEST_LINE = 100_000
MOST_PROBLEMS = 50
MOST_NODES = 200_000

_NUMBER = re.compile(r"[+-]?(?P<digits>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,5})?")
_CONTROL = re.compile("[\x00-\x08\x0b\x0e-\x19\x1b-\x1f\ufffe\uffff]")
_BREAK = re.compile(r"\r\n|\r|\n")


class Line(NamedTuple):
    file: str
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.number}"

    def fields(self, least: int = 0) -> list[str]:
        """Split at commas, with blanks for any that are missing."""
        found = [" ".join(each.split()) for each in self.text.split(",")]
        return found + [""] * (least - len(found))


def lines_of(file: str, content: bytes) -> list[Line]:
    """Those that are not blank."""
    if len(content) > LARGEST_FILE:
        raise InputError.at(file, f"The file is larger than the limit of {LARGEST_FILE >> 20} MB.")
    if max(content.count(b"\n"), content.count(b"\r")) > MOST_LINES:
        raise InputError.at(file, f"The file has more lines than the limit of {MOST_LINES:,}.")
    found = []
    for number, text in enumerate(_BREAK.split(_decoded(content)), 1):
        line = Line(file, number, text.replace("\ufeff", "").replace("\x1a", "").rstrip())
        if len(text) > LONGEST_LINE:
            cause = f"The line is longer than the limit of {LONGEST_LINE:,} characters."
            raise InputError.at(line.place, cause)
        if _CONTROL.search(text):
            raise InputError.at(line.place, "This is not text. The file may be damaged.")
        if line.text:
            found.append(line)
    return found


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode()
    except UnicodeError:
        return content.decode("cp1252", "replace")


class Faults:
    """Collects problems, so that many can be mended at once."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []

    def add(self, line: Line, cause: str) -> None:
        self.problems.append(Problem(line.place, cause))
        if len(self.problems) >= MOST_PROBLEMS:
            self.problems.append(Problem(line.file, "Reading stopped after so many faults."))
            self.raise_any()

    def raise_any(self) -> None:
        if self.problems:
            raise InputError(dict.fromkeys(self.problems))

    def number(self, line: Line, text: str, what: str) -> float | None:
        """None for a blank, for dashes, and after a fault."""
        if not text.strip("-Ee "):
            return None
        if match := _NUMBER.fullmatch(text):
            value = float(text)
            if math.isfinite(value) and (value or not match["digits"].strip("0.")):
                return value + 0.0
        self.add(line, f"{what} is not a number that can be computed with: {text[:40]!r}.")
        return None

    def model(self, data: dict[str, Any], places: Mapping[str, Line], file: str) -> FaultTreeModel:
        """`places` has the line of each field, such as ``gates.TOP``."""
        self.raise_any()
        try:
            return FaultTreeModel.read(data)
        except InputError as error:
            raise InputError(
                Problem(places[place].place if place in places else file, cause)
                for place, cause in error.problems[:MOST_PROBLEMS]
            ) from None
