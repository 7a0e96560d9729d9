"""What the routes of a team's own rows share."""

from typing import Any, ClassVar

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import mixins, status
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.projects.access import visible_team
from apps.projects.models import Role, reaches
from apps.projects.sharing.members import TeamEdit, editing_team
from apps.projects.viewsets import CheckingView


class TeamPartViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, CheckingView):
    least_role: ClassVar[str] = Role.ANALYST
    """For writing. Any member reads."""
    edit: TeamEdit

    def initial(self, request: Request, *args: Any, **route: Any) -> None:
        super().initial(request, *args, **route)
        self.user, self.team = signed_in(request), visible_team(request, route["team_id"])
        if request.method not in SAFE_METHODS and not reaches(self.team.role, self.least_role):
            raise PermissionDenied(_("Your role in this team does not allow this change."))

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows if getattr(self, "swagger_fake_view", False) else rows.filter(team=self.team)

    def to_store(self, values: dict[str, Any], row: Any = None) -> dict[str, Any]:
        return values

    @once
    def create(self, request: Request, **route: Any) -> Response:
        with editing_team(self.team, self.user) as self.edit:
            values = self.to_store(self.valid())
            row = self.edit.create(self.get_queryset().model(team=self.team, **values))
        return Response(self.get_serializer(row).data, status.HTTP_201_CREATED)

    @once
    def partial_update(self, request: Request, **route: Any) -> Response:
        with editing_team(self.team, self.user) as self.edit:
            row = self.current_object()
            self.edit.update(row, **self.to_store(self.valid(row), row))
        return Response(self.get_serializer(row).data)

    @once
    def destroy(self, request: Request, **route: Any) -> Response:
        with editing_team(self.team, self.user) as self.edit:
            self.edit.delete(self.current_object())
        return Response(status=status.HTTP_204_NO_CONTENT)
