import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

from apps.request_runs.middleware import STEP_ASIDE
from hra_site.serving.admission import Admission
from hra_site.serving.capacity import Capacity
from tests.waiting import until


class Site:
    """Lets one request work and one wait. Those for /held and /aside end when they are let go."""

    def __init__(self):
        self.begun, self.threads, self.let_go = [], set(), threading.Event()
        self.gate = Admission(self.application, Capacity(working=1, waiting=1, aside=1))

    def application(self, environ, start_response):
        path = environ["PATH_INFO"]
        self.threads.add(threading.current_thread())
        with environ[STEP_ASIDE]() if path == "/aside" else nullcontext():
            self.begun.append(path)
            if path in ("/held", "/aside"):
                assert self.let_go.wait(30)
        if path == "/fails":
            raise ZeroDivisionError
        start_response("200 OK", [])
        return [b"done"]

    def ask(self, path, method="GET"):
        said = []
        body = self.gate({"PATH_INFO": path, "REQUEST_METHOD": method}, lambda *x: said.extend(x))
        return int(said[0][:3]), dict(said[1]), b"".join(body)


def test_past_capacity_the_answer_is_503_at_once():
    site = Site()
    with ThreadPoolExecutor(4) as clients:
        asked = [clients.submit(site.ask, "/held") for _ in range(3)]
        until(lambda: any(each.done() for each in asked))
        status, headers, body = site.ask("/api/v1/studies/", "POST")
        assert (status, headers["Retry-After"], "Refresh" in headers) == (503, "2", False)
        assert "Nothing was changed" in json.loads(body)["detail"]
        status, headers, body = site.ask("/")
        assert (status, headers["Refresh"], b"The server is busy" in body) == (503, "2", True)
        assert site.ask("/static/css/base.css")[0] == 200
        asked.append(clients.submit(site.ask, "/healthz"))
        site.let_go.set()
    assert sorted(each.result()[0] for each in asked) == [200, 200, 200, 503]
    assert "/api/v1/studies/" not in site.begun and site.ask("/")[0] == 200


def test_one_that_waits_for_a_run_takes_nobodys_place():
    site = Site()
    with ThreadPoolExecutor(1) as clients:
        waiting = clients.submit(site.ask, "/aside")
        until(lambda: site.begun)
        assert site.ask("/")[0] == 200
        site.let_go.set()
    assert waiting.result()[0] == 200


def test_no_failure_uses_up_a_place_and_one_thread_serves_a_quiet_site():
    site = Site()
    for _ in range(3):
        with pytest.raises(ZeroDivisionError):
            site.ask("/fails")
    assert site.ask("/")[0] == 200 and len(site.threads) == 1
