from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.api import Conflict
from apps.projects.access import visible_team
from apps.projects.edits import editing
from apps.projects.models import Role, Team, TeamMembership
from apps.projects.query_strings import read_query
from apps.projects.sharing.members import editing_team, move_study, roster_of
from apps.projects.sharing.serializers import RemovalQuery, TeamMemberSerializer, TeamSerializer
from apps.projects.viewsets import CheckingView


class TeamView(mixins.ListModelMixin, mixins.RetrieveModelMixin, CheckingView):
    """Any member reads, and may leave. Only owners write."""

    def initial(self, request: Request, *args: Any, **route: Any) -> None:
        super().initial(request, *args, **route)
        self.user = signed_in(request)
        if "team_id" in route:
            self.team = visible_team(request, route["team_id"])
            is_open = request.method in SAFE_METHODS or self.action == "leave"
            if not (is_open or self.team.can_manage):
                raise PermissionDenied(_("Only an owner of the team changes it."))


class TeamViewSet(TeamView):
    """Your teams. A team's members have their role in it on all of its studies."""

    queryset = Team.objects.none()
    serializer_class = TeamSerializer
    lookup_url_kwarg = "team_id"

    def get_queryset(self) -> QuerySet[Team]:
        return Team.objects.visible_to(signed_in(self.request))

    @once
    @transaction.atomic
    def create(self, request: Request) -> Response:
        team = Team.objects.create(**self.valid())
        team.role = team.memberships.create(user=self.user, role=Role.OWNER).role
        return Response(self.get_serializer(team).data, status.HTTP_201_CREATED)

    @once
    def partial_update(self, request: Request, team_id: int) -> Response:
        with editing_team(self.team, self.user) as edit:
            team = self.current_object()
            edit.update(team, **self.valid(team))
        return Response(self.get_serializer(team).data)

    @once
    def destroy(self, request: Request, team_id: int) -> Response:
        """Only a team with no studies. Its deleted ones become yours to restore."""
        with editing_team(self.team, self.user):
            team = self.current_object()
            if team.studies.filter(deleted_at=None).exists():
                raise Conflict(_("This team still has studies. Move them out of it first."))
            for study in team.studies.all():
                with editing(study, self.user) as edit:
                    move_study(edit, self.user, None)
            team.delete()
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @once
    def leave(self, request: Request, team_id: int) -> Response:
        """Give up your role in the team, unless you are its last owner."""
        with roster_of(self.team, self.user) as roster:
            if own := roster.find(self.user):
                roster.edit.log(_("Left"))
                roster.remove(own)
        return Response(status=status.HTTP_204_NO_CONTENT)


class TeamMemberViewSet(TeamView):
    """The team's members."""

    queryset = TeamMembership.objects.none()
    serializer_class = TeamMemberSerializer

    def get_queryset(self) -> QuerySet[TeamMembership]:
        if getattr(self, "swagger_fake_view", False):
            return TeamMembership.objects.none()
        return self.team.memberships.select_related("user")

    @once
    def create(self, request: Request, team_id: int) -> Response:
        """Add someone who has an account. Others need an invitation."""
        with roster_of(self.team, self.user) as roster:
            values = self.valid()
            if same := roster.find(values["user"]):
                raise Conflict(_("This has been added already."), self.get_serializer(same).data)
            member = roster.give(**values)
        return Response(self.get_serializer(member).data, status.HTTP_201_CREATED)

    @once
    def partial_update(self, request: Request, **route: Any) -> Response:
        with roster_of(self.team, self.user) as roster:
            member = self.current_object()
            member = roster.give(member.user, self.valid(member).get("role", member.role))
        return Response(self.get_serializer(member).data)

    @extend_schema(parameters=[RemovalQuery])
    @once
    def destroy(self, request: Request, **route: Any) -> Response:
        everywhere = read_query(RemovalQuery, request.query_params)["everywhere"]
        with roster_of(self.team, self.user) as roster:
            roster.remove(self.current_object(), everywhere=everywhere)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True, url_path="hand-over")
    @once
    def hand_over(self, request: Request, **route: Any) -> Response:
        """Make this member an owner, and yourself an analyst."""
        with roster_of(self.team, self.user) as roster:
            roster.hand_over(self.user, self.get_object().user)
        return Response(status=status.HTTP_204_NO_CONTENT)
