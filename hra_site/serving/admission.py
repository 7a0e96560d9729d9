"""Letting a few requests work and a few more wait. Any beyond those are told to come again.

The web server has many threads, so that one is always free to say so. Each database connection
belongs to a thread, so the work is passed to a second, small set of them.
"""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from functools import partial
from queue import SimpleQueue
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.urls import reverse

from apps.common import views
from apps.request_runs.middleware import STEP_ASIDE
from hra_site.serving.capacity import Capacity

_Job = tuple[Callable[[], list[bytes]], Future[list[bytes]]]


class Admission:
    def __init__(self, application: WSGIApplication, capacity: Capacity) -> None:
        self._application = application
        self._admitted = threading.Semaphore(capacity.working + capacity.waiting)
        self._working = threading.Semaphore(capacity.working)
        self._aside = threading.Semaphore(capacity.aside)
        self._idle: list[SimpleQueue[_Job]] = []
        # A busy server is not a sick one, and a page that lacks its script's words cannot resend.
        self._never_refused = {reverse("health"), reverse("translations")}
        self._refusals = {is_api: views.busy(is_api) for is_api in (False, True)}

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path.startswith(settings.STATIC_URL):
            return self._application(environ, start_response)
        if path in self._never_refused:
            return self._answer(environ, start_response)
        if not self._admitted.acquire(blocking=False):
            return self._refuse(environ, start_response)
        try:
            return self._answer(environ | {STEP_ASIDE: self._stepping_aside}, start_response)
        finally:
            self._admitted.release()

    def _refuse(self, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        refusal = self._refusals[environ["PATH_INFO"].startswith("/api/")]
        headers = list(refusal.items())
        if environ["REQUEST_METHOD"] == "GET":
            headers.append(("Refresh", refusal["Retry-After"]))
        start_response("503 Service Unavailable", headers)
        return [refusal.content]

    def _answer(self, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        with self._working:
            try:
                inbox = self._idle.pop()
            except IndexError:
                inbox = SimpleQueue()
                threading.Thread(target=_work, args=[inbox], daemon=True).start()
            answer = Future[list[bytes]]()
            inbox.put((partial(self._whole, environ, start_response), answer))
            try:
                return answer.result()
            finally:
                self._idle.append(inbox)

    def _whole(self, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
        response = self._application(environ, start_response)
        try:
            return list(response)
        finally:
            getattr(response, "close", lambda: None)()  # Django then sees to its connection.

    @contextmanager
    def _stepping_aside(self) -> Iterator[None]:
        if not self._aside.acquire(blocking=False):
            yield
            return
        self._working.release()
        self._admitted.release()
        try:
            yield
        finally:
            self._admitted.acquire()
            self._working.acquire()
            self._aside.release()


def _work(inbox: SimpleQueue[_Job]) -> None:
    while True:
        job, answer = inbox.get()
        try:
            answer.set_result(job())
        except BaseException as error:
            answer.set_exception(error)
        del job, answer  # An idle thread must not hold on to a large file.
