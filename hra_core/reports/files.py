"""The outputs that need no Django, and the job that makes a large one in the background."""

from base64 import b64decode, b64encode
from collections.abc import Callable
from typing import Any

from hra_core.reports.model import Report
from hra_core.reports.pdf import write_pdf
from hra_core.reports.word import write_word
from hra_core.reports.workbook import write_workbook


def write_file(report: Report, form: str, word_template: bytes = b"") -> bytes:
    if form == "docx":
        return write_word(report, word_template)
    return {"pdf": write_pdf, "xlsx": write_workbook}[form](report)


def file_job(
    given: dict[str, Any], seed: int | None, progress: Callable[[float], None]
) -> dict[str, Any]:
    report, template = Report.model_validate(given["report"]), b64decode(given.get("template", ""))
    return {"file": b64encode(write_file(report, given["form"], template)).decode()}
