from collections.abc import Iterable
from itertools import combinations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from apps.assessments.panel.views import round_context
from apps.comparisons.models import Comparison
from apps.experts.models import Round
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.task_analyses.outline import Outline
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.shares import level_scores


@require_safe
def questionnaire_page(request: HttpRequest) -> HttpResponse:
    """The same for everyone. The secret is after the #, and the page's script fetches the rest."""
    response = render(request, "questionnaires/questionnaire.html")
    response["Referrer-Policy"] = "no-referrer"
    return response


@study_page
def paper_form(request: HttpRequest, study: Study) -> HttpResponse:
    context = round_context(request, study)

    def signs(key: str) -> Iterable[object]:
        return (
            map(round, level_scores(key))
            if context["round"].scale == Round.Scale.SCORES
            else "ABCD"
        )

    context |= {
        "tasks": [node for node in Outline(study) if node.asked],
        "conditions": [
            (c, list(zip(signs(key), c.levels, strict=False))) for key, c in CONDITIONS.items()
        ],
        "comparisons": [
            (each, list(combinations(each.items.all(), 2)))
            for each in Comparison.objects.filter(study=study, asked=True)
        ],
    }
    return render(request, "questionnaires/paper_form.html", context)
