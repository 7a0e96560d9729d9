"""Telling a written procedure from a table, and reading it."""

import re
from collections.abc import Callable

from hra_core.errors import InputError
from hra_core.formats.procedures import word
from hra_core.formats.procedures.lines import NOTICE, text_lines, typed_line
from hra_core.formats.procedures.steps import procedure_sheet, settle_numbers
from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import Sheet
from hra_core.formats.sheets.packages import Package
from hra_core.formats.tables.report import Report

# Word puts a tab after each number when its text is copied.
_AFTER_A_LABEL = re.compile(r"^([ \t]*\S{1,12})\t(?=[^\t\n]*$)", re.MULTILINE)


def word_procedure(content: bytes, roles: word.Roles, report: Report) -> Sheet | None:
    """None if it is no Word file."""
    if not content.startswith(b"PK\x03\x04") or len(content) > limits.LARGEST_FILE:
        return None
    try:
        package = Package(content)
    except Exception:  # The reader of workbooks says what is wrong with it.
        return None
    if word.DOCUMENT not in package:
        return None
    if word.is_too_large(package):
        raise InputError.at("", "Its text and formatting are larger than the limit of 30 MB.")
    try:
        lines = word.WordFile(package, roles, report).lines()
    except InputError:
        raise
    except Exception as error:  # A damaged file can trip the unpacking or the XML in any way.
        raise InputError.at("", "This Word file cannot be opened. It may be damaged.") from error
    settle_numbers(lines)
    return procedure_sheet(lines, report)


def text_procedure(text: str, is_header: Callable[[str], bool], report: Report) -> Sheet | None:
    """None for a table, or for a plain list in which every line is a task."""
    labels = {label.strip() for label in _AFTER_A_LABEL.findall(text)}
    if not all(label.endswith(":") or typed_line(0, f"{label} X").series for label in labels):
        return None
    text = _AFTER_A_LABEL.sub(r"\1 ", text)
    if re.search(r"\S[ ]*\t+[ ]*\S", text) or text.count("\n") > limits.MOST_ROWS:
        return None
    lines = text_lines(text)
    settle_numbers(lines)
    numbers = [line.number for line in lines if line.number]
    if any(is_header(line.whole or line.text) for line in lines[:5]):
        return None
    if len(numbers) < 2 or min(numbers)[-1] > 1:
        return None
    if len(numbers) == len(lines) and not any(NOTICE.match(line.text) for line in lines):
        return None
    return procedure_sheet(lines, report)
