"""The error worksheet, and incidents with their causes."""

from copy import copy
from itertools import count
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import TextField, refuse
from apps.error_analyses import chains
from apps.error_analyses.models import Cause, ErrorSettings, Incident, StepError
from apps.error_analyses.worksheet import settings_of, suggested_failure
from apps.failure_events.models import FailureEvent
from apps.projects.edits import shortened
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer, recorded
from hra_core.error_analysis.modes import MODES, NO_ERROR, counterpart
from hra_core.formats.errors.words import possible_modes

MOST_ERRORS, MOST_CAUSES, MOST_INCIDENTS = 20_000, 200, 100


class ErrorSettingsSerializer(VersionedSerializer[ErrorSettings]):
    class Meta:
        model = ErrorSettings
        exclude = ["study"]


class ErrorSettingsViewSet(StudyPartViewSet):
    """At most one. Choosing another list recodes each error whose mode that list has too."""

    queryset = ErrorSettings.objects.all()
    serializer_class = ErrorSettingsSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        self.refuse_second()
        return self._recode(super().create_row(values))

    def update_row(self, row: ErrorSettings, values: dict[str, Any]) -> None:
        super().update_row(row, values)
        self._recode(row)

    def _recode(self, settings: ErrorSettings) -> ErrorSettings:
        for row in StepError.objects.filter(study=self.study, mode__in=MODES):
            self.edit.update(row, mode=counterpart(row.mode, settings.mode_list))
        return settings


class StepErrorSerializer(VersionedSerializer[StepError]):
    mode = TextField(
        max_length=100,
        required=False,
        allow_blank=True,
        help_text="Like `HSE A9`, or `none` for no credible error. `A9` is of the study's list.",
    )

    class Meta:
        model = StepError
        exclude = ["study"]

    def validate_mode(self, mode: str) -> str:
        if mode in (*MODES, NO_ERROR, ""):
            return mode
        try:
            found = possible_modes(mode)
        except ValueError as error:
            raise ValidationError(str(error)) from None
        usual = settings_of(self.context["view"].study).mode_list
        return next(
            (key for key in found if key in MODES and MODES[key].list_key == usual), found[0]
        )


class StepErrorViewSet(StudyPartViewSet):
    """The rows of the error worksheet. A step may have any number."""

    queryset = StepError.objects.all()
    serializer_class = StepErrorSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= MOST_ERRORS:
            raise refuse("task", _("A study has room for %s errors.") % f"{MOST_ERRORS:,}")
        return super().create_row(values)

    @extend_schema(request=None, responses={201: StepErrorSerializer})
    @action(["POST"], detail=True, url_path="make-failure-event")
    @recorded
    def make_failure_event(self, request: Request, **route: Any) -> Response:
        """Start a failure event from this row, which stays linked to it."""
        row = self.get_object()
        if row.event:
            raise Conflict(_("This is the failure event %s already.") % row.event)
        if row.mode == NO_ERROR or not (row.mode or row.error):
            raise Conflict(_("Say what the error is first."))
        events = FailureEvent.objects.filter(study=self.study)
        taken = {name.casefold() for name in events.values_list("identifier", flat=True)}
        name = next(f"HFE-{n}" for n in count(1) if f"hfe-{n}" not in taken)
        self.edit.summarise(
            _("Made the failure event %(name)s of “%(error)s”")
            % {"name": name, "error": shortened(row)}
        )
        event = FailureEvent(
            study=self.study,
            identifier=name,
            description=shortened(row.error or f"{row.task}: {row}", 2000),
            crew=shortened(row.task.who, 200),
            place=shortened(row.task.place, 200),
        )
        self.edit.update(row, event=self.edit.create(event))
        return Response(self.get_serializer(row).data, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="set-failure-type")
    @recorded
    def set_failure_type(self, request: Request, **route: Any) -> Response:
        """Give the step the CREAM failure type that is nearest to this row's mode."""
        row = self.get_object()
        if not (failure := suggested_failure(row)):
            raise Conflict(_("None of CREAM's failure types is near this mode."))
        if row.task.failure != failure:
            self.edit.switch = _("This replaces the step's failure type.") * bool(row.task.failure)
            self.edit.update(row.task, failure=failure, own_nominal=None)
        return Response(self.get_serializer(row).data)


class IncidentSerializer(VersionedSerializer[Incident]):
    class Meta:
        model = Incident
        exclude = ["study"]


class IncidentViewSet(StudyPartViewSet):
    queryset = Incident.objects.all()
    serializer_class = IncidentSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().count() >= MOST_INCIDENTS:
            raise refuse("title", _("A study has room for %d incidents.") % MOST_INCIDENTS)
        return super().create_row(values)


class CauseSerializer(VersionedSerializer[Cause]):
    fixed_fields = ("incident", "parent", "antecedent", "link")

    class Meta:
        model = Cause
        exclude = ["study"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        row = copy(self.instance) if self.instance else Cause()
        for name, value in values.items():
            setattr(row, name, value)
        if row.parent and row.parent.incident_id != row.incident_id:
            raise refuse("parent", _("This cause belongs to another incident."))
        if fault := chains.why_not(row, chains.path_to(row.parent)):
            raise refuse(*fault)
        if row.link == "off_table" and not row.evidence:
            raise refuse(
                "evidence", _("Give the reason for a cause that the table does not offer.")
            )
        return values


class CauseViewSet(StudyPartViewSet):
    """Retrospective CREAM. Deleting a cause deletes all that lie behind it."""

    queryset = Cause.objects.all()
    serializer_class = CauseSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        if self.get_queryset().filter(incident=values["incident"]).count() >= MOST_CAUSES:
            raise refuse("antecedent", _("An incident has room for %d causes.") % MOST_CAUSES)
        if parent := values.get("parent"):
            if self.get_queryset().filter(parent=parent, antecedent=values["antecedent"]).exists():
                raise refuse("antecedent", _("This cause stands there already."))
            created = super().create_row(values)
            self.edit.update(parent, ends_because="")
            return created
        return super().create_row(values)
