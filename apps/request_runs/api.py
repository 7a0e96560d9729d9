from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiResponse, extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.api import AnyAccept, Conflict
from apps.projects.schema import conflict
from apps.request_runs import lifecycle
from apps.request_runs.carrier import carry_out_here
from apps.request_runs.models import Payload, RequestRun
from apps.runs.api import RunSerializer
from apps.runs.models import Failure, Status
from apps.runs.recovery import worker_is_listening
from hra_core import __version__


class RequestRunSerializer(serializers.ModelSerializer[RequestRun]):
    """It has the fields of a calculation's run too, so that one script can wait for either."""

    subject = serializers.CharField(default="", allow_blank=True)
    seed = serializers.IntegerField(default=None, allow_null=True)
    input_hash = serializers.CharField(default="", allow_blank=True)
    software_version = serializers.CharField(default=__version__)
    waits_for_worker = serializers.BooleanField(default=False, help_text="It never has to.")
    title = serializers.CharField(source="__str__")
    failure = serializers.ChoiceField(Failure.choices, allow_blank=True)
    answer_status = serializers.IntegerField(
        allow_null=True, help_text="Once it is done: the route's own status, which may refuse."
    )
    result_url = serializers.CharField()

    class Meta:
        model = RequestRun
        fields = [*RunSerializer.Meta.fields, "title", "study", "answer_status", "result_url"]


def see_to(run: RequestRun) -> None:
    """Whoever waits for a run calls this: with no worker left, nothing else would move it on."""
    if run.status == Status.RUNNING:
        lifecycle.recover_lost()
    elif run.status == Status.QUEUED and not worker_is_listening():
        carry_out_here(run.pk)


def accepted(run: RequestRun) -> Response:
    headers = {"Location": run.result_url, "Retry-After": "1"}
    headers["Preference-Applied"] = "respond-async"
    return Response(RequestRunSerializer(run).data, status.HTTP_202_ACCEPTED, headers=headers)


def answer_of(run: RequestRun) -> HttpResponse:
    """Of one that has ended."""
    if run.status != Status.DONE:
        raise Conflict(run.why_unanswered)
    payload = get_object_or_404(Payload, run=run)
    return HttpResponse(bytes(payload.body), status=run.answer_status, headers=payload.headers)


class RequestRunViewSet(
    mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[RequestRun]
):
    """Your requests that were answered with 202 for `Prefer: respond-async`, newest first."""

    queryset = RequestRun.objects.none()
    serializer_class = RequestRunSerializer
    content_negotiation_class = AnyAccept
    lookup_value_converter = "int"
    metadata_class = None

    def get_queryset(self) -> QuerySet[RequestRun]:
        return RequestRun.objects.waiting_for(signed_in(self.request))

    def retrieve(self, request: Request, *args: Any, **route: Any) -> Response:
        see_to(run := self.get_object())
        return Response(self.get_serializer(run).data)

    @extend_schema(
        responses={
            (200, "*/*"): OpenApiResponse(OpenApiTypes.ANY, "The route's own answer and status."),
            202: OpenApiResponse(RequestRunSerializer, "It has not ended. Ask again."),
            409: conflict("It failed or was cancelled."),
        }
    )
    @action(["GET"], detail=True)
    def result(self, request: Request, **route: Any) -> HttpResponseBase:
        """What the route would have answered at once, with its status and headers."""
        see_to(run := self.get_object())
        return accepted(run) if run.active else answer_of(run)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @once
    def cancel(self, request: Request, **route: Any) -> Response:
        """Stop it. One that has made its change, or has ended, stays as it is."""
        lifecycle.cancel(RequestRun.objects.filter(pk=self.get_object().pk))
        return Response(self.get_serializer(self.get_object()).data)

    @once
    def destroy(self, request: Request, **route: Any) -> Response:
        """Forget one that has ended, with its answer."""
        if (run := self.get_object()).active:
            raise Conflict(_("It has not ended. Cancel it first."))
        run.delete()
        return Response(status=status.HTTP_204_NO_CONTENT)
