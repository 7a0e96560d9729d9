"""CAFTA's list of basic events, whose TYPE is a kind of component and whose -1 is no value."""

from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.table import Table

_ROLES = {"NAME": "name", "PROB": "probability", "DESC": "label"}
_SIGNS = {"NAME", "PROB", "C", "FACTOR", "SYM"}


def _columns(table: Table) -> dict[str, int]:
    return {heading.strip().upper(): at for at, heading in enumerate(table.headings[:200])}


def cafta_roles(table: Table) -> dict[int, str] | None:
    """None for any other table."""
    at = _columns(table)
    if not at.keys() >= _SIGNS:
        return None
    return {at[heading]: role for heading, role in _ROLES.items() if heading in at}


class CaftaRows:
    def __init__(self, table: Table) -> None:
        self._at = _columns(table)

    def is_initiator(self, row: Row) -> bool:
        return row.at(self._at["C"]) == "9" or row.at(self._at["SYM"]).upper() == "I"

    def has_no_value(self, row: Row) -> bool:
        return row.at(self._at["PROB"]) in ("-1", "-1.0", "-1,0")
