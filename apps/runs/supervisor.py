"""Carrying out one run. Both carriers call `carry_out_next`, and differ only in what wakes them."""

import json
import logging
import secrets
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial
from typing import Any

from django.db import OperationalError, connection
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from apps.common.disk import note_if_full
from apps.runs.fair_share import next_in_turn
from apps.runs.jobs import JOBS, revision_in, without_revision
from apps.runs.limits import limits
from apps.runs.models import Failure, Run, Status
from apps.runs.processes import ChildProcess
from apps.runs.recovery import run_ended, try_again
from hra_core import __version__

_LOOK_EVERY = 0.4
logger = logging.getLogger(__name__)


class Child(ChildProcess):
    """A job's process, as its parent sees it."""

    def __init__(self, request: dict[str, Any]) -> None:
        self.progress = 0.0
        self.outcome: dict[str, Any] | None = None
        self.ended = threading.Event()
        super().__init__("apps.runs.child")
        threading.Thread(target=self._converse, args=[request], daemon=True).start()

    def _converse(self, request: dict[str, Any]) -> None:
        assert self._process.stdin and self._process.stdout
        # A child that is killed leaves a broken pipe or half a line, and so no outcome.
        with suppress(OSError, ValueError), self._process.stdout as reports:
            with self._process.stdin as pipe:
                pipe.write(json.dumps(request).encode())
            for report in map(json.loads, reports):
                if "progress" in report:
                    self.progress = report["progress"]
                else:
                    self.outcome = report
        self.ended.set()


def carry_out_next(stopping: threading.Event) -> None:
    """The run whose turn it is, or the one after if another worker is quicker."""
    while not stopping.is_set() and (run_id := next_in_turn()):
        if carry_out(run_id, stopping):
            return


def carry_out(run_id: int, stopping: threading.Event) -> bool:
    """Does nothing, and returns False, unless the run is waiting. So none is carried out twice."""
    claim = secrets.token_hex(16)
    if stopping.is_set() or not Run.objects.filter(pk=run_id, status=Status.QUEUED).update(
        status=Status.RUNNING,
        claim=claim,
        attempts=F("attempts") + 1,
        heard_at=Now(),
        software_version=__version__,
    ):
        return False
    run = Run.objects.get(pk=run_id)
    held = Run.objects.filter(pk=run_id, status=Status.RUNNING, claim=claim)
    if run.kind not in JOBS:
        _fail(held, Failure.BUG, _("The worker does not know this kind of run. Is it up to date?"))
        return True
    job = JOBS[run.kind]
    if revision_in(run.input) != job.revision:
        cause = _(
            "It was ordered for another revision of the method than the worker has. "
            "Bring the server and its workers to one release, and run it again."
        )
        _fail(held, Failure.BUG, cause)
        return True
    request = {"function": job.function, "input": without_revision(run.input), "seed": run.seed}
    with closing(Child(request)) as child:
        ending = _watch(child, held, stopping, run_id)
    _once_it_answers(ending, stopping)
    run_ended.send_robust(Run, run_id=run_id)
    return True


def _watch(
    child: Child, held: QuerySet[Run], stopping: threading.Event, run_id: int
) -> Callable[[], object]:
    """Returns the write that ends this attempt."""
    allowed, start = limits(), time.monotonic()
    while not child.ended.wait(_LOOK_EVERY) and not stopping.is_set():
        try:
            if not held.update(progress=child.progress, heard_at=Now()):
                return lambda: None  # Cancelled, or given to another worker.
        except OperationalError:
            connection.close()  # The job needs no database, and goes on.
        if time.monotonic() - start > allowed.seconds:
            limit = _("The limit is %g seconds.") % allowed.seconds
            return partial(_fail, held, Failure.TIME_LIMIT, limit)
        if child.megabytes() > allowed.megabytes:
            limit = _("The limit is %g MB.") % allowed.megabytes
            return partial(_fail, held, Failure.MEMORY_LIMIT, limit)
    if stopping.is_set() and child.outcome is None:
        # An orderly stop is not the run's fault, and costs it no attempt.
        attempts = F("attempts") - 1
        return partial(
            held.update, status=Status.QUEUED, attempts=attempts, progress=0, sent_at=None
        )
    return partial(_store, child.outcome, held, run_id)


def _once_it_answers(write: Callable[[], object], stopping: threading.Event) -> None:
    """A result outlasts an outage or a full disk. One that is refused is not offered again."""
    while True:
        try:
            write()
        except OperationalError as error:
            is_refused = connection.connection and connection.is_usable()
            if (is_refused and not note_if_full(error)) or stopping.wait(_LOOK_EVERY):
                raise
            connection.close()
        else:
            return


def _store(outcome: dict[str, Any] | None, held: QuerySet[Run], run_id: int) -> None:
    if outcome is None:
        try_again(held)
    elif "result" in outcome:
        held.update(status=Status.DONE, progress=1, result=outcome["result"], finished_at=Now())
    elif outcome["failure"] == Failure.BUG:
        logger.error("Run %d failed:\n%s", run_id, outcome["message"])
        _fail(held, Failure.BUG, _("The worker's log has the details, under run %d.") % run_id)
    else:
        _fail(held, outcome["failure"], outcome["message"])


def _fail(held: QuerySet[Run], failure: str, message: str) -> None:
    held.update(status=Status.FAILED, failure=failure, message=message, finished_at=Now())
