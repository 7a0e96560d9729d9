"""Speaking OpenID Connect with the one provider that the settings name."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.text import printable

_SECONDS = 10
logger = logging.getLogger(__name__)


class Refused(Exception):
    """In words for the person who is signing in."""


class Claims(NamedTuple):
    subject: str
    email: str
    is_verified: bool
    name: str

    @classmethod
    def read(cls, given: dict[str, Any]) -> "Claims":
        # Entra ID has a claim of its own: that the address's domain belongs to the user's tenant.
        vouched = (given.get(name) for name in ("email_verified", "xms_edov"))
        return cls(
            str(given["sub"]),
            str(given.get("email") or "").strip(),
            any(each is True or each in ("true", "1") for each in vouched),
            printable(str(given.get("name") or ""))[:150],
        )


@cache
def _client(issuer: str, client_id: str, secret: str) -> Any:
    from authlib.integrations.django_client import OAuth  # Slow to load, and a laptop needs none.

    options = {"scope": "openid email profile", "code_challenge_method": "S256"}
    return OAuth().register(
        "provider",
        client_id=client_id,
        client_secret=secret,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs=options | {"default_timeout": _SECONDS},
    )


@contextmanager
def _speaking() -> Iterator[Any]:
    from authlib.common.errors import AuthlibBaseError

    provider = settings.PROVIDER
    assert provider
    try:
        yield _client(provider.issuer, provider.client_id, provider.secret)
    except (AuthlibBaseError, OSError, ValueError, RuntimeError) as error:
        kind = getattr(error, "error", "")
        if kind == "mismatching_state":
            raise Refused(_("This sign-in has expired, or has been used. Start again.")) from None
        if kind == "access_denied":
            raise Refused(_("The sign-in was cancelled, or the provider refused it.")) from None
        logger.error("Signing in through %s failed: %r", provider.issuer, str(error)[:300])
        cause = _(
            "Your company's sign-in did not answer as it should. If it goes on, tell whoever runs "
            "this server: its log has the cause."
        )
        raise Refused(cause) from None


def send_to_provider(request: HttpRequest, state: str) -> HttpResponse:
    with _speaking() as client:
        back = settings.PUBLIC_URL + reverse("provider-return")
        response: HttpResponse = client.authorize_redirect(request, back, state=state)
        return response


def claims_in(request: HttpRequest) -> Claims:
    """The library checks the state, and the token's signature, issuer, audience, age and nonce."""
    with _speaking() as client:
        token = client.authorize_access_token(request)
        if "id_token" not in token or not (given := token.get("userinfo")):
            raise ValueError("It gave no ID token.")
        if "email" not in given and "userinfo_endpoint" in client.load_server_metadata():
            given = {**given, **client.userinfo(token=token)}
        claims = Claims.read(given)
        if not (0 < len(claims.subject) <= 255 and claims.subject.isprintable()):
            raise ValueError("Its subject is empty, too long or not printable.")
        return claims
