"""What the results of all methods share: warnings, working, and the sources of looked-up values."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, WrapValidator, computed_field, model_validator

from hra_core.notices import Notice

Mark = Literal["paper", "secondary", "unverified", "convention", "analyst", "checked", "team"]

MARK_MEANINGS: dict[Mark, str] = {
    "paper": "Checked against the cited paper.",
    "secondary": "Seen in someone's transcription or software, not in the original.",
    "unverified": "Recalled from the literature; no source could be opened. Check before use.",
    "convention": "HRA Workbench's own rule, not part of the published method.",
    "analyst": "Given by the analyst, not taken from a published table.",
    "checked": "Checked against the original by a member of the study's team.",
    "team": "Entered or corrected by the team, from its own copy of the source.",
}


class Output(BaseModel):
    model_config = ConfigDict(frozen=True)


class Source(Output):
    """Where a table comes from, and how far it has been checked."""

    table: str
    citation: str
    mark: Mark


class Line(Output):
    """One line of working: what is found, the formula with its figures filled in, and the value."""

    label: str
    formula: str = ""
    value: float | str | None = None
    source: Source | None = None


class CodedWarning(Output):
    code: str
    values: dict[str, Any]
    text: str


# Pydantic would make plain text of it.
_Kept = Annotated[str, WrapValidator(lambda v, check: v if isinstance(v, Notice) else check(v))]


class Warned(Output):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    warnings: tuple[_Kept, ...] = ()

    @computed_field(description="The same warnings, for programs.")  # type: ignore[prop-decorator]
    @property
    def coded_warnings(self) -> tuple[CodedWarning, ...]:
        notices = map(Notice.of, self.warnings)
        return tuple(CodedWarning(code=n.code, values=n.values, text=n) for n in notices)

    @model_validator(mode="before")
    @classmethod
    def _with_codes(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(given.get("coded_warnings"), list):
            return given
        coded = map(CodedWarning.model_validate, given["coded_warnings"])
        return given | {"warnings": [Notice(each.text, each.code, **each.values) for each in coded]}


class Result(Warned):
    working: tuple[Line, ...] = ()
