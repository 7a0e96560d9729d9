"""The one exception that means "the input is wrong". Any other exception is a bug."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple, Self

MOST_SHOWN, MOST_BYTES_SHOWN, LONGEST_PLACE, LONGEST_CAUSE = 20, 5000, 200, 1000


class Problem(NamedTuple):
    place: str
    """A field's path (``steps[2].failure``), or a file and line. Empty for the input as a whole."""
    cause: str

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(ValueError):
    """Bad input, with every problem that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    @classmethod
    def at(cls, place: str, cause: str) -> Self:
        return cls([Problem(place, cause)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.briefly()))

    def briefly(self) -> list[Problem]:
        """For a reader: the first few, each of a length to read, and a count of the rest."""
        shown, room = [], MOST_BYTES_SHOWN
        for place, cause in self.problems[:MOST_SHOWN]:
            shown.append(Problem(elided(place, LONGEST_PLACE), elided(cause, LONGEST_CAUSE)))
            if (room := room - len(str(shown[-1]).encode(errors="replace"))) < 0:
                break
        rest = len(self.problems) - len(shown)
        return shown + [Problem("", more_problems(rest))] * bool(rest)


def elided(text: str, length: int) -> str:
    """Cut in the middle, since a message ends with its cure."""
    return text if len(text) <= length else f"{text[: length // 2]}…{text[1 - length // 2 :]}"


def more_problems(count: int) -> str:
    return "There is 1 more problem." if count == 1 else f"There are {count:,} more problems."


def not_one_of(value: object, choices: Iterable[str]) -> str:
    """Say that a value is unknown, what it was probably meant to be, and what would do."""
    names = list(choices)
    nearest = get_close_matches(str(value)[:100].lower(), names, n=1)
    hint = f" Did you mean {nearest[0]}?" if nearest else ""
    return f"{elided(repr(value), 80)} is not one of {', '.join(names)}.{hint}"
