from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.authentication import SessionScheme
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import (
    BaseAuthentication,
    SessionAuthentication,
    TokenAuthentication,
)
from rest_framework.exceptions import AuthenticationFailed, NotAuthenticated
from rest_framework.request import Request

from apps.accounts.models import ApiToken, User
from apps.common.disk import unless_the_disk_is_full
from apps.common.tokens import digest


class BearerToken(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        tokens = ApiToken.objects.select_related("user").filter(user__is_active=True)
        token = tokens.filter(digest=digest(key)).first()
        if token is None:
            raise AuthenticationFailed(_("This token is unknown or has been revoked."))
        # By the day, so that reading does not write.
        if token.last_used_on != (today := timezone.localdate()):
            with unless_the_disk_is_full():
                ApiToken.objects.filter(pk=token.pk).update(last_used_on=today)
        return token.user, token


class BearerTokenScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class PageSession(SessionAuthentication):
    """A page names whom it was made for, so that nothing typed on it is sent as the next user's."""

    def authenticate(self, request: Request) -> Any:
        found = super().authenticate(request)
        if found and request.headers.get("Page-User", str(found[0].pk)) != str(found[0].pk):
            raise AuthenticationFailed(_("Someone else has signed in since this page was opened."))
        return found


class PageSessionScheme(SessionScheme):
    target_class = "apps.accounts.authentication.PageSession"


class OnBehalf(BaseAuthentication):
    """For a stored request that the server carries out. No header can give an environ this key."""

    KEY = "hra.on_behalf_of"

    def authenticate(self, request: Request) -> tuple[User, None] | None:
        user = request.META.get(self.KEY)
        return (user, None) if user and user.is_active else None


class OnBehalfScheme(OpenApiAuthenticationExtension):
    """Clients cannot use it, so it is not described."""

    target_class = OnBehalf
    name: list[str] = []

    def get_security_requirement(self, auto_schema: Any) -> list[Any]:
        return []

    def get_security_definition(self, auto_schema: Any) -> list[Any]:
        return []


def signed_in(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise NotAuthenticated
    return request.user
