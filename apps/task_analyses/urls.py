from django.urls import path

from apps.projects.viewsets import study_routes
from apps.task_analyses import register_api, register_views, views
from apps.task_analyses.api import PhotographViewSet, TaskViewSet

pages = [
    path("studies/<int:study_id>/tasks/", views.tasks, name="tasks"),
    path("studies/<int:study_id>/tasks/rows/", views.outline_rows, name="outline-rows"),
    path("studies/<int:study_id>/tasks/diagram/", views.diagram, name="task-diagram"),
    path("studies/<int:study_id>/tasks/search/", views.task_search, name="task-search"),
    path("studies/<int:study_id>/tasks/diagram.pdf", views.diagram_pdf, name="task-diagram-pdf"),
    path("studies/<int:study_id>/tasks/details/", views.details, name="task-details"),
    path(
        "studies/<int:study_id>/tasks/photographs/<int:photograph_id>/",
        views.photograph,
        name="photograph",
    ),
    path("studies/<int:study_id>/register/", register_views.register, name="register"),
    path("teams/<int:team_id>/critical-tasks/", register_views.team_tasks, name="team-tasks"),
]

api = [
    *study_routes(
        {
            "tasks": TaskViewSet,
            "photographs": PhotographViewSet,
            "registered-tasks": register_api.RegisteredTaskViewSet,
            "screening-matrix": register_api.ScreeningMatrixViewSet,
        }
    ),
    path(
        "teams/<int:team_id>/critical-tasks/",
        register_api.CriticalTaskViewSet.as_view({"get": "list"}),
        name="team-tasks",
    ),
]
