"""Answering a request with a file."""

from collections.abc import Iterable

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from drf_spectacular.types import OpenApiTypes

from apps.common.text import printable

CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(content: bytes, media_type: str, name: str) -> HttpResponse:
    disposition = content_disposition_header(True, name) or ""
    return HttpResponse(content, media_type, headers={"Content-Disposition": disposition})


def file_stem(study_name: str) -> str:
    return slugify(study_name, allow_unicode=True)[:80] or "study"


def file_responses(media_types: Iterable[str]) -> dict[tuple[int, str], OpenApiTypes]:
    """For `extend_schema(responses=...)`."""
    return {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in media_types}


def sheets_as_pdf(drawings: list[str], title: str, what: str) -> HttpResponse:
    from hra_core.reports.typesetting import typeset  # Typst is slow to load.

    [content] = typeset("sheets", {"title": printable(title), "sheets": drawings}, "pdf")
    return download(content, "application/pdf", f"{file_stem(title)}-{what}.pdf")
