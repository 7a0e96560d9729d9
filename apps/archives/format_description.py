"""The format as the models have it now, to be held against `formats/<version>.json`."""

from pathlib import Path
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator

from apps.archives.rules import name_of
from apps.archives.tables import tables
from apps.common.stored_names import stored_name
from apps.projects.archive.values import Column, kind_of

FORMATS = Path(__file__).parent / "formats"
# Checked against the methods that are installed, so that a new one is no change of format.
_OPEN_CHOICES = {"failure_events.quantification.method"}


def description() -> dict[str, dict[str, str]]:
    """By table and field."""
    return {
        name: {field: _in_words(column) for field, column in sorted(table.columns.items())}
        | ({"seal": "SHA-256"} if table.is_sealed else {})
        for name, table in sorted(tables().items())
    }


def _in_words(column: Column) -> str:
    kind = kind_of(column)
    words = [kind]
    if kind == "reference" and isinstance(column.related_model, type):
        words = [f"id of {stored_name(column.related_model)}"]
    if column.choices and name_of(column) not in _OPEN_CHOICES:
        words.append("one of " + " ".join(sorted(str(key) for key, _ in column.flatchoices)))
    elif column.max_length:
        words.append(f"up to {column.max_length} characters")
    # Not `column.validators`, to which each database adds its own range.
    declared: list[Any] = column.deconstruct()[3].get("validators", [])
    for validator in declared:
        for bound, word in ((MinValueValidator, "from"), (MaxValueValidator, "to")):
            if isinstance(validator, bound):
                words.append(f"{word} {validator.limit_value:.15g}")
    words += ["may be empty"] * (column.blank and kind == "text") + ["may be null"] * column.null
    return ", ".join(words)
