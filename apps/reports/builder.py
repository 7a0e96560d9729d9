"""From a study as it is now to its report."""

from datetime import datetime

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.projects.edits import editing
from apps.projects.models import Study
from apps.reports.draft import Draft
from apps.reports.sections.closing import findings_section, software_section, sources_section
from apps.reports.sections.conditions import conditions_section
from apps.reports.sections.dependence import dependence_section
from apps.reports.sections.errors import actions_section, errors_section, incidents_section
from apps.reports.sections.events import events_section
from apps.reports.sections.improvements import improvements_section
from apps.reports.sections.panel import panel_section
from apps.reports.sections.risk import (
    cut_sets_section,
    importance_section,
    uncertainty_section,
)
from apps.reports.sections.scope import scope_section
from apps.reports.sections.steps import register_section
from apps.reports.sections.summary import summary_section
from apps.reports.sections.tasks import tasks_section
from apps.reports.sections.trees import trees_section
from apps.reports.sections.weights import weights_section
from hra_core import __version__
from hra_core.reports.model import Report, Wording

_SECTIONS = (
    summary_section,
    scope_section,
    register_section,
    tasks_section,
    errors_section,
    incidents_section,
    panel_section,
    conditions_section,
    weights_section,
    events_section,
    trees_section,
    cut_sets_section,
    importance_section,
    dependence_section,
    uncertainty_section,
    improvements_section,
    actions_section,
    findings_section,
)


def build_report(study: Study) -> Report:
    """Of one state of the study. Writers are held up only if one of them spoils the first try."""
    report = _build(study)
    if report.as_of == _last_changed(study):
        return report
    with editing(study, None):
        return _build(study)


def _last_changed(study: Study) -> datetime:
    return Study.objects.values_list("updated_at", flat=True).get(pk=study.pk)


def _build(study: Study) -> Report:
    as_of = _last_changed(study)
    draft = Draft(study)
    sections = [draft.veil.over(found) for build in _SECTIONS if (found := build(draft))]
    sections += filter(None, [sources_section(draft), draft.veil.over(software_section(draft))])
    return Report(
        title=draft.veil.text(study.name),
        as_of=as_of,
        software_version=__version__,
        language=get_language(),
        names_hidden=draft.veil.hidden,
        sections=tuple(sections),
        results=tuple(draft.results),
        wording=Wording(**{name: _(words) for name, words in Wording()}),
    )
