"""The cells of a text file or a workbook, however it was saved. See docs/guides/imports.md."""
