"""What a reading has to say: its problems, its questions, and what it left out or changed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from hra_core.errors import InputError, Problem
from hra_core.formats.tables.options import WORD, Options
from hra_core.formats.tables.wording import nearest

MOST_PROBLEMS = 1000


class Fault(NamedTuple):
    place: str
    cause: str
    sheet: str = ""
    row: int | None = None
    column: int | None = None


class Question(NamedTuple):
    option: str
    place: str
    text: str
    choices: Mapping[str, str]
    """Each answer, in words."""
    answer: str
    suggestion: str = ""
    """The likeliest answer. It is never taken unasked."""

    @property
    def is_of_a_word(self) -> bool:
        return self.option.startswith(WORD)

    @property
    def in_full(self) -> str:
        """For where it cannot be answered."""
        word = self.option.rpartition(":")[2]
        return self.text + nearest(word, self.choices.values()) * self.is_of_a_word


@dataclass
class Report:
    options: Options
    faults: list[Fault] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    _refused: set[tuple[str, int, int]] = field(default_factory=set)

    def refuse(self, fault: Fault) -> None:
        """A cell is refused once, for the first cause that is found."""
        if fault.row is not None and fault.column is not None:
            if (cell := (fault.sheet, fault.row, fault.column)) in self._refused:
                return
            self._refused.add(cell)
        if len(self.faults) >= MOST_PROBLEMS:
            raise InputError.at("", f"Checking stopped after {MOST_PROBLEMS:,} problems.")
        self.faults.append(fault)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def answer(self, option: str) -> str:
        return self.options.answers.get(option, "")

    def ask(
        self, option: str, place: str, text: str, choices: Mapping[str, str], suggestion: str = ""
    ) -> str:
        """The answer that was given. Without one it is empty, and nothing can be imported."""
        answer = self.answer(option) if self.answer(option) in choices else ""
        self.questions.setdefault(
            option, Question(option, place, text, choices, answer, suggestion)
        )
        return answer

    @property
    def unanswered(self) -> list[Question]:
        return [question for question in self.questions.values() if not question.answer]

    @property
    def is_clear(self) -> bool:
        return not (self.faults or self.unanswered)

    def problems(self) -> list[Problem]:
        asked = [Problem(question.place, question.in_full) for question in self.unanswered]
        return asked + [Problem(fault.place, fault.cause) for fault in self.faults]
