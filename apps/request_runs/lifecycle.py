"""The steps from waiting to ended. Each is one statement, so that two cannot both be taken."""

import secrets
from collections import Counter
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.db.models.functions import Now

from apps.common.disk import unless_the_disk_is_full
from apps.request_runs.models import KEPT_FOR, Payload, RequestRun
from apps.runs.limits import MOST_ATTEMPTS, limits
from apps.runs.models import ACTIVE, Failure, Status

_UNCLAIMED_ANSWER_KEPT = timedelta(hours=1)


def next_in_turn() -> int | None:
    """The oldest waiting one of whoever has the fewest under way."""
    active = list(RequestRun.objects.filter(status__in=ACTIVE).values_list("pk", "user", "status"))
    running = Counter(user for _pk, user, status in active if status == Status.RUNNING)
    waiting = [(running[user], pk) for pk, user, status in active if status == Status.QUEUED]
    return min(waiting)[1] if waiting else None


def claim(run_id: int) -> str | None:
    """None if it is not waiting."""
    token = secrets.token_hex(16)
    taken = RequestRun.objects.filter(pk=run_id, status=Status.QUEUED).update(
        status=Status.RUNNING, claim=token, attempts=F("attempts") + 1, heard_at=Now()
    )
    return token if taken else None


def held(run_id: int, token: str) -> QuerySet[RequestRun]:
    """Empty once it has been cancelled, or given to another."""
    return RequestRun.objects.filter(pk=run_id, status=Status.RUNNING, claim=token)


def end(runs: QuerySet[RequestRun], status: str, **more: Any) -> None:
    """Without an answer. What was uploaded is of no more use."""
    for run_id in list(runs.values_list("pk", flat=True)):
        with transaction.atomic():
            if runs.filter(pk=run_id).update(status=status, finished_at=Now(), **more):
                Payload.objects.filter(run=run_id).delete()


def cancel(runs: QuerySet[RequestRun]) -> None:
    end(runs.filter(status__in=ACTIVE, has_written=False), Status.CANCELLED)


def try_again(lost: QuerySet[RequestRun]) -> None:
    """A write has a key, so a second attempt repeats only its answer."""
    end(lost.filter(attempts__gte=MOST_ATTEMPTS), Status.FAILED, failure=Failure.WORKER_LOST)
    lost.update(status=Status.QUEUED, progress=0)


def recover_lost() -> None:
    lost = RequestRun.objects.filter(status=Status.RUNNING, heard_at__lt=Now() - limits().silence)
    if lost.exists():
        with unless_the_disk_is_full():
            try_again(lost)


def forget_the_old() -> None:
    unwanted = Q(is_kept=False, finished_at__lt=Now() - _UNCLAIMED_ANSWER_KEPT)
    old = RequestRun.objects.filter(unwanted | Q(finished_at__lt=Now() - KEPT_FOR))
    if old.exists():
        old.delete()
