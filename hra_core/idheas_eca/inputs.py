"""An event as its critical tasks, their failure modes, and the attributes that apply to each."""

from collections.abc import Iterator
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from hra_core.corrections import Correctable
from hra_core.errors import InputError, Problem, not_one_of
from hra_core.idheas_eca.tables import ATTRIBUTES, FUNCTIONS, Function
from hra_core.inputs import Input, Number, Probability
from hra_core.timing.reliability import TimeReliabilityInput
from hra_core.uncertainty import ErrorFactor
from hra_core.worksheets import Name, OwnValue

MOST_TASKS = 50


class IdheasAttribute(Input):
    code: Name
    level: Name | None = Field(None, description="For an attribute that has levels.")
    override: OwnValue | None = Field(None, description="Such as a value between two levels.")

    def why_not(self, function: Function) -> str:
        if self.code not in ATTRIBUTES:
            return f"There is no attribute {self.code:.40}."
        known = ATTRIBUTES[self.code]
        if not (levels := known.levels_for(function)):
            return f"{self.code} does not apply to {function}."
        if "" in levels and self.level:
            return f"{self.code} has no levels."
        if "" not in levels and not self.level:
            return f"{self.code} needs a level: {', '.join(levels)}."
        if self.level and self.level not in levels:
            return f"{self.code}: {not_one_of(self.level, levels)}"
        own = self.override.value if self.override else None
        if own is not None and not (0 <= own <= 1 if known.pif.is_base else own >= 1):
            return f"{self.code} takes " + (
                "a probability." if known.pif.is_base else "a weight of 1 or more."
            )
        return ""


def _code_alone(given: Any) -> Any:
    return {"code": given} if isinstance(given, str) else given


_Ticked = Annotated[
    IdheasAttribute, BeforeValidator(_code_alone, json_schema_input_type=IdheasAttribute | str)
]


class IdheasMode(Input):
    function: Function
    attributes: tuple[_Ticked, ...] = Field(
        (), max_length=len(ATTRIBUTES), description="Each is a code, or a code with its level."
    )
    recovery: Annotated[Number, Field(ge=1, le=1e6)] = Field(1, description="It divides the HEP.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(problems)
        return self

    def _problems(self) -> Iterator[Problem]:
        codes = [each.code for each in self.attributes]
        for at, each in enumerate(self.attributes):
            twice = f"{each.code} is ticked twice." * (each.code in codes[:at])
            if cause := each.why_not(self.function) or twice:
                yield Problem(f"attributes[{at}]", cause)


class IdheasTask(Input):
    name: Name | None = None
    modes: tuple[IdheasMode, ...] = Field(
        min_length=1, max_length=len(FUNCTIONS), description="One for each function it calls on."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        functions = [mode.function for mode in self.modes]
        for at, function in enumerate(functions):
            if function in functions[:at]:
                raise InputError.at(f"modes[{at}].function", f"{function} is listed twice.")
        return self


class IdheasInput(Correctable):
    tasks: tuple[IdheasTask, ...] = Field(
        min_length=1, max_length=MOST_TASKS, description="The critical tasks. Each must succeed."
    )
    time_probability: Probability | None = Field(None, description="Pt, of running out of time.")
    times: TimeReliabilityInput | None = Field(None, description="The times that give Pt instead.")
    error_factor: ErrorFactor | None = Field(None, description="The analyst's; IDHEAS has none.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.times and self.time_probability is not None:
            raise InputError.at("times", "Give either time_probability or times.")
        if self.times and self.times.error_factor:
            raise InputError.at("times.error_factor", "Give it for the whole result instead.")
        return self
