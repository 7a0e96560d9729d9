"""What must hold between the rows of failure events' worksheets. See rules.py."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _

from apps.archives.contents import Contents
from apps.archives.tables import table_of
from apps.failure_events.api import timing, worksheets
from apps.failure_events.methods import METHODS
from apps.failure_events.models import (
    MethodKey,
    Parameter,
    Phase,
    Quantification,
    ScreeningRun,
    WorksheetAnswer,
)
from apps.failure_events.questions import Question, check_range
from apps.projects.archive.rules import JSON_CHECKS, place_of, too_many
from apps.projects.archive.values import read_number, shaped_as
from hra_core.errors import Problem, not_one_of
from hra_core.timing import RunOutcomes
from hra_core.timing.sampling import check_name

# They say which method each kind of row belongs to, and how many fit on a worksheet.
_SERIALIZERS: tuple[Any, ...] = (
    timing.ParameterSerializer,
    timing.CorrelationSerializer,
    timing.ScreeningRunSerializer,
    timing.PhaseSerializer,
    worksheets.TherpStepSerializer,
    worksheets.SlimFactorSerializer,
    worksheets.SlimAnchorSerializer,
    worksheets.SlimRatingSerializer,
)


def problems(contents: Contents) -> Iterator[Problem]:
    for rule in (_quantifications, _rows, _answers, _timing):
        yield from rule(contents)


def _quantifications(contents: Contents) -> Iterator[Problem]:
    available = Counter(
        phase.quantification_id for phase in contents.of(Phase).values() if phase.is_available_time
    )
    for row in contents.of(Quantification).values():
        for name, method in (("task", MethodKey.CREAM), ("comparison", MethodKey.SLIM)):
            if getattr(row, f"{name}_id") and row.method != method:
                yield Problem(place_of(row, name), _("This belongs to %s only.") % method.label)
        if row.method == MethodKey.TIME and available[row.pk] != 1:
            cause = _("A time-based worksheet has one row for the time available.")
            yield Problem(place_of(row), cause)


def _rows(contents: Contents) -> Iterator[Problem]:
    for serializer in _SERIALIZERS:
        table, method = table_of(serializer.Meta.model), serializer.method
        rows: list[Any] = list(contents.of(table.model).values())
        for row in rows:
            if method and contents.of(Quantification)[row.quantification_id].method != method:
                cause = _("This belongs to %s only.") % method.label
                yield Problem(place_of(row, "quantification"), cause)
            for name, target in table.references.items():
                linked: Any = contents.of(target).get(getattr(row, f"{name}_id"))
                owner = getattr(linked, "quantification_id", row.quantification_id)
                if owner != row.quantification_id:
                    yield Problem(place_of(row, name), _("This belongs to another worksheet."))
        if serializer.most:
            fullest = max(Counter(row.quantification_id for row in rows).values(), default=0)
            yield from too_many(table.model, fullest, serializer.most)


def _answers(contents: Contents) -> Iterator[Problem]:
    for row in contents.of(WorksheetAnswer).values():
        questions = METHODS[contents.of(Quantification)[row.quantification_id].method].questions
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
    if row.own_value is not None:
        if question.own is None:
            raise ValueError(_("This has no table value to replace."))
        check_range(row.own_value, question.own.low, question.own.high)


def _timing(contents: Contents) -> Iterator[Problem]:
    for parameter in contents.of(Parameter).values():
        try:
            if parameter.name:
                check_name(parameter.name)
        except ValueError as error:
            yield Problem(place_of(parameter, "name"), str(error))
    for run in contents.of(ScreeningRun).values():
        if (run.parameter_id is None) != (run.bound == "base"):
            yield Problem(place_of(run, "bound"), _("Only the base run has no parameter."))


def _numbers_by_name(value: Any) -> None:
    if not isinstance(value, dict):
        raise ValueError(_("This should be an object with named fields."))
    for number in value.values():
        read_number(number)


def _outcomes(value: Any) -> None:
    outcomes = shaped_as(RunOutcomes, value)
    if not len(set(outcomes.row_ids)) == len(outcomes.times) == len(outcomes.censored):
        raise ValueError(_("Each run needs an id of its own, a time, and whether it ended early."))
    if not all(0 <= time <= 1e30 for time in outcomes.times):
        raise ValueError(_("A time lies between 0 and 1E+30."))


JSON_CHECKS["failure_events.screeningrun.run_with"] = _numbers_by_name
JSON_CHECKS["failure_events.resultfile.outcomes"] = _outcomes
