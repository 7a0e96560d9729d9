from django.urls import path

from apps.questionnaires import views
from apps.questionnaires.api import AnswersView, ConsistencyView, FinishView, QuestionnaireView

pages = [
    path("answer/", views.questionnaire_page, name="questionnaire"),
    path("studies/<int:study_id>/panel/paper/", views.paper_form, name="paper-form"),
]

api = [
    path("questionnaire/", QuestionnaireView.as_view(), name="questionnaire"),
    path("questionnaire/answers/", AnswersView.as_view()),
    path("questionnaire/consistency/<int:comparison>/", ConsistencyView.as_view()),
    path("questionnaire/finish/", FinishView.as_view()),
]
