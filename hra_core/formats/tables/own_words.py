"""Words of a file's own. What each stands for is asked once, for all its rows."""

from collections.abc import Mapping
from difflib import get_close_matches

from hra_core.formats.tables.options import WORD
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key, quoted, unknown

MOST_WORDS, _LONGEST = 40, 100


class UnknownWord(ValueError):
    """`choices` are in words, by their keys. `hints` give a choice by the start of a word."""

    def __init__(
        self,
        word: str,
        scope: str,
        what: str,
        choices: Mapping[str, str],
        hints: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(unknown(word, what, choices.values()))
        self.word, self.scope, self.what = word, scope, what
        self.choices, self._hints = choices, hints or {}

    def suggestion(self) -> str:
        own, words = {key(label): name for name, label in self.choices.items()}, key(self.word)
        for start, choice in self._hints.items():
            if f" {start}" in f" {words}" and choice in self.choices:
                return choice
        within = [label for label in own if f" {words} " in f" {label} "]
        # Only a slip of the hand, since “very inefficient” is close to “very efficient”.
        as_long = [label for label in own if abs(len(label) - len(words)) < 2]
        near = within or get_close_matches(words, as_long, n=2, cutoff=0.8)
        return own[near[0]] if len(near) == 1 else ""


def meaning_of(table: Table, row: int, column: int | None, error: ValueError) -> str:
    """The answer, if there is one. Any other error than an unknown word refuses the cell."""
    report = table.report
    if isinstance(error, UnknownWord) and key(error.word) and len(error.word) <= _LONGEST:
        option = f"{WORD}{error.scope}:{key(error.word)}"
        if option in report.questions:
            return report.questions[option].answer
        if sum(each.startswith(WORD) for each in report.questions) < MOST_WORDS:
            text = f"{quoted(error.word)} is not {error.what}."
            place = table.place(row, column)
            return report.ask(option, place, text, error.choices, error.suggestion())
    table.refuse(row, column, str(error))
    return ""
