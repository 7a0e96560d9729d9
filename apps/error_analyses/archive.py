"""What must hold of an archive's causes."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.error_analyses import chains
from apps.error_analyses.models import Cause
from apps.projects.archive.rules import Rows, archive_rule, place_of
from hra_core.cream.retrospective import consequents
from hra_core.errors import Problem


@archive_rule
def _chains(rows: Rows) -> Iterator[Problem]:
    causes = rows.of(Cause)
    for row in causes.values():
        path: list[str] = []
        above = causes.get(row.parent_id or 0)
        if above and above.incident_id != row.incident_id:
            yield Problem(place_of(row, "parent"), _("This cause belongs to another incident."))
        while above and len(path) <= len(consequents()):
            path.insert(0, above.antecedent)
            above = causes.get(above.parent_id or 0)
        if above:
            yield Problem(place_of(row, "parent"), _("Its chain leads round in a loop."))
        elif fault := chains.why_not(row, path):
            yield Problem(place_of(row, fault[0]), fault[1])
