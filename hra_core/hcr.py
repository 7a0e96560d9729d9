"""HCR, human cognitive reliability: the chance that a crew has not responded in time.

T = median time × (1 + K1)(1 + K2)(1 + K3), and P = exp(−((t/T − γ)/η)^β), or 1 where t/T ≤ γ.
"""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from hra_core.corrections import Correctable, Tables, TableValue, values_of
from hra_core.description import Description
from hra_core.inputs import Input, Number
from hra_core.levers import WORDING, Json, Lever, Sizes, faster, graded, more_time
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output, Source
from hra_core.time_units import convert_time
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import ErrorFactor, HepResult, without_published_spread
from hra_core.worksheets import (
    OWN_VALUE,
    OwnValue,
    Reason,
    TableRow,
    convention,
    key_of,
    keys_schema,
    look_up,
    unverified_warnings,
)

_warning = catalogue(
    level_assumed="No {factor} was chosen, so it is taken as {level}.",
    too_little_time="The time available is less than even the fastest crew needs.",
    beyond_the_trials="The result is below 1E-05, far beyond what simulator trials can show. HCR "
    "counts only slowness; with this much time, wrong diagnoses and slips matter more.",
)

Behaviour = Literal["skill", "rule", "knowledge"]
Time = Annotated[Number, Field(ge=1e-9, le=1e12)]


def _source(table: str) -> Source:
    return Source(table=table, citation="Hannaman and others, NUS-4531", mark="unverified")


class HcrBehaviour(Output):
    label: str
    description: str
    gamma: float
    eta: float
    beta: float
    source: Source = _source("HCR curve coefficients")


BEHAVIOURS: dict[Behaviour, HcrBehaviour] = {
    "skill": HcrBehaviour(
        label=_("Skill-based"),
        description=_("So well practised that it needs no conscious thought."),
        gamma=0.7,
        eta=0.407,
        beta=1.2,
    ),
    "rule": HcrBehaviour(
        label=_("Rule-based"),
        description=_("Guided by a procedure or rule that the crew knows."),
        gamma=0.6,
        eta=0.601,
        beta=0.9,
    ),
    "knowledge": HcrBehaviour(
        label=_("Knowledge-based"),
        description=_("The crew must work out what is happening and what to do."),
        gamma=0.5,
        eta=0.791,
        beta=0.8,
    ),
}


def _factor(table: str, **levels: tuple[float, str]) -> dict[str, TableRow]:
    return {
        key: TableRow(
            label=key.replace("_", " ").capitalize(),
            description=description,
            value=value,
            source=_source(table),
        )
        for key, (value, description) in levels.items()
    }


_EXPERIENCE = _factor(
    "K1, experience",
    expert=(-0.22, _("Thoroughly trained, with long practice.")),
    average=(0, _("Ordinary training and knowledge.")),
    novice=(0.44, _("Only the least training.")),
)
_STRESS = _factor(
    "K2, stress",
    grave_emergency=(0.44, _("The crew feels threatened.")),
    potential_emergency=(0.28, _("A heavy workload, or an emergency in the making.")),
    optimal=(0, _("Busy enough to be alert, with no emergency.")),
    low_vigilance=(0.28, _("Little to do, so the event comes as a surprise.")),
)
_INTERFACE = _factor(
    "K3, interface",
    excellent=(-0.22, _("Good displays, and aids for handling an accident.")),
    good=(0, _("Displays bring related information together.")),
    fair=(0.44, _("Displays are clear, but the crew must piece them together.")),
    poor=(0.78, _("The information is there, but is hard to use.")),
    extremely_poor=(0.92, _("The crew cannot see the displays that it needs.")),
)
FACTORS = {"experience": _EXPERIENCE, "stress": _STRESS, "interface": _INTERFACE}

_COEFFICIENTS = {"gamma": ("γ", (0, 10)), "eta": ("η", (0.01, 10)), "beta": ("β", (0.1, 5))}

BEHAVIOUR_QUESTIONS = {
    "routine": _("Is the action routine?"),
    "procedure": _("Does a written procedure cover the situation?"),
    "understood": _("Does the crew understand the situation and what to do?"),
    "practised": _("Is the crew well practised in it?"),
}


def suggest_behaviour(*, routine: bool, procedure: bool, understood: bool, practised: bool) -> Line:
    """A key of BEHAVIOURS as the line's value, with the reason as its formula."""
    if not understood:
        behaviour, why = "knowledge", "The crew must first work out what to do."
    elif not (routine or procedure):
        behaviour, why = "knowledge", "Neither routine nor a procedure guides the crew."
    elif routine and practised:
        behaviour, why = "skill", "The action is routine, understood and well practised."
    else:
        behaviour, why = "rule", "The crew knows what to do, but it is not second nature."
    source = convention("Behaviour questions")
    return Line(label="Suggested behaviour", formula=why, value=behaviour, source=source)


class HcrOwnCoefficient(OwnValue):
    value: Annotated[Number, Field(ge=-0.99, le=100)] = Field(description="The K to use.")


class HcrOwnCurve(Input):
    gamma: Annotated[Number, Field(ge=0, le=10)]
    eta: Annotated[Number, Field(ge=0.01, le=10)]
    beta: Annotated[Number, Field(ge=0.1, le=5)]
    reason: Reason = Field(description="Why the table's curve does not apply.")


class HcrOverrides(Input):
    experience: HcrOwnCoefficient | None = None
    stress: HcrOwnCoefficient | None = None
    interface: HcrOwnCoefficient | None = None
    curve: HcrOwnCurve | None = None


class HcrInput(Correctable):
    behaviour: Behaviour = Field(description="Chooses the curve.")
    median_time: Time = Field(description="Within which half of all crews respond, nominally.")
    available_time: Annotated[Number, Field(ge=0, le=1e12)] = Field(
        description="In the same unit as the median time."
    )
    experience: Annotated[str, key_of(_EXPERIENCE), keys_schema(_EXPERIENCE)] = "average"
    stress: Annotated[str, key_of(_STRESS), keys_schema(_STRESS)] = "optimal"
    interface: Annotated[str, key_of(_INTERFACE), keys_schema(_INTERFACE)] = "good"
    overrides: HcrOverrides = Field(HcrOverrides(), description="In place of the tables' values.")
    error_factor: ErrorFactor | None = Field(None, description="The analyst's; HCR has none.")


class HcrResult(HepResult):
    adjusted_median_time: float
    normalised_time: float = Field(description="The available time over the adjusted median.")
    curve: tuple[tuple[float, float], ...] = Field(description="[time, chance of no response].")


def _table_values() -> Iterator[TableValue]:
    for key, row in BEHAVIOURS.items():
        for name, (sign, limits) in _COEFFICIENTS.items():
            label, value = f"{row.label}: {sign}", getattr(row, name)
            yield TableValue(f"hcr/{key}/{name}", row.source, label, value, limits)
    for name, levels in FACTORS.items():
        yield from values_of(f"hcr/{name}", levels, (-0.99, 100))


def calculate(inputs: HcrInput) -> HcrResult:
    working: list[Line] = []
    warnings = []
    tables = Tables(inputs.corrections, _table_values)
    median, formula = inputs.median_time, format_number(inputs.median_time)
    for name, levels in FACTORS.items():
        level = getattr(inputs, name)
        row = tables.row(f"hcr/{name}/{level}", levels[level])
        coefficient = look_up(row.source.table, row, getattr(inputs.overrides, name), working)
        median *= 1 + coefficient
        formula += f" × {format_number(1 + coefficient)}"
        if name not in inputs.model_fields_set:
            warnings.append(_warning("level_assumed", factor=name, level=row.label.lower()))
    working.append(Line(label="Adjusted median time", formula=formula, value=median))

    behaviour, own = BEHAVIOURS[inputs.behaviour], inputs.overrides.curve
    figures = {}
    for name, (sign, _limits) in _COEFFICIENTS.items():
        key = f"hcr/{inputs.behaviour}/{name}"
        value, source = tables.value(key, getattr(behaviour, name), behaviour.source)
        if own:
            value = getattr(own, name)
            source = Source(table=OWN_VALUE, citation=own.reason, mark="analyst")
        figures[name] = value
        working.append(Line(label=sign, formula=behaviour.label, value=value, source=source))
    shape = behaviour.model_copy(update=figures)

    def no_response(ratio: float) -> float:
        return math.exp(-math.pow(max(ratio - shape.gamma, 0) / shape.eta, shape.beta))

    ratio = inputs.available_time / median
    probability = no_response(ratio)
    gamma, eta, beta, shown = map(format_number, (shape.gamma, shape.eta, shape.beta, ratio))
    formula = f"exp(−(({shown} − {gamma}) / {eta})^{beta})"
    if ratio <= shape.gamma:
        formula = f"{shown} ≤ {gamma}"
        warnings.append(_warning("too_little_time"))
    elif probability < 1e-5:
        warnings.append(_warning("beyond_the_trials"))
    working.append(Line(label="Available time over the adjusted median", value=ratio))
    working.append(Line(label="No response in time", formula=formula, value=probability))

    hep = without_published_spread("HCR", probability, inputs.error_factor)
    if hep.probability_is == "point":
        warnings.append(Notice(hep.uncertainty.basis, "no_spread"))
    one_in_a_thousand = shape.gamma + shape.eta * math.log(1000) ** (1 / shape.beta)
    ratios = np.linspace(0, max(one_in_a_thousand, 1.2 * ratio), 121).tolist()
    return HcrResult(
        **dict(hep),
        adjusted_median_time=median,
        normalised_time=ratio,
        curve=tuple((r * median, no_response(r)) for r in sorted({*ratios, shape.gamma, ratio})),
        warnings=(*warnings, *unverified_warnings(working)),
        working=tuple(working),
    )


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    extra = convert_time(sizes.extra_minutes, "minutes", given["unit"])
    yield more_time(sizes, {("available_time",): given["available_time"] + extra})
    yield faster(sizes, {("median_time",): given["median_time"] * (1 - sizes.faster)})
    for name, table in FACTORS.items():
        # Low vigilance is too little stress, so it is no step on the way down from an emergency.
        better = [
            key
            for key, row in table.items()
            if row.value < table[given[name]].value and key != "low_vigilance"
        ]
        better.sort(key=lambda key: -table[key].value)
        wording = ("Stress nearer its optimum", "Optimal stress")
        yield from graded(
            name, wording if name == "stress" else WORDING[name], {(name,): (given[name], better)}
        )


def _mean(given: Json) -> float:
    del given["unit"]
    return calculate(HcrInput.read(given)).uncertainty.mean


DESCRIPTION = Description(
    key="hcr",
    title=_("HCR"),
    in_full=_("Human cognitive reliability correlation"),
    calculation=calculate,
    sources=("Hannaman and others, NUS-4531",),
    levers=_levers,
    event_mean=_mean,
    tables=_table_values,
)
