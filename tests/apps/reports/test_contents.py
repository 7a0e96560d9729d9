"""Presets, the choice of sections, the opening paragraph and time zones."""

import base64

import pytest

from apps.projects.models import Study
from apps.reports import draft
from apps.reports.builder import build_report
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.reports.reading import built, said
from tests.apps.reviews.steps import file, numbers, submit
from tests.clients import StudyClient
from tests.core.fault_trees.public_models import MODELS, needs_models
from tests.report_files import pdf_pages, text_in


def with_preset(study, preset):
    return build_report(Study.objects.get(pk=study.id), preset)


def keys(report):
    return [section.key for section in report.sections]


def pages(study, query=""):
    return pdf_pages(study.client.get(f"{study.url}report.pdf{query}").content)


def test_each_preset_has_its_sections_and_all_record_the_same_results(example, monkeypatch):
    study = example("tanker")
    whole = with_preset(study, "everything")
    assert built(study).sections == whole.sections
    monkeypatch.setattr(draft, "MOST_LISTED", 10)
    summary, full, appendix = (with_preset(study, x) for x in ("summary", "full", "appendix"))
    assert keys(summary) == ["summary"]
    assert keys(full) == keys(whole)
    assert keys(appendix)[:3] == ["tasks", "panel", "conditions"]
    assert {"summary", "scope", "errors", "actions"}.isdisjoint(keys(appendix))
    assert summary.results == full.results == appendix.results == whole.results
    assert "The basic and house events" in str(appendix)
    assert "The basic and house events" not in str(full)
    assert "The calculation appendix lists them" in str(full)


def test_the_summary_is_three_pages_and_still_says_what_is_in_doubt(example):
    found = pages(example("tanker"), "?preset=summary")
    assert len(found) == 3
    first = " ".join(found[0].split())
    assert "Extent Summary" in first
    assert "the full report's section “Open findings”, which lists 1 problem" in first
    assert "Contents" not in first


def test_sections_are_left_out_by_choice_and_the_title_page_says_so(grinding):
    before = built(grinding).results
    grinding.post("report-text/", 400, left_out=["summary"])
    grinding.post("report-text/", left_out=["conditions", "findings", "trees"])
    assert keys(built(grinding)) == [
        "summary",
        "scope",
        "tasks",
        "improvements",
        "sources",
        "software",
    ]
    assert "Sections left out Conditions of work; Open findings Inputs" in said(grinding, "pdf")
    assert "“Open findings” (left out of this report), which lists 1 gap" in said(grinding)
    assert built(grinding).results == before


def test_a_revision_freezes_the_preset_that_is_chosen(grinding):
    brief = submit(grinding, preset="summary")
    assert submit(grinding, 200, preset="summary") == brief
    full = submit(grinding)
    assert len(pdf_pages(file(grinding, brief, "report.pdf"))) <= 3
    assert numbers(grinding, brief) == numbers(grinding, full)
    assert "is not one of" in grinding.get("report.pdf?preset=short", 400)["preset"][0]


@needs_models
def test_a_plant_models_report_is_under_thirty_pages(empty):
    content = base64.b64encode((MODELS / "pwr" / "SLOCA.xml").read_bytes()).decode()
    empty.post("trees/upload/", 200, files=[{"name": "SLOCA.xml", "content": content}])
    found = pages(empty)
    assert 5 < len(found) < 30
    assert "Figure 1. The event tree" in " ".join(found)


def opening(study):
    return built(study).sections[0].blocks[0].text


def test_the_summary_opens_with_the_result_its_target_its_driver_and_what_to_do(empty):
    for name, value in (("PUMP", "0.01"), ("VALVE", "0.001")):
        empty.post(
            "tree-nodes/", name=name, label=f"The {name.lower()} fails", value=value, kind="basic"
        )
    empty.post("tree-nodes/", name="TOP", label="No cooling", kind="or", inputs=["PUMP", "VALVE"])
    pin = empty.post("pinned-results/", of="gate:TOP", target=0.002)["id"]
    pump = next(each["id"] for each in empty.all("tree-nodes/") if each["name"] == "PUMP")
    empty.post("own-changes/", name="A second pump", node=pump, probability=0)
    # 1 − 0.99 × 0.999 = 0.01099, of which 0.001 stays without the pump.
    assert opening(empty) == (
        "The probability of “No cooling” is 1.10E-02 (about 1 in 91). "
        "That misses the target of 2.00E-03: it is 5.5 times as much. "
        "It is driven most by “The pump fails” (PUMP): without that, 91% of it would go. "
        "The single change that would do most is this: A second pump (risk down 91%)."
    )
    empty.patch(f"pinned-results/{pin}/", target=0.02)
    assert "That meets the target of 2.00E-02." in opening(empty)


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("grinding", "at least one step of the job fails is at least 6.27E-01"),
        ("radar", "The highest screening probability of a task is"),
        ("incident", "traced to 2 causes"),
        ("tanker", "This is provisional"),
    ],
)
def test_every_kind_of_study_opens_in_plain_words(example, key, words):
    assert words in opening(example(key))


def test_a_long_therp_tree_is_drawn_in_pieces(empty):
    sheet = Worksheet(empty, "therp")
    for number in range(1, 10):
        given = {"title": f"Turn valve {number}", "error": "typed", "probability": 0.001}
        empty.post("therp-steps/", quantification=sheet.id, reason="Made up", **given)
    text = said(empty, "pdf")
    assert text.index("The operator action tree. Success") < text.index("action tree, continued")
    assert "9. Turn valve 9" in text
    assert "Fails 9.92E-04" in text  # 0.999⁸ × 0.001


def test_a_file_names_the_zone_of_its_times(grinding):
    Study.objects.filter(pk=grinding.id).update(updated_at="2030-06-30T20:30Z")

    def printed(query=""):
        return text_in(grinding.client.get(f"{grinding.url}report.html{query}").content, "html")

    assert "2030-06-30 20:30 UTC" in printed()
    assert "2030-06-30 18:00 America/St_Johns (UTC-02:30)" in printed("?time_zone=America/St_Johns")
    grinding.client.cookies["hra_zone"] = "Asia%2FJakarta"
    assert "2030-07-01 03:30 Asia/Jakarta (UTC+07:00)" in printed()
    assert "2030-07-01 03:30 Asia/Jakarta" in grinding.page("report/")
    grinding.client.cookies["hra_zone"] = "..%2Fetc"
    assert "2030-06-30 20:30 UTC" in printed()
    for odd in ("Mars/Olympus", "Europe", "/etc/passwd"):
        assert (
            "Give a time zone" in grinding.get(f"report.pdf?time_zone={odd}", 400)["time_zone"][0]
        )


def test_a_template_starts_without_the_old_conclusions(grinding, api):
    own = {"conclusions": "Safe enough.", "document_number": "HRA-7", "approved_by": "The manager"}
    grinding.post("report-text/", assumptions="Day shift.", **own)
    for with_answers in (True, False):
        made = grinding.post("copy/", name="The next site", with_answers=with_answers)
        [text] = StudyClient(api, made["id"]).all("report-text/")
        assert text["assumptions"] == "Day shift."
        assert [text[name] for name in own] == ([*own.values()] if with_answers else ["", "", ""])
