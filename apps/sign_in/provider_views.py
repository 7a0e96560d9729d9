"""The way to the provider, and the way back."""

import secrets

from django.conf import settings
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET

from apps.accounts.views import form_page
from apps.sign_in import sessions
from apps.sign_in.identities import account_for
from apps.sign_in.provider import Refused, claims_in, send_to_provider
from apps.sign_in.sessions import Step, account_of, next_page, owed_step

_TRIPS, _MOST_TRIPS = "provider_trips", 5


def _refusal(request: HttpRequest, why: Refused, wanted: str) -> HttpResponse:
    context = {"why": why, "again": reverse("sign-in", query={"next": wanted})}
    return render(request, "sign_in/refused.html", context, status=400)


@form_page
def start(request: HttpRequest) -> HttpResponse:
    """A GET signs in. A POST, which another site cannot make, connects the present account."""
    if not settings.PROVIDER:
        raise Http404
    joining = account_of(request) if request.method == "POST" else None
    if joining and owed_step(request, joining) == Step.SECOND_FACTOR:
        return sessions.to_step(request, Step.SECOND_FACTOR)
    if joining and not sessions.is_recent(request):
        return render(request, "sign_in/once_more.html", {"then": next_page(request)})
    state, wanted = secrets.token_urlsafe(32), next_page(request)
    try:
        response = send_to_provider(request, state)
    except Refused as why:
        return _refusal(request, why, wanted)
    trips = [*request.session.get(_TRIPS, ()), [state, wanted, joining and joining.pk]]
    request.session[_TRIPS] = trips[-_MOST_TRIPS:]
    if request.method != "POST":
        return response
    # The pages' policy lets no form lead to another site, even by a redirect.
    onward = render(request, "sign_in/onward.html", {"url": response["Location"]})
    onward["Refresh"] = f"0; url={response['Location']}"
    return onward


@require_GET
def come_back(request: HttpRequest) -> HttpResponse:
    if not settings.PROVIDER:
        raise Http404
    trips = {state: rest for state, *rest in request.session.get(_TRIPS, ())}
    wanted, joining_id = trips.get(request.GET.get("state"), (reverse("studies"), None))
    present = account_of(request)
    joining = present if present and present.pk == joining_id else None
    try:
        user = account_for(claims_in(request), wanted, joining)
    except Refused as why:
        return _refusal(request, why, wanted)
    login(request, user)
    sessions.note_provider(request, settings.PROVIDER.issuer)
    return redirect(wanted)
