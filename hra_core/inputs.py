"""What the inputs of all methods share."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, Strict, ValidationError
from pydantic_core import ErrorDetails

from hra_core.errors import InputError, Problem

# Strict, so that true or "0.1" is refused rather than read as a number.
Number = Annotated[float, Strict(), Field(allow_inf_nan=False)]
Whole = Annotated[int, Strict()]
Flag = Annotated[bool, Strict()]
Positive = Annotated[Number, Field(gt=0)]
DependenceLevel = Literal["zero", "low", "moderate", "high", "complete"]
Probability = Annotated[Number, Field(ge=0, le=1)]


class Input(BaseModel):
    """A frozen input. An unknown field is refused, since it is usually a misspelt one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    @classmethod
    def read(cls, data: Any) -> Self:
        """Validate JSON-like data, raising InputError.

        A validator may itself raise InputError; its places are relative to what it validates.
        """
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise InputError(problems_in(error)) from None


def problems_in(error: ValidationError) -> list[Problem]:
    return [problem for detail in error.errors(include_url=False) for problem in _problems(detail)]


def _problems(detail: ErrorDetails) -> list[Problem]:
    place = ""
    for part in detail["loc"]:
        place = _within(place, f"[{part}]" if isinstance(part, int) else part)
    raised = detail.get("ctx", {}).get("error")
    if isinstance(raised, InputError):
        return [Problem(_within(place, inner.place), inner.cause) for inner in raised.problems]
    if isinstance(raised, ValueError):
        return [Problem(place, str(raised))]
    if detail["type"] == "missing":
        return [Problem(place, "This is required.")]
    if detail["type"] == "extra_forbidden":
        return [Problem(place, "There is no such field.")]
    if detail["type"] in ("model_type", "dict_type"):
        return [Problem(place, "This should be an object with named fields.")]
    given = detail["input"]
    shown = f", not {given!r:.60}" if isinstance(given, str | int | float) else ""
    return [Problem(place, f"{detail['msg']}{shown}.")]


def _within(outer: str, inner: str) -> str:
    return f"{outer}.{inner}" if outer and inner and not inner.startswith("[") else outer + inner
