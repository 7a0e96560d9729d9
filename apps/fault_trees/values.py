"""The figure for each box of a fault tree's diagram."""

from collections.abc import Mapping

from apps.fault_trees.drawing.fault_tree import Diagram, View
from apps.fault_trees.questions import Outcome, outcome
from apps.fault_trees.solver_input import Scope
from apps.fault_trees.subjects import Subject
from hra_core.errors import InputError
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.values import Values


def event_values(scope: Scope) -> dict[str, float]:
    """Each basic event's mean. They are found without the gates, which may be unfinished."""
    events = {name: value for name, value in scope.json["events"].items() if value is not None}
    found = {name: value for name, value in events.items() if isinstance(value, float)}
    if len(found) < len(events) and not scope.unreadable:
        faulty = scope.faulty if scope.faults else set()
        given = {key: scope.json[key] for key in ("parameters", "mission_time")}
        given["events"] = {n: v for n, v in events.items() if n not in found and n not in faulty}
        try:
            model = scope.model or FaultTreeModel.read(given)
        except InputError:
            return found
        values = Values(model)
        values.set_parameters({})
        found |= {name: float(values.of(model.events[name])) for name in given["events"]}
    return found


def diagram_of(
    subject: Subject,
    gate_values: Mapping[str, float] | None,
    view: View | None = None,
    top: Outcome | None = None,
) -> Diagram:
    """Of a top event, with the result of its `gates` question. A bound is not put on a box."""
    assert subject.scope
    values, top = event_values(subject.scope) | dict(gate_values or {}), top or outcome(subject)
    if top.exact and top.value is not None:
        values[subject.name] = top.value
    return Diagram(subject.plant, subject.plant.nodes[subject.name], values, view)
