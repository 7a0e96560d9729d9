"""Making a backup, of one moment, while people go on working."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import gettempdir

from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.migrations.executor import MigrationExecutor

from apps.common.disk import LEAST_FOR_SAVING
from apps.onboarding.first_start import known_migrations
from hra_core.errors import InputError
from hra_site.backups.container import STANDARD_STREAM, new_file, pack
from hra_site.backups.encryption import encrypt, read_recipients
from hra_site.backups.holdings import Holdings, holdings
from hra_site.backups.row_transfer import (
    Database,
    copy_everything,
    in_place_of_the_database,
    scratch_file,
)


def make_backup(name: str, recipients: Sequence[str] = ()) -> Holdings:
    """The database is not migrated first, so this is also the way back from an upgrade."""
    source = connections[DEFAULT_DB_ALIAS]
    keys = read_recipients(recipients)
    # The copy is not encrypted, so it goes beside the backup only if that is not either.
    beside = [] if keys or name == STANDARD_STREAM else [Path(name).parent]
    places = Path(gettempdir()), *beside
    with (
        scratch_file(_size_of(source) * (2 if keys else 1), *places) as scratch,
        new_file(name) as file,
    ):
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
        if keys:
            with scratch.with_suffix(".gz").open("w+b") as packed:
                pack(scratch, packed)
                packed.seek(0)
                encrypt(packed, file, keys)
        else:
            pack(scratch, file)
    return held


def _size_of(database: Database) -> int:
    """With some to spare."""
    query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    if database.vendor == "postgresql":
        query = "SELECT pg_database_size(current_database())"
    with database.cursor() as cursor:
        cursor.execute(query)
        return int(1.2 * cursor.fetchone()[0]) + LEAST_FOR_SAVING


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
