"""The action register, of a study and across a team."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.actions.making import make_change, maker_of
from apps.actions.models import DONE, Action, ActionOrigin, PlannedChange
from apps.actions.register import Effect, Register, add_actions
from apps.common.api import Conflict
from apps.common.serializers import TextField, refuse
from apps.error_analyses.models import Cause, StepError
from apps.projects.team_lists import TeamListView
from apps.projects.viewsets import InStudy, StudyPartViewSet, VersionedSerializer, recorded
from apps.risk.change_keys import ChangeKeys
from apps.risk.subjects import Subjects
from hra_core.results import Output

_SOURCES = ("error", "cause", "change", "of")


class ActionSerializer(VersionedSerializer[Action]):
    error = InStudy(
        queryset=StepError.objects.all(),
        required=False,
        write_only=True,
        allow_null=True,
        help_text="What a new one answers.",
    )
    cause = InStudy(queryset=Cause.objects.all(), required=False, write_only=True, allow_null=True)
    change = TextField(
        required=False,
        write_only=True,
        max_length=1000,
        help_text="The key of the improvement that a new one is.",
    )
    of = TextField(
        required=False,
        write_only=True,
        max_length=700,
        help_text="The result that this is ranked for.",
    )
    is_overdue = serializers.BooleanField(read_only=True)

    class Meta:
        model = Action
        exclude = ["study"]
        read_only_fields = ["result", "before", "after"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if self.instance and (given := [name for name in _SOURCES if name in values]):
            raise refuse(given[0], _("This cannot be changed."))
        status, was = self.resulting(values, "status"), getattr(self.instance, "status", "proposed")
        if status == "rejected" and not self.resulting(values, "rejected_because"):
            raise refuse("rejected_because", _("Say why it is rejected."))
        if status == "verified" and not self.resulting(values, "checked_by"):
            raise refuse("checked_by", _("Say who checked that it works."))
        today, user = timezone.localdate(), str(signed_in(self.context["request"]))
        if status != was and ({status, was} & {"proposed", "rejected"}):
            decided = status != "proposed"
            values = {
                "decided_by": user[:300] * decided,
                "decided_on": today if decided else None,
            } | values
        if (status in DONE) != (was in DONE):
            values = {"closed_on": today if status in DONE else None} | values
        return values


class ActionEffect(Output):
    of: str | None = Field(description="Null unless it is a ranked improvement, and not yet made.")
    change: str | None
    before: float | None
    after: float | None
    made: bool = Field(description="If so, the figures are from when it was made in the study.")
    can_be_made: bool = Field(description="Whether `make-change/` can make it.")
    in_words: str


class ActionViewSet(StudyPartViewSet):
    queryset = Action.objects.all()
    serializer_class = ActionSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        error, cause, change, of = (values.pop(name, None) for name in _SOURCES)
        [row] = add_actions(self.edit, [values])
        for origin in filter(lambda each: all(each.values()), ({"error": error}, {"cause": cause})):
            self.edit.create(ActionOrigin(study=self.study, action=row, **origin))
        subjects = Subjects(self.study)
        if of and not (change and subjects.find(of)):
            raise refuse("of", _("Give a result of this study, along with a change."))
        if change:
            try:
                fields = ChangeKeys(subjects).fields(change)
            except ValueError as fault:
                raise refuse("change", fault) from None
            self.edit.create(PlannedChange(study=self.study, action=row, of=of or "", **fields))
        return row

    def _effect(self, row: Action) -> Effect | None:
        return Register(self.study).entries([row])[0].effect

    @extend_schema(responses=ActionEffect)
    @action(["GET"], detail=True)
    def effect(self, request: Request, **route: Any) -> Response:
        """What it does to a result, if it is a ranked improvement."""
        [entry] = Register(self.study).entries([row := self.get_object()])
        effect, change = entry.effect, entry.effect and entry.effect.change
        found = ActionEffect(
            of=effect.ranking.subject.key if effect else None,
            change=change.key if change else None,
            before=effect.ranking.base if effect and change else row.before,
            after=change.value if change else row.after,
            made=row.after is not None,
            can_be_made=bool(effect and maker_of(effect)),
            in_words=entry.effect_words,
        )
        return Response(found.model_dump(mode="json"))

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="make-change")
    @recorded
    def make_change(self, request: Request, **route: Any) -> Response:
        """Once it is done: change the study's inputs as the improvement does."""
        row = self.get_object()
        if not (effect := self._effect(row)):
            raise Conflict(_("This action has no change that is still to be made."))
        if row.status not in DONE:
            raise Conflict(_("Mark the action as done first."))
        make_change(self.edit, row, effect)
        return Response(self.get_serializer(row).data)


class ActionOriginSerializer(VersionedSerializer[ActionOrigin]):
    fixed_fields = ("action", "error", "cause")

    class Meta:
        model = ActionOrigin
        exclude = ["study"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if bool(self.resulting(values, "error")) == bool(self.resulting(values, "cause")):
            raise refuse("error", _("Give either an error or a cause."))
        return values


class ActionOriginViewSet(StudyPartViewSet):
    """Which errors and causes each action answers."""

    queryset = ActionOrigin.objects.all()
    serializer_class = ActionOriginSerializer
    identifying = ("action", "error", "cause")


class TeamActionSerializer(serializers.ModelSerializer[Action]):
    is_overdue = serializers.BooleanField(read_only=True)

    class Meta:
        model = Action
        fields = [
            "id",
            "study",
            "number",
            "text",
            "control",
            "owner",
            "due",
            "status",
            "is_overdue",
        ]


class TeamActionViewSet(TeamListView):
    serializer_class = TeamActionSerializer

    @extend_schema(responses=TeamActionSerializer(many=True))
    def list(self, request: Request, team_id: int) -> Response:
        """The actions of all the studies of a team."""
        studies = [study.pk for study in self.studies]
        return self.paged(
            Action.objects.filter(study__in=studies).order_by("study", "number", "id")
        )
