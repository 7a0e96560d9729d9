"""The ways in which a distribution can be typed, and reading one from its row."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from hra_core.errors import InputError
from hra_core.number_lists import parse_numbers, parse_records
from hra_core.timing import Distribution, TimeDistribution, TimeFitInput, fit_times


class Form(NamedTuple):
    label: StrOrPromise
    type: str
    fields: tuple[str, ...]


_MOMENTS, _SHAPED, _RANGE = ("mean", "sd"), ("scale", "shape"), ("low", "high")
_SHARED = {
    "weibull_moments": Form(_("Weibull, by mean and spread"), "weibull", _MOMENTS),
    "weibull": Form(_("Weibull, by scale and shape"), "weibull", _SHAPED),
    "lognormal_moments": Form(_("Lognormal, by mean and spread"), "lognormal", _MOMENTS),
    "lognormal": Form(_("Lognormal, by median"), "lognormal", ("median", "error_factor")),
    "normal": Form(_("Normal"), "normal", _MOMENTS),
    "gamma_moments": Form(_("Gamma, by mean and spread"), "gamma", _MOMENTS),
    "gamma": Form(_("Gamma, by scale and shape"), "gamma", _SHAPED),
    "exponential": Form(_("Exponential"), "exponential", ("mean",)),
    "triangular": Form(_("Triangular"), "triangular", ("low", "mode", "high")),
    "discrete": Form(_("Values with probabilities"), "discrete", ("values", "probabilities")),
}
_UNIFORM = Form(_("Uniform"), "uniform", _RANGE)
PARAMETER_FORMS = {
    "uniform": _UNIFORM,
    "switch": Form(_("Switch: low or high, equally likely"), "discrete", _RANGE),
    **_SHARED,
}
TIME_FORMS = {
    "constant": Form(_("Always the same"), "constant", ("value",)),
    **_SHARED,
    "uniform": _UNIFORM,
    "empirical": Form(_("Recorded times, as they are"), "empirical", ("values",)),
    "fitted_weibull": Form(_("Weibull fitted to recorded times"), "weibull", ("values",)),
    "fitted_lognormal": Form(_("Lognormal fitted to recorded times"), "lognormal", ("values",)),
}
FORMS = PARAMETER_FORMS | TIME_FORMS


def form_choices(forms: dict[str, Form]) -> list[tuple[str, str]]:
    return [(key, str(form.label)) for key, form in forms.items()]


def forms_using(forms: dict[str, Form], leave_out: Iterable[str] = ()) -> dict[str, str]:
    """For each figure, the forms that show it."""
    order = (*_MOMENTS, *_SHAPED, "median", "error_factor", "low", "mode", "high", "value")
    names = [name for name in (*order, "values", "probabilities") if name not in leave_out]
    using = {n: " ".join(key for key, form in forms.items() if n in form.fields) for n in names}
    return {name: keys for name, keys in using.items() if keys}


def empty_fields(row: Any) -> list[str]:
    names = FORMS[row.form].fields if row.form else ("form",)
    return [name for name in names if getattr(row, name) in (None, "")]


def records_of(row: Any) -> dict[str, Any] | None:
    """The fit's input, for a time that is fitted to records."""
    if not row.form.startswith("fitted_"):
        return None
    try:
        times, censored = parse_records(row.values)
    except ValueError as error:
        raise InputError.at("values", str(error)) from None
    family = FORMS[row.form].type
    return {"times": times, "censored": censored, "family": family, "unit": row.unit or None}


def distribution_of(row: Any) -> dict[str, Any]:
    """Of a row with no empty field. An InputError's places are the row's fields."""
    form = FORMS[row.form]
    given = {"type": form.type} | {name: getattr(row, name) for name in form.fields}
    kind = TimeDistribution if hasattr(row, "unit") else Distribution
    try:
        if records := records_of(row):
            fitted = fit_times(TimeFitInput.read(records)).distribution
            return fitted.model_dump(exclude_none=True)
        for name in given.keys() & {"values", "probabilities"}:
            try:
                given[name] = parse_numbers(given[name])
            except ValueError as error:
                raise InputError.at(name, str(error)) from None
        if row.form == "switch":
            given = {"type": "discrete", "values": [row.low, row.high], "probabilities": [0.5, 0.5]}
        kind.read(given)
    except InputError as error:
        place, cause = error.problems[0]
        name = place.partition("[")[0]
        raise InputError.at(name if name in form.fields else form.fields[0], cause) from None
    return given
