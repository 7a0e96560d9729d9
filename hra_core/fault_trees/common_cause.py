"""Common cause groups, written out as independent events: one for each set that fails together."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import TypeVar

from hra_core.fault_trees.definitions import CommonCauseGroup, Definitions, FaultTreeGate
from hra_core.fault_trees.expressions import Expression, FaultTreeFunction

LARGEST_GROUP = 12
"""For the models with an event for every subset: 4,095 of them."""
LARGEST_SIMPLE_GROUP = 200

_of = FaultTreeFunction.of

ModelT = TypeVar("ModelT", bound=Definitions)


def factor_count(group: CommonCauseGroup) -> int:
    size = len(group.members)
    return {"beta_factor": 1, "mgl": size - 1, "square_root": 0}.get(group.model, size)


def largest_size(group: CommonCauseGroup) -> int:
    return LARGEST_SIMPLE_GROUP if group.model in ("beta_factor", "square_root") else LARGEST_GROUP


def event_name(members: tuple[str, ...]) -> str:
    return f"[{' '.join(members)}]"


def total_name(group: CommonCauseGroup, member: str) -> str:
    """The parameter that holds a member's total probability."""
    return f"{event_name((member,) if group.model == 'square_root' else group.members)} total"


@dataclass
class WrittenOut:
    parameters: dict[str, Expression]
    events: dict[str, Expression | None]
    causes: dict[str, list[str]]
    """The events that fail each member."""


def write_out(group: CommonCauseGroup, totals: dict[str, Expression | None]) -> WrittenOut:
    members, whole = group.members, event_name(group.members)
    given = {total_name(group, member): totals[member] for member in members}
    parameters = {name: value for name, value in given.items() if value is not None}
    known = len(parameters) == len(given) or group.model == "basic_parameter"
    subsets: dict[tuple[str, ...], Expression] = {}
    if group.model == "square_root":
        common = f"{whole} common"
        if known:
            parameters[common] = _of("square_root_common", *given)
        for member in members:
            alone = _of("sub", total_name(group, member), common)
            subsets[member,] = _of("div", alone, _of("sub", 1.0, common))
        subsets[members] = common
    else:
        factors = {f"{whole} factor {index + 1}": each for index, each in enumerate(group.factors)}
        parameters |= factors
        for size, value in _by_size(group, total_name(group, members[0]), list(factors)).items():
            subsets |= dict.fromkeys(combinations(members, size), f"{whole} Q{size}")
            if known:
                parameters[f"{whole} Q{size}"] = value
    causes: dict[str, list[str]] = {member: [] for member in members}
    for subset in subsets:
        for member in subset:
            causes[member].append(event_name(subset))
    events = {event_name(subset): value if known else None for subset, value in subsets.items()}
    return WrittenOut(parameters, events, causes)


def common_events(model: Definitions, among: Set[str]) -> list[str]:
    """The written-out events that fail several members at once."""
    found: set[str] = set()
    for group in model.common_cause:
        if not among.isdisjoint(group.members):
            alone = {event_name((member,)) for member in group.members}
            found |= write_out(group, dict.fromkeys(group.members)).events.keys() - alone
    return sorted(found & among)


def _by_size(group: CommonCauseGroup, total: str, factors: list[str]) -> dict[int, Expression]:
    """Q_k: the probability of one event that fails exactly k given members."""
    n = len(group.members)
    if group.model == "beta_factor":
        return {1: _of("mul", _of("sub", 1.0, factors[0]), total), n: _of("mul", factors[0], total)}
    found: dict[int, Expression] = {}
    for k in range(1, n + 1):
        ways = float(comb(n - 1, k - 1))
        if group.model == "basic_parameter":
            found[k] = factors[k - 1]
        elif group.model == "phi_factor":
            found[k] = _of("mul", factors[k - 1], total)
        elif group.model == "mgl":
            no_further = _of("sub", 1.0, factors[k - 1]) if k < n else 1.0
            found[k] = _of("div", _of("mul", *factors[: k - 1], no_further, total), ways)
        elif group.model == "alpha_factor_staggered":
            found[k] = _of("div", _of("mul", factors[k - 1], total), ways)
        else:
            mean_size = _of("add", *(_of("mul", i + 1.0, each) for i, each in enumerate(factors)))
            found[k] = _of("div", _of("mul", float(k), factors[k - 1], total), ways, mean_size)
    return found


def write_out_common_cause(
    model: ModelT, groups: tuple[CommonCauseGroup, ...] | None = None
) -> ModelT:
    """The same model, with each member of these groups (by default, all) as an OR of plain events.

    The event that fails a and b together is named ``[a b]``, and a's own failure ``[a]``.
    """
    groups = model.common_cause if groups is None else groups
    if not groups:
        return model
    gates, events, parameters = dict(model.gates), dict(model.events), dict(model.parameters)
    for group in groups:
        written = write_out(group, model.events)
        parameters |= written.parameters
        events |= written.events
        for member, causes in written.causes.items():
            del events[member]
            gates[member] = FaultTreeGate(type="or", inputs=tuple(causes))
    rest = tuple(group for group in model.common_cause if group not in groups)
    return model.model_copy(
        update={"gates": gates, "events": events, "parameters": parameters, "common_cause": rest}
    )
