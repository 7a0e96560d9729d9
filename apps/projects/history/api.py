from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import StrictSerializer, WholeField
from apps.projects.history.filters import (
    HistorySearch,
    KindField,
    chosen_changes,
    chosen_entries,
    item_of,
)
from apps.projects.history.restore import restore
from apps.projects.history.undo import undo
from apps.projects.history.words import Wording, versioned_models, without_secrets
from apps.projects.models import Change, HistoryEntry
from apps.projects.query_strings import read_query
from apps.projects.viewsets import StudyView, recorded


class StoredValues(serializers.DictField):
    def to_representation(self, value: Any) -> Any:
        return without_secrets(value)


class DifferenceSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class ChangeSerializer(serializers.ModelSerializer[Change]):
    before = StoredValues(allow_null=True, help_text="Null for a new row.")
    after = StoredValues(allow_null=True, help_text="Null for a deleted row.")
    in_words = serializers.SerializerMethodField()

    class Meta:
        model = Change
        fields = ["model", "object_id", "label", "before", "after", "in_words"]

    @extend_schema_field(DifferenceSerializer(many=True))
    def get_in_words(self, change: Change) -> list[dict[str, str]]:
        return [each._asdict() for each in self.context["view"].wording.differences(change)]


class HistoryEntrySerializer(serializers.ModelSerializer[HistoryEntry]):
    changes = ChangeSerializer(many=True)

    class Meta:
        model = HistoryEntry
        fields = ["id", "at", "user", "author", "summary", "undoable", "changes"]

    def to_representation(self, entry: HistoryEntry) -> dict[str, Any]:
        self.context["view"].wording.look_up(entry.changes.all())
        return super().to_representation(entry)


class RestoreSerializer(StrictSerializer):
    model = KindField(help_text="The item's kind, like `task_analyses.task`.")
    id = WholeField()
    version = WholeField(help_text="The item's present version.")


@extend_schema_view(list=extend_schema(parameters=[HistorySearch]))
class HistoryViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, StudyView):
    """Every write, newest first. A write's `History-Entry` response header gives its id."""

    queryset = HistoryEntry.objects.none()
    serializer_class = HistoryEntrySerializer

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.study)

    def get_queryset(self) -> QuerySet[HistoryEntry]:
        if getattr(self, "swagger_fake_view", False):
            return HistoryEntry.objects.none()
        search = read_query(HistorySearch, self.request.query_params)
        changes = Prefetch("changes", chosen_changes(**search))
        return chosen_entries(self.study, **search).prefetch_related(changes)

    @extend_schema(request=None, responses={204: None})
    @action(["POST"], detail=True)
    @recorded
    def undo(self, request: Request, **route: Any) -> Response:
        """Take a write back, unless that would lose later work. Undoing an undo redoes it."""
        undo(get_object_or_404(self.study.history, pk=route["pk"]), self.edit)
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(responses={204: None})
    @action(["POST"], detail=True, serializer_class=RestoreSerializer)
    @recorded
    def restore(self, request: Request, **route: Any) -> Response:
        """Give one item the values that this write left it with. They are checked like new ones."""
        entry, item = get_object_or_404(self.study.history, pk=route["pk"]), self.valid()
        row = item_of(self.study, versioned_models()[item["model"]], item["id"])
        if row is None:
            raise Conflict(_("This item is not in the study. If it was deleted, undo that first."))
        restore(row, entry, item["version"], self.edit, request)
        return Response(status=status.HTTP_204_NO_CONTENT)
