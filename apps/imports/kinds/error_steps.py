"""Finding the study's step for each row of an error worksheet, and adding those that it lacks."""

from collections import defaultdict

from django.utils.translation import gettext as _

from apps.error_analyses.worksheet import Worksheet
from apps.imports.orders import Order
from apps.projects.edits import Edit
from apps.task_analyses.models import Task
from apps.task_analyses.outline import Node
from apps.task_analyses.positions import End, add_rows
from hra_core.formats.errors.rows import ErrorRow
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.reading import Reading
from hra_core.formats.tables.wording import name_key, quoted
from hra_core.formats.tasks.layout import TaskRow

Named = tuple[str, str]
"""A step's number and title, as the file has them."""


def plain(text: str) -> str:
    return name_key(cleaned(text)).rstrip(".")


class Steps:
    """A title counts for more than a number, which changes whenever a step is put in."""

    def __init__(self, order: Order, reading: Reading[list[ErrorRow]]) -> None:
        self.sheet, self._table = Worksheet(order.study), reading.tables[0]
        self._by_number = {node.number: node for node in self.sheet.outline}
        self._by_title: dict[str, list[Node]] = defaultdict(list)
        for node in self.sheet.outline:
            self._by_title[plain(node.title)].append(node)
        self._found: dict[Named, Node | None] = {}
        for row in reading.result():
            if (row.step, row.task) not in self._found:
                self._found[row.step, row.task] = self._find(row)
        self._new = self._nested([name for name, node in self._found.items() if node is None])

    def _find(self, row: ErrorRow) -> Node | None:
        table, numbered = self._table, self._by_number.get(row.step)
        titled = self._by_title.get(plain(row.task), []) if row.task else []
        column = table.column("step" if row.step else "task")
        if numbered and (not row.task or numbered in titled):
            return numbered
        if len(titled) == 1:
            if row.step:
                table.report.note(
                    _("Some steps have other numbers in the study, and were found by their titles.")
                )
            return titled[0]
        if titled:
            table.refuse(
                row.line, column, _("Several steps have this title. Give its number in the study.")
            )
        elif not row.task:
            table.refuse(
                row.line,
                column,
                _("The study has no step %s. Give its title to add it.") % row.step,
            )
        elif numbered:
            words = {"number": row.step, "ours": quoted(numbered.name), "theirs": quoted(row.task)}
            answer = table.report.ask(
                "unmatched",
                table.place(row.line, column),
                _(
                    "Step %(number)s is %(ours)s in the study, and %(theirs)s here. What are such "
                    "steps?"
                )
                % words,
                {
                    "by-number": _("The same steps, in other words"),
                    "new": _("New steps, to be added"),
                },
            )
            return numbered if answer == "by-number" else None
        return None

    def _nested(self, names: list[Named]) -> dict[Node, tuple[list[TaskRow], dict[Named, int]]]:
        """By the task that they go beneath: the rows, and the place of each step among them."""
        known = {number: node for (number, _title), node in self._found.items() if node}
        numbers = {number for number, _title in names}
        if numbers.isdisjoint(self._by_number):
            known = self._by_number | known
        found: dict[Node, tuple[list[TaskRow], dict[Named, int]]] = {}
        places: dict[str, tuple[Node, int]] = {}
        for number, title in sorted(
            names, key=lambda name: [int(n) for n in name[0].split(".") if n]
        ):
            parts = number.split(".")
            home: Node = self.sheet.outline.goal
            parent = None
            for depth in range(1, len(parts) + 1):
                prefix, is_own = ".".join(parts[:depth]), depth == len(parts)
                if prefix in places and not is_own:
                    home, parent = places[prefix]
                elif prefix in known and not is_own and parent is None:
                    home = known[prefix]
                else:
                    rows, at = found.setdefault(home, ([], {}))
                    rows.append(TaskRow(title * is_own, parent))
                    places[prefix] = home, (parent := len(rows) - 1)
                    at.update({(number, title): parent} if is_own else {})
        return found

    @property
    def count(self) -> int:
        return sum(len(rows) for rows, _places in self._new.values())

    def id_of(self, row: ErrorRow) -> int | None:
        node = self._found[row.step, row.task]
        return node.id if node else None

    def store(self, edit: Edit) -> dict[Named, int]:
        ids = {name: node.id for name, node in self._found.items() if node}
        for home, (rows, places) in self._new.items():
            tasks = add_rows(edit, rows, Task.objects.get(pk=home.id), End.LAST)
            ids |= {name: tasks[at].pk for name, at in places.items()}
        return ids
