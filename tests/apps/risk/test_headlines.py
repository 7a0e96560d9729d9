from pathlib import Path

import pytest

from tests.apps.archives.files import exported, imported
from tests.apps.fault_trees.trees import near

RELEASE, BUND = "end:Release from the site", "end:Spill held in the bund"
OLD_TANKER = Path(__file__).parents[1] / "archives/kept/1/tanker.hra.zip"


def keys(trees):
    return [row["of"] for row in trees.headlines()]


def unpin_all(trees):
    for row in trees.study.all("pinned-results/"):
        trees.study.delete(f"pinned-results/{row['id']}/")


def sequences(trees, end_state):
    rows = (row for row in trees.study.all("sequences/") if row["end_state"] == end_state)
    return [{"id": row["id"], "version": row["version"]} for row in rows]


def test_by_default_the_harmful_end_states_lead_and_no_stray_gate(tanker):
    unpin_all(tanker)
    tanker.gate("stray", "or", "DRAIN")
    assert keys(tanker) == [BUND, RELEASE]


def test_without_event_trees_the_three_largest_top_events_lead(trees):
    assert keys(trees) == []
    for number in range(1, 5):
        trees.events(**{f"e{number}": number / 10})
        trees.gate(f"g{number}", "or", f"e{number}")
    assert keys(trees) == ["gate:g4", "gate:g3", "gate:g2"]


def test_without_trees_the_job_is_the_headline(grinding):
    [found] = grinding.get("headlines/")["results"]
    assert (found["of"], found["value"]) == ("task:0", near(grinding.result()["probability"]))


@pytest.mark.parametrize("key", ["gate:LEAK", "sequence:S4", "event:HFE-STOP", "task:0", BUND])
def test_any_result_can_lead(tanker, key):
    unpin_all(tanker)
    tanker.study.post("pinned-results/", of=RELEASE)
    pin = tanker.study.post("pinned-results/", of=key)
    tanker.study.post(f"pinned-results/{pin['id']}/put-first/", 200)
    assert keys(tanker) == [key, RELEASE]
    assert tanker.improvements()["of"] == key
    figure = f"{tanker.headlines()[0]['value']:.2E}"
    assert all(figure in tanker.study.page(page) for page in ("", "headlines/", "report/"))
    copy = imported(tanker.study.client, exported(tanker.study))
    assert copy.get("headlines/")["results"] == tanker.headlines()


def test_a_target_is_met_or_missed(trees):
    trees.events(pump=0.01)
    trees.gate("top", "or", "pump")
    path = f"pinned-results/{trees.study.post('pinned-results/', of='gate:top')['id']}/"
    for target, verdict in ((None, None), (0.02, "met"), ("1e-3", "missed")):
        trees.study.patch(path, target=target)
        assert trees.headlines()[0]["verdict"] == verdict
    assert "1 headline misses its target top : 1.00E-02, against 1.00E-03" in trees.study.page()
    assert "Target: 1.00E-03, missed." in trees.study.page("report/")
    for bad in (0, -1, 2, "often"):
        assert "target" in trees.study.patch(path, 400, target=bad)


def test_a_pin_that_makes_no_sense_is_refused(tanker):
    assert "no result" in tanker.study.post("pinned-results/", 400, of="gate:NONE")["of"][0]
    tanker.study.post("pinned-results/", 409, of=BUND)
    assert keys(tanker) == [RELEASE, BUND]


def test_a_renamed_end_state_stays_the_headline(tanker):
    before = tanker.headlines()[0]
    tanker.study.post("sequences/rename-end-state/", 204, end_state=RELEASE[4:], name="Spill")
    assert tanker.headlines()[0] == before | {"of": "end:Spill", "title": "Spill"}
    tanker.study.undo()
    assert tanker.headlines()[0] == before


def test_an_end_state_that_has_gone_says_so_and_none_takes_its_place(tanker):
    tanker.study.post(
        "sequences/set-end-state/", 204, sequences=sequences(tanker, RELEASE[4:]), end_state=""
    )
    first = tanker.headlines()[0]
    assert (first["of"], first["value"]) == (RELEASE, None)
    assert "no longer has this result" in first["lacks"][0]
    assert tanker.improvements()["base"] is None
    assert all(RELEASE[4:] in tanker.study.page(page) for page in ("", "headlines/", "report/"))


def test_a_pinned_gate_is_followed_and_is_not_deleted_from_under_its_pin(trees):
    trees.events(pump=0.01)
    trees.gate("top", "or", "pump")
    trees.study.post("pinned-results/", of="gate:top")
    trees.change("top", name="flood")
    assert keys(trees) == ["gate:flood"]
    assert "the headline flood" in str(trees.study.delete(trees.path("flood"), 409))


def test_end_states_are_set_together_or_not_at_all(tanker):
    study, ticked = tanker.study, sequences(tanker, "OK")
    study.patch(f"sequences/{ticked[-1]['id']}/", label="Fine")
    study.post("sequences/set-end-state/", 409, sequences=ticked, end_state="Safe")
    ticked = sequences(tanker, "OK")
    study.post("sequences/set-end-state/", 204, sequences=ticked, end_state=BUND[4:].upper())
    assert len(sequences(tanker, BUND[4:])) == len(ticked) + 2
    refusal = study.post("sequences/rename-end-state/", 400, end_state=BUND[4:], name=RELEASE[4:])
    assert "Another end state" in refusal["name"][0]


def test_an_older_study_tells_each_reader_once_why_its_headline_moved(api, other, tanker):
    study, said = imported(api, OLD_TANKER.read_bytes()), "Results now include the dependence"
    viewer = study.share_with(other, "viewer")
    assert said in viewer.page() and "and 8.77E-05 as it was worked out before" in viewer.page()
    viewer.post("headlines/notice-read/", 204)
    assert said not in viewer.page() and said in study.page()
    assert said not in tanker.study.page()
