"""Fills a new server, through its API, with every kind of thing that users keep in one."""

from tests.waiting import until

API = "/api/v1/"
EXAMPLES = ("tanker", "cavity-flooding", "made-up-panel")
TEXT = "ارزیابی خطای انسانی, การประเมิน, évaluation"
# What is edited in a row that has no field for free text.
_OTHER_VALUES = {"value": (0.25, 2, 1), "time": (99,), "improved": (1,), "cost": (700,)}
_FREE_TEXT = ("reason", "comment", "note", "notes", "description", "scope", "title", "label")


class Study:
    def __init__(self, visitor, example):
        self.visitor, self.example, self.url = visitor, example, API
        self.id = self.post(f"examples/{example}/")["id"]
        self.url = f"{API}studies/{self.id}/"
        self.edits, self.deletions, self.orders = [], [], []

    def post(self, path, sender="owner", **body):
        answer = self.visitor.send("POST", self.url + path, body, sender)
        assert answer.status < 300, (path, answer.content)
        return answer.value

    def get(self, path):
        return self.visitor.send("GET", self.url + path).value

    def rows(self, route):
        return self.get(f"{route}/?page_size=10000")["results"]

    def first(self, route, **values):
        return next(row for row in self.rows(route) if values.items() <= row.items())["id"]

    def run(self, path, kind):
        self.post(path, kind=kind)
        self.orders.append((self.url + path, {"kind": kind}))

    def finish_runs(self):
        until(lambda: {run["status"] for run in self.rows("runs")} <= {"done", "cancelled"}, 600)

    def edit_a_row(self, route, fields):
        changes = [(name, TEXT) for name in _FREE_TEXT]
        changes += [(name, value) for name, values in _OTHER_VALUES.items() for value in values]
        changes += [("name", "Renamed"), ("end_state", "RENAMED")]
        for row in self.rows(route)[-1:]:
            path = f"{self.url}{route}/{row['id']}/"
            changes += [(name, not value) for name, value in row.items() if type(value) is bool]
            for name, value in changes:
                if name in fields and row.get(name) != value:
                    body = {"version": row["version"], name: value}
                    if entry := self.visitor.send("PATCH", path, body).headers["History-Entry"]:
                        return self.edits.append((path, entry))
        return None

    def delete_a_row(self, route):
        for row in reversed(self.rows(route)[-3:]):
            path = f"{self.url}{route}/{row['id']}/?version={row['version']}"
            if entry := self.visitor.send("DELETE", path).headers["History-Entry"]:
                return self.deletions.append(entry)
        return None


def row_routes(schema):
    """The routes under a study whose rows can be edited, each with the fields that it takes."""
    routes = {}
    for path, methods in schema["paths"].items():
        route = path.removeprefix(API + "studies/{study_id}/").removesuffix("/{id}/")
        if "/" not in route and path.endswith("/{id}/") and "patch" in methods:
            body = methods["patch"]["requestBody"]["content"]["application/json"]["schema"]
            name = body["$ref"].rpartition("/")[2]
            routes[route] = schema["components"]["schemas"][name]["properties"].keys()
    return routes


def _examples(visitor):
    """With the kinds of row that no example has."""
    tanker, flooding, panel = (Study(visitor, example) for example in EXAMPLES)
    tanker.post("report-text/", scope="Made up.")
    tanker.post("tree-nodes/", name="SPARE", kind="basic", value="0.1")
    panel.post("counts/", task=panel.post("tasks/", title="Tidy up")["id"], improved=2, reduced=1)
    return tanker, flooding, panel


def _review(visitor, study):
    study.post("members/", email="reviewer@example.org", role="reviewer")
    revision = study.post("revisions/", note=TEXT)["id"]
    comment = study.post("comments/", "reviewer", revision=revision, part="tasks", text="Why?")
    study.post("comments/", parent=comment["id"], text="As the procedure has it.")
    study.post(f"comments/{comment['id']}/resolve/")
    study.post(f"revisions/{revision}/decide/", "reviewer", outcome="approved")
    link = study.post("revision-links/", revision=revision, label="An inspector")["url"]
    return {"revision": f"{study.url}revisions/{revision}/", "read_only_link": link}


def _second_round(visitor, study):
    study.post("rounds/")
    link = study.post(f"experts/{study.first('experts')}/link/")["url"]
    visitor.credentials["expert"] = f"Expert {link.partition('#')[2]}"
    answer = {"task": study.first("tasks", asked=True), "condition": "training", "score": 40}
    body = {"round": study.rows("rounds")[-1]["id"], "answers": [answer]}
    sent = visitor.send("POST", f"{API}questionnaire/answers/", body, "expert")
    assert sent.value == {"refused": []}
    return {"expert_link": link, "expert_answers": body | {"answers": [answer | {"score": 70}]}}


def fill(visitor, schema):
    """Gives the studies with results, those with edits to undo, and the links that were made."""
    finished = tanker, flooding, panel = _examples(visitor)
    team = visitor.send("POST", f"{API}teams/", {"name": "Process safety"}).value["id"]
    flooding.post("move/", team=team)
    sheet = flooding.first("quantifications", name="synthetic sample")
    flooding.post("worksheet-answers/", quantification=sheet, question="resamples", value=100)
    flooding.finish_runs()
    flooding.run(f"quantifications/{sheet}/run/", "bootstrap")
    for kind in ("tree-importance", "tree-uncertainty"):
        tanker.run("trees/run/", kind)

    edited, routes = _examples(visitor), row_routes(schema)
    for study in (*finished, *edited):
        study.finish_runs()
    for study in edited:
        for route, fields in routes.items():
            study.edit_a_row(route, fields)
        for route in routes:
            study.delete_a_row(route)
        study.finish_runs()
    touched = {path.split("/")[-3] for study in edited for path, _entry in study.edits}
    print("No edit was made in:", ", ".join(sorted(routes.keys() - touched)))

    links = _review(visitor, tanker) | _second_round(visitor, panel)
    links["invitation"] = panel.post("invitations/", role="viewer")["url"]
    return finished, edited, links
