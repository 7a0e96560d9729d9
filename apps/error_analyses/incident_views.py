"""The pages of incidents."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.assessments.analysis import Analysis
from apps.common.box_sheets import sheets
from apps.common.downloads import sheets_as_pdf
from apps.error_analyses.chains import CauseTree, Link, cause_trees
from apps.error_analyses.models import Incident
from apps.projects.access import study_page
from apps.projects.models import Study
from hra_core.cream import retrospective
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.retrospective import CATEGORIES, consequents


def _reduced(study: Study) -> list[str]:
    """The conditions of the whole job that more likely than not reduce reliability."""
    ratings = Analysis(study).goal.result.situation.ratings
    return [
        key
        for key, shares in ratings.items()
        if sum(
            s for s, level in zip(shares, CONDITIONS[key].levels, strict=True) if level.effect < 0
        )
        > 0.5
    ]


def _choices(link: Link, scores: dict[str, int]) -> list[tuple[str, str, list[tuple[str, str]]]]:
    """By kind of link. The likelier categories come first, and none is hidden."""
    if link.row.link == "specific":
        return []
    offered = retrospective.on_offer([each.row.antecedent for each in link.chain])
    taken, table = {each.row.antecedent for each in link.children}, consequents()
    titles: dict[retrospective.Link, str] = {
        "specific": _("Specific: these end the chain"),
        "direct": _("General: these lead further"),
        "indirect": _("Indirect: from others in its group"),
        "off_table": _("Off the table: give a reason"),
    }

    def options(kind: retrospective.Link) -> list[tuple[str, str]]:
        names = [each for each in offered[kind] if each not in taken]
        if kind == "specific":
            return [(each, _(each)) for each in names]
        names.sort(key=lambda each: -scores.get(table[each].category, 0))
        return [(key, _(table[key].name)) for key in names]

    return [(kind, title, found) for kind, title in titles.items() if (found := options(kind))]


@study_page
def incidents(request: HttpRequest, study: Study) -> HttpResponse:
    context = {"study": study, "trees": cause_trees(study.pk)}
    return render(request, "error_analyses/incidents.html", context)


@study_page
def incident(request: HttpRequest, study: Study, incident_id: int) -> HttpResponse:
    tree = CauseTree(get_object_or_404(Incident, study=study, pk=incident_id))
    scores = retrospective.where_to_look(_reduced(study))
    ranked = sorted(scores, key=lambda key: -scores[key])
    context: dict[str, Any] = {
        "study": study,
        "incident": tree.incident,
        "tree": tree,
        "links": [(link, _choices(link, scores)) for link in tree.links],
        "cause_ids": [link.row.pk for link in tree.links],
        "modes": [("", ""), *((each.id, _(each.name)) for each in retrospective.error_modes())],
        "hints": [(_(CATEGORIES[key]), scores[key]) for key in ranked] * any(scores.values()),
        "sheets": map(mark_safe, sheets(*tree.entries())) if tree.links else (),
    }
    return render(request, "error_analyses/incident.html", context)


@study_page
def incident_pdf(request: HttpRequest, study: Study, incident_id: int) -> HttpResponse:
    tree = CauseTree(get_object_or_404(Incident, study=study, pk=incident_id))
    return sheets_as_pdf(sheets(*tree.entries()), tree.incident.title, "causes")
