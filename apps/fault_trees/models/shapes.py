"""What the JSON columns hold. Lists keep the order, which PostgreSQL's objects do not."""

from typing import Any, Literal

from django.core.exceptions import ValidationError
from pydantic import ConfigDict, TypeAdapter, with_config
from pydantic import ValidationError as ShapeError
from typing_extensions import TypedDict

from hra_core.fault_trees.definitions import Caution, FaultTreeNote, NoteKind

_STRICT = ConfigDict(strict=True, extra="forbid")


@with_config(_STRICT)
class Instruction(TypedDict, total=False):
    """As in the solver's event trees, but with the probability as typed."""

    formula: str
    negated: str
    probability: str
    house_events: dict[str, bool]


@with_config(_STRICT)
class Branch(TypedDict, total=False):
    state: str
    """Of a fork's path."""
    outcome: Literal["success", "failure"]
    """Whether the heading's gate or event occurs on this path. Without it, neither is assumed."""
    node: str
    """In place of the heading's."""
    instructions: list[Instruction]
    heading: str
    paths: "list[Branch]"
    sequence: str
    branch: str


_ADAPTERS: dict[str, TypeAdapter[Any]] = {
    "names": TypeAdapter(list[str]),
    "note": TypeAdapter(FaultTreeNote),
    "notes": TypeAdapter(dict[NoteKind, dict[str, FaultTreeNote]]),
    "cautions": TypeAdapter(list[Caution]),
    "instructions": TypeAdapter(list[Instruction]),
    "branch": TypeAdapter(Branch),
    "branches": TypeAdapter(dict[str, Branch]),
}


def _check(shape: str, value: Any) -> None:
    try:
        _ADAPTERS[shape].validate_python(value)
    except ShapeError as error:
        first = error.errors()[0]
        raise ValidationError(f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None


def check_names(value: Any) -> None:
    _check("names", value)


def check_note(value: Any) -> None:
    _check("note", value)


def check_notes(value: Any) -> None:
    _check("notes", value)


def check_cautions(value: Any) -> None:
    _check("cautions", value)


def check_instructions(value: Any) -> None:
    _check("instructions", value)


def check_branch(value: Any) -> None:
    _check("branch", value)


def check_branches(value: Any) -> None:
    _check("branches", value)
