"""A study with at least one row of every kind, and the people around it."""

from contextlib import contextmanager

from django.apps import apps
from django.db import transaction

from apps.accounts.models import User, issue_token
from apps.handbooks.models import StudyCorrection, StudyMethod
from apps.onboarding.examples import EXAMPLES, add_example
from apps.projects.edits import editing
from tests.apps.archives.reading import finish_runs
from tests.apps.handbooks.conftest import published
from tests.apps.handbooks.test_tables import GRAPH, note
from tests.clients import PASSWORD, ExpertClient, StudyClient, TeamClient, client_for
from tests.reference import PHOTOGRAPH, load_cases

_STEP = {"kind": "tasks", "text": "Number\tTask\n1\tOpen the valve"}


@contextmanager
def taken_back():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def account(name):
    return User.objects.create_user(f"{name}@example.org", name, PASSWORD)


class StudyRows(StudyClient):
    def first(self, route, **values):
        rows = self.all(f"{route}/")
        return next(row for row in rows if values.items() <= row.items())

    def ids(self, label):
        """Of all its rows of a model, such as `task_analyses.task`."""
        rows = apps.get_model(label).objects.filter(study=self.id)
        return list(rows.order_by("pk").values_list("pk", flat=True))


class FullStudy(StudyRows):
    """Three examples in one, with what none of them has."""

    def __init__(self, owner):
        study = add_example(owner, "tanker")
        with editing(study, owner) as edit:
            EXAMPLES["cavity-flooding"].fill(edit)
            EXAMPLES["feed-and-bleed"].fill(edit)
            definition = load_cases("team-method")[0]["input"]["definition"]
            edit.create(StudyMethod(study=study, origin="own", edition=1, definition=definition))
            edit.create(StudyCorrection(study=study, entry=GRAPH, value=0.02, reason="Made up"))
        super().__init__(client_for(owner), study.pk)
        finish_runs()

        self.post("counts/", task=self.post("tasks/", title="Tidy up")["id"], improved=2, reduced=1)
        self.post("report-text/", scope="Made up.")
        self.post("attachments/", event=self.first("failure-events")["id"], name="a", file="YQ==")
        self.post("report-logo/", name="logo.png", file=PHOTOGRAPH)
        self.post("error-settings/")
        self.post("screening-matrix/")
        self.post("photographs/", task=self.task("1"), content=PHOTOGRAPH)
        incident = self.post("incidents/", title="An overflow")["id"]
        seen = self.post("causes/", incident=incident, antecedent="sequence")["id"]
        self.post("causes/", incident=incident, parent=seen, antecedent="memory_failure")
        self.post("tree-nodes/", name="SPARE", kind="basic", value="0.1")
        self.post("tree-nodes/", name="RIVAL", kind="basic", value="0.1")
        self.post("exclusions/", members=["SPARE", "RIVAL"])
        self.post("wordings/", language="de", part="study", text="Entladen")
        labels = ["Light", "Noise", "Heat", "Haste"]
        items = self.post("comparisons/", name="Burdens", labels=labels, asked=True)["items"]
        experts = [each["id"] for each in self.all("experts/")]
        for expert in (None, *experts):
            for first, second, value in ((0, 1, 3), (1, 2, [4, 5, 6]), (0, 2, "1/3"), (2, 3, 2)):
                pair = {"first": items[first]["id"], "second": items[second]["id"]}
                self.post("judgments/", expert=expert, value=value, **pair)
        revision = self.post("revisions/")["id"]
        self.post("revision-links/", revision=revision, label="A reader")
        self.post("comments/", text="Why this level?", revision=revision)

    def twin_for(self, user):
        """The same rows under other ids, in a study of that user's."""
        api, archive = client_for(user), self.client.get(f"{self.url}archive/").content
        made = api.post("/api/v1/studies/import/", archive, content_type="application/zip")
        return StudyRows(api, made.json()["id"])


class Stage:
    """`credentials` holds the Authorization header of each who may send a request."""

    def __init__(self):
        names = ("owner", "partner", "viewer", "outsider")
        self.users = {name: account(name) for name in names}
        self.study = study = FullStudy(self.users["owner"])
        team = study.client.post("/api/v1/teams/", {"name": "Process safety"}).json()
        self.team = TeamClient(study.client, team["id"])
        for place in (study, self.team):
            place.post("members/", email=self.users["partner"].email, role="owner")
            place.post("members/", email=self.users["viewer"].email, role="viewer")
            self.invitation = place.post("invitations/", role="viewer")["url"].split("/")[-2]
        study.team_method = published(self.team, "multipliers")
        self.team.post("report-files/", kind="logo", name="logo.png", file=PHOTOGRAPH)
        note(self.team, GRAPH, entry=GRAPH, value=0.02)
        study.client.post(
            f"{study.url}imports/preview/", _STEP, headers={"Prefer": "respond-async"}
        )
        self.expert = ExpertClient(study, study.first("experts")["id"])
        self.credentials = {
            name: f"Bearer {issue_token(user, 'tests').secret}" for name, user in self.users.items()
        } | {"expert": f"Expert {self.expert.secret}", "nobody": ""}
