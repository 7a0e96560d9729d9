"""What must hold between an archive's rows. Each app registers its own, in its `archive.py`.

Ask only for what holds in every real study. An undo can leave a cue after its deadline, or a row
more than the API allows, and such a study must still travel.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Protocol, TypeVar

from django.db.models import Model
from django.utils.translation import gettext as _

from apps.common.stored_names import stored_name
from hra_core.errors import InputError, Problem

RowT = TypeVar("RowT", bound=Model)
_MOST_REPORTED = 20


class Rows(Protocol):
    """Unsaved, with the archive's ids. Fields and references have been checked."""

    def of(self, model: type[RowT]) -> dict[int, RowT]: ...


Rule = Callable[[Rows], Iterator[Problem]]
RULES: list[Rule] = []

JSON_CHECKS: dict[str, Callable[[Any], object] | None] = {}
"""By stored name and field. Each raises ValueError with the cause.

A test asks for every JSON field here, so that no id hides in a new one.
"""

RESULT_CHECKS: dict[str, Callable[[Any], object] | None] = {}
"""The same for a finished run, by its kind. A test asks for every kind that is archived."""


def archive_rule(rule: Rule) -> Rule:
    RULES.append(rule)
    return rule


def place_of(row: Model, field: str = "") -> str:
    return f"{stored_name(row)}, id {row.pk}" + (f", {field}" if field else "")


def refuse_any(problems: Iterable[Problem]) -> None:
    """Stops looking after the first few, so that a file full of faults is refused quickly."""
    if found := list(islice(problems, _MOST_REPORTED)):
        raise InputError(found)


def too_many(model: type[Model], count: int, usual_limit: int) -> Iterator[Problem]:
    if count > 2 * usual_limit:
        cause = _("There are %(count)d of these in one place, and there is room for %(most)d.")
        yield Problem(stored_name(model), cause % {"count": count, "most": usual_limit})
