"""From a procedure's lines to its steps: their hierarchy, their warnings and their notes."""

import re
from dataclasses import dataclass, field

from hra_core.errors import InputError
from hra_core.formats.procedures.lines import NOTICE, Line
from hra_core.formats.sheets.cells import Sheet
from hra_core.formats.tables.report import Report
from hra_core.formats.tables.wording import quoted, some

_FURNITURE = re.compile(r"(?i:page) \d+(?: (?:of|/) ?\d+)?|.*[^.]\.{4,} ?\d+|[-_=* ]{3,}")
_PLAN = re.compile(r"(?i:plan)(?: ?[\d.]+)?\s*[:–]")
_LONGEST_JUMP, _LONGEST_HEADING, _DEEPEST = 4, 10, 50


@dataclass
class _Step:
    line: Line
    own: tuple[int, ...] = ()
    """The number that it gets by its place."""
    count: int = 0
    notes: list[str] = field(default_factory=list)


def _may_follow(before: tuple[int, ...], number: tuple[int, ...]) -> bool:
    if not before or number[-1] <= 1:
        return True
    for at, part in enumerate(number):
        if part != (earlier := before[at] if at < len(before) else 0):
            return (
                0 < part - earlier <= _LONGEST_JUMP
                and max(number[at + 1 :], default=0) <= _LONGEST_JUMP
            )
    return len(number) == len(before)


def _starts_a_sentence(line: Line, before: Line, counts_on: bool) -> bool:
    """Like “2.5 bar” at the start of a line, where a step would begin with a capital."""
    if not line.whole or not line.text[0].islower():
        return False
    is_bare = line.whole.partition(" ")[0][-1].isdigit()
    unfinished = line.runs_on and before.text[:1].isupper() and before.text[-1] not in ".:!?"
    return not counts_on or (is_bare and unfinished)


def settle_numbers(lines: list[Line]) -> None:
    """Takes back the numbers that are none."""
    last: dict[str, tuple[int, ...]] = {}
    latest: tuple[int, ...] = ()
    before = Line(0, "")
    for line in lines:
        if line.whole and line.series == "i)" and before.series == "a)" and before.whole[:1] == "h":
            line.series = "a)"
        if line.number:
            earlier = (latest, last.get(line.series, latest))
            counts_on = any(_may_follow(each, line.number) for each in earlier)
            if _starts_a_sentence(line, before, counts_on):
                line.text, line.series, line.number = line.whole, "", ()
            else:
                last[line.series] = latest = line.number
        before = line


def _is_heading(line: Line, following: Line | None) -> bool:
    """Without a style, a few words above steps that are counted afresh."""
    short = len(line.text.split()) <= _LONGEST_HEADING and line.text[-1] not in ".,;!?"
    return short and not line.text[0].islower() and bool(following and following.number == (1,))


class _Reader:
    def __init__(self, lines: list[Line]) -> None:
        self.lines, self.steps = lines, list[_Step]()
        self.goal = _Step(Line(0, ""))
        self.open: list[_Step] = []
        self.notices: list[str] = []
        self.in_notice = False
        self.left_out: list[str] = []
        self.has_numbers = any(each.number for each in lines)

    def read(self) -> None:
        steps = [each for each in self.lines if each.series and not NOTICE.match(each.text)]
        restarts = sum(each.number == (1,) for each in steps) > 1
        following: list[Line | None] = [None]
        for line in reversed(self.lines[1:]):
            following.append(following[-1] if NOTICE.match(line.text) else line)
        for line, after in zip(self.lines, reversed(following), strict=False):
            if (
                not line.series
                and line.heading is None
                and restarts
                and not NOTICE.match(line.text)
            ):
                is_title = line is self.lines[0] and not (after and after.series)
                line.heading = 9 if not is_title and _is_heading(line, after) else None
            self._take(line)
        if self.notices and self.steps:
            self.steps[-1].notes += self.notices

    def _take(self, line: Line) -> None:
        is_first = line is self.lines[0] and not line.series
        if _FURNITURE.fullmatch(line.whole or line.text):
            self.left_out.append(line.whole or line.text)
        elif NOTICE.match(line.text) and not (line.number or line.cells):
            self.notices.append(line.text)
            self.in_notice = True
        elif _PLAN.match(line.text) and not line.series:
            self.steps.append(_Step(line))
        elif self.in_notice and self._goes_on(line, self.notices[-1]):
            self.notices[-1] += f"\n• {line.text}" if line.series else f" {line.text}"
        elif not self.steps and self._is_title(line, is_first):
            self.left_out += filter(None, [self.goal.line.text])
            self.goal.line = line
        elif line.series or line.heading:
            self._add(line)
        elif not self.open:
            self.left_out.append(line.text)
        elif not self.open[-1].notes and self._goes_on(line, self.open[-1].line.text):
            self.open[-1].line.text += f" {line.text}"
        elif self.open[-1].notes and self._goes_on(line, self.open[-1].notes[-1]):
            self.open[-1].notes[-1] += f" {line.text}"
        else:
            self.open[-1].notes.append(line.text)

    def _is_title(self, line: Line, is_first: bool) -> bool:
        if line.heading == 0:
            return self.goal.line.heading != 0
        if line.heading and is_first:  # Unless others of its level follow.
            return sum(each.heading == line.heading for each in self.lines) == 1
        return is_first

    def _goes_on(self, line: Line, before: str) -> bool:
        if line.heading or line.cells.keys() - {"notes"}:
            return False
        if line.series:
            return self.in_notice and line.series.startswith("bullet") and not self._of_steps(line)
        in_sentence = line.text[0].islower() or (line.text[0].isdigit() and before[-1] not in ".!?")
        wraps = line.indented or in_sentence or before[-1] == "," or self.in_notice
        return (line.runs_on and wraps) or (self.in_notice and bool(NOTICE.fullmatch(before)))

    def _of_steps(self, line: Line) -> bool:
        return any(each.line.series == line.series for each in self.open) or not self.has_numbers

    def _add(self, line: Line) -> None:
        del self.open[self._depth(line) :]
        if len(self.open) >= _DEEPEST:
            raise InputError.at(f"Row {line.place}", f"Steps are nested deeper than {_DEEPEST}.")
        parent = self.open[-1] if self.open else self.goal
        parent.count += 1
        step = _Step(line, (*parent.own, parent.count))
        if self.steps or not line.heading:
            line.cells["notices"] = "\n".join(self.notices)
        else:
            self.goal.notes += self.notices
        self.notices, self.in_notice = [], False
        self.steps.append(step)
        self.open.append(step)

    def _depth(self, line: Line) -> int:
        """How many of the open tasks it stands beneath."""
        above = [each.line for each in self.open]
        if line.heading:
            return sum(1 for each in above if each.heading and each.heading < line.heading)
        section = max((at + 1 for at, each in enumerate(above) if each.heading), default=0)
        for depth in range(len(above), max(section - 1, 0), -1):
            other = above[depth - 1]
            if other.number and other.number == line.number[: len(other.number)] != line.number:
                return depth
            if other.series == line.series and not other.heading:
                return depth - 1
        starts_over = line.series == "figures 1" and any(each.number for each in above)
        return section if starts_over else len(above)


def procedure_sheet(lines: list[Line], report: Report) -> Sheet:
    """As a task list with no header, whose rows are numbered as the lines are."""
    reader = _Reader(lines)
    reader.read()
    numbered = [step for step in reader.steps if step.own]
    if not numbered:
        cause = "No steps were found. Number them, or put them in a table with a column “Step”."
        raise InputError.at("", cause)
    # Its own numbers are kept where they can be, so that a gap or a repeat is reported.
    numbers = [step.line.number for step in numbered]
    keeps = all(numbers) and numbers.count((1,)) < 2
    if not keeps and any(step.line.number not in ((), step.own) for step in numbered):
        report.note("The steps are numbered by their places in the hierarchy, like 2.1.")
    if reader.left_out:
        left = some((quoted(text, 40) for text in reader.left_out), 12)
        report.note(f"These lines belong to no step, and were left out: {left}.")
    roles = ["step", "task", "notes"]
    roles += sorted({role for step in numbered for role in step.line.cells} - {*roles, "notices"})
    sheet = Sheet(roles=dict(enumerate(roles)))
    has_goal = numbers[0] != (0,) and bool(reader.goal.line.text or reader.goal.notes)
    for step in [reader.goal] * has_goal + reader.steps:
        cells = step.line.cells
        notes = (cells.get("notices"), cells.get("notes"), *step.notes)
        label = (
            "0"
            if step is reader.goal
            else ".".join(map(str, step.line.number if keeps else step.own))
        )
        own = [label, step.line.text or "(untitled)", "\n".join(filter(None, notes))]
        place = max(step.line.place, sheet.rows[-1].number + 1 if sheet.rows else 1)
        sheet.add(place, own + [cells.get(role, "") for role in roles[3:]])
    return sheet
