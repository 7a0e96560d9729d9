"""Making comparisons, and checking a judgment before it is stored."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.common.serializers import refuse
from apps.comparisons.models import Comparison, Item
from apps.projects.edits import Edit
from hra_core.ahp.inputs import check_value
from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.comparisons.judgments import Value, parse_judgment, reciprocal


def add_comparison(edit: Edit, labels: Sequence[str] = (), **values: Any) -> Comparison:
    comparison = edit.create(Comparison(study=edit.study, **values))
    items = [(label, "") for label in labels]
    if comparison.of_conditions:
        items = [(_(condition.label), key) for key, condition in CONDITIONS.items()]
    edit.create_many(
        [
            Item(study=edit.study, comparison=comparison, label=label, condition=key)
            for label, key in items
        ]
    )
    return comparison


def storable(value: Value) -> float | list[float]:
    return value if isinstance(value, int | float) else list(value)


@extend_schema_field(
    {
        "description": "From 1/9 to 9: a number, [low, middle, high], or text like “1/3”.",
        "anyOf": [
            {"type": "number"},
            {"type": "array", "items": {"type": "number"}},
            {"type": "string"},
        ],
    }
)
class JudgmentField(serializers.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Any:
        try:
            if isinstance(data, str):
                return storable(parse_judgment(data)) if data.strip() else None
            return storable(check_value(data))
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None

    def to_representation(self, value: Any) -> Any:
        return value


def oriented(values: dict[str, Any]) -> dict[str, Any]:
    """A new judgment, with the earlier item first."""
    first, second, value = values["first"], values["second"], values.get("value")
    if not first.pairs_with(second):
        raise refuse("second", _("Give another item of the same comparison."))
    if first.pk < second.pk:
        return values
    return values | {
        "first": second,
        "second": first,
        "value": value and storable(reciprocal(value)),
    }
