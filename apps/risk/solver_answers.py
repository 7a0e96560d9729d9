"""Asking `hra_core.risk` a question: at once if it is quick enough, and otherwise through a run."""

import json
import time
from collections.abc import Mapping
from functools import cached_property
from hashlib import sha256
from threading import Lock
from typing import Any, Generic, TypeVar, cast
from urllib.parse import urlencode

from cachetools import LRUCache
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.masks import masked_like
from apps.common.turns import one_at_a_time
from apps.failure_events.sheets import Lack
from apps.risk.subjects import Subject
from apps.runs.orders import Order, Stored
from hra_core.errors import InputError, Problem
from hra_core.fault_trees.remarks import some_of
from hra_core.numbers import format_probability
from hra_core.risk.inputs import Json
from hra_core.risk.names import human_parameter

Result = TypeVar("Result", covariant=True)

_SECONDS_BEFORE_RETRY, _NEVER = 120, -float("inf")
_kept: LRUCache[str, tuple[Json | None, float]] = LRUCache(maxsize=256)
_lock = Lock()
_late_answers = 0


def late_answers() -> int:
    """Rises when a question that had run out of time is answered after all, with no write."""
    return _late_answers


class Answer(Generic[Result]):
    """A result for the study as it is now; or else what it `lacks`, or the `stored` runs.

    `options` are the query parameters that ask this question again. Results are shared between
    requests, and must not be changed.
    """

    def __init__(
        self,
        subject: Subject,
        question: str,
        given: Mapping[str, object] | None,
        lacks: list[Lack] | None = None,
        options: dict[str, Any] | None = None,
    ) -> None:
        self.subject, self.kind, self.options = subject, f"tree-{question}", options or {}
        self.order = None if given is None else Order({**given, "question": question})
        self._given, self._lacks, self._problems = given, lacks or [], list[Problem]()

    @property
    def run_subject(self) -> str:
        subject, name = self.subject, self.subject.key
        if subject.scope and subject.scope.trees and self.kind == "tree-probabilities":
            name = f"trees:{subject.scope.trees[0]}"
        elif subject.scope and subject.scope.trees and self.kind == "tree-with-dependence":
            name = f"trees:{subject.shared_scope.trees[0]}"
        return f"{name[:80]} {sha256(repr((name, self.options)).encode()).hexdigest()[:12]}"

    @property
    def start_url(self) -> str:
        query = urlencode({"of": self.subject.key, **self.options}, doseq=True)
        return f"{reverse('api:trees-run', args=[self.subject.plant.study.pk])}?{query}"

    @cached_property
    def _runs(self) -> Stored:
        return _TreeRuns(self.subject.plant.study, self.run_subject, self.kind, self.order)

    @cached_property
    def _found(self) -> tuple[Any, list[Lack]]:
        if self.order is None:
            return None, self._lacks
        with one_at_a_time(self.order.hash):
            return self._find(self.order)

    def _find(self, order: Order) -> tuple[Any, list[Lack]]:
        global _late_answers
        with _lock:
            result, at = _kept.get(order.hash, (None, _NEVER))
        if result is not None:
            return result, []
        if self._runs.current:
            return self._runs.current.result, []
        if time.monotonic() - at < _SECONDS_BEFORE_RETRY:
            return None, []
        from hra_core.risk.questions import at_once  # The solver is slow to load.

        try:
            result = at_once(order.input)
        except InputError as error:
            self._problems += error.problems
            scope, url = self.subject.scope, self.subject.home_url
            found = (
                scope.lack_of(each) if scope else Lack(each.cause, url) for each in error.problems
            )
            return None, [Lack(lack.text, lack.url or url) for lack in found]
        with _lock:
            _kept[order.hash] = result, time.monotonic()
            _late_answers += result is not None and at != _NEVER
        return result, []

    @cached_property
    def result(self) -> Result | None:
        return cast("Result | None", masked_like(self._given, self._found[0]))

    @property
    def lacks(self) -> list[Lack]:
        return [Lack(masked_like(self._given, x.text), x.url) for x in self._found[1]]

    @property
    def problems(self) -> list[Problem]:
        """The solver's refusals, with their places in the input."""
        return self._problems if self.lacks else []

    @property
    def stored(self) -> Stored | None:
        """The runs, if it takes one."""
        if self.lacks or self.order is None:
            return None
        with _lock:
            quick = self.result is not None and _kept.get(self.order.hash, (None,))[0] is not None
        return None if quick or (self.result is not None and not self._runs.current) else self._runs

    @property
    def needs_run(self) -> bool:
        return self.result is None and not self.lacks and self.order is not None


class _TreeRuns(Stored):
    @property
    def changed(self) -> list[str]:
        """Names the events and gates, and gives a human failure's old and new value."""
        if not self.outdated or not self.order:
            return []
        then, now = self.outdated.input, json.loads(json.dumps(self.order.input))
        models = then["model"] or {}, now["model"] or {}
        words, moved = [], set()
        for name in now["humans"]:
            old, new = (each.get("parameters", {}).get(human_parameter(name)) for each in models)
            if old is not None and new is not None and old != new:
                values = {
                    "name": name,
                    "old": format_probability(old, 3),
                    "new": format_probability(new, 3),
                }
                words.append(_("%(name)s, from %(old)s to %(new)s") % values)
                moved.add(name)
        for key, text in (
            ("gates", _("the gates %s")),
            ("events", _("the events %s")),
            ("house_events", _("the house events %s")),
            ("initiators", _("the initiators %s")),
            ("parameters", _("the parameters %s")),
            ("initiating_events", _("the initiating events %s")),
            ("event_trees", _("the event trees %s")),
            ("sequences", _("the sequences %s")),
        ):
            names = _differing(*(each.get(key, {}) for each in models))
            if names := [name for name in names if not name.startswith(human_parameter(""))]:
                words.append(text % some_of(names))
        for key, text in (
            ("common_cause", _("the common cause groups")),
            ("exclusions", _("the events that are never together")),
            ("mission_time", _("the mission time")),
        ):
            words += [text] * (models[0].get(key) != models[1].get(key))
        detailed = isinstance(now["humans"], dict)
        if detailed and (others := {*_differing(then["humans"], now["humans"])} - moved):
            words.append(_("the inputs of %s") % some_of(others))
        return words + super().changed


def _differing(old: Json, new: Json) -> list[str]:
    return [name for name in old.keys() | new.keys() if old.get(name) != new.get(name)]
