"""What the routes of all named rows share: free names, checked formulas, and followed renamings."""

import math
import re
from collections.abc import Iterable
from typing import Any, ClassVar, TypeVar, cast

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from apps.common.serializers import TextField, ValueField, refuse
from apps.common.text import printable
from apps.fault_trees.models import Named, TreeParameter
from apps.fault_trees.models.trees import LONGEST_NAME
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.references import follow_renaming, free_name, require_unused
from apps.projects.models import Study
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.notation import LONGEST_FORMULA, parse_expression
from hra_core.fault_trees.values import parameters_in

NamedT = TypeVar("NamedT", bound=Named)
_MOST_NAMES = 50_000


class NameField(TextField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_length=LONGEST_NAME, **options)

    def to_internal_value(self, data: Any) -> str:
        name = super().to_internal_value(data)
        if re.search("[\x00-\x1f\ufffe\uffff]", name):
            raise ValidationError(_("A name has no line breaks or control characters."))
        return name


class NamesField(serializers.ListField):
    """A list of names, or text with commas between them."""

    def __init__(self, **options: Any) -> None:
        super().__init__(child=NameField(), max_length=_MOST_NAMES, required=False, **options)

    def to_internal_value(self, data: Any) -> list[str]:
        if isinstance(data, str):
            data = [name for name in map(printable, re.split("[,;\n]", data)) if name]
        try:
            return super().to_internal_value(data)
        except ValidationError as error:
            causes = error.detail.values() if isinstance(error.detail, dict) else [error.detail]
            raise ValidationError(next(iter(causes))) from None


def formula_field() -> ValueField:
    return ValueField(
        required=False,
        allow_blank=True,
        max_length=LONGEST_FORMULA,
        help_text="A number, a parameter's name, or a formula such as `weibull(1e4, 2, 0)`.",
    )


def check_expressions(
    study: Study, given: Iterable[Expression], low: float, high: float, cause: str
) -> None:
    """Raises ValueError."""
    rows = TreeParameter.objects.filter(study=study)
    for expression in given:
        if isinstance(expression, float) and not low <= expression <= high:
            raise ValueError(cause)
        for name in parameters_in(expression):
            if not rows.filter(name=name).exists():
                text = _("“%s” is not a number, nor one of the study's parameters.")
                raise ValueError(text % name[:60])


class NamedSerializer(VersionedSerializer[NamedT]):
    name = NameField(required=False, help_text="If it is left out, a free one is given.")

    def validate_name(self, name: str) -> str:
        if name == getattr(self.instance, "name", None):
            return name
        if re.search(r"[,;]|^\[", name):
            raise ValidationError(_("A name has no comma or semicolon, and does not start with [."))
        rows = cast(Any, self.Meta).model.objects.filter(study=self.context["view"].study)
        if rows.filter(name=name).exists():
            raise ValidationError(_("This name is used already."))
        return name

    def check_value(self, values: dict[str, Any], low: float, high: float, cause: str) -> None:
        """A formula's range shows only once its parameters are known, so the trees report that."""
        try:
            if text := self.resulting(values, "value"):
                self.check_expressions([parse_expression(text)], low, high, cause)
        except ValueError as error:
            raise refuse("value", error) from None

    def check_expressions(
        self, given: Iterable[Expression], low: float, high: float, cause: str
    ) -> None:
        check_expressions(self.context["view"].study, given, low, high, cause)

    def check_rate(self, values: dict[str, Any]) -> None:
        self.check_value(values, 0, math.inf, _("Give 0 or more."))


class NamedViewSet(StudyPartViewSet):
    stem: ClassVar[str]

    def free_name(self, stem: str) -> str:
        return free_name(set(self.get_queryset().values_list("name", flat=True)), stem)

    def create_row(self, values: dict[str, Any]) -> Any:
        return super().create_row(
            {"name": values.get("name") or self.free_name(self.stem)} | values
        )

    def update_row(self, row: Any, values: dict[str, Any]) -> None:
        old = row.name
        super().update_row(row, values)
        if row.name != old:
            follow_renaming(self.edit, row, old)

    def delete_row(self, row: Any) -> None:
        require_unused(PlantModel(self.study), row)
        super().delete_row(row)
