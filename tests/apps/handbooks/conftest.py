import pytest

from hra_core.formats.team_methods import EXAMPLES


def published(team, shape, text="", name="Made up"):
    method = team.post("methods/", name=name, shape=shape, source="A made-up handbook")["id"]
    team.post(f"methods/{method}/upload/", 200, text=text or EXAMPLES[shape])
    team.post(f"methods/{method}/publish/", 200)
    return method


@pytest.fixture
def study(empty, team):
    empty.post("move/", 200, team=team.id)
    return empty
