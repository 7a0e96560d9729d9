"""Warnings and working that come from a model's data, whatever is solved."""

import math
from collections.abc import Iterable

from hra_core.fault_trees import common_cause
from hra_core.fault_trees.definitions import STORED_FIGURE
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.paths import Target
from hra_core.fault_trees.values import HOURS_IN_A_YEAR, Values
from hra_core.notices import Notice, catalogue
from hra_core.results import Line

_warning = catalogue(
    default_mission_time="No mission time was given, so {hours:g} hours was used.",
    units_not_hours="Units are not converted, and these are not in hours: {parameters}.",
    repeated_input="An input is repeated, and counted each time, in {gates}.",
    factors_imply_other="The factors of the group {group} give each member a probability of "
    "{implied:number 7}, not its {total:number 7}. The factors were used.",
    factors_do_not_add_up="The factors of the group {group} add up to {total:number}, not 1.",
)

_MOST_NAMED = 8
_FORMULAS = {
    "basic_parameter": "as given",
    "beta_factor": "Q1 = (1 - β) Q; Qn = β Q",
    "mgl": "ρ2 … ρk (1 - ρ(k+1)) Q/C(n-1, k-1)",
    "alpha_factor": "k αk Q/(C(n-1, k-1) Σ i αi)",
    "alpha_factor_staggered": "αk Q/C(n-1, k-1)",
    "phi_factor": "φk Q",
    "square_root": "c + (1 - c) Π((p - c)/(1 - c)) = sqrt(Π p × min p)",
}


def some_of(names: Iterable[str]) -> str:
    ordered = sorted(names)
    more = f" and {len(ordered) - _MOST_NAMED:,} more" if len(ordered) > _MOST_NAMED else ""
    return ", ".join(ordered[:_MOST_NAMED]) + more


def repeating_gates(model: FaultTreeModel) -> list[str]:
    return [
        name
        for name, gate in model.gates.items()
        if gate.type in ("atleast", "xor") and len(set(gate.inputs)) < len(gate.inputs)
    ]


def data_warnings(model: FaultTreeModel, values: Values, repeating: list[str]) -> list[str]:
    warnings: list[str] = [Notice(text, "from_the_file") for text in model.caveats]
    if values.used_mission_time and model.mission_time is None:
        warnings.append(_warning("default_mission_time", hours=HOURS_IN_A_YEAR))
    units = {name: note.unit for name, note in model.notes.get("parameter", {}).items()}
    if other := [name for name, unit in units.items() if unit in ("years", "years-1", "fit")]:
        warnings.append(_warning("units_not_hours", parameters=some_of(other)))
    if repeating:
        warnings.append(_warning("repeated_input", gates=some_of(repeating)))
    for group in model.common_cause:
        whole, size = common_cause.event_name(group.members), len(group.members)
        name = group.name or whole
        factors = [float(values.of(f"{whole} factor {k + 1}")) for k in range(len(group.factors))]
        total = float(values.of(common_cause.total_name(group, group.members[0])))
        if group.model == "basic_parameter":
            implied = sum(math.comb(size - 1, k) * factor for k, factor in enumerate(factors))
            if abs(implied - total) > 1e-6 * total:
                warnings.append(
                    _warning("factors_imply_other", group=name, implied=implied, total=total)
                )
        elif group.model.startswith(("alpha", "phi")) and abs(sum(factors) - 1) > 1e-3:
            warnings.append(_warning("factors_do_not_add_up", group=name, total=sum(factors)))
    return warnings


def cautions(model: FaultTreeModel, names: set[str]) -> list[str]:
    touching = (each for each in model.cautions if not names.isdisjoint(each.events))
    return [Notice(each.text, "from_the_file") for each in touching]


def stored_figure(model: FaultTreeModel, name: str, target: Target) -> float | None:
    notes = model.notes.get("sequence" if target.sequence else "event", {})
    note = notes.get(target.sequence or name)
    return note.figure(STORED_FIGURE) if note else None


def common_cause_working(model: FaultTreeModel, names: set[str], values: Values) -> list[Line]:
    lines = []
    for group in model.common_cause:
        whole = common_cause.event_name(group.members)
        if names.isdisjoint(group.members):
            continue
        for symbol in ("common", *(f"Q{size + 1}" for size in range(len(group.members)))):
            if (value := values.parameters.get(f"{whole} {symbol}")) is not None:
                label = f"{group.name or whole}: {symbol}"
                lines.append(Line(label=label, formula=_FORMULAS[group.model], value=float(value)))
    return lines
