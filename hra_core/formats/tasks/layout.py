"""A task list: Step, Task, Activity, Failure and Plan."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hra_core.formats.procedures.reading import text_procedure, word_procedure
from hra_core.formats.sheets.cells import Row, Sheet
from hra_core.formats.tables.doubts import are_counts, numbers_in
from hra_core.formats.tables.layout import SURE, Layout, Match
from hra_core.formats.tables.options import Options
from hra_core.formats.tables.reading import read_table
from hra_core.formats.tables.report import Report
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key, looks_like_date, some, wordings
from hra_core.formats.tasks.columns import NAMING, headed_roles, unheaded_roles
from hra_core.formats.tasks.nesting import (
    DETAILS,
    TaskRow,
    nest_by_indent,
    nest_by_number,
    nest_by_parent,
    step_labels,
)
from hra_core.formats.tasks.rows import LONGEST_TEXT, TaskRows
from hra_core.formats.tasks.step_numbers import GOAL, counts_up, is_step, read_step, written
from hra_core.translatable import gettext_noop as _

__all__ = ["GOAL", "LONGEST_TEXT", "TaskLayout", "TaskList", "TaskRow", "read_pasted_tasks"]

_NUMBERED_TEXT = re.compile(r"(\d[\d.,٫-]{0,200}\)?)\s+(.+)", re.DOTALL)
_IN_WORD = wordings(
    {
        "task": "instruction,instructions,actions,procedure,procedure step,what to do,details",
        "notes": "notes,note,remarks,comments,key points,hazards,safety notes,expected result",
        "who": "role,responsible,responsibility,by whom,by,person,performer",
        "place": "location,area,place",
        "equipment": "equipment,tools,tools and equipment,tag,equipment tag",
    }
)
_REPEATING = re.compile(r"\b(?:repe[at]|times\b|count\b|quantity|qty|frequency|opportunit)")
_LEVEL = re.compile(r"(?:task )?level \d")


@dataclass
class TaskList:
    rows: list[TaskRow]
    notes: list[str] = field(default_factory=list)
    """What was left out or added, for the user to see."""


def read_pasted_tasks(text: str) -> TaskList:
    """Cells as a spreadsheet copies them. Commas in a paste are part of the text."""
    return read_table(TaskLayout(), text, Options(answers={"delimiter": "tab"})).result()


class TaskLayout(Layout[TaskList]):
    roles = {
        "step": _("Step number"),
        "task": _("Task"),
        "substep": _("Subtask's number"),
        "subtask": _("Subtask"),
        "activity": _("Activity"),
        "failure": _("Failure"),
        "plan": _("Plan"),
        "level": _("Outline level"),
        "parent": _("Parent"),
        "own_nominal": _("Own nominal value"),
        "own_nominal_reason": _("Reason for own value"),
        "notes": _("Warnings and notes"),
        "who": _("Who"),
        "place": _("Where"),
        "equipment": _("With what"),
    }
    repeatable = ("subtask",)
    headings = wordings(
        {
            "step": "step,steps,step no,step nr,step number,step id,task no,task nr,task number,"
            "task id,no task,hta no,hta step,hta number,wbs,outline number,subtask no,sub task no,"
            "substep no,schritt,étape,paso,langkah,مرحله",
            "task": "task,tasks,task name,task description,task title,task step,task steps,"
            "step name,step description,main task,aufgabe,tâche,tarea,tarefa,tugas,"
            "operasi kerja,وظیفه",
            "subtask": "subtask,subtasks,sub task,sub tasks,substep,sub step,task element,"
            "work element,elemen kerja,teilaufgabe,sous-tâche,subtarea,زیروظیفه",
            "activity": "cognitive activity,cognitive activities,activity type,cream activity,"
            "kegiatan kognitif",
            "failure": "failure,failure type,failure mode,error mode,error type,likeliest failure,"
            "cognitive failure,cognitive function failure,generic failure type,credible failure,"
            "likely failure,failure code,error code,potential failure,most likely failure,cff",
            "plan": "plan,plans,hta plan",
            "level": "outline level,depth,indent,hierarchy level",
            "parent": "parent,parent id,parent step,parent task,parent no",
            "own_nominal": "own nominal value,own nominal",
            "own_nominal_reason": "reason for own value,own nominal reason",
            "notes": "warnings and notes,warnings,warning,cautions,precautions",
            "who": "who,performed by,done by",
            "place": "where",
            "equipment": "with what",
        }
    )
    vague_headings = wordings(
        {
            "step": "no,nr,num,number,id,s no,sl no,ref,reference,item,code,n,nº,شماره,ردیف",
            "task": "title,description,name,operation,action,operator action,beschreibung,شرح",
            "activity": "activity,activities,aktivität,activité,actividad,فعالیت",
            "failure": "error,errors,failures,fehler,erreur,défaillance,fallo,خطا",
            "level": "level",
        }
    )
    lacking = "No column of tasks was found. Head one “Task”, or say which it is."

    def match(self, heading: str) -> Match | None:
        return Match("subtask", SURE) if _LEVEL.fullmatch(key(heading)) else super().match(heading)

    def suffices(self, roles: Collection[str]) -> bool:
        return "task" in roles

    def score(self, headings: Sequence[str], beneath: Sequence[Row]) -> int:
        found = self.matches(headings)
        filled = [text for text in headings if text]
        if len(found) < 2:
            # “1, Task” is a row. Alone, only the plainest heading is not somebody's task.
            sure = any(match == ("task", SURE) for match in found.values())
            plain = sure or [key(text) for text in filled] == ["description"]
            return int(plain and not any(map(is_step, filled)))
        if is_step(filled[0]) or not any(match.role in NAMING for match in found.values()):
            return 0
        return sum(strength for _role, strength in set(found.values()))

    def is_data(self, row: Row) -> bool:
        first, *rest = filter(None, map(str.strip, row.cells))
        return bool(rest) and first[0].isdigit() and is_step(first) and not looks_like_date(first)

    def recognise(self, table: Table) -> dict[int, str]:
        return headed_roles(table, self.matches(table.headings), super().recognise(table))

    def doubt(self, table: Table, column: int) -> str:
        cells, heading = table.specimen(column), key(table.heading(column))
        if are_counts(cells) and _REPEATING.search(heading):
            return "may say how often a step is done"
        levels = numbers_in(cells) if table.roles.keys() == {*table.columns("task")} else []
        deepens = [second - first for first, second in pairwise(levels)]
        if are_counts(cells) and deepens and max(deepens) == 1 and levels[0] == min(levels) <= 1:
            return "may hold the outline's levels"
        return super().doubt(table, column)

    def guess(self, sheet: Sheet) -> dict[int, str]:
        return dict(sheet.roles) or unheaded_roles(sheet)

    def prose(self, source: bytes | str, report: Report) -> Sheet | None:
        if isinstance(source, bytes):
            return word_procedure(source, self._roles_in_word, report)
        return text_procedure(source, self._is_header, report)

    def _is_header(self, line: str) -> bool:
        return any(self.score(line.split(sign), ()) for sign in ",;|")

    def _roles_in_word(self, headings: list[str]) -> dict[int, str]:
        """A procedure's table has plainer headings than a task analysis has."""
        found = {at: match.role for at, match in self.matches(headings).items()}
        found |= {at: _IN_WORD[key(t)] for at, t in enumerate(headings) if key(t) in _IN_WORD}
        kept = (*DETAILS, "step", "task", "activity", "failure", "plan")
        roles = {at: role for at, role in found.items() if role in kept}
        if "task" not in roles.values():  # “No., Step”, or “Step, Activity”.
            named = [at for at, role in roles.items() if role in ("step", "activity")]
            roles |= dict.fromkeys(named[1:][-1:], "task")
        tasks = [at for at, role in roles.items() if role == "task"]
        roles |= dict.fromkeys(tasks[1:], "notes")
        return roles if tasks and len(roles) > 1 else {}

    def read(self, tables: Sequence[Table]) -> TaskList:
        [table] = tables
        by_parent = table.column("parent") is not None and not _is_outline(table)
        rows = TaskRows(table, by_parent).read()
        if by_parent:
            rows = nest_by_parent(table, rows)
        elif _is_numbered(rows):
            rows = nest_by_number(table, rows)
            _note_renumbering(table, rows)
        else:
            for row in rows:
                row.number = None
            nest_by_indent(table, rows)
        return TaskList(rows, table.report.notes)


def _is_outline(table: Table) -> bool:
    cells = table.cells(table.column("step"))
    return all(map(is_step, cells)) and any("." in cell.strip(".") for cell in cells)


def _is_numbered(rows: list[TaskRow]) -> bool:
    if not any(row.number for row in rows):
        _take_numbers_from_titles(rows)
    numbers = [row.number for row in rows if row.number]
    if any(len(number) > 1 for number in numbers) or not numbers:
        return bool(numbers)
    # A running count beside rows that are indented says nothing of the hierarchy.
    indents = [row.indent for row in rows if row.number != GOAL] or [(0, 0)]
    (outer, fewest), (inner, most) = min(indents), max(indents)
    return outer == inner and most - fewest < 2


def _take_numbers_from_titles(rows: list[TaskRow]) -> None:
    """“1.2 Put on the apron”, in one cell. A title may begin “2.5 bar…”, so they must count up."""
    matches = [m for row in rows if (m := _NUMBERED_TEXT.fullmatch(row.title)) and is_step(m[1])]
    try:
        numbers = [read_step(match[1]) for match in matches]
    except ValueError:
        return
    if not rows or len(matches) < len(rows) or not counts_up(numbers):
        return
    if numbers[0][-1] <= 1 or len(set(map(len, numbers))) > 1:
        for row, match, number in zip(rows, matches, numbers, strict=True):
            row.number, row.title = number, match[2]


def _note_renumbering(table: Table, rows: list[TaskRow]) -> None:
    pairs = zip(rows, step_labels(rows), strict=True)
    changed = [
        f"{old} becomes {new}" for row, new in pairs if (old := written(row.number or ())) != new
    ]
    if changed and (table.header_row or table.sheet.roles) and table.report.is_clear:
        table.report.note(f"Tasks are numbered without gaps, so {some(changed, 3)}.")
