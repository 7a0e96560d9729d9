"""One report in each of its four forms. Nothing here reads the database."""

from pathlib import Path

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from hra_core.reports.files import write_file
from hra_core.reports.model import Report
from hra_core.reports.typesetting import font_notice

CONTENT_TYPES = {
    "html": "text/html; charset=utf-8",
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_STYLE_SHEETS = ("css/tokens.css", "css/base.css", "css/report.css")


def render(report: Report, form: str, site: str = "", word_template: bytes = b"") -> bytes:
    """With `site`, such as https://hra.example.org, the web page links to the live working."""
    if form != "html":
        return write_file(report, form, word_template)
    styles = (Path(str(finders.find(name))).read_text("utf-8") for name in _STYLE_SHEETS)
    context = {"report": report, "styles": "".join(styles), "linked": bool(site), "site": site}
    context["font_notice"] = font_notice(report)
    return render_to_string("reports/document.html", context).encode()
