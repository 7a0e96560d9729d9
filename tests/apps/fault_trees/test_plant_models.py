import base64

import pytest

from hra_core.fault_trees import solve
from hra_core.formats.model_files import read_model_files
from tests.apps.archives.files import exported, imported
from tests.apps.fault_trees.trees import Trees, near
from tests.core.fault_trees.test_initiators import INPUTS
from tests.core.formats.made_up_plant import (
    FTP,
    MARD,
    PUMPS,
    PUMPS_WITHOUT_RULES,
    as_bytes,
    cooling,
    read,
)
from tests.core.formats.test_plant_files import FLAGGED, changed


def upload(trees, files, status=200, **more):
    parts = as_bytes(files).items()
    sent = [{"name": name, "content": base64.b64encode(part).decode()} for name, part in parts]
    return trees.study.post("trees/upload/", status, files=sent, **more)


def download(trees, path):
    response = trees.study.client.get(f"{trees.study.url}trees/{path}")
    assert response.status_code == 200, response.content
    return response.content


def test_the_preview_puts_the_stored_figure_beside_ours_and_says_what_a_rule_touches(trees):
    rule = "P =\nif VALVE then DeleteEvent = VALVE; AddEvent = B-OUT; endif"
    files = MARD | {"P.FAY": rule, "P.FTA": "P =\nCOOLING, , , 5.600E-002"}
    preview = upload(trees, files, preview=True)
    [row], [unreproduced] = preview["compared"], preview["not_reproduced"]
    assert (row["name"], row["stored"], row["ours"]) == ("COOLING", 0.056, near(cooling(PUMPS)))
    assert "P.FAY, line 2" in unreproduced["text"]
    assert unreproduced["touches"] == "COOLING; sequences: 1"
    assert trees.nodes() == {}


def test_a_rule_becomes_a_row_that_can_be_deleted_and_travels_in_an_archive(trees):
    upload(trees, MARD)
    [row] = trees.study.all("exclusions/")
    assert row["members"] == ["A-OUT", "B-OUT"]
    assert (
        "A-OUT, B-OUT" in trees.study.client.get(f"{trees.study.pages}trees/never-together/").text
    )
    moved = Trees(imported(trees.study.client, exported(trees.study)))
    assert moved.value("gate:COOLING") == trees.value("gate:COOLING") == near(cooling(PUMPS))
    trees.change("A-OUT", name="A-AWAY")
    assert trees.value("gate:COOLING") == near(cooling(PUMPS))
    trees.study.delete(f"exclusions/{row['id']}/")
    assert trees.value("gate:COOLING") == near(cooling(PUMPS_WITHOUT_RULES))


def test_events_that_leave_no_room_for_each_other_give_no_result(trees):
    trees.events(a=0.6, b=0.5)
    trees.gate("top", "or", "a, b")
    assert "top" in trees.study.post("exclusions/", 400, members="a, top")["members"][0]
    trees.study.post("exclusions/", members="a, b")
    assert "more than 1" in trees.outcome("gate:top")["lacks"][0]
    trees.change("b", value="0.3")
    assert trees.value() == near(0.9)


def test_a_sequence_without_its_flag_set_waits_for_the_analysts_choice(trees):
    assert upload(trees, FLAGGED)["withheld"] == 1
    accept = trees.path("TRIP", "event-trees") + "accept/"
    assert trees.outcome("sequence:TRIP 3")["value"] is trees.outcome("end:CD")["value"] is None
    trees.study.post(accept, 204)
    assert trees.value("end:CD") == near(0.1)
    assert "SPARE-ON" in " ".join(trees.outcome("end:CD")["warnings"])
    trees.study.post(accept, 204, accepted=False)
    assert trees.outcome("end:CD")["value"] is None


def test_a_later_export_keeps_the_analysis_and_lists_what_changed(trees):
    upload(trees, MARD)
    [event] = trees.study.post("trees/make-failure-events/", 200, pattern="VALVE")["failure_events"]
    later = changed(MARD, "P.BEI", "5.000E-002", "2.000E-002")
    assert upload(trees, later, preview=True)["changes"] == ["Events changed: 1 (GRID)."]
    upload(trees, later, replace=True)
    assert trees.nodes()["VALVE"]["failure_event"] == event
    assert trees.value("sequence:TRIP 3") == near(0.04)


@pytest.mark.parametrize(("form", "name"), [("mard", "p.zip"), ("ftp", "p.ftp")])
def test_a_download_reads_back_with_the_studys_result(trees, form, name):
    upload(trees, MARD)
    model = read_model_files({name: download(trees, f"download/?as={form}")}).model
    assert solve(model, targets=["COOLING"]).tops["COOLING"].probability == near(cooling(PUMPS))
    assert "has not been tried in" in trees.study.page(f"trees/files/?as={form}")


def test_only_the_human_values_are_handed_back(trees):
    trees.events(PUMP=0.1)
    trees.study.get("trees/human-values/", 409)
    trees.typed_human("SLIP", "0.003")
    logic = {"P.FTL": "P, T =\nT OR SLIP", "P.BEI": download(trees, "human-values/").decode()}
    assert read(logic).model.events == {"SLIP": 0.003}
    assert download(trees, "human-values/?as=ftp").split() == [b"IMPORT", b"3.000E-03", b"SLIP"]


def test_an_ftp_top_is_a_frequency_in_the_study_too(trees):
    upload(trees, FTP)
    assert trees.value("gate:TOP") == near(27 * 0.098 * 0.5)
    assert trees.outcome("gate:TOP")["is_frequency"]


def test_a_tree_of_initiators_gives_one_frequency_everywhere(trees):
    upload(trees, {"tree.csv": (INPUTS / "frequency-tree.csv").read_text()})
    assert trees.headlines()[0]["value"] == near(2.5e-3)
    sets = trees.ask("cut-sets", "gate:OVERFILL")["sets"]
    assert [each["value"] for each in sets] == near([2e-3, 5e-4])
    trees.change("WRONG-TANK", value="12")
    assert trees.value("gate:OVERFILL") == near(12.5e-3)
    trees.change("DEMAND", kind="and")
    assert "two initiators at once" in trees.outcome("gate:OVERFILL")["lacks"][0]


def test_a_gate_that_starts_an_event_tree_is_solved_with_its_sequences(trees):
    trees.upload((INPUTS / "initiator-is-a-gate.xml").read_bytes())
    assert trees.value("sequence:Damage") == near(1.1998e-3, 1e-4)
