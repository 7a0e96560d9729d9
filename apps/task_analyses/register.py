"""The task register: how critical each task is, and which are due for review."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.task_analyses.models import RegisteredTask, ScreeningMatrix
from hra_core.error_analysis.ratings import GRADES


class Screened(NamedTuple):
    row: RegisteredTask
    criticality: str
    """Empty until it has both its grades."""

    @property
    def label(self) -> str:
        return _(GRADES[self.criticality]) if self.criticality else ""

    @property
    def is_critical(self) -> bool:
        return self.criticality in ("high", "medium") and not self.row.screened_out

    @property
    def is_due(self) -> bool:
        due = self.row.review_due
        return bool(due and due <= timezone.localdate() and not self.row.screened_out)


def matrix_of(study: Study) -> ScreeningMatrix:
    return ScreeningMatrix.objects.filter(study=study).first() or ScreeningMatrix()


def screened_tasks(studies: Iterable[Study]) -> list[Screened]:
    """Each by the matrix of its own study."""
    by_id, usual = {study.pk: study for study in studies}, ScreeningMatrix()
    matrices = {row.study_id: row for row in ScreeningMatrix.objects.filter(study__in=by_id)}
    rows = list(RegisteredTask.objects.filter(study__in=by_id))
    for row in rows:
        row.study = by_id[row.study_id]
    return [Screened(row, matrices.get(row.study_id, usual).criticality(row)) for row in rows]


def critical_tasks(studies: Iterable[Study]) -> list[Screened]:
    """Those that are due for review first, and then the most critical."""
    found = (each for each in screened_tasks(studies) if each.is_critical or each.is_due)
    return sorted(found, key=lambda each: (not each.is_due, each.criticality != "high"))


def take_the_teams_matrix(edit: Edit, **_signal: Any) -> None:
    """A new study starts from that of the team's latest study which has one of its own."""
    if edit.study.team_id:
        in_team = ScreeningMatrix.objects.filter(
            study__team=edit.study.team_id, study__deleted_at=None
        )
        if latest := in_team.order_by("study__updated_at").last():
            cells = {name: getattr(latest, name) for name in ScreeningMatrix.CELLS}
            edit.create(ScreeningMatrix(study=edit.study, **cells))
