"""The analyst's pages for the words that experts read."""

from collections.abc import Iterator
from typing import NamedTuple

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.comparisons.models import Comparison
from apps.experts.languages import CHOICES
from apps.experts.models import current_round
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.questionnaires.content import STEPS_SHOWN
from apps.questionnaires.models import SeenWording, Wording
from apps.questionnaires.views import language_named
from apps.questionnaires.wordings import STANDARD, Key, Wordings, usual_question
from apps.task_analyses.outline import Node, Outline
from hra_core.cream.conditions import CONDITIONS

_TASKS_A_PAGE, _MOST_SEEN = 100, 500


class Line(NamedTuple):
    key: Key
    caption: str
    original: str
    usual: str
    """What experts read without the analyst's own words."""
    row: Wording | None

    @property
    def is_outdated(self) -> bool:
        return bool(self.row and self.row.text and self.row.original != self.original)


def _tasks_shown(study: Study) -> list[Node]:
    """Those that are asked, with the task above and the steps beneath."""
    outline = Outline(study)
    shown = {
        each.id
        for node in outline
        for each in ([node, node.parent, *node.children[:STEPS_SHOWN]] if node.asked else ())
        if each
    }
    return [node for node in outline if node.id in shown]


@study_page
def wording(request: HttpRequest, study: Study) -> HttpResponse:
    language = language_named(request)
    own, usual = Wordings(study, language).rows, Wordings(study, language, own=False)
    page = Paginator(_tasks_shown(study), _TASKS_A_PAGE).get_page(request.GET.get("page"))

    def line(key: Key, caption: str, original: str, text: str = "") -> Line:
        return Line(key, caption, original, text or original, own.get(key))

    def of_the_study() -> Iterator[Line]:
        yield line(("study", "", None), "The study's name", study.name)
        if message := current_round(study).message:
            yield line(("message", "", None), "Your word to the experts", message)
        for node in page:
            if node.title != study.name or ("title", "task", node.id) in own:
                key = "title", "task", node.id
                yield line(key, f"Task {node.number}", node.title, usual.title(node))

    def of_comparison(each: Comparison) -> Iterator[Line]:
        yield line(("name", "comparison", each.pk), "Name", each.name, usual.name(each))
        asks = each.question or usual_question(each)
        yield line(("question", "comparison", each.pk), "Question", asks, usual.question(each))
        for item in each.items.filter(condition=""):
            yield line(("label", "item", item.pk), "Item", item.label)

    def of_condition(key: str) -> Iterator[Line]:
        captions = {"label": "Name", "question": "Question"}
        for level in CONDITIONS[key].levels:
            captions |= {f"{level.key}.label": "Level", f"{level.key}.description": "What it means"}
        for name, caption in captions.items():
            part = f"{key}.{name}"
            yield line((part, "", None), caption, STANDARD[part], usual.standard(part))

    comparisons = Comparison.objects.filter(study=study, asked=True)
    groups = [
        ("The study and its tasks", [*of_the_study()]),
        *((each.name, [*of_comparison(each)]) for each in comparisons),
        *((each.label, [*of_condition(key)]) for key, each in CONDITIONS.items()),
    ]
    seen_rows = SeenWording.objects.filter(study=study).select_related("expert", "round")
    context = {
        "study": study,
        "chosen": language,
        "languages": CHOICES,
        "page": page,
        "groups": [
            (title, lines, sum(bool(x.row and x.row.text) for x in lines))
            for title, lines in groups
        ],
        "seen": seen_rows.defer("lines").order_by("-id")[:_MOST_SEEN],
    }
    return render(request, "questionnaires/wording.html", context)


@study_page
def seen(request: HttpRequest, study: Study, seen_wording_id: int) -> HttpResponse:
    row = get_object_or_404(SeenWording, study=study, pk=seen_wording_id)
    return render(request, "questionnaires/seen_wording.html", {"study": study, "seen": row})
