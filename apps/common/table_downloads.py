"""Answering a request with a spreadsheet."""

from typing import Any

from django.http import HttpResponse

from apps.common.downloads import CSV, XLSX, download
from apps.common.serializers import ChoiceField, StrictSerializer
from hra_core.formats.tables.export import Export


class TableQuery(StrictSerializer):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"as": ChoiceField(["xlsx", "csv"], default="xlsx")}


def table_download(table: Export, form: str, stem: str, sheet: str) -> HttpResponse:
    if form == "csv":
        return download(table.as_csv(), CSV, f"{stem}.csv")
    return download(table.as_xlsx(sheet), XLSX, f"{stem}.xlsx")
