"""Storing a file of times. It is taken whole or not at all."""

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.models import ResultFile, ScreeningRun
from apps.failure_events.models import WorksheetAnswer
from apps.failure_events.sheets import Sheet
from apps.projects.edits import Edit
from hra_core import timing
from hra_core.errors import InputError, Problem
from hra_core.formats.times.run_results import read_results
from hra_core.notices import Notice
from hra_core.time_units import Unit


def matched(design: timing.Design | None, rows: list[timing.RunRow]) -> timing.RunOutcomes:
    try:
        return timing.match_results(design or timing.Design.of_rows(row.id for row in rows), rows)
    except InputError as error:
        raise InputError(Problem("file", cause) for _place, cause in error.problems) from None


def design_of(sheet: Sheet, stage: str) -> timing.Design | None:
    """What that stage's times must match. Raises Incomplete while there is no design."""
    experiment = Experiment(sheet)
    if stage == "screening":
        return experiment.screening_design()
    return experiment.design if stage == "design" else None


def store_times(
    edit: Edit, sheet: Sheet, stage: str, content: bytes, unit: Unit, name: str, column: str = ""
) -> timing.RunOutcomes:
    """Replaces what that stage had. Raises Incomplete while there is no design to match."""
    edit.summarise(_("Uploaded times to “%s”") % sheet.quantification)
    design = design_of(sheet, stage)
    check_unit(sheet, stage, unit)
    rows, notes = read_results(content, unit, design, column)
    outcomes = store_rows(edit, sheet, stage, design, rows, unit, name)
    return outcomes.model_copy(
        update={"warnings": (*outcomes.warnings, *(Notice(n, "from_the_file") for n in notes))}
    )


def check_unit(sheet: Sheet, stage: str, unit: str) -> None:
    """The screening's threshold is in its unit too, and must not change its meaning unnoticed."""
    answer = sheet.answers.get("screening_unit")
    if stage == "screening" and answer and answer.value not in ("", unit):
        cause = _("The screening is in %s. Change its unit and threshold first.")
        raise InputError.at("unit", cause % answer.value)


def store_rows(
    edit: Edit,
    sheet: Sheet,
    stage: str,
    design: timing.Design | None,
    rows: list[timing.RunRow],
    unit: str,
    name: str,
) -> timing.RunOutcomes:
    outcomes = matched(design, rows)
    if stage == "screening":
        _store_screening(edit, sheet, rows, unit)
        return outcomes
    # A new row, so that the old file's source does not pass for this one's.
    if earlier := [row for row in sheet.rows(ResultFile) if row.stage == stage]:
        edit.delete(*earlier)
    file = ResultFile(
        study=edit.study,
        quantification=sheet.quantification,
        stage=stage,
        name=name,
        unit=unit,
        design_hash=design.digest if design else "",
        outcomes=outcomes.model_dump(mode="json"),
    )
    edit.create(file)
    return outcomes


def _store_screening(edit: Edit, sheet: Sheet, rows: list[timing.RunRow], unit: str) -> None:
    owner = {"study": edit.study, "quantification": sheet.quantification}
    if answer := sheet.answers.get("screening_unit"):
        edit.update(answer, value=unit)
    else:
        edit.create(WorksheetAnswer(**owner, question="screening_unit", value=unit))
    by_id = {row.id: row for row in rows}
    for planned in Experiment(sheet).planned():
        row = by_id[planned.id]
        values = {"time": row.time, "status": row.status, "run_with": planned.values}
        if planned.run:
            edit.update(planned.run, **values)
        else:
            place = {"parameter": planned.parameter, "bound": planned.bound}
            edit.create(ScreeningRun(**owner, **place, **values))
