from tests.access.policies import ACTION, READ, TEAM_MEMBERS, rows
from tests.reference import PHOTOGRAPH

ROUTES = {
    "task-details": READ,
    "task-diagram-pdf": READ,
    "photograph": READ,
    "register": READ,
    "team-tasks": {"GET": TEAM_MEMBERS},
    **rows("photographs"),
    **rows("registered-tasks"),
    **rows("screening-matrix"),
    "api:team-tasks": {"GET": TEAM_MEMBERS},
    "tasks": READ,
    "outline-rows": READ,
    "task-diagram": READ,
    "task-search": READ,
    **rows("tasks"),
    "api:tasks-ask": ACTION,
    "api:tasks-paste": ACTION,
}


def furnish(world):
    world.study.post("screening-matrix/")
    world.study.post("photographs/", task=world.study.task("1"), content=PHOTOGRAPH)
