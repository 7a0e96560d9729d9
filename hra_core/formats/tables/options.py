"""What someone can say about a file, to settle what it leaves open."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from hra_core.errors import InputError, not_one_of
from hra_core.formats.sheets.delimited import DELIMITERS

IGNORE = "ignore"
WORD = "word:"
"""Starts the name of a question about one word, such as `word:activity:checking`."""

# Each question that a reading can ask: what it settles, and its answers where they are fixed.
QUESTIONS: dict[str, tuple[str, tuple[str, ...] | None]] = {
    "sheet": ("the sheet's name", None),
    "encoding": ("the text's encoding, such as windows-1251", None),
    "delimiter": ("what stands between the cells of a text", tuple(DELIMITERS)),
    "decimal": ("the decimal sign, which settles 1,234 and 1.234", ("point", "comma")),
    "unit": ("the unit of times, and of rates", ("seconds", "minutes", "hours", "days", "years")),
    "clock": ("how to read a duration such as 12:30", ("h:mm", "m:ss")),
    "steps": ("whether a step 1.1 may have been 1.10", ("count-on", "as-written")),
    "indentation": ("whether spaces before a task place it", ("nests", "ignore")),
    "blanks": ("what an empty expert, task or time means", ("as-above", "leave-out")),
    "numbers": ("what small numbers are, as ratings", ("scores", "best-first", "worst-first")),
    "round": ("which round of the file to take", None),
    "halves": ("which half of a matrix holds, where they differ", ("upper", "lower")),
    "matrix": ("which of several matrices: its number, or `experts` for one each", None),
    "modes": ("whose codes an error worksheet uses", ("hse", "sherpa")),
    "dates": ("how to read a date such as 01/02/2027", ("day-first", "month-first")),
    "grades": ("what numbers are, as severities, from low to high", ("1-3", "3-1", "1-5", "5-1")),
    "unmatched": ("what steps are whose titles the study lacks", ("by-number", "new")),
    "other-columns": ("that doubtful columns change nothing", ("leave-out",)),
    "flags": ("what 1 or yes beside a time means", ("event", "censored", "leave-out")),
    "named": ("which item of a pair a column names", ("more-important", "less-important")),
    "signs": (
        "which item a positive judgment favours; with `-from-0`, 2 means three times",
        ("first", "second", "first-from-0", "second-from-0"),
    ),
    "raters": ("whose ratings those without a name are", ("respondents",)),
    "undefined": ("what inputs are that have no row", ("events",)),
}
_SPAN = re.compile(r"(\d{1,7})(?:[-–](\d{1,7}))?")


@dataclass(frozen=True)
class Options:
    header_row: int | None = None
    """The row's number, or 0 if there is none. Left out, it is looked for."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """What columns hold, or `ignore`, by their heading or letter. The rest are recognised."""
    skip_rows: str = ""
    """Rows to leave out, like `7, 40-45`."""
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the names in `QUESTIONS`, or those of words."""

    def __post_init__(self) -> None:
        self.skipped()
        for name, answer in self.answers.items():
            if name.startswith(WORD):
                continue
            if name not in QUESTIONS:
                raise InputError.at("answers", not_one_of(name, QUESTIONS))
            if (choices := QUESTIONS[name][1]) and answer not in choices:
                raise InputError.at(name, not_one_of(answer, choices))

    def skipped(self) -> list[range]:
        words = re.findall(r"[^\s,;]+", re.sub(r"\s?([-–])\s?", r"\1", self.skip_rows))
        spans = [span for word in words[:200] if (span := _SPAN.fullmatch(word))]
        ranges = [range(int(span[1]), int(span[2] or span[1]) + 1) for span in spans]
        if len(ranges) < len(words) or not all(ranges):
            raise InputError.at("skip_rows", "Give up to 200 rows or ranges, like 7, 40-45.")
        return ranges
