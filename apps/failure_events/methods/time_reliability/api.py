from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from apps.common.api import Conflict
from apps.common.serializers import refuse
from apps.failure_events.api.rows import RowList, RowSerializer, RowViewSet
from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.forms import distribution_of, empty_fields
from apps.failure_events.methods.time_reliability.models import (
    Correlation,
    Parameter,
    Phase,
    ResultFile,
    ScreeningRun,
)
from apps.failure_events.methods.time_reliability.procedure_api import ProcedureViewSet
from apps.failure_events.results import sheet_of
from apps.projects.viewsets import VersionedView
from hra_core.timing import DESCRIPTION
from hra_core.timing.sampling import MOST_PARAMETERS, check_name


class ParameterSerializer(RowSerializer[Parameter]):
    method, most = DESCRIPTION.key, MOST_PARAMETERS

    class Meta:
        model = Parameter
        exclude = ["study", "value"]

    def validate_name(self, name: str) -> str:
        try:
            return name and check_name(name)
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def checked(self, row: Parameter) -> None:
        self.require_own_name(row)
        if row.low is not None and row.high is not None and row.low >= row.high:
            raise refuse("high", _("This should be above low."))
        if not empty_fields(row):
            distribution_of(row)


class ParameterViewSet(RowViewSet):
    """The plant code's parameters. `form` says which figures give the distribution."""

    queryset = Parameter.objects.all()
    serializer_class = ParameterSerializer

    def update_row(self, row: Parameter, values: dict[str, Any]) -> None:
        before = row.name
        super().update_row(row, values)
        if before and row.name and before != row.name:
            for run in ScreeningRun.objects.filter(quantification=row.quantification_id):
                renamed = {row.name if n == before else n: v for n, v in run.run_with.items()}
                self.edit.update(run, run_with=renamed)


class CorrelationSerializer(RowSerializer[Correlation]):
    method = DESCRIPTION.key

    class Meta:
        model = Correlation
        exclude = ["study"]

    def checked(self, row: Correlation) -> None:
        if row.first_id and row.second_id:
            pair = [row.first_id, row.second_id]
            if row.first_id == row.second_id:
                raise refuse("second", _("Choose two different parameters."))
            if self.others(row).filter(first__in=pair, second__in=pair).exists():
                raise refuse("second", _("This pair has a correlation already."))


class CorrelationViewSet(RowViewSet):
    """Rank correlations to impose on the Latin hypercube."""

    queryset = Correlation.objects.all()
    serializer_class = CorrelationSerializer


class ScreeningRunSerializer(RowSerializer[ScreeningRun]):
    method = DESCRIPTION.key
    fixed_fields = ("quantification", "parameter", "bound")

    class Meta:
        model = ScreeningRun
        exclude = ["study"]

    def checked(self, row: ScreeningRun) -> dict[str, Any]:
        sheet = sheet_of(self.context["view"].study, row.quantification)
        for planned in sheet.attempt(Experiment(sheet).planned).value or ():
            if (planned.parameter, planned.bound) == (row.parameter, row.bound):
                return {"run_with": planned.values}
        cause = _("The screening has no such run. Each parameter needs a name, base, low and high.")
        raise refuse("bound", cause)


class ScreeningRunViewSet(RowViewSet):
    """The outcomes of the one-at-a-time design. The base run has no parameter."""

    queryset = ScreeningRun.objects.select_related("parameter")
    serializer_class = ScreeningRunSerializer
    identifying = ("quantification", "parameter", "bound")


class ResultFileSerializer(RowSerializer[ResultFile]):
    class Meta:
        model = ResultFile
        exclude = ["study"]
        read_only_fields = ["quantification", "name", "unit"]


class ResultFileViewSet(RowList, VersionedView):
    """Uploaded times. They are added and replaced through a quantification's `times`."""

    queryset = ResultFile.objects.all()
    serializer_class = ResultFileSerializer


class PhaseSerializer(RowSerializer[Phase]):
    method, most = DESCRIPTION.key, 8

    class Meta:
        model = Phase
        exclude = ["study"]

    def others(self, row: Phase) -> QuerySet[Phase]:
        return super().others(row).filter(is_available_time=False)

    def checked(self, row: Phase) -> None:
        if not empty_fields(row):
            distribution_of(row)


class PhaseViewSet(RowViewSet):
    """The phases of the time required, and the one row for a typed time available."""

    queryset = Phase.objects.all()
    serializer_class = PhaseSerializer

    def delete_row(self, row: Phase) -> None:
        if row.is_available_time:
            raise Conflict(_("The time available is part of every time-based worksheet."))
        super().delete_row(row)


ROUTES = {
    "quantifications": ProcedureViewSet,
    "code-parameters": ParameterViewSet,
    "parameter-correlations": CorrelationViewSet,
    "screening-runs": ScreeningRunViewSet,
    "result-files": ResultFileViewSet,
    "time-phases": PhaseViewSet,
}
