from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.downloads import CSV, XLSX, download, file_responses
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, read_base64, refuse
from apps.failure_events.api.unfinished import unfinished
from apps.failure_events.models import FailureEvent, MethodKey, Quantification
from apps.failure_events.models.timing import UNITS
from apps.failure_events.quantifications import add_compared_factors, add_quantification, adopt
from apps.failure_events.results import Evaluation, evaluate, sheet_of
from apps.failure_events.sheets import Incomplete, Sheet
from apps.failure_events.timing.experiment import Experiment
from apps.failure_events.timing.jobs import TIMING_JOBS
from apps.failure_events.timing.procedure import Procedure
from apps.failure_events.timing.uploads import store_times
from apps.projects.query_strings import read_query
from apps.projects.schema import conflict
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer, recorded
from apps.runs.api import RunSerializer
from apps.runs.orders import start
from hra_core.formats.times.designs import design_csv, design_xlsx
from hra_core.results import Output, Result
from hra_core.uncertainty import Uncertainty

T = TypeVar("T")


class QuantifiedResult(Result):
    quantification: int | None
    lacks: tuple[str, ...] = Field(description="Why there is no result. Empty if there is one.")
    mean: float | None = Field(None, description="The value for a fault tree.")
    probability: float | None = Field(None, description="The method's own figure.")
    probability_is: str | None = Field(None, description="median, mean or point.")
    uncertainty: Uncertainty | None = None


def _answer(evaluation: Evaluation) -> Response:
    result = evaluation.result
    figures = {n: v for n, v in result or () if n in QuantifiedResult.model_fields}
    answer = QuantifiedResult(
        quantification=evaluation.quantification.pk,
        lacks=tuple(lack.text for lack in evaluation.lacks),
        mean=result.uncertainty.mean if result else None,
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
        cue, deadline = (self.resulting(values, n) for n in ("cue_minutes", "deadline_minutes"))
        if None not in (cue, deadline) and deadline < cue:
            raise refuse("deadline_minutes", _("This comes before the cue."))
        return values


class FailureEventViewSet(StudyPartViewSet):
    """Human failure events. Their times are in minutes from the initiating event."""

    queryset = FailureEvent.objects.all()
    serializer_class = FailureEventSerializer

    @extend_schema(responses=QuantifiedResult)
    @action(["GET"], detail=True)
    def result(self, request: Request, **route: Any) -> Response:
        """That of the adopted quantification."""
        if row := Quantification.objects.filter(event=self.get_object(), adopted=True).first():
            return _answer(evaluate(sheet_of(self.study, row)))
        lacking = QuantifiedResult(quantification=None, lacks=(_("An adopted quantification"),))
        return Response(lacking.model_dump(mode="json"))


class QuantificationSerializer(VersionedSerializer[Quantification]):
    fixed_fields = ("event", "method")

    class Meta:
        model = Quantification
        exclude = ["study"]
        read_only_fields = ["adopted"]
        # The rule of one adopted quantification would pass for "one for each event".
        extra_kwargs: dict[str, Any] = {"event": {"validators": []}}

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        for name, method in (("task", MethodKey.CREAM), ("comparison", MethodKey.SLIM)):
            if values.get(name) and self.resulting(values, "method") != method:
                raise refuse(name, _("This belongs to %s only.") % method.label)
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


class StartSerializer(StrictSerializer):
    kind = ChoiceField(list(TIMING_JOBS))


class UploadSerializer(StrictSerializer):
    stage = ChoiceField(["screening", "design", "sample"])
    unit = ChoiceField(UNITS)
    file = TextField(required=False, allow_blank=True, help_text="CSV or XLSX, in Base64.")
    text = TextField(required=False, allow_blank=True, help_text="A table, instead of a file.")
    name = TextField(default="", allow_blank=True, max_length=300, help_text="Of the file.")
    column = TextField(default="", allow_blank=True, help_text="The heading of the times.")

    def validate_file(self, text: str) -> bytes:
        return read_base64(text)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        file, text = values.pop("file", b""), values.pop("text", "")
        if bool(file) == bool(text):
            raise refuse("file", _("Choose a file or paste the times, one of the two."))
        return values | {"content": file or text.encode()}


class DesignQuery(StrictSerializer):
    stage = ChoiceField(["screening", "design"], default="screening")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField(["csv", "xlsx"], default="csv")}


class UploadReport(Output):
    times: int
    censored: int
    failed: tuple[str, ...]
    warnings: tuple[str, ...]


def _ready(work: Callable[[], T]) -> T:
    try:
        return work()
    except Incomplete as error:
        raise unfinished(error.lacks) from None


class QuantificationViewSet(StudyPartViewSet):
    """The ways in which events are quantified. Their inputs are the worksheet rows."""

    queryset = Quantification.objects.all()
    serializer_class = QuantificationSerializer

    def create_row(self, values: dict[str, Any]) -> Quantification:
        return add_quantification(self.edit, **values)

    def update_row(self, row: Quantification, values: dict[str, Any]) -> None:
        super().update_row(row, values)
        if "comparison" in values:
            add_compared_factors(self.edit, row)

    def _sheet(self) -> Sheet:
        return sheet_of(self.study, self.get_object())

    def _timed_sheet(self) -> Sheet:
        sheet = self._sheet()
        if sheet.quantification.method != MethodKey.TIME:
            raise refuse("method", _("Only time-based HRA has this."))
        return sheet

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @recorded
    def adopt(self, request: Request, **route: Any) -> Response:
        """Make this the one that gives its event's probability."""
        adopt(self.edit, row := self.get_object())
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

    @extend_schema(responses={202: RunSerializer})
    @action(["POST"], detail=True, serializer_class=StartSerializer)
    @once  # A run has no history entry to keep the key.
    @recorded
    def run(self, request: Request, **route: Any) -> Response:
        """Start a run. If this very input has one already, that is returned."""
        sheet = self._timed_sheet()
        kind = self.valid()["kind"]
        order = _ready(lambda: Procedure(sheet).order(kind))
        run = start(self.study, sheet.quantification.subject, kind, order, signed_in(request))
        return Response(RunSerializer(run).data, status.HTTP_202_ACCEPTED)

    @extend_schema(responses=UploadReport)
    @action(["POST"], detail=True, serializer_class=UploadSerializer)
    @recorded
    def times(self, request: Request, **route: Any) -> Response:
        """Upload the times of the screening or the design, or a sample. It replaces the last."""
        sheet = self._timed_sheet()
        values = self.valid()
        outcomes = _ready(lambda: store_times(self.edit, sheet, **values))
        report = UploadReport(
            times=len(outcomes.times),
            censored=sum(outcomes.censored),
            failed=outcomes.failed,
            warnings=outcomes.warnings,
        )
        return Response(report.model_dump(mode="json"))

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True, url_path="confirm-screening")
    @recorded
    def confirm_screening(self, request: Request, **route: Any) -> Response:
        """Say that the screening's times hold for the parameters as they are now."""
        self.edit.summarise(_("Confirmed the screening's times"))
        for planned in _ready(Experiment(self._timed_sheet()).planned):
            if planned.run and planned.outdated:
                self.edit.update(planned.run, run_with=planned.values)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(
        parameters=[DesignQuery],
        responses={**file_responses([CSV, XLSX]), 409: conflict("The parameters are unfinished.")},
    )
    @action(["GET"], detail=True)
    def download(self, request: Request, **route: Any) -> HttpResponse:
        """The one-at-a-time design, or the Latin hypercube, with empty columns for the results."""
        experiment = Experiment(self._timed_sheet())
        asked = read_query(DesignQuery, request.query_params)
        stage, ending = asked["stage"], asked["as"]
        design = _ready(
            lambda: experiment.design if stage == "design" else experiment.screening_design()
        )
        write, kind = (design_csv, CSV) if ending == "csv" else (design_xlsx, XLSX)
        event = slugify(experiment.sheet.quantification.event.identifier, allow_unicode=True)
        return download(write(design), kind, f"{event}-{stage}.{ending}")
