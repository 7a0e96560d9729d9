"""The levels of dependence between human failures, and what they add to each result."""

from django.utils.translation import gettext as _

from apps.common import cells
from apps.reports import tree_cells
from apps.reports.draft import Draft
from apps.reports.sections.risk import LISTED, count_cell, results_section, shortened
from apps.risk import questions
from apps.risk.judgments import may_have_dependence, reviewed_pairs
from apps.risk.outcomes import Outcome
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject
from apps.risk.templatetags.risk import level_label
from hra_core.fault_trees.dependence_input import FLOOR_SOURCE, USUAL_FLOOR
from hra_core.reports.model import Block, Cell, Paragraph, Section
from hra_core.risk.results import CombinationList
from hra_core.therp import DEPENDENCE_LEVELS


def dependence_section(draft: Draft) -> Section | None:
    def ask(subject: Subject) -> Answer[CombinationList] | None:
        return questions.combinations(subject) if may_have_dependence(subject) else None

    introduction = _(
        "One human failure makes the next likelier. Wherever several meet in a cut set, each later "
        "one takes THERP's conditional probability at the level of its pair, and the trees are "
        "solved with that. A pair that is not reviewed takes the level that SPAR-H's table "
        "proposes, and makes the result provisional."
    )
    return results_section(draft, "dependence", _("Dependence"), introduction, ask, _dependence)


def _dependence(
    draft: Draft, outcome: Outcome, answer: Answer[CombinationList], found: CombinationList
) -> list[Block]:
    if not found["count"]:
        return [Paragraph(text=_("No cut set holds more than one human failure."))]
    settings, combinations = outcome.subject.plant.settings, found["combinations"]
    used = {pair["level"] for pair in outcome.pairs}
    sources = [row.source for key, row in DEPENDENCE_LEVELS.items() if key in used]
    floor_source = draft.cite(FLOOR_SOURCE) if settings.floor == USUAL_FLOOR else ""
    return [
        *cells.facts(
            (_("Measure"), outcome.subject.measure),
            (_("With dependence"), tree_cells.figure(outcome)),
            (_("Without dependence"), tree_cells.independent(outcome)),
            (_("A failure depends on"), settings.get_dependence_rule_display()),
            (
                _("Floor on a joint probability"),
                cells.probability(settings.floor).model_copy(update={"note": floor_source}),
            ),
        ),
        *cells.warnings([tree_cells.why_provisional(outcome)]),
        *_pairs(outcome),
        *cells.table(
            _("The combinations of human failures"),
            (
                *(_("Failures, in order"), _("Cut sets"), _("Joint probability")),
                *(_("Sum of cut sets, independent"), _("Sum of cut sets, with dependence")),
            ),
            (
                cells.row(
                    " → ".join(action["name"] for action in each["actions"]),
                    count_cell(each["cut_sets"]),
                    cells.probability(each["joint"]).model_copy(
                        update={"note": _("At the floor") * each["at_floor"]}
                    ),
                    cells.probability(each["independent"]),
                    cells.probability(each["dependent"]),
                )
                for each in combinations[:LISTED]
            ),
            f"{shortened(combinations, found['count'])} {draft.cite_all(sources)}".strip(),
        ),
    ]


def _pairs(outcome: Outcome) -> list[Block]:
    stored, rows = reviewed_pairs(outcome.subject.plant), []
    for pair in outcome.pairs:
        row, why = stored.get(frozenset((pair["before"], pair["after"]))), pair["reason"]
        if pair["assumed"]:
            why += ". " + _("What is not recorded is taken at its cautious reading.")
        rows.append(
            cells.row(
                f"{pair['before']} → {pair['after']}",
                Cell(text=level_label(pair["proposed"]), note=why),
                Cell(
                    text=level_label(pair["level"]),
                    note="" if pair["confirmed"] else _("Not reviewed"),
                ),
                (row.reason if row else "") or _("No reason given.") * pair["confirmed"],
                cells.share(outcome.share_of(pair["rise"])),
            )
        )
    return cells.table(
        _("The levels of dependence, and why"),
        (
            _("Pair"),
            _("Proposed by SPAR-H's table"),
            _("Used"),
            _("Reason"),
            _("Share of the rise"),
        ),
        rows,
    )
