from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.authentication import signed_in
from apps.accounts.confirmation import confirm, confirmation_letter
from apps.accounts.mail import MailError, can_mail_links
from apps.accounts.models import ApiToken, User, issue_token
from apps.accounts.passwords import mail_now_and_then
from apps.accounts.repeats import Provisional, once
from apps.common.serializers import StrictModelSerializer, StrictSerializer, TextField, refuse


class TokenSerializer(StrictModelSerializer[ApiToken]):
    secret = serializers.CharField(
        read_only=True, allow_null=True, help_text="Given once, when the token is made."
    )

    class Meta:
        model = ApiToken
        fields = ["id", "name", "created_at", "last_used_on", "secret"]


class TokenViewSet(
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[ApiToken],
):
    """Your API tokens. Each can do all that you can."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer
    lookup_value_converter = "int"
    metadata_class = None

    def get_queryset(self) -> QuerySet[ApiToken]:
        return signed_in(self.request).tokens.all()

    @once
    def create(self, request: Request, *args: Any, **route: Any) -> Response:
        return super().create(request, *args, **route)

    @once
    def destroy(self, request: Request, *args: Any, **route: Any) -> Response:
        return super().destroy(request, *args, **route)

    def perform_create(self, serializer: BaseSerializer[ApiToken]) -> None:
        serializer.instance = issue_token(
            signed_in(self.request), serializer.validated_data["name"]
        )


class AccountSerializer(StrictModelSerializer[User]):
    class Meta:
        model = User
        fields = ["name", "email", "address_confirmed"]
        read_only_fields = ["email", "address_confirmed"]

    def validate(self, values: dict[str, Any]) -> dict[str, Any]:
        for name in self.Meta.read_only_fields:
            stored = getattr(self.instance, name)
            if self.initial_data.get(name, stored) != stored:
                raise refuse(name, _("This cannot be changed."))
        return values


class AddressProofSerializer(StrictSerializer):
    proof = TextField(
        required=False, max_length=200, help_text="From the link. Left out: mail me that link."
    )


class ConfirmationAnswerSerializer(serializers.Serializer[Any]):
    detail = serializers.CharField(help_text="What came of it, in words.")


class AccountView(
    mixins.RetrieveModelMixin, mixins.UpdateModelMixin, viewsets.GenericViewSet[User]
):
    """Your account. What you have signed or written keeps the name that you had then."""

    serializer_class = AccountSerializer
    metadata_class = None

    def get_object(self) -> User:
        return signed_in(self.request)

    @once
    def partial_update(self, request: Request, *args: Any, **route: Any) -> Response:
        return super().partial_update(request, *args, **route)

    def perform_update(self, serializer: BaseSerializer[User]) -> None:
        user = self.get_object()
        user.name = serializer.validated_data.get("name", user.name)
        user.save(update_fields=["name"])

    @extend_schema(request=AddressProofSerializer, responses=ConfirmationAnswerSerializer)
    @once
    def confirm(self, request: Request) -> Response:
        """Confirm that the account's address is yours, or ask for the link that does."""
        user, given = self.get_object(), AddressProofSerializer(data=request.data)
        given.is_valid(raise_exception=True)
        proof = given.validated_data.get("proof")
        if proof and not confirm(user, proof, str(user.pk)):
            raise refuse("proof", _("This link is for another account, or is not whole."))
        if user.address_confirmed:
            return Response({"detail": _("Your address is confirmed.")})
        if not can_mail_links():
            return Response({"detail": _("This server is not set up for e-mail.")})

        def send() -> dict[str, str]:
            try:
                if mail_now_and_then(user.email, confirmation_letter):
                    return {"detail": _("A link is on its way to %s.") % user.email}
            except MailError as error:
                return {"detail": _("No e-mail was sent: %s.") % error}
            return {"detail": _("A link was sent a moment ago. Ask again in five minutes.")}

        return Provisional({"detail": _("A link is being sent.")}, 200, send)
