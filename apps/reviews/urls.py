from django.urls import path

from apps.projects.viewsets import study_routes
from apps.reviews import views
from apps.reviews.api.comments import CommentViewSet
from apps.reviews.api.links import ReadingLinkViewSet
from apps.reviews.api.revisions import RevisionFileView, RevisionViewSet
from apps.reviews.shared_views import shared_revision

_REVIEW = "studies/<int:study_id>/review/"
_REVISION = "studies/<int:study_id>/revisions/<int:pk>/"

pages = [
    path(_REVIEW, views.review, name="review"),
    path(f"{_REVIEW}working-copy/", views.working_copy, name="working-copy"),
    path(f"{_REVIEW}revisions/<int:revision_id>/", views.revision, name="revision"),
    path(f"{_REVIEW}items/<path:key>/", views.item_comments, name="item-comments"),
    path(f"{_REVIEW}compare/", views.compare, name="compare-revisions"),
    path("shared/<str:secret>/", shared_revision, name="shared-revision"),
    path("shared/<str:secret>/report.<str:form>", shared_revision, name="shared-report"),
]

api = [
    path(
        f"{_REVISION}report.<str:form>",
        RevisionFileView.as_view({"get": "report"}),
        name="revision-report",
    ),
    path(
        f"{_REVISION}archive/", RevisionFileView.as_view({"get": "inputs"}), name="revision-archive"
    ),
    *study_routes(
        {
            "comments": CommentViewSet,
            "revisions": RevisionViewSet,
            "revision-links": ReadingLinkViewSet,
        }
    ),
]
