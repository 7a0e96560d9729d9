"""The sequences that end alike, added up over all event trees."""

from collections.abc import Mapping

from hra_core.fault_trees.definitions import END_STATE, HARMLESS, Definitions
from hra_core.fault_trees.importance import summed
from hra_core.fault_trees.paths import Target
from hra_core.fault_trees.remarks import some_of
from hra_core.fault_trees.results import EndStateResult, FaultTreeResult
from hra_core.notices import catalogue

_warning = catalogue(
    no_total="There is no total, since {count:,} of its sequences have no frequency: {names}.",
)


def end_states(
    model: Definitions,
    targets: Mapping[str, Target],
    results: Mapping[str, FaultTreeResult],
    initiating: Mapping[str, float],
) -> dict[str, EndStateResult]:
    """`targets` must be all of the model's sequences."""
    notes, members = model.notes.get("sequence", {}), dict[str, list[str]]()
    for name, target in targets.items():
        note = notes.get(target.sequence or "")
        if note and (state := note.attribute(END_STATE)) and state.upper() != HARMLESS:
            members.setdefault(state, []).append(name)
    return {
        state: _added({name: results[name] for name in names}, initiating)
        for state, names in members.items()
    }


def _added(own: Mapping[str, FaultTreeResult], initiating: Mapping[str, float]) -> EndStateResult:
    if lacking := [name for name, each in own.items() if each.frequency is None]:
        warning = _warning("no_total", count=len(lacking), names=some_of(lacking))
        return EndStateResult(frequency=None, exact=False, sequences=(*own,), warnings=(warning,))
    parts = [
        (initiating[name], each.probability or 0.0, each.importance)
        for name, each in own.items()
        if each.importance is not None
    ]
    return EndStateResult(
        frequency=sum(each.frequency or 0.0 for each in own.values()),
        exact=all(each.exact for each in own.values()),
        sequences=(*own,),
        importance=summed(parts) if len(parts) == len(own) else None,
    )
