"""How the results of trees are printed, wherever in the report they stand."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.common import cells
from apps.risk.outcomes import Outcome
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import how_often
from hra_core.reports.model import Block, Cell


def figure(outcome: Outcome) -> Cell:
    """A result that is not exact is the solver's upper bound."""
    subject = outcome.subject
    if outcome.value is None:
        return Cell(text=_("Unfinished") if outcome.lacks else _("Needs a run"))
    value = cells.probability(outcome.value, subject.figure_url, "" if outcome.exact else "≤")
    return value.model_copy(update={"note": _("Provisional")}) if outcome.provisional else value


def independent(outcome: Outcome) -> Cell:
    alone = outcome.independent
    return cells.probability(alone.value, bound="" if alone.exact else "≤") if alone else Cell()


def what_dependence_adds(outcome: Outcome) -> str:
    causes = [
        _("%(after)s after %(before)s (%(level)s)") % pair for pair in outcome.leading_pairs
    ] + [_("the floor on joint human failure")] * outcome.floor_leads
    return _("The difference comes mostly from %s.") % "; ".join(causes) if causes else ""


def why_provisional(outcome: Outcome) -> str:
    text = ngettext(
        "“%(name)s” is provisional: it uses %(count)d proposed level of dependence that nobody "
        "has confirmed.",
        "“%(name)s” is provisional: it uses %(count)d proposed levels of dependence that nobody "
        "has confirmed.",
        count := len(outcome.unconfirmed),
    )
    return text % {"name": outcome.subject.title, "count": count} if count else ""


def in_words(value: Cell, subject: Subject) -> Cell:
    """With “1 in 420”, or “once in 420 years”."""
    if value.number is None:
        return value
    if subject.frequencies:
        words = (_("at most %s") if value.bound else "%s") % how_often(value.number)
    else:
        words = cells.with_odds(value.model_copy(update={"note": ""})).note
    return value.model_copy(update={"note": ". ".join(filter(None, (words, value.note)))})


def name_of(subject: Subject) -> Cell:
    return Cell(text=subject.title, note=subject.kind_label)


def unanswered(answer: Answer[object]) -> list[Block]:
    if answer.lacks:
        return cells.lacking(lack.text for lack in answer.lacks)
    text = _("There is no result yet. It needs a run.")
    if answer.stored and answer.stored.outdated:
        text = _("There is no result, since its run is out of date.")
    return cells.warnings([text])
