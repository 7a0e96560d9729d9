"""Entering a team's method, by its rows or from a spreadsheet, and publishing it."""

from typing import Any, cast

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.repeats import once
from apps.common.api import Conflict
from apps.common.downloads import CSV, XLSX, file_responses, file_stem
from apps.common.serializers import (
    ChoiceField,
    StrictSerializer,
    TextField,
    ValueField,
    WholeField,
    read_base64,
    read_number,
    refuse,
)
from apps.common.table_downloads import TableQuery, table_download
from apps.handbooks.api.teams import TeamPartViewSet
from apps.handbooks.drafts import as_entered, as_stored, draft_of
from apps.handbooks.models import MethodRow, TeamMethod
from apps.projects.query_strings import read_query
from apps.projects.sharing.members import editing_team
from apps.projects.viewsets import VersionedSerializer
from hra_core.errors import InputError
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import read_table
from hra_core.formats.tables.wording import key
from hra_core.formats.team_methods import CERTAIN_WORDS, EXAMPLES, TeamMethodLayout, method_table
from hra_core.results import Output
from hra_core.team_method.definition import CERTAIN, MOST_ROWS, Shape

MOST_METHODS = 100


class TeamMethodSerializer(VersionedSerializer[Any]):
    fixed_fields = ("shape",)
    published = serializers.DictField(read_only=True, allow_null=True)

    class Meta:
        model = TeamMethod
        exclude = ["team", "origin"]


class MethodFileSerializer(StrictSerializer):
    file = TextField(required=False, allow_blank=True, help_text="A spreadsheet, in Base64.")
    text = TextField(required=False, allow_blank=True, trim_whitespace=False, max_length=10**6)
    name = TextField(required=False, allow_blank=True, max_length=500, help_text="Of the file.")
    decimal = ChoiceField(["point", "comma"], required=False, allow_blank=True)
    replace = serializers.BooleanField(default=False, help_text="Or else the rows are added.")

    def validate_file(self, text: str) -> bytes:
        return read_base64(text)


class RowsRead(Output):
    count: int
    warnings: list[str]


class TeamMethodViewSet(TeamPartViewSet):
    """Methods that the team enters from its own handbooks."""

    queryset = TeamMethod.objects.all()
    serializer_class = TeamMethodSerializer

    def to_store(self, values: dict[str, Any], row: Any = None) -> dict[str, Any]:
        others = self.get_queryset().exclude(pk=row.pk if row else 0)
        if others.count() >= MOST_METHODS:
            raise refuse("name", _("A team has room for %d methods.") % MOST_METHODS)
        if "name" in values and others.filter(name__iexact=values["name"]).exists():
            raise refuse("name", _("The team has a method of this name already."))
        return values

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @once
    def publish(self, request: Request, **route: Any) -> Response:
        """Make the draft the next version. A study that has an earlier one keeps it."""
        with editing_team(self.team, self.user) as edit:
            definition, lacks = draft_of(method := self.get_object())
            if lacks:
                raise Conflict(" ".join(lacks[:5]))
            if definition != method.published:
                edit.update(method, published=definition, edition=method.edition + 1)
        return Response(self.get_serializer(method).data)

    @extend_schema(responses=RowsRead)
    @action(["POST"], detail=True, serializer_class=MethodFileSerializer)
    @once
    def upload(self, request: Request, **route: Any) -> Response:
        """Read rows into the draft: all of them, or none."""
        method, given = self.get_object(), self.valid()
        if bool(given.get("file")) == bool(given.get("text", "").strip()):
            raise refuse("file", _("Choose a file or paste the rows, one of the two."))
        options = Options(answers={"decimal": given["decimal"]} if given.get("decimal") else {})
        try:
            reading = read_table(
                TeamMethodLayout(method.shape), given.get("file") or given["text"], options
            )
            rows = reading.result()
        except InputError as error:
            raise refuse("file", *error.problems[:20]) from None
        with editing_team(self.team, self.user):
            stored = self.get_object().rows
            if given["replace"]:
                stored.all().delete()
            if stored.count() + len(rows) > MOST_ROWS:
                raise refuse("file", _("A method has room for %d rows.") % MOST_ROWS)
            MethodRow.objects.bulk_create(as_stored(method, row) for row in rows)
        return Response(RowsRead(count=len(rows), warnings=reading.report.notes).model_dump())

    @extend_schema(parameters=[TableQuery], responses=file_responses([XLSX, CSV]))
    @action(["GET"], detail=True)
    def download(self, request: Request, **route: Any) -> HttpResponse:
        """The draft's rows or, while it has none, a made-up example of its shape."""
        method, form = self.get_object(), read_query(TableQuery, request.query_params)["as"]
        shape, rows = cast(Shape, method.shape), list(map(as_entered, method.rows.all()))
        rows = rows or read_table(TeamMethodLayout(shape), EXAMPLES[shape]).result()
        return table_download(method_table(shape, rows), form, file_stem(method.name), _("Method"))


class InTeam(serializers.PrimaryKeyRelatedField[TeamMethod]):
    def to_internal_value(self, data: Any) -> TeamMethod:
        view = self.context["view"]
        team = view.team.pk if hasattr(view, "team") else view.study.team_id or 0
        if found := TeamMethod.objects.filter(
            team=team, pk=WholeField().run_validation(data)
        ).first():
            return found
        raise ValidationError(_("The team has no method %s.") % data)


class MethodRowSerializer(VersionedSerializer[Any]):
    method = InTeam(queryset=TeamMethod.objects.all())
    value = ValueField(required=False, allow_blank=True, max_length=40, help_text="Or `fail`.")
    fixed_fields = ("method",)

    class Meta:
        model = MethodRow
        exclude = ["team"]

    def validate_value(self, text: str) -> str:
        if key(text) in CERTAIN_WORDS:
            return CERTAIN
        return text and f"{read_number(text):.15g}"


class MethodRowViewSet(TeamPartViewSet):
    """The rows of the drafts. They are checked as a whole when the method is published."""

    queryset = MethodRow.objects.all()
    serializer_class = MethodRowSerializer

    def to_store(self, values: dict[str, Any], row: Any = None) -> dict[str, Any]:
        if not row and values["method"].rows.count() >= MOST_ROWS:
            raise ValidationError(_("A method has room for %d rows.") % MOST_ROWS)
        return values
