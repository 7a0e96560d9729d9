"""What must hold between an archive's worksheet rows, whatever their method."""

from collections import Counter
from collections.abc import Iterator, Mapping
from copy import copy
from functools import cache
from hashlib import sha256
from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.api.records import MOST_ROWS
from apps.failure_events.api.rows import RowSerializer
from apps.failure_events.method_folders import modules_named
from apps.failure_events.models import AttachedContent, Observation, Quantification, WorksheetAnswer
from apps.failure_events.questions import Question
from apps.failure_events.registry import LINKS, METHODS, only_for
from apps.handbooks.models import StudyMethod
from apps.projects.archive.rules import Rows, archive_rule, place_of, too_many
from hra_core.errors import Problem, not_one_of

modules_named("archive")


@archive_rule
def _links(contents: Rows) -> Iterator[Problem]:
    for row in contents.of(Quantification).values():
        for name, key in LINKS.items():
            if getattr(row, f"{name}_id") and row.method != key:
                yield Problem(place_of(row, name), only_for(key))


@archive_rule
def _rows(contents: Rows) -> Iterator[Problem]:
    """The serializers say which method each kind of row belongs to, and how many fit."""
    for module in modules_named("api"):
        for serializer in (viewset.serializer_class for viewset in module.ROUTES.values()):
            if issubclass(serializer, RowSerializer):
                yield from _rows_of(contents, serializer)


def _rows_of(contents: Rows, serializer: Any) -> Iterator[Problem]:
    model, key = serializer.Meta.model, serializer.method
    rows = contents.of(model).values()
    links = [field for field in model._meta.concrete_fields if field.related_model]
    for row in rows:
        if key and contents.of(Quantification)[row.quantification_id].method != key:
            yield Problem(place_of(row, "quantification"), only_for(key))
        for field in links:
            linked = contents.of(field.related_model).get(getattr(row, field.attname))
            if getattr(linked, "quantification_id", row.quantification_id) != row.quantification_id:
                yield Problem(place_of(row, field.name), _("This belongs to another worksheet."))
    if serializer.most:
        fullest = max(Counter(row.quantification_id for row in rows).values(), default=0)
        yield from too_many(model, fullest, serializer.most)


@archive_rule
def _answers(contents: Rows) -> Iterator[Problem]:
    @cache
    def questions_of(sheet_id: int) -> Mapping[str, Question]:
        sheet = copy(contents.of(Quantification)[sheet_id])
        sheet.study_method = contents.of(StudyMethod).get(sheet.study_method_id or 0)
        return METHODS[sheet.method].questions_of(sheet)

    for row in contents.of(WorksheetAnswer).values():
        questions = questions_of(row.quantification_id)
        # An undo can leave answers that were given to another version of a team's method.
        if contents.of(Quantification)[row.quantification_id].study_method_id and not (
            row.question in questions and questions[row.question].takes(row.value)
        ):
            continue
        if row.question not in questions:
            yield Problem(place_of(row, "question"), not_one_of(row.question, questions))
            continue
        try:
            _check_answer(row, questions[row.question])
        except ValueError as error:
            yield Problem(place_of(row), str(error))


def _check_answer(row: WorksheetAnswer, question: Question) -> None:
    stored = question.cleaned(row.value)
    if row.value and question.kind in ("number", "whole"):
        try:
            (int if question.kind == "whole" else float)(row.value)
        except ValueError:
            raise ValueError(_("Write the value as %s.") % stored) from None
    question.check_own(row.own_value)


@archive_rule
def _records(contents: Rows) -> Iterator[Problem]:
    seen = contents.of(Observation).values()
    yield from too_many(
        Observation, max(Counter(x.event_id for x in seen).values(), default=0), MOST_ROWS
    )
    for row in (each for each in seen if each.failures > each.opportunities):
        yield Problem(place_of(row, "failures"), _("There are more failures than opportunities."))
    for file in contents.of(AttachedContent).values():
        if sha256(file.content).hexdigest() != file.digest:
            yield Problem(place_of(file, "digest"), _("This is not that of the content."))
