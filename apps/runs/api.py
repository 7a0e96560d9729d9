from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.repeats import once
from apps.projects.viewsets import StudyView
from apps.runs.models import Failure, Run, Status
from apps.runs.orders import cancel
from apps.runs.recovery import recover_lost_runs, worker_is_listening


class RunSerializer(serializers.ModelSerializer[Run]):
    failure = serializers.ChoiceField(Failure.choices, allow_blank=True, read_only=True)
    waits_for_worker = serializers.SerializerMethodField(
        help_text="It is queued, and no worker is listening."
    )

    class Meta:
        model = Run
        fields = [
            *("id", "kind", "subject", "status", "progress", "failure", "message", "attempts"),
            *("seed", "input_hash", "software_version", "queued_at", "finished_at"),
            "waits_for_worker",
        ]
        read_only_fields = fields

    def get_waits_for_worker(self, run: Run) -> bool:
        return run.status == Status.QUEUED and not worker_is_listening()


class WholeRunSerializer(RunSerializer):
    class Meta(RunSerializer.Meta):
        fields = [*RunSerializer.Meta.fields, "input", "result"]
        read_only_fields = fields


class RunViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """Background calculations, newest first. They are started from what they are for."""

    queryset = Run.objects.defer("input", "result")

    def get_serializer_class(self) -> type[RunSerializer]:
        return WholeRunSerializer if self.action == "retrieve" else RunSerializer

    def get_queryset(self) -> QuerySet[Run]:
        if not getattr(self, "swagger_fake_view", False):
            recover_lost_runs()
        return super().get_queryset()

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @once
    def cancel(self, request: Request, **route: Any) -> Response:
        """Stop a run. One that has ended stays as it is."""
        cancel(Run.objects.filter(pk=self.get_object().pk))
        return Response(self.get_serializer(self.get_object()).data)
