"""Uploading a plant model, editing a tree, and ranking improvements.

python -m benchmarks.trees --model TRANS.xml
"""

import argparse
import base64
import random
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import Any

from benchmarks.harness import compare, signed_in_client, site, succeeded

_STEPS_A_TASK = 5


def made_up_tree(gate_count: int) -> dict[str, Any]:
    """OR gates of three inputs, with two levels of ANDs. A tenth of the events are shared."""
    rng = random.Random(0)
    gates = {}
    events: dict[str, float] = {}
    depths = {0: 0}
    for number in range(gate_count):
        inputs: list[str] = []
        for child in (2 * number + 1, 2 * number + 2, None):
            if child is not None and child < gate_count:
                depths[child] = depths[number] + 1
                inputs.append(f"G{child}")
                continue
            near = [name for name in list(events)[-12:] if name not in inputs]
            inputs.append(rng.choice(near) if near and rng.random() < 0.1 else f"E{len(events)}")
            events[inputs[-1]] = 10 ** rng.uniform(-5, -2)
        gates[f"G{number}"] = {
            "type": "and" if depths[number] in (1, 6) else "or",
            "inputs": inputs,
        }
    return {"gates": gates, "events": events}


def made_up_study(user: Any, gate_count: int, human_count: int) -> Any:
    """Each human failure is a CREAM task with nine ratings of its own, which allow 14 changes."""
    from apps.failure_events.models import FailureEvent
    from apps.failure_events.quantifications import add_quantification
    from apps.fault_trees.models import Node
    from apps.fault_trees.storage import store_model
    from apps.onboarding.examples.builder import add_ratings, add_tasks
    from apps.projects.studies import starting_study
    from hra_core.cream.conditions import CONDITIONS
    from hra_core.fault_trees.model import FaultTreeModel

    levels = {key: each.levels[:3][-1].key for key, each in CONDITIONS.items()}
    levels["available_time"] = "temporarily_inadequate"
    lines = []
    for task in range(1, human_count + 1):
        lines.append(f"{task} | Task {task}")
        lines += [f"{task}.{step} | Step | execute | E3" for step in range(1, _STEPS_A_TASK + 1)]
    with starting_study(user, name="Made up") as edit:
        store_model(edit, FaultTreeModel.read(made_up_tree(gate_count)))
        tasks = add_tasks(edit, "\n".join(lines))
        nodes = list(Node.objects.filter(study=edit.study, kind="basic"))
        for number, node in enumerate(nodes[:human_count], 1):
            add_ratings(edit, tasks[str(number)], levels, "")
            event = edit.create(FailureEvent(study=edit.study, identifier=f"HFE-{number}"))
            add_quantification(edit, event, method="cream", task=tasks[str(number)])
            edit.update(node, failure_event=event)
    return edit.study


def forget(*, humans: bool) -> None:
    """As after a change that nothing has been worked out for."""
    from apps.projects import cache
    from apps.risk import solver_answers
    from hra_core.risk import system

    solver_answers._kept.clear()
    system._kept.clear()
    if humans:
        cache._kept.clear()


def uploading(client: Any, file: Path) -> Callable[[], None]:
    files = [{"name": file.name, "content": base64.b64encode(file.read_bytes()).decode()}]

    def upload() -> None:
        forget(humans=True)
        study = succeeded(client.post("/api/v1/studies/", {"name": "Plant"})).json()["id"]
        api = f"/api/v1/studies/{study}/"
        for preview in (True, False):
            succeeded(client.post(f"{api}trees/upload/", {"files": files, "preview": preview}))
        succeeded(client.get(f"/studies/{study}/trees/"))
        [tree] = client.get(f"{api}event-trees/").json()["results"]
        page = succeeded(client.get(f"/studies/{study}/trees/event-trees/{tree['id']}/"))
        if b"Needs a run" in page.content:
            raise RuntimeError("The event tree was not solved.")

    return upload


def editing(client: Any, study: Any, query: str) -> Callable[[], None]:
    api, values = f"/api/v1/studies/{study.pk}/tree-nodes/", count(1)
    nodes = client.get(f"{api}?page_size=10000").json()["results"]
    event = next(n for n in reversed(nodes) if n["kind"] == "basic" and not n["failure_event"])

    def edit() -> None:
        url = f"{api}{event['id']}/"
        version = client.get(url).json()["version"]
        forget(humans=False)
        succeeded(client.patch(url, {"version": version, "value": next(values) * 1.1e-4}))
        page = succeeded(client.get(f"/studies/{study.pk}/trees/{nodes[0]['id']}/drawing/{query}"))
        if b"Not known yet" in page.content or b"data-run" in page.content:
            raise RuntimeError("The tree was not solved.")

    return edit


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", type=Path, help="an Open-PSA file with one event tree")
    file = parser.parse_args().model
    with site():
        user, client = signed_in_client()
        small, large = made_up_study(user, 200, 5), made_up_study(user, 1000, 40)
        ranked = []

        def rank() -> None:
            forget(humans=True)
            found = succeeded(client.get(f"/api/v1/studies/{large.pk}/improvements/")).json()
            ranked.append(found["count"])

        actions = {
            "Save a value and redraw, 200 gates, top levels": editing(client, small, ""),
            "The same with every gate open": editing(client, small, "?all"),
            "Rank the improvements, 1,000 gates": rank,
        }
        if file:
            actions[f"Preview, store, list, draw and solve {file.name}"] = uploading(client, file)
        print("| | Time |\n|---|--:|")
        for name, timing in zip(actions, compare(*actions.values()), strict=True):
            print(f"| {name} | {timing.milliseconds:,.0f} ms |")
        print(f"\nImprovements with an effect: {min(ranked)}")


if __name__ == "__main__":
    main()
