from django.urls import path

from apps.error_analyses import api as viewsets
from apps.error_analyses import incident_views, views
from apps.projects.viewsets import study_routes

_ERRORS, _INCIDENTS = "studies/<int:study_id>/errors/", "studies/<int:study_id>/incidents/"

pages = [
    path(_ERRORS, views.worksheet, name="errors"),
    path(f"{_ERRORS}progress/", views.progress, name="error-progress"),
    path(f"{_ERRORS}<int:step_error_id>/", views.error, name="error"),
    path(_INCIDENTS, incident_views.incidents, name="incidents"),
    path(f"{_INCIDENTS}<int:incident_id>/", incident_views.incident, name="incident"),
    path(
        f"{_INCIDENTS}<int:incident_id>/causes.pdf",
        incident_views.incident_pdf,
        name="incident-pdf",
    ),
]

api = study_routes(
    {
        "errors": viewsets.StepErrorViewSet,
        "error-settings": viewsets.ErrorSettingsViewSet,
        "incidents": viewsets.IncidentViewSet,
        "causes": viewsets.CauseViewSet,
    }
)
