"""An expert's answers from two devices, and questions that come after they have finished."""

import pytest

from tests.apps.fault_trees.trees import NEUTRAL


@pytest.fixture
def question(grinding):
    return {"task": grinding.task("0"), "condition": "time_of_day"}


def stored(study):
    return [(a["level"], a["comment"]) for a in study.all("answers/")]


def test_an_answer_replaces_only_what_its_device_has_seen(grinding, panel, question):
    panel[0].answer(question | {"level": "night"})
    change = question | {"level": "day", "comment": "Mine"}
    receipt = panel[0].answer(change | {"seen": [{"unknown": False}, {"comment": ""}]})
    current = {"level": "night", "score": None, "unknown": False, "comment": "Mine"}
    assert receipt["clashes"] == [{"index": 0, "current": current}]
    assert "clashes" not in panel[0].answer(change | {"seen": [{"level": "night"}]})
    assert stored(grinding) == [("day", "Mine")]


def test_a_comment_replaces_only_what_its_device_has_seen(grinding, panel, question):
    panel[0].answer(question | {"comment": "Theirs "})
    change = question | {"level": "day", "comment": "Mine"}
    assert panel[0].answer(change | {"seen": []})["clashes"]
    assert stored(grinding) == [("day", "Theirs")]
    assert "clashes" not in panel[0].answer(change | {"seen": [{"comment": "Theirs "}]})


@pytest.mark.parametrize("seen", ["night", [1], [{}] * 51, None])
def test_what_was_seen_must_be_a_short_list(grinding, panel, question, seen):
    [refused] = panel[0].answer(question | {"level": "day", "seen": seen})["refused"]
    assert list(refused["causes"]) == ["seen"]


def test_a_keyed_in_change_can_be_undone_while_its_round_is_open(grinding, panel, question):
    panel[0].answer(question | {"level": "night"})
    path = f"answers/{grinding.all('answers/')[0]['id']}/"
    grinding.patch(path, unknown=True)
    grinding.undo()
    assert (grinding.get(path)["level"], grinding.get(path)["keyed_in"]) == ("night", False)
    redo = grinding.entry
    grinding.patch(f"rounds/{panel[0].round}/", closed=True)
    grinding.undo(redo, status=409)


def test_only_questions_added_after_a_finish_are_new(grinding, panel):
    def finish(expert):
        assert expert.client.post("/api/v1/questionnaire/finish/", {"round": expert.round})

    def counts():
        return [row["new_questions"] for row in grinding.all("progress/")]

    hazards = grinding.post("comparisons/", name="Hazards", labels=["Noise", "Heat"], asked=True)
    finish(panel[0])
    assert counts() == [0, 0, 0, 0]  # What was skipped is not new.
    task = grinding.task("1")
    grinding.patch(f"tasks/{task}/", asked=True)
    finish(panel[1])
    grinding.post("items/", comparison=hazards["id"], label="Dust")
    assert counts() == [11, 2, 0, 0]
    panel[0].answer(*({"task": task, "condition": c, "level": v} for c, v in NEUTRAL.items()))
    noise, heat, dust = (item["id"] for item in grinding.all("items/"))
    assert panel[0].open()["new_questions"] == [[noise, dust], [heat, dust]]
    finish(panel[0])
    assert counts() == [0, 2, 0, 0]
