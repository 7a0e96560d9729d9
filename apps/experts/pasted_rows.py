"""Experts pasted from a spreadsheet."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from hra_core.errors import InputError, not_one_of
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.sheets.delimited import split

COLUMNS = ("name", "role", "years", "weight", "email")
_HEADINGS = {column: column for column in COLUMNS} | {
    "expert": "name",
    "job": "role",
    "position": "role",
    "experience": "years",
    "years of experience": "years",
    "e-mail": "email",
    "e-mail address": "email",
}


def pasted_experts(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's number and filled cells. A first row that holds any heading names the columns."""
    rows = [(number, _trimmed(cells)) for number, cells in split(cleaned(text), "\t").rows]
    columns: tuple[str, ...] = COLUMNS
    if rows and _is_header(rows[0][1]):
        columns = tuple(_column(heading) for heading in rows.pop(0)[1])
        if len(set(columns)) < len(columns):
            raise InputError.at("text", _("Two headings name the same column."))
    for number, cells in rows:
        if len(cells) > len(columns):
            raise InputError.at("text", _("Row %d has more cells than there are columns.") % number)
        yield number, {name: cell for name, cell in zip(columns, cells, strict=False) if cell}


def _trimmed(cells: list[str]) -> list[str]:
    last = max(at for at, cell in enumerate(cells) if cell.strip())
    return [cell.strip() for cell in cells[: last + 1]]


def _is_header(cells: list[str]) -> bool:
    # "Expert" in the second column is somebody's role.
    known = [cell.lower() in _HEADINGS for cell in cells]
    return known[0] or sum(known) > 1 or any(known[2:])


def _column(heading: str) -> str:
    if heading.lower() not in _HEADINGS:
        raise InputError.at("text", _("Heading: %s") % not_one_of(heading, COLUMNS))
    return _HEADINGS[heading.lower()]
