"""A fault tree model as the rows of a table that reads back the same."""

from collections.abc import Sequence

from hra_core.fault_trees.definitions import NoteKind
from hra_core.fault_trees.expressions import Expression
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.notation import write_expression
from hra_core.formats.gates.name_lists import name_text
from hra_core.formats.gates.rows import TYPE_NAMES
from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.export import Export
from hra_core.formats.tables.wording import one_line


def gates_table(model: FaultTreeModel) -> Export:
    """Event trees and attributes have no place in it. Open-PSA holds those."""
    rows: list[list[Written]] = [
        ["Name", "Type", "Inputs", "Probability", "Description", "Fault tree"]
    ]
    rows[0] += ["Frequency (per year)"] * bool(model.initiators)

    def add(
        name: str, kind: str, inputs: Sequence[str], value: Written, noted: NoteKind = "event"
    ) -> None:
        note = model.notes.get(noted, {}).get(name)
        plain = one_line(name) == name and not name.startswith(('"', "#"))
        rows.append(
            [name if plain else name_text(name), kind, "; ".join(map(name_text, inputs)), value]
        )
        rows[-1] += [note.label, note.container] if note else []

    for name, gate in model.gates.items():
        kind = TYPE_NAMES["sum" if gate.exclusive else gate.type]
        add(name, kind if gate.min is None else f"{kind} {gate.min}", gate.inputs, None)
    for name, value in model.events.items():
        add(name, TYPE_NAMES["event"], (), _value(value))
    for name, value in model.initiators.items():
        add(name, TYPE_NAMES["initiator"], (), None)
        rows[-1] += [*[None] * (6 - len(rows[-1])), _value(value)]
    for number, each in enumerate(model.exclusions, 1):
        name = each.name or f"Exclusion {number}"
        add(name, TYPE_NAMES["exclusion"], each.events, None, "exclusion")
    for name, state in model.house_events.items():
        add(name, TYPE_NAMES["house"], (), str(state).lower())
    for name, value in model.parameters.items():
        add(name, TYPE_NAMES["parameter"], (), _value(value), "parameter")
    for number, group in enumerate(model.common_cause, 1):
        factors = "; ".join(map(write_expression, group.factors))
        add(
            group.name or f"Group {number}",
            TYPE_NAMES[group.model],
            group.members,
            factors,
            "common_cause",
        )
    if model.mission_time is not None:
        rows.append(["Hours", TYPE_NAMES["mission_time"], None, model.mission_time])
    return Export(rows, (0, 1, 2), {1: list(TYPE_NAMES.values())})


def _value(expression: Expression | None) -> Written:
    if expression is None or isinstance(expression, float):
        return expression
    return write_expression(expression)
