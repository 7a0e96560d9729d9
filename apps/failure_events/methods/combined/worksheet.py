from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from typing import Any, NamedTuple

from django.utils.translation import gettext, gettext_lazy, gettext_noop

from apps.failure_events.methods.combined.models import CombinedPart
from apps.failure_events.models import Quantification
from apps.failure_events.sheets import DIAGNOSIS, EXECUTION, TIME, Lack, Method, Reader, Sheet
from apps.projects.switches import RowChange, Switch
from hra_core import combination, spar_h
from hra_core.description import Description
from hra_core.notices import Notice, code_of
from hra_core.results import Line
from hra_core.uncertainty import HepResult, TypedProbability
from hra_core.worksheets import unverified_warnings

_ROLES = {DIAGNOSIS: gettext_lazy("Diagnosis"), EXECUTION: gettext_lazy("Execution")}


class _Part(NamedTuple):
    row: CombinedPart
    name: str
    found: Any
    """Its worksheet's `Evaluation`, by its method alone."""


def _results() -> Any:
    """Not at the top: it imports the registry, which imports this."""
    return import_module("apps.failure_events.results")


def _worksheets(sheet: Sheet) -> dict[int, Quantification]:
    return {row.pk: row for row in sheet.shared.of_event(Quantification, sheet.event)}


def _parts(sheet: Sheet) -> list[_Part]:
    worksheets, seen, parts, results = _worksheets(sheet), Counter[str](), [], _results()
    for row in sorted(sheet.rows(CombinedPart), key=lambda row: row.role):
        seen[row.role] += 1
        name = row.role + f" {seen[row.role]}" * (seen[row.role] > 1)
        other = results.sheet_of(sheet.study, worksheets[row.worksheet_id], sheet.shared)
        parts.append(_Part(row, name, results.by_its_method(other)))
    return parts


def _counted_twice(parts: list[_Part]) -> Iterator[str]:
    covered = [(x.found.quantification.title, x.found.method.covers(x.found.sheet)) for x in parts]
    for part, (title, covers) in zip(parts, covered, strict=True):
        for role in sorted((covers & _ROLES.keys()) - {part.row.role}):
            text = gettext("“%(title)s” covers the %(role)s too, so that is counted twice.")
            yield Notice(text % {"title": title, "role": role}, "counted_twice")
    if len(timed := [f"“{title}”" for title, covers in covered if TIME in covers]) > 1:
        text = gettext("The lack of time is counted more than once: in %s.") % ", ".join(timed)
        yield Notice(text, "time_counted_twice")


def calculate(reader: Reader) -> HepResult:
    parts = _parts(reader.sheet)
    for role in (each for each in _ROLES if all(part.row.role != each for part in parts)):
        reader.lack(gettext("A worksheet for the %s") % role, anchor=role)
    for _row, name, found in parts:
        reader.lacks += (Lack(f"{name.capitalize()}: {x.text}", x.url) for x in found.lacks)
        if found.inputs.get("dependence", "zero") != "zero":
            text = gettext("%s: zero dependence. Judge it for the whole event, in the trees")
            reader.lacks.append(
                Lack(text % name.capitalize(), found.sheet.url(anchor="q-dependence"))
            )
    reader.done()
    adds = all(part.found.method.description is spar_h.DESCRIPTION for part in parts)
    reader.inputs = {"parts": {x.name: x.found.for_the_trees() for x in parts}, "adds": adds}
    reader.doubt = next((x.found.doubt for x in parts if x.found.doubt), "")
    whole = combination.combine([part.found.uncertainty for part in parts], adds)
    working, warnings = list[Line](), list(_counted_twice(parts))
    for _row, name, found in parts:
        label, title = name.capitalize(), found.quantification.title
        # Each part's own working is a click away. Its tables count as this worksheet's too.
        sources = dict.fromkeys(x.source for x in found.own.working if x.source)
        working += (
            Line(label=f"{label}: {x.table}", source=x) for x in sources if x.mark != "analyst"
        )
        working.append(Line(label=f"{label}, mean", formula=title, value=found.uncertainty.mean))
        left_out = ("unverified_tables", "slowness_only")
        warnings += (
            Notice.about(label, x) for x in found.own.warnings if code_of(x) not in left_out
        )
    working += whole.working
    warnings += unverified_warnings(working)
    return whole.model_copy(update={"working": tuple(working), "warnings": tuple(warnings)})


def page(sheet: Sheet, tab: str, result: HepResult | None) -> dict[str, Any]:
    parts, methods = _parts(sheet), _results().METHODS
    taken = {part.row.worksheet_id for part in parts}
    free = [
        x for x in _worksheets(sheet).values() if x.method != combination.KEY and x.pk not in taken
    ]
    return {
        "roles": [
            (key, label, [x for x in parts if x.row.role == key]) for key, label in _ROLES.items()
        ],
        "free": [(row.pk, row.title) for row in free],
        "new": [(key, x.title) for key, x in methods.items() if x is not METHOD and not x.offers],
    }


def _switches(changes: list[RowChange]) -> Iterator[Switch]:
    yield Switch(gettext("This changes the parts of the event."))


def _alone(inputs: TypedProbability) -> HepResult:
    return combination.combine([inputs.result().uncertainty])


METHOD = Method(
    Description(
        key=combination.KEY,
        title=gettext_noop("Diagnosis and execution"),
        in_full=gettext_noop("Two parts, each by its own method"),
        calculation=_alone,
    ),
    gettext_lazy("Two parts by different methods, such as HCR/ORE and THERP."),
    {},
    calculate,
    page,
    switches={CombinedPart: _switches},
    samples_spread=True,
    parts=lambda sheet: [part.found for part in _parts(sheet)],
)
