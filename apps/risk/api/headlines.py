"""The results that a study leads with, and the pins that choose them."""

from functools import cached_property
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import Field
from rest_framework import status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.api import Conflict
from apps.common.serializers import TextField, refuse
from apps.projects.viewsets import StudyPartViewSet, StudyView, VersionedSerializer, recorded
from apps.risk.api.results import Standing
from apps.risk.headlines import (
    Headline,
    Verdict,
    headlines,
    links_to,
    main_subject,
    pins_of,
    subject_of,
)
from apps.risk.models import DependenceNotice, PinnedResult
from apps.risk.outcomes import outcome
from apps.risk.subjects import Subject, Subjects
from hra_core.results import Output, Warned

MOST_PINS = 12


class DependentPair(Output):
    before: str
    after: str
    level: str
    confirmed: bool = Field(description="If not, `level` is the proposed one.")
    share: float = Field(description="Its part in what dependence adds to the cut sets.")


class HeadlineResult(Standing, Warned):
    of: str
    title: str
    pinned: bool = Field(description="False for one that is shown because nothing is pinned.")
    value: float | None = Field(description="With dependence. The upper bound, if not `exact`.")
    is_frequency: bool
    exact: bool
    lower: float | None
    provisional: bool = Field(description="It uses a level of dependence that is not confirmed.")
    without_dependence: float | None
    pairs: list[DependentPair]
    p05: float | None = Field(None, description="Null without a spread, or until its run is done.")
    mean: float | None = None
    p95: float | None = None
    target: float | None
    verdict: Verdict | None = Field(description="`undecided` if the target lies between bounds.")


class Headlines(Output):
    results: list[HeadlineResult]


def _result(headline: Headline) -> HeadlineResult:
    found = headline.outcome
    return HeadlineResult(
        of=found.subject.key,
        title=found.subject.title,
        pinned=bool(headline.pin),
        value=found.value,
        is_frequency=found.subject.frequencies,
        exact=found.exact,
        lower=found.lower,
        provisional=found.provisional,
        without_dependence=found.without_dependence,
        pairs=[
            DependentPair(
                before=each["before"],
                after=each["after"],
                level=each["level"],
                confirmed=each["confirmed"],
                share=found.share_of(each["rise"]),
            )
            for each in found.pairs
        ],
        target=headline.target,
        verdict=headline.verdict,
        warnings=found.warnings,
        lacks=[lack.text for lack in found.lacks],
        needs_run=bool(found.answer and found.answer.needs_run),
        **headline.spread._asdict() if headline.spread else {},
    )


class HeadlineViewSet(StudyView):
    pagination_class = None

    def may_write(self) -> bool:
        return True  # The one write is of the reader's own.

    @extend_schema(responses=Headlines, operation_id="headlines_list")
    def list(self, request: Request, **route: Any) -> Response:
        """The pinned results, with dependence between human failures."""
        subjects = Subjects(self.study)
        found = headlines(subjects)
        if not found and not (main := main_subject(subjects)).faults:
            found = [Headline(outcome(main))]
        return Response(Headlines(results=[*map(_result, found)]).model_dump(mode="json"))

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=False, url_path="notice-read")
    @once
    def notice_read(self, request: Request, **route: Any) -> Response:
        """Stop telling this user that the headlines have come to include dependence."""
        with transaction.atomic():
            for notice in DependenceNotice.objects.filter(study=self.study).select_for_update():
                notice.read_by = sorted({*notice.read_by, signed_in(request).pk})
                notice.save()
        return Response(status=status.HTTP_204_NO_CONTENT)


class _ResultField(TextField):
    def get_attribute(self, pin: PinnedResult) -> str:
        assert isinstance(self.parent, PinnedResultSerializer)
        return subject_of(self.parent.subjects, pin).key


class PinnedResultSerializer(VersionedSerializer[PinnedResult]):
    of = _ResultField(max_length=600, help_text="A `key` from `trees/`, `task:0` or `event:NAME`.")

    class Meta:
        model = PinnedResult
        fields = ["id", "version", "of", "target"]

    @cached_property
    def subjects(self) -> Subjects:
        return Subjects(self.context["view"].study)

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        key = values.pop("of", None)
        subject = subject_of(self.subjects, self.instance) if self.instance else None
        if subject and key not in (None, subject.key):
            raise refuse("of", _("This cannot be changed."))
        subject = subject or self.subjects.find(key)
        if not subject or not (self.instance or subject.kind != "sequence" or subject.targets):
            raise refuse("of", _("The study has no result “%s”.") % key)
        if (values.get("target") or 0) > 1 and not subject.frequencies and not subject.faults:
            raise refuse("target", _("This result is a probability, so give one up to 1."))
        return values if self.instance else values | {"subject": subject}


class PinnedResultViewSet(StudyPartViewSet):
    """The headlines, in their order. The first is the one that improvements are ranked for."""

    queryset = PinnedResult.objects.all()
    serializer_class = PinnedResultSerializer

    def _take_over_the_setting(self) -> list[tuple[Subject, PinnedResult]]:
        """The settings' `subject` leads the headlines. Once pins are chosen, it is one of them."""
        subjects = Subjects(self.study)
        pins, settings = pins_of(subjects), subjects.plant.settings
        if not settings.subject:
            return pins
        leading = subjects.find(settings.subject)
        self.edit.update(settings, subject="")
        if leading and not leading.faults:
            own = next((pin for each, pin in pins if each.key == leading.key), None)
            self._put_first(own or self.edit.create(self._new(leading)))
        return pins_of(subjects)

    def _new(self, subject: Subject, **values: Any) -> PinnedResult:
        last = max(self.get_queryset().values_list("position", flat=True), default=0)
        return PinnedResult(study=self.study, position=last + 1, **links_to(subject), **values)

    def _put_first(self, pin: PinnedResult) -> None:
        others = list(self.get_queryset().exclude(pk=pin.pk))
        for position, each in enumerate([pin, *others], 1):
            self.edit.update(each, position=position)

    def create_row(self, values: dict[str, Any]) -> Any:
        subject = values.pop("subject")
        self.edit.summarise(_("Pinned the result “%s”") % subject.title)
        before = {pin.pk for pin in self.get_queryset()}
        for each, pin in self._take_over_the_setting():
            if each.key == subject.key and pin.pk in before:
                raise Conflict(_("This is pinned already."), self.get_serializer(pin).data)
            if each.key == subject.key:
                return self.edit.update(pin, **values)
        if len(before) >= MOST_PINS:
            raise refuse("of", _("A study has room for %d headlines.") % MOST_PINS)
        return self.edit.create(self._new(subject, **values))

    def delete_row(self, row: PinnedResult) -> None:
        self.edit.summarise(_("Unpinned %s") % row)
        self._take_over_the_setting()
        super().delete_row(self.get_object())

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="put-first")
    @recorded
    def put_first(self, request: Request, **route: Any) -> Response:
        self.edit.summarise(_("Put %s first") % self.get_object())
        self._take_over_the_setting()
        self._put_first(row := self.get_object())
        return Response(self.get_serializer(row).data)
