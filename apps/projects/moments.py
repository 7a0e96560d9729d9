"""Reading many tables as they were at one moment, while others go on writing."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, cast

from django.db import connection, transaction

_is_inside = ContextVar("inside a moment", default=False)
is_inside_a_moment = _is_inside.get


@contextmanager
def one_moment() -> Iterator[None]:
    """That of the block's first query. Nothing may be written in it.

    Inside a write it does nothing, since the write has the study to itself.
    """
    before = _is_inside.set(True)
    try:
        with nullcontext() if connection.in_atomic_block else _snapshot():
            yield
    finally:
        _is_inside.reset(before)


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    connection.ensure_connection()
    sqlite = cast(Any, connection)
    # The usual mode takes the one lock for writing.
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        sqlite.transaction_mode = usual
