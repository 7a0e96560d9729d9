"""Cutting a serializer's refusal down to what a person would read, in the shape that it has."""

from typing import Any

from hra_core.errors import (
    LONGEST_CAUSE,
    LONGEST_PLACE,
    MOST_BYTES_SHOWN,
    MOST_SHOWN,
    elided,
    more_problems,
)


def briefly(detail: Any) -> Any:
    """The first few causes, and a count of the rest."""
    shown = passed_over = 0
    room = MOST_BYTES_SHOWN

    def cut(part: Any) -> Any:
        nonlocal shown, passed_over, room
        if isinstance(part, dict):
            kept = {}
            for name, each in part.items():
                if found := cut(each):
                    kept[place := elided(str(name), LONGEST_PLACE)] = found
                    room -= len(place.encode())
            return kept
        if isinstance(part, list):
            # An empty one stands for an item that is sound, and keeps the next one's place.
            causes = [found for each in part if (found := cut(each)) is not None]
            while passed_over and causes and not causes[-1]:
                causes.pop()
            return causes
        if shown >= MOST_SHOWN or room < 0:
            passed_over += 1
            return None
        cause = elided(part, LONGEST_CAUSE)
        shown, room = shown + 1, room - len(cause.encode())
        return cause

    found = cut(detail)
    if passed_over:
        causes = found.setdefault("non_field_errors", []) if isinstance(found, dict) else found
        causes.append(more_problems(passed_over))
    return found
