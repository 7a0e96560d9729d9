"""Knowing which workers are alive, and taking runs back from those that are not.

Times are the database's, since the workers' clocks may differ.
"""

import logging
import secrets
import socket
import threading
from collections.abc import Callable
from contextlib import suppress

from django.db import Error, close_old_connections, connection
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.dispatch import Signal

from apps.common.disk import note_if_full, unless_the_disk_is_full
from apps.common.tokens import digest
from apps.projects.moments import is_inside_a_moment
from apps.runs.limits import MOST_ATTEMPTS, limits
from apps.runs.models import Failure, Run, Status, Worker

logger = logging.getLogger(__name__)
run_ended = Signal()
"""Sent with `run_id` after an attempt, which may also have been cancelled or put back."""


def try_again(lost: QuerySet[Run]) -> None:
    spent = lost.filter(attempts__gte=MOST_ATTEMPTS)
    for run_id in list(spent.values_list("pk", flat=True)):
        if spent.filter(pk=run_id).update(
            status=Status.FAILED, failure=Failure.WORKER_LOST, finished_at=Now()
        ):
            run_ended.send_robust(Run, run_id=run_id)
    lost.filter(attempts__lt=MOST_ATTEMPTS).update(status=Status.QUEUED, progress=0, sent_at=None)


def recover_lost_runs() -> None:
    """Readers call this too: with no worker left, nothing else would."""
    lost = Run.objects.filter(status=Status.RUNNING, heard_at__lt=Now() - limits().silence)
    if not is_inside_a_moment() and lost.exists():
        with unless_the_disk_is_full():
            try_again(lost)


def _host() -> str:
    return digest(socket.gethostname())[:16]


def worker_is_listening(*, on_this_host: bool = False) -> bool:
    heard = Worker.objects.filter(heard_at__gte=Now() - limits().silence)
    return (heard.filter(name__startswith=_host()) if on_this_host else heard).exists()


def repeat(
    work: Callable[[], object],
    pause: float,
    stopping: threading.Event,
    trouble: str = "Runs cannot be taken for now.",
) -> None:
    """The body of a carrier's thread. It outlives a database or a broker that is away."""
    failing = False
    while not stopping.is_set():
        try:
            close_old_connections()
            work()
            failing = False
        except Exception as error:
            if note_if_full(error):
                logger.debug("%s The disk is full.", trouble)  # Its own warning says so.
            elif not failing:
                logger.exception("%s Trying again.", trouble)
            failing = True
        stopping.wait(pause)
    connection.close()


def keep_watch(stopping: threading.Event, before: Callable[[], object] = lambda: None) -> None:
    """Say that this worker is listening, for as long as `before` succeeds."""
    name, silence = _host() + secrets.token_hex(8), limits().silence

    def report() -> None:
        recover_lost_runs()
        before()
        if not Worker.objects.filter(name=name).update(heard_at=Now()):
            Worker.objects.filter(heard_at__lt=Now() - silence).delete()
            Worker.objects.create(name=name, heard_at=Now())

    repeat(report, silence.total_seconds() / 5, stopping)
    with suppress(Error):
        Worker.objects.filter(name=name).delete()
    connection.close()
