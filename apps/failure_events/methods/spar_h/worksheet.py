from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.failure_events.questions import Option, Own, Question, yes_or_no
from apps.failure_events.sheets import (
    DIAGNOSIS,
    EXECUTION,
    TIME,
    Expected,
    Method,
    Reader,
    Sheet,
    by_key,
)
from hra_core import spar_h
from hra_core.numbers import format_number
from hra_core.therp import DEPENDENCE_LEVELS
from hra_core.timeline import Timeline

_PARTS: dict[spar_h.Part, Any] = {"diagnosis": _("Diagnosis"), "action": _("Action")}
_SITUATION = {
    "same_crew": _("Is it the same crew?"),
    "close_in_time": _("Is it close in time?"),
    "same_place": _("Is it in the same place?"),
    "added_cues": _("Does something new prompt this action?"),
}


def _factor(part: spar_h.Part, name: str) -> Question:
    options = tuple(
        Option(
            key,
            _(level.label),
            _(level.description),
            f"×{format_number(figure)}" if (figure := level.multipliers[part]) else "HEP = 1",
            level.source,
            f"spar-h/{part}/{name}/{key}",
        )
        for key, level in spar_h.FACTORS[name].levels.items()
        if part in level.multipliers
    )
    return Question(
        f"{part}.{name}",
        _(spar_h.FACTORS[name].label),
        kind="choice",
        options=options,
        own=Own(_("Own multiplier"), 1e-6, 1e6),
        group=_PARTS[part],
    )


QUESTIONS = by_key(
    Question(
        "parts",
        _("What the event involves"),
        kind="choice",
        options=(
            Option("both", _("Diagnosis and action")),
            Option("diagnosis", _("Diagnosis only"), _("Working out what to do.")),
            Option("action", _("Action only"), _("Carrying it out.")),
        ),
    ),
    *(_factor(part, name) for part in _PARTS for name in spar_h.FACTORS),
    *(
        Question(
            f"{part}.nominal",
            _("Own nominal probability"),
            _("Optional. It replaces the table's."),
            low=1e-30,
            high=1,
            group=label,
        )
        for part, label in _PARTS.items()
    ),
    Question(
        "dependence",
        _("Dependence on an earlier failure"),
        _("Only if this event always follows that failure. The result is then conditional on it."),
        kind="choice",
        options=tuple(
            Option(key, _(row.label), _(row.description), source=row.source)
            for key, row in DEPENDENCE_LEVELS.items()
        ),
        default="zero",
    ),
    *(yes_or_no(key, label) for key, label in _SITUATION.items()),
    Question(
        "position",
        _("Which error of the sequence is this?"),
        _("2 for the second."),
        kind="whole",
        low=2,
        high=100,
        default="2",
        reasoned=False,
    ),
    Question(
        "adjust",
        _("Three or more negative factors"),
        kind="choice",
        options=(
            Option("yes", _("Adjust"), _("As the method says.")),
            Option("no", _("Only multiply"), _("To match a plant model that does so.")),
        ),
        default="yes",
    ),
)


def _part(reader: Reader, part: str) -> dict[str, Any]:
    given: dict[str, Any] = {name: reader.need(f"{part}.{name}") for name in spar_h.FACTORS}
    given["overrides"] = {n: own for n in spar_h.FACTORS if (own := reader.own(f"{part}.{n}"))}
    key = f"{part}.nominal"
    if nominal := reader.optional_number(key):
        given["nominal_override"] = {"value": nominal, "reason": reader.sheet.reason(key)}
        if not reader.sheet.reason(key):
            reader.lack(_("%s: the reason") % QUESTIONS[key].name, anchor=f"q-{key}")
    return given


def calculate(reader: Reader) -> spar_h.SparHResult:
    parts = reader.need("parts")
    given: dict[str, Any] = {p: _part(reader, p) for p in _PARTS if parts in (p, "both")}
    given["dependence"] = reader.need("dependence")
    if reader.sheet.value("adjust") == "no":
        given["adjust"] = reader.need("adjust") != "no"
    given |= reader.corrections()
    reader.done()
    reader.inputs = given
    return spar_h.calculate(spar_h.SparHInput.read(given))


def times(timeline: Timeline, sheet: Sheet) -> dict[str, Expected]:
    action = timeline.action_level()
    if sheet.value("parts") == "both" and action in ("extra", "expansive"):
        action = "nominal"  # The spare time goes to the diagnosis, though its length is not given.
    levels = {"diagnosis.time": timeline.diagnosis_level(), "action.time": action}
    return {key: Expected(level) for key, level in levels.items() if level}


def covers(sheet: Sheet) -> set[str]:
    parts = [part for part in _PARTS if sheet.value("parts") in (part, "both")]
    is_short = any(sheet.value(f"{p}.time") in ("inadequate", "barely_adequate") for p in parts)
    return {
        *(DIAGNOSIS if part == "diagnosis" else EXECUTION for part in parts),
        *[TIME] * is_short,
    }


def page(sheet: Sheet, tab: str, result: spar_h.SparHResult | None) -> dict[str, Any]:
    context: dict[str, Any] = {
        "parts": [
            {
                "key": part,
                "label": label,
                "nominal": sheet.tables.row(f"spar-h/nominal/{part}", spar_h.NOMINAL[part]),
                "nominal_key": f"{part}.nominal",
                "replaced": bool(sheet.value(f"{part}.nominal")),
                "factors": [f"{part}.{name}" for name in spar_h.FACTORS],
                "result": getattr(result, part, None),
            }
            for part, label in _PARTS.items()
        ]
    }
    context["unadjusted"] = sheet.value("adjust") == "no"
    if all(map(sheet.value, _SITUATION)):
        answers = {key: sheet.value(key) == "yes" for key in _SITUATION}
        situation = spar_h.SparHSituation(**answers, position=int(sheet.value("position")))
        line = spar_h.propose_dependence(situation)
        label = next(o.label for o in QUESTIONS["dependence"].options if o.key == line.value)
        context["suggestion"] = {"label": label, "line": line}
    return context


METHOD = Method(
    spar_h.DESCRIPTION,
    _("Eight factors, for diagnosis and for action."),
    QUESTIONS,
    calculate,
    page,
    times=times,
    covers=covers,
)
