"""Serializers and fields that refuse what DRF's own would quietly drop or reinterpret."""

import base64
import math
import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any, TypeVar

from django.db import models
from django.utils.translation import gettext as _
from rest_framework import serializers

from hra_core.errors import MOST_SHOWN, more_problems, not_one_of
from hra_core.numbers import parse_number

ModelT = TypeVar("ModelT", bound=models.Model)

# Beyond this a float drops digits, so another row would be meant; and it fits either database.
LARGEST_WHOLE = 2**53 - 1
_CHECKED_AT_ONCE, _LONGEST_LIST = 1000, 50_000
_LARGEST_SMALL = 2**15 - 1


def refuse(field: str, *causes: object) -> serializers.ValidationError:
    return serializers.ValidationError({field: [str(cause) for cause in causes]})


def read_number(data: Any) -> float:
    """A JSON number, or text as a person types one."""
    try:
        number = parse_number(data) if isinstance(data, str) else data
        if (
            isinstance(number, int | float)
            and not isinstance(number, bool)
            and math.isfinite(number)
        ):
            return float(number)
    except ValueError as error:
        raise serializers.ValidationError(str(error)) from None
    except OverflowError:
        pass
    raise serializers.ValidationError(_("Give a finite number."))


def read_base64(text: str) -> bytes:
    try:
        return base64.b64decode(text, validate=True)
    except ValueError:
        raise serializers.ValidationError(_("This is not Base64.")) from None


class NumberField(serializers.FloatField):
    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return super().validate_empty_values(None if _is_blank(data) else data)

    def to_internal_value(self, data: Any) -> float:
        return read_number(data)


class WholeField(serializers.IntegerField):
    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return super().validate_empty_values(None if _is_blank(data) else data)

    def to_internal_value(self, data: Any) -> int:
        number = read_number(data)
        if not number.is_integer():
            raise serializers.ValidationError(_("Give a whole number."))
        if abs(number) > LARGEST_WHOLE:
            raise serializers.ValidationError(_("This number has too many digits."))
        return int(number)


class TextField(serializers.CharField):
    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            raise serializers.ValidationError(_("Give text."))
        return super().to_internal_value(data)


class DayField(serializers.DateField):
    def validate_empty_values(self, data: Any) -> tuple[bool, Any]:
        return super().validate_empty_values(None if _is_blank(data) else data)

    def to_internal_value(self, value: Any) -> Any:
        if not (isinstance(value, str) and re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", value)):
            raise serializers.ValidationError(_("Give a date like 2030-01-31."))
        return super().to_internal_value(value)


class ValueField(TextField):
    """Text as it was typed, which a script may also send as a number."""

    def to_internal_value(self, data: Any) -> str:
        is_number = isinstance(data, int | float) and not isinstance(data, bool)
        return super().to_internal_value(repr(data) if is_number else data)


class ChoiceField(serializers.ChoiceField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str) or not (
            data in self.choices or (self.allow_blank and not data)
        ):
            raise serializers.ValidationError(not_one_of(data, self.choices))
        return data


class StrictSerializer(serializers.Serializer[Any]):
    def to_internal_value(self, data: Any) -> Any:
        unknown = (
            [name for name in data if name not in self.fields] if isinstance(data, Mapping) else []
        )
        if unknown:
            causes = {name: [_("There is no such field.")] for name in unknown[: MOST_SHOWN - 1]}
            if rest := len(unknown) - len(causes):
                causes["non_field_errors"] = [more_problems(rest)]
            raise serializers.ValidationError(causes)
        if isinstance(data, Mapping):
            self._refuse_long_lists(data)
        return super().to_internal_value(data)

    def _refuse_long_lists(self, data: Mapping[str, Any]) -> None:
        """DRF would first check each of the items, and word a refusal for each."""
        for name, value in data.items():
            if isinstance(value, list | dict) and len(value) > _CHECKED_AT_ONCE:
                field = self.fields[name]
                is_list = isinstance(field, serializers.ListField | serializers.ListSerializer)
                most = (is_list and getattr(field, "max_length", None)) or _LONGEST_LIST
                if len(value) > most:
                    raise refuse(name, _("Give at most %s of these.") % f"{most:,}")


_model_fields: dict[type, dict[str, Any]] = {}


class StrictModelSerializer(StrictSerializer, serializers.ModelSerializer[ModelT]):
    serializer_choice_field = ChoiceField
    serializer_field_mapping = serializers.ModelSerializer.serializer_field_mapping | {
        models.CharField: TextField,
        models.TextField: TextField,
        models.FloatField: NumberField,
        models.DateField: DayField,
        models.PositiveSmallIntegerField: WholeField,
    }

    def get_fields(self) -> dict[str, Any]:
        """Read from the model once for each class. Copying a field only calls its constructor."""
        if type(self) not in _model_fields:
            _model_fields[type(self)] = super().get_fields()
        return {name: deepcopy(field) for name, field in _model_fields[type(self)].items()}

    def build_standard_field(self, field_name: str, model_field: Any) -> tuple[Any, Any]:
        kind, options = super().build_standard_field(field_name, model_field)
        if isinstance(model_field, models.PositiveSmallIntegerField) and "max_value" in options:
            # SQLite would store more, and the study could then not be moved to PostgreSQL.
            options["max_value"] = min(options["max_value"], _LARGEST_SMALL)
        return kind, options


def _is_blank(data: Any) -> bool:
    return isinstance(data, str) and not data.strip()


def read_id(given: object) -> int:
    """An id from a URL or query string; 0, which no row has, if it is not one."""
    text = str(given)
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0
