"""The page that sets a study's tasks or roles, or whole studies, beside each other."""

from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.accounts.authentication import signed_in
from apps.assessments import charts, job_tables, jobs
from apps.assessments.analysis import Analysis
from apps.common.serializers import read_id
from apps.projects.access import study_page, visible_study
from apps.projects.models import Study

MOST_OTHER_STUDIES = 8


def _other_studies(request: HttpRequest, study: Study) -> list[Study]:
    ids = dict.fromkeys(read_id(text) for text in request.GET.getlist("with") if text)
    if len(ids) > MOST_OTHER_STUDIES:
        raise Http404(_("At most %d other studies can stand beside one.") % MOST_OTHER_STUDIES)
    return [visible_study(request, pk or 0) for pk in ids if pk != study.pk]


def _studies(request: HttpRequest, analysis: Analysis) -> dict[str, Any]:
    others = _other_studies(request, analysis.study)
    every = [analysis, *map(Analysis, others)]
    taken = [each.study.pk for each in every]
    offered = Study.objects.visible_to(signed_in(request)).exclude(pk__in=taken).order_by("name")
    warnings = [f"{each.study}: {text}" for each in every for text in each.warnings]
    if any(each.rules != analysis.rules for each in every):
        warnings.append(_("These studies use different tables or weights, which moves a figure."))
    return {
        "jobs": [jobs.job_of(each, each.outline.goal, each.study.name) for each in every],
        "others": [(each, [x.pk for x in others if x != each]) for each in others],
        "offered": offered.values_list("pk", "name") if len(others) < MOST_OTHER_STUDIES else [],
        "warnings": warnings,
    }


@study_page
def side_by_side(request: HttpRequest, study: Study) -> HttpResponse:
    analysis, by = Analysis(study), request.GET.get("by", "tasks")
    kinds = {
        "tasks": (_("Main tasks"), _("Task")),
        "roles": (_("Roles"), _("Role")),
        "studies": (_("Studies"), _("Study")),
    }
    context: dict[str, Any] = {"study": study, "by": by, "warnings": analysis.warnings}
    if by == "tasks":
        page = Paginator(jobs.main_tasks(analysis), jobs.MOST_JOBS).get_page(
            request.GET.get("page")
        )
        context |= {"jobs": list(page), "page": page}
    elif by == "roles":
        roles = jobs.steps_by_role(analysis)
        named = Paginator(list(roles), jobs.MOST_JOBS).get_page(request.GET.get("page"))
        context |= {"jobs": [jobs.role_job(analysis, n, roles[n]) for n in named], "page": named}
    elif by == "studies":
        context |= _studies(request, analysis)
    else:
        raise Http404
    context |= {
        "kinds": {key: label for key, (label, _heading) in kinds.items()},
        "chart": charts.job_chart(context["jobs"]),
        "figures": job_tables.side_by_side(_("Results"), kinds[by][1], context["jobs"]),
        "profiles": job_tables.profiles(kinds[by][1], context["jobs"]),
    }
    return render(request, "assessments/side_by_side.html", context)
