"""What each step of the time-based page shows."""

from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability import charts, forms, jobs
from apps.failure_events.methods.time_reliability.models import (
    Correlation,
    Parameter,
    Phase,
    ScreeningRun,
)
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.methods.time_reliability.questions import FAMILIES
from apps.failure_events.questions import UNITS
from apps.failure_events.sheets import Sheet
from hra_core import timing
from hra_core.formats.times.designs import MOST_WORKBOOK_CELLS

Context = dict[str, Any]
_ROWS_SHOWN = 6


def _choices(model: Any, name: str, blank: str = "") -> list[tuple[str, str]]:
    return [("", blank)] * bool(blank) + list(model._meta.get_field(name).choices)


def _figures(model: Any, using: dict[str, str]) -> list[Context]:
    return [
        {
            "name": name,
            "label": model._meta.get_field(name).verbose_name,
            "forms": keys,
            "example": {"values": "1 2 5", "probabilities": "0.2 0.5 0.3"}.get(name),
        }
        for name, keys in using.items()
    ]


def _parameters(procedure: Procedure) -> Context:
    return {
        "parameters": procedure.experiment.parameters,
        "blank": Parameter(),
        "forms": forms.form_choices(forms.PARAMETER_FORMS),
        "figures": _figures(Parameter, forms.forms_using(forms.PARAMETER_FORMS, ("low", "high"))),
    }


def _screening(procedure: Procedure) -> Context:
    sheet, experiment = procedure.sheet, procedure.experiment
    planned = sheet.attempt(experiment.planned)
    screening = sheet.attempt(lambda: experiment.screening)
    return {
        "parameters": experiment.parameters,
        "planned": planned.value,
        "outdated": [row.id for row in planned.value or () if row.outdated],
        "screening": screening,
        "is_screened": experiment.is_screened,
        "tornado": screening.value
        and charts.tornado(screening.value, sheet.number("threshold") or 0),
        "screening_unit": sheet.value("screening_unit"),
        "statuses": _choices(ScreeningRun, "status"),
        "decisions": _choices(Parameter, "decision", _("By the rule")),
    }


def _design(procedure: Procedure) -> Context:
    sheet, experiment = procedure.sheet, procedure.experiment
    design = sheet.attempt(lambda: experiment.design).value
    context: Context = {
        "correlations": sheet.rows(Correlation),
        "names": [("", _("Choose…")), *((row.pk, str(row)) for row in experiment.parameters)],
        "order": sheet.attempt(lambda: procedure.order(jobs.DESIGN)),
        "stored": procedure.stored(jobs.DESIGN),
        "design": design,
    }
    if design:
        first, sampled = design.values[:_ROWS_SHOWN].tolist(), experiment.sampled()
        context |= {
            "first_rows": list(zip(design.row_ids, first, strict=False)),
            "fits_workbook": design.values.size <= MOST_WORKBOOK_CELLS,
            "left_out": [row for row in experiment.parameters if row not in sampled],
        }
    return context


def _time_forms() -> Context:
    return {
        "forms": [("", _("Choose…")), *forms.form_choices(forms.TIME_FORMS)],
        "figures": _figures(Phase, forms.forms_using(forms.TIME_FORMS)),
    }


def _available(procedure: Procedure) -> Context:
    sample = procedure.sheet.attempt(lambda: procedure.sample)
    context = _time_forms() | {
        "available": procedure.typed_available,
        "files": {stage: procedure.file(stage) for stage in ("design", "sample")},
        "names": [row.name for row in procedure.experiment.parameters if row.name],
        "sample": sample,
    }
    if sample.value:
        times = sample.value.outcomes.times
        context["counts"] = {
            "censored": sum(sample.value.outcomes.censored),
            "shortest": min(times, default=None),
            "longest": max(times, default=None),
        }
    return context


def _fit(procedure: Procedure) -> Context:
    sheet = procedure.sheet
    found = sheet.attempt(lambda: procedure.result(jobs.FIT))
    context: Context = {"found": found, "stored": procedure.stored(jobs.FIT)}
    if found.value:
        fit = timing.TimeFitResult.model_validate(found.value["fit"])
        labels = {option.key: option.label for option in FAMILIES}
        context |= {
            "fit": fit,
            "plots": charts.fit_plots(fit),
            "families": [(labels[row["family"]], row) for row in found.value["families"]],
        }
    if found.value and procedure.source != "sample":
        ranked = sheet.attempt(
            lambda: timing.rank_correlations(procedure.experiment.design, procedure.sample.outcomes)
        ).value
        context |= {"drivers": ranked and charts.drivers(ranked), "ranked": ranked}
    return context


def _required(procedure: Procedure) -> Context:
    found = procedure.sheet.attempt(lambda: procedure.result(jobs.INTEGRAL)).value
    context = _time_forms() | {
        "phases": procedure.phases,
        "stored": procedure.stored(jobs.INTEGRAL),
    }
    if found:
        context["integral"] = found["result"]
        context["plot"] = charts.densities(timing.DensityCurves.model_validate(found["curves"]))
    return context


def _uncertainty(procedure: Procedure) -> Context:
    stored = procedure.stored(jobs.BOOTSTRAP)
    assert stored
    return {
        "order": procedure.sheet.attempt(lambda: procedure.order(jobs.BOOTSTRAP)),
        "stored": stored,
        "resampled": procedure.resampled or procedure.typed_available,
        "bootstrap": stored.current and stored.current.result,
    }


def _what_if(procedure: Procedure) -> Context:
    sheet, stored = procedure.sheet, procedure.stored(jobs.SWEEP)
    assert stored
    shown = stored.current or stored.outdated
    return {
        "phases": procedure.phases,
        "sweepable": procedure.sweepable,
        "paces": _choices(Phase, "pace", _("Choose…")),
        "speed": sheet.attempt(lambda: procedure.result(jobs.CREW_SPEED)),
        "speed_stored": procedure.stored(jobs.CREW_SPEED),
        "order": sheet.attempt(lambda: procedure.order(jobs.SWEEP)),
        "stored": stored,
        "sweep_run": shown,
        "sweep": shown and charts.sweep_table(timing.SweepResult.model_validate(shown.result)),
    }


_STEPS: dict[str, Callable[[Procedure], Context]] = {
    "parameters": _parameters,
    "screening": _screening,
    "design": _design,
    "available": _available,
    "fit": _fit,
    "required": _required,
    "uncertainty": _uncertainty,
    "what-if": _what_if,
}


def page(sheet: Sheet, tab: str, result: object) -> Context:
    procedure = Procedure(sheet)
    return _STEPS[tab](procedure) | {
        "source": procedure.source,
        "units": [("", _("Choose…")), *UNITS],
    }
