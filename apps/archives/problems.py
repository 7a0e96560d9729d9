"""Saying where in an archive something is wrong."""

from collections.abc import Iterable
from itertools import islice

from django.db.models import Model

from apps.common.stored_names import stored_name
from hra_core.errors import InputError, Problem

_MOST_REPORTED = 20


def place_of(row: Model, field: str = "") -> str:
    return f"{stored_name(row)}, id {row.pk}" + (f", {field}" if field else "")


def refuse_any(problems: Iterable[Problem]) -> None:
    """Stops looking after the first few, so that a file full of faults is refused quickly."""
    if found := list(islice(problems, _MOST_REPORTED)):
        raise InputError(found)
