"""What drives the trees' results: cut sets, importance and uncertainty."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.common import cells
from apps.common.templatetags.components import ratio
from apps.reports import tree_cells
from apps.reports.draft import Draft, Seed
from apps.reports.recorded_outcomes import key_of_figure
from apps.reports.tree_figures import borrowed
from apps.risk import charts, questions
from apps.risk.outcomes import Outcome
from apps.risk.solver_answers import Answer, Result
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import amount
from apps.risk.views.results import EventLabel, EventLabels
from hra_core import __version__
from hra_core.cream.conditions import CONDITIONS
from hra_core.reports.model import Block, Cell, Item, Paragraph, Section
from hra_core.reports.text import labelled
from hra_core.risk.results import CutSetList, ImportanceList, Spread

MOST_RESULTS, _RESULTS_IN_SHORT, LISTED = 8, 2, 15


def results_section(
    draft: Draft,
    key: str,
    title: str,
    introduction: str,
    ask: Callable[[Subject], Answer[Result] | None],
    show: Callable[[Draft, Outcome, Answer[Result], Result], list[Block]],
) -> Section | None:
    """An item for each of the main results that the question applies to."""
    items, passed = [], []
    leading = {each.subject.key for each in draft.outcomes[:_RESULTS_IN_SHORT]}
    for outcome in draft.outcomes[:MOST_RESULTS]:
        subject = outcome.subject
        if not (answer := ask(subject)):
            continue
        draft.note_run(subject.title, answer.stored)
        if answer.result:
            shown = show(draft, outcome, answer, answer.result)
        else:  # The section on the trees says what an unfinished one lacks.
            shown = [] if subject.lacks else tree_cells.unanswered(answer)
        if draft.is_abridged and subject.key not in leading:
            continue
        if shown:
            name, url = f"{key}:{draft.key_of(subject)}", f"{subject.results_url}&tab={key}"
            items.append(Item(key=name, title=subject.title, url=url, blocks=tuple(shown)))
        elif answer.result:
            passed.append(
                _("“%s” is left out, since none of its inputs has a spread.") % subject.title
            )
        else:
            passed.append(_("“%s” is left out, since it is unfinished.") % subject.title)
    blocks: list[Block] = [Paragraph(text=introduction), *map(cells.aside, passed)]
    if draft.is_abridged and len(draft.outcomes) > _RESULTS_IN_SHORT:
        text = _("These are for the leading results. The calculation appendix has more.")
        blocks.append(cells.aside(text))
    elif len(draft.outcomes) > MOST_RESULTS:
        text = _("This section covers only the first %(some)d of the trees' %(all)d results.")
        blocks += cells.warnings([text % {"some": MOST_RESULTS, "all": len(draft.outcomes)}])
    return (
        Section(key=key, title=title, blocks=tuple(blocks), items=tuple(items)) if items else None
    )


def shortened(rows: Sequence[Any], total: int | None = None) -> str:
    total = len(rows) if total is None else total
    some = min(LISTED, len(rows))
    text = _("These are the first %(some)d of %(all)s.") % {"some": some, "all": amount(total)}
    return text if total > some else ""


def count_cell(count: int | None) -> Cell:
    """A workbook would round a count of more than 15 digits."""
    if count is None:
        return Cell(text=_("Too many to count"))
    return Cell(text=amount(count), number=count if count < 10**15 else None)


def _event(label: EventLabel) -> str:
    return labelled(f"{label.name} (H)" if label.human else label.name, label.label)


def cut_sets_section(draft: Draft) -> Section | None:
    introduction = _(
        "A minimal cut set is a smallest group of failures that together bring a result about. "
        "Cut sets overlap, so their values do not add up to the result. Those of a sequence leave "
        "out what succeeds in it. (H) marks a human failure, and several of them count with their "
        "dependence."
    )
    return results_section(
        draft, "cut-sets", _("Cut sets"), introduction, questions.cut_sets, _cut_sets
    )


def _cut_sets(
    draft: Draft, outcome: Outcome, answer: Answer[CutSetList], found: CutSetList
) -> list[Block]:
    subject, sets = answer.subject, found["sets"]
    labels = EventLabels(subject)
    sizes = "; ".join(
        _("%(count)s of size %(size)d") % {"count": amount(count), "size": order}
        for order, count in found["by_order"]
    )
    valued = all(each["value"] is not None for each in sets)
    return [
        *cells.facts(
            (_("Minimal cut sets"), count_cell(found["count"])),
            (_("By number of failures"), sizes * (found["count"] is not None)),
        ),
        *cells.warnings(found["warnings"]),
        *cells.table(
            _("The likeliest cut sets") if valued else _("The shortest cut sets"),
            (_("No."), _("Failures"), _("Sequence"), subject.measure),
            (
                cells.row(
                    str(number),
                    "\n".join(_event(labels.of(name)) for name in each["events"])
                    or _("None is needed"),
                    each["target"] * (subject.kind == "end"),
                    cells.probability(each["value"]),
                )
                for number, each in enumerate(sets[:LISTED], 1)
            ),
            shortened(sets, found["count"]) if found["count"] is not None else "",
        ),
    ]


def importance_section(draft: Draft) -> Section | None:
    introduction = _(
        "Fussell-Vesely is the share of a result that would go if the event never happened. Risk "
        "achievement worth (RAW) is how many times the result would rise if it always happened, "
        "and risk reduction worth (RRW) how many times it would fall if it never did. Birnbaum is "
        "the difference between those two results. A human failure brings with it those that "
        "depend on it."
    )
    ask = questions.importance
    return results_section(draft, "importance", _("Importance"), introduction, ask, _importance)


def _importance(
    draft: Draft, outcome: Outcome, answer: Answer[ImportanceList], found: ImportanceList
) -> list[Block]:
    subject, events = answer.subject, found["events"]
    labels, blocks = EventLabels(subject), cells.warnings(found["warnings"])

    lowers = any(each["birnbaum"] < 0 for each in events[:LISTED])
    negative = _("A negative figure means that the event makes this particular result less likely.")

    def worth(value: float | str | None) -> cells.Value:
        if isinstance(value, str):
            return _("Infinite")
        return Cell(text=ratio(value), number=value) if value is not None else None

    blocks += cells.table(
        _("The events that matter most, by Fussell-Vesely"),
        (_("Event"), _("Probability"), _("Fussell-Vesely"), _("RAW"), _("RRW"), _("Birnbaum")),
        (
            cells.row(
                _event(labels.of(each["event"])),
                cells.probability(each["probability"]),
                worth(each["fussell_vesely"]),
                worth(each["raw"]),
                worth(each["rrw"]),
                cells.probability(each["birnbaum"]),
            )
            for each in events[:LISTED]
        ),
        f"{shortened(events)} {negative * lowers}".strip(),
    )
    if plot := charts.importance_plot(events, subject.linked):
        caption = _(
            "Fussell-Vesely against RAW, for “%s”. The shaded corner matters on both counts"
        )
        caption %= subject.title
        blocks.append(borrowed(plot, caption, _("The table has the figures.")))
    return blocks


def uncertainty_section(draft: Draft) -> Section | None:
    introduction = _(
        "Every uncertain input is drawn many times by Latin hypercube, and the trees are solved "
        "for each draw. The spread covers only what has been given one. The levels of dependence "
        "have none."
    )
    ask = questions.uncertainty
    return results_section(draft, "uncertainty", _("Uncertainty"), introduction, ask, _uncertainty)


def _uncertainty(
    draft: Draft, outcome: Outcome, answer: Answer[Spread], found: Spread
) -> list[Block]:
    subject, summary = answer.subject, found["summary"]
    if not summary["standard_deviation"]:
        return []
    stored = answer.stored.current if answer.stored else None
    version = stored.software_version if stored else __version__
    drawn = _("Uncertainty, %s samples") % amount(summary["samples"])
    draft.seeds.append(Seed(subject.title, drawn, summary["seed"], version))
    label = _("%s: mean of the samples") % subject.title
    draft.result(f"{key_of_figure(draft, outcome)}:mean", label, summary["mean"])
    at, exact = summary["percentiles"], found["without_spread"]
    blocks = [
        *cells.facts(
            (_("Measure"), subject.measure),
            (_("From the inputs' means"), cells.probability(found["point"])),
            (_("Mean of the samples"), cells.probability(summary["mean"])),
            (_("Standard error of that mean"), cells.probability(summary["standard_error"])),
            (_("Median"), cells.probability(at["50"])),
            (_("5th to 95th percentile"), cells.probability_range(at["5"], at["95"])),
            (_("Samples"), summary["samples"]),
            (_("Seed"), summary["seed"]),
            (_("Human failures with no spread"), ", ".join(exact)),
        ),
        *cells.warnings(summary["warnings"]),
    ]
    if plot := charts.histogram(summary, subject.measure):
        said = _("The table above has the figures.")
        blocks.append(borrowed(plot, _("The samples"), said))
    split = questions.telling_splits(found)
    return blocks + cells.table(
        _("The panel's disagreements that matter most"),
        (_("Task"), _("Condition"), _("Result if all agreed, lowest to highest")),
        (
            cells.row(
                f"{each['task']} {each['title']}",
                _(CONDITIONS[each["condition"]].label),
                cells.probability_range(each["low"], each["high"]),
            )
            for each in split[:LISTED]
        ),
        shortened(split),
    )
