"""Gates and events, added to the study's trees or put in their place."""

from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.common.api import Conflict
from apps.failure_events.models.fields import LONGEST_REASON
from apps.failure_events.sheets import Incomplete
from apps.fault_trees.models import Kind, Node
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import expression_of, whole_model
from apps.fault_trees.storage import store_model
from apps.imports.orders import Order, Plan
from apps.projects.edits import Edit
from hra_core.fault_trees.definitions import FaultTreeNote, NoteKind
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.notation import LONGEST_FORMULA, write_expression
from hra_core.formats.gates.export import gates_table
from hra_core.formats.gates.layout import GateLayout
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.wording import some


def read(order: Order) -> Reading[FaultTreeModel]:
    return read_table(GateLayout(), order.source, order.options)


def stored(order: Order) -> FaultTreeModel:
    try:
        return whole_model(PlantModel(order.study))
    except Incomplete as error:
        lacks = "; ".join(lack.text for lack in error.lacks[:10])
        raise Conflict(_("The trees must be finished first: %s") % lacks) from None


def plan(order: Order, reading: Reading[FaultTreeModel]) -> Plan:
    plant, model = PlantModel(order.study), reading.result()
    made = Plan(page=reverse("trees", args=[order.study.pk]))
    needed = {*plant.asked_by, *plant.group_of, *plant.excluded}
    # A table of events alone gives values to the trees that are there, and deletes nothing.
    whole = order.replace and bool(model.gates)
    valued: dict[str, dict[str, Any]] = {}
    if whole and _is_as_stored(order, model):
        return made
    if whole:
        model = _with_what_tables_lack(plant, model, reading)
    else:
        valued = _values_for_stored(plant, model, order.replace)
        made.tell(sum(not v for v in valued.values()), _("Used as the study has them: %s."))
        events = {name: value for name, value in model.events.items() if name not in valued}
        model = model.model_copy(update={"events": events})

    def store(edit: Edit) -> None:
        nodes = PlantModel(order.study).nodes if valued else {}
        for name, values in valued.items():
            edit.update(nodes[name], **values)
        store_model(edit, model, replace=whole, keep_rest=True)

    # The trees decide what an import changes, so a preview tries it and takes it back.
    with transaction.atomic():
        store(edit := order.edit or Edit(order.study, None, ""))
        transaction.set_rollback(order.edit is None)
    _tell(made, edit, needed)
    return made


def _is_as_stored(order: Order, model: FaultTreeModel) -> bool:
    """Storing it again would only respell the values that were typed."""
    try:
        return read_table(GateLayout(), gates_table(stored(order)).as_csv()).found == model
    except Conflict:
        return False


def _values_for_stored(
    plant: PlantModel, model: FaultTreeModel, overwrite: bool
) -> dict[str, dict[str, Any]]:
    """The file's events that the study has: those it only mentions, and those it gives a value."""
    found: dict[str, dict[str, Any]] = {}
    for name, value in model.events.items():
        if (node := plant.nodes.get(name)) is None:
            continue
        is_typed = node.kind == Kind.BASIC and not node.failure_event_id
        if value is None or (is_typed and _typed(node) == value):
            found[name] = {}
        elif is_typed and (overwrite or not node.value):
            text = write_expression(value)
            if len(text) <= LONGEST_FORMULA:
                found[name] = {"value": text, "error_factor": None, "measure": "probability"}
        note = model.notes.get("event", {}).get(name)
        if name in found and note and note.label and (overwrite or not node.label):
            found[name]["label"] = note.label[:LONGEST_REASON]
    return found


def _typed(node: Node) -> Expression | None:
    try:
        return expression_of(node)
    except ValueError:
        return None


def _with_what_tables_lack(
    plant: PlantModel, model: FaultTreeModel, reading: Reading[FaultTreeModel]
) -> FaultTreeModel:
    """What the file is silent on stays: attributes, descriptions, and events' typed values."""
    has_labels = any(table.columns("label") for table in reading.tables)
    kinds: dict[NoteKind, dict[str, Any]] = {
        "event": plant.nodes,
        "parameter": plant.parameters,
        "common_cause": plant.groups,
        "exclusion": plant.exclusions,
    }
    notes = {}
    for kind, rows in kinds.items():
        notes[kind] = given = dict(model.notes.get(kind, {}))
        for name, row in rows.items():
            own = given[name].model_dump(exclude_defaults=True) if name in given else {}
            label = {} if has_labels or not row.label else {"label": row.label}
            given[name] = FaultTreeNote.read(row.note | label | own)
    linked = [n for name in model.events if (n := plant.nodes.get(name)) and n.failure_event_id]
    if linked:
        text = _("These keep their failure events' values, and not the file's: %s.")
        reading.report.note(text % some(linked))
    unvalued = [n for name, v in model.events.items() if v is None and (n := plant.nodes.get(name))]
    events = model.events | {
        n.name: _typed(n) for n in [*linked, *unvalued] if n.kind == Kind.BASIC
    }
    return model.model_copy(update={"notes": notes, "events": events})


def _tell(made: Plan, edit: Edit, needed: set[str]) -> None:
    names: dict[str, list[str]] = {"added": [], "changed": [], "deleted": []}
    for change in edit.changes.values():
        way = "deleted" if change.after is None else "changed" if change.before else "added"
        names[way].append(change.label)
    for way, text, into in (
        (
            "deleted",
            _("Deleted, as the file does not have them: %(count)s (%(names)s)."),
            made.losses,
        ),
        ("changed", _("Changed: %(count)s (%(names)s)."), made.losses),
        ("added", _("Added to the trees: %(count)s (%(names)s)."), made.effects),
    ):
        if names[way]:
            into.append(text % {"count": f"{len(names[way]):,}", "names": some(names[way], 5)})
    if used := [name for name in names["deleted"] if name in needed]:
        text = _(
            "Event trees, common cause groups or exclusions use these, and will lack them: %s."
        )
        made.losses.append(text % some(used))
