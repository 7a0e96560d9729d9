"""What must hold of an archive's wordings."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, place_of
from apps.questionnaires.models import Wording
from apps.questionnaires.wordings import fault_of
from hra_core.errors import Problem


@archive_rule
def _wordings(rows: Rows) -> Iterator[Problem]:
    for row in rows.of(Wording).values():
        if cause := fault_of(row):
            yield Problem(place_of(row, "part"), cause)


def _pairs_of_texts(value: Any) -> None:
    def is_pair(line: Any) -> bool:
        return isinstance(line, list) and [*map(type, line)] == [str, str]

    if not (isinstance(value, list) and all(map(is_pair, value))):
        raise ValueError(_("This should be a list of pairs of texts."))


JSON_CHECKS["questionnaires.seenwording.lines"] = _pairs_of_texts
