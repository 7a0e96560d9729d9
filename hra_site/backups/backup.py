"""Making a backup, of one moment, while people go on working."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from apps.onboarding.first_start import known_migrations
from hra_core.errors import InputError
from hra_site.backups.container import new_file, pack
from hra_site.backups.holdings import Holdings, holdings
from hra_site.backups.row_transfer import (
    Database,
    copy_everything,
    in_place_of_the_database,
    scratch_file,
)


def make_backup(name: str) -> Holdings:
    """The database is not migrated first, so this is also the way back from an upgrade."""
    source = connections[DEFAULT_DB_ALIAS]
    with new_file(name) as file, scratch_file() as scratch:
        with _one_moment(source):
            if not (held := holdings(source)).accounts:
                cause = "It has no account to back up. Check HRA_DATA_DIR and DATABASE_URL."
                raise InputError.at(str(source.settings_dict["NAME"]), cause)
            applied = known_migrations().loader.applied_migrations
            with in_place_of_the_database(scratch) as copy:
                executor = MigrationExecutor(copy)
                whole = executor.migration_plan(executor.loader.graph.leaf_nodes())
                plan = [(m, back) for m, back in whole if (m.app_label, m.name) in applied]
                executor.migrate([], plan)
                with transaction.atomic():
                    copy_everything(source, copy, backup=copy)
        pack(scratch, file)
    return held


@contextmanager
def _one_moment(database: Database) -> Iterator[None]:
    """Not `atomic`, which on SQLite would keep every writer waiting."""
    postgresql = database.vendor == "postgresql"
    with database.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" if postgresql else "BEGIN")
    try:
        yield
    finally:
        database.close()
