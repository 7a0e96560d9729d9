"""The published tables, a team's notes on them, and the corrections that a study takes up."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import refuse
from apps.handbooks.api.teams import TeamPartViewSet
from apps.handbooks.corrections import take_up_corrections
from apps.handbooks.models import StudyCorrection, TableNote
from apps.projects.models import Role
from apps.projects.viewsets import StudyView, VersionedSerializer, recorded
from hra_core.published_tables import published_tables
from hra_core.results import Output, Source


class TableNoteSerializer(VersionedSerializer[Any]):
    fixed_fields = ("table", "entry")

    class Meta:
        model = TableNote
        exclude = ["team"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        table, entry, value = (self.resulting(values, n) for n in ("table", "entry", "value"))
        if table not in published_tables():
            raise refuse("table", _("There is no such table."))
        known = next((x for x in published_tables()[table].values if x.key == entry), None)
        if entry and not known:
            raise refuse("entry", _("This table has no such value."))
        if (value is None) == bool(known):
            raise refuse(
                "entry" if value is not None else "value",
                _("A correction needs both an entry and its right value."),
            )
        if known and (cause := known.why_not(value)):
            raise refuse("value", cause)
        if known and value == known.value:
            raise refuse("value", _("The table has this value already."))
        return values


class ListedValue(Output):
    entry: str
    label: str
    value: float


class ListedTable(Output):
    key: str
    used_by: str
    source: Source
    values: list[ListedValue]


class ListedTables(Output):
    results: list[ListedTable]


class TableNoteViewSet(TeamPartViewSet):
    """A note with no `entry` marks its table as checked. One with an entry corrects that value."""

    queryset = TableNote.objects.all()
    serializer_class = TableNoteSerializer
    least_role = Role.REVIEWER

    def to_store(self, values: dict[str, Any], row: Any = None) -> dict[str, Any]:
        same = self.get_queryset().filter(table=values.get("table"), entry=values.get("entry", ""))
        if not row and (earlier := same.first()):
            raise Conflict(_("This has been added already."), self.get_serializer(earlier).data)
        if row and all(getattr(row, name) == value for name, value in values.items()):
            return values
        return values | {"by": str(self.user)[:300], "day": timezone.localdate()}

    @extend_schema(responses=ListedTables)
    @action(["GET"], detail=False, pagination_class=None)
    def tables(self, request: Request, **route: Any) -> Response:
        """Every published table, with the values that can be corrected."""
        found = [
            ListedTable(
                key=table.key,
                used_by=table.used_by,
                source=table.source,
                values=[
                    ListedValue(entry=x.key, label=x.label, value=x.value) for x in table.values
                ],
            )
            for table in published_tables().values()
        ]
        return Response(ListedTables(results=found).model_dump(mode="json"))


class StudyCorrectionSerializer(VersionedSerializer[StudyCorrection]):
    class Meta:
        model = StudyCorrection
        exclude = ["study"]


class StudyCorrectionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """The values that this study has in place of the tables'."""

    queryset = StudyCorrection.objects.all()
    serializer_class = StudyCorrectionSerializer

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=False, url_path="take-up")
    @recorded
    def take_up(self, request: Request, **route: Any) -> Response:
        """Make the study's corrections those that its team has now."""
        take_up_corrections(self.edit)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @recorded
    def destroy(self, request: Request, **route: Any) -> Response:
        self.edit.switch = _("This goes back to the table's own value.")
        self.edit.delete(self.current_object())
        return Response(status=status.HTTP_204_NO_CONTENT)
