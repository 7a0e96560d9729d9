"""What a manager reads: the headline results, what to do about them, and how far to trust them."""

from collections import Counter

from django.urls import reverse
from django.utils.text import get_text_list
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.assessments import explanations
from apps.assessments.analysis import TaskResult
from apps.assessments.charts import step_chart
from apps.assessments.summary import summary
from apps.common import cells
from apps.common.charts import LogRow
from apps.common.findings import MISSING, NOTE, PROBLEM
from apps.reports import figures
from apps.reports.draft import Draft
from apps.reports.sections.errors import final_causes, gravest_errors
from apps.reports.sections.headlines import headline_blocks
from apps.reports.sections.improvements import recommendations
from apps.reports.sections.plain_words import in_plain_words
from apps.reports.tallies import tallies
from hra_core.reports.model import Block, Cell, Headline, Headlines, Paragraph, Section
from hra_core.reports.text import labelled

_RANKED = 6


def summary_section(draft: Draft) -> Section:
    ranked = _ranked_events(draft)
    headlines = [_event_headlines(draft, ranked), _task_headlines(draft)]
    rows: list[Block] = [Headlines(figures=tuple(row)) for row in headlines if row]
    # Where there are trees, the human failures are their inputs, and come after what to do.
    results, inputs = (headline_blocks(draft), rows) if draft.headlines else (rows, [])
    if results:
        results.append(
            cells.aside(
                _(
                    "2.40E-03 means 0.0024, or about 1 in 420. A human failure's probability is "
                    "for one occasion of the work. These are estimates from judgment and published "
                    "tables. They serve best to rank failures and to compare options."
                )
            )
        )
    return Section(
        key="summary",
        title=_("Summary"),
        url=reverse("overview", args=[draft.study.pk]),
        blocks=(
            *cells.prose(in_plain_words(draft)),
            *results,
            *(counted := _tallies(draft)),
            *[Paragraph(text=_("This study has no results yet."))] * (not results and not counted),
            *_standing(draft),
            *recommendations(draft),
            *(() if results else (*gravest_errors(draft), *final_causes(draft))),
            *cells.prose(draft.written.conclusions, _("The analyst's conclusions")),
            *(
                [cells.label(_("The human failures behind these results")), *inputs]
                if inputs
                else ()
            ),
            *_rankings(draft, ranked),
            *_drivers(draft),
        ),
    )


def _tallies(draft: Draft) -> list[Block]:
    found = [
        Headline(
            label=each.label,
            value=Cell(text=_("%(some)d of %(every)d") % each._asdict()),
            detail=each.detail,
        )
        for each in tallies(draft)
    ]
    return [Headlines(figures=tuple(found[at : at + 3])) for at in range(0, len(found), 3)]


def _ranked_events(draft: Draft) -> list[LogRow]:
    rows = [
        LogRow(
            "", labelled(e.identifier, e.description), "", found.working_url, s.mean, s.p05, s.p95
        )
        for e in draft.events.all
        if (found := draft.events.adopted(e)) and (s := found.uncertainty)
    ]
    return sorted(rows, key=lambda row: -(row.value or 0))


def _event_headlines(draft: Draft, ranked: list[LogRow]) -> list[Headline]:
    total = len(draft.events.all)
    if not total:
        return []
    counted = Headline(
        label=_("Failure events with a probability"),
        value=Cell(text=_("%(some)d of %(all)d") % {"some": len(ranked), "all": total}),
        detail=_("The others may be likelier than any here.") * (0 < len(ranked) < total),
    )
    if not ranked:
        return [counted]
    first = ranked[0]
    likeliest = Headline(
        label=_("Likeliest failure event, mean"),
        value=cells.with_odds(cells.probability(first.value, first.url)),
        detail=first.label,
    )
    return [likeliest, counted]


def _task_headlines(draft: Draft) -> list[Headline]:
    goal = draft.analysis.goal
    if not draft.has_tasks:
        return []
    shown = summary(goal)
    found = [_total(goal)] if goal.result.assessed else []
    if (step := goal.largest) and step.node.parent:
        name = f"{step.node.number} {step.node.name}"
        if ties := shown["ties"]:
            tied = ngettext("%d other step is as likely.", "%d other steps are as likely.", ties)
            name += f"\n{tied % ties}"
        label = _("Likeliest step to fail")
        if goal.result.unsettled:
            label = _("Likeliest fully rated step")
        elif goal.result.assessed < goal.result.steps:
            label = _("Likeliest assessed step")
        value = cells.with_odds(cells.probability(step.result.low, step.working_url))
        found.append(Headline(label=label, value=value, detail=name))
    elif task := shown["screened"]:
        value = cells.probability(task.basic.screening_probability, task.working_url)
        found.append(
            Headline(
                label=_("Highest screening probability"),
                value=cells.with_odds(value),
                detail=f"{task.node.number} {task.node.name}",
            )
        )
    elif goal.basic and not goal.result.assessed:
        value = cells.probability(goal.basic.screening_probability, goal.working_url)
        found.append(Headline(label=_("Screening probability"), value=cells.with_odds(value)))
    if basic := goal.result.situation.basic:
        mode = basic.control_mode
        others = _("Some steps have other conditions, and may be in another mode.")
        found.append(
            Headline(
                label=_("Likeliest control mode") if shown["disputed"] else _("Control mode"),
                value=Cell(text=_(mode.label)),
                detail=f"{_(mode.description)} {others * shown['varies']}".strip(),
            )
        )
    elif modes := shown["modes_beneath"]:
        counts = [f"{_(mode.label) if mode else _('Not known')}: {n}" for mode, n in modes]
        worst = next(mode for mode, _count in reversed(modes) if mode)
        found.append(
            Headline(
                label=_("Worst known control mode of a step"),
                value=Cell(text=_(worst.label)),
                detail=_("Steps in each mode. %s.") % "; ".join(counts),
            )
        )
    return found


def _total(goal: TaskResult) -> Headline:
    result = goal.result
    if result.assessed < result.steps:
        detail = _("Only %(some)d of the %(all)d steps are assessed, so the total may be higher.")
        detail %= {"some": result.assessed, "all": result.steps}
    else:
        detail = ngettext(
            "Over its %d step, with no credit for recovery.",
            "Over all %d steps, with no credit for recovery.",
            result.steps,
        )
        detail %= result.steps
    if result.unsettled:
        detail += " " + _("It is a range, since some conditions are not rated.")
    value = cells.with_odds(cells.task_probability(result, goal.working_url))
    return Headline(label=_("At least one step of the job fails"), value=value, detail=detail)


def _standing(draft: Draft) -> list[Block]:
    kinds = Counter(finding.kind for finding in draft.findings)
    counted = {
        PROBLEM: ngettext("%d problem", "%d problems", kinds[PROBLEM]),
        MISSING: ngettext("%d gap", "%d gaps", kinds[MISSING]),
        NOTE: ngettext("%d note", "%d notes", kinds[NOTE]),
    }
    if not kinds:
        return [Paragraph(text=_("The software's checks find nothing missing or inconsistent."))]
    listed = get_text_list([text % kinds[k] for k, text in counted.items() if kinds[k]], _("and"))
    words = {"section": draft.contents.refer_to("findings"), "counts": listed}
    text = _("Read these results with %(section)s, which lists %(counts)s.") % words
    found = [Paragraph(text=text, tone="warning" if set(kinds) != {NOTE} else "plain")]
    of_cream = [*explanations.cap_warnings(draft.analysis.goal), *draft.analysis.warnings]
    return [*found, *cells.warnings(of_cream if draft.has_tasks else ())]


def _rankings(draft: Draft, events: list[LogRow]) -> list[Block]:
    blocks: list[Block] = []
    if len(events) > 1:
        caption = _(
            "The likeliest failure events (%(some)d of %(all)d): means, and 5th to 95th percentiles"
        ) % {"some": len(events[:_RANKED]), "all": len(events)}
        blocks.append(figures.log_chart(caption, events[:_RANKED]))
    places = draft.analysis.ranked_steps(draft.analysis.outline.goal)
    if len(places) > 1:
        rows = figures.rows_of(step_chart(draft.analysis, places[:_RANKED]))
        caption = _("The likeliest steps to fail: %(some)d of the %(all)d with a failure type")
        if draft.analysis.goal.result.unsettled:
            caption = _("Steps with a failure type (%(some)d of %(all)d). A bar awaits ratings")
        caption %= {"some": len(rows), "all": len(places)}
        blocks.append(figures.log_chart(caption, rows))
    return blocks


def _drivers(draft: Draft) -> list[Block]:
    if not (step := draft.analysis.goal.largest):
        return []
    return cells.table(
        _("The conditions that make step %s likelier to fail") % step.node.number,
        (_("Condition"), _("Rating"), _("Multiplier")),
        (
            cells.row(_(rating.condition.label), rating.level, factor)
            for rating, factor in explanations.drivers(step)
        ),
    )
