from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, refuse
from apps.failure_events.api.events import QuantificationSerializer
from apps.failure_events.methods.team_method.questions import questions_for
from apps.failure_events.models import FailureEvent, WorksheetAnswer
from apps.failure_events.quantifications import add_quantification
from apps.handbooks.api.methods import InTeam
from apps.handbooks.findings import with_later_versions
from apps.handbooks.models import StudyMethod, TeamMethod
from apps.projects.edits import Edit
from apps.projects.viewsets import InStudy, StudyView, VersionedSerializer, recorded
from hra_core.team_method import DESCRIPTION, TeamMethodDefinition


class StudyMethodSerializer(VersionedSerializer[StudyMethod]):
    class Meta:
        model = StudyMethod
        exclude = ["study"]


class MethodStartSerializer(StrictSerializer):
    event = InStudy(queryset=FailureEvent.objects.all())
    team_method = InTeam(queryset=TeamMethod.objects.all())


def _clear_what_no_longer_fits(edit: Edit, held: StudyMethod) -> None:
    """A question that has gone takes its answer along. One whose level has gone is asked again."""
    questions = questions_for(TeamMethodDefinition.read(held.definition))
    for row in WorksheetAnswer.objects.filter(quantification__study_method=held):
        if row.question not in questions:
            edit.delete(row)
        elif row.value and not questions[row.question].takes(row.value):
            edit.update(row, value="", own_value=None)


class StudyMethodViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """The versions of the team's methods that this study keeps."""

    queryset = StudyMethod.objects.all()
    serializer_class = StudyMethodSerializer

    @extend_schema(responses={201: QuantificationSerializer})
    @action(["POST"], detail=False, serializer_class=MethodStartSerializer)
    @recorded
    def start(self, request: Request, **route: Any) -> Response:
        """Start a worksheet by a method of the team. The study gets a copy, unless it has one."""
        given = self.valid()
        if not (theirs := given["team_method"]).published:
            raise refuse("team_method", _("This method has not been published yet."))
        self.edit.summarise(_("Added a worksheet by “%s”") % theirs)
        values = {
            "origin": theirs.origin,
            "edition": theirs.edition,
            "definition": theirs.published,
        }
        held = self.get_queryset().filter(origin=theirs.origin).first()
        held = held or self.edit.create(StudyMethod(study=self.study, **values))
        row = add_quantification(
            self.edit, given["event"], method=DESCRIPTION.key, study_method=held
        )
        return Response(QuantificationSerializer(row).data, status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="take-up")
    @recorded
    def take_up(self, request: Request, **route: Any) -> Response:
        """Move all of its worksheets to the team's latest version."""
        held = self.get_object()
        if not (later := dict(with_later_versions(self.study))[held]):
            raise Conflict(_("The team has no later version of this method."))
        words = {"number": later.edition, "name": held}
        self.edit.summarise(_("Took up version %(number)d of “%(name)s”") % words)
        self.edit.switch = _("This takes up version %(number)d of “%(name)s”.") % words
        self.edit.update(held, edition=later.edition, definition=later.published)
        _clear_what_no_longer_fits(self.edit, held)
        return Response(self.get_serializer(held).data)


ROUTES = {"study-methods": StudyMethodViewSet}
