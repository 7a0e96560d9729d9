"""BEH: SPAR-H worksheets, as inputs that give the value which SAPHIRE has."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from hra_core import spar_h
from hra_core.errors import InputError
from hra_core.formats.mard.project import Project
from hra_core.formats.model_reading import SparHRecord
from hra_core.formats.plain_text.lines import Line
from hra_core.numbers import format_probability

_FACTORS = {
    "available time": "time",
    "stress/stressors": "stress",
    "complexity": "complexity",
    "experience/training": "experience",
    "procedures": "procedures",
    "ergonomics/hmi": "ergonomics",
    "fitness for duty": "fitness",
    "work processes": "work_processes",
}
_LEVEL = re.compile(r"(zero|low|moderate|high|complete) dependence")
_ROUNDING = 1e-3


class _Unusable(Exception):
    """The message says why."""


def read_worksheets(project: Project, values: Mapping[str, float]) -> dict[str, SparHRecord]:
    """Of the events in `values`. One that cannot be reproduced is left out, with a remark."""
    blocks: dict[str, list[Line]] = defaultdict(list)
    for line in project.rows("BEH"):
        name, model_type, *_ = (each.upper() for each in line.fields(2))
        if name in values and model_type in ("", "RANDOM"):
            blocks[name].append(line)
    found = {}
    for name, lines in blocks.items():
        if lines[0].fields(5)[4].upper() != "Y":
            continue
        try:
            found[name] = _matched(project, name, _inputs(project, lines[1:]), values[name])
        except _Unusable as reason:
            project.remarks.append(
                f"{lines[0].place}: the SPAR-H worksheet of {name} is not used, since {reason}. "
                "The event keeps the file's value."
            )
    return found


def _inputs(project: Project, lines: list[Line]) -> dict[str, Any]:
    given: dict[str, Any] = {"dependence": "zero"}
    part: spar_h.Part | None = None
    for line in lines:
        first, second, weight, multiplier, *_ = line.fields(8)[4:]
        words = first.lower()
        if words.startswith(("diagnosis is", "action is")):
            part = "diagnosis" if words.startswith("d") else "action"
            if " not " not in words:
                given[part] = {"overrides": {}}
                nominal = project.faults.number(line, second, "The nominal probability")
                if nominal not in (None, spar_h.NOMINAL[part].value):
                    given[part]["nominal_override"] = {"value": nominal, "reason": _from(line)}
        elif words in _FACTORS and part and part in given:
            if weight.replace(" ", "") != "100%" or _FACTORS[words] in given[part]:
                raise _Unusable("it shares a factor between levels")
            figure = project.faults.number(line, multiplier, "The multiplier")
            _rate(given[part], part, _FACTORS[words], second, figure, line)
        elif words.startswith("dependency is m"):
            if not (level := _LEVEL.search(line.text.lower())):
                raise _Unusable("it names no level of dependence")
            given["dependence"] = level[1]
    if any(
        not given[each].keys() >= spar_h.FACTORS.keys() for each in given.keys() - {"dependence"}
    ):
        raise _Unusable("it lacks a factor")
    return given


def _rate(
    rated: dict[str, Any], part: spar_h.Part, name: str, words: str, value: float | None, line: Line
) -> None:
    """By the multiplier, since SAPHIRE also offers under action the levels of diagnosis."""
    own = spar_h.FACTORS[name].levels
    levels = {x.multipliers[part]: key for key, x in own.items() if part in x.multipliers}
    if None in levels and words.lower().startswith(("inadequate", "unfit")):
        value = None
    elif value is None:
        raise _Unusable("it lacks a multiplier")
    rated[name] = levels.get(value, "nominal")
    if value not in levels:
        rated["overrides"][name] = {"value": value, "reason": f"{words}. {_from(line)}"}


def _from(line: Line) -> str:
    return f"From {line.file}."


def _matched(project: Project, name: str, given: dict[str, Any], value: float) -> SparHRecord:
    try:
        adjusted, plain = (
            spar_h.calculate(spar_h.SparHInput.read(given | {"adjust": adjust})).probability
            for adjust in (True, False)
        )
    except InputError as error:
        raise _Unusable(f"of this: {error.problems[0].cause.rstrip('.')}") from None
    if math.isclose(adjusted, value, rel_tol=_ROUNDING) and abs(adjusted - value) <= abs(
        plain - value
    ):
        return SparHRecord(given, value)
    if not math.isclose(plain, value, rel_tol=_ROUNDING):
        raise _Unusable(f"it gives {format_probability(plain)}, not {format_probability(value)}")
    project.remarks.append(
        f"{name} keeps SAPHIRE's {format_probability(value)}. With SPAR-H's adjustment for three "
        f"or more negative factors it would be {format_probability(adjusted)}."
    )
    return SparHRecord(given | {"adjust": False}, value)
