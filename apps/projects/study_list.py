"""The list of studies: searching it, and what last happened in each."""

import re
from typing import Any

from django.db.models import OuterRef, Q, QuerySet, Subquery

from apps.accounts.models import User
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, WholeField
from apps.projects.models import HistoryEntry, Status, Study
from apps.projects.purge import purge_expired_studies


class StudySearch(StrictSerializer):
    search = TextField(
        required=False,
        max_length=200,
        help_text="Words that are all in the name, the description or the team's name.",
    )
    status = ChoiceField(Status.choices, required=False)
    team = WholeField(required=False)


def listed_studies(user: User, search: str = "", **exactly: Any) -> QuerySet[Study]:
    purge_expired_studies()
    studies = Study.objects.visible_to(user).filter(**exactly).select_related("team")
    # A pattern, since SQLite's `icontains` knows the case of English letters only.
    for word in map(re.escape, search.split()):
        studies = studies.filter(
            Q(name__iregex=word) | Q(description__iregex=word) | Q(team__name__iregex=word)
        )
    return studies


def last_activity(studies: list[Study]) -> dict[int, HistoryEntry]:
    """By study. A change in its team's members is in its history, but is no work on it."""
    entries = HistoryEntry.objects.filter(study=OuterRef("pk"), at__lte=OuterRef("updated_at"))
    chosen = Study.objects.filter(pk__in=[study.pk for study in studies])
    last = chosen.annotate(entry=Subquery(entries.values("pk")[:1])).values("entry")
    return {e.study_id: e for e in HistoryEntry.objects.filter(pk__in=last).defer("response")}
