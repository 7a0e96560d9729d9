"""Refusing a large input quickly.

Pydantic gathers every error, and half a million of them take seconds and gigabytes. So a large
input first meets a copy of its model's schema that stops at the first fault in each list. The copy
checks only single values, so it refuses nothing that the model would take.
"""

from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import SchemaValidator, core_schema

from hra_core.errors import MOST_SHOWN, InputError, Problem, more_problems
from hra_core.inputs import Input, problems_in

_LARGE = 5000
_COLLECTIONS = ("list", "tuple", "dict", "set", "frozenset")
_SINGLE_VALUES = ("str", "int", "float", "bool", "literal")
_NO_SCHEMAS = ("metadata", "serialization", "default", "expected", "json_schema_input_schema")


def refuse_if_large_and_faulty(model: type[Input], data: Any) -> None:
    if _is_large(data):
        try:
            _first_faults(model).validate_python(data)
        except ValidationError as error:
            note = Problem("", "The input is large, so a list is read only up to its first fault.")
            raise InputError([note, *problems_in(error)]) from None


def _is_large(data: Any) -> bool:
    """And plain JSON: a caller may also pass models that it has made already."""
    count, waiting = 0, [data]
    while waiting:
        value = waiting.pop()
        if isinstance(value, dict | list | tuple):
            count += len(value)
            inner = value.values() if isinstance(value, dict) else value
            waiting += (x for x in inner if not isinstance(x, str | int | float | None))
        else:
            return False
    return count > _LARGE


@cache
def _first_faults(model: type[Input]) -> SchemaValidator:
    return SchemaValidator(_copy(model.__pydantic_core_schema__))


def _copy(part: Any) -> Any:
    if isinstance(part, list | tuple):
        return type(part)(map(_copy, part))
    if not isinstance(part, dict):
        return part
    if not isinstance(part.get("type"), str):  # Fields, or a union's choices, by their names.
        return {name: _copy(each) for name, each in part.items()}
    return {**_schema(part), **({"ref": part["ref"]} if "ref" in part else {})}


def _schema(part: dict[str, Any]) -> Any:
    kind = part["type"]
    if kind.startswith("function-"):
        is_plain = part["function"]["type"] == "no-info" and kind != "function-wrap"
        if kind == "function-after":
            if not (is_plain and part["schema"]["type"] in _SINGLE_VALUES):
                return _copy(part["schema"])
        elif not is_plain:
            return core_schema.any_schema()
    elif kind in ("model", "chain"):
        return _copy(part["schema"] if kind == "model" else part["steps"][0])
    kept = (*_NO_SCHEMAS, "function")
    found = {name: each if name in kept else _copy(each) for name, each in part.items()}
    if kind == "model-fields":
        aliases = (field.get("validation_alias") for field in part["fields"].values())
        known = {*part["fields"], *(each for each in aliases if isinstance(each, str))}
        return core_schema.no_info_wrap_validator_function(partial(_known, known), found)
    return found | ({"fail_fast": True} if kind in _COLLECTIONS else {})


def _known(names: set[str], given: Any, validate: Callable[[Any], Any]) -> Any:
    if isinstance(given, BaseModel):  # A validator above has made it.
        return given
    if not isinstance(given, dict) or names.issuperset(given):
        return validate(given)
    unknown = list(islice((name for name in given if name not in names), MOST_SHOWN - 2))
    problems = [Problem(str(name), "There is no such field.") for name in unknown]
    rest = len(given) - len(names.intersection(given)) - len(unknown)
    raise InputError(problems + [Problem("", more_problems(rest))] * bool(rest))
