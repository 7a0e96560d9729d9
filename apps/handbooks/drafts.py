"""A team's method while it is entered: what it lacks, and publishing it."""

import re
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.handbooks.models import MethodRow, TeamMethod
from hra_core.errors import InputError
from hra_core.team_method.definition import CERTAIN, TeamMethodDefinition, TeamMethodRow

_FIELDS = ("part", "name", "option", "p05", "p95")


def as_entered(row: MethodRow) -> TeamMethodRow:
    value = row.value if row.value == CERTAIN else float(row.value) if row.value else None
    return TeamMethodRow(**{name: getattr(row, name) for name in _FIELDS}, value=value)


def as_stored(method: TeamMethod, row: TeamMethodRow) -> MethodRow:
    value = f"{row.value:.15g}" if isinstance(row.value, float) else row.value or ""
    given = {name: getattr(row, name) for name in _FIELDS}
    return MethodRow(team_id=method.team_id, method=method, value=value, **given)


class Draft(NamedTuple):
    definition: dict[str, Any] | None
    lacks: list[str]


def draft_of(method: TeamMethod) -> Draft:
    rows = [as_entered(row) for row in method.rows.all()]
    given = {"name": method.name, "source": method.source or "?", "shape": method.shape}
    lacks = [] if method.source else [_("Name the handbook and its edition.")]
    try:
        found = TeamMethodDefinition.read(given | {"rows": rows})
    except InputError as error:
        for place, cause in error.problems:
            at = re.match(r"rows\[(\d+)]", place)
            lacks.append(_("Row %d: ") % (int(at[1]) + 1) + cause if at else cause)
        return Draft(None, lacks)
    return Draft(None if lacks else found.model_dump(mode="json", exclude_defaults=True), lacks)
