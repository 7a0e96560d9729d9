import logging
import re
import secrets
import time
from collections.abc import Callable
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from apps.common import disk, views
from apps.common.logs import request_id, without_secrets
from apps.common.refusals import TooMany, is_outage

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'self'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
# In bytes. Gunicorn and nginx stop at about 8,190 for the whole line, in words of their own.
_LONGEST_ADDRESS = 8000
_PLAIN_ID = re.compile(r"[A-Za-z0-9-]{8,64}")
_requests = logging.getLogger("hra.requests")
logger = logging.getLogger(__name__)


def named_requests(get_response: Handler) -> Handler:
    """Gives each request the identifier that its log lines, its answer and its error page carry."""

    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get("X-Request-ID", "") if settings.PROXIES else ""
        name = vars(request)["id"] = given if _PLAIN_ID.fullmatch(given) else secrets.token_hex(8)
        naming, start = request_id.set(name), time.monotonic()
        try:
            response = get_response(request)
            response["X-Request-ID"] = name
            if settings.LOG_REQUESTS and request.path != "/healthz":
                # Without the query, which may hold what a user typed.
                path = without_secrets(quote(request.path))
                took = 1000 * (time.monotonic() - start)
                _requests.info("%s %s %d %.0f ms", request.method, path, response.status_code, took)
            return response
        finally:
            request_id.reset(naming)

    return middleware


def short_addresses(get_response: Handler) -> Handler:
    """The same limit on every web server, so that what works on one works on all."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if len(request.get_full_path()) > _LONGEST_ADDRESS:
            return views.long_address(request, _LONGEST_ADDRESS)
        return get_response(request)

    return middleware


def public_scheme(get_response: Handler) -> Handler:
    """With an https HRA_URL, a request came by https unless a trusted proxy says otherwise.

    Else a proxy that does not say would have every request redirected to itself, for ever.
    """

    def middleware(request: HttpRequest) -> HttpResponse:
        if settings.PUBLIC_URL.startswith("https:"):
            request.META["wsgi.url_scheme"] = "https"
        return get_response(request)

    return middleware


def page_headers(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", _POLICY)
        # A page shown again by the Back button must not carry yesterday's numbers.
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware


class PassingRefusals(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, TooMany):
            return views.too_many(request, error)
        if disk.note_if_full(error):
            return views.disk_full(request)
        if is_outage(error):
            logger.error("The database is not available: %s", " ".join(str(error).split()))
            return views.unavailable(request)
        return None
