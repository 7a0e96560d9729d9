"""A study's pages and saves, at 1,000 and 10,000 steps: python -m benchmarks.pages"""

import itertools
import random
from collections.abc import Callable
from functools import partial
from typing import Any

from benchmarks.harness import compare, signed_in_client, site, succeeded
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES


def made_up_study(user: Any, steps: int) -> int:
    """Ten steps to a task and ten tasks to a phase. Every task overrides two ratings."""
    from apps.onboarding.examples.builder import add_ratings, add_tasks
    from apps.projects.studies import starting_study

    rng = random.Random(0)
    lines = ["0|A made-up job"]
    for phase, task, step in itertools.product(range(1, steps // 100 + 1), range(11), range(11)):
        if task and step:
            how = f"{rng.choice(list(ACTIVITIES))}|{rng.choice(list(FAILURE_TYPES))}"
            lines.append(f"{phase}.{task}.{step}|Check the valve and note its position|{how}")
        elif not step:
            lines.append(f"{phase}.{task}|Prepare this part of the plant")
    with starting_study(user, name=f"{steps} made-up steps") as edit:
        for number, row in add_tasks(edit, "\n".join(lines)).items():
            count = 9 if number == "0" else 2 if number.count(".") == 1 else 0
            keys = rng.sample(list(CONDITIONS), count)
            levels = {key: rng.choice(CONDITIONS[key].levels).key for key in keys}
            add_ratings(edit, row, levels, "Made up")
    return edit.study.pk


def actions(client: Any, study: int) -> dict[str, Callable[[], object]]:
    api, pages = f"/api/v1/studies/{study}/", f"/studies/{study}/"

    def load(*paths: str) -> None:
        for path in paths:
            succeeded(client.get(pages + path))

    def saving(
        kind: str, row: dict[str, Any], changes: list[dict[str, Any]], then: str
    ) -> Callable[[], None]:
        turns = itertools.cycle(changes)

        def save() -> None:
            body = {"version": row["version"], **next(turns)}
            row.update(succeeded(client.patch(f"{api}{kind}/{row['id']}/", body)).json())
            load(then)

        return save

    goal, phase, task, step, second = client.get(f"{api}tasks/?page_size=5").json()["results"]
    rating = client.get(f"{api}ratings/?page_size=1").json()["results"][0]
    levels = [{"level": level} for level in CONDITIONS[rating["condition"]].by_key]
    failures = [{"failure": "E1"}, {"failure": "O2"}]
    moves = [{"parent": row["id"]} for row in (goal, phase, task)]
    return {
        "Overview": partial(load, ""),
        "Tasks, with its results": partial(load, "tasks/", "tasks/results/"),
        "Task diagram": partial(load, "tasks/diagram/"),
        "Conditions": partial(load, "conditions/"),
        "CREAM results": partial(load, "cream/"),
        "Working of the total": partial(load, f"cream/{goal['id']}/"),
        "History": partial(load, "history/"),
        "Save a rating, and refresh": saving("ratings", rating, levels, "conditions/results/"),
        "Save a step, and refresh": saving("tasks", step, failures, "tasks/results/"),
        "Move a step, and refresh": saving("tasks", second, moves, "tasks/results/"),
    }


def main() -> None:
    with site():
        user, client = signed_in_client()
        small, large = (actions(client, made_up_study(user, steps)) for steps in (1000, 10_000))
        print("| | 1,000 steps | 10,000 steps | Growth | Queries |\n|---|--:|--:|--:|--:|")
        for name in small:
            few, many = compare(small[name], large[name])
            print(
                f"| {name} | {few.milliseconds:.0f} ms | {many.milliseconds:.0f} ms "
                f"| {many.milliseconds / few.milliseconds:.1f} × | {few.queries}, {many.queries} |"
            )


if __name__ == "__main__":
    main()
