"""Parts, evidence, files, IDHEAS-ECA's worksheet, and handing the HEPs back."""

import csv
import json
from base64 import b64decode, b64encode

import pytest

from apps.failure_events import attachments
from hra_site.cli import main
from tests.apps.archives.files import Opened, exported, imported
from tests.apps.error_analyses.conftest import findings
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.failure_events.test_timelines import AMPLE, by_spar_h, event
from tests.apps.fault_trees.conftest import tanker, trees
from tests.apps.fault_trees.trees import near
from tests.apps.reports.conftest import example
from tests.clients import StudyClient
from tests.reference import PHOTOGRAPH
from tests.report_files import text_in

__all__ = ["example", "tanker", "trees"]


def typed(study, event_id, probability):
    return Worksheet(study, "typed", event_id).answer(
        form="point", probability=probability, source="Made up"
    )


def combined(study, diagnosis, execution):
    whole = Worksheet(study, "combined", diagnosis.event)
    study.post(f"{whole.path}adopt/", 200)
    whole.add("combined-parts", role="diagnosis", worksheet=diagnosis.id)
    assert whole.lacks() == "A worksheet for the execution"
    whole.add("combined-parts", role="execution", worksheet=execution.id)
    return whole


def ranked(trees, of="event:HFE"):
    return {x["key"]: x["value"] for x in trees.improvements(of=of, full_dependence=1)["results"]}


def attach(study, event_id, content, name="a.txt", status=201):
    return study.post(
        "attachments/", status, event=event_id, name=name, file=b64encode(content).decode()
    )


def table(study, route):
    content = study.client.get(f"{study.url}heps/{route}/?as=csv").content
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))


def test_parts_combine_and_are_kept_and_copied_with_their_whole(empty):
    made = event(empty)
    whole = combined(empty, part := typed(empty, made, 0.01), typed(empty, made, 0.003))
    assert whole.result()["mean"] == near(0.01297)
    assert "in use" in empty.delete(part.path, 409)["detail"]
    variant = empty.post(f"failure-events/{made}/copy/")["id"]
    part.answer(probability=0.5)
    assert empty.get(f"failure-events/{variant}/result/")["mean"] == near(0.01297)
    for other in (whole, Worksheet(empty, "heart")):
        whole.add("combined-parts", 400, role="execution", worksheet=other.id)
    empty.delete(f"failure-events/{made}/")
    empty.undo()
    assert whole.result()["mean"] == near(0.5015)


def test_what_is_counted_twice_is_said(empty):
    made = event(empty, **AMPLE)
    slow = Worksheet(empty, "hcr-ore", made).answer(sigma=0.57, median_time=12)
    whole = combined(empty, slow, Worksheet(empty, "therp", made).answer(diagnosis_minutes=42))
    codes = {each["code"] for each in whole.result()["coded_warnings"]}
    assert {"counted_twice", "time_counted_twice"} <= codes
    assert "1 failure event counts something twice" in findings(empty)


def test_a_ranked_change_of_a_part_with_evidence_equals_making_it(trees):
    study, made = trees.study, event(trees.study)
    step = study.post("tasks/", title="Look", failure="O3")["id"]
    trees.rate()
    execution = by_spar_h(study, made, "nominal").answer(**{"action.stress": "extreme"})
    whole = combined(study, Worksheet(study, "cream", made, task=step), execution)
    prior = 1 - 0.93 * 0.995
    study.post("observations/", event=made, failures=2, opportunities=30, source="Drills")
    assert whole.result()["mean"] == near(2.5 / (0.5 / prior + 30))
    before = ranked(trees)
    execution.answer(**{"action.stress": "high"})
    assert whole.result()["mean"] == near(before["event/HFE/execution_stress.better"])
    before = ranked(trees)
    study.patch(study.rating("available_time"), level="adequate")
    assert whole.result()["mean"] == near(before["task/0/available_time.better"])


def test_evidence_updates_the_adopted_result_and_its_spread(trees):
    study, sheet = trees.study, trees.typed_human("A", 0.01)
    trees.gate("top", "or", ["A"])
    seen = {"event": sheet.event, "source": "Drills"}
    study.post("observations/", 400, failures=5, opportunities=4, **seen)
    study.post("observations/", failures=1, opportunities=100, **seen)
    study.post("observations/", failures=0, opportunities=3, **seen)
    study.post("observations/", failures=9, opportunities=9, counted=False, **seen)
    summary = trees.ask("uncertainty")["summary"]
    assert trees.shown() == near(0.009804, 1e-4)
    assert [summary["percentiles"][at] for at in ("5", "95")] == near([0.001159, 0.02542], 0.01)
    for page in (f"failure-events/{sheet.event}/", "report/"):
        assert all(words in study.page(page) for words in ("Prior", "1 of 103", "Posterior"))
    assert "evidence cannot update" in sheet.answer(probability=1).lacks()


def test_idheas_ecas_worked_example_on_a_worksheet(trees):
    sheet = Worksheet(trees.study, "idheas-eca", event(trees.study))
    modes = {
        "1.detection": "SF2 C1=7_to_11 ENV7 MF2",
        "1.understanding": "SF2 Inf1=temporarily PG2 MF2",
        "1.decision": "",
        "2.action": "C31 ENV4 TE5 recovery=2",
        "2.coordination": "C41=moderate TF4",
    }
    for mode, ticked in modes.items():
        sheet.say(f"task.{mode}", value="yes")
        for code, _sign, level in (each.partition("=") for each in ticked.split()):
            sheet.say(f"task.{mode}.{code}", value=level or "yes", reason="Made up")
    sheet.add("worksheet-answers", 400, question="task.2.coordination.SF1", value="yes")
    assert sheet.lacks() == "Running out of time"
    assert sheet.answer(time="typed", time_probability=0.01).result()["mean"] == near(
        0.203889281687, 1e-9
    )
    promised = ranked(trees)["event/HFE/SF2"]
    action = trees.study.post(
        "actions/", text="Drill", change="event/HFE/SF2", of="event:HFE", status="done"
    )
    trees.study.post(f"actions/{action['id']}/make-change/", 200)
    assert sheet.result()["mean"] == near(promised) and promised < 0.1


def test_a_file_is_only_a_download_or_a_safe_picture(empty):
    made = event(empty)
    for content, name, shown in (
        (b"<svg onload=x>", "a\r\n.png", False),
        (b64decode(PHOTOGRAPH), "b", True),
    ):
        url = f"{empty.url}attachments/{attach(empty, made, content, name)['id']}/content/"
        file, picture = empty.client.get(url), empty.client.get(url, {"as": "picture"})
        assert (file.content, file["Content-Type"]) == (content, "application/octet-stream")
        assert file["Content-Disposition"].startswith("attachment")
        assert picture["X-Content-Type-Options"] == "nosniff"
        assert picture["Content-Disposition"].startswith("inline") == shown
        assert (picture["Content-Type"] == "image/png") == shown


def test_a_file_travels_once_and_comes_back_with_an_undo(empty):
    row = attach(empty, event(empty), b"The minutes")
    empty.post("revisions/")
    copy = StudyClient(empty.client, empty.post("copy/", name="A copy")["id"])
    for study in (copy, imported(empty.client, exported(empty))):
        [own] = study.all("attachments/")
        assert (
            study.client.get(f"{study.url}attachments/{own['id']}/content/").content
            == b"The minutes"
        )
    empty.delete(f"attachments/{row['id']}/")
    assert Opened(exported(empty))["attachedcontent"] == []
    empty.undo()
    assert (
        empty.client.get(f"{empty.url}attachments/{row['id']}/content/").content == b"The minutes"
    )


def test_the_limits_of_files(empty, monkeypatch):
    made = event(empty)
    assert "10 MB" in attach(empty, made, bytes(10 * 2**20 + 1), status=400)["file"][0]
    monkeypatch.setattr(attachments, "ROOM_IN_A_STUDY", 10)
    first = attach(empty, made, b"123456")
    assert "has room" in attach(empty, made, b"abcdef", status=400)["file"][0]
    empty.delete(f"attachments/{first['id']}/")
    attach(empty, made, b"abcdef")


@pytest.mark.parametrize("form", ["html", "pdf", "docx", "xlsx"])
def test_the_record_is_a_chapter_of_the_report(example, form):
    study = example("feed-and-bleed")
    text = " ".join(text_in(study.client.get(f"{study.url}report.{form}").content, form).split())
    for words in (
        "Removal of decay heat",
        "Margin 150%",
        "Shift supervisor",
        "A part of it: HCR/ORE",
        "review checklist",
    ):
        assert words in text


def test_the_heps_as_tables(tanker):
    study = tanker.study
    study.post("failure-events/", identifier="=BARE")
    rows = {row["Name"]: row for row in table(study, "download")}
    alarm, stop = rows["HFE-ALARM"], rows["HFE-STOP"]
    assert [float(alarm[name]) for name in ("Mean", "Alpha", "Beta")] == near([0.02, 0.5, 24.5])
    assert (alarm["Distribution"], alarm["Method"], alarm["Source"]) == (
        "Beta",
        "SPAR-H",
        "NUREG/CR-6883",
    )
    assert (stop["Distribution"], float(stop["Error factor"])) == ("Lognormal", 3)
    assert rows["'=BARE"]["Mean"] == "" and "No result yet" in rows["'=BARE"]["Note"]
    joint = {row["Events, in order"]: row for row in table(study, "joint")}
    pair, first, second = (
        joint["HFE-ALARM; HFE-STOP"],
        *(float(rows[n]["Mean"]) for n in ("HFE-ALARM", "HFE-STOP")),
    )
    assert pair["Dependence"] == "HFE-STOP after HFE-ALARM: high"
    assert float(pair["Joint HEP"]) == near(first * (1 + second) / 2)


def test_an_open_psa_download_samples_like_the_study(trees, tmp_path, capsys):
    study = trees.study
    trees.typed_human("A", 0.02, form="lognormal_mean", error_factor=3)
    trees.link("B", Worksheet(study, "heart").answer(task_type="E"))
    trees.link("C", shared := by_spar_h(study, None, "barely_adequate"))
    trees.link("D", shared)
    trees.cream_human("E", "E5")
    trees.rate()
    trees.gate("first", "and", ["A", "E"])
    trees.gate("top", "or", ["first", "B", "C", "D"])
    trees.settings(samples=100_000)
    (file := tmp_path / "model.xml").write_bytes(trees.download())
    assert main(["tree", str(file), "--samples", "100000", "--json"]) == 0
    theirs, ours = json.loads(capsys.readouterr().out)["tops"]["top"], trees.ask("uncertainty")
    assert theirs["probability"] == near(trees.value(), 1e-9)
    for name in ("mean", "percentiles"):
        assert theirs["uncertainty"][name] == near(ours["summary"][name], 0.02)
