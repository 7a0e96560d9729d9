"""A study's actions, with where each came from and what it does to a result."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from apps.actions.models import DONE, Action, ActionOrigin, PlannedChange
from apps.common.templatetags.components import probability
from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.risk.headlines import main_subject
from apps.risk.improvements import Improvement, Improvements, risk_words
from apps.risk.subjects import Subjects
from hra_core.errors import InputError

MOST_ACTIONS = 10_000


def add_actions(edit: Edit, rows: Iterable[dict[str, Any]]) -> list[Action]:
    stored = Action.objects.filter(study=edit.study)
    last = stored.aggregate(last=Max("number"))["last"] or 0
    found = [Action(study=edit.study, number=n, **row) for n, row in enumerate(rows, last + 1)]
    if stored.count() + len(found) > MOST_ACTIONS:
        raise InputError.at("text", _("A study has room for %s actions.") % f"{MOST_ACTIONS:,}")
    edit.create_many(found)
    return found


@dataclass
class Effect:
    """Of an action that is a ranked improvement. Without `change`, `why_not` says why."""

    planned: PlannedChange
    ranking: Improvements
    change: Improvement | None

    @property
    def why_not(self) -> str:
        if self.ranking.answer.result:
            return _("Its change has been made since, or is no longer on offer.")
        return _("Its effect is not known until “%s” has a ranking.") % self.ranking.subject.title


def effect_words(result: str, before: float, after: float) -> str:
    words = {
        "effect": risk_words(1 - after / before if before else 0).capitalize(),
        "result": result,
        "before": probability(before),
        "after": probability(after),
    }
    return _("%(effect)s: “%(result)s” from %(before)s to %(after)s") % words


@dataclass
class Entry:
    row: Action
    origins: list[ActionOrigin]
    effect: Effect | None

    @property
    def effect_words(self) -> str:
        row, effect = self.row, self.effect
        if row.before is not None and row.after is not None:
            made = effect_words(row.result, row.before, row.after)
            return _("%s, when it was made in the study.") % made
        if effect and effect.change:
            title, base = effect.ranking.subject.title, effect.ranking.base or 0
            return effect_words(title, base, effect.change.value) + "."
        return effect.why_not if effect else ""

    @property
    def awaits_its_change(self) -> bool:
        return bool(self.row.status in DONE and self.effect and self.effect.change)


class Register:
    def __init__(self, study: Study, subjects: Subjects | None = None) -> None:
        self.study, self._subjects = study, subjects
        self.rows = list(Action.objects.filter(study=study))
        self._rankings: dict[str, Improvements] = {}

    @cached_property
    def origins(self) -> list[ActionOrigin]:
        rows = ActionOrigin.objects.filter(study=self.study).select_related("error", "cause")
        return list(rows) if self.rows else []

    def effect_of(self, planned: PlannedChange) -> Effect:
        """On the result that it was ranked for, or else on the first headline. Either is named."""
        subjects = self._subjects = self._subjects or Subjects(self.study)
        if planned.of not in self._rankings:
            subject = subjects.find(planned.of) or main_subject(subjects)
            self._rankings[planned.of] = Improvements(subject)
        ranking = self._rankings[planned.of]
        return Effect(planned, ranking, ranking.by_key.get(ranking.keys.in_force(planned)))

    def entries(self, rows: Iterable[Action]) -> list[Entry]:
        origins = defaultdict(list)
        for origin in self.origins:
            origins[origin.action_id].append(origin)
        stored = PlannedChange.objects.filter(study=self.study) if self.rows else ()
        planned = {row.action_id: row for row in stored}
        return [
            Entry(
                row, origins[row.pk], self.effect_of(planned[row.pk]) if row.pk in planned else None
            )
            for row in rows
        ]

    @cached_property
    def every(self) -> list[Entry]:
        return self.entries(self.rows)

    def answering(self, field: str) -> dict[int, list[Action]]:
        """By the id of an `error` or of a `cause`."""
        rows, found = {row.pk: row for row in self.rows}, defaultdict(list)
        for origin in self.origins:
            if (key := getattr(origin, f"{field}_id")) and origin.action_id in rows:
                found[key].append(rows[origin.action_id])
        return dict(found)
