"""Five kinds of study, at a usual size and at ten times it: python -m benchmarks.growth

Each is measured in a process of its own, which stands for the web process.
"""

import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import count
from multiprocessing import get_context
from typing import Any, NamedTuple

import psutil

from benchmarks import errors, pages, panels, trees
from benchmarks.harness import signed_in_client, site, succeeded

_REPEATS = 3


class Kind(NamedTuple):
    usual: int
    make: Callable[[Any, Any, int], int]
    """From a user, their client and a size, the study's id."""
    rows: str
    change: Callable[[int], dict[str, Any]]
    page: str


def _worksheet(_user: Any, client: Any, size: int) -> int:
    made = client.post("/api/v1/studies/", {"name": "Made up", "purpose": "task_analysis"})
    study: int = succeeded(made).json()["id"]
    order = {"kind": "errors", "text": errors.made_up_worksheet(size)}
    succeeded(client.post(f"/api/v1/studies/{study}/imports/", order))
    return study


def _failure(turn: int) -> dict[str, Any]:
    return {"failure": ("E1", "O2")[turn % 2]}


KINDS = {
    "steps": Kind(
        1000, lambda user, _, n: pages.made_up_study(user, n), "tasks", _failure, "cream/"
    ),
    "answers": Kind(
        5400,
        lambda user, _, n: panels.made_up_study(user, "levels", n // (9 * panels.EXPERTS)).pk,
        "tasks",
        _failure,
        "cream/",
    ),
    "events": Kind(
        20,
        lambda user, _, n: trees.made_up_study(user, 500, n).pk,
        "tasks",
        _failure,
        "failure-events/",
    ),
    "gates": Kind(
        500,
        lambda user, _, n: trees.made_up_study(user, n, 20).pk,
        "tree-nodes",
        lambda turn: {"name": f"N{turn}", "value": 1e-4 + turn * 1e-6},
        "improvements/",
    ),
    "worksheet rows": Kind(
        200, _worksheet, "errors", lambda turn: {"recovery": f"Seen at step {turn}"}, "errors/"
    ),
}


def measure(name: str, study: int) -> tuple[dict[str, float], float, float]:
    """Milliseconds, and the megabytes before the first request and at the peak."""
    import hra_site.wsgi  # noqa: F401

    # isort: split
    from rest_framework.test import APIClient

    from apps.accounts.models import User
    from hra_site.serving import warm_up

    warm_up()
    client, kind, turns = APIClient(), KINDS[name], count(1)
    client.force_login(User.objects.get())
    listed = f"/api/v1/studies/{study}/{kind.rows}/"
    row = client.get(listed, {"page": "last", "page_size": "1"}).json()["results"][0]
    idle = psutil.Process().memory_info().rss / 2**20

    def save() -> None:
        body = {"version": row["version"], **kind.change(next(turns))}
        row.update(
            succeeded(
                client.patch(f"{listed}{row['id']}/", body, headers={"Ask-First": "yes"})
            ).json()
        )

    def opening(page: str) -> Callable[[], object]:
        return lambda: succeeded(client.get(f"/studies/{study}/{page}"))

    actions = {"Save": save, "Its page": opening(kind.page), "Overview": opening("")}
    actions |= {"Report page": opening("report/"), "Again": opening("report/")}
    times: dict[str, list[float]] = {label: [] for label in actions}
    for _turn in range(_REPEATS):
        for label, action in actions.items():
            if label not in ("Save", "Again"):
                save()
            start = time.perf_counter()
            action()
            times[label].append(1000 * (time.perf_counter() - start))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2 ** (
        20 if sys.platform == "darwin" else 10
    )
    return {label: statistics.median(taken) for label, taken in times.items()}, idle, peak


def main() -> None:
    # A forked child would count this process's peak as its own, so a server is started first.
    processes = get_context("forkserver")
    with site():
        with ProcessPoolExecutor(1, processes) as starting:
            starting.submit(int).result()
        user, client = signed_in_client()
        print("| | Save | Its page | Overview | Report page | Again | Peak memory |")
        print("|---|--:|--:|--:|--:|--:|--:|")
        for name in sys.argv[1:] or KINDS:
            kind, found = KINDS[name], []
            for size in (kind.usual, 10 * kind.usual):
                study = kind.make(user, client, size)
                with ProcessPoolExecutor(1, processes) as pool:
                    times, idle, peak = pool.submit(measure, name, study).result()
                found.append([*times.values(), peak - idle])
                cells = " | ".join(f"{each:,.0f} ms" for each in times.values())
                print(f"| {size:,} {name} | {cells} | {peak:.0f} MB |")
            ratios = " | ".join(f"{many / few:.1f} ×" for few, many in zip(*found, strict=True))
            print(f"| Growth | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
