from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.repeats import request_key, takes_key
from apps.common.api import Conflict
from apps.common.downloads import CSV, XLSX, file_responses, file_stem
from apps.common.progress import counted
from apps.common.serializers import (
    ChoiceField,
    StrictSerializer,
    TextField,
    WholeField,
    read_base64,
    refuse,
)
from apps.common.table_downloads import table_download
from apps.comparisons.models import Comparison
from apps.experts.models import Expert
from apps.failure_events.methods.time_reliability.models import Phase
from apps.failure_events.models import Quantification
from apps.imports.attempts import EarlyReading, attempt
from apps.imports.kinds import IMPORTERS
from apps.imports.orders import Order
from apps.imports.previews import ImportPreview, preview
from apps.imports.trials import tried_preview
from apps.imports.views import TITLES, preview_context
from apps.projects.query_strings import read_query
from apps.projects.repeats import was_written
from apps.projects.viewsets import NOTHING_SEEN, InStudy, StudyView, recorded
from hra_core.formats.kinds import KINDS
from hra_core.formats.tables.export import Export
from hra_core.formats.tables.options import QUESTIONS, Options
from hra_core.results import Output


class PlaceSerializer(StrictSerializer):
    kind = ChoiceField(list(KINDS), default="tasks")
    comparison = InStudy(
        queryset=Comparison.objects.all(),
        required=False,
        help_text="Left out, an import makes one.",
    )
    quantification = InStudy(
        queryset=Quantification.objects.all(), required=False, help_text="For times, with `stage`."
    )
    stage = ChoiceField(["sample", "design", "screening"], default="sample")
    phase = InStudy(queryset=Phase.objects.all(), required=False, help_text="For recorded times.")


class DownloadSerializer(PlaceSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField(["xlsx", "csv"], default="xlsx")}


class PreviewQuery(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return {"as": ChoiceField(["json", "html"], default="json")}


class ImportSerializer(PlaceSerializer):
    kind = ChoiceField(list(KINDS))
    file = TextField(
        required=False, help_text="CSV, TSV, XLSX, XLS or ODS, or DOCX for tasks, in Base64."
    )
    text = TextField(
        required=False, trim_whitespace=False, help_text="A paste, in place of a file."
    )
    name = TextField(default="", allow_blank=True, max_length=300, help_text="Of the file.")
    mode = ChoiceField(
        ["add", "replace", "revise"],
        default="add",
        help_text="Times always replace. `revise` also knows a task in other words.",
    )
    expert = InStudy(
        queryset=Expert.objects.all(),
        required=False,
        help_text="Whose a matrix is, if the file does not say. Left out, the analyst's.",
    )
    header_row = WholeField(min_value=0, default=None, allow_null=True, help_text="0 for none.")
    columns = serializers.DictField(
        child=TextField(), default=dict, help_text="A role or `ignore`, by heading or letter."
    )
    skip_rows = TextField(
        default="", allow_blank=True, max_length=2000, help_text="Like `7, 40-45`."
    )
    answers = serializers.DictField(
        child=TextField(max_length=300),
        default=dict,
        help_text=f"By any of: {', '.join(QUESTIONS)}; or by a word's `option`.",
    )
    plan = TextField(required=False, help_text="From the preview. If it no longer holds: 409.")
    page = WholeField(min_value=1, default=1, help_text="Of the preview's rows.")

    def validate_file(self, text: str) -> bytes:
        return read_base64(text)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if ("file" in values) == ("text" in values):
            raise refuse("file", _("Choose a file or paste the rows, one of the two."))
        if len(values["columns"]) > 500:
            raise refuse("columns", _("Name at most 500 columns."))
        if len(values["answers"]) > 500:
            raise refuse("answers", _("Give at most 500 answers."))
        source = values.pop("text", "") or values.pop("file")
        return values | {"source": source}


class Imported(Output):
    effects: list[str]
    notes: list[str]
    page: str


class ImportViewSet(StudyView):
    """Spreadsheets, in and out."""

    serializer_class = ImportSerializer

    def _order(self, values: dict[str, Any]) -> Order:
        given = {
            name: values.pop(name) for name in ("header_row", "columns", "skip_rows", "answers")
        }
        mode = values.pop("mode")
        kept = {name: value for name, value in values.items() if name not in ("plan", "page")}
        return Order(
            self.study,
            options=Options(**given),
            replace=mode != "add",
            revises=mode == "revise",
            **kept,
        )

    def effects_seen(self) -> str:
        """A preview that showed the results has put their token into its `plan`."""
        seen, given = super().effects_seen(), self.request.data
        plan = given.get("plan") if isinstance(given, dict) else None
        return (str(plan).partition(".")[2] or seen) if seen == NOTHING_SEEN else seen

    @extend_schema(responses={201: Imported})
    @takes_key
    def create(self, request: Request, **route: Any) -> Response:
        """Import all of a file, or none of it. Problems and open questions come under `file`."""
        is_repeat = was_written(request_key(request))
        return self._store(request, None if is_repeat else EarlyReading(self._order(self.valid())))

    @recorded
    def _store(self, request: Request, early: EarlyReading | None) -> Response:
        values = self.valid()
        order = self._order(values | {"edit": self.edit})
        summary = _("Imported %(kind)s from “%(name)s”") if order.name else _("Pasted %(kind)s")
        self.edit.summarise(summary % {"kind": TITLES[order.kind].lower(), "name": order.name})
        self.edit.switch = _("This import changes the inputs in force.")
        tried = attempt(order, early)
        if tried.plan is None:
            raise refuse("file", *tried.reading.report.problems())
        if values.get("plan", tried.key).partition(".")[0] != tried.key:
            raise Conflict(_("The study has changed since the preview. Check it again."))
        for step in counted(tried.plan.steps, 0.5, 0.8):
            step(self.edit)
        done = Imported(
            effects=tried.plan.sentences, notes=tried.reading.report.notes, page=tried.plan.page
        )
        return Response(done.model_dump(), status.HTTP_201_CREATED)

    @extend_schema(
        parameters=[PreviewQuery],
        responses={200: ImportPreview, (200, "text/html"): OpenApiTypes.STR},
    )
    @action(["POST"], detail=False)
    def preview(self, request: Request, **route: Any) -> HttpResponse:
        """How a file is read, its problems, and what importing it would do. Nothing is stored.

        With an Ask-First header, the import is tried, and `results` says what it moves.
        """
        order = self._order(values := self.valid())
        for_a_page = read_query(PreviewQuery, request.query_params)["as"] == "html"
        if for_a_page or self.effects_seen():
            found = tried_preview(order, values["page"])
        else:
            found = preview(attempt(order), values["page"])
        if for_a_page:
            context = preview_context(order, found, values["page"])
            return render(request, "imports/preview.html", context)
        return Response(found.model_dump(mode="json"))

    @extend_schema(parameters=[DownloadSerializer], responses=file_responses([CSV, XLSX]))
    @action(["GET"], detail=False)
    def export(self, request: Request, **route: Any) -> HttpResponse:
        """What the study holds, as a file that imports to the same."""
        order, ending = self._wanted()
        table = KINDS[order.kind].as_table(IMPORTERS[order.kind].stored(order))
        return _file(table, order.kind, f"{file_stem(self.study.name)}-{order.kind}", ending)

    @extend_schema(parameters=[DownloadSerializer], responses=file_responses([CSV, XLSX]))
    @action(["GET"], detail=False)
    def template(self, request: Request, **route: Any) -> HttpResponse:
        """A file to fill in: with the study's experts or items, or else with made-up rows."""
        order, ending = self._wanted()
        kind, blank_form = KINDS[order.kind], getattr(IMPORTERS[order.kind], "blank_form", None)
        own = blank_form(order) if blank_form else None
        table = kind.as_table(own) if own else kind.template()
        return _file(table, order.kind, f"{order.kind}-template", ending)

    def _wanted(self) -> tuple[Order, str]:
        asked = DownloadSerializer(data=self.request.query_params.dict(), context={"view": self})
        asked.is_valid(raise_exception=True)
        values = dict(asked.validated_data)
        ending = values.pop("as")
        return Order(self.study, **values), ending


def _file(table: Export, kind: str, name: str, ending: str) -> HttpResponse:
    return table_download(table, ending, name, kind.capitalize())
