"""The health check, and the answers to requests that fail: JSON under the API, else a page."""

import sys
from typing import Any

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.common import disk
from apps.common.refusals import TooMany, is_outage

_BUSY_SECONDS, _OUTAGE_SECONDS, _FULL_SECONDS = 2, 5, 60


def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error as error:
        if not disk.note_if_full(error):
            cause = "The database does not answer."
            return HttpResponse(cause, content_type="text/plain", status=503)
    if disk.is_full():
        return HttpResponse("The database's disk is full.", content_type="text/plain", status=503)
    return HttpResponse("ok", content_type="text/plain")


def _failure(
    request: HttpRequest, status: int, title: str, detail: str, **context: Any
) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": detail}, status=status)
    # Not given the request, so that the page needs neither a session nor the database.
    page = render_to_string("failure.html", {"title": title, "detail": detail, **context})
    return HttpResponse(page, status=status)


def _same_page(request: HttpRequest) -> str:
    path = request.get_full_path()
    return "/" if path.startswith("//") else path


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        detail = _(
            "This server does not answer to the name in the address. Whoever runs it can add "
            "that name, in HRA_URL or HRA_ALLOWED_HOSTS."
        )
        return _failure(request, 400, _("Unknown server name"), detail, leads_nowhere=True)
    if isinstance(exception, RequestDataTooBig):
        detail = _("It holds more than the server takes at once. Nothing was changed.")
    else:
        detail = _("Its address or its content is damaged. Nothing was changed.")
    return _failure(request, 400, _("The request could not be read"), detail)


def long_address(request: HttpRequest, most: int) -> HttpResponse:
    detail = _("An address may have at most %d characters. Nothing was changed.") % most
    return _failure(request, 414, _("The address is too long"), detail)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    detail = _("Your role does not allow it. An owner can change your role on the Team page.")
    return _failure(request, 403, _("You may not do this"), detail)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = _("Open it again and send it once more. Your browser must accept this site's cookies.")
    if reason.startswith(("Origin", "Referer")):
        detail = _(
            "It was sent from another address than the server's own. If that address is right, "
            "whoever runs the server must give it in HRA_URL."
        )
        return _failure(request, 403, _("This form was refused"), detail)
    return _failure(request, 403, _("This form has expired"), detail)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    detail = _("There is no such route.")
    if not request.path.startswith("/api/"):
        detail = _(
            "The address may be wrong, what it showed may have been deleted, or the study may "
            "not be shared with you. Its owner can add you on the Team page."
        )
    return _failure(request, 404, _("There is nothing here"), detail)


def too_many(request: HttpRequest, error: TooMany) -> HttpResponse:
    again = _same_page(request)
    response = _failure(request, 429, _("Please wait a while"), str(error.detail), again=again)
    response["Retry-After"] = error.wait
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    # These struck outside the view.
    if disk.note_if_full(sys.exception()):
        return disk_full(request)
    if is_outage(sys.exception()):
        return unavailable(request)
    detail = _(
        "This is a fault in the software, and what you saved before is safe. If it goes on, "
        "tell whoever runs the server: its log has the cause, under request %s."
    ) % getattr(request, "id", "-")
    title = _("Something went wrong on the server")
    return _failure(request, 500, title, detail, again=_same_page(request))


def disk_full(request: HttpRequest) -> HttpResponse:
    detail = _(
        "The server's disk is full, so nothing was changed. What you saved before is safe. "
        "Tell whoever runs the server: all goes on once there is room."
    )
    response = _failure(request, 503, _("The disk is full"), detail, again=_same_page(request))
    response["Retry-After"], response["Unavailable-Because"] = _FULL_SECONDS, "disk-full"
    return response


def busy(is_api: bool) -> HttpResponse:
    """The same for every request, so that it can be given before any work is done."""
    request = HttpRequest()
    request.path = "/api/" if is_api else "/"
    detail = _("The server has more to do than it can just now. Nothing was changed.")
    if not is_api:
        detail += " " + _("If this page has not loaded by itself in a moment, reload it.")
    response = _failure(request, 503, _("The server is busy"), detail, leads_nowhere=True)
    response["Retry-After"], response["Unavailable-Because"] = _BUSY_SECONDS, "busy"
    response["Cache-Control"], response["Content-Length"] = "no-store", len(response.content)
    return response


def unavailable(request: HttpRequest) -> HttpResponse:
    detail = _(
        "The server cannot use its database just now. What you saved before is safe. "
        "Try again in a moment."
    )
    response = _failure(request, 503, _("Not available for now"), detail, again=_same_page(request))
    response["Retry-After"] = _OUTAGE_SECONDS
    return response
