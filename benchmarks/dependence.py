"""What dependence between human failures costs, and how far it is solved exactly.

python -m benchmarks.dependence --models FOLDER --earlier CHECKOUT
"""

import argparse
import base64
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from itertools import combinations
from pathlib import Path
from typing import Any

from benchmarks.harness import compare, signed_in_client, site, succeeded
from benchmarks.trees import forget
from hra_core.fault_trees import Budget, FaultTreeModel, FaultTreeOptions, solve
from hra_core.fault_trees.human_dependence.model import DependentModel
from hra_core.formats.open_psa import read_open_psa

_HERE = Path(__file__).resolve().parent
_PAGES = {
    "Fault tree": "trees/{OVERFILL}/drawing/",
    "Event tree": "trees/event-trees/{event_tree}/",
    "Cut sets": "trees/results/",
    "Importance": "trees/results/?tab=importance",
    "Dependence": "trees/results/?tab=dependence",
    "Uncertainty": "trees/results/?tab=uncertainty",
    "Improvements": "improvements/",
    "Overview": "",
}
_EDITS, _WARMING, _PAIRS_AT_ONCE = 21, 3, 1000
_SIZES = {"isp9606": (45, 50, 60), "das9205": (10, 15, 30), "baobab2": (10, 15), "das9202": (30,)}


def _plant(client: Any, file: Path) -> tuple[int, Callable[[], None]]:
    study = succeeded(client.post("/api/v1/studies/", {"name": file.stem})).json()["id"]
    api = f"/api/v1/studies/{study}/"
    files = [{"name": file.name, "content": base64.b64encode(file.read_bytes()).decode()}]
    succeeded(client.post(f"{api}trees/upload/", {"files": files}))
    picked = succeeded(client.post(f"{api}trees/make-failure-events/", {"pattern": "XHE"}))
    events = picked.json()["failure_events"]
    pairs = [{"first": a, "second": b, "level": "moderate"} for a, b in combinations(events, 2)]
    for start in range(0, len(pairs), _PAIRS_AT_ONCE):
        some = pairs[start : start + _PAIRS_AT_ONCE]
        succeeded(client.post(f"{api}dependences/confirm/", {"pairs": some}))

    def solve_every_sequence() -> None:
        from apps.projects.models import Study
        from apps.risk.outcomes import outcomes
        from apps.risk.subjects import Subjects

        forget(humans=True)
        subjects = Subjects(Study.objects.get(pk=study))
        [tree] = subjects.plant.event_trees.values()
        found = outcomes(subjects.sequences(tree))
        if not all(each.exact and each.value is not None for each in found):
            raise RuntimeError(f"{file.stem} was not solved exactly, at once.")
        if not any(each.pairs for each in found):
            raise RuntimeError(f"No human failures meet in {file.stem}.")

    return len(events), solve_every_sequence


def plants(folder: Path) -> None:
    with site():
        _user, client = signed_in_client()
        found = {name: _plant(client, folder / f"{name}.xml") for name in ("TRANS", "LOOPPC")}
        timings = compare(*(action for _count, action in found.values()))
    print("| Model | Human failures | Every sequence, exactly |\n|---|--:|--:|")
    for (name, (count, _action)), timing in zip(found.items(), timings, strict=True):
        print(f"| `{name}` | {count} | {timing.milliseconds / 1000:.2f} s |")


def example(earlier: Path) -> None:
    def edit(server: "subprocess.Popen[str]", path: str) -> list[float]:
        assert server.stdin and server.stdout
        print(path, file=server.stdin, flush=True)
        return [1000 * float(each) for each in server.stdout.readline().split()]

    print("\n| Edit, and refresh of | Earlier | Now | Ratio |\n|---|--:|--:|--:|")
    with ExitStack() as stack:
        servers = [
            stack.enter_context(
                subprocess.Popen(
                    [sys.executable, _HERE / "example_edits.py"],
                    env=os.environ | {"PYTHONPATH": str(root)},
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for root in (earlier, _HERE.parent)
        ]
        for name, path in _PAGES.items():
            turns = [[edit(server, path) for server in servers] for _ in range(_WARMING + _EDITS)]
            labels = [name] if path else [name, "The same, with the cards that load after it"]
            for part, label in enumerate(labels):
                then, now = (
                    statistics.median(turn[side][part] for turn in turns[_WARMING:])
                    for side in (0, 1)
                )
                print(f"| {label} | {then:.0f} ms | {now:.0f} ms | {now / then:.2f} |")


def _solved(model: FaultTreeModel, count: int, level: str) -> tuple[str, float]:
    order = random.Random(0).sample(sorted(model.events), count)
    levels = [(*pair, level) for pair in combinations(order, 2)]
    options = {"cut_sets": None, "dependence": {"order": order, "levels": levels}}
    start = time.perf_counter()
    [(top, found)] = solve(model, FaultTreeOptions.read(options)).tops.items()
    seconds = time.perf_counter() - start
    met = len(DependentModel(model, [top], order, budget=Budget()).combinations(top))
    assert found.lower is not None and found.upper is not None
    width = "exact" if found.exact else f"{1 - found.lower / found.upper:.2g}"
    return f"{met:,} | {width}", seconds


def sizes(folder: Path) -> None:
    print("\n| Tree | Human failures | Every pair at | Combinations | Width of the bounds | Time |")
    print("|---|--:|---|--:|--:|--:|")
    events = {f"e{number}": 1e-3 for number in range(30)}
    vote = {"gates": {"top": {"type": "atleast", "min": 3, "inputs": [*events]}}, "events": events}
    cases = [("Any 3 of 30", FaultTreeModel.read(vote), 30, each) for each in ("zero", "moderate")]
    for name, counts in _SIZES.items():
        model = read_open_psa({name: (folder / f"{name}.xml").read_bytes()})
        cases += [(f"`{name}`", model, count, "moderate") for count in counts]
    for name, model, count, level in cases:
        cells, seconds = _solved(model, count, level)
        print(f"| {name} | {count} | {level} | {cells} | {seconds:.1f} s |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", type=Path, help="the folder that holds pwr/ and aralia/")
    parser.add_argument("--earlier", type=Path, help="a checkout of the release before")
    given = parser.parse_args()
    if given.models:
        plants(given.models / "pwr")
        sizes(given.models / "aralia")
    if given.earlier:
        example(given.earlier.resolve())


if __name__ == "__main__":
    main()
