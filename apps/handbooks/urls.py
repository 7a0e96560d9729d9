from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.handbooks import views
from apps.handbooks.api import methods, tables
from apps.projects.viewsets import study_routes

_TEAM = "teams/<int:team_id>/"

pages = [
    path(f"{_TEAM}methods/", views.methods, name="team-methods"),
    path(f"{_TEAM}methods/<int:team_method_id>/", views.method, name="team-method"),
    path(f"{_TEAM}tables/", views.team_tables, name="team-tables"),
    path("studies/<int:study_id>/tables/", views.study_tables, name="study-tables"),
]

_router = SimpleRouter(use_regex_path=False)
_router.register(f"{_TEAM}methods", methods.TeamMethodViewSet, "team-methods")
_router.register(f"{_TEAM}method-rows", methods.MethodRowViewSet, "method-rows")
_router.register(f"{_TEAM}table-notes", tables.TableNoteViewSet, "table-notes")

api = [*_router.urls, *study_routes({"corrections": tables.StudyCorrectionViewSet})]
