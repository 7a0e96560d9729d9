"""Several processes with Gunicorn, for a team's server."""

import gc
import sys
import threading
from collections.abc import Callable
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication

from hra_site.serving import Site, warm_up
from hra_site.serving.bodies import with_whole_bodies
from hra_site.serving.capacity import OF_GUNICORN


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, application: WSGIApplication, **options: object) -> None:
        self._application, self._options = application, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:  # Older releases have no control socket to turn off.
                self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        return self._application


def serve(site: Site, processes: int, announce: Callable[[], None]) -> None:
    # Before the fork, so that the processes share the compiled solver and none starts cold.
    warm_up()
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and not thread.daemon:
            thread.join()  # A lock that it held during the fork would never be released.
    gc.freeze()
    # A write holds its study's lock over several queries. After each it would otherwise wait 5 ms
    # for a thread that is drawing a page.
    sys.setswitchinterval(0.001)
    _Gunicorn(
        with_whole_bodies(site),
        bind=f"fd://{site.listener.detach()}",
        workers=processes,
        worker_class="gthread",
        threads=OF_GUNICORN.threads,
        keepalive=130,  # Longer than a proxy keeps an idle connection.
        limit_request_line=8190,  # The most that it allows, short of no limit at all.
        graceful_timeout=20,
        accesslog=None,  # The paths of one-time links are secrets.
        loglevel="warning",
        forwarded_allow_ips="",
        control_socket_disable=True,
        when_ready=lambda _arbiter: announce(),
    ).run()
