from collections.abc import Iterator

from apps.failure_events.methods.combined.api import why_not_a_part
from apps.failure_events.methods.combined.models import CombinedPart
from apps.failure_events.models import Quantification
from apps.projects.archive.rules import Rows, archive_rule, place_of
from hra_core.errors import Problem


@archive_rule
def _parts(contents: Rows) -> Iterator[Problem]:
    sheets = contents.of(Quantification)
    for row in contents.of(CombinedPart).values():
        if cause := why_not_a_part(sheets[row.quantification_id], sheets[row.worksheet_id]):
            yield Problem(place_of(row, "worksheet"), cause)
