"""Storing a request, and later giving it to its view in its sender's name."""

import secrets
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from typing import Any

from django.core.handlers.wsgi import WSGIHandler, WSGIRequest
from django.db import transaction
from django.db.models import QuerySet
from django.db.models.functions import Now
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from apps.accounts.authentication import OnBehalf
from apps.common.api import Conflict
from apps.request_runs.lifecycle import held
from apps.request_runs.models import Payload, RequestRun
from apps.runs.models import Status

# No token, session or CSRF secret is among these.
_PASSED_ON = (
    *("PATH_INFO", "QUERY_STRING", "CONTENT_TYPE", "HTTP_ACCEPT"),
    *("HTTP_IDEMPOTENCY_KEY", "HTTP_ASK_FIRST", "HTTP_SEEN_UP_TO", "HTTP_PREFER"),
)
_OF_ONE_DELIVERY = {"content-length", "x-request-id", "vary"}
_ZONE = "hra_zone"


def environ_of(request: HttpRequest) -> dict[str, str]:
    passed = {name: str(request.META[name]) for name in _PASSED_ON if request.META.get(name)}
    zone = request.COOKIES.get(_ZONE, "")[:100]
    return {
        "HTTP_IDEMPOTENCY_KEY": secrets.token_hex(16),
        # PostgreSQL's JSON cannot hold a zero byte.
        **{name: value.replace("\0", "%00") for name, value in passed.items()},
        "HTTP_HOST": request.get_host(),
        "HTTP_COOKIE": f"{_ZONE}={zone}" if zone.isascii() and zone.isprintable() else "",
        "wsgi.url_scheme": request.scheme or "http",
    }


@dataclass
class _Attempt:
    run: RequestRun
    held: QuerySet[RequestRun]
    tell: Callable[[dict[str, Any]], None]


_attempt: ContextVar[_Attempt | None] = ContextVar("attempt", default=None)


def note_progress(fraction: float, **_signal: Any) -> None:
    if attempt := _attempt.get():
        attempt.tell({"progress": fraction})


def note_moment(mark: str, **_signal: Any) -> None:
    if attempt := _attempt.get():
        if attempt.run.moment not in ("", mark):
            raise Conflict(
                _(
                    "The server was interrupted, and the study has changed since you submitted "
                    "it. Nothing was submitted. Look at it, and submit again."
                )
            )
        attempt.tell({"moment": mark})


def note_write(**_signal: Any) -> None:
    attempt = _attempt.get()
    if attempt and not attempt.held.update(has_written=True, heard_at=Now()):
        raise Conflict(_("It was cancelled. Nothing was changed."))


@cache
def _handler() -> WSGIHandler:
    return WSGIHandler()


def replay(run_id: int, token: str, tell: Callable[[dict[str, Any]], None]) -> None:
    """Rights are checked afresh, since they may have changed while it waited."""
    own = held(run_id, token)
    run, payload = own.select_related("user").first(), Payload.objects.filter(run=run_id).first()
    if run is None or payload is None:
        return
    request = WSGIRequest(
        {
            **payload.headers,
            "REQUEST_METHOD": run.route.method,
            "CONTENT_LENGTH": str(len(payload.body)),
            "wsgi.input": BytesIO(payload.body),
            OnBehalf.KEY: run.user,
        }
    )
    before = _attempt.set(_Attempt(run, own, tell))
    try:
        response = _handler().get_response(request)
    finally:
        _attempt.reset(before)
    assert isinstance(response, HttpResponse)
    headers = {n: value for n, value in response.items() if n.lower() not in _OF_ONE_DELIVERY}
    with transaction.atomic():
        ending = {"status": Status.DONE, "progress": 1, "finished_at": Now()}
        if own.update(answer_status=response.status_code, **ending):
            Payload.objects.filter(run=run_id).update(headers=headers, body=response.content)
