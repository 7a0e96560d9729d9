"""What a time-based quantification adds to its working: its inputs and its plots."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.common.plots import Plot, ShiftChart
from apps.failure_events.methods.time_reliability import charts, jobs
from apps.failure_events.methods.time_reliability.forms import FORMS
from apps.failure_events.methods.time_reliability.models import Correlation, Parameter, Phase
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.sheets import Sheet
from hra_core import timing
from hra_core.numbers import format_number
from hra_core.reports.model import Block, Cell

_WIDEST_SWEEP = 8


def report(sheet: Sheet, result: object) -> list[Block | Plot | ShiftChart]:
    procedure = Procedure(sheet)
    return [
        *_experiment(procedure),
        *_tornado(procedure),
        *_times(procedure),
        *_plots(procedure),
        *_speed(procedure),
        *_sweep(procedure),
    ]


def _distribution(row: Parameter | Phase) -> Cell:
    def shown(name: str) -> str:
        value = getattr(row, name)
        typed = f"{value:.15g}" if isinstance(value, float) else " ".join((value or "?").split())
        return f"{row._meta.get_field(name).verbose_name} {typed}"  # type: ignore[union-attr]

    if not row.form:
        return Cell(text=_("Not given"))
    return Cell(text=row.get_form_display(), note="; ".join(map(shown, FORMS[row.form].fields)))


def _experiment(procedure: Procedure) -> list[Block]:
    sheet, experiment = procedure.sheet, procedure.experiment
    screening = sheet.attempt(lambda: experiment.screening).value
    bars = {bar.name: bar for bar in screening.parameters} if screening else {}
    sampled = sheet.attempt(experiment.sampled).value
    names: dict[int | None, str] = {row.pk: str(row) for row in experiment.parameters}
    note = ""
    if screening:
        note = _("The screening keeps what shifts the time by over %(shift)s %(unit)s.") % {
            "shift": sheet.value("threshold"),
            "unit": sheet.value("screening_unit"),
        }
    if procedure.source not in ("results", "formula"):
        note += " " + _("The time available is not worked out from these parameters.")
    return [
        *cells.table(
            _("The plant code's parameters"),
            (
                *(_("Parameter"), _("Base value"), _("Distribution")),
                *(_("Largest shift of the time"), _("In the design"), _("Reason")),
            ),
            (
                cells.row(
                    Cell(text=str(row), note=row.description),
                    cells.exact(row.base),
                    _distribution(row),
                    bars[row.name].largest_shift if row.name in bars else None,
                    "" if sampled is None else _("Varied") if row in sampled else _("Held"),
                    row.reason or (bars[row.name].reason if row.name in bars else ""),
                )
                for row in experiment.parameters
            ),
            note.strip(),
        ),
        *cells.table(
            _("Rank correlations between the parameters"),
            (_("Parameter"), _("With"), _("Rank correlation"), _("Reason")),
            (
                cells.row(names.get(c.first_id), names.get(c.second_id), c.value, c.reason)
                for c in sheet.rows(Correlation)
                if c.value is not None
            ),
        ),
    ]


def _tornado(procedure: Procedure) -> list[ShiftChart]:
    screening = procedure.sheet.attempt(lambda: procedure.experiment.screening).value
    if not screening:
        return []
    chart = charts.tornado(screening, procedure.sheet.number("threshold") or 0)
    chart.title = _(
        "Tornado chart: how far each parameter shifts the time from the base run's %(time)s "
        "%(unit)s. The dashed lines are the threshold"
    ) % {
        "time": format_number(screening.base_time, 6),
        "unit": procedure.sheet.value("screening_unit"),
    }
    return [chart]


def _times(procedure: Procedure) -> list[Block]:
    typed = [procedure.typed_available] * (procedure.source == "distribution")
    return cells.table(
        _("The times as they were given"),
        (_("Time"), _("Distribution"), _("Unit")),
        (
            cells.row(str(row), _distribution(row), row.get_unit_display())
            for row in (*typed, *procedure.phases)
        ),
    )


def _plots(procedure: Procedure) -> list[Plot]:
    sheet, plots = procedure.sheet, []
    if fit := sheet.attempt(lambda: procedure.result(jobs.FIT)).value:
        plots.append(charts.fit_plots(timing.TimeFitResult.model_validate(fit["fit"]))[0])
    if integral := sheet.attempt(lambda: procedure.result(jobs.INTEGRAL)).value:
        plots.append(charts.densities(timing.DensityCurves.model_validate(integral["curves"])))
    return plots


def _speed(procedure: Procedure) -> list[Block]:
    found = procedure.sheet.attempt(lambda: procedure.result(jobs.CREW_SPEED)).value
    if not found:
        return []
    speed = timing.CrewSpeedResult.model_validate(found)
    needed = speed.crew_time_needed
    return [
        cells.label(_("How fast the crew would have to be")),
        *cells.facts(
            (_("Target probability"), cells.probability(procedure.sheet.number("target"))),
            (_("The crew's mean time now, in %s") % speed.unit, speed.crew_time_now.mean),
            (_("The most that meets the target"), needed.mean if needed else _("None found")),
        ),
        *cells.warnings(speed.warnings),
    ]


def _sweep(procedure: Procedure) -> list[Block]:
    found = procedure.sheet.attempt(lambda: procedure.result(jobs.SWEEP)).value
    if not found:
        return []
    sweep = timing.SweepResult.model_validate(found)
    phase = procedure.phases[procedure.order(jobs.SWEEP).input["phase"]]
    caption = _("The probability with other means and standard deviations (SD) of “%s”") % phase
    blocks: list[Block] = []
    for start in range(0, len(sweep.sds), _WIDEST_SWEEP):
        part = slice(start, start + _WIDEST_SWEEP)
        blocks += cells.table(
            caption,
            (
                _("Mean, in %s") % sweep.unit,
                *(_("SD %s") % format_number(s) for s in sweep.sds[part]),
            ),
            (
                cells.row(mean, *map(cells.probability, values[part]))
                for mean, values in zip(sweep.means, sweep.probabilities, strict=True)
            ),
        )
    return blocks + cells.warnings(sweep.warnings)
