from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.models import User
from apps.accounts.repeats import request_key, takes_key
from apps.common.api import Conflict
from apps.common.serializers import ChoiceField, StrictSerializer, WholeField, refuse
from apps.projects.models import Role, Study, Team
from apps.projects.pages import PAGES
from apps.projects.query_strings import read_query
from apps.projects.repeats import study_made_once, was_written
from apps.projects.sharing.members import Roster, move_study
from apps.projects.studies import starting_study
from apps.projects.study_list import StudySearch, listed_studies
from apps.projects.viewsets import (
    VersionedSerializer,
    VersionedView,
    recorded,
)


def _team_for_study(user: User, team_id: int | None) -> Team | None:
    if team_id is None:
        return None
    # Held until the write ends, so that a demotion meanwhile waits, and finds the study there.
    list(user.team_memberships.filter(team=team_id).select_for_update())
    team = Team.objects.taking_studies_from(user).filter(pk=team_id).first()
    if team is None:
        cause = _("Choose a team in which you are an owner or an analyst.")
        raise refuse("team", cause)
    return team


class MoveSerializer(StrictSerializer):
    team = WholeField(allow_null=True, help_text="Null takes the study out of its team.")


class StudySerializer(VersionedSerializer[Study]):
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours.")
    team = WholeField(
        source="team_id", required=False, allow_null=True, help_text="Changed only by `move/`."
    )
    pages = serializers.ListField(
        child=ChoiceField(list(PAGES)),
        required=False,
        max_length=len(PAGES),
        help_text="Shown beside those of its purpose, and those that hold data.",
    )
    restorable_until = serializers.DateTimeField(
        read_only=True, allow_null=True, help_text="Null unless the study is deleted."
    )

    class Meta:
        model = Study
        fields = [
            "id",
            "version",
            "name",
            "description",
            "purpose",
            "pages",
            "status",
            "example",
            "team",
            "role",
            "created_at",
            "updated_at",
            "restorable_until",
        ]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if not self.instance:
            _team_for_study(signed_in(self.context["request"]), values.get("team_id"))
        elif values.pop("team_id", self.instance.team_id) != self.instance.team_id:
            raise refuse("team", _("An owner changes this by moving the study."))
        return values


@extend_schema_view(list=extend_schema(parameters=[StudySearch]))
class StudyViewSet(mixins.ListModelMixin, VersionedView):
    """The studies that are shared with you."""

    queryset = Study.objects.none()
    serializer_class = StudySerializer
    lookup_url_kwarg = "study_id"

    def get_queryset(self) -> QuerySet[Study]:
        user = signed_in(self.request)
        if self.action == "list":
            return listed_studies(user, **read_query(StudySearch, self.request.query_params))
        return Study.objects.visible_to(user)

    def find_study(self, study_id: int) -> Study:
        if "restore" not in self.action_map.values() or was_written(request_key(self.request)):
            return super().find_study(study_id)
        found: Study = get_object_or_404(
            Study.objects.restorable_by(signed_in(self.request)), pk=study_id
        )
        return found

    def may_write(self) -> bool:
        if self.action in ("destroy", "move", "restore"):
            return self.study.can_manage
        return self.action == "leave" or self.study.can_edit

    @takes_key
    def create(self, request: Request) -> Response:
        @transaction.atomic
        def make(key: str) -> Study:
            with starting_study(signed_in(request), key, **self.valid()) as edit:
                return edit.study

        study = study_made_once(request, make)
        return Response(self.get_serializer(study).data, status.HTTP_201_CREATED)

    @recorded
    def destroy(self, request: Request, study_id: int) -> Response:
        """Hide the study from everyone, and erase it after 30 days unless an owner restores it."""
        self._set_deleted(self.current_object(), timezone.now(), _("Deleted the study"))
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    @recorded
    def restore(self, request: Request, study_id: int) -> Response:
        """Bring back a deleted study."""
        self._set_deleted(self.study, None, _("Restored the study"))
        return Response(self.get_serializer(self.study).data)

    @extend_schema(responses=StudySerializer(many=True))
    @action(["GET"], detail=False)
    def deleted(self, request: Request) -> Response:
        """The deleted studies that you can still restore."""
        page = self.paginate_queryset(Study.objects.restorable_by(signed_in(request)))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    @extend_schema(responses=StudySerializer)
    @action(["POST"], detail=True, serializer_class=MoveSerializer)
    @recorded
    def move(self, request: Request, study_id: int) -> Response:
        """Put the study in a team, or take it out. You stay its owner."""
        user = signed_in(request)
        move_study(self.edit, user, _team_for_study(user, self.valid()["team"]))
        return Response(StudySerializer(self.study).data)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @recorded
    def leave(self, request: Request, study_id: int) -> Response:
        """Give up your own role in the study, unless you are its last owner."""
        roster = Roster(self.edit)
        own = roster.find(signed_in(request))
        if own is None:
            raise Conflict(_("You have your role through the study's team. Leave that instead."))
        self.edit.log(_("Left the study"))
        roster.remove(own)
        return Response(status=status.HTTP_204_NO_CONTENT)

    def _set_deleted(self, study: Study, when: Any, summary: str) -> None:
        self.edit.log(summary)
        self.edit.update(study, deleted_at=when)
