"""What must hold of an archive's actions."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.actions.models import ActionOrigin, PlannedChange
from apps.projects.archive.rules import Rows, archive_rule, place_of
from apps.risk.archive import change_problems
from hra_core.errors import Problem


@archive_rule
def _origins(rows: Rows) -> Iterator[Problem]:
    for row in rows.of(ActionOrigin).values():
        if bool(row.error_id) == bool(row.cause_id):
            yield Problem(place_of(row), _("Give either an error or a cause."))
    yield from change_problems(rows.of(PlannedChange).values())
