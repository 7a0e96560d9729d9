"""An error worksheet with its actions, added to the study's or put in its place."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.actions.models import Action, ActionOrigin
from apps.actions.register import Register, add_actions
from apps.error_analyses.api import MOST_ERRORS
from apps.error_analyses.models import ErrorSettings, StepError
from apps.error_analyses.worksheet import Worksheet, settings_of
from apps.imports.kinds.error_steps import Steps, plain
from apps.imports.orders import Order, Plan
from apps.projects.edits import Edit
from hra_core.error_analysis.modes import LISTS, MODES, counterpart
from hra_core.errors import InputError
from hra_core.formats.errors.layout import ErrorLayout
from hra_core.formats.errors.rows import ACTION_FIELDS, ERROR_FIELDS, ActionRow, ErrorRow
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.wording import one_line

Errors = list[ErrorRow]


def _has_a_list(order: Order) -> bool:
    coded = StepError.objects.filter(study=order.study, mode__in=MODES)
    return coded.exists() or settings_of(order.study).pk is not None


def read(order: Order) -> Reading[Errors]:
    usual = settings_of(order.study).mode_list if _has_a_list(order) else ""
    return read_table(ErrorLayout(usual), order.source, order.options)


def stored(order: Order) -> Errors:
    """With a row for each step that is still to do."""
    sheet, actions = Worksheet(order.study), Register(order.study).answering("error")
    found = {node: [ErrorRow(node.number, node.title)] for node in sheet.to_do}
    for node, row in sheet.rows:
        own = [
            ActionRow(a.text, **{n: getattr(a, n) for n in ACTION_FIELDS})
            for a in actions.get(row.pk, ())
        ]
        values = {name: getattr(row, name) for name in ERROR_FIELDS}
        found.setdefault(node, []).append(ErrorRow(node.number, node.title, **values, actions=own))
    return [row for node in sheet.steps for row in found[node]]


def blank_form(order: Order) -> Errors:
    return [ErrorRow(node.number, node.title) for node in Worksheet(order.study).steps]


def _differences(old: object, new: object, names: Iterable[str], empties: bool) -> dict[str, Any]:
    def seen(value: Any) -> Any:
        return one_line(cleaned(value)) if isinstance(value, str) else value

    values = {name: getattr(new, name) for name in names}
    return {n: v for n, v in values.items() if (v or empties) and seen(getattr(old, n)) != seen(v)}


class _Errors:
    """A row is known again by its step and its words, so it keeps its links and its history."""

    def __init__(self, order: Order, reading: Reading[Errors], steps: Steps) -> None:
        self.order, self.steps = order, steps
        self.given = set(reading.tables[0].roles.values())
        self.rows = [row for row in reading.result() if row.is_filled]
        self.old = [row for _node, row in steps.sheet.rows]
        self.new_list = self._settle_the_list(reading)
        self.kept = self._matches()
        names = [name for name in ERROR_FIELDS if name in self.given]
        self.changes = {
            at: _differences(old, self.rows[at], names, order.replace)
            for at, old in self.kept.items()
        }
        staying = {row.pk for row in self.kept.values()}
        self.gone = [row for row in self.old if row.pk not in staying] * order.replace

    def _settle_the_list(self, reading: Reading[Errors]) -> str:
        """A study that has no list yet takes the file's. Otherwise the file's codes are recoded."""
        lists = [MODES[row.mode].list_key for row in self.rows if row.mode in MODES]
        usual = settings_of(self.order.study).mode_list
        if not _has_a_list(self.order):
            commonest = max(LISTS, key=lists.count)
            return commonest if commonest != usual else ""
        held, recoded = {row.mode for row in self.old}, 0
        for row in self.rows:
            mode = row.mode if row.mode in held else counterpart(row.mode, usual)
            row.mode, recoded = mode, recoded + (mode != row.mode)
        if recoded:
            text = _("Modes that take their code in the study's list, %(list)s: %(count)d.")
            reading.report.note(text % {"list": LISTS[usual], "count": recoded})
        return ""

    def _matches(self) -> dict[int, StepError]:
        ways: list[Callable[[Any], Hashable]] = [
            lambda row: tuple(plain(getattr(row, name)) for name in ERROR_FIELDS),
            lambda row: (row.mode, plain(row.error)) if row.mode or row.error else None,
        ]
        if self.order.replace:
            ways += [lambda row: plain(row.error) or None, lambda row: row.mode or None]
        left, found = {row.pk: row for row in self.old}, dict[int, StepError]()
        for way in ways:
            waiting: dict[Hashable, list[StepError]] = defaultdict(list)
            for old in reversed(left.values()):
                waiting[old.task_id, way(old)].append(old)
            for at, row in enumerate(self.rows):
                same = waiting.get((self.steps.id_of(row), way(row))) if way(row) else None
                if same and at not in found:
                    found[at] = left.pop(same.pop().pk)
        return found

    def store(self, edit: Edit) -> list[StepError]:
        if self.new_list:
            edit.create(ErrorSettings(study=edit.study, mode_list=self.new_list))
        tasks = self.steps.store(edit)
        for at, old in self.kept.items():
            edit.update(old, **self.changes[at])
        new = {
            at: StepError(
                study=edit.study,
                task_id=tasks[row.step, row.task],
                **{name: getattr(row, name) for name in ERROR_FIELDS},
            )
            for at, row in enumerate(self.rows)
            if at not in self.kept
        }
        edit.create_many(list(new.values()))
        if self.gone:
            edit.delete(*self.gone)
        return [self.kept.get(at) or new[at] for at in range(len(self.rows))]


class _Actions:
    """The same words, owner and date are one action, however many errors it answers."""

    def __init__(self, errors: _Errors) -> None:
        self.errors, register = errors, Register(errors.order.study)
        names = [name for name in ACTION_FIELDS if name in errors.given]
        linked = register.answering("error")
        known = {self._key(row.text, row): row for row in reversed(register.rows)}
        self.new: dict[Hashable, ActionRow] = {}
        self.changes: dict[Action, dict[str, Any]] = {}
        self.links: dict[tuple[int, Any], None] = {}
        staying = set()
        for at, row in enumerate(errors.rows):
            error = errors.kept.get(at)
            own = list(linked.get(error.pk, ())) if error else []
            for given in row.actions:
                key = self._key(given.action, given)
                same = [each for each in own if plain(each.text) == plain(given.action)]
                if error and same:
                    own.remove(
                        found := next((a for a in same if self._key(a.text, a) == key), same[0])
                    )
                    staying.add((error.pk, found.pk))
                elif key not in known:
                    self.new.setdefault(key, given)
                    self.links[at, key] = None
                    continue
                else:
                    found = known[key]
                    if not error or found not in linked.get(error.pk, ()):
                        self.links[at, found] = None
                changes = _differences(found, given, names, errors.order.replace)
                self.changes.setdefault(found, {}).update(
                    {n: v for n, v in changes.items() if v or n != "status"}
                )
        kept = (
            {row.pk for row in errors.kept.values()}
            if errors.order.replace and "action" in errors.given
            else ()
        )
        self.unlinked = [
            x
            for x in register.origins
            if x.error_id in kept and (x.error_id, x.action_id) not in staying
        ]

    @staticmethod
    def _key(text: str, row: Action | ActionRow) -> Hashable:
        return plain(text), plain(row.owner), row.due

    def store(self, edit: Edit) -> None:
        errors = self.errors.store(edit)
        values = (
            {"text": row.action} | {n: v for n in ACTION_FIELDS if (v := getattr(row, n))}
            for row in self.new.values()
        )
        added = dict(zip(self.new, add_actions(edit, values), strict=True))
        for row, changes in self.changes.items():
            edit.update(row, **changes)
        edit.create_many(
            [
                ActionOrigin(study=edit.study, error=errors[at], action=added.get(key, key))
                for at, key in self.links
            ]
        )
        if self.unlinked:
            edit.delete(*self.unlinked)


def plan(order: Order, reading: Reading[Errors]) -> Plan:
    made, steps = Plan(page=reverse("errors", args=[order.study.pk])), Steps(order, reading)
    if not reading.report.is_clear:
        return made
    actions = _Actions(errors := _Errors(order, reading, steps))
    added = len(errors.rows) - len(errors.kept)
    if len(errors.old) + added - len(errors.gone) > MOST_ERRORS:
        raise InputError.at("", _("A study has room for %s errors.") % f"{MOST_ERRORS:,}")
    made.tell(len(errors.gone), _("Errors deleted, as the file does not have them: %s."), loss=True)
    made.tell(sum(map(bool, errors.changes.values())), _("Errors changed: %s."), loss=True)
    made.tell(sum(map(bool, actions.changes.values())), _("Actions changed: %s."), loss=True)
    made.tell(
        len(actions.unlinked),
        _("Actions taken from an error, and kept in the register: %s."),
        loss=True,
    )
    made.tell(added, _("Errors added: %s."))
    made.tell(len(actions.new), _("Actions added: %s."))
    made.tell(
        sum(isinstance(key, Action) for _at, key in actions.links),
        _("Actions of the study that answer a further error: %s."),
    )
    made.tell(steps.count, _("Steps added: %s."))
    if errors.new_list:
        made.effects.append(_("The study takes the error modes of %s.") % LISTS[errors.new_list])
    made.steps.append(actions.store)
    return made
