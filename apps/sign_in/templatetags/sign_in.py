from typing import Any

from django import template
from django.conf import settings
from django.http import HttpRequest

from apps.accounts.models import User
from apps.sign_in.sessions import Step, account_of, is_recent, owed_step

register = template.Library()


@register.simple_tag
def sign_in_provider() -> dict[str, Any] | None:
    """Without its secret."""
    provider = settings.PROVIDER
    is_required = settings.REQUIRED_SIGN_IN == "provider"
    return {"name": provider.name, "is_required": is_required} if provider else None


@register.simple_tag
def account_to_connect(request: HttpRequest) -> User | None:
    """One that a link has just opened, on a server where only the provider lets people in."""
    user = account_of(request)
    if not (user and settings.PROVIDER and owed_step(request, user) == Step.PROVIDER):
        return None
    is_connected = user.identities.filter(issuer=settings.PROVIDER.issuer).exists()
    return user if is_recent(request) and not is_connected else None
