"""The cells of a text file or workbook, however saved. See docs/reference/spreadsheets.md."""
