"""A design as a file to fill in: a row for each run, with room for its result."""

from hra_core.errors import InputError
from hra_core.formats.sheets.writer import Rows, write_csv, write_xlsx
from hra_core.timing.sampling import Design

# With a space, so that no parameter can have the same name.
ID_COLUMN, TIME_COLUMN, STATUS_COLUMN = "Run ID", "Result time", "Run status"
MOST_WORKBOOK_CELLS = 250_000


def _rows(design: Design) -> Rows:
    runs = zip(design.row_ids, design.values.tolist(), strict=True)
    header = [ID_COLUMN, *design.names, TIME_COLUMN, STATUS_COLUMN]
    return [header, *([name, *values, None, None] for name, values in runs)]


def design_csv(design: Design) -> bytes:
    return write_csv(_rows(design))


def design_xlsx(design: Design) -> bytes:
    if design.values.size > MOST_WORKBOOK_CELLS:
        cause = f"A design of over {MOST_WORKBOOK_CELLS:,} values comes as CSV only."
        raise InputError.at("format", cause)
    return write_xlsx(_rows(design), "Design", every_digit=False)
