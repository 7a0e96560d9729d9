"""The pages that set a panel up and take its answers."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from apps.assessments.answers import given_answers, standing
from apps.assessments.models import Answer
from apps.assessments.panel.progress import progress, question_count
from apps.comparisons.models import Comparison
from apps.experts.languages import CHOICES
from apps.experts.links import can_send_mail
from apps.experts.models import Expert, Round
from apps.experts.replies import rounds_shown
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.task_analyses.outline import Outline
from hra_core.cream.conditions import CONDITIONS
from hra_core.numbers import format_number

_TASKS_A_PAGE = 100


def round_context(request: HttpRequest, study: Study) -> dict[str, Any]:
    rounds, as_of = rounds_shown(request, study)
    return {"study": study, "rounds": rounds, "as_of": as_of, "round": rounds[-1]}


@study_page
def experts(request: HttpRequest, study: Study) -> HttpResponse:
    context = round_context(request, study)
    rows = progress(context["round"])
    context |= {
        "rows": rows,
        "finished": sum(row.state == "finished" for row in rows),
        "awaited": sum(row.is_awaited for row in rows),
        "questions": question_count(context["round"]),
        "languages": [("", _("As the phone")), *CHOICES],
        "can_mail": can_send_mail(),
    }
    return render(request, "assessments/panel/experts.html", context)


@study_page
def questions(request: HttpRequest, study: Study) -> HttpResponse:
    context = round_context(request, study)
    context |= {
        "page": Paginator(Outline(study).nodes, _TASKS_A_PAGE).get_page(request.GET.get("page")),
        "comparisons": Comparison.objects.filter(study=study),
        "scales": Round.Scale.choices,
        "questions": question_count(context["round"]),
    }
    return render(request, "assessments/panel/questions.html", context)


def in_words(condition: str, rating: str | float | None) -> str:
    if isinstance(rating, str):
        return _(CONDITIONS[condition].by_key[rating].label)
    return _("Does not know") if rating is None else format_number(rating)


@study_page
def expert(request: HttpRequest, study: Study, expert_id: int) -> HttpResponse:
    """One expert's answers for one task, laid out like the paper form."""
    shown = get_object_or_404(Expert, study=study, pk=expert_id)
    context = round_context(request, study)
    as_of, outline = context["as_of"], Outline(study)
    answered = set(
        Answer.objects.filter(expert=shown).values_list("task", flat=True).order_by().distinct()
    )
    tasks = [node for node in outline if node.asked or node.id in answered]
    page = Paginator(tasks, 1).get_page(request.GET.get("page"))
    rows = []
    for node in page:
        own = Answer.objects.filter(expert=shown, task=node.id, round=as_of)
        stored = {answer.condition: answer for answer in own}
        earlier = standing(given_answers(as_of.number - 1, expert=shown, task=node.id))
        for key, condition in CONDITIONS.items():
            answer, before = stored.get(key), earlier[node.id, key]
            scored = (
                answer.score is not None
                if answer and answer.rating is not None
                else as_of.scale == Round.Scale.SCORES
            )
            rows.append(
                (condition, answer, scored, in_words(key, before[shown.pk]) if before else "")
            )
    context |= {
        "expert": shown,
        "page": page,
        "rows": rows,
        "editable": study.can_edit and not as_of.closed,
        "comparisons": Comparison.objects.filter(study=study, asked=True),
    }
    return render(request, "assessments/panel/expert.html", context)
