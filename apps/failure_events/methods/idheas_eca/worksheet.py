import json
from typing import Any

from django.utils.translation import gettext, gettext_lazy

from apps.failure_events.methods.idheas_eca.questions import (
    APPLIES,
    QUESTIONS,
    TASKS,
    every_question,
    offered,
    options_of,
)
from apps.failure_events.sheets import DIAGNOSIS, EXECUTION, TIME, Choice, Method, Reader, Sheet
from hra_core import idheas_eca
from hra_core.idheas_eca.tables import FUNCTIONS, Function


def _functions(sheet: Sheet, number: int) -> list[Function]:
    return [each for each in FUNCTIONS if sheet.value(f"task.{number}.{each}") == APPLIES]


def _mode(reader: Reader, key: str, function: Function) -> dict[str, Any]:
    sheet, recovery = reader.sheet, f"{key}.recovery"
    mode: dict[str, Any] = {"recovery": reader.need_number(recovery)}
    if mode["recovery"] > 1 and not sheet.reason(recovery):
        reader.lack(
            gettext("%s: the reason") % sheet.questions[recovery].name, anchor=f"q-{recovery}"
        )
    for code in (each.code for each in offered(function)):
        if sheet.is_used(name := f"{key}.{code}"):
            level = reader.need(name)
            mode[code] = {
                "code": code,
                "level": None if level == APPLIES else level,
                "override": reader.own(name),
            }
    return mode


def _time(reader: Reader) -> dict[str, Any]:
    source = reader.need("time")
    if source == "typed":
        return {"time_probability": reader.need_number("time_probability")}
    if source != "timeline":
        return {}
    timeline, times = reader.need_timeline(), {}
    for name in ("required", "available"):
        factor, median = reader.need_number(f"{name}_spread"), max(0, getattr(timeline, name, 0))
        spread = {"type": "lognormal", "median": median, "error_factor": factor}
        times[name] = (
            spread if factor > 1.000001 and median else {"type": "constant", "value": median}
        )
    return {"times": times | {"unit": "minutes"}}


def calculate(reader: Reader) -> idheas_eca.IdheasResult:
    sheet, tasks, names = reader.sheet, {}, {}
    for number in TASKS:
        key, functions = f"task.{number}", _functions(sheet, number)
        if name := sheet.value(key):
            names[str(number)] = name[:500]
            listed = ", ".join(functions)
            reader.choices.append(Choice(gettext("Task %d") % number, name, listed))
        if functions:
            tasks[str(number)] = {each: _mode(reader, f"{key}.{each}", each) for each in functions}
        elif name or (number == 1 and not any(_functions(sheet, other) for other in TASKS)):
            reader.lack(gettext("Task %d: a function that it calls on") % number, anchor=f"q-{key}")
    given = {"task": tasks, "names": names, **_time(reader), **reader.corrections()}
    given["error_factor"] = reader.optional_number("error_factor")
    reader.done()
    reader.inputs = given
    return idheas_eca.calculate(idheas_eca.from_worksheet(given))


def _shown_mode(sheet: Sheet, key: str, function: Function) -> dict[str, Any]:
    ticked = [name for x in offered(function) if (name := f"{key}.{x.code}") in sheet.answers]
    return {"key": key, "function": function, "ticked": ticked, "recovery": f"{key}.recovery"}


def _finder(function: Function) -> list[dict[str, Any]]:
    return [
        {"attribute": each, "option": option, "body": json.dumps({"value": option.key})}
        for each in offered(function)
        for option in options_of(each.code, function)
    ]


def page(sheet: Sheet, tab: str, result: idheas_eca.IdheasResult | None) -> dict[str, Any]:
    used = [n for n in TASKS if sheet.value(f"task.{n}") or _functions(sheet, n)]
    last = max(used, default=0)
    tasks = [
        {
            "number": number,
            "key": f"task.{number}",
            "is_spare": number > max(last, 1),
            "modes": [_shown_mode(sheet, f"task.{number}.{each}", each) for each in FUNCTIONS],
        }
        for number in TASKS[: last + 1]
    ]
    return {"tasks": tasks, "finders": {each: _finder(each) for each in FUNCTIONS}}


def covers(sheet: Sheet) -> set[str]:
    functions = {each for number in TASKS for each in _functions(sheet, number)}
    found = {EXECUTION if each == "action" else DIAGNOSIS for each in functions - {"coordination"}}
    return found | ({TIME} if sheet.value("time") != "none" else set())


METHOD = Method(
    idheas_eca.DESCRIPTION,
    gettext_lazy("Critical tasks, the factors that bear on them, and time."),
    QUESTIONS,
    calculate,
    page,
    more_questions=lambda quantification: every_question(),
    covers=covers,
)
