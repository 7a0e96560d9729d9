"""What the API and the archive both ask of ratings. Each gives the cause, if it is broken."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from apps.comparisons.models import Comparison
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import not_one_of

BLANK_ANSWER = {"level": "", "score": None, "unknown": False}


def wrong_weights(comparison: Comparison | None) -> str | None:
    is_wrong = comparison and not comparison.of_conditions
    return _("Choose a comparison of the nine conditions.") if is_wrong else None


def wrong_level(condition: str, level: str) -> str | None:
    levels = CONDITIONS[condition].by_key
    return not_one_of(level, levels) if level and level not in levels else None


def fields_answered(values: Mapping[str, Any]) -> list[str]:
    return [name for name, blank in BLANK_ANSWER.items() if values.get(name, blank) != blank]


def answered_twice(fields: list[str]) -> str | None:
    return _("Give only one of level, score and unknown.") if len(fields) > 1 else None
