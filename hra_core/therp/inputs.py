"""A THERP worksheet."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hra_core.corrections import Correctable
from hra_core.errors import InputError
from hra_core.inputs import Input, Positive, Probability
from hra_core.therp.dependence import Dependence
from hra_core.therp.tables import CHECKS, ERRORS, Experience, StressLevel, Work
from hra_core.uncertainty import ErrorFactor
from hra_core.worksheets import Name, OwnProbability, OwnValue, key_of, keys_schema

DIAGNOSIS_ID = "diagnosis"


class TherpOwnProbability(OwnProbability):
    error_factor: ErrorFactor | None = Field(None, description="The table's, if left out.")


class TherpChance(Input):
    """A median probability: either typed, or an entry of a table."""

    entry: str | None = None
    override: TherpOwnProbability | None = Field(None, description="Replaces the entry's value.")
    probability: Probability | None = Field(None, description="A median, instead of an entry.")
    error_factor: ErrorFactor | None = Field(None, description="Of a typed probability.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.entry is None) == (self.probability is None):
            raise InputError.at("probability", "Give either a probability or a table entry.")
        if self.entry and self.error_factor:
            raise InputError.at("error_factor", "To replace the table's, use override.")
        if self.override and not self.entry:
            raise InputError.at("override", "There is no table entry to replace.")
        return self


class TherpRecovery(TherpChance):
    """The chance that a check misses the error."""

    entry: Annotated[str, key_of(CHECKS), keys_schema(CHECKS)] | None = Field(
        None, description="A kind of check from table 20-22."
    )
    dependence: Dependence = Field("zero", description="Of the checker on the one who erred.")


class TherpStress(Input):
    level: StressLevel
    work: Work = Field(description="Dynamic work needs decisions, or tracking several things.")
    experience: Experience
    override: OwnValue | None = Field(None, description="Replaces the table's figure.")


class TherpStep(TherpChance):
    id: Name = Field(description="Distinct among the steps.")
    entry: Annotated[str, key_of(ERRORS), keys_schema(ERRORS)] | None = Field(
        None, description="A kind of error from tables 20-7 to 20-13."
    )
    stress: TherpStress | None = Field(None, description="Looked up in table 20-16.")
    multiplier: Annotated[Positive, Field(le=1e6)] = Field(1, description="For other factors.")
    recovery: TherpRecovery | None = Field(None, description="A check that may catch the error.")
    dependence: Dependence = Field("zero", description="On the step before.")


class TherpDiagnosis(Input):
    minutes: Positive = Field(description="The time that the crew has for diagnosis.")
    override: TherpOwnProbability | None = Field(None, description="Replaces the curve's value.")


class TherpInput(Correctable):
    fails_when: Literal["any", "all"] = Field(
        "any", description="Whether one failed step fails the task, or only all of them."
    )
    diagnosis: TherpDiagnosis | None = Field(
        None, description="Comes before the steps. If it fails, the task fails."
    )
    steps: tuple[TherpStep, ...] = Field((), max_length=200, description="At most 200, in order.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.steps and not self.diagnosis:
            raise InputError.at("steps", "Give at least one step, or a diagnosis.")
        seen = {DIAGNOSIS_ID} if self.diagnosis else set()
        for index, step in enumerate(self.steps):
            if step.id in seen:
                raise InputError.at(f"steps[{index}].id", f"{step.id!r} is used twice.")
            seen.add(step.id)
        return self
