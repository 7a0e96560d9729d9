"""A failure event's timeline, in EPRI's terms, and the levels of time that it gives SPAR-H.

0 ─ Tdelay ─ cue ─ Tcog ─ decided ─ Texe ─ done ─ spare ─ too late, at Tsw
"""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hra_core.errors import InputError
from hra_core.inputs import Input, Number
from hra_core.numbers import format_number
from hra_core.results import Line, Source

SOURCE = Source(table="The timeline and feasibility", citation="NUREG-1921", mark="unverified")
Minutes = Annotated[Number, Field(ge=0, le=2e9)]
_BARELY, _LONG_DIAGNOSIS = 1.1, 30


def _tidy(value: float) -> float:
    """0.1 + 0.2 minutes fit into 0.3."""
    return round(value, 9) + 0.0


class Timeline(Input):
    window: Minutes = Field(description="Tsw: until the action no longer helps.")
    delay: Minutes = Field(description="Tdelay: until the cue reaches the crew.")
    diagnosis: Minutes = Field(description="Tcog: to notice, diagnose and decide.")
    execution: Minutes = Field(description="Texe: to carry it out.")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.required:
            raise InputError.at("execution", "The time required must be above 0.")
        return self

    @property
    def available(self) -> float:
        return _tidy(self.window - self.delay)

    @property
    def required(self) -> float:
        return _tidy(self.diagnosis + self.execution)

    @property
    def spare(self) -> float:
        return _tidy(self.available - self.required)

    @property
    def margin(self) -> float:
        """As a share of the time required."""
        return self.spare / self.required

    @property
    def for_diagnosis(self) -> float:
        """Td, which the time curves take."""
        return _tidy(self.available - self.execution)

    @property
    def is_feasible(self) -> bool:
        return self.spare >= 0

    @property
    def is_tight(self) -> bool:
        return _tidy(self.available / self.required) <= _BARELY

    def diagnosis_level(self) -> str | None:
        if not self.diagnosis:
            return None
        ratio, is_long = self.for_diagnosis / self.diagnosis, self.for_diagnosis > _LONG_DIAGNOSIS
        if ratio < 2 / 3:
            return "inadequate"
        if _tidy(ratio) <= _BARELY:
            return "barely_adequate"
        return ("expansive" if ratio > 2 else "extra") if is_long else "nominal"

    def action_level(self) -> str | None:
        """Spare time is spent only once. Where there is a diagnosis, it goes there."""
        if not self.execution:
            return None
        ratio = _tidy((self.available - self.diagnosis) / self.execution)
        if ratio <= _BARELY:
            return "inadequate" if ratio < 1 else "barely_adequate"
        if self.diagnosis or ratio < 5:
            return "nominal"
        return "expansive" if ratio >= 50 else "extra"

    def working(self) -> list[Line]:
        window, delay, diagnosis, execution, available, required = (
            format_number(getattr(self, name), 6)
            for name in ("window", "delay", "diagnosis", "execution", "available", "required")
        )
        rows = (
            ("Minutes available", f"{window} − {delay}", self.available),
            ("Minutes required", f"{diagnosis} + {execution}", self.required),
            ("Minutes to spare", f"{available} − {required}", self.spare),
        )
        return [Line(label=a, formula=b, value=c, source=SOURCE) for a, b, c in rows]
