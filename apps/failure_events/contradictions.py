"""Where a worksheet's times are not those of its event's timeline, and making them so."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.failure_events.models import Quantification, WorksheetAnswer
from apps.failure_events.questions import Question
from apps.failure_events.registry import METHODS
from apps.failure_events.results import Evaluation, sheet_of
from apps.failure_events.sheets import Contradiction, Expected
from apps.failure_events.timelines import timeline_of
from apps.projects.edits import Edit
from hra_core.numbers import format_number

_ROUNDING = 0.02


def _kindness(question: Question, value: str, expected: Expected) -> float:
    """The higher it is, the lower the HEP. A scale's levels are listed from the worst."""
    if question.options:
        return [option.key for option in question.options].index(value)
    return float(value) if expected.more_is_kinder else -float(value)


def _in_words(question: Question, value: str) -> str:
    labels = {option.key: str(option.label).lower() for option in question.options}
    return labels.get(value) or format_number(float(value))


def _of_answers(found: Evaluation) -> Iterator[Contradiction]:
    sheet, timeline = found.sheet, timeline_of(found.sheet.event)
    for key, expected in found.method.times(timeline, sheet).items() if timeline else ():
        if key in found.asked and (value := sheet.value(key)):
            question = sheet.questions[key]
            ours, theirs = (_kindness(question, x, expected) for x in (value, expected.value))
            if not math.isclose(ours, theirs, rel_tol=_ROUNDING):
                words = {"name": question.name, "ours": _in_words(question, value)}
                words["theirs"] = _in_words(question, expected.value)
                text = _("%(name)s is %(ours)s here, and %(theirs)s by the timeline") % words
                yield Contradiction(text, ours > theirs, can_be_taken=True)


def contradictions(found: Evaluation) -> list[Contradiction]:
    if found.quantification.pk is None or not (timeline := timeline_of(found.sheet.event)):
        return []
    others = found.method.against(timeline, found.sheet, found.own) if found.own else ()
    return [*_of_answers(found), *others]


def take_times(edit: Edit, row: Quantification, *, is_new: bool = False) -> None:
    method, sheet = METHODS[row.method], sheet_of(edit.study, row)
    if not (timeline := timeline_of(sheet.event)):
        return
    if is_new:
        method.start(edit, sheet, timeline)
    for key, expected in method.times(timeline, sheet).items():
        answer, value = sheet.answers.get(key), sheet.questions[key].cleaned(expected.value)
        reason = _("From the timeline.") * sheet.questions[key].reasoned
        if answer is None:
            values = {"quantification": row, "question": key, "value": value, "reason": reason}
            edit.create(WorksheetAnswer(study=edit.study, **values))
        elif answer.value != value:
            edit.update(answer, value=value, own_value=None, reason=reason)
