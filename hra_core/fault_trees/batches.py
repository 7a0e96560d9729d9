"""Targets that are too many for one diagram, solved in batches and on several cores."""

import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from hra_core.fault_trees.targets import Chosen

T = TypeVar("T")
MOST_STARTS_WITH_SWITCHES = 20
"""With more, `auto` folds the switches without first trying to keep them."""
_work: Any = None


def cores() -> int:
    return (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    ) or 1


def part_of(chosen: Chosen, names: Iterable[str]) -> Chosen:
    targets = {name: chosen.targets[name] for name in names}
    return Chosen(targets, tuple(name for name in chosen.sequences if name in targets))


def by_start(chosen: Chosen) -> list[Chosen]:
    """An event tree's sequences share nearly everything. Each top is a batch of its own."""
    found: dict[tuple[bool, str | None], list[str]] = {}
    for name, target in chosen.targets.items():
        key = (True, target.initiating_event) if target.sequence else (False, name)
        found.setdefault(key, []).append(name)
    return [part_of(chosen, names) for names in found.values()]


def in_processes(work: Callable[[int], T], count: int, processes: int) -> Iterator[T]:
    """`work` for each number below `count`, in order. The batches alone decide the digits."""
    global _work
    if min(processes, count) < 2 or multiprocessing.get_all_start_methods()[0] == "spawn":
        yield from map(work, range(count))
        return
    # Forked, so that the model is neither copied nor read again.
    _work = work
    with ProcessPoolExecutor(processes, multiprocessing.get_context("fork")) as pool:
        try:
            yield from pool.map(_do, range(count))
        finally:
            pool.shutdown(cancel_futures=True)


def _do(number: int) -> Any:
    return _work(number)
