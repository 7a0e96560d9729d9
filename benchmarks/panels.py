"""30 experts on 200 tasks, with every condition disputed: python -m benchmarks.panels"""

import itertools
import random
from functools import partial
from typing import Any

from benchmarks.harness import compare, signed_in_client, site, succeeded
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.context import contexts
from hra_core.cream.failures import FAILURE_TYPES

EXPERTS, TASKS, STEPS_A_TASK = 30, 200, 5


def made_up_study(user: Any, scale: str | None, task_count: int = TASKS) -> Any:
    """With no scale there is no panel, and the analyst has rated every task instead."""
    from apps.assessments.models import Answer
    from apps.experts.models import Expert, current_round
    from apps.onboarding.examples.builder import add_ratings, add_tasks
    from apps.projects.studies import starting_study

    rng = random.Random(0)
    lines = [
        f"{task}.{step}|A made-up step||{rng.choice(list(FAILURE_TYPES)) if step else ''}"
        for task, step in itertools.product(range(1, task_count + 1), range(STEPS_A_TASK + 1))
    ]
    with starting_study(user, name="A made-up job") as edit:
        study, asked_in = edit.study, current_round(edit.study)
        tasks = [
            task for number, task in add_tasks(edit, "\n".join(lines)).items() if "." not in number
        ]
        if scale is None:
            for task in tasks:
                add_ratings(
                    edit,
                    task,
                    {k: rng.choice(c.levels).key for k, c in CONDITIONS.items()},
                    "Made up",
                )
            return study
        experts = [
            Expert(study=study, name=f"Expert {n}", weight=rng.uniform(1, 3))
            for n in range(EXPERTS)
        ]
        edit.create_many(experts)
        answers = []
        for task, (key, condition) in itertools.product(tasks, CONDITIONS.items()):
            # The first experts take one level each, so that every level has a vote.
            levels = [*condition.levels, *rng.choices(condition.levels, k=EXPERTS)]
            for expert, level in zip(experts, levels, strict=False):
                rating: dict[str, Any] = (
                    {"level": level.key} if scale == "levels" else {"score": rng.randint(0, 100)}
                )
                answers.append(
                    Answer(
                        study=study,
                        round=asked_in,
                        expert=expert,
                        task=task,
                        condition=key,
                        **rating,
                    )
                )
        edit.create_many(answers)
    return study


def main() -> None:
    with site():
        from apps.assessments.models import Answer
        from apps.experts.models import Expert
        from apps.projects.edits import editing
        from apps.projects.models import Study

        user, client = signed_in_client()
        plain, levels, scores = (made_up_study(user, scale) for scale in (None, "levels", "scores"))
        scores_given = itertools.cycle(range(101))

        def load(study: Study, path: str) -> None:
            succeeded(client.get(f"/studies/{study.pk}/{path}"))

        def after_an_answer(path: str) -> None:
            answer = Answer.objects.filter(study=levels).earliest("id")
            with editing(levels, None, "An expert") as edit:
                edit.update(answer, level="", score=next(scores_given))
            load(levels, path)

        def from_nothing(study: Study) -> None:
            contexts.cache_clear()
            with editing(study, user) as edit:
                edit.update(
                    Expert.objects.filter(study=study).earliest("id"), weight=1 + next(scores_given)
                )
            load(study, "panel/results/")

        print("Reading, pooling and showing all answers, with nothing kept in memory:")
        timings = compare(partial(from_nothing, levels), partial(from_nothing, scores))
        for scale, timing in zip(("levels", "scores"), timings, strict=True):
            print(f"  {timing.milliseconds:.0f} ms for {scale}")
        print("| Page | No panel | With the panel | A new answer, then the page |")
        print("|---|--:|--:|--:|")
        pages = {
            "Overview": "",
            "Tasks": "tasks/",
            "Results beside the tasks": "tasks/results/",
            "Conditions": "conditions/",
            "CREAM results": "cream/",
            "History": "history/",
        }
        for name, path in pages.items():
            timings = compare(
                partial(load, plain, path),
                partial(load, levels, path),
                partial(after_an_answer, path),
            )
            print(f"| {name} | " + " | ".join(f"{t.milliseconds:.0f} ms" for t in timings) + " |")


if __name__ == "__main__":
    main()
