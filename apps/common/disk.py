"""Room on the disk that holds the database.

Saving stops while a little is still left, since reading needs some too: SQLite's index of its log,
a sign-in. A reserve file gives some back if something else has taken it all.
"""

import errno
import os
import shutil
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
from django.conf import settings
from django.db import OperationalError, connection

MEGABYTE = 2**20
LEAST_FOR_SAVING, _RESERVE = 16 * MEGABYTE, 8 * MEGABYTE
_DRAWN, _KEPT_FOR_STARTING = MEGABYTE // 4, 4 * MEGABYTE
_REMEMBERED_SECONDS = 60
_last_refused = -float("inf")


class DiskFull(Exception):
    """A write was not begun."""


def folder() -> Path | None:
    """None for PostgreSQL, whose disk cannot be seen from here."""
    name = str(connection.settings_dict["NAME"])
    return Path(name).parent if connection.vendor == "sqlite" and name != ":memory:" else None


def free_bytes() -> float:
    return shutil.disk_usage(place).free if (place := folder()) else float("inf")


def is_low() -> bool:
    return free_bytes() < settings.DISK_WARNING_MB * MEGABYTE


def is_full() -> bool:
    """Or was a moment ago, by the database's own word."""
    lately = time.monotonic() - _last_refused < _REMEMBERED_SECONDS
    return free_bytes() < LEAST_FOR_SAVING or (lately and not folder())


def require_room() -> None:
    if free_bytes() < LEAST_FOR_SAVING:
        raise DiskFull


def is_for_lack_of_room(error: BaseException | None) -> bool:
    cause = error and (error.__cause__ or error)
    code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
    return (
        isinstance(cause, DiskFull | psycopg.errors.DiskFull)
        or (isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT))
        or code == sqlite3.SQLITE_FULL
        or (code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN) and is_full())
    )


def note_if_full(error: BaseException | None) -> bool:
    """Whether it is for lack of room. If so, /healthz tells of it, and reading is given some."""
    global _last_refused
    if not is_for_lack_of_room(error):
        return False
    _last_refused = time.monotonic()
    if not isinstance(error, DiskFull):
        draw_on_the_reserve(leaving=_KEPT_FOR_STARTING)
    return True


@contextmanager
def unless_the_disk_is_full() -> Iterator[None]:
    """For a write on the side of a reading, which must not stop that."""
    try:
        yield
    except OperationalError as error:
        if not note_if_full(error):
            raise


def draw_on_the_reserve(leaving: int = 0) -> None:
    """A little at a time, since whatever has filled the disk may take that too."""
    if (place := folder()) and free_bytes() < _DRAWN:
        with suppress(OSError):
            if (left := (place / "reserve").stat().st_size - _DRAWN) >= leaving:
                os.truncate(place / "reserve", left)


def keep_a_reserve() -> None:
    if (place := folder()) and free_bytes() > 2 * LEAST_FOR_SAVING:
        with suppress(OSError), (place / "reserve").open("ab") as file:
            # Zeros might take no room.
            file.write(os.urandom(max(0, _RESERVE - file.tell())))
