"""How the results of trees are printed, wherever in the report they stand."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common import cells
from apps.risk.questions import Outcome
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import how_often
from hra_core.reports.model import Block, Cell


def figure(outcome: Outcome) -> Cell:
    """A result that is not exact is the solver's upper bound."""
    subject = outcome.subject
    if outcome.value is None:
        return Cell(text=_("Unfinished") if outcome.lacks else _("Needs a run"))
    url = f"{reverse('tree-working', args=[subject.plant.study.pk])}?{subject.query}"
    return cells.probability(outcome.value, url, "" if outcome.exact else "≤")


def in_words(value: Cell, subject: Subject) -> Cell:
    """With “1 in 420”, or “once in 420 years”."""
    if not subject.frequencies or value.number is None:
        return cells.with_odds(value)
    words = _("at most %s") if value.bound else "%s"
    return value.model_copy(update={"note": words % how_often(value.number)})


def name_of(subject: Subject) -> Cell:
    return Cell(text=subject.title, note=subject.kind_label)


def unanswered(answer: Answer[object]) -> list[Block]:
    if answer.lacks:
        return cells.lacking(lack.text for lack in answer.lacks)
    text = _("There is no result yet. It needs a run.")
    if answer.stored and answer.stored.outdated:
        text = _("There is no result, since its run is out of date.")
    return cells.warnings([text])
