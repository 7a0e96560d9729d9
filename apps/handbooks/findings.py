"""What the team has that a study has not taken up."""

from collections.abc import Collection

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.common.findings import NOTE, Finding, Place, finding_about
from apps.handbooks.corrections import StudyTables
from apps.handbooks.models import StudyMethod, TeamMethod
from apps.projects.models import Study

_CORRECTED = ngettext_lazy(
    "The team has corrected %(count)d value of a method that this study uses",
    "The team has corrected %(count)d values of methods that this study uses",
    "count",
)
_NEWER = ngettext_lazy(
    "The team has a later version of %(count)d method",
    "The team has later versions of %(count)d methods",
    "count",
)


def with_later_versions(study: Study) -> list[tuple[StudyMethod, TeamMethod | None]]:
    if not (held := list(StudyMethod.objects.filter(study=study))):
        return []
    teams = {row.origin: row for row in TeamMethod.objects.filter(team=study.team_id or 0)}
    pairs = ((row, teams.get(row.origin)) for row in held)
    return [(row, new if new and new.edition > row.edition else None) for row, new in pairs]


def handbook_findings(tables: StudyTables, methods: Collection[str]) -> list[Finding]:
    if not (tables.study.team_id and methods):
        return []
    url, action = reverse("study-tables", args=[tables.study.pk]), _("See what it would change")
    pending = [x.entry for x in tables.pending if x.entry.key.partition("/")[0] in methods]
    later = [new for _held, new in with_later_versions(tables.study) if new]
    return [
        *finding_about(pending, NOTE, _CORRECTED, action, lambda x: Place("", x.label, url)),
        *finding_about(later, NOTE, _NEWER, action, lambda row: Place("", row.name, url)),
    ]
