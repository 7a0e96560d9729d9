"""Reading one value of an archive, by the model field that is to hold it."""

import re
import sys
from collections.abc import Callable
from datetime import UTC, date, datetime
from functools import partial
from typing import Any

import pydantic
from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.projects.models import Change, HistoryEntry
from hra_core.errors import not_one_of

Column = models.Field[Any, Any]
Reader = Callable[[Any], Any]
"""Gives the value to store. Raises ValueError with the cause."""

# PostgreSQL stores no NUL, and half a surrogate pair cannot be written as UTF-8.
_NO_TEXT = re.compile("[\x00\ud800-\udfff]")
_LARGEST_ID = 2**63 - 1
_DEEPEST_JSON = 250


def kind_of(column: Column) -> str:
    """As the format's description names it. A new kind of field must be added here."""
    if column.is_relation:
        return "person" if column.related_model is User else "reference"
    for field_class, kind in (
        (models.BooleanField, "flag"),
        (models.IntegerField, "whole"),
        (models.FloatField, "number"),
        (models.CharField, "text"),
        (models.TextField, "text"),
        (models.DateTimeField, "time"),
        (models.DateField, "day"),
        (models.JSONField, "json"),
        (models.BinaryField, "file"),
    ):
        if isinstance(column, field_class):
            return kind
    raise TypeError(f"An archive cannot hold {column}, a {type(column).__name__}.")


def reader(column: Column) -> Reader:
    """A file is read as its digest, and a person as their name."""
    kind = kind_of(column)
    read: Reader = partial(_whole, column) if kind == "whole" else _READERS[kind]
    choices = {key: None for key, _label in column.flatchoices}
    validators = (
        list(column.validators) if kind in ("whole", "number", "text", "json", "day") else []
    )
    # Nothing checks history's own wording when it is written, so it may be empty.
    needs_text = kind == "text" and not column.blank and column.model not in (HistoryEntry, Change)

    def read_value(given: Any) -> Any:
        if given is None and column.null:
            return None
        if given is None or (given == "" and needs_text):
            raise ValueError(_("This may not be empty."))
        value = read(given)
        if value == "" and kind == "text":
            return value
        if kind == "text" and column.max_length and len(value) > column.max_length:
            raise ValueError(_("This may have at most %d characters.") % column.max_length)
        if choices and value not in choices:
            raise ValueError(not_one_of(value, map(str, choices)))
        try:
            for validate in validators:
                validate(value)
        except ValidationError as error:
            raise ValueError(" ".join(error.messages)) from None
        return value

    return read_value


def read_id(value: Any) -> int:
    if type(value) is not int or not 0 < value <= _LARGEST_ID:
        raise ValueError(_("An id is a whole number from 1 up."))
    return value


def read_text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(_("Give text."))
    if _NO_TEXT.search(value):
        raise ValueError(_("This holds a character that is not text."))
    return value


def read_number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) <= sys.float_info.max:
        raise ValueError(_("Give a finite number."))
    return float(value)


def read_object(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ValueError(_("This should be an object with named fields."))
    return value


def shaped_as(kind: type[pydantic.BaseModel], value: Any) -> Any:
    try:
        return kind.model_validate(value)
    except pydantic.ValidationError as error:
        first = error.errors()[0]
        within = ".".join(map(str, first["loc"]))
        raise ValueError(f"{within:.100}: {first['msg']}.".removeprefix(": ")) from None


def too_deep() -> str:
    return _("A value may be nested at most %d deep.") % _DEEPEST_JSON


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError(_("Give true or false."))
    return value


def _whole(column: Column, value: Any) -> int:
    """Within what both databases hold."""
    largest = 2**31 - 1
    if isinstance(column, models.SmallIntegerField | models.PositiveSmallIntegerField):
        largest = 2**15 - 1
    elif isinstance(column, models.BigIntegerField):
        largest = _LARGEST_ID
    if type(value) is not int or abs(value) > largest:
        raise ValueError(_("Give a whole number of at most %s.") % f"{largest:,}")
    return value


def _time(value: Any) -> datetime:
    try:
        time = datetime.fromisoformat(value)
    except (TypeError, ValueError):
        time = None
    if time is None or time.tzinfo is None or not 1900 < time.year < 9000:
        raise ValueError(_("Give a time with its zone, like 2030-01-31T09:00:00+00:00."))
    return time.astimezone(UTC)


def _day(value: Any) -> date:
    try:
        return date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(_("Give a date like 2030-01-31.")) from None


def _json(value: Any) -> Any:
    level = [value]
    for _depth in range(_DEEPEST_JSON + 1):
        below: list[Any] = []
        for each in level:
            if isinstance(each, dict):
                below += [*each, *each.values()]
            elif isinstance(each, list):
                below += each
            elif isinstance(each, str):
                read_text(each)
            elif type(each) in (int, float):
                read_number(each)
        if not (level := below):
            return value
    raise ValueError(too_deep())


_READERS: dict[str, Reader] = {
    "person": read_text,
    "reference": read_id,
    "flag": _flag,
    "number": read_number,
    "text": read_text,
    "time": _time,
    "day": _day,
    "json": _json,
    "file": read_text,
}
