"""Giving a second factor, and choosing which ones to have."""

import secrets
from base64 import b32encode
from collections.abc import Callable
from functools import wraps

import segno
from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.accounts.views import form_page
from apps.common.serializers import read_id
from apps.common.text import printable
from apps.sign_in import factors, passkeys, sessions
from apps.sign_in.sessions import Step, account_of, next_page, owed_step

_SEED, _APP_KEY = "recovery_seed", "new_app_key"
_LONGEST_CODE = 40


@form_page
def second_step(request: HttpRequest) -> HttpResponse:
    user = account_of(request)
    if user is None:
        return redirect_to_login(next_page(request))
    if owed_step(request, user) != Step.SECOND_FACTOR:
        return redirect(next_page(request))
    error = ""
    if request.method == "POST":
        code, answer = request.POST.get("code", "")[:_LONGEST_CODE], request.POST.get("passkey")
        if passkeys.is_theirs(request, user, answer) if answer else factors.is_app_code(user, code):
            sessions.note_second_factor(request)
            return redirect(next_page(request))
        if factors.use_recovery_code(user, printable(code)):
            sessions.note_second_factor(request)
            return redirect(_methods_url(request, recovered="1"))
        error = _("This code is wrong, or has been used. Wait for the app's next one.")
        error = _("This passkey was not accepted. Try again.") if answer else error
    has_passkey = passkeys.are_possible(request) and user.passkeys.exists()
    context = {
        "account": user,
        "error": error,
        "has_app": factors.apps_of(user).exists(),
        "passkey_options": has_passkey and passkeys.options_to_use(request, user),
    }
    return render(request, "sign_in/second_step.html", context)


def _methods_url(request: HttpRequest, **query: str) -> str:
    wanted = {"next": next_page(request)} if "next" in request.GET else {}
    return reverse("sign-in-methods", query=wanted | query)


def _of_the_account(
    view: Callable[[HttpRequest, User], HttpResponse],
) -> Callable[..., HttpResponse]:
    """Also for someone who must add a factor before they are let in."""

    @form_page
    @wraps(view)
    def page(request: HttpRequest) -> HttpResponse:
        user = account_of(request)
        if user is None or owed_step(request, user) not in (None, Step.NEW_FACTOR):
            return redirect_to_login(request.get_full_path())
        if not sessions.is_recent(request):
            return render(request, "sign_in/once_more.html")
        request.session.setdefault(_SEED, secrets.token_hex(32))
        return view(request, user)

    return page


def _added(request: HttpRequest, user: User) -> None:
    """Call inside `changing_factors`, which has not yet counted the new one."""
    if not user.has_second_factor:
        factors.replace_recovery_codes(user, request.session[_SEED])
    sessions.note_second_factor(request)


def _change(request: HttpRequest, user: User) -> str:
    """Returns why it was refused, if it was."""
    given = request.POST
    with transaction.atomic():
        with factors.changing_factors(user):
            if answer := given.get("passkey"):
                name = printable(given.get("name", "")) or _("Passkey")
                if len(name) > 100 or user.passkeys.count() >= passkeys.MOST_PASSKEYS:
                    cause = _("You can have %d passkeys, with names of up to 100 characters.")
                    return cause % passkeys.MOST_PASSKEYS
                if not passkeys.add(request, user, name, answer):
                    return _("This passkey was not accepted. Try again.")
                _added(request, user)
            elif "remove_passkey" in given:
                user.passkeys.filter(pk=read_id(given["remove_passkey"])).delete()
            elif "remove_app" in given:
                factors.apps_of(user).delete()
            elif "new_codes" in given:
                factors.replace_recovery_codes(user, request.session[_SEED])
            elif "codes_kept" in given:
                request.session[_SEED] = secrets.token_hex(32)
        is_removal = "remove_passkey" in given or "remove_app" in given
        if is_removal and owed_step(request, user) == Step.NEW_FACTOR:
            transaction.set_rollback(True)
            user.has_second_factor = True
            return _("This server requires a second factor. Add another before you remove this.")
    return ""


@_of_the_account
def methods(request: HttpRequest, user: User) -> HttpResponse:
    error = _change(request, user) if request.method == "POST" else ""
    if request.method == "POST" and not error:
        goes_on = "codes_kept" in request.POST and "next" in request.GET
        return redirect(next_page(request) if goes_on else _methods_url(request))
    provider = settings.PROVIDER
    context = {
        "account": user,
        "error": error,
        "must_add": owed_step(request, user) == Step.NEW_FACTOR,
        "has_app": factors.apps_of(user).exists(),
        "passkey_options": passkeys.are_possible(request)
        and passkeys.options_to_add(request, user),
        "new_codes": factors.codes_in_force(user, request.session[_SEED]),
        "codes_left": user.recovery_codes.count(),
        "identity": provider and user.identities.filter(issuer=provider.issuer).first(),
        "next": next_page(request) if "next" in request.GET else "",
    }
    return render(request, "sign_in/methods.html", context)


@_of_the_account
def add_app(request: HttpRequest, user: User) -> HttpResponse:
    key = request.session.setdefault(_APP_KEY, secrets.token_hex(20))
    app, error = factors.new_app(user, key), ""
    if request.method == "POST":
        with factors.changing_factors(user):
            if app.verify_token(factors.plain(request.POST.get("code", "")[:_LONGEST_CODE])):
                factors.apps_of(user).exclude(pk=app.pk).delete()
                del request.session[_APP_KEY]
                _added(request, user)
                return redirect(_methods_url(request))
            # The library stores a device when it counts a failure, too.
            factors.apps_of(user).filter(pk=app.pk).delete()
        error = _(
            "This is not the app's code. Check that your phone's clock is right, and try again."
        )
    letters = b32encode(app.bin_key).decode()
    context = {
        "error": error,
        "qr_code": segno.make(app.config_url).svg_data_uri(scale=4, light="#fff"),
        "key": " ".join(letters[at : at + 4] for at in range(0, len(letters), 4)),
        "back": _methods_url(request),
    }
    return render(request, "sign_in/add_app.html", context)
