"""Filling in a worksheet through the API."""

import threading

from apps.runs.supervisor import carry_out


class Worksheet:
    def __init__(self, study, method, event=None, **values):
        self.study = study
        name = f"HFE-{len(study.all('failure-events/')) + 1}"
        self.event = event or study.post("failure-events/", identifier=name)["id"]
        self.id = study.post("quantifications/", event=self.event, method=method, **values)["id"]
        self.path = f"quantifications/{self.id}/"

    def add(self, route, status=201, **values):
        return self.study.post(f"{route}/", status, quantification=self.id, **values)

    def rows(self, route):
        return self.study.get(f"{route}/?quantification={self.id}")["results"]

    def change(self, route, row, status=200, **values):
        return self.study.patch(f"{route}/{row['id']}/", status, **values)

    def say(self, question, **values):
        given = {row["question"]: row for row in self.rows("worksheet-answers")}
        if question in given:
            return self.change("worksheet-answers", given[question], **values)
        return self.add("worksheet-answers", question=question, **values)

    def answer(self, **answers):
        for question, value in answers.items():
            self.say(question, value=value)
        return self

    def result(self):
        return self.study.get(f"{self.path}result/")

    def lacks(self):
        result = self.result()
        assert (result["mean"], result["probability"], result["uncertainty"]) == (None, None, None)
        return " | ".join(result["lacks"])

    def page(self, step=""):
        return self.study.page(f"failure-events/{self.path}?step={step}")

    def run(self, kind):
        run = self.study.post(f"{self.path}run/", 202, kind=kind)
        carry_out(run["id"], threading.Event())
        run = self.study.get(f"runs/{run['id']}/")
        assert run["status"] == "done", run["message"]
        return run["result"]

    def upload(self, stage, status=200, unit="minutes", **values):
        return self.study.post(f"{self.path}times/", status, stage=stage, unit=unit, **values)

    def download(self, query):
        response = self.study.client.get(f"{self.study.url}{self.path}download/?{query}")
        assert response.status_code == 200, response.content
        return response.content
