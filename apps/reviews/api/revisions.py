from typing import Any

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from pydantic import Field
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import request_key, takes_key
from apps.archives.container import MEDIA_TYPE
from apps.common.api import Conflict
from apps.common.downloads import download, file_responses, file_stem
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, refuse
from apps.common.time_zones import readers_zone
from apps.projects.models import LONG_TEXT
from apps.projects.query_strings import read_query
from apps.projects.repeats import was_written
from apps.projects.schema import conflict
from apps.projects.viewsets import InStudy, StudyView, recorded
from apps.reports.api import ReportQuery
from apps.reports.outputs import CONTENT_TYPES
from apps.reviews import frozen, submissions
from apps.reviews.comparison import Comparison
from apps.reviews.downloads import report_download
from apps.reviews.frozen import RecordedFinding, RecordedResult
from apps.reviews.models import Decision, Outcome, Revision
from apps.reviews.status import may_review, state_of
from hra_core.errors import InputError
from hra_core.results import Output


class DecisionSerializer(serializers.ModelSerializer[Decision]):
    class Meta:
        model = Decision
        fields = ["outcome", "note", "author", "at", "digest"]


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    state = serializers.SerializerMethodField(
        help_text="in_review, changes_requested, approved, withdrawn, or undecided if none can "
        "follow."
    )
    decision = DecisionSerializer(source="decided", allow_null=True)
    imported = serializers.BooleanField(help_text="It came in an archive, as did its decision.")

    class Meta:
        model = Revision
        fields = [
            *("id", "number", "state", "note", "author", "at"),
            *("software_version", "digest", "imported", "decision"),
        ]

    def get_state(self, revision: Revision) -> str:
        return state_of(revision).value


class SubmissionSerializer(ReportQuery):
    note = TextField(required=False, allow_blank=True, max_length=LONG_TEXT)
    findings_seen = TextField(
        required=False, help_text="From the Review page. If they have changed since, it is 409."
    )


class WithdrawalSerializer(StrictSerializer):
    note = TextField(required=False, allow_blank=True, max_length=LONG_TEXT)


class VerdictSerializer(WithdrawalSerializer):
    outcome = ChoiceField(
        [(each.value, each.label) for each in Outcome if each != Outcome.WITHDRAWN],
        allow_blank=True,
    )

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        if not values["outcome"]:
            raise refuse("outcome", _("Choose to approve, or to ask for changes."))
        if values["outcome"] == Outcome.CHANGES_REQUESTED and not values.get("note"):
            raise refuse("note", _("Say what should change, or point to comments."))
        return values


class ChangesQuery(StrictSerializer):
    to = InStudy(queryset=Revision.objects.all(), required=False, help_text="Left out: now.")


class FrozenResults(Output):
    results: list[RecordedResult]
    findings: list[RecordedFinding]


class ChangedField(Output):
    field: str
    before: str
    after: str


class ChangedInput(Output):
    kind: str
    name: str
    belongs_to: str
    what: str = Field(description="added, changed or removed.")
    differences: list[ChangedField]
    not_in_force_because: str = Field(description="Empty if nothing keeps it out of force.")


class ChangedResult(Output):
    label: str
    before: float | None
    after: float | None
    ratio: float | None


class Changes(Output):
    inputs: list[ChangedInput]
    results: list[ChangedResult]
    moved_by_dependence: list[ChangedResult] = Field(
        description="Where only one side includes dependence: the figure that each shows. "
        "`results` then holds like against like."
    )
    why_results_are_the_same: list[str] = Field(description="Empty if a result differs.")


class RevisionViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """Frozen states of the study, newest first. None is ever changed or deleted."""

    queryset = Revision.objects.select_related("decision")
    serializer_class = RevisionSerializer

    def may_write(self) -> bool:
        return may_review(self.study) if self.action == "decide" else self.study.can_edit

    def _is_repeat(self) -> bool:
        """Then `recorded` gives the first answer again, and no file needs rendering."""
        return was_written(request_key(self.request))

    @extend_schema(
        request=SubmissionSerializer, responses={200: RevisionSerializer, 201: RevisionSerializer}
    )
    @takes_key
    def create(self, request: Request, **route: Any) -> Response:
        """Submit the study as it is now. This takes the place of a revision still in review.

        If that one holds the same, it is given with 200, and no other is made.
        """
        self.serializer_class = SubmissionSerializer  # type: ignore[assignment]
        if self._is_repeat():
            return self._submit(request, None)
        asked = {"time_zone": readers_zone(request), **self.valid()}
        return self._submit(request, submissions.freeze(self.study, signed_in(request), **asked))

    @recorded
    def _submit(self, request: Request, submission: submissions.Submission | None) -> Response:
        assert submission
        if same := submissions.same_in_review(submission):
            return Response(RevisionSerializer(same).data)
        revision = submissions.submit(self.edit, submission)
        return Response(RevisionSerializer(revision).data, status.HTTP_201_CREATED)

    @extend_schema(responses=RevisionSerializer)
    @action(["POST"], detail=True, serializer_class=VerdictSerializer)
    @takes_key
    def decide(self, request: Request, **route: Any) -> Response:
        """Approve it or ask for changes, once. For a reviewer or owner who did not submit it."""
        return self._end_review(request)

    @extend_schema(responses=RevisionSerializer)
    @action(["POST"], detail=True, serializer_class=WithdrawalSerializer)
    @takes_key
    def withdraw(self, request: Request, **route: Any) -> Response:
        """Take back a revision that you submitted, before it is decided on. It stays on record."""
        return self._end_review(request, outcome=Outcome.WITHDRAWN.value)

    def _end_review(self, request: Request, **fixed: str) -> Response:
        if self._is_repeat():
            return self._decide(request, None)
        revision, user = self.get_object(), signed_in(request)
        return self._decide(request, submissions.draw_up(revision, user, **self.valid(), **fixed))

    @recorded
    def _decide(self, request: Request, verdict: submissions.Verdict | None) -> Response:
        assert verdict
        revision = submissions.decide(self.edit, signed_in(request), verdict)
        return Response(RevisionSerializer(revision).data)

    @extend_schema(responses=FrozenResults)
    @action(["GET"], detail=True)
    def results(self, request: Request, **route: Any) -> Response:
        """Its headline figures, and the findings that were open when it was submitted."""
        revision = self.get_object()
        found = FrozenResults(
            results=frozen.results_of(revision), findings=frozen.findings_of(revision)
        )
        return Response(found.model_dump(mode="json"))

    @extend_schema(
        parameters=[ChangesQuery],
        responses={200: Changes, 409: conflict("The frozen inputs cannot be read.")},
    )
    @action(["GET"], detail=True)
    def changes(self, request: Request, **route: Any) -> Response:
        """The inputs and results that differ between this revision and another, or the study."""
        old = self.get_object()
        new = read_query(ChangesQuery, request.query_params, view=self).get("to")
        try:
            comparison = Comparison(self.study, old, new)
        except InputError as error:
            raise Conflict(_("The frozen inputs cannot be read: %s") % error) from None
        worded = (comparison.in_words(*row) for row in comparison.changed_rows)
        found = Changes(
            inputs=[ChangedInput.model_validate(each, from_attributes=True) for each in worded],
            results=[
                ChangedResult.model_validate(pair, from_attributes=True)
                for pair in comparison.changed_results
            ],
            moved_by_dependence=[
                ChangedResult.model_validate(pair, from_attributes=True)
                for pair in comparison.moved_by_dependence
            ],
            why_results_are_the_same=comparison.why_results_are_the_same,
        )
        return Response(found.model_dump(mode="json"))


class RevisionFileView(StudyView):
    queryset = Revision.objects.select_related("decision")

    @extend_schema(
        parameters=[OpenApiParameter("form", str, OpenApiParameter.PATH, enum=frozen.FORMS)],
        responses=file_responses(CONTENT_TYPES.values()),
    )
    def report(self, request: Request, form: str, **route: Any) -> HttpResponse:
        """The very file that was made at submission, or at its decision if it has one."""
        if form not in frozen.FORMS:
            raise Http404
        return report_download(self.get_object(), form, self.study.name)

    @extend_schema(responses=file_responses([MEDIA_TYPE]))
    def inputs(self, request: Request, **route: Any) -> HttpResponse:
        """Its inputs and runs, as an archive that can be imported as a study."""
        revision = self.get_object()
        content = frozen.file_of(revision, frozen.INPUTS)
        name = f"{file_stem(self.study.name)}-r{revision.number}.hra.zip"
        return download(content, MEDIA_TYPE, name)
