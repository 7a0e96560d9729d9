"""Single changes to a method's input that lower its probability, and their common wording."""

import copy
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from hra_core.numbers import format_number

Json = dict[str, Any]
Path = tuple[str | int, ...]


class Sizes(NamedTuple):
    extra_minutes: float
    faster: float
    """The share of the crew's time that is saved."""


class Lever(NamedTuple):
    key: str
    """Levers that agree up to the first dot are alternatives."""
    title: str
    detail: str
    values: dict[Path, Any]
    """What to put in the method's input. None takes a field out."""
    aim: str = ""
    """Where it leads, if the same key can come to mean another change."""


def key_part(name: str) -> str:
    """A user's name for something, as the start of a lever's key."""
    return re.sub("[/.%]", lambda sign: f"%{ord(sign[0]):X}", name)


def more_time(sizes: Sizes, values: dict[Path, Any]) -> Lever:
    detail = f"{format_number(sizes.extra_minutes)} minutes more"
    return Lever("more_time", "More time", detail, values, detail)


def faster(sizes: Sizes, values: dict[Path, Any]) -> Lever:
    detail = f"{format_number(100 * sizes.faster)}% less time"
    return Lever("faster", "A faster crew", detail, values, detail)


def _words(key: str) -> str:
    return key.replace("_", " ")


def graded(
    factor: str, wording: tuple[str, str], ladders: Mapping[Path, tuple[str, list[str]]]
) -> Iterator[Lever]:
    """One level better, and the best. Each ladder has the level now and the better ones, rising."""
    ladders = {path: ladder for path, ladder in ladders.items() if ladder[1]}
    for extent, title, rung in zip(("better", "best"), wording, (0, -1), strict=True):
        if any(len(better) > -rung for _, better in ladders.values()):
            values: dict[Path, Any] = {path: better[rung] for path, (_, better) in ladders.items()}
            moves = (f"from {_words(now)} to {_words(up[rung])}" for now, up in ladders.values())
            # An own value stood for the level that is left.
            values |= {(*path[:-1], "overrides", factor): None for path in ladders}
            detail = "; ".join(dict.fromkeys(moves)).capitalize()
            aim = ", ".join(dict.fromkeys(_words(up[rung]) for _, up in ladders.values()))
            yield Lever(f"{factor}.{extent}", title, detail, values, f"to {aim}")


WORDING = {
    "time": ("More time", "Ample time"),
    "stress": ("Less stress", "The least stress"),
    "complexity": ("A simpler task", "The simplest task"),
    "experience": ("Better training", "The best training"),
    "procedures": ("Better procedures", "The best procedures"),
    "ergonomics": ("A better interface", "The best interface"),
    "interface": ("A better interface", "The best interface"),
    "fitness": ("Better fitness for duty", "Full fitness for duty"),
    "work_processes": ("Better work processes", "The best work processes"),
}


def pulled(given: Json, levers: Iterable[Lever]) -> Json:
    """A method's input with these changes made."""
    given = copy.deepcopy(given)
    for lever in levers:
        for (*path, last), value in lever.values.items():
            part: Any = given
            for step in path:
                part = part[step]
            if value is None:
                part.pop(last, None)
            else:
                part[last] = value
    return given
