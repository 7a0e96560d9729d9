"""Giving up on a PostgreSQL server that has gone silent.

TCP's own limits do not notice a server that is frozen while its machine still answers, and a
statement timeout needs that very server to enforce it.
"""

import time
from typing import Any, TypeVar

import psycopg
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from psycopg.abc import PQGen

from apps.runs.limits import positive_setting

T = TypeVar("T")


def limit_database_waits() -> None:
    """For connections made from now on. Migrations and backups take as long as they need."""
    seconds = positive_setting("HRA_DATABASE_SECONDS", 30)

    def limit(connection: BaseDatabaseWrapper, **_: Any) -> None:
        if connection.vendor == "postgresql":
            raw, wait = connection.connection, connection.connection.wait
            raw.wait = lambda steps, *more, **named: wait(
                _until_silent(steps, raw, seconds), *more, **named
            )

    connection_created.connect(limit, weak=False)


def _until_silent(steps: PQGen[T], connection: psycopg.Connection[Any], seconds: float) -> PQGen[T]:
    """Psycopg resumes an exchange several times a second, whether or not the socket is ready."""
    try:
        awaited, heard = next(steps), time.monotonic()
        while True:
            if ready := (yield awaited):
                heard = time.monotonic()
            elif time.monotonic() - heard > seconds:
                connection.pgconn.finish()
                raise psycopg.OperationalError(f"The database was silent for {seconds:g} seconds.")
            awaited = steps.send(ready)
    except StopIteration as end:
        result: T = end.value
        return result
