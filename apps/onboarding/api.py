from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import status
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import takes_key
from apps.onboarding.examples import EXAMPLES, add_example
from apps.projects.api import StudySerializer
from apps.projects.repeats import study_made_once
from hra_core.errors import not_one_of


class ExampleView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH, enum=list(EXAMPLES))],
        request=None,
        responses={201: StudySerializer},
    )
    @takes_key
    def post(self, request: Request, name: str) -> Response:
        """Make your own copy of an example study."""
        if name not in EXAMPLES:
            raise NotFound(not_one_of(name, EXAMPLES))
        study = study_made_once(request, lambda key: add_example(signed_in(request), name, key))
        return Response(StudySerializer(study).data, status.HTTP_201_CREATED)
