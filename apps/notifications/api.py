from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.authentication import signed_in
from apps.accounts.repeats import once
from apps.common.serializers import ChoiceField, StrictSerializer, WholeField
from apps.notifications.models import Delivery, Kind, Notification, Preference, preferences_of
from apps.projects.viewsets import CheckingView


class NotificationSerializer(serializers.ModelSerializer[Notification]):
    class Meta:
        model = Notification
        fields = ["id", "study", "kind", "text", "detail", "url", "at", "read"]


class ReadingSerializer(StrictSerializer):
    up_to = WholeField(min_value=0, max_value=2**62, help_text="The id of the newest one seen.")
    down_to = WholeField(min_value=0, max_value=2**62, default=0, help_text="And of the oldest.")


class PreferencesSerializer(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return {
            kind: ChoiceField(Delivery.choices, required=False, help_text=label)
            for kind, label in Kind.choices
        }


class NotificationView(mixins.ListModelMixin, CheckingView):
    """What has happened in your studies, newest first."""

    queryset = Notification.objects.none()
    serializer_class = NotificationSerializer

    def get_queryset(self) -> QuerySet[Notification]:
        return Notification.objects.of(signed_in(self.request))


class ReadingView(CheckingView):
    serializer_class = ReadingSerializer

    @extend_schema(responses={204: None})
    @once
    def mark(self, request: Request) -> Response:
        """Mark your notifications as read. One that is read before it is mailed is not mailed."""
        seen = self.valid()
        unread = Notification.objects.filter(user=signed_in(request), read=False)
        unread.filter(pk__range=(seen["down_to"], seen["up_to"])).update(read=True)
        return Response(status=status.HTTP_204_NO_CONTENT)


class PreferencesView(CheckingView):
    """How you are told of each kind of thing."""

    serializer_class = PreferencesSerializer

    def retrieve(self, request: Request) -> Response:
        return Response(preferences_of(signed_in(request)))

    @once
    def partial_update(self, request: Request) -> Response:
        user, given = signed_in(request), self.valid()
        with transaction.atomic():
            for kind, delivery in given.items():
                Preference.objects.update_or_create({"delivery": delivery}, user=user, kind=kind)
            unwanted = [kind for kind, delivery in given.items() if delivery != Delivery.MAIL]
            Notification.objects.filter(user=user, kind__in=unwanted).update(mail_at=None)
        return Response(preferences_of(user))
