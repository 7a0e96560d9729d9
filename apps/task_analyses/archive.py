"""What must hold of an archive's tasks."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.common.stored_names import stored_name
from apps.projects.archive.rules import Rows, archive_rule
from apps.task_analyses.models import Task
from hra_core.errors import Problem


@archive_rule
def _goal(rows: Rows) -> Iterator[Problem]:
    if not rows.of(Task):
        yield Problem(stored_name(Task), _("A study has a goal: one task with no parent."))
