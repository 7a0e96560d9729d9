"""Writes that change many rows alike. Each row is named with its version, as in any other write."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework.fields import ListField

from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, WholeField
from apps.projects.edits import shortened
from apps.projects.models import Versioned

RowT = TypeVar("RowT", bound=Versioned)
MOST_ROWS = 1000


class NamedVersionSerializer(StrictSerializer):
    id = WholeField(min_value=1, max_value=2**53)
    version = WholeField()


def versions_field() -> ListField:
    return ListField(child=NamedVersionSerializer(), allow_empty=False, max_length=MOST_ROWS)


def current_rows(rows: QuerySet[RowT], named: Iterable[Mapping[str, int]]) -> list[RowT]:
    """Raises Conflict unless every one is there, at the version that is named."""
    versions = {each["id"]: each["version"] for each in named}
    found = rows.in_bulk(versions)
    for key, version in versions.items():
        if key not in found:
            raise Conflict(_("One of these is not in the study any more. Reload the page."))
        if found[key].version != version:
            cause = _("Someone has changed “%s” since you loaded it. Reload the page.")
            raise Conflict(cause % shortened(found[key]))
    return list(found.values())
