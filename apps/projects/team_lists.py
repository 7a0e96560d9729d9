"""Lists that run across all the studies of a team."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.projects.access import visible_team
from apps.projects.models import Study, Team
from apps.projects.viewsets import CheckingView


def studies_of(request: HttpRequest, team: Team) -> QuerySet[Study]:
    return Study.objects.visible_to(signed_in(request)).filter(team=team)


class TeamListView(CheckingView):
    queryset = Study.objects.none()

    def initial(self, request: Request, *args: Any, **route: Any) -> None:
        super().initial(request, *args, **route)
        self.studies = studies_of(request, visible_team(request, route["team_id"]))

    def paged(self, rows: Sequence[Any] | QuerySet[Any]) -> Response:
        page = self.paginate_queryset(rows)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)
