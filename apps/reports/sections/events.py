"""Each failure event, with the working and the reasons of every quantification."""

from collections.abc import Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common import cells
from apps.common.plots import Chart
from apps.failure_events.charts import quantification_chart
from apps.failure_events.models import FailureEvent
from apps.failure_events.results import Evaluation
from apps.reports import figures
from apps.reports.draft import Draft, Seed
from apps.reports.sections import records
from hra_core import __version__
from hra_core.reports.model import Block, Cell, Item, Paragraph, Row, Section


def events_section(draft: Draft) -> Section | None:
    if not draft.events.all:
        return None
    introduction = _(
        "A failure event (HFE) is a human failure that matters to the system. Its probability "
        "(HEP) is the mean of its adopted quantification. Any others are shown for comparison."
    )
    return Section(
        key="events",
        title=_("Failure events"),
        url=reverse("failure-events", args=[draft.study.pk]),
        blocks=(
            Paragraph(text=introduction),
            *cells.table(
                _("The failure events"),
                (_("Event"), _("Adopted method"), _("Mean"), _("5th to 95th percentile")),
                (_listed(event, draft.events.adopted(event)) for event in draft.events.all),
            ),
        ),
        items=tuple(_item(draft, event) for event in draft.events.all),
    )


def _mean(evaluation: Evaluation | None) -> Cell:
    if evaluation and evaluation.uncertainty:
        return cells.probability(evaluation.uncertainty.mean, evaluation.working_url)
    return Cell(text=_("Not known"))


def _spread(evaluation: Evaluation | None) -> Cell:
    spread = evaluation.uncertainty if evaluation else None
    if spread and spread.type != "point":
        return cells.probability_range(spread.p05, spread.p95)
    return Cell(text=_("No spread given") if spread else "")


def _listed(event: FailureEvent, adopted: Evaluation | None) -> Row:
    return cells.row(
        Cell(text=event.identifier, note=event.description),
        Cell(
            text=adopted.quantification.title,
            note=_("Not feasible") * bool(adopted.infeasible and adopted.quantification.pk),
        )
        if adopted
        else _("None"),
        _mean(adopted),
        _spread(adopted),
    )


def _item(draft: Draft, event: FailureEvent) -> Item:
    key, adopted = draft.key("event", event.identifier), draft.events.adopted(event)
    draft.result(key, event.identifier, _mean(adopted).number)
    evaluations = [draft.events.evaluation(row) for row in draft.events.quantifications(event)]
    blocks = records.story(draft, event, adopted)
    if adopted and adopted not in evaluations:
        evaluations.append(adopted)
    if not adopted:
        blocks += cells.warnings([_("It has no adopted quantification, and so no probability.")])
    if len(rows := figures.rows_of(quantification_chart(evaluations))) > 1:
        caption = _("Means, and 5th to 95th percentiles, by each method. The adopted one is bold")
        blocks.append(figures.log_chart(caption, rows))
    parts = [x.quantification for x in adopted.method.parts(adopted.sheet)] if adopted else []
    for evaluation in sorted(evaluations, key=lambda each: not each.quantification.adopted):
        blocks += _quantification(draft, event, evaluation, evaluation.quantification in parts)
    blocks += records.support(draft, event, adopted)
    return Item(key=key, title=event.identifier, url=event.get_absolute_url(), blocks=tuple(blocks))


def _quantification(
    draft: Draft, event: FailureEvent, evaluation: Evaluation, is_a_part: bool
) -> list[Block]:
    row, result = evaluation.quantification, evaluation.result
    name = f"{event.identifier}, {row.title}"
    label = _("A part of it: %s") if is_a_part else _("For comparison: %s")
    label = _("Adopted: %s") if row.adopted else label
    blocks: list[Block] = [cells.label(label % row.title), *cells.prose(row.notes)]
    if result is None:
        blocks += cells.lacking(lack.text for lack in evaluation.lacks)
    else:
        blocks += _figures(draft, evaluation)
        said = (result.uncertainty.basis, evaluation.infeasible and evaluation.doubt)
        blocks += cells.warnings(t for t in result.warnings if t not in said)
        blocks += draft.working(_("Working for %s") % name, result.working)
        if evaluation.method.samples_spread and result.uncertainty.type == "table":
            draft.seeds.append(Seed(name, _("Draws for the spread"), 0, __version__))
    blocks += cells.table(
        _("Choices for %s, and why") % name,
        (_("Question"), _("Choice"), _("Reason")),
        (
            cells.row(
                c.label,
                c.value,
                c.reason or _("No reason given."),
                item=c.item,
            )
            for c in evaluation.choices
        ),
    )
    for stored in evaluation.method.runs(evaluation.sheet):
        draft.note_run(name, stored)
    for part in _own_part(evaluation):
        blocks += figures.of_chart(part) if isinstance(part, Chart) else [part]
    return blocks


def _own_part(evaluation: Evaluation) -> Sequence[Block | Chart]:
    method, sheet, result = evaluation.method, evaluation.sheet, evaluation.own
    if method.report:
        return method.report(sheet, result)
    plot = result and method.page(sheet, "", result).get("plot")
    return [plot] if plot else []


def _figures(draft: Draft, evaluation: Evaluation) -> list[Block]:
    result, task = evaluation.result, evaluation.quantification.task_id
    assert result
    spread = result.uncertainty
    own = (
        _("Worked from medians")
        if result.probability_is == "median"
        else _("From the whole sample")
    )
    is_adjusted = evaluation.update or evaluation.infeasible
    alone = evaluation.own.uncertainty.mean if evaluation.own and is_adjusted else None
    node = draft.analysis.outline.by_id[task] if task else None
    return cells.facts(
        (_("Task"), f"{node.number} {node.name}" if node else None),
        (_("Probability of failure, mean"), cells.with_odds(_mean(evaluation))),
        (_("By the method alone"), cells.probability(alone)),
        (own, cells.probability(None if result.probability == spread.mean else result.probability)),
        (_("Median"), cells.probability(None if spread.type == "point" else spread.median)),
        (_("5th to 95th percentile"), _spread(evaluation)),
        (_("Basis of the spread"), f"{spread.basis} ({spread.mark})"),
    )
