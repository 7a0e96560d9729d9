"""The levels of dependence between failure events."""

from functools import cached_property
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.api import Conflict
from apps.common.serializers import ChoiceField, StrictSerializer, TextField, WholeField, refuse
from apps.failure_events.models import FailureEvent
from apps.projects.viewsets import StudyPartViewSet, VersionedSerializer, recorded
from apps.risk.models import Dependence
from hra_core.therp import DEPENDENCE_LEVELS

MOST_CONFIRMED = 1000
_REASON = Dependence._meta.get_field("reason")


class DependenceSerializer(VersionedSerializer[Dependence]):
    fixed_fields = ("first", "second")

    class Meta:
        model = Dependence
        exclude = ["study"]


class ConfirmedPairSerializer(StrictSerializer):
    first = WholeField(help_text="A failure event's id.")
    second = WholeField()
    level = ChoiceField(list(DEPENDENCE_LEVELS))
    reason = TextField(max_length=_REASON.max_length, allow_blank=True, default="")


class ConfirmationSerializer(StrictSerializer):
    pairs = serializers.ListField(
        child=ConfirmedPairSerializer(), allow_empty=False, max_length=MOST_CONFIRMED
    )


class ConfirmedSerializer(StrictSerializer):
    confirmed = WholeField()


class DependenceViewSet(StudyPartViewSet):
    """The level between two failure events, in either order."""

    queryset = Dependence.objects.all()
    serializer_class = DependenceSerializer

    def create_row(self, values: dict[str, Any]) -> Any:
        first, second = values["first"], values["second"]
        self.refuse_second(Q(first=first, second=second) | Q(first=second, second=first))
        return super().create_row(values)

    @cached_property
    def _events(self) -> dict[int, FailureEvent]:
        return FailureEvent.objects.filter(study=self.study).in_bulk()

    @extend_schema(responses=ConfirmedSerializer)
    @action(["POST"], detail=False, serializer_class=ConfirmationSerializer)
    @recorded
    def confirm(self, request: Request, **route: Any) -> Response:
        """Give levels to pairs that have none. If one has another level by now, none is given."""
        pairs = self.valid()["pairs"]
        text = ngettext(
            "Confirmed %d level of dependence", "Confirmed %d levels of dependence", len(pairs)
        )
        self.edit.summarise(text % len(pairs))
        rows = {frozenset((row.first_id, row.second_id)): row for row in self.get_queryset()}
        new = []
        for pair in pairs:
            key = frozenset(ids := (pair["first"], pair["second"]))
            if unknown := key - self._events.keys():
                raise refuse("pairs", _("This study has no failure event %d.") % min(unknown))
            first, second = map(self._events.__getitem__, ids)
            if key not in rows:
                rows[key] = Dependence(
                    study=self.study, **pair | {"first": first, "second": second}
                )
                new.append(rows[key])
            elif rows[key].level not in ("", pair["level"]):
                cause = _("%(first)s + %(second)s has another level by now. Reload to see it.")
                raise Conflict(cause % {"first": first, "second": second})
            elif rows[key].pk:
                reason = rows[key].reason or pair["reason"]
                self.edit.update(rows[key], level=pair["level"], reason=reason)
        self.edit.create_many(new)
        return Response({"confirmed": len(pairs)})
