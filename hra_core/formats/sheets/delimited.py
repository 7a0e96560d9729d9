"""Text with commas, semicolons, tabs or the like between its cells."""

import csv
import io
import re
from itertools import islice

from hra_core.errors import InputError
from hra_core.formats.sheets import limits
from hra_core.formats.sheets.cells import Sheet, cleaned

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
# What keeps a spreadsheet from taking text for a formula, and marks that were there before it.
GUARDED = re.compile(r"'*\s*[=+\-@＝＋－＠]")

_NAMED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table|head|meta|opsa-mef)", re.IGNORECASE)
_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")
# A code fence, or the rule under a header, as tables have in Markdown.
_DECORATION = re.compile(r"(?m)^(?:```\w*|\|?(?: ?:?-{3,}:? ?\|)+(?: ?:?-{3,}:?)?)[ \t]*(?=\r?$)")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def prepared(text: str) -> tuple[str, str]:
    """The text ready to split, and the delimiter that Excel's `sep=` line names, if any."""
    if len(text) > limits.LARGEST_FILE:
        megabytes = limits.LARGEST_FILE >> 20
        raise InputError.at("", f"The text is longer than the limit of {megabytes} MB.")
    if len(_CONTROL.findall(text, 0, 2000)) > 20 or text.count("\0", 0, 2000) > 1000:
        raise InputError.at("", "This is not a table. Save it as XLSX or CSV.")
    text = cleaned(text)
    if _MARKUP.match(text):
        cause = (
            "This is XML or a web page, not a table. If a spreadsheet opens it, save it as XLSX."
        )
        raise InputError.at("", cause)
    if "```" in text or "---" in text:
        text = _DECORATION.sub("", text)
    named = _NAMED.match(text)
    return (text[named.end() :], named[1]) if named and named[1] not in '"\r' else (text, "")


def split(text: str, delimiter: str, most_rows: int | None = None) -> Sheet:
    """Rows are numbered as a spreadsheet would number them."""
    sheet, source = Sheet("", delimiter), io.StringIO(text, newline="")
    # Spaces are kept, since they may be indentation, unless they stand before a quoted cell.
    padded = delimiter == " " or (delimiter != "\t" and f'{delimiter} "' in text)
    escapes = "'" in text or '="' in text
    reader = csv.reader(source, delimiter=delimiter, strict=True, skipinitialspace=padded)
    number = 0
    while len(sheet.rows) != most_rows:
        start, number = source.tell(), number + 1
        try:
            cells = next(reader)
        except StopIteration:
            break
        except csv.Error:  # A quotation mark that is part of the text, as in: "Stop" is pressed.
            source.seek(start)
            cells = _loosely(source.readline().rstrip("\r\n"), delimiter)
            if any(len(cell) > limits.LONGEST_CELL for cell in cells):
                raise InputError.at(f"Row {number}", limits.TOO_LONG_CELL) from None
        if cells:
            sheet.add(number, list(map(_unescaped, cells)) if escapes else cells)
    return sheet


def likely_delimiters(text: str) -> list[str]:
    """Those that most lines have, the surest first. A tab is never there by chance."""
    lines = list(islice((line for line in text[:200_000].splitlines() if line.strip()), 200))
    shares = {sign: sum(sign in line for line in lines) / max(len(lines), 1) for sign in "\t;,|"}
    return [sign for sign, share in shares.items() if share > (0 if sign == "\t" else 0.6)]


def _loosely(line: str, delimiter: str) -> list[str]:
    """A cell is quoted only if the marks stand at both of its ends."""
    sign = re.escape(delimiter)
    cell = re.compile(rf'(?: *"((?>[^"]|"")*+)" *|([^{sign}]*))(?:{sign}|$)')
    found = [each for each in islice(cell.finditer(line), limits.MOST_COLUMNS + 2) if each[0]]
    return [each[2] if each[1] is None else each[1].replace('""', '"') for each in found]


def _unescaped(cell: str) -> str:
    if cell.startswith("'") and GUARDED.match(cell):
        return cell[1:]
    kept = _KEPT_AS_TEXT.fullmatch(cell) if cell.startswith("=") else None
    return kept[1] if kept else cell
