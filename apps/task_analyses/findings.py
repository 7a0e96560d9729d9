"""What the task register lacks."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.common.findings import MISSING, NOTE, Finding, Place, finding_about
from apps.projects.models import Study
from apps.task_analyses.register import screened_tasks

_UNSCREENED = ngettext_lazy(
    "%(count)d task of the register is not screened",
    "%(count)d tasks of the register are not screened",
    "count",
)
_UNEXPLAINED = ngettext_lazy(
    "%(count)d task is screened without a reason",
    "%(count)d tasks are screened without a reason",
    "count",
)
_DUE = ngettext_lazy(
    "%(count)d task is due for review", "%(count)d tasks are due for review", "count"
)


def register_findings(study: Study) -> list[Finding]:
    every, url = screened_tasks([study]), reverse("register", args=[study.pk])
    settled = [each for each in every if each.criticality or each.row.screened_out]
    checks = [
        (
            MISSING,
            _UNSCREENED,
            _("Screen them"),
            [x for x in every if not (x.criticality or x.row.screened_out)],
        ),
        (NOTE, _UNEXPLAINED, _("Give the reasons"), [x for x in settled if not x.row.reason]),
        (NOTE, _DUE, _("See the register"), [each for each in every if each.is_due]),
    ]
    return [
        finding
        for kind, text, action, rows in checks
        for finding in finding_about(rows, kind, text, action, lambda x: Place("", str(x.row), url))
    ]
