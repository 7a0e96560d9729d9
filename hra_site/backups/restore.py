"""Restoring a backup: all of it or nothing, and only where there is nothing to lose."""

from django.db import DEFAULT_DB_ALIAS, IntegrityError, connections, transaction

from apps.onboarding.first_start import migrate
from hra_core.errors import InputError
from hra_site.backups.container import unpack
from hra_site.backups.holdings import Holdings, holdings
from hra_site.backups.row_transfer import (
    Database,
    copy_everything,
    in_place_of_the_database,
    scratch_file,
)


def restore_backup(name: str, key_file: str | None = None) -> tuple[Holdings, str]:
    """Returns what was restored, and when the backup was made."""
    target = connections[DEFAULT_DB_ALIAS]
    _require_empty(target)
    with scratch_file() as scratch:
        made_at = unpack(name, scratch, key_file)
        try:
            with in_place_of_the_database(scratch) as source:
                migrate(name)
            migrate()
            with transaction.atomic():
                if target.vendor == "postgresql":
                    with target.cursor() as cursor:
                        cursor.execute("LOCK TABLE accounts_user IN EXCLUSIVE MODE")
                _require_empty(target)  # A running server may have had its first account since.
                copy_everything(source, target, backup=source)
        except IntegrityError as error:
            raise InputError.at(name, f"Its rows do not fit together: {error}") from None
        finally:
            source.close()
    if target.vendor == "postgresql":
        with target.cursor() as cursor:
            cursor.execute("ANALYZE")  # Else the first pages are planned for empty tables.
    return holdings(target), made_at


def _require_empty(target: Database) -> None:
    held = holdings(target)
    if any(held):
        cause = f"It holds {held}, which would be lost. Use a new data folder or database."
        raise InputError.at(str(target.settings_dict["NAME"]), cause)
