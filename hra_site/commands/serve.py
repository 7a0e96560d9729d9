"""Bring the database up to date and serve the web application."""

import argparse
import os
import socket
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from importlib.util import find_spec

from hra_core.errors import InputError
from hra_site.django_setup import using_the_database

_EVERY_ADDRESS = ("0.0.0.0", "::")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="add the example studies")
    parser.add_argument("--host", metavar="H", default="127.0.0.1", help="default: %(default)s")
    parser.add_argument("--port", metavar="N", type=int, default=8000, help="default: %(default)s")
    parser.add_argument("--data-dir", metavar="DIR", help="where studies are kept")
    parser.add_argument(
        "--processes", metavar="N", type=int, help="serve with Gunicorn; needs REDIS_URL"
    )


def run(arguments: argparse.Namespace) -> None:
    if arguments.processes is not None:
        _check_processes(arguments.processes)
    listener = _listen(arguments.host, arguments.port)
    host = f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    if arguments.data_dir:
        os.environ["HRA_DATA_DIR"] = arguments.data_dir
    if arguments.host in _EVERY_ADDRESS:
        host = "127.0.0.1" if listener.family == socket.AF_INET else "[::1]"
    if not (os.environ.get("HRA_ALLOWED_HOSTS") or os.environ.get("HRA_URL")):
        os.environ["HRA_ALLOWED_HOSTS"] = "*" if arguments.host in _EVERY_ADDRESS else host

    from django.conf import settings
    from django.db import connections
    from django.urls import reverse

    from hra_site.wsgi import application

    # isort: split
    from apps.archives.limits import MEGABYTE, limits
    from apps.onboarding.first_start import prepare
    from hra_site.database_timeouts import limit_database_waits
    from hra_site.serving import Site, capacity
    from hra_site.serving.admission import Admission

    carrier = _carrier(settings.REDIS_URL)
    with using_the_database():
        setup_path = prepare(demo=arguments.demo, alone=not arguments.processes)
    connections.close_all()
    limit_database_waits()

    url = settings.PUBLIC_URL or f"http://{host}:{listener.getsockname()[1]}"
    home = url + reverse("studies")  # This loads the views, so that no request waits for that.
    room = capacity.OF_GUNICORN if arguments.processes else capacity.OF_WAITRESS
    admitting = Admission(application, room)
    site = Site(admitting, listener, url.partition(":")[0], limits().file_megabytes * MEGABYTE)

    def announce() -> None:
        if setup_path:
            print(f"Create the first account with this one-time link:\n\n    {url}{setup_path}\n")
        print(f"HRA Workbench is at {home}")
        print(f"Its data folder is {settings.DATA_DIR}\nPress Ctrl+C to stop.", flush=True)

    if arguments.processes:
        from hra_site.serving import gunicorn_server

        gunicorn_server.serve(site, arguments.processes, announce)
    else:
        from hra_site.serving import waitress_server

        waitress_server.serve(site, carrier, announce)


def _check_processes(count: int) -> None:
    if count < 1:
        raise InputError.at("--processes", f"Give 1 or more, not {count}.")
    if not find_spec("gunicorn"):
        cause = 'This needs Gunicorn, which does not run on Windows: pip install ".[server]"'
        raise InputError.at("--processes", cause)
    if not os.environ.get("REDIS_URL"):
        raise InputError.at("REDIS_URL", "With --processes, workers carry out the runs. Set this.")


def _carrier(redis_url: str) -> AbstractContextManager[None]:
    """With Redis, `hra worker` carries out the runs. Without, this process does."""
    if redis_url:
        from apps.runs.redis_address import redis_address

        redis_address()
        return nullcontext()

    return _carrying_everything()


@contextmanager
def _carrying_everything() -> Iterator[None]:
    from apps.request_runs.carrier import carrying_requests
    from apps.runs.embedded import carrying_runs

    with carrying_runs(), carrying_requests():
        yield


def _listen(host: str, port: int) -> socket.socket:
    """Take the port first, so that a second server stops before it touches the first one's data."""
    if not 0 <= port <= 65535:
        raise InputError.at("--port", f"Give a number from 0 to 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "Unknown host"
        cause = f"{reason}. Choose another with --host or --port."
        raise InputError.at(f"{host}:{port}", cause) from None
