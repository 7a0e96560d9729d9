from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.comparisons.models import Comparison
from apps.experts.models import Expert
from apps.failure_events.methods.time_reliability.models import Parameter, Phase
from apps.failure_events.models import Quantification
from apps.imports.orders import Order
from apps.imports.previews import ROWS_A_PAGE, ImportPreview
from apps.projects.access import study_page
from apps.projects.models import Purpose, Study
from apps.projects.pages import shown_pages
from hra_core import timing
from hra_core.formats.kinds import KINDS
from hra_core.formats.sheets.encodings import CODE_PAGES
from hra_core.formats.sheets.writer import as_text
from hra_core.formats.tables.options import WORD

TITLES = {
    "tasks": gettext_lazy("Tasks"),
    "errors": gettext_lazy("Errors"),
    "ratings": gettext_lazy("Ratings"),
    "comparisons": gettext_lazy("Comparisons"),
    "times": gettext_lazy("Times"),
    "events": gettext_lazy("Failure events"),
    "gates": gettext_lazy("Gates and events"),
}
_PAGES = {
    "tasks": "tasks",
    "errors": "errors",
    "ratings": "conditions",
    "comparisons": "weights",
    "times": "failure-events",
    "events": "failure-events",
    "gates": "trees",
}
_PLACES = ("comparison", "quantification", "stage", "phase")


def _places(study: Study, kind: str) -> list[tuple[str, str]]:
    """Where an import can go, each as the query that names it to the API."""
    if kind == "comparisons":
        own = [
            (f"comparison={each.pk}", each.name) for each in Comparison.objects.filter(study=study)
        ]
        return [("", _("A new comparison")), *own]
    if kind != "times":
        return []
    found = []
    coded = set(Parameter.objects.filter(study=study).values_list("quantification", flat=True))
    phases = list(Phase.objects.filter(study=study, is_available_time=False))
    stages = {
        "sample": _("a sample of the time available"),
        "design": _("the design's results"),
        "screening": _("the screening's results"),
    }
    for each in Quantification.objects.filter(
        study=study, method=timing.DESCRIPTION.key
    ).select_related("event"):
        name = f"{each.event}, {each.name}" if each.name else str(each.event)
        found += [
            (f"quantification={each.pk}&stage={stage}", f"{name}: {label}")
            for stage, label in stages.items()
            if stage == "sample" or each.pk in coded
        ]
        found += [
            (f"phase={phase.pk}", f"{name}: {_('the time required, %s') % phase}")
            for phase in phases
            if phase.quantification_id == each.pk
        ]
    return found


@study_page
def import_page(request: HttpRequest, study: Study) -> HttpResponse:
    kind = request.GET.get("kind", "gates" if study.purpose == Purpose.PLANT_MODEL else "tasks")
    if kind not in KINDS:
        raise Http404
    places, shown = _places(study, kind), shown_pages(study)
    wanted = urlencode({name: request.GET[name] for name in _PLACES if name in request.GET})
    headings, *rows = KINDS[kind].template().rows
    experts = Expert.objects.filter(study=study) if kind == "comparisons" else ()
    context = {
        "study": study,
        "kind": kind,
        "title": TITLES[kind],
        "titles": {k: title for k, title in TITLES.items() if k == kind or _PAGES[k] in shown},
        "places": places,
        "place": wanted if wanted in dict(places) else places[0][0] if places else "",
        "judges": experts and [("", _("The analyst")), *((str(e.pk), e.name) for e in experts)],
        "example": {"headings": headings, "rows": [list(map(as_text, row)) for row in rows]},
    }
    return render(request, "imports/import.html", context)


def preview_context(order: Order, found: ImportPreview, page: int) -> dict[str, Any]:
    answers = order.options.answers
    automatic = [("", _("Automatic"))]
    delimiters = {
        "tab": _("Tabs"),
        "semicolon": _("Semicolons"),
        "comma": _("Commas"),
        "bar": _("Upright bars"),
        "space": _("Spaces"),
    }
    encodings = {"utf-8": "Unicode", **CODE_PAGES}
    settings = []
    if len(found.sheets) > 1:
        read = ", ".join(dict.fromkeys(table.sheet for table in found.tables))
        settings.append(("sheet", _("Sheet"), read, [(name, name) for name in found.sheets]))
    if not found.sheets:
        settings.append(
            (
                "delimiter",
                _("Cells parted by"),
                delimiters.get(found.delimiter, ""),
                [*delimiters.items()],
            )
        )
    if isinstance(order.source, bytes) and not found.sheets:
        choices = [(name, f"{label} ({name})") for name, label in encodings.items()]
        settings.append(("encoding", _("Encoding"), found.encoding, choices))
    asked = {question.option for question in found.questions}
    return {
        "preview": found,
        "order": order,
        "page": Paginator(range(found.row_count), ROWS_A_PAGE).get_page(page),
        "open_questions": sum(not question.answer for question in found.questions),
        "questions": [each for each in found.questions if not each.option.startswith(WORD)],
        "words": (words := [each for each in found.questions if each.option.startswith(WORD)]),
        "has_suggestions": any(each.suggestion and not each.answer for each in words),
        "header_row": found.tables[0].header_row if found.tables else "",
        "settings": [
            {
                "name": name,
                "label": label,
                "value": answers.get(name, ""),
                "choices": (
                    [("", _("Automatic: %s") % used)] if used and name not in answers else automatic
                )
                + choices,
            }
            for name, label, used, choices in settings
            if name not in asked
        ],
    }
