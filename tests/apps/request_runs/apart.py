"""Requests are handed on as under `hra serve`, to real processes on the tests' database."""

import os
import threading
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from urllib.parse import urlsplit

from django.core.signals import request_started
from django.db import connection
from django.utils import timezone

from apps.request_runs.carrier import carry_out_waiting
from apps.request_runs.children import retire_all
from apps.request_runs.middleware import STEP_ASIDE
from apps.runs.models import Worker


@contextmanager
def handing_on(monkeypatch):
    def offer(environ, **_signal):
        environ[STEP_ASIDE] = nullcontext

    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        monkeypatch.setenv("DATABASE_URL", f"sqlite:///{name}")
    else:
        monkeypatch.setenv(
            "DATABASE_URL", urlsplit(os.environ["DATABASE_URL"])._replace(path=name).geturl()
        )
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "hra_site.settings")
    request_started.connect(offer)
    try:
        yield
    finally:
        request_started.disconnect(offer)
        for thread in threading.enumerate():
            if thread.name.endswith("(carry)"):
                thread.join()
        retire_all()


def leave_them_waiting():
    """A worker seems to listen, so the web server takes none itself."""
    Worker.objects.create(name="busy", heard_at=timezone.now() + timedelta(hours=1))


def work():
    carry_out_waiting(threading.Event())
