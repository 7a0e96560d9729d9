from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.plots import Chart, Plot, Series
from apps.failure_events.methods.therp.action_tree import action_tree, drawings
from apps.failure_events.methods.therp.models import TYPED, TherpStep, dependence_choices
from apps.failure_events.questions import Option, Own, Question
from apps.failure_events.sheets import (
    DIAGNOSIS,
    EXECUTION,
    TIME,
    Choice,
    Expected,
    Method,
    Reader,
    Sheet,
    by_key,
)
from hra_core import therp
from hra_core.numbers import format_number
from hra_core.therp.tables import TherpEntry, corrected_entry
from hra_core.timeline import Timeline

QUESTIONS = by_key(
    Question(
        "diagnosis_minutes",
        _("Minutes for diagnosis"),
        _("Leave this empty if the crew has nothing to diagnose."),
        low=1e-6,
        own=Own(_("Own median probability"), 1e-30, 1),
    ),
    Question(
        "fails_when",
        _("The action fails when"),
        kind="choice",
        options=(
            Option("any", _("Any one step fails")),
            Option("all", _("Every step fails"), _("The steps back each other up.")),
        ),
        default="any",
    ),
)
_ERROR = ("error", "probability", "error_factor", "reason")
_CHECK = ("recovery", "recovery_probability", "recovery_error_factor", "recovery_reason")


def _chance(reader: Reader, step: TherpStep, label: str, fields: tuple[str, ...]) -> dict[str, Any]:
    entry, probability, factor, reason = (getattr(step, name) for name in fields)
    if entry != TYPED and probability is None and factor is None:
        reader.need_fields(step, fields[:1], "", label)
        return {"entry": entry}
    reader.need_fields(step, (fields[0], fields[1], fields[3]), "", label)
    if entry == TYPED:
        return {"probability": probability, "error_factor": factor}
    own = {"value": probability, "error_factor": factor, "reason": reason}
    return {"entry": entry, "override": own}


def _step(reader: Reader, step: TherpStep, number: int) -> dict[str, Any]:
    label = gettext("Step %d") % number
    given = {"id": str(number), **_chance(reader, step, label, _ERROR)}
    chosen = [(step.get_error_display(), step.reason)]
    if step.own_stress is not None:
        reader.need_fields(step, ["stress"], "", label)
    if step.recovery_probability or step.recovery_error_factor:
        reader.need_fields(step, ["recovery"], "", label)
    if step.stress:
        given["stress"] = dict(
            zip(("level", "work", "experience"), step.stress.split("."), strict=True)
        )
        chosen.append((step.get_stress_display(), step.stress_reason))
        if step.own_stress is not None:
            reader.need_fields(step, ["stress_reason"], "", label)
            given["stress"]["override"] = {"value": step.own_stress, "reason": step.stress_reason}
    if step.multiplier is not None:
        given["multiplier"] = step.multiplier
        chosen.append((f"×{format_number(step.multiplier)}", step.stress_reason))
    if step.recovery:
        check = _chance(reader, step, label, _CHECK)
        given["recovery"] = check | {"dependence": step.recovery_dependence}
        chosen.append((step.get_recovery_display(), step.recovery_reason))
    if number > 1:
        given["dependence"] = step.dependence
        words = gettext("%s dependence") % step.get_dependence_display()
        chosen.append((words, step.dependence_reason))
    name = f"{label}: {step.title}" if step.title else label
    reader.choices += [Choice(name, value, reason, f"therp:{step.pk}") for value, reason in chosen]
    return given


def calculate(reader: Reader) -> therp.TherpResult:
    given: dict[str, Any] = {"fails_when": reader.need("fails_when")}
    own = reader.own("diagnosis_minutes")
    if own or reader.sheet.value("diagnosis_minutes"):
        given["diagnosis"] = {"minutes": reader.need_number("diagnosis_minutes"), "override": own}
    steps = reader.sheet.rows(TherpStep)
    given["steps"] = [_step(reader, step, number) for number, step in enumerate(steps, 1)]
    if not steps and "diagnosis" not in given:
        reader.lack(gettext("At least one step, or a time for diagnosis"))
    given |= reader.corrections()
    reader.done()
    reader.inputs = given
    return therp.calculate(therp.TherpInput.read(given))


def times(timeline: Timeline, sheet: Sheet) -> dict[str, Expected]:
    if not (timeline.diagnosis or sheet.value("diagnosis_minutes")):
        return {}
    return {"diagnosis_minutes": Expected.of(max(1e-6, timeline.for_diagnosis))}


def covers(sheet: Sheet) -> set[str]:
    diagnoses = {DIAGNOSIS, TIME} if sheet.value("diagnosis_minutes") else set()
    return diagnoses | ({EXECUTION} if sheet.rows(TherpStep) else set())


def _grouped(
    sheet: Sheet, table: Mapping[str, TherpEntry]
) -> list[tuple[str, list[tuple[str, str]]]]:
    groups = defaultdict(list)
    for key, row in table.items():
        now = corrected_entry(sheet.tables, key, row)
        figures = f"{format_number(now.value)}, EF {format_number(now.error_factor)}"
        group = f"{row.source.table} ({row.source.mark})"
        groups[group].append((key, f"{gettext(row.label)} ({figures})"))
    return [*groups.items(), (gettext("Other"), [(TYPED, gettext("A value from elsewhere"))])]


def _titles(sheet: Sheet) -> dict[str, str]:
    return {str(at): f"{at}. {step}" for at, step in enumerate(sheet.rows(TherpStep), 1)}


def page(sheet: Sheet, tab: str, result: therp.TherpResult | None) -> dict[str, Any]:
    steps = sheet.rows(TherpStep)
    stresses = [
        (".".join(key), f"{gettext(row.label)} ({'=' if row.is_probability else '×'}{row.value:g})")
        for key, usual in therp.STRESS.items()
        if (row := sheet.tables.row("/".join(("therp", *key)), usual))
    ]
    context: dict[str, Any] = {
        "steps": steps,
        "errors": _grouped(sheet, therp.ERRORS),
        "checks": _grouped(sheet, therp.CHECKS),
        "stresses": [("", gettext("No allowance for stress")), *stresses],
        "dependences": dependence_choices(),
    }
    if result:
        context["tree"] = action_tree(result.tree, _titles(sheet))
    if result and (minutes := sheet.number("diagnosis_minutes")):
        points = [1 + (max(60, 1.2 * minutes) - 1) * index / 120 for index in range(121)]
        curve = [(time, therp.diagnosis_entry(time, sheet.tables).value) for time in points]
        here = (minutes, result.tree[0].error_probability)
        context["plot"] = Plot(
            gettext("The chance of no diagnosis falls with time."),
            gettext("Minutes for diagnosis"),
            gettext("No diagnosis, median"),
            [
                Series(gettext("Table 20-3"), curve),
                Series(gettext("This event"), [here], "marker", "bad"),
            ],
            log=True,
        )
    return context


def report(sheet: Sheet, result: therp.TherpResult | None) -> list[Chart]:
    if result is None:
        return []
    plot = page(sheet, "", result).get("plot")
    return [*drawings(result.tree, _titles(sheet)), *([plot] if plot else [])]


METHOD = Method(
    therp.DESCRIPTION,
    _("Step by step from tables, with stress, checks and dependence."),
    QUESTIONS,
    calculate,
    page,
    report=report,
    samples_spread=True,
    times=times,
    covers=covers,
)
