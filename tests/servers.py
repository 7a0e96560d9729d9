"""Real `hra` processes, for tests that start their own."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from benchmarks.compose import compose_stack, missing_programs
from tests.waiting import until

ROOT = Path(__file__).parent.parent
HRA = [sys.executable, "-m", "hra_site"]


def environment(folder, **more):
    outside = ("HRA_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "PYTHONPATH")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(outside)}
    return kept | {"HRA_DATA_DIR": str(folder)} | more


def fetch(url):
    with build_opener(ProxyHandler({})).open(url, timeout=60) as response:
        return response.read().decode()


@contextmanager
def serving(command, env, cwd=ROOT):
    """Start a server on a free port. Gives the process, with its `url` and what it `printed`."""
    with subprocess.Popen(
        [*command, "--port", "0"], env=env, cwd=cwd, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            server.printed = ""
            while "Ctrl+C" not in server.printed:
                line = server.stdout.readline()
                assert line, f"The server stopped after printing: {server.printed}"
                server.printed += line
            server.url = re.search(r"is at (\S+)/", server.printed)[1]
            yield server
        finally:
            server.terminate()


def own_stack(**settings):
    """The compose file's services, with a PostgreSQL and a Redis that a test may stop."""
    if missing := missing_programs():
        pytest.skip(f"This needs the programs of PostgreSQL and Redis: {', '.join(missing)}.")
    return compose_stack(**settings)


def only_child(process):
    """That of a run, and not the solver's compiler or a slow request's."""

    def is_a_run(child):
        with suppress(psutil.Error):
            return "apps.runs.child" in child.cmdline()

    [child] = filter(is_a_run, psutil.Process(process.pid).children())
    return child


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def assert_serves_styled_pages(server):
    assert fetch(f"{server.url}/healthz") == "ok"
    page = fetch(re.search(r"http\S+/setup/\S+", server.printed)[0])
    assert "Create the first account" in page
    styles = [fetch(server.url + path) for path in re.findall(r'"(/static/\S+\.css)"', page)]
    assert any("--accent:" in style for style in styles)
    assert "export" in fetch(f"{server.url}/static/js/outline/editor.js")


def program(name):
    if not (found := shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")):
        pytest.skip(f"This needs the program {name}.")
    return found


@contextmanager
def listening(command, port, **options):
    """Another maker's server, from when it takes connections."""

    def is_open():
        assert process.poll() is None, f"{command[0]} has stopped."
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command, **options) as process:
        try:
            until(is_open)
            yield process
        finally:
            process.terminate()
