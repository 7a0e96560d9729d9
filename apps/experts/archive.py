"""What must hold of an archive's experts and rounds."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.common.stored_names import stored_name
from apps.experts.closed_rounds import KEPT_FIELDS
from apps.experts.models import MOST_EXPERTS, Expert, Round
from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, place_of, too_many
from apps.projects.archive.values import reader
from hra_core.errors import Problem


@archive_rule
def _panel(rows: Rows) -> Iterator[Problem]:
    numbers = sorted(each.number for each in rows.of(Round).values())
    if not numbers or numbers != list(range(1, len(numbers) + 1)):
        cause = _("A study has one round or more, numbered from 1 with no gap.")
        yield Problem(stored_name(Round), cause)
    # An earlier round that is open has a rule of its own, which names the real cause.
    rounds = rows.of(Round).values()
    closed = {str(each.number) for each in rounds if each.closed or each.number < numbers[-1]}
    for expert in rows.of(Expert).values():
        if not closed >= expert.closed_rounds.keys():
            yield Problem(place_of(expert, "closed_rounds"), _("Name only rounds that are closed."))
    yield from too_many(Expert, len(rows.of(Expert)), MOST_EXPERTS)


def _says_by_round(value: Any) -> None:
    if not (isinstance(value, dict) and all(isinstance(say, dict) for say in value.values())):
        raise ValueError(_("This should be an object with an object for each closed round."))
    columns = {field.name: field for field in Expert._meta.concrete_fields}
    for say in value.values():
        if say.keys() != set(KEPT_FIELDS):
            raise ValueError(_("Each closed round has these fields: %s.") % ", ".join(KEPT_FIELDS))
        for name, given in say.items():
            reader(columns[name])(given)


# By the rounds' numbers, which are no ids.
JSON_CHECKS["experts.expert.closed_rounds"] = _says_by_round
