"""The pages that an expert meets, on a screen and on paper."""

from itertools import combinations
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.cache import patch_vary_headers
from django.utils.translation import gettext as _
from django.utils.translation.trans_real import parse_accept_lang_header
from django.views.decorators.http import require_safe
from django.views.i18n import JavaScriptCatalog

from apps.comparisons.models import Comparison
from apps.experts.languages import ENGLISH, LANGUAGES, in_own_digits, speaking
from apps.experts.models import Round, current_round
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.questionnaires.content import asked_conditions
from apps.questionnaires.wordings import Wordings
from apps.task_analyses.outline import Outline

_BY_FIRST_PART = {code.partition("-")[0]: code for code in LANGUAGES}


def language_named(request: HttpRequest, otherwise: str = ENGLISH) -> str:
    named = request.GET.get("language", "")
    return named if named in LANGUAGES else otherwise


def _language_of_device(request: HttpRequest) -> str:
    wanted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    known = (_BY_FIRST_PART.get(code.partition("-")[0]) for code, _weight in wanted)
    return next(filter(None, known), ENGLISH)


@require_safe
def questionnaire_page(request: HttpRequest) -> HttpResponse:
    """It knows no expert. The secret is after the #, and the page's script fetches the rest."""
    language = language_named(request, _language_of_device(request))
    with speaking(language):
        context = {"chosen": language, "languages": LANGUAGES}
        response = render(request, "questionnaires/questionnaire.html", context)
    response["Referrer-Policy"] = "no-referrer"
    patch_vary_headers(response, ["Accept-Language"])
    return response


def translations(request: HttpRequest) -> HttpResponseBase:
    with speaking(language_named(request)):
        return JavaScriptCatalog.as_view()(request)


@study_page
def paper_form(request: HttpRequest, study: Study) -> HttpResponse:
    words, asked_in = Wordings(study, language_named(request)), current_round(study)
    tasks = [node for node in Outline(study) if node.asked]
    with speaking(words.language):
        context = {
            "study": study,
            "chosen": words.language,
            "languages": LANGUAGES,
            "name": words.study_name(),
            "round": asked_in,
            "number": in_own_digits(asked_in.number),
            "message": words.message(asked_in),
            "tasks": [(in_own_digits(node.number), words.title(node)) for node in tasks],
            "conditions": [
                (in_own_digits(number), each["question"], _signed(each["levels"], asked_in))
                for number, each in enumerate(asked_conditions(words), 1)
            ],
            "comparisons": [
                (
                    words.name(x),
                    words.question(x),
                    [*combinations(map(words.label, x.items.all()), 2)],
                )
                for x in Comparison.objects.filter(study=study, asked=True)
            ],
            "scale": [*map(in_own_digits, ("9 7 5 3 2", "1", "2 3 5 7 9"))],
        }
        return render(request, "questionnaires/paper_form.html", context)


def _signed(levels: list[dict[str, Any]], asked_in: Round) -> list[tuple[str, str]]:
    scores = [in_own_digits(level["score"]) for level in levels]
    # Translators: the first four letters of the alphabet, which stand for a question's levels.
    signs = scores if asked_in.scale == Round.Scale.SCORES else _("A B C D").split()
    return [(sign, level["description"]) for sign, level in zip(signs, levels, strict=False)]
