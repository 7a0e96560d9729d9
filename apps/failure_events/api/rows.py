"""What the routes of all worksheet rows share."""

from collections.abc import Mapping
from copy import copy
from typing import Any, ClassVar, TypeVar, cast

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.serializers import StrictSerializer, refuse
from apps.failure_events.models import Quantification
from apps.failure_events.models.events import WorksheetRow
from apps.failure_events.registry import only_for
from apps.projects.query_strings import read_query
from apps.projects.viewsets import InStudy, StudyPartViewSet, StudyView, VersionedSerializer

RowT = TypeVar("RowT", bound=WorksheetRow)


class RowSerializer(VersionedSerializer[RowT]):
    fixed_fields: ClassVar[tuple[str, ...]] = ("quantification",)
    method: ClassVar[str] = ""
    most: ClassVar[int | None] = None

    def include_extra_kwargs(self, kwargs: Any, extra_kwargs: Any) -> Any:
        if "queryset" in kwargs:
            kwargs.pop("validators", None)  # DRF takes a conditional constraint for a plain one.
        return super().include_extra_kwargs(kwargs, extra_kwargs)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        row: Any = copy(self.instance) if self.instance else cast(Any, self.Meta).model()
        for name, value in values.items():
            setattr(row, name, value)
        if self.method and row.quantification.method != self.method:
            raise refuse("quantification", only_for(self.method))
        for name, value in values.items():
            linked = isinstance(value, WorksheetRow)
            if linked and value.quantification_id != row.quantification_id:
                raise refuse(name, _("This belongs to another worksheet."))
        if self.most and not self.instance and self.others(row).count() >= self.most:
            raise ValidationError(_("A worksheet has room for %d of these.") % self.most)
        return values | dict(self.checked(row) or {})

    def checked(self, row: RowT) -> Mapping[str, Any] | None:
        """Refuse the row as it would be saved, or give more values to store with it."""
        return None

    def outdated(self, changed: bool, *names: str) -> dict[str, Any]:
        """An own value stood for one choice, so it goes with it unless it is sent again."""
        return {name: None for name in names if changed and name not in self.initial_data}

    def others(self, row: RowT) -> QuerySet[RowT]:
        rows = type(row)._default_manager.filter(quantification=row.quantification_id)
        return rows.exclude(pk=row.pk or 0)

    def require_own_name(self, row: Any) -> None:
        if row.name and self.others(row).filter(name=row.name).exists():
            raise refuse("name", _("This name is used already."))


class RowQuery(StrictSerializer):
    quantification = InStudy(queryset=Quantification.objects.all(), required=False)


class RowList(mixins.ListModelMixin, StudyView):
    @extend_schema(parameters=[RowQuery])
    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        wanted = read_query(RowQuery, request.query_params, view=self)
        self.queryset = self.get_queryset().filter(**wanted)
        return super().list(request, *args, **kwargs)


class RowViewSet(RowList, StudyPartViewSet):
    pass
