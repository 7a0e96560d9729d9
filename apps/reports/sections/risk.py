"""What drives the trees' results: cut sets, importance, dependence and uncertainty."""

from collections.abc import Callable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.common import cells
from apps.reports import tree_cells
from apps.reports.draft import Draft, Seed
from apps.reports.findings import FLOOR_SOURCE, USUAL_FLOOR
from apps.reports.tree_figures import borrowed
from apps.risk import charts, questions
from apps.risk.findings import reviewed_pairs
from apps.risk.solver_answers import Answer, Result
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import amount, level_label
from apps.risk.views.results import EventLabel, EventLabels
from hra_core import __version__
from hra_core.cream.conditions import CONDITIONS
from hra_core.reports.model import Block, Cell, Item, Paragraph, Section
from hra_core.reports.text import labelled
from hra_core.risk.results import CutSetList, ImportanceList, PairRow, Requantified, Spread
from hra_core.therp import DEPENDENCE_LEVELS

_MOST_RESULTS, _LISTED = 8, 15


def _section(
    draft: Draft,
    key: str,
    title: str,
    introduction: str,
    ask: Callable[[Subject], Answer[Result] | None],
    show: Callable[[Draft, Answer[Result], Result], list[Block]],
) -> Section | None:
    """An item for each of the main results that the question applies to."""
    items, passed = [], []
    for outcome in draft.outcomes[:_MOST_RESULTS]:
        subject = outcome.subject
        if not (answer := ask(subject)):
            continue
        draft.note_run(subject.title, answer.stored)
        if answer.result:
            shown = show(draft, answer, answer.result)
        else:  # The section on the trees says what an unfinished one lacks.
            shown = [] if subject.lacks else tree_cells.unanswered(answer)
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
    if len(draft.outcomes) > _MOST_RESULTS:
        text = _("This section covers only the first %(some)d of the trees' %(all)d results.")
        blocks += cells.warnings([text % {"some": _MOST_RESULTS, "all": len(draft.outcomes)}])
    return (
        Section(key=key, title=title, blocks=tuple(blocks), items=tuple(items)) if items else None
    )


def _shortened(rows: Sequence[Any], total: int | None = None) -> str:
    total = len(rows) if total is None else total
    some = min(_LISTED, len(rows))
    text = _("These are the first %(some)d of %(all)s.") % {"some": some, "all": amount(total)}
    return text if total > some else ""


def _count(count: int | None) -> Cell:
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
        "out what succeeds in it. (H) marks a human failure."
    )
    return _section(draft, "cut-sets", _("Cut sets"), introduction, questions.cut_sets, _cut_sets)


def _cut_sets(draft: Draft, answer: Answer[CutSetList], found: CutSetList) -> list[Block]:
    subject, sets = answer.subject, found["sets"]
    labels = EventLabels(subject)
    sizes = "; ".join(
        _("%(count)s of size %(size)d") % {"count": amount(count), "size": order}
        for order, count in found["by_order"]
    )
    valued = all(each["value"] is not None for each in sets)
    return [
        *cells.facts(
            (_("Minimal cut sets"), _count(found["count"])),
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
                for number, each in enumerate(sets[:_LISTED], 1)
            ),
            _shortened(sets, found["count"]) if found["count"] is not None else "",
        ),
    ]


def importance_section(draft: Draft) -> Section | None:
    introduction = _(
        "Fussell-Vesely is the share of a result that would go if the event never happened. Risk "
        "achievement worth (RAW) is how many times the result would rise if it always happened, "
        "and risk reduction worth (RRW) how many times it would fall if it never did. Birnbaum is "
        "the difference between those two results. Human failures are taken as independent."
    )
    ask = questions.importance
    return _section(draft, "importance", _("Importance"), introduction, ask, _importance)


def _importance(draft: Draft, answer: Answer[ImportanceList], found: ImportanceList) -> list[Block]:
    subject, events = answer.subject, found["events"]
    labels, blocks = EventLabels(subject), cells.warnings(found["warnings"])

    lowers = any(each["birnbaum"] < 0 for each in events[:_LISTED])
    negative = _("A negative figure means that the event makes this particular result less likely.")

    def worth(value: float | str | None) -> cells.Value:
        return _("Infinite") if value == "inf" else value

    blocks += cells.table(
        _("The events that matter most, by Fussell-Vesely"),
        (_("Event"), _("Probability"), _("Fussell-Vesely"), _("RAW"), _("RRW"), _("Birnbaum")),
        (
            cells.row(
                _event(labels.of(each["event"])),
                cells.probability(each["probability"]),
                each["fussell_vesely"],
                worth(each["raw"]),
                worth(each["rrw"]),
                cells.probability(each["birnbaum"]),
            )
            for each in events[:_LISTED]
        ),
        f"{_shortened(events)} {negative * lowers}".strip(),
    )
    if plot := charts.importance_plot(events, subject.linked):
        caption = _("Fussell-Vesely against RAW. The shaded corner matters on both counts")
        names = [each["event"] for each in events]
        blocks.append(borrowed(plot, caption, _("The table has the figures."), names, draft.veil))
    return blocks


def dependence_section(draft: Draft) -> Section | None:
    def ask(subject: Subject) -> Answer[Requantified] | None:
        return questions.dependence(subject) if questions.may_have_dependence(subject) else None

    introduction = _(
        "One human failure makes the next likelier. Every cut set with two or more is found, and "
        "each later failure takes THERP's conditional probability at the level that the analyst "
        "confirmed. A pair that is not reviewed counts as independent, but for the floor."
    )
    return _section(draft, "dependence", _("Dependence"), introduction, ask, _dependence)


def _dependence(draft: Draft, answer: Answer[Requantified], found: Requantified) -> list[Block]:
    if not found["combination_count"]:
        return [Paragraph(text=_("No cut set holds more than one human failure."))]
    subject, combinations = answer.subject, found["combinations"]
    floor = subject.plant.settings.floor
    used = {level for each in combinations for level in each["levels"]}
    sources = [row.source for key, row in DEPENDENCE_LEVELS.items() if key in used]
    floor_source = draft.cite(FLOOR_SOURCE) if floor == USUAL_FLOOR else ""
    cut = _shortened(combinations, found["combination_count"])
    proposed = found["proposed"] if found["unreviewed_count"] else None
    return [
        *cells.facts(
            (_("Measure"), subject.measure),
            (_("Independent, exact"), cells.probability(found["exact"])),
            (_("Independent, min-cut upper bound"), cells.probability(found["independent"])),
            (_("With dependence, min-cut upper bound"), cells.probability(found["dependent"])),
            (_("The same, if the proposals were confirmed"), cells.probability(proposed)),
            (
                _("Floor on a joint probability"),
                cells.probability(floor).model_copy(update={"note": floor_source}),
            ),
        ),
        *cells.warnings(found["warnings"]),
        *_pairs(draft, found["pairs"]),
        *cells.table(
            _("The combinations of human failures"),
            (
                *(_("Failures, in order"), _("Cut sets"), _("Joint probability")),
                *(_("Sum of cut sets, independent"), _("Sum of cut sets, with dependence")),
            ),
            (
                cells.row(
                    " → ".join(each["actions"]),
                    _count(each["cut_sets"]),
                    cells.probability(each["joint"]).model_copy(
                        update={"note": _("At the floor") * each["at_floor"]}
                    ),
                    cells.probability(each["independent"]),
                    cells.probability(each["dependent"]),
                )
                for each in combinations[:_LISTED]
            ),
            f"{cut} {draft.cite_all(sources)}".strip(),
        ),
    ]


def _pairs(draft: Draft, pairs: list[PairRow]) -> list[Block]:
    stored, rows = reviewed_pairs(draft.subjects), []
    for pair in pairs:
        row = stored.get(frozenset((pair["before"], pair["after"])))
        level, reason = (row.level, row.reason) if row else ("", "")
        why = pair["reason"]
        if pair["assumed"]:
            why += ". " + _("What is not recorded is taken at its cautious reading.")
        rows.append(
            cells.row(
                f"{pair['before']} → {pair['after']}",
                Cell(text=level_label(pair["proposed"]), note=why),
                level_label(level) or _("Not reviewed"),
                reason or _("No reason given.") * bool(level),
            )
        )
    headings = (_("Pair"), _("Proposed by SPAR-H's table"), _("Confirmed"), _("Reason"))
    return cells.table(_("The levels of dependence, and why"), headings, rows)


def uncertainty_section(draft: Draft) -> Section | None:
    introduction = _(
        "Every uncertain input is drawn many times by Latin hypercube, and the trees are solved "
        "for each draw. The spread covers only what has been given one, and leaves out dependence."
    )
    ask = questions.uncertainty
    return _section(draft, "uncertainty", _("Uncertainty"), introduction, ask, _uncertainty)


def _uncertainty(draft: Draft, answer: Answer[Spread], found: Spread) -> list[Block]:
    subject, summary = answer.subject, found["summary"]
    if not summary["standard_deviation"]:
        return []
    stored = answer.stored.current if answer.stored else None
    version = stored.software_version if stored else __version__
    drawn = _("Uncertainty, %s samples") % amount(summary["samples"])
    draft.seeds.append(Seed(subject.title, drawn, summary["seed"], version))
    label = _("%s: mean of the samples") % subject.title
    draft.result(f"{draft.key_of(subject)}:mean", label, summary["mean"])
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
        blocks.append(borrowed(plot, _("The samples"), said, (), draft.veil))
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
            for each in split[:_LISTED]
        ),
        _shortened(split),
    )
