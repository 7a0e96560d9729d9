"""The rows of an event's record."""

from typing import Any, ClassVar

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from apps.common.downloads import file_responses
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, read_base64, refuse
from apps.failure_events.attachments import serve, store_content
from apps.failure_events.models import Attachment, ChecklistAnswer, Interview, Observation
from apps.projects.query_strings import read_query
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer

MOST_ROWS = 50


class RecordRowSerializer(VersionedSerializer[Any]):
    fixed_fields: ClassVar[tuple[str, ...]] = ("event",)


class RecordRowViewSet(StudyPartViewSet):
    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().filter(event=values["event"]).count() >= MOST_ROWS:
            raise ValidationError(_("An event has room for %d of these.") % MOST_ROWS)
        return super().create_row(values)


class InterviewSerializer(RecordRowSerializer):
    class Meta:
        model = Interview
        exclude = ["study"]


class InterviewViewSet(RecordRowViewSet):
    """Reviews with staff, talk-throughs and simulator runs."""

    queryset = Interview.objects.all()
    serializer_class = InterviewSerializer


class ObservationSerializer(RecordRowSerializer):
    class Meta:
        model = Observation
        exclude = ["study"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if self.resulting(values, "failures") > self.resulting(values, "opportunities"):
            raise refuse("failures", _("There cannot be more failures than opportunities."))
        return values


class ObservationViewSet(RecordRowViewSet):
    """Evidence. Those that are counted add up, and update the event's adopted result."""

    queryset = Observation.objects.all()
    serializer_class = ObservationSerializer


class ChecklistAnswerSerializer(RecordRowSerializer):
    fixed_fields = ("event", "item")

    class Meta:
        model = ChecklistAnswer
        exclude = ["study"]


class ChecklistAnswerViewSet(RecordRowViewSet):
    queryset = ChecklistAnswer.objects.all()
    serializer_class = ChecklistAnswerSerializer
    identifying = ("event", "item")


class AttachmentSerializer(RecordRowSerializer):
    file = TextField(write_only=True, help_text="In Base64. It may hold 10 MB.")

    class Meta:
        model = Attachment
        exclude = ["study"]

    def validate_file(self, text: str) -> bytes:
        if self.instance:
            raise ValidationError(_("This cannot be changed."))
        return read_base64(text)


class ContentQuery(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField(["file", "picture"], default="file")}


class AttachmentViewSet(RecordRowViewSet):
    queryset = Attachment.objects.all()
    serializer_class = AttachmentSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        content = values.pop("file")
        try:
            digest = store_content(self.study, content)
        except ValueError as error:
            raise refuse("file", error) from None
        return super().create_row(values | {"digest": digest, "size": len(content)})

    @extend_schema(
        parameters=[ContentQuery], responses=file_responses(["application/octet-stream"])
    )
    @action(["GET"], detail=True)
    def content(self, request: Request, **route: Any) -> HttpResponse:
        """As a download. A PNG or a JPEG can also be had as a picture."""
        form = read_query(ContentQuery, request.query_params)["as"]
        return serve(self.get_object(), as_picture=form == "picture")
