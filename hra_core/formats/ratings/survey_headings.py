"""A survey that asks about several tasks has the task and the condition in each heading."""

import re
from functools import lru_cache

from hra_core.formats.tables.cream_wording import condition_mentioned, condition_named
from hra_core.formats.tables.wording import one_line

_PARTS = re.compile(r"\s*[\[\]]\s*|\s+[-–|]\s+|:\s+")
_STEP = re.compile(r"\b(?:task|step) (\d+(?:\.\d+)*)\b", re.IGNORECASE)
_QUESTION_NUMBER = re.compile(r"Q\d+(?:[_.]\d+)*\.?(?: |$)")


@lru_cache(maxsize=1024)
def task_and_condition(heading: str) -> tuple[str, str] | None:
    """From “1.2 Close the valve [Available time]”. A task is its number, its title, or both."""
    parts = [one_line(_QUESTION_NUMBER.sub("", x)) for x in _PARTS.split(heading[:2000])]
    parts = list(filter(None, parts))
    # A task's title may mention a condition, so a part that is a condition's name comes first.
    for find in (condition_named, condition_mentioned):
        for at in reversed(range(len(parts))):
            if (condition := find(parts[at])) and (task := " ".join(parts[:at] + parts[at + 1 :])):
                return (step[1] if (step := _STEP.search(task)) else task), condition
    return None
