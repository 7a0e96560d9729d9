from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.projects.viewsets import study_routes
from apps.reports import views
from apps.reports.api import FindingsView, ReportTextViewSet, report_file_view
from apps.reports.files_api import HouseFileViewSet, LogoViewSet
from apps.reports.outputs import CONTENT_TYPES

_STUDY = "studies/<int:study_id>/"

pages = [
    path(_STUDY, views.overview, name="overview"),
    path(f"{_STUDY}report/", views.report, name="report"),
    path(f"{_STUDY}report/names/", views.hidden_names, name="hidden-names"),
    path("teams/<int:team_id>/reports/", views.house_files, name="team-reports"),
]

_router = SimpleRouter(use_regex_path=False)
_router.register("teams/<int:team_id>/report-files", HouseFileViewSet, "report-files")

api = [
    *_router.urls,
    *study_routes(
        {"report-text": ReportTextViewSet, "report-logo": LogoViewSet, "findings": FindingsView}
    ),
    *(
        path(f"{_STUDY}report.{form}", report_file_view(form), name=f"report-{form}")
        for form in CONTENT_TYPES
    ),
]
