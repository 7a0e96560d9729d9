"""A team's method as a worksheet's questions."""

import math

from django.utils.translation import gettext as _

from apps.failure_events.models import Quantification
from apps.failure_events.questions import Option, Own, Question, error_factor
from apps.failure_events.sheets import by_key
from hra_core.numbers import format_number
from hra_core.team_method.definition import TeamMethodDefinition, TeamMethodRow
from hra_core.team_method.method import OWN_RANGES
from hra_core.team_method.questions import NO_RECOVERY, Asked, questions_of

QUESTIONS = by_key(error_factor())


def _option(asked: Asked, key: str, row: TeamMethodRow | None) -> Option:
    if row is None:
        return Option(key, _("No recovery") if asked.part == "recovery" else key.capitalize())
    if math.isinf(row.number):
        return Option(key, key, figure="HEP = 1")
    return Option(key, key, figure="×" * (asked.part != "nominal") + format_number(row.number))


def _question(asked: Asked) -> Question:
    own = Own(_("Own value"), *OWN_RANGES[asked.part]) if asked.part in OWN_RANGES else None
    if asked.part == "condition" and (row := asked.options[""]):
        help_text = _("At most ×%s.") % format_number(row.number)
        return Question(asked.key, asked.label, help_text, high=1, own=own)
    options = tuple(_option(asked, key, row) for key, row in asked.options.items())
    only = options[0].key if asked.part == "nominal" and len(options) == 1 else ""
    default = NO_RECOVERY if asked.part == "recovery" else only
    return Question(
        asked.key,
        asked.label,
        kind="choice",
        options=options,
        default=default,
        own=own,
        group=asked.tree,
    )


def questions_for(definition: TeamMethodDefinition) -> dict[str, Question]:
    return by_key(*map(_question, questions_of(definition).values())) | QUESTIONS


def of_worksheet(row: Quantification) -> dict[str, Question]:
    return questions_for(row.study_method.tables) if row.study_method else QUESTIONS
