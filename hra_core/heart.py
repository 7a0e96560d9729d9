"""HEART (Williams): HEP = nominal × Π((maximum − 1) × proportion + 1)."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from hra_core.corrections import PROBABILITY, Correctable, Tables, TableValue
from hra_core.description import Description
from hra_core.errors import InputError
from hra_core.inputs import Input, Number, Probability, Whole
from hra_core.levers import Json, Lever, Sizes
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output, Source
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import SCORE_95, HepResult, Uncertainty
from hra_core.worksheets import (
    OwnProbability,
    OwnValue,
    TableRow,
    convention,
    key_of,
    keys_schema,
    look_up,
)

_warning = catalogue(
    sources_differ_on_condition="Sources differ on the maximum of condition {condition}.",
    sources_differ_on_type_h="Sources differ on type H's 95th percentile: 9E-04 or 9E-05. The "
    "higher is used, which raises the mean.",
    capped="The product, {product:number}, is capped at 1.",
)

_TYPES = Source(table="HEART generic task types", citation="Williams", mark="secondary")
_CONDITIONS = _TYPES.model_copy(update={"table": "HEART error-producing conditions"})
_BASIS = (
    "The nominal value is read as a median. Each half is a lognormal through the task type's "
    "5th or 95th percentile, multiplied by the conditions and capped at 1."
)


class HeartTaskType(TableRow):
    p05: float
    p95: float


_TYPE_FIGURES = {
    "A": (0.55, 0.35, 0.97),
    "B": (0.26, 0.14, 0.42),
    "C": (0.16, 0.12, 0.28),
    "D": (0.09, 0.06, 0.13),
    "E": (0.02, 0.007, 0.045),
    "F": (0.003, 0.0008, 0.007),
    "G": (0.0004, 0.00008, 0.009),
    "H": (0.00002, 0.000006, 0.0009),
    "M": (0.03, 0.008, 0.11),
}
_TYPE_WORDS = {
    "A": (_("Wholly new and rushed"), _("Never met before, done fast, with the outcome unknown.")),
    "B": (_("Change of state, unaided"), _("One try at it, with no procedure and no supervisor.")),
    "C": (_("Complex"), _("It takes deep understanding and much skill.")),
    "D": (_("Simple but hurried"), _("An easy job that gets little time or attention.")),
    "E": (_("Quick routine"), _("Much practised, fast, and needing little skill.")),
    "F": (_("Change of state, by procedure"), _("Done to a procedure, and partly checked.")),
    "G": (
        _("Expert routine"),
        _(
            "Well designed, and done many times an hour by keen, skilled people who have time "
            "to put errors right, though few aids."
        ),
    ),
    "H": (
        _("Prompted by automation"),
        _("Obeying a system that itself reads the situation correctly."),
    ),
    "M": (_("Other"), _("None of the other types fits.")),
}
TASK_TYPES = {
    key: HeartTaskType(
        label=_TYPE_WORDS[key][0],
        description=_TYPE_WORDS[key][1],
        value=nominal,
        p05=low,
        p95=high,
        source=_TYPES,
    )
    for key, (nominal, low, high) in _TYPE_FIGURES.items()
}

_CONDITION_ROWS = (
    (17, _("Unfamiliar situation"), _("It may matter a lot, yet is rare or new.")),
    (11, _("Too little time"), _("There is hardly time to notice an error and undo it.")),
    (10, _("Weak signal"), _("What matters is lost in the background.")),
    (9, _("Easy to override"), _("Warnings or safeguards can be switched off too readily.")),
    (8, _("Layout hard to grasp"), _("Nothing shows clearly where things are and how they work.")),
    (8, _("Different mental models"), _("The operator pictures the system unlike its designer.")),
    (8, _("No clear undo"), _("It is not evident how to take back a slip.")),
    (6, _("Information overload"), _("More arrives at once than a person can take in.")),
    (6, _("Habit to unlearn"), _("The right technique is the opposite of a learnt one.")),
    (5.5, _("Knowledge carried over"), _("Details must pass intact from one task to the next.")),
    (5, _("Unclear standards"), _("It is not plain what counts as done properly.")),
    (4, _("Risk misjudged"), _("The danger feels different from what it is.")),
    (4, _("Poor feedback"), _("The system's response is weak, vague or unsuitable.")),
    (
        3,
        _("No confirmation"),
        _("The equipment does not promptly show that an action took effect."),
    ),
    (3, _("Inexperience"), _("The operator is qualified, but new to the work.")),
    (3, _("Thin instructions"), _("Procedures and colleagues pass on too little.")),
    (3, _("No independent check"), _("Hardly anyone else checks or tests the work.")),
    (2.5, _("Conflicting goals"), _("What helps now works against the longer aim.")),
    (2.5, _("One source of information"), _("There is nothing to cross-check it with.")),
    (2, _("Education does not fit"), _("The person's schooling does not match the task.")),
    (2, _("Tempting shortcut"), _("A riskier way of working is rewarded.")),
    (
        1.8,
        _("No change of activity"),
        _("There is little exercise for mind or body beyond the job."),
    ),
    (1.6, _("Unreliable instruments"), _("They fail often enough for people to notice.")),
    (
        1.6,
        _("Judgment beyond ability"),
        _("Values must be judged unaided, past the person's skill."),
    ),
    (1.6, _("Unclear roles"), _("It is not plain who does what, or who answers for it.")),
    (1.4, _("Easy to lose one's place"), _("Nothing shows how far the job has got.")),
    (1.4, _("Physical limits"), _("The job may take more than the body can give.")),
    (1.4, _("Meaningless task"), _("The work seems to have no point.")),
    (1.3, _("Strong emotion"), _("The person is under heavy emotional strain.")),
    (1.2, _("Illness"), _("The person shows signs of being ill, above all of fever.")),
    (1.2, _("Low morale"), _("The workforce is dispirited.")),
    (1.2, _("Displays and procedures disagree"), _("They do not mean the same things.")),
    (1.15, _("Harsh surroundings"), _("Conditions are bad, though short of endangering health.")),
    (1.1, _("Monotony"), _("Long idle spells, or an undemanding cycle over and over.")),
    (1.1, _("Disturbed sleep"), _("The usual rhythm of work and sleep is broken.")),
    (1.06, _("Pace set by others"), _("Other people's interventions drive the tempo.")),
    (1.03, _("Too many people"), _("The team is larger than the job needs.")),
    (1.02, _("Age"), _("Older staff are doing work that relies on perception.")),
)
CONDITIONS = {
    number: TableRow(label=label, description=description, value=maximum, source=_CONDITIONS)
    for number, (maximum, label, description) in enumerate(_CONDITION_ROWS, start=1)
}
_ENDS = {"p05": "5th", "p95": "95th"}
_DISPUTED = {14, *range(32, 39)}


class HeartOwnMaximum(OwnValue):
    value: Annotated[Number, Field(ge=1, le=1000)] = Field(description="The maximum to use.")


class HeartCondition(Input):
    number: Annotated[Whole, Field(ge=1, le=len(CONDITIONS))] = Field(description="From 1 to 38.")
    proportion: Probability = Field(description="How much of the maximum effect applies.")
    override: HeartOwnMaximum | None = Field(None, description="Replaces the table's maximum.")


class HeartInput(Correctable):
    task_type: Annotated[str, key_of(TASK_TYPES), keys_schema(TASK_TYPES)]
    conditions: tuple[HeartCondition, ...] = Field(
        (), max_length=len(CONDITIONS), description="The error-producing conditions, each once."
    )
    nominal_override: OwnProbability | None = Field(
        None, description="Replaces the nominal probability. The percentiles move with it."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        numbers = [condition.number for condition in self.conditions]
        for index, number in enumerate(numbers):
            if number in numbers[:index]:
                raise InputError.at(f"conditions[{index}].number", f"{number} is listed twice.")
        return self


class HeartEffect(Output):
    number: int
    label: str
    maximum: float
    proportion: float
    effect: float = Field(description="What this condition multiplies the probability by.")


class HeartResult(HepResult):
    nominal: float
    conditions: tuple[HeartEffect, ...]


def _table_values() -> Iterator[TableValue]:
    for key, row in TASK_TYPES.items():
        label = f"{key}: {row.label}"
        yield TableValue(f"heart/type/{key}", _TYPES, label, row.value, PROBABILITY)
        for end, words in _ENDS.items():
            name, value = f"{label}, {words} percentile", getattr(row, end)
            yield TableValue(f"heart/type/{key}/{end}", _TYPES, name, value, PROBABILITY)
    for number, each in CONDITIONS.items():
        label = f"{number}. {each.label}"
        yield TableValue(f"heart/condition/{number}", _CONDITIONS, label, each.value, (1, 1000))


def spread_about(median: float, nominal: float, p05: float, p95: float) -> Uncertainty:
    """A task type's percentiles move in proportion with its nominal value."""
    far = 8
    low, high = (median * (end / nominal) ** (far / SCORE_95) for end in (p05, p95))
    return Uncertainty.tabulated([(-far, low), (0, median), (far, high)], _BASIS, "convention")


def calculate(inputs: HeartInput) -> HeartResult:
    working: list[Line] = []
    warnings = []
    tables = Tables(inputs.corrections, _table_values)
    task = tables.row(f"heart/type/{inputs.task_type}", TASK_TYPES[inputs.task_type])
    nominal = look_up(f"Task type {inputs.task_type}", task, inputs.nominal_override, working)
    effects = []
    for given in inputs.conditions:
        row = tables.row(f"heart/condition/{given.number}", CONDITIONS[given.number])
        label = f"Condition {given.number}"
        maximum = look_up(f"{label}: maximum", row, given.override, working)
        effect = (maximum - 1) * given.proportion + 1
        formula = f"({format_number(maximum)} − 1) × {format_number(given.proportion)} + 1"
        working.append(Line(label=f"{label}: effect", formula=formula, value=effect))
        effects.append(
            HeartEffect(
                number=given.number,
                label=row.label,
                maximum=maximum,
                proportion=given.proportion,
                effect=effect,
            )
        )
        if given.number in _DISPUTED and not given.override and row.source == _CONDITIONS:
            warnings.append(_warning("sources_differ_on_condition", condition=given.number))
    if inputs.task_type == "H" and "heart/type/H/p95" not in inputs.corrections:
        warnings.append(_warning("sources_differ_on_type_h"))

    factors = [nominal, *(one.effect for one in effects)]
    product = math.prod(factors)
    if product > 1:
        warnings.append(_warning("capped", product=product))
    formula = " × ".join(map(format_number, factors))
    working.append(Line(label="Probability", formula=formula, value=min(1, product)))

    ends = []
    for end, label in _ENDS.items():
        key = f"heart/type/{inputs.task_type}/{end}"
        bound, source = tables.value(key, getattr(task, end), _TYPES)
        working.append(Line(label=f"Task type's {label} percentile", value=bound, source=source))
        ends.append(bound)
    if not ends[0] <= task.value <= ends[1]:
        cause = f"Type {inputs.task_type} now lies outside its percentiles. Correct those too."
        raise InputError.at("corrections", cause)
    spread = spread_about(product, task.value, *ends)
    working.append(
        Line(label="Mean", formula=_BASIS, value=spread.mean, source=convention("HEART's spread"))
    )
    return HeartResult(
        probability=min(1, product),
        probability_is="median",
        uncertainty=spread,
        nominal=nominal,
        conditions=tuple(effects),
        warnings=tuple(warnings),
        working=tuple(working),
    )


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for index, each in enumerate(given["conditions"]):
        if each["proportion"]:
            label = CONDITIONS[each["number"]].label
            yield Lever(
                f"condition_{each['number']}",
                f"An end to “{label}”",
                f"From a proportion of {format_number(each['proportion'])} to 0",
                {("conditions", index, "proportion"): 0.0},
            )


DESCRIPTION = Description(
    key="heart",
    title=_("HEART"),
    in_full=_("Human error assessment and reduction technique"),
    calculation=calculate,
    sources=("Williams",),
    levers=_levers,
    tables=_table_values,
)
