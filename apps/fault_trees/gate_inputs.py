"""Adding, moving, sharing and deleting the inputs of gates."""

from django.db.models import RESTRICT, ManyToOneRel
from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from apps.common.api import Conflict
from apps.fault_trees.models import Node
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.references import require_unused
from apps.projects.edits import Edit


def refuse_loops(edit: Edit) -> None:
    """Call after the change: the refusal takes the whole write back."""
    if rule := Node.broken_rule(edit.study, ()):
        raise ValidationError({"non_field_errors": [rule[0].upper() + rule[1:]]})


def add_input(edit: Edit, gate: Node, name: str, place: int | None = None) -> None:
    if not gate.is_gate:
        raise ValidationError({"gate": [_("%s is an event, which has no inputs.") % gate]})
    if name in gate.inputs:
        words = {"name": name, "gate": gate}
        raise ValidationError({"name": [_("%(name)s is an input of %(gate)s already.") % words]})
    inputs = list(gate.inputs)
    inputs.insert(len(inputs) if place is None else place, name)
    edit.update(gate, inputs=inputs)
    refuse_loops(edit)


def take_input(edit: Edit, gate: Node, name: str) -> None:
    if name not in gate.inputs:
        raise Conflict(
            _("%(name)s is no longer an input of %(gate)s.") % {"name": name, "gate": gate}
        )
    inputs = list(gate.inputs)
    inputs.remove(name)
    edit.update(gate, inputs=inputs)


def move_input(edit: Edit, gate: Node, name: str, to: Node, place: int | None) -> None:
    edit.summarise(_("Moved “%s”") % name)
    take_input(edit, gate, name)
    add_input(edit, gate if to == gate else to, name, place)


def delete_if_unused(edit: Edit, name: str) -> None:
    """With whatever only it uses. What anything else needs stays."""
    plant = PlantModel(edit.study)
    wiring = plant.wiring
    if name not in wiring.parents and name in wiring.names and name not in _needed(plant):
        _delete(edit, plant, [name])


def delete_tree(edit: Edit, node: Node) -> None:
    plant = PlantModel(edit.study)
    require_unused(plant, node)
    _delete(edit, plant, [node.name])


def _needed(plant: PlantModel) -> set[str]:
    """Besides what the trees need, what rows of later apps hold on to, such as an own change."""
    held: set[str] = set()
    for link in Node._meta.get_fields(include_hidden=True):
        if isinstance(link, ManyToOneRel) and link.on_delete is RESTRICT:
            rows = link.field.model._default_manager.filter(study=plant.study)
            held.update(rows.values_list(f"{link.field.name}__name", flat=True))
    return {*plant.asked_by, *plant.excluded, *held, *plant.wiring.reported()}


def _delete(edit: Edit, plant: PlantModel, gone: list[str]) -> None:
    needed, wiring = _needed(plant), plant.wiring
    users = {name: len(gates) for name, gates in wiring.parents.items()}
    for name in gone:
        for each in dict.fromkeys(wiring.inputs.get(name, ())):
            users[each] -= 1
            if not users[each] and each in wiring.names and each not in needed:
                gone.append(each)
    # A group's factors depend on its size, so it keeps its members unless all of them go.
    going = set(gone)
    groups = [
        each for each in plant.groups.values() if each.members and going.issuperset(each.members)
    ]
    kept = {m for each in plant.groups.values() if each not in groups for m in each.members}
    if rows := wiring.rows([name for name in gone if name not in kept]):
        edit.delete(*rows)
    if groups:
        edit.delete(*groups)
