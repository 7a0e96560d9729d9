"""Personal links: making, sending and recognising them.

The secret follows a # in the address. Browsers send that part to nobody, so it reaches no server's
or proxy's log and no Referer header; the page passes it on in an Authorization header.
"""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import AnonymousUser
from django.db.models import F
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from apps.common.prepared import Prepared
from apps.common.tokens import digest, new_secret
from apps.experts.models import Expert, Link
from apps.projects.addresses import site_address
from apps.projects.models import Study

_HOLDER = Prepared(
    lambda now, digest: Expert.objects.filter(
        links__in=Link.objects.live(now).filter(digest=digest)
    ).annotate(**{"link_id": F("links")})
)
_STUDY = Prepared(lambda pk: Study.objects.filter(pk=pk, deleted_at=None))


def issue_link(expert: Expert, days: int, request: HttpRequest) -> tuple[Link, str]:
    """The stored link and its address, which cannot be found again."""
    secret = new_secret()
    link = expert.links.create(
        study=expert.study, digest=digest(secret), expires_at=timezone.now() + timedelta(days)
    )
    query = {"language": expert.language} if expert.language else None
    return link, site_address(request) + reverse("questionnaire", query=query, fragment=secret)


def can_send_mail() -> bool:
    return bool(settings.EMAIL_HOST)


def stop_links(digests: list[str], **_signal: Any) -> int:
    return Link.objects.live().filter(digest__in=digests).update(revoked=True)


class ExpertLink(TokenAuthentication):
    """It gives no user, so no route but the questionnaire's accepts it."""

    keyword = "Expert"

    def authenticate_credentials(self, key: str) -> tuple[AnonymousUser, Expert]:
        expert = _HOLDER.first(now=timezone.now(), digest=digest(key))
        if not (expert and (study := _STUDY.first(pk=expert.study_id))):
            # The same for expired, revoked and never issued.
            raise AuthenticationFailed(_("This link is no longer active."))
        expert.study = study
        return AnonymousUser(), expert


class ExpertLinkScheme(OpenApiAuthenticationExtension):
    target_class = ExpertLink
    name = "expertLink"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        description = "“Expert ”, then what follows the # in an expert's link."
        return {
            "type": "apiKey",
            "in": "header",
            "name": "Authorization",
            "description": description,
        }
