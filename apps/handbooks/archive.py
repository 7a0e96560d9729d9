"""What an archive's methods and corrections must be."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.handbooks.models import StudyCorrection
from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, place_of
from hra_core.errors import InputError, Problem
from hra_core.published_tables import table_values
from hra_core.team_method import TeamMethodDefinition


def _check_definition(given: Any) -> None:
    try:
        TeamMethodDefinition.read(given)
    except InputError as error:
        raise ValueError(str(error.problems[0])) from None


JSON_CHECKS["handbooks.studymethod.definition"] = _check_definition


@archive_rule
def _corrections(contents: Rows) -> Iterator[Problem]:
    for row in contents.of(StudyCorrection).values():
        if not (known := table_values().get(row.entry)):
            yield Problem(place_of(row, "entry"), _("No table has this value."))
        elif cause := known.why_not(row.value):
            yield Problem(place_of(row, "value"), cause)
        elif not row.reason.strip():
            yield Problem(place_of(row, "reason"), _("This may not be empty."))
