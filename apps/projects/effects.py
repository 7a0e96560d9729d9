"""What a write does to a study's results, found by comparing them before and after it."""

import json
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from pydantic import Field
from rest_framework.exceptions import APIException

from apps.common.tokens import digest
from apps.projects.edits import Edit, renew_stamps, shortened
from apps.projects.models import Study
from hra_core.results import Output

_RESULTS_SHOWN, _DISPLACEMENTS_SHOWN, _PARTS_NAMED = 8, 5, 3


class Rank(IntEnum):
    """Which results are listed first, where there is no room for all."""

    HEADLINE = 1
    EVENT = 2
    WEIGHT = 3
    DETAIL = 4


class Figure(NamedTuple):
    """A result as pages show it. One that does not exist yet is not supplied."""

    key: Hashable
    name: str
    text: str
    rank: Rank


class Source(NamedTuple):
    """Which input is in force in one place. Empty `words` mean that none is."""

    key: Hashable
    subject: str
    part: str
    words: str


SUPPLIERS: list[Callable[[Study], Iterable[Figure | Source]]] = []


class MovedResult(Output):
    name: str
    before: str = Field(description="As pages show it, or words where there is no figure.")
    after: str


@dataclass
class Effects:
    displacements: list[str]
    moved: list[MovedResult]
    alters_a_result: bool
    """False where results only appear, which takes nothing from anyone."""

    @property
    def token(self) -> str:
        """Stands for all of them, shown or not. It holds no id, since a rollback may renew ids."""
        return digest(json.dumps([self.displacements, [dict(each) for each in self.moved]]))[:32]

    @property
    def results(self) -> list[MovedResult]:
        return self.moved[:_RESULTS_SHOWN]

    @property
    def sentences(self) -> list[str]:
        found = self.displacements[:_DISPLACEMENTS_SHOWN]
        if more := len(self.displacements) - len(found):
            text = ngettext(
                "The input in force changes in %d more place.",
                "The input in force changes in %d more places.",
                more,
            )
            found.append(text % more)
        if more := len(self.moved) - len(self.results):
            text = ngettext(
                "%d more result changes, besides those listed.",
                "%d more results change, besides those listed.",
                more,
            )
            found.append(text % more)
        elif found and not self.moved:
            found.append(_("No result changes in the digits that are shown."))
        return found


class AskFirst(APIException):
    status_code = 428

    def __init__(self, detail: str, effects: Effects) -> None:
        shown: dict[str, Any] = {
            "effects": effects.sentences,
            "results": [dict(each) for each in effects.results],
        }
        super().__init__({"detail": detail, **shown, "token": effects.token})


class Baseline:
    """A study's results and inputs in force. Take it inside a write, before any change."""

    def __init__(self, study: Study) -> None:
        supplied = [each for supply in SUPPLIERS for each in supply(study)]
        self.figures = {each.key: each for each in supplied if isinstance(each, Figure)}
        self.sources = {each.key: each for each in supplied if isinstance(each, Source)}

    def effects_of(self, edit: Edit) -> Effects:
        # What is remembered from here on is kept under stamps that a rollback never brings back.
        renew_stamps(edit)
        after = Baseline(edit.study)
        sides = self.figures, after.figures
        moved = [
            each
            for each in sorted((self.figures | after.figures).values(), key=lambda each: each.rank)
            if len({_text(side, each.key) for side in sides}) > 1
        ]
        return Effects(
            list(_displacements(self.sources, after.sources)),
            [
                MovedResult(
                    name=shortened(each.name, 120),
                    before=_text(self.figures, each.key),
                    after=_text(after.figures, each.key),
                )
                for each in moved
            ],
            any(each.key in self.figures for each in moved),
        )


def _text(figures: dict[Hashable, Figure], key: Hashable) -> str:
    return figures[key].text if key in figures else _("No result")


def _displacements(before: dict[Any, Source], after: dict[Any, Source]) -> Iterator[str]:
    parts: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    for key, old in before.items():
        if old.words and (new := after.get(key)) and new.words != old.words:
            parts[new.subject, old.words, new.words].append(new.part)
    for (subject, old_words, new_words), names in parts.items():
        text = _("For %(place)s, %(new)s will be in force in place of %(old)s.")
        if not new_words:
            text = _("For %(place)s, %(old)s will no longer be in force.")
        yield text % {"place": _place(subject, names), "old": old_words, "new": new_words}


def _place(subject: str, parts: list[str]) -> str:
    named = ", ".join(parts[:_PARTS_NAMED])
    if more := len(parts[_PARTS_NAMED:]):
        named = _("%(some)s and %(count)d more") % {"some": named, "count": more}
    return f"“{shortened(subject)}”" + (f" ({named})" if named else "")
