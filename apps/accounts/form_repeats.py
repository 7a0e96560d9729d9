"""HTML forms that are sent twice, as by a double click.

The browser shows only the second answer. It may have taken the first one's cookies, which sign
it in and make the form's token stale, or it may have dropped them.
"""

from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any

from django.contrib.auth import login
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect

from apps.accounts.models import User
from apps.accounts.receipts import Ledger
from apps.common import views

View = Callable[..., HttpResponseBase]
_KEPT_FOR = timedelta(minutes=5)


def _ledger(request: HttpRequest) -> Ledger | None:
    """The token is random for each drawing of a form, so only that very page can repeat it."""
    if not request.POST.get("csrfmiddlewaretoken"):
        return None
    return Ledger(f"{request.path} {request.POST.urlencode()}", _KEPT_FOR)


def sent_once(view: View) -> View:
    """For a form whose success leaves its sender signed in, on another page. So does a repeat."""

    @wraps(view)
    def page(request: HttpRequest, **route: Any) -> HttpResponseBase:
        if not (ledger := _ledger(request)):
            return view(request, **route)
        with ledger.turn() as earlier:
            if earlier:
                user = User.objects.filter(pk=earlier["user"], is_active=True).first()
                if user and user.get_session_auth_hash() == earlier["password"]:
                    login(request, user)
                return HttpResponseRedirect(earlier["to"])
            response = view(request, **route)
            if isinstance(response, HttpResponseRedirect) and request.user.is_authenticated:
                # The request's own user may still hold the password from before.
                user = User.objects.get(pk=request.user.pk)
                password = user.get_session_auth_hash()
                ledger.write({"user": user.pk, "password": password, "to": response.url})
        return response

    return page


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Unless what the form asks for has just been done, for the user who is now signed in."""
    if isinstance(user := request.user, User):
        earlier = (ledger := _ledger(request)) and ledger.read()
        if earlier and earlier["user"] == user.pk:
            return HttpResponseRedirect(earlier["to"])
        is_sign_in = request.resolver_match and request.resolver_match.url_name == "sign-in"
        if is_sign_in and request.POST.get("username", "").strip().lower() == user.email:
            return HttpResponseRedirect(LoginView(request=request).get_success_url())
    return views.expired_form(request, reason)
