"""What must hold of an archive's time-based worksheets, and of their runs."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.failure_events.methods.time_reliability import jobs
from apps.failure_events.methods.time_reliability.models import Parameter, Phase, ScreeningRun
from apps.failure_events.models import Quantification
from apps.projects.archive.rules import JSON_CHECKS, RESULT_CHECKS, Rows, archive_rule, place_of
from apps.projects.archive.values import read_number, read_object, shaped_as
from apps.runs.models import Run
from hra_core import timing
from hra_core.errors import Problem
from hra_core.timing.estimators import Family
from hra_core.timing.jobs import stored_design
from hra_core.timing.sampling import check_name


@archive_rule
def _rows(contents: Rows) -> Iterator[Problem]:
    available = Counter(
        phase.quantification_id for phase in contents.of(Phase).values() if phase.is_available_time
    )
    for row in contents.of(Quantification).values():
        if row.method == timing.DESCRIPTION.key and available[row.pk] != 1:
            cause = _("A time-based worksheet has one row for the time available.")
            yield Problem(place_of(row), cause)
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
    for number in read_object(value).values():
        read_number(number)


def _outcomes(value: Any) -> None:
    outcomes = shaped_as(timing.RunOutcomes, value)
    if not len(set(outcomes.row_ids)) == len(outcomes.times) == len(outcomes.censored):
        raise ValueError(_("Each run needs an id of its own, a time, and whether it ended early."))
    if not all(0 <= time <= 1e30 for time in outcomes.times):
        raise ValueError(_("A time lies between 0 and 1E+30."))


JSON_CHECKS["failure_events.screeningrun.run_with"] = _numbers_by_name
JSON_CHECKS["failure_events.resultfile.outcomes"] = _outcomes


class _Design(BaseModel):
    names: list[str]
    row_ids: list[str]
    values: str
    warnings: list[str]


class _FamilyFit(BaseModel):
    family: Family
    refused: str = ""
    aic: float | None = None
    ks_distance: float | None = None
    r_squared: float | None = None


class _Fit(BaseModel):
    fit: timing.TimeFitResult
    families: list[_FamilyFit]


class _Integral(BaseModel):
    result: timing.TimeReliabilityResult
    curves: timing.DensityCurves


def _shaped(shape: type[BaseModel], run: Run) -> None:
    shaped_as(shape, run.result)


def _design(run: Run) -> None:
    _shaped(_Design, run)
    unfilled = ValueError(_("The design's values do not fill its rows and columns."))
    try:
        design = stored_design(run.result or {})
    except ValueError:
        raise unfilled from None
    if len(design.row_ids) != run.input.get("size") or not np.isfinite(design.values).all():
        raise unfilled


RESULT_CHECKS[jobs.DESIGN] = _design
RESULT_CHECKS[jobs.FIT] = partial(_shaped, _Fit)
RESULT_CHECKS[jobs.INTEGRAL] = partial(_shaped, _Integral)
RESULT_CHECKS[jobs.BOOTSTRAP] = partial(_shaped, timing.BootstrapResult)
RESULT_CHECKS[jobs.SWEEP] = partial(_shaped, timing.SweepResult)
RESULT_CHECKS[jobs.CREW_SPEED] = partial(_shaped, timing.CrewSpeedResult)
