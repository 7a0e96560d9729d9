from django.urls import path

from apps.failure_events import views
from apps.failure_events.api import events, records, worksheets
from apps.failure_events.method_folders import modules_named
from apps.projects.viewsets import study_routes

_EVENTS = "studies/<int:study_id>/failure-events/"
_WORKSHEET = f"{_EVENTS}quantifications/<int:quantification_id>/"

pages = [
    path(_EVENTS, views.event_list, name="failure-events"),
    path(f"{_EVENTS}<int:failure_event_id>/", views.event, name="failure-event"),
    path(
        f"{_EVENTS}<int:failure_event_id>/working/",
        views.event_working,
        name="failure-event-working",
    ),
    path(_WORKSHEET, views.worksheet, name="worksheet"),
    path(f"{_WORKSHEET}working/", views.working, name="worksheet-working"),
]

api = study_routes(
    {
        "failure-events": events.FailureEventViewSet,
        "quantifications": events.QuantificationViewSet,
        "worksheet-answers": worksheets.AnswerViewSet,
        "interviews": records.InterviewViewSet,
        "observations": records.ObservationViewSet,
        "checklist-answers": records.ChecklistAnswerViewSet,
        "attachments": records.AttachmentViewSet,
    }
)
for module in modules_named("api"):
    api += study_routes(module.ROUTES)
