"""The experts, what they said of the conditions, and where they disagree."""

from collections import Counter

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.assessments import explanations
from apps.assessments.analysis import TaskResult
from apps.assessments.answers import given_answers
from apps.assessments.models import Answer
from apps.assessments.panel.agreement import agreement_tables
from apps.assessments.panel.opinions import opinions
from apps.common import cells
from apps.experts.models import current_round
from apps.reports.draft import Draft
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.pooling import SPLIT
from hra_core.cream.shares import describe
from hra_core.numbers import format_number
from hra_core.reports.model import Block, Cell, Paragraph, Section
from hra_core.worksheets import convention

_MOST_OPINIONS = 300


def panel_section(draft: Draft) -> Section | None:
    if not draft.experts:
        return None
    analysis = draft.analysis
    asked = [analysis.at(node.place) for node in analysis.outline if node.id in analysis.pooled]
    return Section(
        key="panel",
        title=_("Expert panel"),
        url=reverse("panel-results", args=[draft.study.pk]),
        blocks=(
            Paragraph(text=_introduction(draft, bool(asked))),
            *_experts(draft),
            *_pool(draft, asked),
            *agreement_tables(draft.study.pk),
            *_opinions(draft, asked),
            *_comments(draft),
        ),
    )


def _introduction(draft: Draft, has_answers: bool) -> str:
    count, last = len(draft.experts), current_round(draft.study)
    state = _("Round %d was the last, and is closed.")
    if not last.closed:
        state = _("Round %d is still open, so answers may yet change.")
    pooling = _("Each expert's latest answer counts, in proportion to their weight.")
    return " ".join(
        (
            ngettext("The panel has %d expert.", "The panel has %d experts.", count) % count,
            state % last.number,
            pooling if has_answers else _("No rating of a condition comes from the panel."),
        )
    )


def _experts(draft: Draft) -> list[Block]:
    """A role or a length of service gives a colleague away as surely as a name."""
    answers = given_answers(None, study=draft.study).order_by()
    asked = answers.values_list("expert", "task", "condition").distinct()
    answered = Counter(expert for expert, _task, _condition in asked)
    shown = not draft.veil.hidden
    return cells.table(
        _("The experts"),
        (
            *(_("Expert"), _("Role"), _("Years of experience"), _("Weight")),
            *(_("Ratings answered"), _("Left out of the results because")),
        ),
        (
            cells.row(
                draft.veil.name(expert),
                expert.role if shown else None,
                expert.years if shown else None,
                expert.weight,
                answered[expert.pk] if answered else None,
                expert.left_out_because,
            )
            for expert in draft.experts
        ),
        "" if shown else _withheld(draft),
    )


def _withheld(draft: Draft) -> str:
    text = _(
        "Names and roles are withheld. Where someone wrote an expert's name, the words in square "
        "brackets stand in its place."
    )
    if years := [expert.years for expert in draft.experts if expert.years is not None]:
        text += " " + _("The mean of the years of experience that were given is %s.")
        text %= format_number(sum(years) / len(years), 2)
    return text


def _pool(draft: Draft, asked: list[TaskResult]) -> list[Block]:
    rows = []
    for task in asked:
        rows.append(cells.group(f"{task.node.number} {task.node.name}", task.panel_url))
        for key, pooled in draft.analysis.pooled[task.node.id].items():
            remarks = [_("Split")] * (pooled.disagreement >= SPLIT)
            if draft.analysis.precedence.why_not_the_panel(task.node.id, key):
                remarks.append(_("Not in force"))
            elif note := explanations.reach_note(task, key):
                remarks.append(note)
            rows.append(
                cells.row(
                    _(CONDITIONS[key].label),
                    describe(key, pooled.shares),
                    pooled.votes,
                    cells.share(pooled.disagreement) if pooled.votes > 1 else "",
                    "; ".join(remarks),
                )
            )
    if not rows:
        return []
    note = _(
        "Disagreement is 0% when all agree, and 100% when they are split evenly between the best "
        "level and the worst. From 50% the panel is called split."
    )
    return cells.table(
        _("The panel's pooled ratings"),
        (_("Condition"), _("Pooled rating"), _("Experts"), _("Disagreement"), _("Note")),
        rows,
        f"{note} {draft.cite_all([convention(_('Disagreement within a panel'))])}",
    )


def _opinions(draft: Draft, asked: list[TaskResult]) -> list[Block]:
    if len(asked) * len(draft.experts) > _MOST_OPINIONS:
        text = _("The panel is too large for each expert's own results to be listed here.")
        return [cells.aside(f"{text} {_('They are in the study, under Panel.')}")]
    rows = []
    for task in asked:
        rows.append(cells.group(f"{task.node.number} {task.node.name}"))
        for opinion in opinions(task):
            expert, result, basic = opinion.expert, opinion.result, opinion.result.situation.basic
            who = Cell(text=_("The panel, pooled"))
            if expert:
                left_out = _("Left out") * bool(expert.left_out_because)
                who = Cell(text=draft.veil.name(expert), note=left_out)
            rows.append(
                cells.row(
                    who,
                    _(basic.control_mode.label) if basic else _("Not known"),
                    cells.probability(basic.screening_probability if basic else None),
                    cells.task_probability(result) if result.assessed else None,
                )
            )
    return cells.table(
        _("The results on each expert's answers alone"),
        (_("Expert"), _("Control mode"), _("Screening probability"), _("Probability")),
        rows,
        _("An expert's own result takes the ratings in force for whatever they did not answer."),
    )


def _comments(draft: Draft) -> list[Block]:
    nodes, order = draft.analysis.outline.by_id, list(CONDITIONS)
    said = Answer.objects.filter(study=draft.study).exclude(comment="")
    answers = sorted(
        said.select_related("expert", "round"),
        key=lambda a: (
            nodes[a.task_id].place,
            order.index(a.condition),
            a.expert_id,
            a.round.number,
        ),
    )
    return cells.table(
        _("The experts' comments"),
        (_("Task"), _("Condition"), _("Expert"), _("Round"), _("Comment")),
        (
            cells.row(
                nodes[answer.task_id].number,
                _(CONDITIONS[answer.condition].label),
                draft.veil.name(answer.expert),
                answer.round.number,
                answer.comment,
            )
            for answer in answers
        ),
    )
