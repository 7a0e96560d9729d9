"""Reading the query parameters that choose a subject and narrow a question."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, QueryDict
from django.utils.translation import gettext as _

from apps.risk import questions
from apps.risk.headlines import main_subject
from apps.risk.improvements import Basis, Improvements
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject, Subjects
from hra_core.errors import InputError, not_one_of
from hra_core.fault_trees.options import CutSetFilter
from hra_core.numbers import parse_number


def chosen_subject(subjects: Subjects, query: QueryDict) -> Subject:
    if not query.get("of"):
        return main_subject(subjects)
    if found := subjects.find(str(query["of"])):
        return found
    raise Http404(_("The study has no such result. It may have been renamed."))


def cut_set_filter(query: QueryDict) -> CutSetFilter:
    given: dict[str, Any] = {}
    for name in ("min_order", "max_order", "min_probability", "offset"):
        if text := query.get(name, "").strip():
            try:
                number = parse_number(text)
            except ValueError as error:
                raise InputError.at(name, str(error)) from None
            given[name] = (
                int(number) if name != "min_probability" and number.is_integer() else number
            )
    names = (name.strip() for text in query.getlist("containing") for name in text.split(","))
    return CutSetFilter.read(given | {"containing": list(filter(None, names))})


def _flag(query: QueryDict, name: str) -> bool | None:
    if (given := query.get(name, "")) not in ("", "0", "1"):
        raise InputError.at(name, _("Give 0 or 1."))
    return given == "1" if given else None


def _independent(query: QueryDict) -> bool:
    return not _flag(query, questions.FULL_DEPENDENCE)


def improvements_of(subject: Subject, query: QueryDict) -> Improvements:
    bound = _flag(query, "dependence")
    if not _independent(query):
        if bound is not None:
            raise InputError.at("dependence", _("Give this or full_dependence, and not both."))
        return Improvements(subject)
    bound = subject.plant.settings.with_dependence if bound is None else bound
    return Improvements(subject, Basis.BOUND if bound else Basis.INDEPENDENT)


def _search(subject: Subject, query: QueryDict) -> Answer[Any]:
    found = improvements_of(subject, query).search(thorough=query.get("thorough") == "1")
    if found is None:
        raise InputError.at("budget", _("This needs the ranking, a budget and some costs."))
    return found


QUESTIONS: dict[str, Callable[[Subject, QueryDict], Answer[Any]]] = {
    "probabilities": lambda subject, query: questions.probabilities(subject),
    "with-dependence": lambda subject, query: questions.with_dependence(subject),
    "gates": lambda subject, query: questions.gates(subject, _independent(query)),
    "cut-sets": lambda subject, query: questions.cut_sets(
        subject, cut_set_filter(query), _independent(query)
    ),
    "importance": lambda subject, query: questions.importance(subject, _independent(query)),
    "event-importance": lambda subject, query: questions.event_importance(subject),
    "combinations": lambda subject, query: questions.combinations(subject),
    "dependence": lambda subject, query: questions.cut_set_bound(subject),
    "uncertainty": lambda subject, query: questions.uncertainty(subject, _independent(query)),
    "improvements": lambda subject, query: improvements_of(subject, query).answer,
    "best-set": _search,
}


def ask(subjects: Subjects, question: str, query: QueryDict) -> Answer[Any]:
    if question not in QUESTIONS:
        raise InputError.at("question", not_one_of(question, QUESTIONS))
    return QUESTIONS[question](chosen_subject(subjects, query), query)
