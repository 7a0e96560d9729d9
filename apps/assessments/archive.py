"""What must hold of an archive's ratings and answers."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.assessments.models import Answer, CreamSettings, Rating
from apps.assessments.rules import answered_twice, fields_answered, wrong_level, wrong_weights
from apps.common.stored_names import stored_name
from apps.comparisons.models import Comparison
from apps.projects.archive.rules import Rows, archive_rule, place_of
from hra_core.errors import Problem


@archive_rule
def _ratings(rows: Rows) -> Iterator[Problem]:
    if not rows.of(CreamSettings):
        yield Problem(stored_name(CreamSettings), _("A study has one row of these."))
    for settings in rows.of(CreamSettings).values():
        if cause := wrong_weights(rows.of(Comparison).get(settings.weights_from_id or 0)):
            yield Problem(place_of(settings, "weights_from"), cause)
    rated: list[Rating | Answer] = [*rows.of(Rating).values(), *rows.of(Answer).values()]
    for row in rated:
        if cause := wrong_level(row.condition, row.level):
            yield Problem(place_of(row, "level"), cause)
    for answer in rows.of(Answer).values():
        if cause := answered_twice(fields_answered(vars(answer))):
            yield Problem(place_of(answer), cause)
