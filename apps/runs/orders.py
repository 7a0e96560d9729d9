"""What other apps use: ask for a run, and find the stored one that answers a question."""

import json
import math
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common import disk
from apps.common.masks import unmasked
from apps.projects.models import Study
from apps.runs.fair_share import require_room
from apps.runs.jobs import JOBS, revision_in, with_revision
from apps.runs.models import ACTIVE, Run, Status
from apps.runs.recovery import recover_lost_runs, worker_is_listening

_ROUNDING = 1e-13


@dataclass(frozen=True)
class Order:
    """A job's whole input, as the study has it now."""

    input: dict[str, Any]
    seed: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "input", unmasked(self.input))

    @cached_property
    def hash(self) -> str:
        text = json.dumps([self.input, self.seed], sort_keys=True, allow_nan=False)
        return sha256(text.encode()).hexdigest()

    def as_stored(self, kind: str) -> "Order":
        """With the present revision of the method, so that no other's run answers it."""
        stored = with_revision(kind, self.input)
        return self if stored == self.input else Order(stored, self.seed)


def _runs(study: Study, subject: str, kind: str) -> QuerySet[Run]:
    return Run.objects.filter(study=study, subject=subject, kind=kind).defer("input", "result")


def _same(then: Any, now: Any) -> bool:
    if isinstance(then, dict) and isinstance(now, dict):
        return then.keys() == now.keys() and all(_same(then[key], now[key]) for key in then)
    if isinstance(then, list) and isinstance(now, list | tuple):
        return len(then) == len(now) and all(map(_same, then, now))
    if isinstance(then, float) and isinstance(now, float):
        return math.isclose(then, now, rel_tol=_ROUNDING)
    return bool(then == now)


def _finished(runs: QuerySet[Run], order: Order) -> Run | None:
    """A derived input's last digit depends on the processor, and a study may move to another."""
    done = runs.filter(status=Status.DONE)
    if found := done.filter(input_hash=order.hash).first():
        return found
    last = done.first()
    return last if last and last.seed == order.seed and _same(last.input, order.input) else None


def start(
    study: Study, subject: str, kind: str, order: Order, user: User | None, capped: bool = True
) -> Run:
    """Call inside `editing`, so that two requests take turns. The same order is run only once."""
    runs, order = _runs(study, subject, kind), order.as_stored(kind)
    under_way = runs.filter(input_hash=order.hash, status__in=ACTIVE)
    if same := under_way.first() or _finished(runs, order):
        return same
    disk.require_room()
    cancel(runs)
    if user and capped:
        require_room(user)
    run = Run.objects.create(
        study=study,
        subject=subject,
        kind=kind,
        input=order.input,
        input_hash=order.hash,
        seed=order.seed,
        started_by=user,
    )
    if settings.REDIS_URL:
        from apps.runs.broker import announce  # Celery is slow to import, and often not needed.

        transaction.on_commit(lambda: announce(run.pk), robust=True)
    return run


def cancel(runs: QuerySet[Run]) -> None:
    """The worker sees it when it next reports progress, and stops the job."""
    runs.filter(status__in=ACTIVE).update(status=Status.CANCELLED, finished_at=Now())


class Stored:
    """How the runs of one kind stand against the study. `order` is None while input is lacking."""

    def __init__(self, study: Study, subject: str, kind: str, order: Order | None) -> None:
        self.kind, self.order = kind, order and order.as_stored(kind)
        self._runs = _runs(study, subject, kind)

    @cached_property
    def current(self) -> Run | None:
        """The finished run for this very input."""
        return _finished(self._runs, self.order) if self.order else None

    @cached_property
    def outdated(self) -> Run | None:
        return None if self.current else self._runs.filter(status=Status.DONE).first()

    @cached_property
    def unfinished(self) -> Run | None:
        """One that is under way, or that came to nothing with this very input."""
        recover_lost_runs()
        last = self._runs.first()
        if last is None or last == self.current or last == self.outdated:
            return None
        same = self.order and last.input_hash == self.order.hash
        return last if last.active or (same and not self.current) else None

    @property
    def unheard(self) -> bool:
        return not worker_is_listening()

    @property
    def changed(self) -> list[str]:
        """In words, what differs from the outdated run's input."""
        if not self.outdated or not self.order:
            return []
        then, now = self.outdated.input, self.order.input
        parts = JOBS[self.kind].parts.items()
        words = [str(text) for name, text in parts if then.get(name) != now.get(name)]
        words += [_("the method, which has been revised")] * (revision_in(then) != revision_in(now))
        return words + [_("the seed")] * (self.outdated.seed != self.order.seed)
