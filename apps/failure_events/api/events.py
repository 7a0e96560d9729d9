from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import (
    StrictModelSerializer,
    StrictSerializer,
    TextField,
    refuse,
)
from apps.failure_events.contradictions import take_times
from apps.failure_events.models import FailureEvent, Quantification
from apps.failure_events.quantifications import add_quantification, adopt
from apps.failure_events.registry import LINKS, METHODS, only_for
from apps.failure_events.results import Evaluation, Events, evaluate, sheet_of
from apps.failure_events.sheets import Sheet
from apps.failure_events.timelines import timeline_of
from apps.failure_events.variants import copy_as_variant, free_identifier
from apps.projects.batches import current_rows, versions_field
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer, recorded
from hra_core.formats.events import TIMES, timeline_fault
from hra_core.results import Output, Result
from hra_core.uncertainty import Uncertainty


class QuantifiedResult(Result):
    quantification: int | None
    lacks: tuple[str, ...] = Field(description="Why there is no result. Empty if there is one.")
    mean: float | None = Field(None, description="The value for a fault tree.")
    probability: float | None = Field(None, description="The method's own figure.")
    probability_is: str | None = Field(None, description="median, mean or point.")
    uncertainty: Uncertainty | None = None
    mean_by_method: float | None = Field(None, description="Before evidence and feasibility.")


def _answer(evaluation: Evaluation) -> Response:
    result = evaluation.result
    figures = {n: v for n, v in result or () if n in QuantifiedResult.model_fields}
    answer = QuantifiedResult(
        quantification=evaluation.quantification.pk,
        lacks=tuple(lack.text for lack in evaluation.lacks),
        mean=result.uncertainty.mean if result else None,
        mean_by_method=evaluation.own.uncertainty.mean if evaluation.own else None,
        **figures,
    )
    return Response(answer.model_dump(mode="json"))


class FailureEventSerializer(VersionedSerializer[FailureEvent]):
    class Meta:
        model = FailureEvent
        exclude = ["study"]

    def validate_identifier(self, identifier: str) -> str:
        others = FailureEvent.objects.filter(study=self.context["view"].study)
        names = others.exclude(pk=getattr(self.instance, "pk", 0)).values_list("identifier")
        if identifier.casefold() in {name.casefold() for (name,) in names}:
            raise ValidationError(_("Another event of this study has this identifier."))
        return identifier

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if fault := timeline_fault({name: self.resulting(values, name) for name in TIMES}):
            raise refuse(fault[0], _(fault[1]))
        return values


class VariantSerializer(StrictSerializer):
    identifier = TextField(max_length=100, required=False, help_text="By default, a free one.")


class SharedFieldsSerializer(StrictModelSerializer[FailureEvent]):
    class Meta:
        model = FailureEvent
        fields = ["type", "crew", "place", "cue"]


class EventChangeSerializer(StrictSerializer):
    events = versions_field()
    values = SharedFieldsSerializer()


class FailureEventViewSet(StudyPartViewSet):
    """Human failure events. Their times are in minutes from the initiating event."""

    queryset = FailureEvent.objects.all()
    serializer_class = FailureEventSerializer

    @extend_schema(responses=QuantifiedResult)
    @action(["GET"], detail=True)
    def result(self, request: Request, **route: Any) -> Response:
        """That of the adopted quantification."""
        if found := Events(self.study).adopted(self.get_object()):
            return _answer(found)
        lacking = QuantifiedResult(quantification=None, lacks=(_("An adopted quantification"),))
        return Response(lacking.model_dump(mode="json"))

    @extend_schema(responses={201: FailureEventSerializer})
    @action(["POST"], detail=True, serializer_class=VariantSerializer)
    @recorded
    def copy(self, request: Request, **route: Any) -> Response:
        """A variant, with all the worksheets of this one."""
        event, context = self.get_object(), self.get_serializer_context()
        name = {"identifier": self.valid().get("identifier") or free_identifier(event)}
        (checked := FailureEventSerializer(data=name, context=context)).is_valid(
            raise_exception=True
        )
        variant = copy_as_variant(self.edit, event, checked.validated_data["identifier"])
        return Response(FailureEventSerializer(variant).data, status.HTTP_201_CREATED)

    @extend_schema(responses={204: None})
    @action(["POST"], detail=False, serializer_class=EventChangeSerializer)
    @recorded
    def change(self, request: Request, **route: Any) -> Response:
        """Give several events the same values. If one has changed meanwhile, none is changed."""
        given = self.valid()
        if not given["values"]:
            raise refuse("values", _("Say what to change."))
        rows = current_rows(self.get_queryset(), given["events"])
        text = ngettext("Changed %d failure event", "Changed %d failure events", len(rows))
        self.edit.summarise(text % len(rows))
        for row in rows:
            self.edit.update(row, **given["values"])
        return Response(status=status.HTTP_204_NO_CONTENT)


class QuantificationSerializer(VersionedSerializer[Quantification]):
    from_timeline = serializers.BooleanField(
        required=False, write_only=True, help_text="A new one starts with the event's times."
    )
    fixed_fields = ("event", "method")

    class Meta:
        model = Quantification
        exclude = ["study"]
        read_only_fields = ["adopted"]
        # The rule of one adopted quantification would pass for "one for each event".
        extra_kwargs: dict[str, Any] = {"event": {"validators": []}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if self.instance and values.pop("from_timeline", False):
            raise refuse("from_timeline", _("This is for a new one. Use `take-times/`."))
        held = getattr(self.instance, "study_method", None)
        if held and values.get("study_method", held) != held:
            raise refuse("study_method", _("This cannot be changed."))
        for name, key in LINKS.items():
            if values.get(name) and self.resulting(values, "method") != key:
                raise refuse(name, only_for(key))
        return values


class AskedQuestion(Output):
    key: str
    label: str
    help: str
    kind: str
    options: dict[str, str]
    default: str
    takes_own_value: bool


class AskedQuestions(Output):
    results: list[AskedQuestion]


class QuantificationViewSet(StudyPartViewSet):
    """The ways in which events are quantified. Their inputs are the worksheet rows."""

    queryset = Quantification.objects.all()
    serializer_class = QuantificationSerializer

    def create_row(self, values: dict[str, Any]) -> Quantification:
        from_timeline = values.pop("from_timeline", False)
        row = add_quantification(self.edit, **values)
        if from_timeline:
            take_times(self.edit, row, is_new=True)
        return row

    def update_row(self, row: Quantification, values: dict[str, Any]) -> None:
        super().update_row(row, values)
        method = METHODS[row.method]
        if values.keys() & method.links:
            method.add_rows(self.edit, row)

    def _sheet(self) -> Sheet:
        return sheet_of(self.study, self.get_object())

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @recorded
    def adopt(self, request: Request, **route: Any) -> Response:
        """Make this the one that gives its event's probability."""
        adopt(self.edit, row := self.get_object())
        return Response(self.get_serializer(row).data)

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="take-times")
    @recorded
    def take_times(self, request: Request, **route: Any) -> Response:
        """Answer its questions about time from the event's timeline."""
        if not timeline_of((row := self.get_object()).event):
            raise Conflict(_("The event has no timeline yet."))
        self.edit.summarise(_("Took the times of “%s” from its timeline") % row)
        self.edit.switch = _("This takes the times from the event's timeline.")
        take_times(self.edit, row)
        return Response(self.get_serializer(row).data)

    @extend_schema(responses=QuantifiedResult)
    @action(["GET"], detail=True)
    def result(self, request: Request, **route: Any) -> Response:
        """The mean, the distribution and the working, or what the worksheet lacks."""
        return _answer(evaluate(self._sheet()))

    @extend_schema(responses=AskedQuestions)
    @action(["GET"], detail=True)
    def questions(self, request: Request, **route: Any) -> Response:
        """What may be sent to `worksheet-answers` for this method."""
        asked = [
            AskedQuestion(
                key=one.key,
                label=one.name,
                help=str(one.help),
                kind=one.kind,
                options={option.key: str(option.label) for option in one.options},
                default=one.default,
                takes_own_value=one.own is not None,
            )
            for one in self._sheet().questions.values()
        ]
        return Response(AskedQuestions(results=asked).model_dump(mode="json"))
