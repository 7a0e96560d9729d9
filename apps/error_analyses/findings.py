"""What the error worksheet and the incidents lack. None of it asks for a number."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.common.findings import MISSING, NOTE, PROBLEM, Finding, Place, finding_about
from apps.error_analyses.chains import CauseTree, Link
from apps.error_analyses.models import StepError
from apps.error_analyses.worksheet import Worksheet, lacks_of, settings_of
from apps.projects.edits import shortened
from apps.projects.models import Study
from apps.task_analyses.outline import Node
from hra_core.error_analysis.modes import MODES, NO_ERROR

_TO_DO = ngettext_lazy(
    "%(count)d step has not been looked at for errors",
    "%(count)d steps have not been looked at for errors",
    "count",
)
_UNFINISHED = ngettext_lazy(
    "%(count)d error is unfinished", "%(count)d errors are unfinished", "count"
)
_CHANGED = ngettext_lazy(
    "%(count)d error is of a step that has changed since",
    "%(count)d errors are of steps that have changed since",
    "count",
)
_OTHER_LIST = ngettext_lazy(
    "%(count)d error has a mode from the other list",
    "%(count)d errors have modes from the other list",
    "count",
)
_CONTRADICTED = ngettext_lazy(
    "%(count)d step has errors, and a note that none is credible",
    "%(count)d steps have errors, and a note that none is credible",
    "count",
)
_UNBEGUN = ngettext_lazy(
    "%(count)d incident has no faulty action yet",
    "%(count)d incidents have no faulty action yet",
    "count",
)
_OPEN = ngettext_lazy(
    "%(count)d chain of causes is open", "%(count)d chains of causes are open", "count"
)
_UNPROVEN = ngettext_lazy(
    "%(count)d cause has no evidence", "%(count)d causes have no evidence", "count"
)


def error_place(node: Node, row: StepError, detail: str = "") -> Place:
    return Place(node.number, shortened(row), row.get_absolute_url(), detail)


def cause_place(link: Link) -> Place:
    return Place("", link.name, link.row.get_absolute_url())


def worksheet_findings(sheet: Worksheet) -> list[Finding]:
    study = sheet.study
    if not sheet.steps:
        url = reverse("tasks", args=[study.pk])
        return [Finding(MISSING, _("The job has no steps yet"), _("List or import the steps"), url)]
    url, usual = reverse("errors", args=[study.pk]), settings_of(study).mode_list
    to_do = [Place(n.number, shortened(n.name), f"{url}?step={n.id}") for n in sheet.to_do]
    unfinished = [
        error_place(node, row, _("lacks %s") % ", ".join(lacks))
        for node, row in sheet.rows
        if (lacks := lacks_of(row))
    ]
    changed = [error_place(node, row, shortened(row.look_again)) for node, row in sheet.to_look_at]
    foreign = [
        error_place(node, row, row.mode)
        for node, row in sheet.rows
        if row.mode in MODES and MODES[row.mode].list_key != usual
    ]
    failing = {node.id for node, _row in sheet.errors}
    both = [
        error_place(n, row) for n, row in sheet.rows if row.mode == NO_ERROR and n.id in failing
    ]
    checks = [
        (PROBLEM, _CHANGED, _("Look at them again"), changed),
        (PROBLEM, _CONTRADICTED, _("Delete the note"), both),
        (MISSING, _TO_DO, _("Go to the worksheet"), to_do),
        (MISSING, _UNFINISHED, _("Finish the rows"), unfinished),
        (NOTE, _OTHER_LIST, _("Choose the nearest mode"), foreign),
    ]
    return [
        x
        for kind, text, action, places in checks
        for x in finding_about(places, kind, text, action, lambda place: place)
    ]


def incident_findings(study: Study, trees: list[CauseTree]) -> list[Finding]:
    if not trees:
        url = reverse("incidents", args=[study.pk])
        return [Finding(MISSING, _("No incident is described yet"), _("Describe it"), url)]
    unbegun = [
        Place("", t.incident.title, t.incident.get_absolute_url()) for t in trees if not t.roots
    ]
    unproven = [link for tree in trees for link in tree.links if not link.row.evidence]
    still_open = [link for tree in trees for link in tree.open]
    return [
        *finding_about(unbegun, MISSING, _UNBEGUN, _("Say what was seen"), lambda place: place),
        *finding_about(still_open, MISSING, _OPEN, _("Follow them back"), cause_place),
        *finding_about(unproven, NOTE, _UNPROVEN, _("Give the evidence"), cause_place),
    ]
