"""What every API route under a study shares: access, versions, history and safe retries."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial, wraps
from typing import Any, ClassVar, TypeVar, cast

from django.db.models import DateField, Model, Q, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import mixins, serializers, status
from rest_framework.exceptions import PermissionDenied, ValidationError
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.viewsets import GenericViewSet

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import request_key as request_key
from apps.accounts.repeats import takes_key
from apps.common.api import AnyAccept, Conflict
from apps.common.prepared import Prepared
from apps.common.serializers import StrictModelSerializer, WholeField, read_id, refuse
from apps.common.stored_names import stored_name
from apps.projects.access import visible_study
from apps.projects.edits import Edit, editing
from apps.projects.effects import AskFirst, Baseline
from apps.projects.models import HistoryEntry, Study, Versioned
from apps.projects.switches import switch_in
from apps.projects.unseen_changes import (
    SEEN_HEADER,
    Deleted,
    RowKey,
    deletions_of,
    refuse_to_lose_unseen,
)

RowT = TypeVar("RowT", bound=Versioned)
Handler = TypeVar("Handler", bound=Callable[..., Response])
NOTHING_SEEN = "yes"
_WRITTEN_BEFORE = Prepared(
    lambda study, key: HistoryEntry.objects.filter(study=study, request_key=key).order_by()
)


def study_routes(viewsets: Mapping[str, type[GenericViewSet[Any]]]) -> list[Any]:
    """Routes under `studies/<id>/`, named like `tasks-list` and `tasks-detail`."""
    router = SimpleRouter(use_regex_path=False)
    for name, viewset in viewsets.items():
        router.register(f"studies/<int:study_id>/{name}", viewset, name)
    return router.urls


class InStudy(serializers.PrimaryKeyRelatedField[Any]):
    """An id inside a request's body, held to the study like those in its URL."""

    def get_queryset(self) -> QuerySet[Any]:
        rows = cast(QuerySet[Any], super().get_queryset())
        return rows.filter(study=self.context["view"].study)

    def find(self, pk: int) -> Model | None:
        found: Model | None = self.get_queryset().filter(pk=pk).first()
        return found

    def to_internal_value(self, data: Any) -> Model:
        found = self.find(WholeField().run_validation(data))
        if found is None:
            kind = self.get_queryset().model._meta.verbose_name
            raise ValidationError(
                _("This study has no %(kind)s %(id)s.") % {"kind": kind, "id": data}
            )
        return found


class VersionedSerializer(StrictModelSerializer[RowT]):
    serializer_related_field = InStudy

    version = WholeField(
        required=False, help_text="A change must name the version that it changes."
    )

    fixed_fields: ClassVar[tuple[str, ...]] = ()
    """Given when the row is made, and not changed afterwards."""

    def get_unique_together_validators(self) -> list[Any]:
        return []  # A row that exists already is a conflict, which `identifying` reports.

    def get_uniqueness_extra_kwargs(
        self, field_names: Any, declared_fields: Any, extra_kwargs: dict[str, Any]
    ) -> tuple[dict[str, Any], dict[str, Any]]:
        return extra_kwargs, {}  # Being part of a unique set does not make a field required.

    def to_internal_value(self, data: Any) -> Any:
        values = super().to_internal_value(data)
        values.pop("version", None)
        for name in self.fixed_fields:
            if self.instance and name in values and values[name] != getattr(self.instance, name):
                raise refuse(name, _("This cannot be changed."))
        if self.instance:
            self._refuse_read_only_changes(data)
        return values

    def _refuse_read_only_changes(self, data: Mapping[str, Any]) -> None:
        """A row may be sent back as it was read. DRF would also pass over a changed value."""
        stored = cast(Any, self.Meta).model._meta.concrete_fields
        # A study's time of change moves on with each write to any of its rows.
        for name in (each.name for each in stored if not isinstance(each, DateField)):
            if name in data and (field := self.fields[name]).read_only:
                value = field.get_attribute(self.instance)
                if data[name] != (None if value is None else field.to_representation(value)):
                    raise refuse(name, _("This cannot be changed."))

    def resulting(self, values: Mapping[str, Any], name: str) -> Any:
        """A field's value once these values are saved."""
        if name in values:
            return values[name]
        if self.instance:
            return getattr(self.instance, name)
        return cast(Any, self.Meta).model._meta.get_field(name).get_default()


def recorded(handler: Handler) -> Handler:
    """Run a handler as one write, through `self.edit`, and once only for one Idempotency-Key.

    With Ask-First, a handler may run twice, so it must change nothing outside the database.
    """

    @takes_key
    @wraps(handler)
    def write(self: "StudyView", request: Request, *args: Any, **kwargs: Any) -> Response:
        if self.is_part_of_a_write:
            return handler(self, request, *args, **kwargs)
        handle, seen = partial(handler, self, request, *args, **kwargs), self.effects_seen()
        if not seen:
            return _write(self, handle)
        if seen == NOTHING_SEEN:
            # Few writes are switches, so results are worked out only once one has shown itself.
            with suppress(_IsASwitch):
                return _write(self, partial(_unless_a_switch, self, handle))
        return _write(self, partial(_if_seen, self, handle, seen))

    return write  # type: ignore[return-value]


def _write(view: "StudyView", handle: Callable[[], Response]) -> Response:
    key = request_key(view.request)
    with editing(view.study, signed_in(view.request)) as view.edit:
        entry = _WRITTEN_BEFORE.first(study=view.study, key=key) if key else None
        if entry:
            response = Response(entry.response["data"], entry.response["status"])
        else:
            response, entry = handle(), view.edit.entry
            if seen := view.request.headers.get(SEEN_HEADER):
                refuse_to_lose_unseen(view.edit, seen, view.named)
            if key:
                entry.request_key = key
                entry.response = {"data": response.data, "status": response.status_code}
    if entry.pk:
        response["History-Entry"] = entry.pk
    return response


class _IsASwitch(Exception):
    """Rolls the write back, to be made again with its results watched."""


def _unless_a_switch(view: "StudyView", handle: Callable[[], Response]) -> Response:
    response = handle()
    if switch_in(view.edit):
        raise _IsASwitch
    return response


def _if_seen(view: "StudyView", handle: Callable[[], Response], token: str) -> Response:
    baseline, response = Baseline(view.study), handle()
    if switch := switch_in(view.edit):
        effects = baseline.effects_of(view.edit)
        moves = effects.alters_a_result and not switch.only_if_displacing
        if (moves or effects.displacements) and effects.token != token:
            raise AskFirst(switch.detail, effects)
    return response


class CheckingView(GenericViewSet[Any]):
    """Checks a request's values, and the version that it names."""

    content_negotiation_class = AnyAccept
    lookup_value_converter = "int"

    def valid(self, row: Model | None = None) -> dict[str, Any]:
        """The request's values, for a new row or as a change to this one."""
        serializer = self.get_serializer(row, data=self.request.data, partial=row is not None)
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def current_object(self) -> Any:
        """The row in the URL, if the request names its present version."""
        row = self.get_object()
        given = self.request.query_params if self.request.method == "DELETE" else self.request.data
        if not isinstance(given, Mapping) or "version" not in given:
            raise refuse("version", _("Name the version that you are changing."))
        try:
            version = WholeField().run_validation(given["version"])
        except ValidationError as error:
            raise ValidationError({"version": error.detail}) from None
        if version != row.version:
            cause = _("Someone has changed this since you loaded it.")
            raise Conflict(cause, self.get_serializer(row).data)
        return row


class StudyView(CheckingView):
    """Any member reads. Owners and analysts write, unless `may_write` says otherwise."""

    study: Study
    edit: Edit
    is_part_of_a_write = False
    """True where another view calls this one, and lends it its `edit`."""
    named: RowKey | None = None
    """The row whose present version the request has named."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "study_id" in kwargs:
            self.study = self.find_study(kwargs["study_id"])
            if request.method not in SAFE_METHODS and not self.may_write():
                raise PermissionDenied(_("Your role in this study does not allow this change."))

    def find_study(self, study_id: int) -> Study:
        return visible_study(self.request, study_id)

    def may_write(self) -> bool:
        return self.study.can_edit

    def effects_seen(self) -> str:
        """The token of the effects that the sender has accepted. Empty if they ask for none."""
        return self.request.headers.get("Ask-First", "")

    def current_object(self) -> Any:
        try:
            row = super().current_object()
        except Http404:
            pk = read_id(self.kwargs.get("pk"))
            if deletions := deletions_of(self.study, self.get_queryset().model, pk):
                raise Deleted(deletions) from None
            raise
        self.named = stored_name(row), row.pk
        return row

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows if getattr(self, "swagger_fake_view", False) else rows.filter(study=self.study)


class VersionedView(mixins.RetrieveModelMixin, StudyView):
    @recorded
    def partial_update(self, request: Request, **route: Any) -> Response:
        row = self.current_object()
        self.update_row(row, self.valid(row))
        return Response(self.get_serializer(row).data)

    def update_row(self, row: Any, values: dict[str, Any]) -> None:
        self.edit.update(row, **values)


class StudyPartViewSet(mixins.ListModelMixin, VersionedView):
    identifying: ClassVar[tuple[str, ...]] = ()
    """Fields that no two rows share. Adding such a row again is answered like a stale save."""

    @recorded
    def create(self, request: Request, **route: Any) -> Response:
        values = self.valid()
        if self.identifying:
            self.refuse_second(**{name: values.get(name) for name in self.identifying})
        return Response(self.get_serializer(self.create_row(values)).data, status.HTTP_201_CREATED)

    @recorded
    def destroy(self, request: Request, **route: Any) -> Response:
        self.delete_row(self.current_object())
        return Response(status=status.HTTP_204_NO_CONTENT)

    def refuse_second(self, *conditions: Q, **fields: Any) -> None:
        if same := self.get_queryset().filter(*conditions, **fields).first():
            raise Conflict(_("This has been added already."), self.get_serializer(same).data)

    def create_row(self, values: dict[str, Any]) -> Any:
        return self.edit.create(self.get_queryset().model(study=self.study, **values))

    def delete_row(self, row: Any) -> None:
        self.edit.delete(row)
