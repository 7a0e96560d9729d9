"""The ids that an archive's rows get on this server."""

from collections import defaultdict
from collections.abc import Iterable

from django.db import connection, transaction
from django.db.models import Model

_SPARE = 64


class NewIds:
    """Taken from the database's own counters before any row is stored, so rows go in any order.

    History and revisions also name rows that have been deleted. Each of those gets an id too,
    which no row will ever have: kept as it was, it could point into someone else's study.
    """

    def __init__(self) -> None:
        self._given: dict[type[Model], dict[int, int]] = defaultdict(dict)
        self._spare: dict[type[Model], list[int]] = defaultdict(list)

    def assign(self, model: type[Model], old_ids: Iterable[int]) -> None:
        """In the old order, which is the order of items, experts and worksheet rows."""
        if old := sorted(old_ids):
            self._given[model] |= zip(old, _reserve(model, len(old)), strict=True)

    def of(self, model: type[Model], old_id: int) -> int:
        given, spare = self._given[model], self._spare[model]
        if old_id not in given:
            if not spare:
                spare += reversed(_reserve(model, _SPARE))
            given[old_id] = spare.pop()
        return given[old_id]

    def pairs(self, model: type[Model]) -> list[list[int]]:
        return [[old, new] for old, new in self._given[model].items()]


def _reserve(model: type[Model], count: int) -> list[int]:
    table = model._meta.db_table
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)",
                [table, count],
            )
            return sorted(number for (number,) in cursor.fetchall())
        # SQLite has one writer at a time, and this transaction is that one.
        cursor.execute("SELECT seq FROM sqlite_sequence WHERE name = %s", [table])
        (last,) = cursor.fetchone() or (0,)
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
        cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, last + count])
        return list(range(last + 1, last + count + 1))
