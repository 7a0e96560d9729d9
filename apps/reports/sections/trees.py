"""The fault trees and event trees: their results, their logic and their data."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common import cells
from apps.fault_trees.drawing.event_tree import event_diagrams
from apps.fault_trees.event_values import event_values
from apps.fault_trees.models import EventTree, Initiator, Kind, Node, TreeParameter
from apps.fault_trees.models.trees import Named
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import Scope
from apps.reports import tree_cells
from apps.reports.draft import Draft
from apps.reports.recorded_outcomes import record_outcome
from apps.reports.tree_figures import event_tree_figure, fault_tree_figures
from apps.risk import questions
from apps.risk.common_cause import treatments
from apps.risk.editor_figures import EditorFigures, box_values
from apps.risk.outcomes import Outcome, outcome, outcomes
from apps.risk.templatetags.risk import amount
from hra_core.reports.model import Block, Cell, Item, Paragraph, Row, Section

T = TypeVar("T")

_MOST_TREES, _MOST_ROWS = 30, 1000
_EVENT_TREES_IN_SHORT, _RESULTS_IN_SHORT = 3, 30


def trees_section(draft: Draft) -> Section | None:
    if not draft.has_trees:
        return None
    plant = draft.subjects.plant
    for each in draft.outcomes:
        record_outcome(draft, each)
    introduction = _(
        "A fault tree shows which failures together cause its top event. An event tree follows an "
        "initiating event through what works and what fails, to an end state. The results are "
        "exact for the model unless marked ≤, and include dependence between human failures."
    )
    event_trees, tops = list(plant.event_trees.values()), plant.tops
    many = _("Only the first %d trees of each kind have a section here.") % _MOST_TREES
    if draft.is_abridged:
        return _abridged(draft, introduction)
    return Section(
        key="trees",
        title=_("Trees"),
        url=reverse("trees", args=[draft.study.pk]),
        blocks=(
            Paragraph(text=introduction),
            *_results(draft),
            *cells.facts((_("Mission time, in hours"), cells.exact(plant.settings.mission_time))),
            *_basic_events(plant),
            *_parameters(plant),
            *_groups(plant),
            *treatments(draft.outcomes),
            *_exclusions(plant),
            *cells.warnings([many] * (max(len(event_trees), len(tops)) > _MOST_TREES)),
        ),
        items=(
            *(_event_tree(draft, tree) for tree in event_trees[:_MOST_TREES]),
            *(_fault_tree(draft, top) for top in tops[:_MOST_TREES]),
        ),
    )


def _abridged(draft: Draft, introduction: str) -> Section:
    """It records the same results as the whole section does."""
    plant = draft.subjects.plant
    for top in plant.tops[:_MOST_TREES]:
        _solved(draft, top)
    counts = {
        "gates": amount(gates := sum(node.is_gate for node in plant.nodes.values())),
        "events": amount(len(plant.nodes) - gates),
    }
    size = _(
        "The model has %(gates)s gates and %(events)s basic and house events. The calculation "
        "appendix lists them, with the common cause groups and the drawings of the fault trees."
    )
    event_trees = list(plant.event_trees.values())
    few = event_trees if len(event_trees) <= _EVENT_TREES_IN_SHORT else []
    return Section(
        key="trees",
        title=_("Trees"),
        url=reverse("trees", args=[draft.study.pk]),
        blocks=(
            Paragraph(text=f"{introduction} {size % counts}"),
            *_results(draft, _RESULTS_IN_SHORT),
            *cells.facts((_("Mission time, in hours"), cells.exact(plant.settings.mission_time))),
        ),
        items=tuple(_event_tree(draft, tree) for tree in few),
    )


def _first(rows: Sequence[T]) -> tuple[Sequence[T], str]:
    note = _("These are the first %(some)d of %(all)d. The study's Open-PSA file has them all.")
    counts = {"some": _MOST_ROWS, "all": len(rows)}
    return rows[:_MOST_ROWS], note % counts if len(rows) > _MOST_ROWS else ""


def _name(row: Named) -> Cell:
    return Cell(text=row.name, note=row.label)


def _given(row: Node | TreeParameter | Initiator) -> Cell:
    spread = _("Error factor %s") % cells.exact(row.error_factor).text if row.error_factor else ""
    if not row.value:
        return Cell(text=_("Not given"))
    rate = isinstance(row, Node) and row.kind == Kind.BASIC and row.measure == "rate"
    return Cell(text=_("%s per hour") % row.value if rate else row.value, note=spread)


def _value(plant: PlantModel, node: Node, values: Mapping[str, float]) -> Cell:
    cell = cells.probability(values.get(node.name))
    is_yearly = node.name in plant.yearly and node.name in values
    return cell.model_copy(update={"note": _("A frequency, per year")}) if is_yearly else cell


def _results(draft: Draft, most: int | None = None) -> list[Block]:
    shown = draft.outcomes[:most]
    cut = _("These are the first %(some)d of %(all)d. The calculation appendix has them all.")
    counts = {"some": len(shown), "all": len(draft.outcomes)}
    return cells.table(
        _("The results of the trees"),
        (
            *(_("Result"), _("Measure"), _("Value"), _("Lower bound")),
            *(_("Without dependence"), _("Without common cause")),
        ),
        (
            cells.row(
                tree_cells.name_of(each.subject),
                each.subject.measure,
                tree_cells.figure(each),
                cells.probability(None if each.exact else each.lower),
                tree_cells.independent(each),
                cells.probability(each.without_common_cause),
            )
            for each in shown
        ),
        cut % counts * (len(shown) < len(draft.outcomes)),
    ) + cells.warnings(text for each in shown for text in each.warnings)


def _basic_events(plant: PlantModel) -> list[Block]:
    events, note = _first([node for node in plant.nodes.values() if not node.is_gate])
    values = event_values(Scope(plant, [node.name for node in events])) if events else {}

    def listed(node: Node) -> Row:
        given = _given(node)
        if node.kind == Kind.HOUSE:
            given = Cell(text=_("Switched on") if node.state else _("Switched off"))
        elif node.failure_event_id:
            event = plant.humans.events[node.failure_event_id]
            given = Cell(text=event.identifier, note=_("Human failure event"))
        return cells.row(
            _name(node), given, _value(plant, node, values), node.reason, item=f"node:{node.pk}"
        )

    headings = (_("Event"), _("Given as"), _("Probability"), _("Source or notes"))
    return cells.table(_("The basic and house events"), headings, map(listed, events), note)


def _parameters(plant: PlantModel) -> list[Block]:
    rows, note = _first(list(plant.parameters.values()))
    return cells.table(
        _("The trees' parameters"),
        (_("Parameter"), _("Value"), _("Source or notes")),
        (cells.row(_name(row), _given(row), row.reason) for row in rows),
        note,
    )


def _exclusions(plant: PlantModel) -> list[Block]:
    rows, note = _first(list(plant.exclusions.values()))
    return cells.table(
        _("Events that never occur together"),
        (_("Name"), _("Events"), _("Source or notes")),
        (cells.row(_name(row), ", ".join(row.members), row.reason) for row in rows),
        note,
    )


def _groups(plant: PlantModel) -> list[Block]:
    rows, note = _first(list(plant.groups.values()))
    return cells.table(
        _("The common cause groups"),
        (_("Group"), _("Members"), _("Model"), _("Factors"), _("Source or notes")),
        (
            cells.row(_name(g), ", ".join(g.members), g.get_model_display(), g.factors, g.reason)
            for g in rows
        ),
        note,
    )


def _event_tree(draft: Draft, tree: EventTree) -> Item:
    subjects, plant = draft.subjects, draft.subjects.plant
    found = outcomes(subjects.sequences(tree))
    scope, figures = subjects.scope(tree), EditorFigures(subjects).event_tree(tree)[0]
    for each in found[:1]:
        draft.note_run(tree.title, each.answer.stored if each.answer else None)
    listed, note = _first(found)
    measures = {each.subject.measure for each in found}
    mixed = len(measures) != 1

    def sequence(solved: Outcome) -> Row:
        subject = solved.subject
        row = plant.sequences[scope.sequences[subject.name].sequence or ""]
        name = Cell(text=subject.name, note=row.label)
        both = tree_cells.figure(solved), tree_cells.independent(solved)
        return cells.row(name, row.end_state, subject.measure * mixed, *both)

    blocks = [
        *cells.lacking(x.text for x in (*scope.faults, *(x for e in found for x in e.lacks))),
        *cells.table(
            _("The initiating events"),
            (_("Initiating event"), _("Frequency per year"), _("Source or notes")),
            (
                cells.row(_name(row), _given(row), row.reason)
                for row in plant.initiators.values()
                if row.tree_id == tree.pk
            ),
        ),
        *cells.table(
            _("The headings"),
            (_("Heading"), _("Fails by")),
            (cells.row(row.title, row.node) for row in plant.headings(tree).values()),
        ),
        *(event_tree_figure(diagram) for diagram in event_diagrams(plant, tree, figures)),
        *cells.table(
            _("The sequences"),
            (
                *(_("Sequence"), _("End state"), _("Measure")),
                *(_("Value") if mixed else min(measures), _("Without dependence")),
            ),
            map(sequence, listed),
            note,
        ),
    ]
    return Item(
        key=draft.key("event-tree", tree.name),
        title=tree.title,
        url=tree.get_absolute_url(),
        blocks=tuple(blocks),
    )


def _solved(draft: Draft, top: Node) -> Outcome:
    found = outcome(draft.subjects.gate(top))
    if all(each.subject is not found.subject for each in draft.outcomes):
        record_outcome(draft, found)
    return found


def _fault_tree(draft: Draft, top: Node) -> Item:
    subject, plant = draft.subjects.gate(top), draft.subjects.plant
    found, answer = _solved(draft, top), questions.gates(subject)
    for each in filter(None, (found.answer, answer)):
        draft.note_run(top.title, each.stored)
    values = box_values(found, answer)
    nodes = (plant.nodes.get(name) for name in plant.beneath([top.name]))
    gates, note = _first([node for node in nodes if node and node.is_gate])
    if answer.needs_run:
        note = f"{note} {_('The probabilities of the gates need a run.')}".strip()

    def logic(gate: Node) -> str:
        if gate.kind == Kind.ATLEAST:
            return _("At least %s") % (gate.least or "?")
        exclusive = gate.kind == Kind.OR and gate.exclusive
        return _("OR, of exclusive inputs") if exclusive else gate.kind.upper()

    blocks = [
        *cells.facts(
            (subject.measure, tree_cells.in_words(tree_cells.figure(found), subject)),
            (_("Without dependence"), tree_cells.independent(found)),
        ),
        *cells.lacking(lack.text for lack in found.lacks),
        *cells.warnings(found.warnings),
        *fault_tree_figures(plant, top, values),
        *cells.table(
            _("The gates of %s") % top.name,
            (_("Gate"), _("Logic"), _("Inputs"), _("Probability"), _("Notes")),
            (
                cells.row(
                    _name(gate),
                    logic(gate),
                    ", ".join(gate.inputs),
                    _value(plant, gate, values),
                    gate.reason,
                    item=f"node:{gate.pk}",
                )
                for gate in gates
            ),
            note,
        ),
        *draft.working(_("Working for %s") % top.name, found.working),
    ]
    return Item(
        key=draft.key("fault-tree", top.name),
        title=top.title,
        url=top.get_absolute_url(),
        blocks=tuple(blocks),
    )
