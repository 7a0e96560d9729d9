import pytest

from tests.apps.error_analyses.conftest import findings, started

OPEN = "1 chain of causes is open"


@pytest.fixture
def study(api):
    made = started(api, "incident")
    made.incident = made.post("incidents/", title="An overflow")["id"]
    return made


def cause(study, parent, antecedent, status=201, **values):
    values = {"incident": study.incident, "evidence": "Seen."} | values
    return study.post(
        "causes/", status, parent=parent and parent["id"], antecedent=antecedent, **values
    )


def chain(study, *antecedents):
    row = None
    for each in antecedents:
        row = cause(study, row, each)
    return row


def test_a_specific_antecedent_ends_a_chain_and_counts_under_its_parent(study):
    last = chain(study, "sequence", "memory_failure", "excessive_demand")
    assert findings(study) == [OPEN]
    final = cause(study, last, "Parallel tasks", link="specific")
    assert findings(study) == ["1 final cause has no action"]
    assert "Organisation: working conditions 1" in study.page(f"incidents/{study.incident}/")
    assert "parent" in cause(study, final, "fatigue", 400)
    study.post("actions/", text="Split the jobs", cause=final["id"])
    assert findings(study) == []


def test_a_consequent_with_no_antecedents_ends_one_and_so_does_the_analyst(study):
    last = chain(study, "wrong_object", "wrong_identification", "mislabelling")
    assert OPEN in findings(study)
    study.patch(f"causes/{last['id']}/", ends_because="The tag was right when it was fitted.")
    assert OPEN not in findings(study)
    cause(study, last, "maintenance_failure")
    assert OPEN not in findings(study)
    assert "Maintenance failure Seen. It has no antecedents" in study.page("report/")


def test_only_what_the_table_allows_is_taken(study):
    assert "error mode" in cause(study, None, "fatigue", 400)["antecedent"][0]
    root = cause(study, None, "timing")
    cause(study, root, "memory_failure", 400)
    cause(study, root, "memory_failure", link="indirect")
    cause(study, root, "memory_failure", 400, link="indirect")
    cause(study, root, "design_failure", 400, link="off_table", evidence="")
    cause(study, root, "design_failure", link="off_table")
    study.patch(f"causes/{root['id']}/", 400, specific_consequent="Reversal")
    study.patch(f"causes/{root['id']}/", specific_consequent="Too late")
    study.delete(f"causes/{root['id']}/")
    assert study.all("causes/") == []
    study.undo()
    assert len(study.all("causes/")) == 3
