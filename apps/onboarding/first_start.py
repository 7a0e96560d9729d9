"""Making the database ready when a server starts, however many start together."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.utils import CursorWrapper
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from apps.accounts.models import User
from apps.common import disk
from apps.common.tokens import digest, new_secret
from apps.onboarding.examples import add_missing_examples
from apps.onboarding.id_counters import raise_counters, read_counters
from apps.onboarding.models import SetupLink
from apps.projects.purge import purge_expired_studies
from hra_core import __version__
from hra_core.errors import InputError

_LOCK = int.from_bytes(b"hra")
_ASK_EVERY = 0.2


@contextmanager
def _in_turn() -> Iterator[None]:
    """PostgreSQL lets go of this lock by itself if its holder dies. SQLite has one server.

    It belongs to a transaction, since a pooler such as PgBouncer passes sessions around between
    those. Migrations commit as they go, so that transaction has a connection of its own.
    """
    if connection.vendor != "postgresql":
        yield
        return
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        holder.set_autocommit(False)
        while not _takes_lock(cursor):
            holder.rollback()  # Those who wait must not use up the pool.
            time.sleep(_ASK_EVERY)
        cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        yield
        holder.rollback()


def _takes_lock(cursor: CursorWrapper) -> bool:
    cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_LOCK])
    return bool(cursor.fetchone()[0])


def known_migrations(place: str = "database") -> MigrationExecutor:
    """Refuses data from a later release, which this one might misread or damage."""
    executor = MigrationExecutor(connection)
    if later := executor.loader.applied_migrations.keys() - executor.loader.graph.nodes.keys():
        cause = f"It is from a later release than {__version__} ({'.'.join(min(later))}). Upgrade."
        raise InputError.at(place, cause)
    return executor


def migrate(place: str = "database") -> None:
    with _in_turn():
        _migrate(place)


def _migrate(place: str) -> None:
    executor = known_migrations(place)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        # SQLite alters a table by copying it, which forgets its counter.
        counters = read_counters(connections[DEFAULT_DB_ALIAS])
        call_command("migrate", verbosity=0, interactive=False)
        raise_counters(connections[DEFAULT_DB_ALIAS], counters)


def prepare(*, demo: bool, alone: bool = True) -> str | None:
    """Make the database ready. While it has no account, return the path of a new setup link.

    A server that may not be `alone` leaves the links that the others have printed.
    """
    with _in_turn():
        _migrate("database")
        purge_expired_studies()
        first = User.objects.order_by("id").first()
        if first or alone:
            SetupLink.objects.all().delete()
        if first:
            if demo and not disk.is_full():
                add_missing_examples(first)
            return None
        secret = new_secret()
        SetupLink.objects.create(digest=digest(secret), with_examples=demo)
        return reverse("setup", args=[secret])
