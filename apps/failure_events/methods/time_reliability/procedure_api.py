"""What a time-based quantification can be asked to do: runs, uploads and downloads."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpResponse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.downloads import CSV, XLSX, download, file_responses
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, read_base64, refuse
from apps.failure_events.api.events import QuantificationSerializer
from apps.failure_events.api.unfinished import unfinished
from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.jobs import TIMING_JOBS
from apps.failure_events.methods.time_reliability.procedure import Procedure
from apps.failure_events.methods.time_reliability.uploads import store_times
from apps.failure_events.models import Quantification
from apps.failure_events.questions import UNITS
from apps.failure_events.results import sheet_of
from apps.failure_events.sheets import Incomplete, Sheet
from apps.projects.query_strings import read_query
from apps.projects.schema import conflict
from apps.projects.viewsets import StudyView, recorded
from apps.runs.api import RunSerializer
from apps.runs.orders import start
from hra_core.formats.times.designs import design_csv, design_xlsx
from hra_core.results import Warned
from hra_core.timing import DESCRIPTION

T = TypeVar("T")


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


class UploadReport(Warned):
    times: int
    censored: int
    failed: tuple[str, ...]


def _ready(work: Callable[[], T]) -> T:
    try:
        return work()
    except Incomplete as error:
        raise unfinished(error.lacks) from None


class ProcedureViewSet(StudyView):
    queryset = Quantification.objects.all()
    serializer_class = QuantificationSerializer

    def _sheet(self) -> Sheet:
        row = self.get_object()
        if row.method != DESCRIPTION.key:
            raise refuse("method", _("Only time-based HRA has this."))
        return sheet_of(self.study, row)

    @extend_schema(responses={202: RunSerializer})
    @action(["POST"], detail=True, serializer_class=StartSerializer)
    @once  # A run has no history entry to keep the key.
    @recorded
    def run(self, request: Request, **route: Any) -> Response:
        """Start a run. If this very input has one already, that is returned."""
        sheet = self._sheet()
        kind = self.valid()["kind"]
        order = _ready(lambda: Procedure(sheet).order(kind))
        run = start(self.study, sheet.quantification.subject, kind, order, signed_in(request))
        return Response(RunSerializer(run).data, status.HTTP_202_ACCEPTED)

    @extend_schema(responses=UploadReport)
    @action(["POST"], detail=True, serializer_class=UploadSerializer)
    @recorded
    def times(self, request: Request, **route: Any) -> Response:
        """Upload the times of the screening or the design, or a sample. It replaces the last."""
        sheet = self._sheet()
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
        for planned in _ready(Experiment(self._sheet()).planned):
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
        experiment = Experiment(self._sheet())
        asked = read_query(DesignQuery, request.query_params)
        stage, ending = asked["stage"], asked["as"]
        design = _ready(
            lambda: experiment.design if stage == "design" else experiment.screening_design()
        )
        write, kind = (design_csv, CSV) if ending == "csv" else (design_xlsx, XLSX)
        event = slugify(experiment.sheet.quantification.event.identifier, allow_unicode=True)
        return download(write(design), kind, f"{event}-{stage}.{ending}")
