"""How far a browser has come in signing in.

Django's `login` is only the first step. Until the rest are taken, `request.user` is anonymous, so
no page can forget to ask, by whichever way the first step was taken.
"""

import time
from collections.abc import Callable
from datetime import timedelta
from enum import Enum
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY, get_user
from django.contrib.auth.models import AnonymousUser
from django.contrib.sessions.models import Session
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject
from django.utils.http import url_has_allowed_host_and_scheme

from apps.accounts.models import User

_ISSUER, _PASSED, _AT = "issuer", "passed_second_factor", "signed_in_at"
_RECENT_SECONDS = 15 * 60
# The provider does not say when it switches someone off, so it is asked again each day.
_PROVIDER_VOUCHES_FOR = timedelta(hours=12)
_OF_PASSWORDS = {"sign-up", "forgotten-password", "change-password"}


class Step(Enum):
    """By the name of its page."""

    SECOND_FACTOR = "second-step"
    NEW_FACTOR = "sign-in-methods"
    PROVIDER = "sign-in"


def account_of(request: HttpRequest) -> User | None:
    """Whoever has taken the first step, whether or not more are owed."""
    user = get_user(request)
    return user if isinstance(user, User) else None


def owed_step(request: HttpRequest, user: User) -> Step | None:
    session, provider = request.session, settings.PROVIDER
    if user.has_second_factor and not session.get(_PASSED):
        return Step.SECOND_FACTOR
    if provider and session.get(_ISSUER) == provider.issuer:
        return None  # A second factor is then the provider's to ask for.
    if settings.REQUIRED_SIGN_IN == "provider":
        return Step.PROVIDER
    if settings.REQUIRED_SIGN_IN == "second-factor" and not user.has_second_factor:
        return Step.NEW_FACTOR
    return None


def note_the_time(request: HttpRequest, **_signal: Any) -> None:
    request.session[_AT] = time.time()


def is_recent(request: HttpRequest) -> bool:
    """Else whoever finds an open browser could add a way in of their own."""
    return bool(time.time() - request.session.get(_AT, 0) < _RECENT_SECONDS)


def note_provider(request: HttpRequest, issuer: str) -> None:
    request.session[_ISSUER] = issuer
    request.session.set_expiry(_PROVIDER_VOUCHES_FOR)


def note_second_factor(request: HttpRequest) -> None:
    if not request.session.get(_PASSED):
        request.session.cycle_key()
        request.session[_PASSED] = True


def end_sessions_of(user: User) -> None:
    for session in Session.objects.iterator():
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def next_page(request: HttpRequest) -> str:
    wanted = request.GET.get("next", "")
    is_ours = url_has_allowed_host_and_scheme(wanted, allowed_hosts=None) and wanted.startswith("/")
    return wanted if is_ours else reverse(settings.LOGIN_REDIRECT_URL)


def to_step(request: HttpRequest, step: Step) -> HttpResponse:
    return redirect(reverse(step.value, query={"next": next_page(request)}))


class AllSteps(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        def user() -> User | AnonymousUser:
            account = account_of(request)
            return account if account and not owed_step(request, account) else AnonymousUser()

        request.user = SimpleLazyObject(user)  # type: ignore[assignment]

    def process_view(
        self, request: HttpRequest, _view: Callable[..., Any], *_arguments: Any
    ) -> HttpResponse | None:
        route = request.resolver_match and request.resolver_match.view_name
        is_password = route in _OF_PASSWORDS or (route == "sign-in" and request.method == "POST")
        if is_password and settings.REQUIRED_SIGN_IN == "provider":
            return to_step(request, Step.PROVIDER)
        if route == "sign-in" and request.method == "GET" and (account := account_of(request)):
            step = owed_step(request, account)
            return to_step(request, step) if step and step != Step.PROVIDER else None
        return None
