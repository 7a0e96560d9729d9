"""The task register, and the steps as the procedure has them: in words, drawn and photographed."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common import cells
from apps.reports import figures
from apps.reports.draft import Draft
from apps.task_analyses.diagram import on_sheets
from apps.task_analyses.models import Photograph, Task
from apps.task_analyses.register import Screened, matrix_of, screened_tasks
from hra_core.error_analysis.ratings import GRADES, MATRIX_SOURCE
from hra_core.formats.tasks.nesting import DETAILS
from hra_core.reports.model import Block, Cell, Paragraph, Row, Section
from hra_core.reports.text import labelled

_MOST_DRAWN, _PHOTOGRAPH_ROOM = 200, (300, 300)


def register_section(draft: Draft) -> Section | None:
    if "register" not in draft.holding:
        return None
    every, matrix = screened_tasks([draft.study]), matrix_of(draft.study)

    def listed(each: Screened) -> Row:
        row = each.row
        grades = (
            labelled(_("Consequence"), row.get_consequence_display()),
            labelled(_("Involvement"), row.get_involvement_display()),
        )
        return cells.row(
            Cell(text=str(row), note=row.get_role_display()),
            row.hazard,
            Cell(text=each.label, note="\n".join(grades) * bool(each.criticality)),
            row.reason,
            str(row.review_due or ""),
        )

    headings = (_("Task"), _("Major hazard"), _("Criticality"), _("Reason"), _("Review due"))
    ranked = sorted(every, key=lambda each: -[*("",), *GRADES].index(each.criticality))
    introduction = _(
        "Each task is graded by what a failure in it could lead to, and by how much rests on the "
        "people who do it. The matrix turns the two grades into its criticality."
    )
    blocks = (
        Paragraph(text=introduction),
        *cells.table(
            _("The tasks, the most critical first"),
            headings,
            (listed(x) for x in ranked if not x.row.screened_out),
        ),
        *cells.table(
            _("The tasks that were screened out"),
            headings,
            (listed(x) for x in ranked if x.row.screened_out),
        ),
        *cells.table(
            _("The matrix"),
            (
                _("Consequence"),
                _("Low involvement"),
                _("Medium involvement"),
                _("High involvement"),
            ),
            (
                cells.row(label, *(_(GRADES[cell[-1]]) for cell in row))
                for label, row in matrix.rows
            ),
            draft.cite_all([MATRIX_SOURCE]) if matrix.is_the_usual else _("It is the team's own."),
        ),
    )
    url = reverse("register", args=[draft.study.pk])
    return Section(key="register", title=_("Task register"), url=url, blocks=blocks)


def steps_table(draft: Draft, *, every: bool) -> list[Block]:
    """Beside CREAM's table, only the steps that say more than it does."""
    outline, tasks = draft.analysis.outline, Task.objects.filter(study=draft.study).in_bulk()
    shown = [
        (node, tasks[node.id])
        for node in outline
        if node.id in tasks
        and (
            (every and outline.goal.children)
            or any(getattr(tasks[node.id], name) for name in DETAILS)
        )
    ]
    return cells.table(
        _("The tasks and their steps") if every else _("What else is known of the steps"),
        (_("No."), _("Task"), _("Warnings and notes"), _("Who"), _("Where"), _("With what")),
        (
            cells.row(
                node.number,
                Cell(
                    text=node.name,
                    note=labelled(_("Plan"), node.plan) if every and node.plan else "",
                ),
                *(getattr(task, name) for name in DETAILS),
                strong=every and bool(node.children),
                depth=max(0, node.depth - 1) * every,
                item=f"step:{node.id}",
            )
            for node, task in shown
        ),
        indented=1,
    )


def drawn_sheets(drawings: list[str], caption: str) -> list[Block]:
    said, many = _("The tables of this section have the same in words."), len(drawings) > 1
    return [
        figures.adopted(svg, caption + f" ({number}/{len(drawings)})" * many, said)
        for number, svg in enumerate(drawings, 1)
    ]


def diagram(draft: Draft) -> list[Block]:
    outline = draft.analysis.outline
    if not outline.goal.children:
        return []
    if len(outline.nodes) > _MOST_DRAWN:
        return [
            cells.aside(_("The diagram is left out, since it has over %d tasks.") % _MOST_DRAWN)
        ]
    caption = _("The task diagram. An underlined box is a step")
    return drawn_sheets(on_sheets(outline, outline.goal), caption)


def photographs(draft: Draft) -> list[Block]:
    stored = dict(Photograph.objects.filter(study=draft.study).values_list("task", "content"))
    if stored and draft.veil.hidden and draft.experts:
        return [cells.aside(_("The photographs are left out, since they may show an expert."))]

    said = _("A photograph of the step.")
    return [
        figures.photograph(stored[node.id], f"{node.number} {node.name}", said, _PHOTOGRAPH_ROOM)
        for node in draft.analysis.outline
        if node.id in stored
    ]
