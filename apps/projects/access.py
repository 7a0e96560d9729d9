"""The one place that decides who reaches a study or a team. Outsiders get 404."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from apps.accounts.authentication import signed_in
from apps.common.prepared import Prepared
from apps.projects.models import Study, Team

View = Callable[..., HttpResponse]
_VISIBLE = Prepared(lambda user, pk: Study.objects.visible_to(user).filter(pk=pk))


def visible_study(request: HttpRequest, study_id: int) -> Study:
    if study := _VISIBLE.first(user=signed_in(request), pk=study_id):
        return study
    raise Http404(_("This study does not exist, or is not shared with you."))


def visible_team(request: HttpRequest, team_id: int) -> Team:
    team: Team = get_object_or_404(Team.objects.visible_to(signed_in(request)), pk=team_id)
    return team


def study_page(view: View) -> View:
    """For a page or fragment of a study, which any member may read. The view gets the study."""
    return _for_members(view, ["GET", "HEAD"])


def study_page_with_long_query(view: View) -> View:
    """The same, where a query too long for an address may be posted. It must change nothing."""
    return _for_members(view, ["GET", "HEAD", "POST"])


def team_page(view: View) -> View:
    """For a page of a team, which any member may read. The view gets the team."""

    @login_required
    @require_http_methods(["GET", "HEAD"])
    @wraps(view)
    def page(request: HttpRequest, team_id: int, **route: Any) -> HttpResponse:
        return view(request, visible_team(request, team_id), **route)

    return page


def _for_members(view: View, methods: list[str]) -> View:
    readable = require_http_methods(methods)(view)

    @login_required
    @wraps(view)
    def page(request: HttpRequest, study_id: int, **route: Any) -> HttpResponse:
        study = visible_study(request, study_id)
        # Counted first: a page can then tell that someone has written since it was drawn.
        study.writes = study.team_history.count()
        response = readable(request, study, **route)
        response["Study-Writes"] = study.writes
        return response

    return page
