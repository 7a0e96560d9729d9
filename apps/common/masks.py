"""Reading a study with some of its users' words masked, as a report that hides names does.

A masked word becomes one character of a private range as its row is loaded. So no section can
forget it, no label is cut in the middle of it, and the product's own words are never searched.
The character is turned back for the solver, whose stored runs are found by their very input, and
into its alias for the reader.
"""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
Replace = Callable[[str, Callable[[str, str], str]], str]
"""Gives a text with each word that is to go replaced by `by(written, alias)`."""

_FIRST = 0x100000
_STAND_INS = re.compile("[\U00100000-\U0010ffff]")


def _within(value: Any, change: Callable[[str], str]) -> Any:
    """A copy of some JSON, with each of its texts changed."""
    if isinstance(value, dict):
        return {_within(key, change): _within(each, change) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_within(each, change) for each in value]
    return change(value) if isinstance(value, str) else value


def _replacing(texts: dict[str, str]) -> Callable[[str], str]:
    """Each of the texts, wherever it stands whole."""
    if not texts:
        return lambda text: text
    any_of = "|".join(map(re.escape, sorted(texts, key=len, reverse=True)))
    pattern = re.compile(f"(?<![^\\W_])(?:{any_of})(?![^\\W_])")
    return lambda text: pattern.sub(lambda found: texts[found[0]], text)


class Mask:
    def __init__(self, replace: Replace, identifiers: set[str]) -> None:
        """`identifiers` tie rows together and order the draws, so they change only in print."""
        self._replace = replace
        self._stand_ins: dict[tuple[str, str], str] = {}
        self._written: dict[int, str] = {}
        self._aliases: dict[int, str] = {}
        printed = {name: replace(name, lambda _written, alias: alias) for name in identifiers}
        self._identifiers = _replacing({old: new for old, new in printed.items() if old != new})
        self.people: dict[str, str] = {}
        self.memory: dict[Hashable, Any] = {}
        """For what is derived from masked rows, which nobody else may be given."""

    def stand_in(self, written: str, alias: str) -> str:
        if (written, alias) not in self._stand_ins:
            code = _FIRST + len(self._stand_ins)
            self._stand_ins[written, alias] = chr(code)
            self._written[code], self._aliases[code] = written, alias
        return self._stand_ins[written, alias]

    def call(self, name: str, alias: str) -> None:
        """For the column that holds nothing but a name."""
        self.people.setdefault(name, self.stand_in(name, alias))

    def masked(self, text: str) -> str:
        # Should a text hold such a character already, that must come back as it was.
        escaped = _STAND_INS.sub(lambda found: self.stand_in(found[0], "\ufffd"), text)
        return self._replace(escaped, self.stand_in)

    def unmasked(self, text: str) -> str:
        return text if text.isascii() else text.translate(self._written)

    def shown(self, text: str) -> str:
        text = self._identifiers(text)
        return text if text.isascii() else text.translate(self._aliases)


_in_force: ContextVar[Mask | None] = ContextVar("mask", default=None)
mask_in_force = _in_force.get


@contextmanager
def masking(mask: Mask | None) -> Iterator[None]:
    """Nothing that is loaded inside may be saved."""
    before = _in_force.set(mask)
    try:
        yield
    finally:
        _in_force.reset(before)


def masked(text: str) -> str:
    return mask.masked(text) if (mask := mask_in_force()) else text


def shown(text: str) -> str:
    return mask.shown(text) if (mask := mask_in_force()) else text


def unmasked(value: T) -> T:
    """Of a text, or of JSON."""
    found: T = _within(value, mask.unmasked) if (mask := mask_in_force()) else value
    return found


def masked_like(given: object, result: T) -> T:
    """A result that was worked out from `unmasked(given)`, with the same texts masked again."""
    if not (mask := mask_in_force()):
        return result
    texts: dict[str, str] = {}

    def note(text: str) -> str:
        if (written := mask.unmasked(text)) != text:
            texts[written.strip()] = text.strip()
        return text

    _within(given, note)
    found: T = _within(result, _replacing(texts)) if texts else result
    return found
