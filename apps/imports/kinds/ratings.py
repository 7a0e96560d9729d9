"""Experts' ratings, keyed in to the open round, and the analyst's along with them."""

from collections import defaultdict
from functools import partial

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.assessments.models import Answer
from apps.experts.models import Expert
from apps.imports.kinds import analyst_ratings
from apps.imports.orders import Order, Plan
from apps.imports.panel import Panel
from apps.projects.edits import Edit
from apps.projects.models import Study
from apps.task_analyses.models import Task
from apps.task_analyses.outline import Node, Outline
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import InputError
from hra_core.formats.ratings.layout import RatingLayout
from hra_core.formats.ratings.rows import Rated, RatingRow, Ratings, TaskName
from hra_core.formats.sheets.cells import Numeric, cleaned
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.table import Table
from hra_core.formats.tables.wording import name_key, quoted, unknown

MOST_ANSWERS = 200_000
_ABOUT = ("role", "years", "weight", "left_out_because")

Question = tuple[int, int, str]
"""The expert, the task and the condition."""


def read(order: Order) -> Reading[Ratings]:
    return read_table(RatingLayout(), order.source, order.options)


def _standing(study: Study) -> dict[Question, Rated]:
    """Each expert's latest. A comment alone leaves the earlier answer standing."""
    found: dict[Question, Rated] = {}
    rows = Answer.objects.filter(study=study).order_by("round__number")
    for expert, task, condition, *values in rows.values_list(
        "expert", "task", "condition", *Rated._fields
    ):
        rated, question = Rated(*values), (expert, task, condition)
        if rated.is_answer:
            found[question] = rated
        elif rated.comment:
            found[question] = found.get(question, rated)._replace(comment=rated.comment)
    return found


def stored(order: Order) -> Ratings:
    panel, outline = Panel(order.study), Outline(order.study)
    answers: dict[tuple[int, int], dict[str, Rated]] = defaultdict(dict)
    for (expert, task, condition), rated in _standing(order.study).items():
        answers[expert, outline.by_id[task].place][condition] = rated
    rows = []
    for (expert, place), given in sorted(answers.items()):
        node = outline.nodes[place]
        rows.append(
            RatingRow(panel.names[expert], TaskName(node.number, node.title), 0, answers=given)
        )
    about = {
        panel.names[e.pk]: {name: v for name in _ABOUT if (v := getattr(e, name)) not in ("", None)}
        for e in panel.experts
    }
    return Ratings(about, rows, list(analyst_ratings.stored(order, outline)))


def blank_form(order: Order) -> Ratings | None:
    """A row for each expert and each task that the panel is asked about, if there are such."""
    panel, asked = Panel(order.study), [node for node in Outline(order.study) if node.asked]
    rows = [
        RatingRow(name, TaskName(node.number, node.title), 0)
        for name in panel.names.values()
        for node in asked[: MOST_ANSWERS // len(CONDITIONS) // len(panel.names)]
    ]
    return Ratings({name: {} for name in panel.names.values()}, rows) if rows else None


class _Tasks:
    def __init__(self, study: Study, table: Table) -> None:
        self.table, self.outline = table, Outline(study)
        self.by_number = {node.number: node for node in self.outline}
        self.by_title: dict[str, list[Node]] = defaultdict(list)
        for node in self.outline:
            self.by_title[name_key(cleaned(node.title))].append(node)
        self.refusals = 0

    def find(self, row: RatingRow) -> Node | None:
        try:
            return self._named(row)
        except ValueError as error:
            self.refusals += 1
            column = self._column("task" if row.task.title else "step")
            self.table.refuse(row.line, column, str(error))
            return None

    def _named(self, row: RatingRow) -> Node:
        step, title = row.task
        if any(map(str.isalpha, row.sole_cell)) and name_key(row.sole_cell) in self.by_title:
            step, title = "", row.sole_cell
        titled = self.by_title.get(name_key(title), []) if title else []
        if not step:
            if not title or len(titled) == 1:
                return titled[0] if title else self.outline.goal
            if titled:
                raise ValueError(
                    _("Several tasks are called %s. Give the step's number.") % quoted(title)
                )
            near = [node.title for node in self.outline.nodes[:500]] if self.refusals < 20 else []
            raise ValueError(unknown(title, _("a task of this study"), near))
        if (node := self.by_number.get(step)) is None:
            raise ValueError(_("This study has no step %s. Import its tasks first.") % step)
        if title and node not in titled:
            cause = _(
                "Step %(step)s of this study is %(ours)s, not %(theirs)s. "
                "Correct one, or leave a column out."
            )
            raise ValueError(
                cause % {"step": step, "ours": quoted(node.name), "theirs": quoted(title)}
            )
        if (
            isinstance(row.sole_cell, Numeric)
            and not title
            and step.count(".") == 1
            and f"{step}0" in self.by_number
        ):
            cause = _(
                "%(step)s is stored as a number, so it may have been typed as %(step)s0. "
                "Format the column as text, and check it."
            )
            place = self.table.place(row.line, self._column("step"))
            self.table.report.ask(
                "steps", place, cause % {"step": step}, {"as-written": _("All are as written")}
            )
        return node

    def _column(self, role: str) -> int:
        return [
            *self.table.columns(role),
            *self.table.columns("step"),
            *self.table.columns("task"),
            *self.table.columns("task_answers"),
        ][0]


def plan(order: Order, reading: Reading[Ratings]) -> Plan:
    ratings, study, table = reading.result(), order.study, reading.tables[0]
    if sum(len(row.answers) for row in ratings.rows) > MOST_ANSWERS:
        cause = _("One import stores at most the limit of %s answers. Split the file.")
        raise InputError.at("", cause % f"{MOST_ANSWERS:,}")
    made = Plan(page=reverse("panel-results", args=[study.pk]))
    panel, tasks, standing = Panel(study), _Tasks(study, table), _standing(study)
    experts = {name: panel.named(name) for name in ratings.experts}
    for name, about in ratings.experts.items():
        _describe(made, experts[name], about)
    in_round = {
        (a.expert_id, a.task_id, a.condition): a for a in Answer.objects.filter(round=panel.round)
    }
    new: list[tuple[Expert, int, str, Rated]] = []
    changed: list[tuple[Answer, Rated]] = []
    seen: dict[tuple[int, int, str], Rated] = {}
    for row in ratings.rows:
        expert, node = experts[row.expert], tasks.find(row)
        if node is None:
            continue
        row.task = TaskName(node.number, node.title)  # The preview shows which task was found.
        for condition, rated in row.answers.items():
            if (twice := (id(expert), node.id, condition)) in seen:
                if seen[twice] != rated:
                    table.refuse(row.line, None, _("An earlier row answers this otherwise."))
                continue
            seen[twice] = rated
            question = (expert.pk, node.id, condition)
            held = in_round.pop(question, None)
            if question in standing and _says_no_more(rated, standing[question]):
                continue
            if held:
                changed.append((held, rated))
            else:
                new.append((expert, node.id, condition, rated))
    gone = [a for question, a in in_round.items() if question in standing] if order.replace else []
    panel.add_to(made, bool(new or changed or gone))
    made.tell(
        len(gone),
        _("Answers deleted from this round, as the file does not have them: %s."),
        loss=True,
    )
    made.tell(len(changed), _("Answers of this round that are overwritten: %s."), loss=True)
    if new:
        text = _("Answers added to %(round)s, marked as keyed in: %(count)s.")
        made.effects.append(text % {"round": str(panel.round).lower(), "count": f"{len(new):,}"})
    if made.steps:
        made.tell(len(seen) - len(new) - len(changed), _("Answers that stand already: %s."))
        made.steps.append(partial(_store, panel=panel, new=new, changed=changed, gone=gone))
    if ratings.analyst is not None:
        analyst_ratings.plan(made, order, ratings.analyst, tasks.find, table)
        made.page = made.page if ratings.rows else reverse("conditions", args=[study.pk])
    return made


def _says_no_more(rated: Rated, standing: Rated) -> bool:
    same_comment = name_key(rated.comment) in ("", name_key(cleaned(standing.comment)))
    return same_comment and (not rated.is_answer or rated[:3] == standing[:3])


def _describe(made: Plan, expert: Expert, about: dict[str, str | float]) -> None:
    differing = {
        name: value
        for name, value in about.items()
        if name_key(str(value)) != name_key(cleaned(str(getattr(expert, name))))
    }
    if expert.pk is None:
        for name, value in differing.items():
            setattr(expert, name, value)
    elif differing:
        fields = ", ".join(str(getattr(Expert, name).field.verbose_name) for name in differing)
        made.losses.append(
            _("Changes “%(name)s”: %(fields)s.") % {"name": expert, "fields": fields}
        )
        made.steps.append(lambda edit: edit.update(expert, **differing))


def _store(
    edit: Edit,
    panel: Panel,
    new: list[tuple[Expert, int, str, Rated]],
    changed: list[tuple[Answer, Rated]],
    gone: list[Answer],
) -> None:
    if gone:
        edit.delete(*gone)
    for answer, rated in changed:
        values = rated._asdict() if rated.is_answer else {}
        edit.update(answer, **values | {"comment": rated.comment or answer.comment}, **panel.marks)
    tasks = Task.objects.only("title").in_bulk({task for _expert, task, _condition, _rated in new})
    shared = {"study_id": edit.study.pk, "round_id": panel.round.pk, **panel.marks}
    edit.create_many(
        [
            Answer(
                expert_id=expert.pk,
                task=tasks[task],
                condition=condition,
                **rated._asdict(),
                **shared,
            )
            for expert, task, condition, rated in new
        ]
    )
