"""Short ways for tests to use the API and the pages as a member of a study."""

import re
from html import unescape

from rest_framework.test import APIClient

from apps.accounts.models import issue_token

PASSWORD = "made-up-for-the-tests"


def client_for(user):
    """Signed in for pages, and with a token for the API."""
    client = APIClient()
    client.force_login(user)
    client.credentials(HTTP_AUTHORIZATION=f"Bearer {issue_token(user, 'tests').secret}")
    return client


def text_of(response):
    assert response.status_code == 200
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", response.content.decode())).split())


class StudyClient:
    """Each call checks the status, and returns the JSON."""

    def __init__(self, client, study_id):
        self.client = client
        self.id = study_id
        self.url = f"/api/v1/studies/{study_id}/"
        self.pages = f"/studies/{study_id}/"

    def share_with(self, user, role):
        self.post("members/", email=user.email, role=role)
        return type(self)(client_for(user), self.id)

    def member(self, user):
        return next(f"members/{m['id']}/" for m in self.all("members/") if m["email"] == user.email)

    def call(self, method, path, status, body=None):
        response = getattr(self.client, method)(self.url + path, body)
        assert response.status_code == status, response.content
        self.entry = response.headers.get("History-Entry", getattr(self, "entry", None))
        return response.json() if response.content else None

    def get(self, path="", status=200):
        return self.call("get", path, status)

    def all(self, path):
        return self.get(f"{path}?page_size=10000")["results"]

    def post(self, path, status=201, /, **body):
        return self.call("post", path, status, body)

    def patch(self, path, status=200, /, **body):
        """Names the present version, unless the test names another."""
        return self.call("patch", path, status, {"version": self.get(path)["version"], **body})

    def delete(self, path, status=204):
        return self.call("delete", f"{path}?version={self.get(path)['version']}", status)

    def undo(self, entry=None, status=204):
        return self.post(f"history/{entry or self.entry}/undo/", status)

    def page(self, path=""):
        return text_of(self.client.get(self.pages + path))

    def task(self, number):
        return next(task["id"] for task in self.all("tasks/") if task["number"] == number)

    def outline(self):
        return [f"{task['number']} {task['title']}" for task in self.all("tasks/")[1:]]

    def result(self, number="0"):
        return self.get(f"cream-results/{self.task(number)}/")

    def rating(self, condition):
        return next(
            f"ratings/{r['id']}/" for r in self.all("ratings/") if r["condition"] == condition
        )


class TeamClient(StudyClient):
    """The same short calls, for the routes under a team."""

    def __init__(self, client, team_id):
        super().__init__(client, team_id)
        self.url = f"/api/v1/teams/{team_id}/"
        self.pages = f"/teams/{team_id}/"


class ExpertClient:
    """Holds nothing but one expert's link."""

    def __init__(self, study, expert_id, **order):
        self.id = expert_id
        self.link = study.post(f"experts/{expert_id}/link/", **order)["url"]
        self.secret = self.link.partition("#")[2]
        self.client = APIClient(headers={"Authorization": f"Expert {self.secret}"})
        self.round = study.all("rounds/")[-1]["id"]

    def open(self, path="", status=200):
        response = self.client.get(f"/api/v1/questionnaire/{path}")
        assert response.status_code == status, response.content
        self.round = response.json().get("round", {"id": self.round})["id"]
        return response.json()

    def answer(self, *answers, status=200):
        body = {"round": self.round, "answers": answers}
        response = self.client.post("/api/v1/questionnaire/answers/", body)
        assert response.status_code == status, response.content
        return response.json()
