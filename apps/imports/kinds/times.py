"""Times, for one place on a time-based worksheet."""

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.forms import distribution_of
from apps.failure_events.methods.time_reliability.models import Phase, ResultFile
from apps.failure_events.methods.time_reliability.uploads import (
    check_unit,
    design_of,
    matched,
    store_rows,
)
from apps.failure_events.models import WorksheetAnswer
from apps.failure_events.results import sheet_of
from apps.failure_events.sheets import Incomplete, Sheet
from apps.imports.orders import Order, Plan
from apps.projects.models import LONG_TEXT
from hra_core import timing
from hra_core.errors import InputError, Problem
from hra_core.formats.sheets.writer import as_text
from hra_core.formats.tables.reading import Reading
from hra_core.formats.times.rows import Timed, Times
from hra_core.formats.times.run_results import read_times, run_rows
from hra_core.number_lists import parse_records

_RECORDED = ("empirical", "fitted_weibull", "fitted_lognormal")


def _sheet(order: Order) -> Sheet:
    owner = order.phase.quantification if order.phase else order.quantification
    if owner is None or owner.method != timing.DESCRIPTION.key:
        raise InputError.at(
            "quantification", _("Say which time-based worksheet the times are for.")
        )
    return sheet_of(order.study, owner)


def _design(order: Order) -> timing.Design | None:
    try:
        return None if order.phase else design_of(_sheet(order), order.stage)
    except Incomplete as error:
        lacks = "; ".join(lack.text for lack in error.lacks)
        raise InputError.at("stage", _("This must come first: %s") % lacks) from None


def read(order: Order) -> Reading[Times]:
    return read_times(order.source, order.options, _design(order))


def stored(order: Order) -> Times:
    sheet = _sheet(order)
    if order.phase:
        return _recorded(order.phase)
    if order.stage == "screening":
        _design(order)
        runs = [(each.id, each.run) for each in Experiment(sheet).planned() if each.entered]
        rows = [
            Timed(name, None if run.status == "failed" else run.time, run.status)  # type: ignore[arg-type]
            for name, run in runs
            if run
        ]
        return Times(sheet.value("screening_unit"), rows)
    file = _file(sheet, order.stage)
    if file is None:
        return Times("", [])
    outcomes = timing.RunOutcomes.model_validate(file.outcomes)
    usable = zip(outcomes.row_ids, outcomes.times, outcomes.censored, strict=True)
    rows = [Timed(name, time, "censored" if cut else "ok") for name, time, cut in usable]
    return Times(file.unit, rows + [Timed(name, None, "failed") for name in outcomes.failed])


def _file(sheet: Sheet, stage: str) -> ResultFile | None:
    return next((row for row in sheet.rows(ResultFile) if row.stage == stage), None)


def _recorded(phase: Phase) -> Times:
    try:
        records = zip(*parse_records(phase.values), strict=True) if phase.form in _RECORDED else ()
    except ValueError as error:
        raise InputError.at("phase", str(error)) from None
    rows = [
        Timed(str(n), time, "censored" if cut else "ok") for n, (time, cut) in enumerate(records, 1)
    ]
    return Times(phase.unit, rows)


def plan(order: Order, reading: Reading[Times]) -> Plan:
    """Times always replace those that were in their place."""
    times, sheet = reading.result(), _sheet(order)
    step = "required" if order.phase else "screening" if order.stage == "screening" else "available"
    made = Plan(page=sheet.url(step))
    if order.phase:
        _plan_phase(made, order.phase, times)
        return made
    design, rows, before = _design(order), run_rows(times), stored(order)
    try:
        check_unit(sheet, order.stage, times.unit)
        outcomes = matched(design, rows)
    except InputError as error:
        raise InputError(Problem("", cause) for _place, cause in error.problems) from None
    file = _file(sheet, order.stage)
    is_current = not (file and design) or file.design_hash == design.digest
    if order.stage == "screening":
        is_current = not any(each.outdated for each in Experiment(sheet).planned())
    if (
        is_current
        and before.unit == times.unit
        and {r[:3] for r in before.rows} == {r[:3] for r in times.rows}
    ):
        return made
    made.tell(len(before.rows), _("Earlier times that are replaced: %s."), loss=True)
    _tell_stored(made, len(outcomes.times), sum(outcomes.censored), times.unit)
    made.tell(len(outcomes.failed), _("Failed runs, which are left out of the fit: %s."))
    made.steps.append(
        lambda edit: store_rows(edit, sheet, order.stage, design, rows, times.unit, order.name)
    )
    if order.stage != "screening":
        _plan_source(made, sheet, "results" if design else "sample")
    return made


def _tell_stored(made: Plan, count: int, censored: int, unit: str) -> None:
    text = _("Times stored, in %(unit)s: %(count)s.")
    made.effects.append(text % {"unit": _(unit), "count": f"{count:,}"})
    made.tell(censored, _("Of those, ended before the event: %s."))


def _plan_source(made: Plan, sheet: Sheet, source: str) -> None:
    if sheet.value("source") == source:
        return
    text = _("They become the source of the time available.")
    (made.losses if sheet.value("source") else made.effects).append(text)
    if answer := sheet.answers.get("source"):
        made.steps.append(lambda edit: edit.update(answer, value=source))
    else:
        owner = {"study": sheet.study, "quantification": sheet.quantification}
        made.steps.append(
            lambda edit: edit.create(WorksheetAnswer(**owner, question="source", value=source))
        )


def _plan_phase(made: Plan, phase: Phase, times: Times) -> None:
    usable, before = [row for row in times.rows if row.status != "failed"], _recorded(phase)
    if len(usable) < len(times.rows):
        cause = _(
            "A phase takes no failed runs. Leave those rows out, or give each a time like >20."
        )
        raise InputError.at("", cause)
    if before.unit == times.unit and [r[1:3] for r in before.rows] == [r[1:3] for r in usable]:
        return
    text = " ".join(">" * (row.status == "censored") + as_text(row.time) for row in usable)
    if len(text) > LONG_TEXT:
        cause = _("A phase's times fill at most the limit of %s characters.")
        raise InputError.at("", cause % f"{LONG_TEXT:,}")
    censored = sum(row.status == "censored" for row in usable)
    form = phase.form if phase.form in _RECORDED else "empirical"
    if censored and form == "empirical":
        cause = _(
            "Times that ended early need a fit. Choose a fitted distribution for the phase first."
        )
        raise InputError.at("", cause)
    values = {"form": form, "values": text, "unit": times.unit}
    try:
        distribution_of(Phase(**values))
    except InputError as error:
        raise InputError.at("", error.problems[0].cause) from None
    made.tell(len(before.rows), _("Earlier times that are replaced: %s."), loss=True)
    if phase.form not in ("", form):
        made.losses.append(
            _("The recorded times take the place of the phase's typed distribution.")
        )
    _tell_stored(made, len(usable), censored, times.unit)
    made.steps.append(lambda edit: edit.update(phase, **values))
