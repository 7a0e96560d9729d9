"""CREAM's published tables, with the values that a team may correct."""

from collections.abc import Iterator

from hra_core.corrections import PROBABILITY, TableValue
from hra_core.cream import sources
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import FAILURE_TYPES, FUNCTIONS, nominal_source
from hra_core.results import Source


def published() -> Iterator[Source | TableValue]:
    yield from (x for x in vars(sources).values() if isinstance(x, Source) and x != sources.WEIGHTS)
    for key, kind in FAILURE_TYPES.items():
        source = nominal_source(key, "hollnagel")
        yield TableValue(f"cream/nominal/{key}", source, kind.label, kind.nominal, PROBABILITY)
        for end, words, value in zip(("p05", "p95"), ("5th", "95th"), kind.bounds, strict=True):
            label = f"{kind.label}: {words} percentile"
            yield TableValue(f"cream/{end}/{key}", sources.BOUNDS, label, value, PROBABILITY)
    for name, condition in CONDITIONS.items():
        for level in condition.levels:
            for function, value in zip(FUNCTIONS, level.multipliers, strict=True):
                key = f"cream/{name}/{level.key}/{function}"
                label = f"{condition.label}, {level.label.lower()}: {function}"
                yield TableValue(key, sources.MULTIPLIERS, label, value, (0.01, 100))
