"""Imports of made-up tables: `python -m benchmarks.imports [KIND...]`.

Each figure comes from a process of its own, so that its peak memory is its own. Processor time is
given beside the clock's, since it hardly depends on what else the machine is doing.
"""

import base64
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import psutil

from benchmarks.harness import signed_in_client, site, succeeded
from hra_core.cream.conditions import CONDITIONS
from hra_core.formats.kinds import KINDS
from hra_core.formats.sheets.writer import Written, write_csv, write_xlsx
from hra_core.formats.tables.reading import read_table

Table = list[list[Written]]

SIZES = (10_000, 100_000)
_EXPERTS = 100


def tasks(count: int) -> Table:
    rows: Table = [["Step", "Task", "Activity", "Failure"]]
    for row in range(count):
        task, step = divmod(row, 20)
        described = ["Execute", "E5"] if step else []
        rows.append([f"{task + 1}.{step}".removesuffix(".0"), f"Made-up step {row}", *described])
    return rows


def ratings(count: int) -> Table:
    """One answer to a row."""
    conditions = list(CONDITIONS.values())
    rows: Table = [["Expert", "Step", "Condition", "Level"]]
    for row in range(count):
        rest, condition = divmod(row, len(conditions))
        task, expert = divmod(rest, _EXPERTS)
        level = conditions[condition].levels[expert % 2].label
        rows.append([f"Expert {expert}", task + 1, conditions[condition].label, level])
    return rows


def surveys(count: int) -> Table:
    """Nine answers to a row."""
    rows: Table = [["Expert", "Step", *(each.label for each in CONDITIONS.values())]]
    for row in range(count):
        task, expert = divmod(row, _EXPERTS)
        levels = [each.levels[row % 2].key for each in CONDITIONS.values()]
        rows.append([f"Expert {expert}", task + 1, *levels])
    return rows


def times(count: int) -> Table:
    rows: Table = [[f"R{row}", 40 + row / 1024] for row in range(count)]
    return [["Run", "Time (min)"], *rows]


def gates(count: int) -> Table:
    rows: Table = [["Name", "Type", "Inputs", "Probability"]]
    for row in range(count):
        inputs = "; ".join(f"N{n}" for n in range(4 * row + 1, min(4 * row + 5, count)))
        rows.append([f"N{row}", "OR", inputs] if inputs else [f"N{row}", "", "", 1e-6])
    return rows


TABLES: dict[str, tuple[str, Callable[[int], Table], int]] = {
    # The kind, its rows, and how many of them a study takes in one import.
    "tasks": ("tasks", tasks, 100_000),
    "times": ("times", times, 100_000),
    "gates": ("gates", gates, 50_000),
    "ratings": ("ratings", ratings, 100_000),
    "surveys": ("ratings", surveys, 20_000),
}


def _measured(work: Callable[[], object]) -> str:
    process, done = psutil.Process(), threading.Event()
    sizes = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.05):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    clock, processor = time.perf_counter(), time.thread_time()
    _kept = work()
    seconds = f"{time.thread_time() - processor:.2f} ({time.perf_counter() - clock:.2f}) s"
    done.set()
    return f"{seconds}, {(max(*sizes, process.memory_info().rss) - sizes[0]) >> 20} MB"


def reading(kind: str, content: bytes) -> str:
    KINDS[kind].template()
    return _measured(lambda: read_table(KINDS[kind].layout(), content).result())


def importing(kind: str, content: bytes) -> str:
    with site():
        _user, client = signed_in_client()

        def post(path: str, **body: Any) -> Any:
            return succeeded(client.post(f"/api/v1/studies/{path}", body)).json()

        study, place = post("", name="Benchmark")["id"], {}
        if kind == "ratings":
            post(f"{study}/tasks/paste/", text="Made-up task\n" * 300)
        if kind == "times":
            event = post(f"{study}/failure-events/", identifier="HFE")["id"]
            sheet = post(f"{study}/quantifications/", event=event, method="time-reliability")
            place = {"quantification": sheet["id"]}
        file = base64.b64encode(content).decode()
        return _measured(lambda: post(f"{study}/imports/", kind=kind, file=file, **place))


def main() -> None:
    print("| Table | Rows | Reading CSV | Reading XLSX | Importing CSV |\n|---|--:|--:|--:|--:|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in sys.argv[1:] or TABLES:
            kind, make, most = TABLES[name]
            for size in sorted({*SIZES, most}):
                rows = make(size)
                text, book = write_csv(rows), write_xlsx(rows, name)
                cells = [pool.submit(reading, kind, each).result() for each in (text, book)]
                stored = (
                    pool.submit(importing, kind, text).result()
                    if size <= most
                    else "Over the limit"
                )
                print(f"| {name} | {size:,} | {' | '.join(cells)} | {stored} |", flush=True)


if __name__ == "__main__":
    main()
