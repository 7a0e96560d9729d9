"""How the API reads requests, pages lists and words refusals."""

from collections.abc import Iterable, Mapping
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext as _
from rest_framework.exceptions import APIException, ParseError, ValidationError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from apps.common.brevity import briefly
from apps.common.serializers import read_id, refuse
from hra_core.errors import InputError
from hra_core.formats.json_text import read_json


class Conflict(APIException):
    """The request was sound, but the study has moved on. `current` is what it holds now."""

    status_code = 409

    def __init__(self, detail: str, current: Mapping[str, Any] | None = None) -> None:
        super().__init__(detail)
        self.facts: dict[str, Any] = {} if current is None else {"current": current}


class JsonParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        content = stream.read(limit + 1)
        if len(content) > limit:
            raise ParseError(_("A request may hold at most %d MB.") % (limit // 2**20))
        try:
            return read_json(content, "body")
        except InputError as error:
            raise ParseError(str(error)) from None


class BytesParser(BaseParser):
    """Gives the body as it is, under `file`, whatever its content type."""

    media_type = "*/*"

    def read(self, stream: IO[Any]) -> Any:
        return stream.read()

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        return {"file": self.read(stream)}


class AnyAccept(DefaultContentNegotiation):
    """The address says what is wanted, so `Accept: text/csv` is no reason to refuse a download."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        first = next(iter(renderers))
        return first, first.media_type


class Pages(PageNumberPagination):
    page_size = 200
    page_size_query_param = "page_size"
    max_page_size = 10_000

    def get_page_size(self, request: Request) -> int:
        """DRF's own would put another size in place of a bad one, and not say so."""
        given = request.query_params.get("page_size")
        size = read_id(given) if given else self.page_size
        if not 1 <= size <= self.max_page_size:
            raise refuse("page_size", _("Give a whole number from 1 to %d.") % self.max_page_size)
        return size


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import (
        exception_handler,  # It reads the settings that name this module.
    )

    if isinstance(error, InputError):
        causes: dict[str, list[str]] = {}
        for place, cause in error.briefly():
            causes.setdefault(place or "non_field_errors", []).append(cause)
        error = ValidationError(causes)
    elif isinstance(error, ValidationError):
        error.detail = briefly(error.detail)
    response = exception_handler(error, context)
    # Added afterwards, since DRF makes text of every value in a refusal.
    if response is not None and (facts := getattr(error, "facts", None)):
        response.data.update(facts)
    return response
