"""What it would mean to put a file's model in place of the study's trees."""

import math
from typing import Any

from django.utils.translation import gettext as _

from apps.failure_events.sheets import Incomplete
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import whole_model
from hra_core.errors import InputError
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.fault_trees.values import Values as ModelValues


def replacement_warnings(plant: PlantModel, model: FaultTreeModel) -> list[str]:
    """What replacing the trees would lose or leave unused, beyond gates and typed values."""
    linked = {name: node for name, node in plant.nodes.items() if node.failure_event_id}
    values = {
        name: plant.humans.result(plant.humans.events[node.failure_event_id or 0])
        for name, node in linked.items()
        if name in model.events
    }
    groups, given = {group.name for group in model.common_cause}, ModelValues(model)
    given.set_parameters({})
    found = {
        _("These common cause groups would be deleted: %s."): plant.groups.keys() - groups,
        _("These event trees would be deleted: %s."): plant.event_trees.keys()
        - model.event_trees.keys(),
        _("These would lose their links to failure events: %s."): linked.keys() - values.keys(),
        _("These stay linked to failure events, so the file's other values are not used: %s."): {
            name
            for name, human in values.items()
            if not human or not math.isclose(human.mean, given.of(model.events[name]), rel_tol=1e-6)
        },
    }
    return [text % some_of(names) for text, names in found.items() if names]


def differences(plant: PlantModel, model: FaultTreeModel) -> list[str]:
    """What a later export changes, in words. Labels are not compared."""
    try:
        old = whole_model(plant)
    except (Incomplete, InputError):
        return [_("The study's trees are unfinished, so they cannot be compared with the file.")]
    linked = {name for name, node in plant.nodes.items() if node.failure_event_id}
    kinds = zip(_parts(old, linked).items(), _parts(model, linked).values(), strict=True)
    lines = []
    for (what, before), after in kinds:
        for text, names in (
            (_("%(what)s added: %(count)s (%(names)s)."), after.keys() - before.keys()),
            (_("%(what)s removed: %(count)s (%(names)s)."), before.keys() - after.keys()),
            (
                _("%(what)s changed: %(count)s (%(names)s)."),
                {name for name in before.keys() & after.keys() if before[name] != after[name]},
            ),
        ):
            words = {"what": what, "count": f"{len(names):,}", "names": some_of(names)}
            lines += [text % words] * bool(names)
    return lines or [_("Its gates, values and event trees are the same as the study's.")]


def _parts(model: FaultTreeModel, linked: set[str]) -> dict[str, dict[str, Any]]:
    events = {name: None if name in linked else value for name, value in model.events.items()}
    return {
        _("Gates"): model.gates,
        _("Events"): {**events, **model.house_events, **model.initiators},
        _("Parameters"): model.parameters,
        _("Exclusions"): dict.fromkeys(" + ".join(each.events) for each in model.exclusions),
        _("Event trees"): model.event_trees,
        _("Initiating events"): model.initiating_events,
        _("Sequences"): {
            name: (x.instructions, x.event_tree) for name, x in model.sequences.items()
        },
    }
