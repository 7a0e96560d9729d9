from django.urls import path

from apps.projects.viewsets import study_routes
from apps.questionnaires import api as by_link
from apps.questionnaires import views, wording_views
from apps.questionnaires.wording_api import SeenWordingViewSet, WordingViewSet

_PANEL = "studies/<int:study_id>/panel/"

pages = [
    path("answer/", views.questionnaire_page, name="questionnaire"),
    path("translations.js", views.translations, name="translations"),
    path(f"{_PANEL}paper/", views.paper_form, name="paper-form"),
    path(f"{_PANEL}wording/", wording_views.wording, name="wording"),
    path(f"{_PANEL}wording/<int:seen_wording_id>/", wording_views.seen, name="seen-wording"),
]

api = [
    path("questionnaire/", by_link.QuestionnaireView.as_view(), name="questionnaire"),
    path("questionnaire/answers/", by_link.AnswersView.as_view()),
    path("questionnaire/consistency/<int:comparison>/", by_link.ConsistencyView.as_view()),
    path("questionnaire/finish/", by_link.FinishView.as_view()),
    path("questionnaire/language/", by_link.LanguageView.as_view()),
    *study_routes({"wordings": WordingViewSet, "seen-wordings": SeenWordingViewSet}),
]
