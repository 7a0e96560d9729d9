"""The rules' language, as far as is needed to see what each rule asks and does."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from hra_core.formats.mard.project import Section
from hra_core.formats.plain_text.lines import Line

_TOKEN = re.compile(r"[()*+~;=]|[^\s()*+~;=]+")
_BRANCHES = ("IF", "ELSIF", "ELSEIF", "ELSE")
_MOST_TERMS, _DEEPEST = 20_000, 40

Term = tuple[str, ...]
"""A product. What is not plainly an event that occurs starts with ~."""


class Rule(NamedTuple):
    line: Line
    terms: list[Term] | None
    """Its condition, as a sum of products. None if it could not be followed."""
    only_deletes: bool
    """Whether it, and every branch before it, does nothing but drop the cut set."""
    words: list[str]


class _Unclear(Exception):
    pass


def rules_of(section: Section) -> Iterator[Rule]:
    """One for each branch of an `if`, and for each other statement that is not a variable."""
    tokens = [
        (word, line)
        for line in section.rows
        for word in _TOKEN.findall(line.text.partition("|")[0].upper())
    ]
    variables: dict[str, list[Term] | None] = {}
    words, at, depth, deleting = [word for word, _ in tokens], 0, 0, True

    def until(start: int, *stops: str) -> int:
        return next((x for x in range(start, len(words)) if words[x] in stops), len(words))

    while at < len(words):
        word, line = tokens[at]
        if word in (";", "ENDIF", "END_RULE_SECTION"):
            at, depth = at + 1, max(depth - (word == "ENDIF"), 0)
        elif word in _BRANCHES:
            then = at if word == "ELSE" else until(at + 1, "THEN", "ENDIF", *_BRANCHES)
            end = until(then + 1, "ENDIF", *_BRANCHES)
            depth += word == "IF"
            actions = {*words[then + 1 : end]} - {";"}
            deleting = (word == "IF" or deleting) and depth == 1 and actions == {"DELETEROOT"}
            deleting &= words[then : then + 1] == ["THEN"] and end < len(words)
            yield Rule(line, _condition(words[at + 1 : then], variables), deleting, words[at:end])
            at = end
        else:
            end = until(at + 1, ";", "IF")
            if words[at + 1 : at + 2] == ["="]:
                variables[word] = _condition(words[at + 2 : end], variables)
            else:
                yield Rule(line, None, False, words[at:end])
            at = end


def _condition(words: list[str], variables: dict[str, list[Term] | None]) -> list[Term] | None:
    pending = words[::-1]

    def takes(word: str) -> bool:
        return bool(pending and pending[-1] == word and pending.pop())

    def total(depth: int) -> list[Term]:
        terms = product(depth)
        while takes("+") and len(terms) <= _MOST_TERMS:
            terms = [*terms, *product(depth)]
        return terms

    def product(depth: int) -> list[Term]:
        terms = factor(depth)
        while takes("*"):
            others = factor(depth)
            if len(terms) * len(others) * (len(terms[0]) + len(others[0])) > _MOST_TERMS * 5:
                raise _Unclear
            terms = [tuple(dict.fromkeys(a + b)) for a in terms for b in others]
        return terms

    def factor(depth: int) -> list[Term]:
        if not pending or depth > _DEEPEST:
            raise _Unclear
        if takes("~"):
            factor(depth + 1)
            return [("~",)]
        if takes("("):
            terms = total(depth + 1)
            if not takes(")"):
                raise _Unclear
            return terms
        name = pending.pop()
        if takes("("):
            while pending and not takes(")"):
                pending.pop()
            return [("~",)]
        if (known := variables.get(name, [(name,)])) is None:
            raise _Unclear
        return known

    try:
        terms = total(0)
    except _Unclear:
        return None
    return None if pending else terms
