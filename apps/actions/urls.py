from django.urls import path

from apps.actions import views
from apps.actions.api import ActionOriginViewSet, ActionViewSet, TeamActionViewSet
from apps.projects.viewsets import study_routes

pages = [
    path("studies/<int:study_id>/actions/", views.actions, name="actions"),
    path("teams/<int:team_id>/actions/", views.team_actions, name="team-actions"),
]

api = [
    *study_routes({"actions": ActionViewSet, "action-origins": ActionOriginViewSet}),
    path(
        "teams/<int:team_id>/actions/",
        TeamActionViewSet.as_view({"get": "list"}),
        name="team-actions",
    ),
]
