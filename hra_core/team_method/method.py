"""One event by a team's method."""

import math
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from hra_core.errors import InputError, Problem, not_one_of
from hra_core.heart import spread_about
from hra_core.inputs import Input, Number
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Source
from hra_core.team_method.definition import MOST_ROWS, TeamMethodDefinition, TeamMethodRow
from hra_core.team_method.questions import NO_RECOVERY, Asked, questions_of, walk
from hra_core.uncertainty import ErrorFactor, Hep, HepResult, without_published_spread
from hra_core.worksheets import OwnValue, convention, own_line

_warning = catalogue(
    capped="The result, {value:number}, is capped at {cap:number}.",
    raised_to_floor="The result, {value:number}, is raised to the floor, {floor:number}.",
    failure_certain="{factor} is {level}, so failure is certain.",
)
OWN_RANGES = {"nominal": (1e-30, 1.0), "factor": (1e-6, 1e6), "condition": (1.0, 1000.0)}


class TeamMethodInput(Input):
    definition: TeamMethodDefinition
    answers: dict[str, Annotated[str, Field(max_length=300)] | Number] = Field(
        max_length=MOST_ROWS,
        description="By `nominal`, `factor.NAME`, `condition.NAME`, `tree.NAME.QUESTION` and "
        "`recovery.NAME`. A condition's is its proportion.",
    )
    overrides: dict[str, OwnValue] = Field(
        {}, max_length=MOST_ROWS, description="By the same keys."
    )
    error_factor: ErrorFactor | None = Field(None, description="Where the table gives no spread.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := list(self._problems(questions_of(self.definition))):
            raise InputError(problems)
        return self

    def _problems(self, asked: dict[str, Asked]) -> Iterator[Problem]:
        for key, answer in self.answers.items():
            if key not in asked:
                yield Problem("answers", not_one_of(key, asked))
            elif asked[key].part != "condition" and answer not in asked[key].options:
                yield Problem(f"answers.{key}", not_one_of(answer, asked[key].options))
            elif asked[key].part == "condition" and (
                isinstance(answer, str) or not 0 <= answer <= 1
            ):
                yield Problem(f"answers.{key}", "Give a proportion from 0 to 1.")
        needed = [key for key, each in asked.items() if each.part in ("nominal", "factor")]
        for tree in self.definition.trees:
            needed += map(tree.key, walk(tree, self.answers).asked)
        yield from (
            Problem(f"answers.{k}", "This is required.") for k in needed if k not in self.answers
        )
        for key, own in self.overrides.items():
            low, high = OWN_RANGES.get(asked[key].part if key in asked else "", (1, 0))
            if key not in self.answers or low > high:
                yield Problem(f"overrides.{key:.60}", "There is no table value to replace.")
            elif not low <= own.value <= high:
                yield Problem(f"overrides.{key}.value", f"Give a value from {low:g} to {high:g}.")


class _Calculation:
    def __init__(self, inputs: TeamMethodInput) -> None:
        self.inputs, self.asked = inputs, questions_of(definition := inputs.definition)
        self.source = Source(table=definition.name, citation=definition.source, mark="team")
        self.working: list[Line] = []
        self.warnings: list[str] = []

    def note(self, label: str, formula: str, value: float, *, is_tabled: bool = False) -> float:
        shown = "failure is certain" if math.isinf(value) else value
        source = self.source if is_tabled else None
        self.working.append(Line(label=label, formula=formula, value=shown, source=source))
        return value

    def row(self, key: str) -> TeamMethodRow:
        asked, answer = self.asked[key], self.inputs.answers[key]
        found = asked.options["" if asked.part == "condition" else str(answer)]
        assert found
        return found

    def _factor(self, key: str) -> float:
        asked, row, answer = self.asked[key], self.row(key), self.inputs.answers[key]
        words = "maximum" if asked.part == "condition" else str(answer)
        value = self.note(asked.label, words, row.number, is_tabled=True)
        if own := self.inputs.overrides.get(key):
            self.working.append(own_line(asked.label, own))
            value = own.value
        if math.isinf(value):
            self.warnings.append(_warning("failure_certain", factor=asked.label, level=answer))
        if asked.part != "condition":
            return value
        formula = f"({format_number(value)} − 1) × {format_number(float(answer))} + 1"
        return self.note(f"{asked.label}: effect", formula, (value - 1) * float(answer) + 1)

    def product(self) -> tuple[float, str]:
        factors = [self._factor(key) for key in self.asked if key in self.inputs.answers]
        if math.inf in factors:
            return math.inf, "failure is certain"
        return min(math.prod(factors), 1e30), " × ".join(map(format_number, factors))

    def sum_of_trees(self) -> tuple[float, str]:
        terms, answers = [], self.inputs.answers
        for tree in self.inputs.definition.trees:
            asked, [branch] = walk(tree, answers)
            way = "; ".join(f"{tree.questions[at].option} {answers[tree.key(at)]}" for at in asked)
            value = self.note(tree.name, way, branch.number, is_tabled=True)
            if answers.get(tree.recovery_key, NO_RECOVERY) != NO_RECOVERY:
                row = self.row(tree.recovery_key)
                value *= self.note(f"{tree.name}: recovery", row.option, row.number, is_tabled=True)
            terms.append(value)
        return math.fsum(terms), " + ".join(map(format_number, terms))

    def with_spread(self, value: float, probability: float) -> Hep:
        definition = self.inputs.definition
        task = None if definition.trees else self.row("nominal")
        if not (task and task.p05 and task.p95):
            hep = without_published_spread(definition.name, probability, self.inputs.error_factor)
            self.warnings += [Notice(hep.uncertainty.basis, "no_spread")] * (
                hep.probability_is == "point"
            )
            return hep
        if self.inputs.error_factor:
            raise InputError.at(
                "error_factor",
                "This kind of task has percentiles, so leave the error factor empty.",
            )
        # As in HEART, a product above 1 is the median of draws that are each capped.
        median = value if probability == 1 else probability
        spread = spread_about(median, task.number, task.p05, task.p95)
        for label, bound in (("5th", task.p05), ("95th", task.p95)):
            self.note(f"Task type's {label} percentile", "", bound, is_tabled=True)
        rule = convention("HEART's spread")
        self.working.append(
            Line(label="Mean", formula=spread.basis, value=spread.mean, source=rule)
        )
        return Hep(probability=probability, probability_is="median", uncertainty=spread)


def calculate(inputs: TeamMethodInput) -> HepResult:
    work, definition = _Calculation(inputs), inputs.definition
    value, formula = work.sum_of_trees() if definition.trees else work.product()
    probability = 1.0 if math.isinf(value) else min(max(value, definition.floor), definition.cap)
    if probability > value:
        work.warnings.append(_warning("raised_to_floor", value=value, floor=definition.floor))
    elif probability < value < math.inf:
        work.warnings.append(_warning("capped", value=value, cap=definition.cap))
    work.note("Probability", formula, probability)
    hep = work.with_spread(value, probability)
    return HepResult(**dict(hep), warnings=tuple(work.warnings), working=tuple(work.working))
