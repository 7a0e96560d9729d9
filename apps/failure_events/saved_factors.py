"""Which SLIM factor a saved change names. The migration and the archive's upgrade share this."""

from collections.abc import Iterable, Mapping
from typing import Any

from hra_core.levers import key_part

Rows = Iterable[Mapping[str, Any]]


def named_factors(changes: Rows, quantifications: Rows, factors: Rows) -> dict[int, int]:
    """By the change's id, the factor of that name on its event's adopted worksheet."""
    events = {row["id"]: row["event"] for row in quantifications if row["adopted"]}
    named = {
        (events[row["quantification"]], key_part(row["name"])): row["id"]
        for row in factors
        if row["quantification"] in events
    }
    found = {
        row["id"]: named.get((row["event"], row["lever"].partition(".")[0])) for row in changes
    }
    return {key: factor for key, factor in found.items() if factor}
