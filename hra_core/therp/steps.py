"""One step's probability: looked up, stressed and checked."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hra_core.corrections import Tables
from hra_core.errors import InputError
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.therp.dependence import Chance, Dependence, dependence_line, failure_after_failure
from hra_core.therp.inputs import (
    DIAGNOSIS_ID,
    TherpChance,
    TherpDiagnosis,
    TherpOwnProbability,
    TherpStep,
)
from hra_core.therp.tables import (
    CHECKS,
    ERRORS,
    STRESS,
    TherpEntry,
    corrected_entry,
    diagnosis_entry,
)
from hra_core.worksheets import convention, look_up

_warning = catalogue(
    beyond_the_curve="The diagnosis curve ends at 1500 minutes; its last value is used.",
    stress_replaces_value="{step}: in dynamic work under extreme stress, {value:number} takes the "
    "place of the step's {median:number}. The error factor is kept.",
    capped="{step}: {formula} is above 1, and is capped at 1.",
)

_TYPED = Source(table="Typed value", citation="The analyst", mark="analyst")


class Lognormal(NamedTuple):
    median: float
    """Before the cap at 1."""
    error_factor: float | None


@dataclass(frozen=True)
class Step:
    id: str
    error: Lognormal
    check: Lognormal | None = None
    check_dependence: Dependence = "zero"
    dependence: Dependence = "zero"

    def failure(self, value_of: Callable[[Lognormal], Chance]) -> Chance:
        """The chance of an error that is not recovered, in medians, means or samples."""
        if self.check is None:
            return value_of(self.error)
        missed = failure_after_failure(value_of(self.check), self.check_dependence)
        return value_of(self.error) * missed


def capped_median(chance: Lognormal) -> float:
    return min(1.0, chance.median)


def diagnosis_step(
    given: TherpDiagnosis, tables: Tables, working: list[Line], warnings: list[str]
) -> Step:
    if given.minutes > 1500 and not given.override:
        warnings.append(_warning("beyond_the_curve"))
    error = _from_table(
        "Diagnosis", diagnosis_entry(given.minutes, tables), given.override, working
    )
    rule = convention("The diagnosis curve's error factor is interpolated like its median")
    working.append(Line(label="Diagnosis: between the curve's points", source=rule))
    return Step(DIAGNOSIS_ID, error)


def action_step(
    given: TherpStep, place: str, tables: Tables, working: list[Line], warnings: list[str]
) -> Step:
    label = f"Step {given.id}"
    median, error_factor = _chance(label, given, ERRORS, tables, working)
    multipliers = [given.multiplier] if given.multiplier != 1 else []
    if stress := given.stress:
        key = stress.level, stress.work, stress.experience
        row = tables.row("/".join(("therp", *key)), STRESS[key])
        value = look_up(f"{label}: stress", row, stress.override, working)
        if value <= 0 or (row.is_probability and value > 1):
            wanted = "a probability" if row.is_probability else "a multiplier"
            raise InputError.at(f"{place}.stress.override.value", f"Give {wanted} above 0.")
        if row.is_probability:
            warnings.append(
                _warning("stress_replaces_value", step=label, value=value, median=median)
            )
            median = value
        else:
            multipliers.insert(0, value)
    if multipliers:
        formula = " × ".join(map(format_number, [median, *multipliers]))
        for multiplier in multipliers:
            median *= multiplier
        working.append(Line(label=f"{label}: adjusted", formula=formula, value=min(1, median)))
        if median > 1:
            warnings.append(_warning("capped", step=label, formula=formula))
    error = Lognormal(median, error_factor)
    if not given.recovery:
        return Step(given.id, error, dependence=given.dependence)

    check = _chance(f"{label}: check fails", given.recovery, CHECKS, tables, working)
    level = given.recovery.dependence
    if level != "zero":
        working.append(dependence_line(f"{label}: check fails", check.median, level))
    step = Step(given.id, error, check, level, given.dependence)
    factors = (capped_median(error), failure_after_failure(check.median, level))
    working.append(
        Line(
            label=f"{label}: not recovered",
            formula=" × ".join(map(format_number, factors)),
            value=step.failure(capped_median),
        )
    )
    return step


def _chance(
    label: str,
    given: TherpChance,
    table: Mapping[str, TherpEntry],
    tables: Tables,
    working: list[Line],
) -> Lognormal:
    if given.probability is None:
        entry = corrected_entry(tables, str(given.entry), table[str(given.entry)])
        return _from_table(label, entry, given.override, working)
    working.append(Line(label=label, value=given.probability, source=_TYPED))
    if given.error_factor:
        working.append(
            Line(label=f"{label}: error factor", value=given.error_factor, source=_TYPED)
        )
    return Lognormal(given.probability, given.error_factor)


def _from_table(
    label: str, entry: TherpEntry, own: TherpOwnProbability | None, working: list[Line]
) -> Lognormal:
    median = look_up(label, entry, own, working)
    factor, source = entry.error_factor, entry.source
    if own and own.error_factor:
        factor, source = own.error_factor, working[-1].source or _TYPED
    working.append(Line(label=f"{label}: error factor", value=factor, source=source))
    return Lognormal(median, factor)
