"""A row that heads the steps beneath it, such as “2. Transfer”, is their task."""

import re

from hra_core.formats.tasks.nesting import TaskRow
from hra_core.formats.tasks.step_numbers import GOAL, Number, read_step

_NUMBERED = re.compile(
    r"(?:(?:phase|stage|part|section|task|step) )?(\d{1,4}(?:\.\d{1,4})*|[a-z](?=[.:)]| [-–]))"
    r"(?:[.:)] ?| [-–] | )(\S.*)",
    re.IGNORECASE,
)


def place_headings(rows: list[TaskRow]) -> None:
    """Gives them, and where it must their steps, the numbers or the indents that nest them."""
    sections: list[tuple[TaskRow, list[TaskRow]]] = []
    before: list[TaskRow] = []
    for row in rows:
        if row.is_heading:
            sections.append((row, []))
        else:
            (sections[-1][1] if sections else before).append(row)
    if not sections:
        return
    numbers = [_own_number(heading, steps) for heading, steps in sections]
    taken = [row.number for row in rows if row.number]
    if not taken:
        for _heading, steps in sections:
            for step in steps:
                step.indent = (step.indent[0] + 1, step.indent[1])
    elif all(numbers) and len({*numbers} - {*taken}) == len(numbers):
        for (heading, _steps), number in zip(sections, numbers, strict=True):
            heading.number = number
    else:
        # The steps count straight through, or afresh under each heading.
        last = max((row.number[0] for row in before if row.number), default=0)
        for place, (heading, steps) in enumerate(sections, last + 1):
            heading.number = (place,)
            for step in steps:
                step.number = step.number and (place, *step.number)


def _own_number(heading: TaskRow, steps: list[TaskRow]) -> Number | None:
    """The one that its steps begin with. Its title loses the number that it was written with."""
    below = [step.number for step in steps if step.number]
    number = below[0][:-1] if below else None
    if found := _NUMBERED.fullmatch(heading.title):
        written = read_step(found[1])
        # “2 pumps running” is no second task.
        is_marked = not heading.title.startswith(f"{found[1]} ") or found[2][0].isupper()
        if is_marked or written == number:
            heading.title = found[2]
            number = number if number and number[: len(written)] != written else written
    fits = number and all(each[: len(number)] == number != each for each in below)
    return number if fits or number == GOAL else None
