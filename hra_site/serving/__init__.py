"""The two web servers behind `hra serve`, which treat a request alike.

Both pass X-Forwarded headers on untouched. Whether to believe them is for the settings to say.
"""

import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple
from wsgiref.types import WSGIApplication

_LONGEST_COMPILING = 300


class Site(NamedTuple):
    application: WSGIApplication
    listener: socket.socket
    scheme: str
    """That of the public address, which a request is taken to have come by."""
    largest_body: int


def warm_up() -> None:
    from hra_core.risk import questions

    questions.warm_up()


@contextmanager
def warming_up_aside() -> Iterator[threading.Thread]:
    """Another process compiles the solver, since a thread that did would slow every page.

    Until it has, the solver is interpreted, which serves small trees at once.
    """
    from hra_core.fault_trees.kernels.jit import Interpreter

    def take_over() -> None:
        with suppress(subprocess.TimeoutExpired):
            compiler.wait(_LONGEST_COMPILING)
        if not has_stopped.is_set():
            warm_up()

    Interpreter.compiling_elsewhere, has_stopped = True, threading.Event()
    command = [sys.executable, "-c", "from hra_site.serving import warm_up; warm_up()"]
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet) as compiler:
        warming = threading.Thread(target=take_over, daemon=True)
        warming.start()
        try:
            yield warming
        finally:
            has_stopped.set()
            compiler.kill()
