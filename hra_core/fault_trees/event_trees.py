"""Follow event trees from their initiating events to their sequences."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import Definitions, EventTreeBranch, EventTreeInstruction
from hra_core.fault_trees.paths import Path, Target

__all__ = [
    "MOST_BRANCHES",
    "Path",
    "Target",
    "branches_of",
    "follow_event_trees",
    "instructions_of",
]

MOST_BRANCHES = 100_000


def branches_of(start: EventTreeBranch, place: str) -> Iterator[tuple[str, EventTreeBranch]]:
    """A branch and the paths of its forks, with their places."""
    pending = [(place, start)]
    while pending:
        place, branch = pending.pop()
        yield place, branch
        pending += [
            (f"{place}.paths.{state}", path) for state, path in reversed(branch.paths.items())
        ]


def instructions_of(model: Definitions) -> Iterator[EventTreeInstruction]:
    for tree in model.event_trees.values():
        for start in (tree.initial_state, *tree.branches.values()):
            yield from (x for _, branch in branches_of(start, "") for x in branch.instructions)
    yield from (x for sequence in model.sequences.values() for x in sequence.instructions)


def follow_event_trees(model: Definitions) -> dict[str, Target]:
    """The sequences that are reached. One reached from several starts is ``start.sequence``."""
    events = model.initiating_events
    starts = [(name, event.event_tree, True) for name, event in events.items() if event.event_tree]
    entered = {tree for _, tree, _ in starts} | {
        each.event_tree for each in model.sequences.values()
    }
    starts += [(tree, tree, False) for tree in model.event_trees if tree not in entered]
    found: dict[tuple[str, bool, str], Target] = {}
    for start, tree, initiated in starts:
        first, frequency = Path(), events[start].frequency if initiated else None
        if initiated and start in model.initiators and not events[start].gate:
            first = Path(settings=frozenset({(start, True)}))
        if initiated and (gate := events[start].gate):
            first = Path(((gate, False, frozenset()),))
            frequency = 1.0 if frequency is None else frequency
        for sequence, path in _paths(model, tree, first):
            target = Target([], start if initiated else None, frequency, sequence)
            target.withheld = model.sequences[sequence].withheld
            found.setdefault((start, initiated, sequence), target).paths.append(path)
    reached = Counter(sequence for _, _, sequence in found)
    named = {
        sequence if reached[sequence] == 1 else f"{start}.{sequence}": target
        for (start, _, sequence), target in found.items()
    }
    if len(named) < len(found):
        cause = "Two sequences would be reported under one name. Rename an initiating event."
        raise InputError.at("initiating_events", cause)
    return named


def _paths(model: Definitions, first_tree: str, first: Path) -> Iterator[tuple[str, Path]]:
    def enter(tree: str, path: Path) -> tuple[str, str, EventTreeBranch, Path]:
        return (
            tree,
            f"event_trees.{tree}.initial_state",
            model.event_trees[tree].initial_state,
            path,
        )

    pending = [enter(first_tree, first)]
    for _ in range(MOST_BRANCHES + 1):
        if not pending:
            return
        tree, place, branch, path = pending.pop()
        path = _obey(model, path, branch.instructions, place)
        if branch.sequence is not None:
            sequence = model.sequences[branch.sequence]
            path = _obey(model, path, sequence.instructions, f"sequences.{branch.sequence}")
            if sequence.event_tree is None:
                yield branch.sequence, path
            else:
                pending.append(enter(sequence.event_tree, path))
        elif branch.branch is not None:
            named = model.event_trees[tree].branches[branch.branch]
            pending.append((tree, f"event_trees.{tree}.branches.{branch.branch}", named, path))
        for state, fork in reversed(branch.paths.items()):
            pending.append((tree, f"{place}.paths.{state}", fork, path))
    cause = f"Followed to its ends, it has more branches than the limit of {MOST_BRANCHES:,}."
    raise InputError.at(f"event_trees.{first_tree}", cause)


def _obey(
    model: Definitions, path: Path, instructions: tuple[EventTreeInstruction, ...], place: str
) -> Path:
    for index, step in enumerate(instructions):
        if step.probability is not None:
            factor = (f"{place}.instructions[{index}]", step.probability)
            path = replace(path, factors=(*path.factors, factor))
        elif step.house_events is not None:
            values = dict(path.settings) | step.house_events
            usual = model.house_events.get
            changed = [each for each in values.items() if each[1] != usual(each[0])]
            path = replace(path, settings=frozenset(changed))
        else:
            formula = (step.formula or step.negated or "", step.formula is None, path.settings)
            path = replace(path, formulas=(*path.formulas, formula))
    return path
