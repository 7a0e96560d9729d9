"""Which requests are limited, and how far. docs/operations/security.md has the table in words."""

import time
from contextlib import suppress
from typing import Any

from django.db import Error
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext_lazy as _
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from apps.accounts.models import User
from apps.accounts.rates import Rate, visitor
from apps.common.refusals import TooMany
from apps.common.views import too_many
from apps.experts.links import ExpertLink
from apps.experts.models import Expert
from apps.sign_in.sessions import account_of

_FAILED = _("Too many sign-ins have failed.")
SIGN_INS_TO_ACCOUNT_FROM_VISITOR = Rate("sign-in pair", 10, 15, _FAILED)
SIGN_INS_FROM_VISITOR = Rate("sign-in visitor", 100, 15, _FAILED)
SIGN_INS_TO_ACCOUNT = Rate("sign-in account", 50, 15, _FAILED)
PASSWORD_CHANGES = Rate("password change", 10, 15, _("Too many attempts have failed."))
SECOND_FACTORS = Rate("second factor", 10, 15, _("Too many codes have been wrong."))
PROVIDER_TRIPS = Rate("provider", 600, 10, _("Too many sign-ins have been started from here."))
PASSWORD_LINKS = Rate("password link", 10, 60, _("Too many links have been asked for from here."))
SIGN_UPS = Rate("sign-up", 20, 60, _("Too many accounts have been asked for from here."))
WRONG_LINKS = Rate("wrong link", 30, 10, _("Too many inactive links have been tried from here."))
EXPERT_REQUESTS = Rate("expert", 600, 1, _("This link is being used too fast."))
CALCULATIONS = Rate("calculation", 600, 1, _("You have asked for too many calculations."))
COSTLY_SECONDS = Rate(
    "seconds", 900, 10, _("Your calculations and files have had their share of the server's time.")
)

SECRET_LINKS = {
    "setup",
    "set-password",
    "invitation",
    "shared-revision",
    "shared-report",
    "api:join",
}
COSTLY = {
    "api:calculate",
    "api:copy-study",
    "api:example",
    "api:import-study",
    "api:imports-export",
    "api:imports-list",
    "api:imports-preview",
    "api:report-docx",
    "api:report-files-list",
    "api:report-html",
    "api:report-logo-list",
    "api:report-pdf",
    "api:report-xlsx",
    "api:revisions-list",
    "api:study-archive",
    "api:trees-upload",
}


def _route(request: HttpRequest) -> str:
    return request.resolver_match.view_name if request.resolver_match else ""


def _password_guesses(request: HttpRequest) -> list[tuple[Rate, object]]:
    if request.method != "POST":
        return []
    if _route(request) == "change-password" and request.user.is_authenticated:
        return [(PASSWORD_CHANGES, request.user.pk)]
    if _route(request) == "second-step" and (user := account_of(request)):
        return [(SECOND_FACTORS, user.pk)]
    if _route(request) != "sign-in":
        return []
    account = User.normalize_username(request.POST.get("username", "")).strip().lower()
    place = visitor(request)
    # The narrowest first: one visitor's refused attempts then cannot lock the account for others.
    return [
        (SIGN_INS_TO_ACCOUNT_FROM_VISITOR, (place, account)),
        (SIGN_INS_FROM_VISITOR, place),
        (SIGN_INS_TO_ACCOUNT, account),
    ]


def _is_wrong_link(request: HttpRequest, response: HttpResponse) -> bool:
    if _route(request) in SECRET_LINKS:
        return response.status_code == 404
    return response.status_code == 401 and response.get("WWW-Authenticate") == ExpertLink.keyword


class Visitors(MiddlewareMixin):
    """The limits that apply before anyone is known, and those that depend on the outcome."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        try:
            # Taken first and given back on success, so that guesses sent together all count.
            for rate, who in _password_guesses(request):
                rate.spend(who)
                vars(request).setdefault("guesses", []).append((rate, who))
            forms = {"forgotten-password": PASSWORD_LINKS, "sign-up": SIGN_UPS}
            if request.method == "POST" and _route(request) in forms:
                forms[_route(request)].spend(visitor(request))
            if _route(request) == "provider-start":
                PROVIDER_TRIPS.spend(visitor(request))
        except TooMany as error:
            return too_many(request, error)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # The work is done, and its answer must not be lost for the sake of a count.
        with suppress(Error):
            if response.status_code == 302:
                for rate, who in getattr(request, "guesses", ()):
                    rate.refund(who)
            if costly := request.META.get("hra.costly"):
                COSTLY_SECONDS.add(costly[0], time.monotonic() - costly[1])
            if _is_wrong_link(request, response):
                # A live link is never refused for its neighbours: a plant shares one address.
                try:
                    WRONG_LINKS.spend(visitor(request))
                except TooMany as error:
                    return too_many(request, error)
        return response


class Callers(BaseThrottle):
    """The limits on an API request whose user or expert is known."""

    def allow_request(self, request: Request, view: Any) -> bool:
        if isinstance(request.auth, Expert):
            EXPERT_REQUESTS.spend(request.auth.pk)
        elif _route(request) in COSTLY:
            COSTLY_SECONDS.require_some_left(request.user.pk)
            if _route(request) == "api:calculate":
                CALCULATIONS.spend(request.user.pk)
            request.META["hra.costly"] = request.user.pk, time.monotonic()
        return True
