from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.failure_events.methods.time_reliability.models import Parameter
from apps.failure_events.models import Quantification
from apps.failure_events.questions import UNITS, Option, Question, error_factor
from apps.failure_events.sheets import by_key
from hra_core import timing

TABS = {
    "parameters": _("Parameters"),
    "screening": _("Screening"),
    "design": _("Design"),
    "available": _("Time available"),
    "fit": _("Fit"),
    "required": _("Time required"),
    "uncertainty": _("Uncertainty"),
    "what-if": _("What if"),
}
_UNITS = tuple(Option(*unit) for unit in UNITS)
_SOURCES = (
    Option("results", _("The plant code's results"), _("Upload the design with its times.")),
    Option("formula", _("A formula of the parameters"), _("It is applied to the design's rows.")),
    Option("sample", _("A sample of times"), _("From elsewhere. It needs no design.")),
    Option("distribution", _("A distribution that I type"), _("It needs no design and no fit.")),
)
FAMILIES = (
    Option("weibull", _("Weibull")),
    Option("lognormal", _("Lognormal")),
    Option("normal", _("Normal")),
)
_FITS = (
    Option("maximum_likelihood", _("Maximum likelihood"), _("The usual choice.")),
    Option("moments", _("Moments"), _("Matches mean and spread. Every run must reach the event.")),
    Option("probability_plot", _("Probability plot"), _("A straight line through the ranks.")),
    Option("bayesian", _("Bayesian estimate"), _("With a prior that carries no information.")),
)
_SPREADS = (
    Option("error_factor", _("My error factor, if I give one")),
    Option(
        "bootstrap",
        _("The bootstrap"),
        _("Its mean becomes the event's. After any change there is no result until it is rerun."),
    ),
)


def _unit(key: str, label: StrOrPromise, tab: str, default: str = "") -> Question:
    return Question(
        key, label, kind="choice", options=_UNITS, default=default, reasoned=False, tab=tab
    )


def _whole(
    key: str, label: StrOrPromise, help: StrOrPromise, bounds: range, default: int, tab: str
) -> Question:
    return Question(
        key, label, help, "whole", (), bounds[0], bounds[-1], str(default), reasoned=False, tab=tab
    )


def _seed(key: str, tab: str) -> Question:
    return _whole(key, _("Seed"), _("The same seed gives the same draws."), range(2**32), 1, tab)


def _list(key: str, label: StrOrPromise, help: StrOrPromise) -> Question:
    return Question(key, label, help, "numbers", low=1e-12, reasoned=False, tab="what-if")


def _check_formula(quantification: Quantification, formula: str) -> None:
    parameters = Parameter.objects.filter(quantification=quantification)
    timing.check_formula(formula, [one.name for one in parameters if one.name])


QUESTIONS = by_key(
    _unit("screening_unit", _("Unit of the times"), "screening"),
    Question(
        "threshold",
        _("Threshold"),
        _("A parameter is kept if it shifts the time by more than this, in the same unit."),
        tab="screening",
    ),
    _whole("size", _("Number of runs"), _("From 2 to 100,000."), range(2, 100_001), 100, "design"),
    _seed("seed", "design"),
    Question(
        "source",
        _("Source of the time available"),
        kind="choice",
        options=_SOURCES,
        tab="available",
        switch=_("This changes the source of the time available."),
    ),
    Question(
        "formula",
        _("Formula"),
        _("Numbers, parameters, + - * / ^, brackets, abs, exp, ln, log10, max, min and sqrt."),
        kind="text",
        tab="available",
        check=_check_formula,
    ),
    _unit("formula_unit", _("Unit that the formula gives"), "available"),
    Question("family", _("Family"), kind="choice", options=FAMILIES, default="weibull", tab="fit"),
    Question(
        "fit", _("Fit by"), kind="choice", options=_FITS, default="maximum_likelihood", tab="fit"
    ),
    _unit("unit", _("Show results in"), "required", "minutes"),
    Question(
        "spread",
        _("The result's spread comes from"),
        kind="choice",
        options=_SPREADS,
        default="error_factor",
        tab="uncertainty",
    ),
    error_factor("uncertainty"),
    _whole(
        "resamples",
        _("Resamples"),
        _("From 100 to 100,000."),
        range(100, 100_001),
        1000,
        "uncertainty",
    ),
    _seed("bootstrap_seed", "uncertainty"),
    _list("means", _("Means"), _("Like “10 15 20 30” or “10 to 60 by 5”, in the phase's unit.")),
    _list("sds", _("Standard deviations"), _("Written in the same way.")),
    Question(
        "target",
        _("Target probability"),
        _("Like 0.01 or 1e-3."),
        low=1e-20,
        high=0.999999,
        reasoned=False,
        tab="what-if",
    ),
)
