"""An error worksheet: a row for each error of a step, with its consequence and its actions."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from hra_core.error_analysis.modes import LISTS, MODES, NO_ERROR
from hra_core.error_analysis.ratings import GRADES
from hra_core.formats.errors import words
from hra_core.formats.errors.rows import (
    ACTION_FIELDS,
    ERROR_FIELDS,
    ERROR_TEXTS,
    LONGEST_NAME,
    LONGEST_TEXT,
    ActionRow,
    ErrorRow,
)
from hra_core.formats.procedures.lines import typed_line
from hra_core.formats.sheets.cells import Row
from hra_core.formats.tables.layout import Layout
from hra_core.formats.tables.own_words import UnknownWord, meaning_of
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import key, name_key, one_line, quoted, some, wordings
from hra_core.formats.tasks.step_numbers import is_step, read_step, written
from hra_core.translatable import gettext_noop as _

_NOTHING = ("-", "–", "—", "n/a", "na")
_LATE_STEP = 6
"""After so many steps, a fall back to 1.1 may be 1.10."""
_DITTO = ('"', "”", "〃", "ditto", "as above")


class ErrorLayout(Layout[list[ErrorRow]]):
    roles = {
        "step": _("Step number"),
        "task": _("Step"),
        "mode": _("Error mode or guideword"),
        "error": _("Error"),
        "kind": _("Kind"),
        "consequence": _("Consequence"),
        "severity": _("Severity"),
        "likelihood": _("Likelihood"),
        "recovery": _("Recovery"),
        "factors": _("Influencing factors"),
        "controls": _("Existing controls"),
        "action": _("Action"),
        "control": _("Rank of control"),
        "owner": _("Owner"),
        "due": _("Due"),
        "status": _("Status"),
        "rejected_because": _("Reason for rejection"),
    }
    repeatable = ("action",)
    headings = wordings(
        {
            "step": "step,step no,step nr,step number,step id,task no,task number,task id,hta no,"
            "hta step,task step no,step ref",
            "task": "task,task step,step description,task description,step text,subtask,task name",
            "mode": "guideword,guide word,guidewords,error mode,failure mode,mode,error code,"
            "hse guideword,sherpa mode,sherpa code,sherpa error mode,hse code",
            "error": "error,error description,failure description,human failure,potential error,"
            "potential human failure,likely human failures,what could go wrong,human error,"
            "description of error,credible error,failure,errors",
            "kind": "kind,kind of failure,kind of error",
            "consequence": "consequence,consequences,potential consequence,potential consequences,"
            "effect,effects,outcome",
            "severity": "severity,criticality,consequence severity,sev",
            "likelihood": "likelihood,probability,frequency",
            "recovery": "recovery,recovery step,potential to recover,error recovery,detection,"
            "recovery opportunity,recovery potential",
            "factors": "pif,pifs,psf,psfs,factors,influencing factors,performance shaping factors,"
            "performance influencing factors",
            "controls": "existing controls,controls,safeguards,existing safeguards,barriers,"
            "current controls,control measures,existing control measures,existing measures",
            "action": "action,actions,recommendation,recommendations,further measures,remedy,"
            "remedial strategy,remedial measures,remedial action,recommended action,"
            "further action,additional measures,risk reduction measures,measures to prevent",
            "control": "rank of control,hierarchy of control,hierarchy of controls,control rank",
            "owner": "owner,action owner,responsible,assigned to,action by,by whom,actionee",
            "due": "due,due date,target date,deadline,by when,date due",
            "status": "status,action status",
            "rejected_because": "reason for rejection,rejected because",
        }
    )
    vague_headings = wordings(
        {
            "step": "no,nr,number,ref,id,item",
            "task": "activity,title",
            "mode": "code,error type,failure type",
            "error": "description",
            "severity": "c",
            "likelihood": "p",
            "owner": "who",
            "due": "when,date",
        }
    )
    lacking = "A column of steps and one of errors are needed. Head them “Step” and “Error”."

    def __init__(self, usual_list: str | None = None) -> None:
        """With a study's list, even an empty one, a code's list must be settled."""
        self.usual_list = usual_list

    def suffices(self, roles: Collection[str]) -> bool:
        return all(
            any(role in roles for role in pair) for pair in (("step", "task"), ("error", "mode"))
        )

    def recognise(self, table: Table) -> dict[int, str]:
        """“Task step” heads numbers in some sheets, and “Error type” codes or kinds."""
        roles = super().recognise(table)
        for column, match in self.matches(table.headings).items():
            cells = table.specimen(column)
            if not cells:
                continue
            if match.role == "mode" and all(key(cell) in words.KIND_WORDS for cell in cells):
                roles[column] = "kind"
            elif match.role == "task" and "step" not in roles.values() and all(map(is_step, cells)):
                roles[column] = "step"
            elif (
                match.role == "step"
                and "task" not in roles.values()
                and not any(map(is_step, cells))
            ):
                roles[column] = "task"
        if "task" not in roles.values():  # “Step, Description, Error”.
            described = (at for at, text in enumerate(table.headings) if key(text) == "description")
            roles |= {at: "task" for at in described if at not in roles}
        return roles

    def read(self, tables: Sequence[Table]) -> list[ErrorRow]:
        [table] = tables
        return _Rows(table, self.usual_list).read()


class _Rows:
    def __init__(self, table: Table, usual_list: str | None) -> None:
        self.table, self.at, self.usual_list = table, table.columns_by_role(), usual_list
        self.rows: list[ErrorRow] = []
        self.steps, self.modes, self.days = self._steps(), self._modes(), self._days()
        self.taken_as: dict[str, str] = {}

    def _cell(self, row: Row, role: str) -> str:
        return "" if (cell := row.at(self.at[role])).lower() in _NOTHING else cell

    def _refuse(self, row: Row, role: str, cause: str) -> None:
        self.table.refuse(row.number, self.at[role], cause)

    def _steps(self) -> dict[int, tuple[str, str]]:
        """By row, its step's number and title. A blank step is the one above."""
        numbers, titles = {}, {}
        for row in self.table.rows:
            cell, titles[row.number] = self._cell(row, "step"), one_line(self._cell(row, "task"))
            both = typed_line(
                0, cell if self.at["task"] is None else "" if cell else titles[row.number]
            )
            if both.number and (self.at["step"] is None or self.at["task"] is None):
                numbers[row.number], titles[row.number] = both.number, both.text
            elif cell and cell.lower() not in _DITTO:
                try:
                    numbers[row.number] = read_step(cell)
                except ValueError as error:
                    self._refuse(row, "step", str(error))
        self._count_on(numbers)
        found, above = {}, ("", "")
        named: dict[str, str] = {}
        for row in self.table.rows:
            number, title = written(numbers.get(row.number, ())), titles[row.number]
            title = "" if title.lower() in _DITTO else title
            if number and title and name_key(named.setdefault(number, title)) != name_key(title):
                self._refuse(row, "task", f"Step {number} is {quoted(named[number])} further up.")
            if number or (title and name_key(title) != name_key(above[1])):
                above = number, title or named.get(number, "")
            if not any(above):
                self._refuse(row, "step", "This row has no step, and none stands above it.")
            elif len(title) > LONGEST_TEXT:
                self._refuse(row, "task", f"This has more than {LONGEST_TEXT} characters.")
            found[row.number] = above
        return found

    def _count_on(self, numbers: dict[int, tuple[int, ...]]) -> None:
        """A worksheet need not list every step, so only a number that falls back is doubted."""
        doubted = {}
        before: tuple[int, ...] = ()
        for line, number in numbers.items():
            tenfold = (number[0], number[-1] * 10)
            if (
                len(number) == 2
                and number < before <= tenfold
                and before[:2] >= (number[0], _LATE_STEP)
            ):
                doubted[line] = number = tenfold
            before = number
        if not doubted:
            return
        line, meant = min(doubted.items())
        answer = self.table.report.ask(
            "steps",
            self.table.place(line, self.at["step"]),
            f"{written(numbers[line])} stands where {written(meant)} would. A spreadsheet turns "
            "1.10 into 1.1 unless the column is formatted as text. Which is it?",
            {"count-on": f"It is {written(meant)}", "as-written": "It is as written"},
        )
        if answer != "as-written":
            numbers.update(doubted)

    def _modes(self) -> dict[int, str]:
        possible = {}
        for row in self.table.rows:
            try:
                if cell := self._cell(row, "mode"):
                    possible[row.number] = words.possible_modes(cell)
            except ValueError as error:
                self._refuse(row, "mode", str(error))
        chosen = self._list(possible)
        return {
            line: keys[0]
            if len(keys) == 1
            else next((k for k in keys if MODES[k].list_key == chosen), MODES[keys[0]].code)
            for line, keys in possible.items()
        }

    def _list(self, possible: Mapping[int, list[str]]) -> str:
        report, heading = self.table.report, key(self.table.heading(self.at["mode"]))
        open_rows = {line: keys for line, keys in possible.items() if len(keys) > 1}
        shown = {MODES[k[0]].list_key for k in possible.values() if len(k) == 1 and k != [NO_ERROR]}
        named = [each for each in LISTS if each in heading.split()]
        by_heading = ["hse"] * heading.replace(" ", "").startswith("guideword")
        known = named or (list(shown) if len(shown) == 1 else by_heading)
        differing = [n for n, k in open_rows.items() if len({MODES[x].label for x in k}) > 1]
        if not open_rows:
            return ""
        if known or report.answer("modes"):
            chosen = report.answer("modes") or known[0]
        elif not differing:
            same_codes = all(len({MODES[x].code for x in k}) == 1 for k in open_rows.values())
            return self.usual_list or ("" if self.usual_list is None and same_codes else "hse")
        elif self.usual_list is None:
            report.note("The file does not say whether its codes are HSE's or SHERPA's.")
            return ""
        else:
            meanings = {MODES[k].list_key: MODES[k] for k in open_rows[differing[0]]}
            return report.ask(
                "modes",
                self.table.place(differing[0], self.at["mode"]),
                "HSE and SHERPA give the same codes different meanings. Whose are these?",
                {k: f"{LISTS[k]}'s: {m.code} is “{m.label}”" for k, m in meanings.items()},
            )
        if differing:
            mode = next(MODES[k] for k in open_rows[differing[0]] if MODES[k].list_key == chosen)
            report.note(
                f"The codes were read as {LISTS[chosen]}'s, so {mode.code} is “{mode.label}”."
            )
        return chosen

    def _days(self) -> dict[int, date]:
        possible = {}
        for row in self.table.rows:
            try:
                if (cell := self._cell(row, "due")) and key(cell) not in ("tbd", "tbc", "tba"):
                    possible[row.number] = words.possible_days(cell)
            except ValueError as error:
                self._refuse(row, "due", str(error))
        shown = {next(iter(days)) for days in possible.values() if len(days) == 1}
        doubtful = [line for line, days in possible.items() if len(set(days.values())) > 1]
        order = next(iter(shown)) if len(shown) == 1 else ""
        if doubtful and (not order or self.table.report.answer("dates")):
            choices = {
                name: f"{day.day} {day:%B %Y}" for name, day in possible[doubtful[0]].items()
            }
            place = self.table.place(doubtful[0], self.at["due"])
            order = self.table.report.ask("dates", place, "Which day is this?", choices)
        return {
            line: days.get(order) or next(iter(days.values())) for line, days in possible.items()
        }

    def _text(self, row: Row, column: int | None, longest: int = LONGEST_TEXT) -> str:
        text = "\n".join(filter(None, map(one_line, row.at(column).splitlines())))
        if len(text) > longest:
            self.table.refuse(row.number, column, f"This has more than {longest} characters.")
        return text

    def _word(self, row: Row, role: str, known: Mapping[str, str]) -> str:
        cell = self._cell(row, role)
        if cell and key(cell) not in known:
            what = ErrorLayout.roles[role].lower()
            error = UnknownWord(cell, role, f"a known {what}", {x: x for x in known.values()})
            return meaning_of(self.table, row.number, self.at[role], error)
        return known.get(key(cell), "")

    def _grade(self, row: Row, role: str) -> str:
        cell = self._cell(row, role).removesuffix(".0")
        if not (len(cell) == 1 and cell in "12345"):
            grade = self._word(row, role, words.GRADE_WORDS)
            if grade and not grade.startswith(key(cell)):
                self.taken_as[key(cell)] = f"{quoted(cell)} as {grade}"
            return grade
        answer = self.table.report.ask(
            "grades",
            self.table.place(row.number, self.at[role]),
            "A severity or a likelihood is low, medium or high. What do these numbers stand for?",
            {
                name: ", ".join(f"{n} {GRADES[each].lower()}" for n, each in enumerate(scale, 1))
                for name, scale in words.SCALES.items()
            },
        )
        if answer and int(cell) > len(words.SCALES[answer]):
            self._refuse(row, role, f"{cell} is beyond the scale that was chosen.")
            return ""
        return words.SCALES[answer][int(cell) - 1] if answer else ""

    def _actions(self, row: Row) -> list[ActionRow]:
        texts = [self._text(row, column) for column in self.table.columns("action")]
        texts = [text for text in texts if text and text.lower() not in (*_NOTHING, "none")]
        if not texts and (stray := [name for name in ACTION_FIELDS if self._cell(row, name)]):
            self._refuse(row, stray[0], "This belongs to an action, and the row has none.")
        status = self._word(row, "status", words.STATUS_WORDS)
        reason = self._text(row, self.at["rejected_because"])
        if status == "rejected" and not reason:
            self._refuse(row, "status", "A rejection needs a column “Reason for rejection”.")
        control = self._word(row, "control", words.CONTROL_WORDS)
        owner = one_line(self._text(row, self.at["owner"], LONGEST_NAME))
        return [
            ActionRow(t, control, owner, self.days.get(row.number), status, reason) for t in texts
        ]

    def read(self) -> list[ErrorRow]:
        for row in self.table.rows:
            found = ErrorRow(
                *self.steps[row.number],
                mode=self.modes.get(row.number, ""),
                kind=self._word(row, "kind", words.KIND_WORDS),
                severity=self._grade(row, "severity"),
                likelihood=self._grade(row, "likelihood"),
                actions=self._actions(row),
                line=row.number,
            )
            for name in ERROR_TEXTS:
                setattr(found, name, self._text(row, self.at[name]))
            above = self.rows[-1] if self.rows else None
            same_step = above and (above.step, above.task) == (found.step, found.task)
            if above and same_step and above.is_filled and self._only_goes_on(row):
                above.actions += found.actions
            elif found.actions and not found.is_filled:
                self._refuse(row, "action", "This action has no error, in its row or above it.")
            else:
                self.rows.append(found)
        if self.taken_as:
            self.table.report.note(f"These were read as grades: {some(self.taken_as.values())}.")
        return self.rows

    def _only_goes_on(self, row: Row) -> bool:
        """A further action of the error above, whose own cells are empty or merged."""
        copied = self.table.sheet.copied
        columns = (self.at[name] for name in ERROR_FIELDS)
        return all(not row.at(column) or (row.number, column) in copied for column in columns)
