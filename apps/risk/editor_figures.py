"""The results that the editors of the trees show: see `fault_trees.figures`."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.fault_trees.event_values import event_values
from apps.fault_trees.figures import SequenceFigure, Summary
from apps.fault_trees.models import EventTree, Node
from apps.risk import questions
from apps.risk.outcomes import Outcome, Solver, outcome
from apps.risk.solver_answers import Answer
from apps.risk.subjects import Subject, Subjects, is_harmless


def box_values(top: Outcome, gates: Answer[dict[str, float]] | None) -> dict[str, float]:
    """Of a top event, with the answer to its `gates` question. A bound is not put on a box."""
    assert top.subject.scope
    values = event_values(top.subject.scope) | ((gates and gates.result) or {})
    if top.exact and top.value is not None:
        values[top.subject.name] = top.value
    return values


def _totals(end_states: Iterable[Subject], solver: Solver) -> list[Outcome]:
    return [*map(solver.outcome, sorted(end_states, key=lambda each: is_harmless(each.name)))]


class EditorFigures:
    def __init__(self, subjects: Subjects) -> None:
        self.subjects, self.plant = subjects, subjects.plant

    def _render(self, name: str, **context: Any) -> SafeString:
        return render_to_string(f"risk/{name}.html", {"study": self.plant.study, **context})

    def top_event(self, top: Node) -> SafeString:
        return self._render("top_figure", outcome=outcome(self.subjects.gate(top)))

    def end_states(self) -> SafeString:
        return self._render("end_states", totals=_totals(self.subjects.end_states, Solver()))

    def fault_tree(self, top: Node) -> tuple[dict[str, float], Summary]:
        found = outcome(subject := self.subjects.gate(top))
        gates = None if found.answer and found.answer.needs_run else questions.gates(subject)
        return box_values(found, gates), lambda: self._render(
            "fault_tree_summary",
            subject=subject,
            outcome=found,
            gates=gates,
        )

    def event_tree(self, tree: EventTree) -> tuple[dict[str, SequenceFigure], Summary]:
        solver, ends = Solver(), {row.end_state for row in self.plant.sequences_of(tree)}
        totals = _totals((each for each in self.subjects.end_states if each.name in ends), solver)
        scope, found = (
            self.subjects.scope(tree),
            [*map(solver.outcome, self.subjects.sequences(tree))],
        )
        starts: dict[str, list[Outcome]] = {}
        for each in found:
            starts.setdefault(scope.sequences[each.subject.name].sequence or "", []).append(each)
        figures = {name: self._sequence(each) for name, each in starts.items()}
        return figures, partial(self._event_tree_summary, tree, found, totals)

    def _sequence(self, starts: list[Outcome]) -> SequenceFigure:
        """There is an outcome for each start. A drawing has room for only one."""
        text = starts[0].figure if len(starts) == 1 else ""
        text += f" {_('a year')}" * bool(text and starts[0].subject.frequencies)
        return SequenceFigure(
            text + f", {_('provisional')}" * bool(text and starts[0].provisional),
            lambda shared: self._render("sequence_figures", outcomes=starts, shared=shared),
        )

    def _event_tree_summary(
        self, tree: EventTree, found: list[Outcome], totals: list[Outcome]
    ) -> SafeString:
        lacks = [
            *self.subjects.scope(tree).faults,
            *(lack for each in found for lack in each.lacks),
        ]
        return self._render(
            "event_tree_summary",
            totals=totals,
            answers=list({id(x): x for each in found if (x := each.answer) and x.stored}.values()),
            lacks=list(dict.fromkeys(lacks)),
            warnings=list(dict.fromkeys(text for each in found for text in each.warnings)),
        )
