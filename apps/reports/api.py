from typing import Any

from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.downloads import file_responses
from apps.common.findings import MISSING, NOTE, PROBLEM
from apps.common.serializers import ChoiceField, StrictSerializer
from apps.common.time_zones import ZoneField, readers_zone
from apps.projects.query_strings import read_query
from apps.projects.schema import conflict
from apps.projects.viewsets import StudyPartViewSet, StudyView, VersionedSerializer
from apps.reports.builder import build_report
from apps.reports.contents import SECTIONS, Preset
from apps.reports.downloads import deliver, deliver_run
from apps.reports.findings import study_findings
from apps.reports.models import ReportText
from apps.reports.outputs import CONTENT_TYPES
from apps.runs.api import RunSerializer


class ReportTextSerializer(VersionedSerializer[ReportText]):
    left_out = serializers.ListField(
        child=ChoiceField(list(SECTIONS)), required=False, max_length=len(SECTIONS)
    )

    class Meta:
        model = ReportText
        fields = [
            *("id", "version", "scope", "assumptions", "conclusions", "left_out"),
            *("hide_names", "also_hidden", "never_hidden"),
            *("document_number", "prepared_by", "checked_by", "approved_by"),
        ]


class ReportQuery(StrictSerializer):
    preset = ChoiceField(Preset.choices, default=Preset.FULL.value)
    time_zone = ZoneField(required=False, help_text="Left out: the browser's, or else UTC.")


class ReportTextViewSet(StudyPartViewSet):
    """What the analyst adds to the report. A study has at most one."""

    queryset = ReportText.objects.all()
    serializer_class = ReportTextSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        self.refuse_second()
        return super().create_row(values)


def report_file_view(form: str) -> Any:
    responses: dict[Any, Any] = {**file_responses([CONTENT_TYPES[form]])}
    parameters: list[Any] = [ReportQuery]
    if form != "html":
        responses[202] = OpenApiResponse(RunSerializer, "It is large. Ask again at `Location`.")
        responses[409] = conflict("Its run failed or was cancelled.")
        parameters.append(OpenApiParameter("run", int, description="As `Location` gave it."))

    class ReportFileView(StudyView):
        @extend_schema(
            operation_id=f"report_{form}",
            tags=["report"],
            responses=responses,
            parameters=parameters,
        )
        def retrieve(self, request: Request, study_id: int) -> HttpResponseBase:
            """The report of the study as it is now, for any member."""
            if "run" in request.query_params:
                return deliver_run(request, self.study, form)
            asked = read_query(ReportQuery, request.query_params)
            zone = asked.get("time_zone") or readers_zone(request)
            report = build_report(self.study, asked["preset"], zone)
            return deliver(request, self.study, report, form)

    return ReportFileView.as_view({"get": "retrieve"})


class PlaceSerializer(serializers.Serializer[Any]):
    number = serializers.CharField()
    name = serializers.CharField()
    detail = serializers.CharField()
    url = serializers.CharField()


class FindingSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([PROBLEM, MISSING, NOTE])
    text = serializers.CharField()
    url = serializers.CharField()
    places = PlaceSerializer(many=True)
    more = serializers.IntegerField(help_text="How many places there are beyond those listed.")


class FindingsView(StudyView):
    serializer_class = FindingSerializer

    def list(self, request: Request, study_id: int) -> Response:
        """What the study lacks or should look at again, the most pressing first."""
        page = self.paginate_queryset(study_findings(self.study))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
