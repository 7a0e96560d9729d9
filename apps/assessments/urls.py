from django.urls import path

from apps.assessments import grid, views
from apps.assessments.api import CountsViewSet, CreamResultViewSet, CreamSettingsView, RatingViewSet
from apps.assessments.panel import urls as panel
from apps.assessments.side_by_side import side_by_side
from apps.projects.viewsets import study_routes

pages = [
    path("studies/<int:study_id>/tasks/results/", views.outline_results, name="outline-results"),
    path("studies/<int:study_id>/conditions/", views.conditions, name="conditions"),
    path(
        "studies/<int:study_id>/conditions/results/",
        views.condition_results,
        name="condition-results",
    ),
    path("studies/<int:study_id>/conditions/grid/", grid.grid, name="condition-grid"),
    path(
        "studies/<int:study_id>/conditions/grid/results/",
        grid.grid_results,
        name="condition-grid-results",
    ),
    path("studies/<int:study_id>/cream/", views.results, name="results"),
    path("studies/<int:study_id>/cream/side-by-side/", side_by_side, name="side-by-side"),
    path("studies/<int:study_id>/cream/<int:task_id>/", views.working, name="working"),
    *panel.pages,
]

api = [
    *panel.api,
    path(
        "studies/<int:study_id>/cream-settings/",
        CreamSettingsView.as_view({"get": "retrieve", "patch": "partial_update"}),
        name="cream-settings",
    ),
    *study_routes(
        {"ratings": RatingViewSet, "counts": CountsViewSet, "cream-results": CreamResultViewSet}
    ),
]
