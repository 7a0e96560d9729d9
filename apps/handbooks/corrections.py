"""The published tables as one study has them: what its team has checked, and what it corrects."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.handbooks.models import StudyCorrection, TableNote
from apps.projects.edits import Edit
from apps.projects.models import Study
from hra_core.corrections import TableValue, table_key
from hra_core.published_tables import table_values
from hra_core.results import Line, Source


class Pending(NamedTuple):
    """A value on which the team and the study differ."""

    entry: TableValue
    now: float
    note: TableNote | None
    """None where the team has withdrawn its correction."""

    @property
    def then(self) -> float:
        return self.entry.value if self.note is None or self.note.value is None else self.note.value


class StudyTables:
    def __init__(self, study: Study) -> None:
        self.study = study

    @cached_property
    def taken_up(self) -> dict[str, StudyCorrection]:
        return {row.entry: row for row in StudyCorrection.objects.filter(study=self.study)}

    @cached_property
    def _notes(self) -> list[TableNote]:
        return list(TableNote.objects.filter(team=self.study.team_id)) if self.study.team_id else []

    def corrections(self, method: str) -> dict[str, dict[str, Any]]:
        """As that method's input takes them."""
        return {
            key: {"value": row.value, "reason": row.reason}
            for key, row in sorted(self.taken_up.items())
            if key.startswith(f"{method}/")
        }

    @cached_property
    def pending(self) -> list[Pending]:
        if not self.study.team_id:
            return []
        teams, found = {note.entry: note for note in self._notes if note.entry}, []
        for key in {**teams, **self.taken_up}:
            entry, own = table_values()[key], self.taken_up.get(key)
            each = Pending(entry, own.value if own else entry.value, teams.get(key))
            found += [each] * (each.now != each.then)
        return found

    @cached_property
    def checks(self) -> dict[str, TableNote]:
        """A check does not hold for a study that lacks the corrections which go with it."""
        notes = {note.table: note for note in self._notes if not note.entry}
        behind = {table_key(each.entry.source) for each in self.pending} if notes else set()
        return {key: note for key, note in notes.items() if key not in behind}

    def marked(self, source: Source) -> Source:
        if source.mark in ("analyst", "team") or not (note := self.checks.get(table_key(source))):
            return source
        citation = _("%(citation)s. Checked by %(note)s") % {
            "citation": source.citation,
            "note": note,
        }
        return Source(table=source.table, citation=citation, mark="checked")

    def marked_lines(self, lines: Iterable[Line]) -> list[Line]:
        return [
            line.model_copy(update={"source": self.marked(line.source)})
            if line.source and self.checks
            else line
            for line in lines
        ]


def take_up_corrections(edit: Edit) -> None:
    tables = StudyTables(edit.study)
    edit.summarise(_("Took up the team's corrections of the tables"))
    edit.switch = _("This takes up the team's corrections.")
    for each in tables.pending:
        own, values = (
            tables.taken_up.get(each.entry.key),
            {"value": each.then, "reason": str(each.note)},
        )
        if own and each.note:
            edit.update(own, **values)
        elif own:
            edit.delete(own)
        else:
            edit.create(StudyCorrection(study=edit.study, entry=each.entry.key, **values))
