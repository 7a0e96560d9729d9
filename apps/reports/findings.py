"""All that is checked before a study is submitted."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.actions.findings import action_findings
from apps.assessments.findings import cream_findings
from apps.assessments.models import Counts
from apps.common.findings import MISSING, NOTE, Finding, Place, finding_about, most_pressing_first
from apps.comparisons.findings import comparison_findings
from apps.error_analyses.findings import incident_findings, worksheet_findings
from apps.failure_events.findings import event_findings
from apps.handbooks.findings import handbook_findings
from apps.projects.models import Purpose, Study
from apps.reports.study_results import Gathered
from apps.risk.findings import tree_findings
from apps.task_analyses.findings import register_findings
from hra_core.fault_trees.dependence_input import FLOOR_SOURCE, USUAL_FLOOR

_FLOORED = ngettext_lazy(
    "%(count)d result uses the floor on joint human failure, which is not verified",
    "%(count)d results use the floor on joint human failure, which is not verified",
    "count",
)
_UNEXPLAINED_COUNTS = ngettext_lazy(
    "%(count)d task has counts without a reason",
    "%(count)d tasks have counts without a reason",
    "count",
)


def study_findings(study: Study) -> list[Finding]:
    """Problems first, then what is missing, then notes."""
    return findings_of(Gathered(study))


def findings_of(found: Gathered) -> list[Finding]:
    of_cream = [*cream_findings(found.analysis), *_of_counts(found)] if found.uses_cream else []
    return most_pressing_first(
        [
            *_of_the_analysis(found),
            *of_cream,
            *comparison_findings(found.study),
            *event_findings(found.events),
            *handbook_findings(found.events.rows.tables, _methods_of(found)),
            *tree_findings(found.study, found.subjects),
            *_of_the_floor(found),
        ]
    )


def _methods_of(found: Gathered) -> set[str]:
    used = {row.method for event in found.events.all for row in found.events.quantifications(event)}
    return used | ({"cream"} if found.has_tasks else set())


def _of_the_analysis(found: Gathered) -> list[Finding]:
    study, sheet, findings = found.study, found.worksheet, []
    if "register" in found.holding:
        findings += register_findings(study)
    # A study that only screens a site's tasks has no steps to ask for.
    if sheet and (sheet.steps or not (found.uses_cream or "register" in found.holding)):
        findings += worksheet_findings(sheet)
    if found.incidents or study.purpose == Purpose.INCIDENT:
        findings += incident_findings(study, found.incidents)
    if study.purpose == Purpose.PLANT_MODEL and not (found.has_trees or found.events.all):
        url = reverse("trees", args=[study.pk])
        findings.append(
            Finding(MISSING, _("The study has no model yet"), _("Upload or draw it"), url)
        )
    return findings + action_findings(found.actions, sheet, found.incidents)


def _of_the_floor(found: Gathered) -> Iterator[Finding]:
    unverified = found.events.rows.tables.marked(FLOOR_SOURCE) == FLOOR_SOURCE
    usual = unverified and found.subjects.plant.settings.floor == USUAL_FLOOR
    floored = [each.subject for each in found.outcomes if usual and each.floor_rise]
    return finding_about(
        floored,
        NOTE,
        _FLOORED,
        _("Check the floor"),
        lambda subject: Place("", subject.title, subject.dependence_url),
    )


def _of_counts(found: Gathered) -> Iterator[Finding]:
    analysis = found.analysis
    bare = set(Counts.objects.filter(study=found.study, reason="").values_list("task", flat=True))
    return finding_about(
        [node for node in analysis.outline if node.id in bare],
        NOTE,
        _UNEXPLAINED_COUNTS,
        _("Give the reasons"),
        lambda node: Place(node.number, node.name, analysis.at(node.place).conditions_url),
    )
