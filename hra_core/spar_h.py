"""SPAR-H at power (NUREG/CR-6883): a nominal probability times eight factors."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hra_core.corrections import MULTIPLIER, PROBABILITY, Correctable, Tables, TableValue, values_of
from hra_core.description import Description
from hra_core.errors import InputError, Problem, not_one_of
from hra_core.inputs import Flag, Input, Whole
from hra_core.levers import WORDING, Json, Lever, Path, Sizes, graded
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output, Source
from hra_core.therp.dependence import (
    DEPENDENCE_LEVELS,
    Dependence,
    dependence_line,
    failure_after_failure,
)
from hra_core.translatable import gettext_noop as _
from hra_core.uncertainty import HepResult, Uncertainty
from hra_core.worksheets import OwnMultiplier, OwnProbability, TableRow, look_up, own_line

_warning = catalogue(
    capped_sum="Diagnosis and action add up to more than 1, and are capped at 1.",
    raised_to_floor="The result, {value:number}, is raised to the floor, 1E-05.",
    failure_certain="{factor} is {level}, so failure is certain.",
    not_adjusted="{part}: the adjustment for three or more negative factors is left out. With it, "
    "{plain:probability} would be {adjusted:probability}.",
    capped="{part}: {formula} is above 1, and is capped at 1.",
)

Part = Literal["diagnosis", "action"]

_FLOOR = 1e-5
_ALPHA = 0.5


def _source(table: str) -> Source:
    return Source(table=table, citation="NUREG/CR-6883", mark="secondary")


_WORKSHEET = _source("SPAR-H worksheet, at power")
_DEPENDENCE_TABLE = _source("SPAR-H dependence table")

NOMINAL: dict[Part, TableRow] = {
    "diagnosis": TableRow(label="Working out what to do", value=0.01, source=_WORKSHEET),
    "action": TableRow(label="Carrying it out", value=0.001, source=_WORKSHEET),
}


class SparHLevel(Output):
    label: str
    description: str
    multipliers: dict[Part, float | None] = Field(
        description="For the parts that have this level. Null means that failure is certain."
    )
    source: Source = _WORKSHEET


class SparHFactor(Output):
    label: str
    levels: dict[str, SparHLevel]


def _both(diagnosis: float | None, action: float | None = None) -> dict[Part, float | None]:
    return {"diagnosis": diagnosis, "action": action or diagnosis}


def _factor(label: str, /, **levels: tuple[dict[Part, float | None], str]) -> SparHFactor:
    return SparHFactor(
        label=label,
        levels={
            key: SparHLevel(
                label=key.replace("_", " ").capitalize(), description=words, multipliers=values
            )
            for key, (values, words) in levels.items()
        },
    )


FACTORS = {
    "time": _factor(
        _("Available time"),
        inadequate=(_both(None), _("It cannot be done in the time.")),
        barely_adequate=(
            _both(10),
            _("Diagnosis: about 2/3 of the usual time. Action: just enough."),
        ),
        nominal=(_both(1), _("Enough time, with a little to spare.")),
        extra=(
            _both(0.1),
            _(
                "Diagnosis: up to twice the usual time, and over 30 minutes. "
                "Action: at least 5 times what is needed."
            ),
        ),
        expansive=(
            _both(0.01),
            _(
                "Diagnosis: over twice the usual time, and over 30 minutes. "
                "Action: at least 50 times what is needed."
            ),
        ),
    ),
    "stress": _factor(
        _("Stress"),
        extreme=(_both(5), _("Sudden, lasting and threatening; most people would do badly.")),
        high=(_both(2), _("Alarms, noise or high stakes get in the way.")),
        nominal=(_both(1), _("No more than helps people to work well.")),
    ),
    "complexity": _factor(
        _("Complexity"),
        high=(_both(5), _("Much is unclear, or many things must be handled at once.")),
        moderate=(_both(2), _("Some things are unclear, or several must be handled at once.")),
        nominal=(_both(1), _("Little is unclear, and few things are involved.")),
        obvious=({"diagnosis": 0.1}, _("The cues leave only one reading.")),
    ),
    "experience": _factor(
        _("Experience and training"),
        low=(_both(10, 3), _("Too little practice for this task.")),
        nominal=(_both(1), _("Trained for the task, with ordinary practice.")),
        high=(_both(0.5), _("Long practice and proven mastery.")),
    ),
    "procedures": _factor(
        _("Procedures"),
        none=(_both(50), _("The procedure that is needed is not at hand.")),
        incomplete=(_both(20), _("Steps or information are missing.")),
        poor=(_both(5), _("Complete, but hard to follow.")),
        nominal=(_both(1), _("At hand and helpful.")),
        symptom_oriented=({"diagnosis": 0.5}, _("They lead from the symptoms to the response.")),
    ),
    "ergonomics": _factor(
        _("Ergonomics and interface"),
        misleading=(_both(50), _("Indications are missing or wrong.")),
        poor=(_both(10), _("Layout or labels hinder the work.")),
        nominal=(_both(1), _("The design neither helps nor hinders.")),
        good=(_both(0.5), _("The design makes errors hard to make.")),
    ),
    "fitness": _factor(
        _("Fitness for duty"),
        unfit=(_both(None), _("The person cannot do the task.")),
        degraded=(_both(5), _("Tired, ill or distracted, but able to work.")),
        nominal=(_both(1), _("No known impairment.")),
    ),
    "work_processes": _factor(
        _("Work processes"),
        poor=(_both(2, 5), _("Planning, handover or supervision hinders the work.")),
        nominal=(_both(1), _("They neither help nor hinder.")),
        good=(_both(0.8, 0.5), _("Planning and communication clearly help.")),
    ),
}


def _level(factor: str) -> str:
    field: str = Field(
        "nominal",
        description=FACTORS[factor].label,
        json_schema_extra={"enum": list(FACTORS[factor].levels)},
    )
    return field


class SparHPart(Input):
    """The level of each factor. One that is left out is nominal."""

    time: str = _level("time")
    stress: str = _level("stress")
    complexity: str = _level("complexity")
    experience: str = _level("experience")
    procedures: str = _level("procedures")
    ergonomics: str = _level("ergonomics")
    fitness: str = _level("fitness")
    work_processes: str = _level("work_processes")
    overrides: dict[str, OwnMultiplier] = Field(
        {}, max_length=8, description="The analyst's multipliers, by factor."
    )
    nominal_override: OwnProbability | None = Field(
        None, description="The analyst's nominal probability."
    )


class SparHSituation(Input):
    """How an action relates to the failed one before it."""

    same_crew: Flag
    close_in_time: Flag
    same_place: Flag
    added_cues: Flag = Field(description="Something new prompts the later action.")
    position: Annotated[Whole, Field(ge=2)] = Field(
        2, description="Which error of the sequence this would be: 2 for the second."
    )


def propose_dependence(situation: SparHSituation) -> Line:
    """A level of dependence as the line's value, with the reason as its formula."""
    levels = list(DEPENDENCE_LEVELS)
    why = [
        "Same crew" if situation.same_crew else "Different crew",
        "close in time" if situation.close_in_time else "not close in time",
    ]
    if situation.same_crew:
        why.append("same place" if situation.same_place else "elsewhere")
        rank = levels.index("moderate") + situation.close_in_time + situation.same_place
        if situation.added_cues and not situation.close_in_time:
            rank -= 1
            why.append("added cues")
    else:
        rank = levels.index("moderate" if situation.close_in_time else "low")
        if situation.close_in_time and not situation.same_place:
            why.append("elsewhere (sources differ; this is the cautious reading)")
    least = levels.index("high" if situation.position > 3 else "moderate")
    if situation.position > 2 and rank < least:
        rank = least
        why.append(f"raised because it is error {situation.position} of the sequence")
    return Line(
        label="Proposed dependence",
        formula=", ".join(why),
        value=levels[rank],
        source=_DEPENDENCE_TABLE,
    )


class SparHInput(Correctable):
    diagnosis: SparHPart | None = Field(None, description="Leave out if the task has none.")
    action: SparHPart | None = Field(None, description="Leave out if the task has none.")
    dependence: Dependence = Field("zero", description="On a failed action before this one.")
    adjust: Flag = Field(
        True, description="For three or more negative factors. SAPHIRE's models may leave it out."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.diagnosis is None and self.action is None:
            raise ValueError("Give a diagnosis, an action or both.")
        problems = []
        for part in NOMINAL:
            if (given := getattr(self, part)) is None:
                continue
            for name, factor in FACTORS.items():
                levels = [key for key, row in factor.levels.items() if part in row.multipliers]
                if (level := getattr(given, name)) not in levels:
                    other = " That level is for diagnosis only." * (level in factor.levels)
                    problems.append(Problem(f"{part}.{name}", not_one_of(level, levels) + other))
            problems += [
                Problem(f"{part}.overrides", not_one_of(name, FACTORS))
                for name in given.overrides
                if name not in FACTORS
            ]
        if problems:
            raise InputError(problems)
        return self


class SparHPartResult(Output):
    probability: float
    multipliers: dict[str, float | None] = Field(description="Null: failure is certain.")
    adjusted: bool = Field(description="Whether the rule for three negative factors applied.")


class SparHResult(HepResult):
    diagnosis: SparHPartResult | None
    action: SparHPartResult | None
    independent_probability: float = Field(description="Before dependence.")


def _table_values() -> Iterator[TableValue]:
    yield from values_of("spar-h/nominal", {str(k): v for k, v in NOMINAL.items()}, PROBABILITY)
    for name, factor in FACTORS.items():
        for key, level in factor.levels.items():
            for part, value in level.multipliers.items():
                label = f"{factor.label}, {level.label.lower()}: {part}"
                if value is not None:
                    yield TableValue(
                        f"spar-h/{part}/{name}/{key}", _WORKSHEET, label, value, MULTIPLIER
                    )


def calculate(inputs: SparHInput) -> SparHResult:
    working: list[Line] = []
    warnings: list[str] = []
    tables = Tables(inputs.corrections, _table_values)
    parts = {
        part: _part(part, given, inputs.adjust, tables, working, warnings)
        for part in NOMINAL
        if (given := getattr(inputs, part)) is not None
    }
    terms = [part.probability for part in parts.values()]
    independent = min(1.0, max(_FLOOR, sum(terms)))
    if sum(terms) > 1:
        warnings.append(_warning("capped_sum"))
    elif sum(terms) < _FLOOR * (1 - 1e-9):
        warnings.append(_warning("raised_to_floor", value=sum(terms)))
    formula = " + ".join(map(format_number, terms)) + ", kept within 1E-05 to 1"
    working.append(
        Line(label="Without dependence", formula=formula, value=independent, source=_WORKSHEET)
    )
    probability = failure_after_failure(independent, inputs.dependence)
    if inputs.dependence != "zero":
        working.append(dependence_line("After a failure", independent, inputs.dependence))

    if probability == 1:
        spread = Uncertainty.point(1, "Failure is certain.", "secondary")
    else:
        basis = "Beta with this mean. SPAR-H's α is about 0.5; exactly 0.5 is used for any mean."
        beta = _ALPHA * (1 - probability) / probability
        spread = Uncertainty.beta(_ALPHA, beta, basis, "convention")
    return SparHResult(
        probability=probability,
        probability_is="mean",
        uncertainty=spread,
        diagnosis=parts.get("diagnosis"),
        action=parts.get("action"),
        independent_probability=independent,
        warnings=tuple(warnings),
        working=tuple(working),
    )


def _part(
    part: Part,
    given: SparHPart,
    adjust: bool,
    tables: Tables,
    working: list[Line],
    warnings: list[str],
) -> SparHPartResult:
    title = part.capitalize()
    row = tables.row(f"spar-h/nominal/{part}", NOMINAL[part])
    nominal = look_up(f"{title}: nominal", row, given.nominal_override, working)
    multipliers: dict[str, float | None] = {}
    for name, factor in FACTORS.items():
        level = factor.levels[getattr(given, name)]
        label = f"{title}: {factor.label.lower()}"
        multipliers[name], source = level.multipliers[part], level.source
        if (figure := multipliers[name]) is not None:
            key = f"spar-h/{part}/{name}/{getattr(given, name)}"
            multipliers[name], source = tables.value(key, figure, source)
        working.append(
            Line(
                label=label,
                formula=level.label if name in given.model_fields_set else "Not rated, so nominal",
                value=multipliers[name] or "failure is certain",
                source=source,
            )
        )
        if own := given.overrides.get(name):
            multipliers[name] = own.value
            working.append(own_line(label, own))
        if multipliers[name] is None:
            warnings.append(_warning("failure_certain", factor=label, level=level.label.lower()))

    figures = [value for value in multipliers.values() if value is not None]
    certain = len(figures) < len(multipliers)
    product = math.prod(figures)
    is_due = not certain and sum(value > 1 for value in figures) >= 3
    adjusted, lowered = is_due and adjust, nominal * product / (nominal * product + (1 - nominal))
    n, c = format_number(nominal), format_number(product)
    if certain:
        probability, formula = 1.0, "failure is certain"
    elif adjusted:
        probability = lowered
        formula = f"three or more negative factors: {n} × {c} / ({n} × ({c} − 1) + 1)"
    else:
        probability, formula = min(1.0, nominal * product), f"{n} × {c}"
        if nominal * product > 1:
            warnings.append(_warning("capped", part=title, formula=formula))
        if is_due:
            figures_of = {"plain": probability, "adjusted": lowered}
            warnings.append(_warning("not_adjusted", part=title, **figures_of))
    working.append(Line(label=f"{title} fails", formula=formula, value=probability))
    return SparHPartResult(probability=probability, multipliers=multipliers, adjusted=adjusted)


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    for name, factor in FACTORS.items():
        ladders: dict[Path, tuple[str, list[str]]] = {}
        for part in NOMINAL:
            if given.get(part):
                levels = [key for key, level in factor.levels.items() if part in level.multipliers]
                now = given[part][name]
                ladders[part, name] = now, levels[levels.index(now) + 1 :]
        yield from graded(name, WORDING[name], ladders)


DESCRIPTION = Description(
    key="spar-h",
    title=_("SPAR-H"),
    in_full=_("Standardized plant analysis risk, human reliability analysis"),
    calculation=calculate,
    sources=("NUREG/CR-6883", "NUREG/CR-1278"),
    levers=_levers,
    tables=lambda: [*_table_values(), _DEPENDENCE_TABLE],
)
