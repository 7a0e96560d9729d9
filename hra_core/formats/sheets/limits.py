"""How much a table may hold. docs/reference/spreadsheets.md states these."""

LARGEST_FILE = 32 << 20
LARGEST_UNPACKED = 200 << 20
MOST_ROWS = 100_000
MOST_CELLS = 3_000_000
MOST_COLUMNS = 16_384
MOST_SHEETS = 500
LONGEST_CELL = 131_072
DEEPEST_XML = 100

# Titles and headings are not counted against the limit that is stated.
MOST_FILLED_ROWS = MOST_ROWS + 1000

TOO_MANY_ROWS = f"There are more rows than the limit of {MOST_ROWS:,}."
TOO_MANY_CELLS = f"There are more cells than the limit of {MOST_CELLS:,}."
TOO_MANY_COLUMNS = f"There are more columns than the limit of {MOST_COLUMNS:,}."
TOO_LONG_CELL = f"A cell has more characters than the limit of {LONGEST_CELL:,}."
