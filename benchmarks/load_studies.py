"""The made-up studies of the load test. Import this only once Django has been set up."""

import itertools
import random
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.test import Client, RequestFactory

from apps.accounts.models import User
from apps.assessments.models import Rating
from apps.experts.links import issue_link
from apps.experts.models import Expert
from apps.fault_trees.storage import store_model
from apps.onboarding.examples.builder import add_ratings, add_tasks
from apps.projects.edits import editing
from apps.projects.models import Membership, Role, Study
from apps.projects.studies import starting_study
from apps.risk.query_parameters import ask
from apps.risk.subjects import Subjects
from apps.runs.orders import Order, start
from benchmarks.load_people import Analyst, Person, Respondent
from benchmarks.trees import made_up_tree
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.fault_trees.model import FaultTreeModel

TASKS, STEPS_A_TASK, GATES, SAMPLES = 20, 10, 2000, 1_000_000


def people_of_one_study(urls: Iterator[str], experts: int, analysts: int) -> list[Person]:
    """One study is the hard case, since writes to it take turns. Every task is asked about."""
    rng, count = random.Random(0), max(TASKS, analysts)
    lines = [
        f"{task}.{step}|A made-up step||{rng.choice(list(FAILURE_TYPES)) if step else ''}"
        for task, step in itertools.product(range(1, count + 1), range(STEPS_A_TASK + 1))
    ]
    users = [User.objects.create_user(f"analyst{n}@example.org") for n in range(analysts)]
    people: list[Person] = []
    with starting_study(users[0], name="A made-up job") as edit:
        study, rows = edit.study, add_tasks(edit, "\n".join(lines))
        tasks = [edit.update(rows[str(number)], asked=True) for number in range(1, count + 1)]
        edit.create_many([Membership(study=study, user=u, role=Role.ANALYST) for u in users[1:]])
        for number in range(experts):
            expert = edit.create(Expert(study=study, name=f"Expert {number}"))
            _link, address = issue_link(expert, 1, RequestFactory().get("/"))
            people.append(Respondent(next(urls), address.partition("#")[2]))
        for number, (user, task) in enumerate(zip(users, tasks, strict=False), 1):
            client = Client()
            client.force_login(user)
            session = client.cookies[settings.SESSION_COOKIE_NAME].value
            changes: list[dict[str, Any]]
            if number % 2:
                row, page = f"tasks/{rows[f'{number}.1'].pk}/", "tasks/results/"
                changes = [{"failure": key} for key in FAILURE_TYPES]
            else:
                add_ratings(edit, task, {"training": "inadequate"}, "Made up")
                row = f"ratings/{Rating.objects.get(task=task).pk}/"
                page = f"conditions/results/?task={task.pk}"
                changes = [{"level": key} for key in CONDITIONS["training"].by_key]
            people.append(Analyst(next(urls), session, f"/studies/{study.pk}/", row, changes, page))
    return people


def queue_large_runs(count: int) -> Study:
    """The uncertainty of one large tree, with a seed for each run."""
    user, model = User.objects.create_user("modeller@example.org"), made_up_tree(GATES)
    model["events"] = {
        name: {"function": "lognormal", "arguments": {"mean": mean, "error_factor": 3}}
        for name, mean in model["events"].items()
    }
    with starting_study(user, name="A made-up plant") as edit:
        store_model(edit, FaultTreeModel.read(model))
    study = edit.study
    order = ask(Subjects(study), "uncertainty", QueryDict()).order
    assert order is not None
    with editing(study, user):
        for seed in range(count):
            given = order.input | {"samples": SAMPLES, "seed": seed}
            start(study, f"seed {seed}", "tree-uncertainty", Order(given), user, capped=False)
    return study
