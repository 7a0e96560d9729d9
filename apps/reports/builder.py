"""From a study as it is now to its report."""

from typing import NamedTuple

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.common.masks import shown
from apps.common.progress import counted
from apps.projects.models import Study
from apps.projects.moments import one_moment
from apps.reports.contents import Preset
from apps.reports.draft import drafting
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
from apps.reports.title_block import title_block
from hra_core import __version__
from hra_core.reports.model import Report, Wording

BUILT = 0.4
"""The share of the work for a file that is done once its report is built."""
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
    # After all that cite a table or draw at random.
    sources_section,
    software_section,
)


class Built(NamedTuple):
    report: Report
    sections: list[str]
    """The keys of all that the study has something for, whether the report has them or not."""
    has_a_large_model: bool


def build_report(study: Study, preset: str = Preset.FULL, zone: str = "UTC") -> Report:
    """Its `results` are the same with every preset, and whatever is left out."""
    return build(study, preset, zone).report


def build(study: Study, preset: str, zone: str) -> Built:
    """Of one state of the study."""
    with one_moment():
        study.refresh_from_db()
        return _build(study, preset, zone)


def _build(study: Study, preset: str, zone: str) -> Built:
    with drafting(study, preset) as draft:
        every = [found for section in counted(_SECTIONS, 0, BUILT) if (found := section(draft))]
        keys = [section.key for section in every]
        report = Report(
            title=shown(draft.study.name),
            as_of=study.updated_at,
            software_version=__version__,
            language=get_language(),
            time_zone=zone,
            title_block=title_block(draft),
            extent=draft.contents.extent(keys),
            names_hidden=draft.veil.hidden,
            sections=tuple(draft.veil.over(x) for x in every if draft.contents.has(x.key)),
            results=tuple(draft.results),
            wording=Wording(**{name: _(words) for name, words in Wording()}),
        )
        return Built(report, keys, draft.has_a_large_model)
