"""The next thing to do in a study, up to its submission. `reviews.next_step` goes on from there."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.assessments.panel.progress import progress
from apps.common.findings import MISSING, PROBLEM, Finding
from apps.experts.models import Round
from apps.projects.models import Purpose, Study
from apps.reports.models import ReportText
from apps.reports.study_results import Gathered


@dataclass
class NextStep:
    """As components/next_step.html shows it."""

    text: str
    action: str
    url: str
    other: tuple[str, str] | None = None
    """The words and address of a second way on."""
    state: str = "to do"
    """Or "waiting", for someone else, or "done"."""


def first_to_mend(findings: Sequence[Finding], *kinds: str) -> NextStep | None:
    found = next((finding for finding in findings if finding.kind in kinds), None)
    return NextStep(f"{found.text.rstrip('.')}.", found.action, found.url) if found else None


def next_in_draft(found: Gathered, findings: Sequence[Finding]) -> NextStep:
    """Every method is optional, so it is the analyst's conclusions that say the work is done."""
    study = found.study
    if ReportText.objects.filter(study=study).exclude(conclusions="").exists():
        return first_to_mend(findings, PROBLEM, MISSING) or NextStep(
            _("Nothing is missing, and the conclusions are written."),
            _("Submit for review"),
            reverse("review", args=[study.pk]),
        )
    # Before what is missing, since the panel's answers may be what fills it.
    panel = _of_the_panel(study) if found.has_tasks or not found.uses_cream else None
    return (
        first_to_mend(findings, PROBLEM)
        or panel
        or first_to_mend(findings, MISSING)
        or _further(found)
    )


def _of_the_panel(study: Study) -> NextStep | None:
    latest = Round.objects.filter(study=study).latest("number")
    rows = [] if latest.closed else progress(latest)
    silent = [
        row
        for row in rows
        if row.state in ("waiting", "opened") and not row.expert.left_out_because
    ]
    url = reverse("panel", args=[study.pk])
    if not silent:
        return None
    if not silent[0].questions:
        questions = reverse("panel-questions", args=[study.pk])
        return NextStep(_("The panel has no questions yet."), _("Choose what to ask"), questions)
    if count := sum(not row.had_link for row in silent):
        text = ngettext(
            "%d expert has no link and no answers yet.",
            "%d experts have no link and no answers yet.",
            count,
        )
        return NextStep(text % count, _("Invite the experts"), url)
    text = ngettext(
        "%d expert has not answered yet. Send a reminder, or close the round.",
        "%d experts have not answered yet. Send reminders, or close the round.",
        len(silent),
    )
    return NextStep(text % len(silent), _("Go to Panel"), url, state="waiting")


def _further(found: Gathered) -> NextStep:
    def to(route: str) -> str:
        return reverse(route, args=[found.study.pk])

    conclude = _("Write the conclusions"), to("report")
    if found.has_trees and found.study.purpose == Purpose.PLANT_MODEL and not found.events.all:
        text = _(
            "The model is in. Pick its human errors, to quantify them and judge their dependence."
        )
        return NextStep(text, _("Pick human errors"), to("tree-pick"), other=conclude)
    if not (found.has_tasks or found.has_trees or found.events.all):
        if found.worksheet and not found.worksheet.steps:
            text = _("The tasks are screened. Break a critical one into steps, or conclude.")
            return NextStep(text, _("List or import the steps"), to("tasks"), other=conclude)
        if not found.actions.rows:
            route = "incidents" if found.incidents else "errors"
            text = _("The analysis is complete. Decide what will be done, by whom and by when.")
            return NextStep(text, _("Add actions"), to(route), other=conclude)
        text = _("The analysis has its actions. Say what it all comes to.")
        return NextStep(text, *conclude, other=(_("See the actions"), to("actions")))
    if found.has_trees:
        text = _("The results are in. See what would lower them, and say what should be done.")
        return NextStep(text, *conclude, other=(_("See the improvements"), to("improvements")))
    if found.events.all:
        text = _("A fault tree can show what the failure events do to the system.")
        return NextStep(text, _("Draw a fault tree"), to("trees"), other=conclude)
    if found.study.purpose:
        text = _("The steps are assessed. See what would help most, and say what should be done.")
        return NextStep(text, *conclude, other=(_("See the improvements"), to("improvements")))
    text = _("The steps are assessed. To go further, name the failures that matter to the system.")
    return NextStep(text, _("Add failure events"), to("failure-events"), other=conclude)
