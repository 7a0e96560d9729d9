from typing import Any

from django.db.models import QuerySet
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.accounts.authentication import signed_in
from apps.accounts.models import ApiToken, issue_token
from apps.accounts.repeats import once
from apps.common.serializers import StrictModelSerializer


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
