"""A study of one step, small enough for its figures to be worked out by hand."""

from itertools import combinations

from tests.apps.fault_trees.trees import NEUTRAL

# Hollnagel's nominal value for a missed action is 0.03, and NEUTRAL multiplies it by 1.
# For execution, time that is continuously inadequate multiplies by 5, and adequate time by 0.5.
AS_RATED, RUSHED, UNHURRIED = "3.00E-02", "1.50E-01", "1.50E-02"
TIME, TOO_LITTLE, ENOUGH = "available_time", "continuously_inadequate", "adequate"


class Scene:
    def __init__(self, study):
        self.study, self.goal = study, study.task("0")
        self.step = study.post("tasks/", title="Close the valve", failure="E5")["id"]
        for condition, level in NEUTRAL.items():
            study.post("ratings/", task=self.goal, condition=condition, level=level, reason="Seen")
        self.time = study.rating(TIME)

    def expert(self, name, level=None):
        expert = self.study.post("experts/", name=name)["id"]
        if level:
            self.study.post("answers/", expert=expert, task=self.goal, condition=TIME, level=level)
        return expert

    def probability(self):
        return self.study.result()["probability"]

    def round(self, at=-1):
        return f"rounds/{self.study.all('rounds/')[at]['id']}/"

    def findings(self):
        return {
            each["text"]: " ".join(place["detail"] for place in each["places"])
            for each in self.study.get("findings/")["results"]
        }

    def comparison(self, **values):
        made = self.study.post("comparisons/", name="Measures", **values)
        self.items = [item["id"] for item in made["items"]]
        return f"comparisons/{made['id']}/"

    def judge(self, values, **whose):
        """Pairs in the order AB, AC, …, BC, …. None leaves one out."""
        for (first, second), value in zip(combinations(self.items, 2), values, strict=False):
            if value:
                self.study.post("judgments/", first=first, second=second, value=value, **whose)

    def weigh_conditions(self, values):
        path = self.comparison(of_conditions=True, method="eigenvector")
        self.judge(values)
        return self.study.get(path)["id"]

    def with_a_partial_matrix(self):
        """The analyst weighs A, B and C alike; one expert 4:2:1; the other judged one pair."""
        path = self.comparison(labels=["A", "B", "C"], method="eigenvector")
        self.judge([1, 1, 1])
        self.judge([2, 4, 2], expert=self.expert("Operator"))
        self.judge([9], expert=self.expert("Fitter"))
        return path

    def weights(self, comparison):
        return list(self.study.get(f"{comparison}weights/")["result"]["weights"].values())


def from_a_page(study, method, path, seen="yes", key=None, **body):
    headers = {"Ask-First": seen} | ({"Idempotency-Key": key} if key else {})
    if method == "patch":
        body["version"] = study.get(path)["version"]
    if method == "delete":
        path += f"?version={study.get(path)['version']}"
    return getattr(study.client, method)(study.url + path, body or None, headers=headers)


def question(study, method, path, **body):
    """What a page is asked, having checked that nothing was stored."""
    writes = study.get("history/")["count"]
    response = from_a_page(study, method, path, **body)
    assert response.status_code == 428, response.content
    assert study.get("history/")["count"] == writes
    return response.json()


def moves(asked):
    return {each["name"]: (each["before"], each["after"]) for each in asked["results"]}
