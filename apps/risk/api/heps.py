"""Handing the HEPs back."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request

from apps.common.api import Conflict
from apps.common.downloads import CSV, XLSX, file_responses, file_stem
from apps.common.table_downloads import TableQuery, table_download
from apps.failure_events.api.unfinished import unfinished
from apps.projects.query_strings import read_query
from apps.projects.viewsets import StudyView
from apps.risk import questions
from apps.risk.hep_tables import hep_table, joint_table
from apps.risk.query_parameters import chosen_subject
from apps.risk.subjects import Subjects

_FILES = file_responses([XLSX, CSV])


class HepViewSet(StudyView):
    pagination_class = None

    @extend_schema(parameters=[TableQuery], responses=_FILES)
    @action(["GET"], detail=False)
    def download(self, request: Request, **route: Any) -> HttpResponse:
        """Each failure event's mean, distribution, error factor, method and source."""
        form, stem = read_query(TableQuery, request.query_params)["as"], file_stem(self.study.name)
        return table_download(hep_table(self.study), form, f"{stem}-heps", _("HEPs"))

    @extend_schema(parameters=[TableQuery, OpenApiParameter("of", str)], responses=_FILES)
    @action(["GET"], detail=False)
    def joint(self, request: Request, **route: Any) -> HttpResponse:
        """The joint HEP of each combination in a result, by default the first headline."""
        form, stem = read_query(TableQuery, request.query_params)["as"], file_stem(self.study.name)
        subject = chosen_subject(Subjects(self.study), request.query_params)
        answer = questions.combinations(subject)
        if answer.lacks:
            raise unfinished(answer.lacks)
        if answer.result is None:
            raise Conflict(
                _("Listing the combinations takes a run. Start it on the Dependence tab.")
            )
        table = joint_table(subject, answer.result)
        return table_download(table, form, f"{stem}-joint-heps", _("Joint HEPs"))
