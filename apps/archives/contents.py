"""An archive's rows as unsaved model objects, which still have the archive's ids."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, UniqueConstraint
from django.utils.translation import gettext as _

from apps.archives.container import Document
from apps.archives.tables import STUDY, Table, tables
from apps.archives.versions import Row
from apps.common.stored_names import stored_name
from apps.projects.archive.rules import RowT, place_of, refuse_any
from apps.projects.archive.values import kind_of, read_id, reader
from apps.projects.models import HistoryEntry
from hra_core.errors import Problem


class Contents:
    """Raises InputError unless every field, reference and uniqueness rule holds."""

    def __init__(self, document: Document) -> None:
        self.by_table: dict[str, dict[int, Any]] = {name: {} for name in tables()}
        self.team_entries: set[int] = set()
        """The history entries that a member made, and not an expert."""
        self._files = document.files
        refuse_any(self._read(document))
        refuse_any(self._dangling())
        refuse_any(problem for table in tables().values() for problem in self._repeated(table))

    def of(self, model: type[RowT]) -> dict[int, RowT]:
        """By id, in rising order."""
        return self.by_table[stored_name(model)]

    def _read(self, document: Document) -> Iterator[Problem]:
        if len(document.tables.get(STUDY, ())) != 1:
            yield Problem(STUDY, _("An archive holds exactly one study."))
        for name, rows in sorted(document.tables.items()):
            if name in tables():
                yield from self._read_table(tables()[name], rows)
                self.by_table[name] = dict(sorted(self.by_table[name].items()))
            else:
                yield Problem(name, _("There is no such table."))

    def _read_table(self, table: Table, rows: list[Row]) -> Iterator[Problem]:
        found = self.by_table[table.name]
        readers = {"id": read_id} | {name: reader(c) for name, c in table.columns.items()}
        stored_as = {"id": "id"} | {name: c.attname for name, c in table.columns.items()}
        for name, column in table.columns.items():
            if kind_of(column) == "file":
                readers[name] = self._file
        known = {*readers, *["seal"] * table.is_sealed}
        for number, row in enumerate(rows, 1):
            values, causes = {}, {}
            for name, read in readers.items():
                try:
                    values[stored_as[name]] = read(row[name])
                except KeyError:
                    causes[name] = _("This is missing.")
                except ValueError as error:
                    causes[name] = str(error)
            for name in sorted(row.keys() - known):
                causes[f"{name!r:.60}"] = _("There is no such field.")
            if values.get("id") in found:
                causes["id"] = _("Another row has this id.")
            for name, cause in causes.items():
                yield Problem(f"{table.name}, line {number}, {name}", cause)
            if not causes:
                if table.model is HistoryEntry and row["user"] is not None:
                    self.team_entries.add(row["id"])
                nobody = {stored_as[name]: None for name in table.people}
                found[row["id"]] = table.model(**values | nobody)

    def _file(self, digest: Any) -> bytes:
        if not isinstance(digest, str) or digest not in self._files:
            raise ValueError(_("The archive has no such file."))
        return self._files[digest]

    def _dangling(self) -> Iterator[Problem]:
        for table in tables().values():
            for name, target in table.references.items():
                known = self.of(target)
                for row in self.of(table.model).values():
                    wanted = getattr(row, table.columns[name].attname)
                    if wanted is not None and wanted not in known:
                        words = {"kind": target._meta.verbose_name, "id": wanted}
                        cause = _("The archive has no %(kind)s %(id)d.") % words
                        yield Problem(place_of(row, name), cause)

    def _repeated(self, table: Table) -> Iterator[Problem]:
        """The database would refuse these too, but without saying which row."""
        for constraint in table.model._meta.constraints:
            if not isinstance(constraint, UniqueConstraint) or not constraint.fields:
                continue
            names = [name for name in constraint.fields if name != "study"]
            only = _plain_condition(constraint.condition or Q(), table)
            if only is None or not table.columns.keys() >= set(names):
                continue
            first: dict[tuple[Any, ...], int] = {}
            for row in self.of(table.model).values():
                key = tuple(getattr(row, table.columns[name].attname) for name in names)
                counts = None not in key and all(getattr(row, n) == v for n, v in only.items())
                if counts and first.setdefault(key, row.pk) != row.pk:
                    cause = _("This repeats the row with id %(id)d, against the rule “%(rule)s”.")
                    words = {"id": first[key], "rule": constraint.name.replace("_", " ")}
                    yield Problem(place_of(row), cause % words)


def _plain_condition(condition: Q, table: Table) -> dict[str, Any] | None:
    """The values that a row must have, or None for a condition that only the database reads."""
    pairs = [child for child in condition.children if isinstance(child, tuple)]
    plain = len(pairs) == len(condition) and condition.connector == Q.AND and not condition.negated
    if plain and all(name in table.columns for name, _value in pairs):
        return {table.columns[name].attname: value for name, value in pairs}
    return None
