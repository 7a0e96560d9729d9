from typing import IO, Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import takes_key
from apps.archives.container import MEDIA_TYPE
from apps.archives.copies import copy_study
from apps.archives.exports import export_study
from apps.archives.imports import import_study
from apps.archives.limits import MEGABYTE, limits
from apps.common.api import BytesParser
from apps.common.downloads import download, file_responses, file_stem
from apps.common.serializers import StrictSerializer, TextField
from apps.projects.api import StudySerializer
from apps.projects.repeats import study_made_once
from apps.projects.viewsets import StudyView


class ArchiveView(StudyView):
    @extend_schema(responses=file_responses([MEDIA_TYPE]))
    def retrieve(self, request: Request, study_id: int) -> HttpResponse:
        """Everything in the study except secrets and access, as one file."""
        return download(
            export_study(self.study), MEDIA_TYPE, f"{file_stem(self.study.name)}.hra.zip"
        )


class CopySerializer(StrictSerializer):
    name = TextField(max_length=200, help_text="Of the new study.")
    with_answers = serializers.BooleanField(
        default=False, help_text="Also copy the rounds, and the experts' ratings and judgments."
    )


class CopyView(StudyView):
    serializer_class = CopySerializer

    def may_write(self) -> bool:
        return True  # It changes nothing here, and a reader could import the archive anyway.

    @extend_schema(responses={201: StudySerializer})
    @takes_key
    def create(self, request: Request, study_id: int) -> Response:
        """Start a study of your own from this one's inputs."""
        study = study_made_once(
            request,
            lambda key: copy_study(self.study, signed_in(request), **self.valid(), request_key=key),
        )
        return Response(StudySerializer(study).data, status.HTTP_201_CREATED)


class FileParser(BytesParser):
    """Takes any content type, since tools name a ZIP file in many ways."""

    def read(self, stream: IO[Any]) -> Any:
        return stream.read(limits().file_megabytes * MEGABYTE + 1)


class ImportView(APIView):
    parser_classes = [FileParser]

    @extend_schema(request={MEDIA_TYPE: OpenApiTypes.BINARY}, responses={201: StudySerializer})
    @takes_key
    def post(self, request: Request) -> Response:
        """Make a study of your own from the archive that is the request's body."""
        content = dict(request.data).get("file", b"")
        study = study_made_once(request, lambda key: import_study(content, signed_in(request), key))
        return Response(StudySerializer(study).data, status.HTTP_201_CREATED)
