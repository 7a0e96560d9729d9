from django.urls import path
from rest_framework.routers import SimpleRouter

from apps.projects import views
from apps.projects.api import StudyViewSet
from apps.projects.history.api import HistoryViewSet
from apps.projects.history.views import history
from apps.projects.sharing import views as sharing
from apps.projects.sharing.invitations_api import AcceptanceView, InvitationViewSet
from apps.projects.sharing.members_api import MemberViewSet, PeopleViewSet
from apps.projects.sharing.teams_api import TeamMemberViewSet, TeamViewSet
from apps.projects.viewsets import study_routes

pages = [
    path("", views.studies, name="studies"),
    path("studies/<int:study_id>/start/", views.start, name="study-start"),
    path("studies/<int:study_id>/pages/", views.pages, name="study-pages"),
    path("studies/<int:study_id>/history/", history, name="history"),
    path("studies/<int:study_id>/team/", sharing.study_team, name="team"),
    path("teams/", sharing.teams, name="teams"),
    path("teams/<int:team_id>/", sharing.team_page, name="team-page"),
    path("join/<str:secret>/", sharing.invitation, name="invitation"),
]

_router = SimpleRouter(use_regex_path=False)
_router.register("studies", StudyViewSet, "studies")
_router.register("teams", TeamViewSet, "teams")
_router.register("teams/<int:team_id>/members", TeamMemberViewSet, "team-members")
_router.register("teams/<int:team_id>/invitations", InvitationViewSet, "team-invitations")

api = [
    *_router.urls,
    path("join/", AcceptanceView.as_view({"post": "accept"}), name="join"),
    *study_routes(
        {
            "members": MemberViewSet,
            "people": PeopleViewSet,
            "invitations": InvitationViewSet,
            "history": HistoryViewSet,
        }
    ),
]
