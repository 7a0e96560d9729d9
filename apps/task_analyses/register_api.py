"""The task register, its matrix, and a team's critical tasks."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.serializers import refuse
from apps.projects.team_lists import TeamListView
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer
from apps.task_analyses.models import RegisteredTask, ScreeningMatrix
from apps.task_analyses.register import critical_tasks, matrix_of

MOST_REGISTERED = 5000


class RegisteredTaskSerializer(VersionedSerializer[RegisteredTask]):
    criticality = serializers.SerializerMethodField(help_text="By the matrix. Empty if ungraded.")

    class Meta:
        model = RegisteredTask
        exclude = ["study"]

    @cached_property
    def _matrix(self) -> ScreeningMatrix:
        return matrix_of(self.context["view"].study)

    def get_criticality(self, row: RegisteredTask) -> str:
        return self._matrix.criticality(row)


class RegisteredTaskViewSet(StudyPartViewSet):
    """The tasks that have been screened, with those that were screened out."""

    queryset = RegisteredTask.objects.all()
    serializer_class = RegisteredTaskSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= MOST_REGISTERED:
            raise refuse("title", _("A register has room for %s tasks.") % f"{MOST_REGISTERED:,}")
        return super().create_row(values)


class ScreeningMatrixSerializer(VersionedSerializer[ScreeningMatrix]):
    class Meta:
        model = ScreeningMatrix
        exclude = ["study"]


class ScreeningMatrixViewSet(StudyPartViewSet):
    """At most one. A field is named by the consequence, and then by the human involvement."""

    queryset = ScreeningMatrix.objects.all()
    serializer_class = ScreeningMatrixSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        self.refuse_second()
        return super().create_row(values)


class CriticalTaskSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="row.pk")
    study = serializers.IntegerField(source="row.study_id")
    title = serializers.CharField(source="row.title")
    criticality = serializers.CharField()
    review_due = serializers.DateField(source="row.review_due", allow_null=True)
    is_due = serializers.BooleanField()


class CriticalTaskViewSet(TeamListView):
    serializer_class = CriticalTaskSerializer

    @extend_schema(responses=CriticalTaskSerializer(many=True))
    def list(self, request: Request, team_id: int) -> Response:
        """The critical tasks of a team's studies, and any others that are due for review."""
        return self.paged(critical_tasks(self.studies))
