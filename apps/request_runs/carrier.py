"""Carrying slow requests out. They have lanes of their own, and never wait behind a calculation.

The lanes watch the table and not Redis, so that a report needs no more than a save does.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial

from django.db import Error, OperationalError, connection
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils.translation import gettext as _

from apps.request_runs import lifecycle
from apps.request_runs.children import RequestChild, give_back, retire_all, take_child
from apps.request_runs.models import RequestRun
from apps.runs.limits import limits
from apps.runs.models import Failure, Status
from apps.runs.recovery import repeat

_LANES, _LOOK_EVERY, _REPORT_EVERY = 2, 0.4, 0.5
# A submission holds a study's inputs and its report in four forms, where a run holds one.
_MEMORY_FACTOR = 2
_own_lanes = threading.Semaphore(_LANES)


def carry_out_waiting(stopping: threading.Event) -> None:
    while not stopping.is_set() and (run_id := lifecycle.next_in_turn()):
        carry_out(run_id, stopping)


def carry_out(run_id: int, stopping: threading.Event) -> None:
    if not (token := lifecycle.claim(run_id)):
        return
    child, held = take_child(), lifecycle.held(run_id, token)
    try:
        child.begin(run_id, token)
        excess = _watch(child, held, stopping)
    finally:
        give_back(child)
    if excess:
        lifecycle.end(held, Status.FAILED, failure=excess[0], message=excess[1])
    elif stopping.is_set():
        # An orderly stop is not the request's fault, and costs it no attempt.
        held.update(status=Status.QUEUED, attempts=F("attempts") - 1, progress=0)
    elif held.exists():
        lifecycle.try_again(held)


def _watch(
    child: RequestChild, held: QuerySet[RequestRun], stopping: threading.Event
) -> tuple[Failure, str] | None:
    """Returns the limit that it has passed, if it has."""
    allowed, start = limits(), time.monotonic()
    megabytes = _MEMORY_FACTOR * allowed.megabytes
    while not stopping.is_set():
        child.has_news.wait(_REPORT_EVERY)
        child.has_news.clear()
        if child.news.get("ended") or child.is_gone:
            break
        try:
            if not held.update(heard_at=Now(), **_columns(child)):
                # Either it is cancelled, or it has stored its answer and is about to say so.
                child.has_news.wait(0.1)
                break
        except OperationalError:
            connection.close()
        if time.monotonic() - start > allowed.seconds:
            return Failure.TIME_LIMIT, _("The limit is %g seconds.") % allowed.seconds
        if child.megabytes() > megabytes:
            return Failure.MEMORY_LIMIT, _("The limit is %g MB.") % megabytes
    return None


def _columns(child: RequestChild) -> dict[str, object]:
    return {name: child.news[name] for name in ("progress", "moment") if name in child.news}


def carry_out_here(run_id: int) -> None:
    """For a web server whose request cannot wait for a worker. It is still another process."""

    def carry() -> None:
        try:
            with suppress(Error):  # Whoever waits for it will try again.
                carry_out(run_id, threading.Event())
        finally:
            _own_lanes.release()
            connection.close()

    if _own_lanes.acquire(blocking=False):
        threading.Thread(target=carry, daemon=True).start()


@contextmanager
def carrying_requests() -> Iterator[None]:
    """On leaving, the children are stopped and their requests wait for the next start."""
    limits()  # A bad setting stops the server now, not each request later.
    stopping, trouble = threading.Event(), "Slow requests cannot be taken for now."
    work = [partial(carry_out_waiting, stopping), _LOOK_EVERY, stopping, trouble]
    # They start apart, so that they look in turns.
    lanes = [threading.Timer(lane * _LOOK_EVERY / _LANES, repeat, work) for lane in range(_LANES)]
    for lane in lanes:
        lane.daemon = True
        lane.start()
    try:
        yield
    finally:
        stopping.set()
        for lane in lanes:
            lane.join()
        retire_all()
