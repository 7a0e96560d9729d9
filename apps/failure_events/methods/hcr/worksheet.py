from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.plots import Plot, Series
from apps.failure_events.questions import (
    UNITS,
    Option,
    Own,
    Question,
    error_factor,
    table_options,
    yes_or_no,
)
from apps.failure_events.sheets import DIAGNOSIS, TIME, Expected, Method, Reader, Sheet, by_key
from hra_core import hcr
from hra_core.time_units import convert_time
from hra_core.timeline import Timeline

_FACTORS = {"experience": _("Experience"), "stress": _("Stress"), "interface": _("Interface")}
_CURVE = ("gamma", "eta", "beta")
_BEHAVIOURS = tuple(
    Option(key, _(row.label), _(row.description), source=row.source)
    for key, row in hcr.BEHAVIOURS.items()
)
QUESTIONS = by_key(
    Question(
        "unit",
        _("Unit of both times"),
        kind="choice",
        options=tuple(Option(*unit) for unit in UNITS),
        reasoned=False,
    ),
    Question(
        "median_time",
        _("Median response time"),
        _("Half of all crews respond within it, in ordinary conditions."),
        low=1e-9,
    ),
    Question(
        "available_time",
        _("Time available"),
        _("From the cue until it is too late, less the time for the action."),
    ),
    Question("behaviour", _("Kind of behaviour"), kind="choice", options=_BEHAVIOURS),
    *(yes_or_no(key, _(text)) for key, text in hcr.BEHAVIOUR_QUESTIONS.items()),
    *(
        Question(
            key,
            label,
            kind="choice",
            options=table_options(hcr.FACTORS[key], f"hcr/{key}", "K = "),
            own=Own(_("Own K"), -0.99, 100),
        )
        for key, label in _FACTORS.items()
    ),
    Question("gamma", _("Own γ"), _("Give all three, and the reason here."), high=10),
    Question("eta", _("Own η"), low=0.01, high=10, reasoned=False),
    Question("beta", _("Own β"), low=0.1, high=5, reasoned=False),
    error_factor(),
)


def calculate(reader: Reader) -> hcr.HcrResult:
    sheet = reader.sheet
    reader.need("unit")
    given: dict[str, Any] = {k: reader.need_number(k) for k in ("median_time", "available_time")}
    given |= {key: reader.need(key) for key in ("behaviour", *_FACTORS)}
    overrides = {key: reader.own(key) for key in _FACTORS}
    if any(map(sheet.value, _CURVE)):
        figures = {key: reader.need_number(key) for key in _CURVE}
        overrides["curve"] = {**figures, "reason": sheet.reason("gamma")}
        if not sheet.reason("gamma"):
            reader.lack(gettext("The reason for your own curve"), anchor="q-gamma")
    given |= {"overrides": overrides, "error_factor": reader.optional_number("error_factor")}
    given |= reader.corrections()
    reader.done()
    reader.inputs = given | {"unit": sheet.value("unit")}
    return hcr.calculate(hcr.HcrInput.read(given))


def times(timeline: Timeline, sheet: Sheet) -> dict[str, Expected]:
    unit: Any = sheet.value("unit") or "minutes"
    left = convert_time(max(0, timeline.for_diagnosis), "minutes", unit)
    found = {"unit": Expected(unit), "available_time": Expected.of(left)}
    if timeline.diagnosis > 1e-5:
        found["median_time"] = Expected.of(convert_time(timeline.diagnosis, "minutes", unit), False)
    return found


def page(sheet: Sheet, tab: str, result: hcr.HcrResult | None) -> dict[str, Any]:
    context: dict[str, Any] = {"own_curve": any(map(sheet.value, _CURVE))}
    answers = {key: sheet.value(key) for key in hcr.BEHAVIOUR_QUESTIONS}
    if all(answers.values()):
        line = hcr.suggest_behaviour(**{key: value == "yes" for key, value in answers.items()})
        label = next(option.label for option in _BEHAVIOURS if option.key == line.value)
        context["suggestion"] = {"label": label, "line": line}
    if result:
        here = (sheet.number("available_time") or 0, result.probability)
        context["plot"] = Plot(
            gettext("The chance of no response falls with time."),
            gettext("Time, in %s") % dict(UNITS)[sheet.value("unit")],
            gettext("No response yet"),
            [
                Series(gettext("This crew"), result.curve),
                Series(gettext("Time available"), [here], "marker", "bad"),
            ],
            log=True,
        )
    return context


METHOD = Method(
    hcr.DESCRIPTION,
    _("The chance that a crew has not responded in time."),
    QUESTIONS,
    calculate,
    page,
    times=times,
    covers=lambda sheet: {DIAGNOSIS, TIME},
)
