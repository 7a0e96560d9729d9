"""Building and asking a study's trees through the API."""

import base64
from urllib.parse import urlencode

import pytest

from apps.fault_trees.storage import store_model
from apps.projects.edits import editing
from apps.projects.models import Study
from hra_core.fault_trees.model import FaultTreeModel
from tests.apps.failure_events.sheets import Worksheet

NEUTRAL = {
    "organisation": "efficient",
    "working_conditions": "compatible",
    "interface": "adequate",
    "procedures": "acceptable",
    "goals": "matching_capacity",
    "available_time": "temporarily_inadequate",
    "time_of_day": "day",
    "training": "limited_experience",
    "collaboration": "efficient",
}


def near(expected, rel=1e-10):
    return pytest.approx(expected, rel=rel, abs=0)


class Trees:
    def __init__(self, study):
        self.study = study

    def gate(self, name, kind, inputs, status=201, **more):
        return self.study.post("tree-nodes/", status, name=name, kind=kind, inputs=inputs, **more)

    def events(self, **values):
        for name, value in values.items():
            self.study.post("tree-nodes/", name=name, kind="basic", value=value)

    def link(self, name, sheet):
        self.study.post("tree-nodes/", name=name, kind="basic", failure_event=sheet.event)

    def typed_human(self, name, probability, **more):
        sheet = Worksheet(self.study, "typed")
        sheet.answer(**{"form": "point", "probability": probability, "source": "Made up"} | more)
        self.link(name, sheet)
        return sheet

    def rate(self, number="0", **levels):
        for condition, level in (NEUTRAL | levels).items():
            self.study.post(
                "ratings/", task=self.study.task(number), condition=condition, level=level
            )

    def cream_human(self, name, failure):
        step = self.study.post("tasks/", title=name, parent=self.study.task("0"), failure=failure)
        self.link(name, Worksheet(self.study, "cream", task=step["id"]))

    def nodes(self):
        return {row["name"]: row for row in self.study.all("tree-nodes/")}

    def path(self, name, route="tree-nodes", key="name"):
        return next(
            f"{route}/{row['id']}/" for row in self.study.all(f"{route}/") if row[key] == name
        )

    def change(self, node, status=200, **values):
        return self.study.patch(self.path(node), status, **values)

    def settings(self, **values):
        if rows := self.study.all("tree-settings/"):
            return self.study.patch(f"tree-settings/{rows[0]['id']}/", **values)
        return self.study.post("tree-settings/", **values)

    def outcome(self, key):
        return next(row for row in self.study.all("trees/") if row["key"] == key)

    def value(self, key="gate:top"):
        found = self.outcome(key)
        assert not found["lacks"]
        return found["value"]

    def shown(self, key="gate:top"):
        """With dependence, as pages have it."""
        return self.outcome(key)["with_dependence"]["value"]

    def headlines(self):
        return self.study.get("headlines/")["results"]

    def answer(self, question, of="gate:top", **options):
        return self.study.get(
            f"trees/answer/?{urlencode({'question': question, 'of': of, **options})}"
        )

    def ask(self, question, of="gate:top", **options):
        found = self.answer(question, of, **options)
        assert found["result"] is not None, found
        return found["result"]

    def improvements(self, **options):
        return self.study.get(f"improvements/?{urlencode(options)}")

    def upload(self, content, status=200, **more):
        files = [{"name": "model.xml", "content": base64.b64encode(content).decode()}]
        return self.study.post("trees/upload/", status, files=files, **more)

    def download(self):
        response = self.study.client.get(f"{self.study.url}trees/download/")
        assert response.status_code == 200, response.content
        return response.content


def store(trees, gates, events):
    with editing(Study.objects.get(pk=trees.study.id), None, "Test") as edit:
        store_model(edit, FaultTreeModel.read({"gates": gates, "events": events}))
