"""The two web servers behind `hra serve`, which treat a request alike.

Both pass X-Forwarded headers on untouched. Whether to believe them is for the settings to say.
"""

import socket
import subprocess
import sys
from contextlib import suppress
from typing import NamedTuple
from wsgiref.types import WSGIApplication


class Site(NamedTuple):
    application: WSGIApplication
    listener: socket.socket
    scheme: str
    """That of the public address, which a request is taken to have come by."""
    largest_body: int


def warm_up() -> None:
    from hra_core.risk import questions

    questions.warm_up()


def warm_up_aside() -> None:
    """Another process compiles the solver, since a thread that did would slow every page.

    Until it has, the solver is interpreted, which serves small trees at once.
    """
    from hra_core.fault_trees.kernels.jit import Interpreter

    Interpreter.compiling_elsewhere = True
    code = "from hra_site.serving import warm_up; warm_up()"
    try:
        with suppress(OSError, subprocess.SubprocessError):
            quiet = subprocess.DEVNULL
            subprocess.run(
                [sys.executable, "-c", code], stdin=quiet, stdout=quiet, stderr=quiet, timeout=300
            )
    finally:
        warm_up()
