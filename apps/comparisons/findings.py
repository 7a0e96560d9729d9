from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.findings import MISSING, NOTE, PROBLEM, Finding, Place
from apps.comparisons.models import Comparison
from apps.comparisons.results import Weighing, weighing
from apps.projects.models import Study
from hra_core.ahp.tables import ACCEPTABLE_RATIO, LOW_CONSENSUS


def comparison_findings(study: Study) -> Iterator[Finding]:
    for comparison in Comparison.objects.filter(study=study):
        url = reverse("comparison", args=[study.pk, comparison.pk])
        for kind, text, detail in _of(comparison):
            yield Finding(
                kind, text, _("Open the comparison"), url, [Place("", comparison.name, url, detail)]
            )


def _of(comparison: Comparison) -> Iterator[tuple[str, str, str]]:
    found = weighing(comparison)
    result = found.result
    yield from _out_of_force(comparison, found)
    if result is None:
        yield MISSING, _("A comparison has no weights yet"), found.problem
        return
    if not result.consistent:
        figures = {"ratio": result.consistency_ratio, "limit": ACCEPTABLE_RATIO}
        detail = _("the consistency ratio is %(ratio).3f, above the limit of %(limit)s.") % figures
        yield PROBLEM, _("A comparison's judgments contradict each other"), detail
    inconsistent = [e.name for e in result.experts if e.priorities and not e.priorities.consistent]
    if inconsistent and len(result.experts) > 1:
        yield NOTE, _("Some experts' judgments contradict each other"), ", ".join(inconsistent)
    if result.consensus is not None and result.consensus < LOW_CONSENSUS:
        yield (
            NOTE,
            _("The experts disagree on the weights"),
            _("consensus is %.0f%%.") % (100 * result.consensus),
        )
    if erased := [label for label, weight in result.weights.items() if not weight]:
        yield PROBLEM, _("Chang's method gives weights of zero"), ", ".join(erased)


def _out_of_force(comparison: Comparison, found: Weighing) -> Iterator[tuple[str, str, str]]:
    partial = ", ".join(expert.name for expert in found.passed_over)
    pooled = found.from_panel and found.result
    unused = _("The panel's judgments are not in force")
    if pooled and found.has_own_matrix:
        yield (
            NOTE,
            _("The analyst's matrix is not in force"),
            _("the panel's judgments come first."),
        )
    if pooled and partial:
        yield NOTE, _("Some experts' judgments give no weights, and are not pooled"), partial
    elif found.panel_has_answers and comparison.overruled_because:
        yield NOTE, unused, _("the analyst overrules the panel.")
    elif partial and comparison.needs_every_expert:
        yield PROBLEM, unused, _("it waits for every expert's matrix to link all items.")
    elif found.panel_has_answers and not found.from_panel:
        yield NOTE, unused, _("they give no weights yet.")
