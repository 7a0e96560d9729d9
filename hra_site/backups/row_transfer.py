"""Copying rows between two databases that have the same tables."""

import shutil
import sqlite3
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import psycopg
from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, OperationalError, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.utils import ConnectionHandler

from apps.common.disk import MEGABYTE, is_for_lack_of_room
from apps.onboarding.id_counters import raise_counters, read_counters
from hra_core.errors import InputError

Database = BaseDatabaseWrapper

# Each database keeps its own.
_OWN = {"django_migrations", "hra_backup"}
# Receipts, sign-ins and the first account's link could let a reader in. Workers report again.
# A request must not be carried out by a restore, long after it was made.
_LEFT_EMPTY = {
    "accounts_receipt",
    "django_session",
    "onboarding_setuplink",
    "runs_worker",
    "request_runs_payload",
    "request_runs_requestrun",
}
_ROWS_AT_ONCE = 100


@contextmanager
def scratch_file(size: int = 0, *others: Path) -> Iterator[Path]:
    """In the data folder if that has room for `size` bytes, and else in the first that has."""
    places = [settings.DATA_DIR, *filter(Path.is_dir, others)]
    place = next((each for each in places if shutil.disk_usage(each).free > size), None)
    cause = f"A copy of the database needs about {size // MEGABYTE + 1} MB. Make room there, or "
    cause += "name a folder that has it in TMPDIR."
    if place is None:
        raise InputError.at(", ".join(map(str, places)), cause)
    try:
        with TemporaryDirectory(prefix="backup-", dir=place) as folder:
            yield Path(folder) / "hra.sqlite3"
    except (OSError, sqlite3.Error, OperationalError) as error:
        if is_for_lack_of_room(error):
            raise InputError.at(str(place), "Its disk is full. Make room there.") from None
        raise


@contextmanager
def in_place_of_the_database(file: Path) -> Iterator[Database]:
    """Migrations and models work on the default database, so for a while that is this file."""
    own = connections[DEFAULT_DB_ALIAS]
    options = {"init_command": "PRAGMA synchronous=OFF"}
    described = {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options}
    other = ConnectionHandler({DEFAULT_DB_ALIAS: described})[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = other
    try:
        yield other
    finally:
        other.close()
        connections[DEFAULT_DB_ALIAS] = own


def copy_everything(source: Database, target: Database, *, backup: Database) -> None:
    """In place of the target's rows. Call in a transaction, so that references are checked last."""
    # The backup's tables are ours. A PostgreSQL database may hold others, which are left alone.
    tables = sorted({*backup.introspection.table_names()} - _OWN)
    with target.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {target.ops.quote_name(table)}")
    for table in tables:
        if table not in _LEFT_EMPTY:
            _copy_table(table, source, target)
    raise_counters(target, read_counters(source))


def _copy_table(table: str, source: Database, target: Database) -> None:
    name = target.ops.quote_name(table)
    with target.cursor() as writing:
        columns = [each.name for each in target.introspection.get_table_description(writing, table)]
        listed = ", ".join(map(target.ops.quote_name, columns))
        rows = _rows(source, f"SELECT {listed} FROM {name}")
        try:
            if target.vendor == "postgresql":
                with writing.cursor.copy(f"COPY {name} ({listed}) FROM STDIN") as copy:
                    for row in rows:
                        copy.write_row(row)
            else:
                places = ", ".join(["%s"] * len(columns))
                writing.cursor.executemany(
                    f"INSERT INTO {name} ({listed}) VALUES ({places})",
                    ([_for_sqlite(value, target) for value in row] for row in rows),
                )
        except (psycopg.DataError, psycopg.IntegrityError, sqlite3.IntegrityError) as error:
            raise InputError.at(table, " ".join(str(error).split())) from None
        finally:
            rows.close()  # An open cursor keeps SQLite's file open, and Windows cannot remove that.


def _rows(source: Database, query: str) -> Generator[Sequence[Any]]:
    """JSON passes as text, so that its null stays apart from the database's."""
    with source.chunked_cursor() as cursor:
        cursor.execute(query)
        while rows := cursor.fetchmany(_ROWS_AT_ONCE):
            yield from rows


def _for_sqlite(value: Any, target: Database) -> Any:
    if isinstance(value, datetime):
        return target.ops.adapt_datetimefield_value(value)
    return value.isoformat() if isinstance(value, date) else value
