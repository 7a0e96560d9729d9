"""The basic events' own values, which need no solver."""

from apps.fault_trees.solver_input import Scope
from hra_core.errors import InputError
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.values import Values


def event_values(scope: Scope) -> dict[str, float]:
    """The means of basic events and initiators. They need no gates, which may be unfinished."""
    yearly = scope.json.get("initiators", {})
    events = {n: value for n, value in (scope.json["events"] | yearly).items() if value is not None}
    found = {name: value for name, value in events.items() if isinstance(value, float)}
    if len(found) < len(events) and not scope.unreadable:
        faulty = scope.faulty if scope.faults else set()
        given = {key: scope.json[key] for key in ("parameters", "mission_time")}
        wanted = {n: v for n, v in events.items() if n not in found and n not in faulty}
        given["events"] = {n: v for n, v in wanted.items() if n not in yearly}
        given["initiators"] = {n: v for n, v in wanted.items() if n in yearly}
        try:
            model = scope.model or FaultTreeModel.read(given)
        except InputError:
            return found
        values = Values(model)
        values.set_parameters({})
        expressions = model.events | model.initiators
        found |= {name: float(values.of(expressions[name])) for name in wanted}
    return found
