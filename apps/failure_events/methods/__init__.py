"""A folder for each kind of quantification, named for its key with `_` in place of `-`.

It has `worksheet.py`, which exports `METHOD`, and `templates/`, with `worksheet.html` or a page for
each tab. Where it needs them, it has `models.py`, `archive.py`, and `api.py` with its `ROUTES`.
"""
