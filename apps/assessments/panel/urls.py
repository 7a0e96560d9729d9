from django.urls import path

from apps.assessments.panel import result_views, views
from apps.assessments.panel.api import AnswerViewSet, PanelResultViewSet, ProgressViewSet
from apps.assessments.panel.reminders import ReminderView
from apps.projects.viewsets import study_routes

pages = [
    path("studies/<int:study_id>/panel/", views.experts, name="panel"),
    path("studies/<int:study_id>/panel/questions/", views.questions, name="panel-questions"),
    path("studies/<int:study_id>/panel/experts/<int:expert_id>/", views.expert, name="expert"),
    path("studies/<int:study_id>/panel/results/", result_views.results, name="panel-results"),
    path(
        "studies/<int:study_id>/panel/results/<int:task_id>/",
        result_views.task_results,
        name="panel-task",
    ),
]

api = [
    path(
        "studies/<int:study_id>/reminders/",
        ReminderView.as_view({"post": "create"}),
        name="reminders",
    ),
    *study_routes(
        {"answers": AnswerViewSet, "panel-results": PanelResultViewSet, "progress": ProgressViewSet}
    ),
]
