import re
from base64 import b64encode
from io import BytesIO

import pytest
from pypdf import PdfReader

from hra_core.reports.typesetting import typeset
from tests.apps.archives.files import exported, imported
from tests.apps.error_analyses.conftest import INPUTS, bring, findings, started
from tests.apps.reports.reading import built, download
from tests.apps.reviews.steps import submit
from tests.report_files import FORMS, text_in

WHOLE = {"mode": "A9", "error": "Left shut", "consequence": "It runs dry", "severity": "medium"}
PROCEDURE = (INPUTS / "procedure.txt").read_text(encoding="utf-8")
SAMPLE = (INPUTS / "error-worksheet.csv").read_bytes()


def add(study, step, status=201, **values):
    return study.post("errors/", status, task=study.task(step), **WHOLE | values)


def rail(study):
    """Without the field's terms, which stand beside some names."""
    links = re.search("Overview (.*?) Report Review", study.page("history/"))[1]
    return re.sub(r" [A-Z]{3}\b", "", links)


@pytest.mark.parametrize(
    ("purpose", "pages", "first_step"),
    [
        ("task_analysis", "Task register Tasks Errors Actions", "List or import the steps"),
        ("cream", "Tasks Conditions Panel Weights CREAM results Improvements", "List the steps"),
        ("plant_model", "Failure events Trees Improvements", "Upload or draw it"),
        ("incident", "Incidents Conditions Actions", "Describe it"),
    ],
)
def test_a_purpose_has_its_pages_and_its_first_step(api, purpose, pages, first_step):
    study = started(api, purpose)
    assert rail(study) == pages
    assert first_step in study.page() and len(findings(study)) == 1


def test_a_page_is_switched_on_and_one_with_data_stays(api):
    study = started(api, "incident", pages=["weights"])
    assert rail(study) == "Incidents Conditions Weights Actions"
    study.post("comparisons/", name="Causes", labels=["A", "B"])
    study.patch("", pages=[], purpose="plant_model")
    assert rail(study) == "Weights Failure events Trees Improvements"
    study.patch("", 400, pages=["nothing"])


def test_it_is_complete_without_a_number(pumps):
    assert findings(pumps) == ["4 steps have not been looked at for errors"]
    row = add(pumps, "1.2", severity="")
    for step in ("1.1", "2.1", "2.2"):
        pumps.post("errors/", task=pumps.task(step), mode="none")
    assert findings(pumps) == ["1 error is unfinished"]
    pumps.patch(f"errors/{row['id']}/", severity="low")
    assert findings(pumps) == []
    assert [part.key for part in built(pumps).sections][:4] == [
        "summary",
        "scope",
        "tasks",
        "errors",
    ]
    for form in FORMS:
        text = text_in(download(pumps, form), form)
        assert "Left shut" in text and "The casing is hot" in text and "CREAM" not in text


def test_a_code_keeps_its_meaning_when_the_list_changes(pumps):
    assert add(pumps, "1.1")["mode"] == "HSE A9"
    add(pumps, "1.2", mode="V1")
    assert "not an error mode" in add(pumps, "1.2", 400, mode="Z3")["mode"][0]
    pumps.post("error-settings/", mode_list="sherpa")
    assert [row["mode"] for row in pumps.all("errors/")] == ["SHERPA A8", "HSE V1"]
    assert "1 error has a mode from the other list" in findings(pumps)
    assert add(pumps, "2.1")["mode"] == "SHERPA A9"


def test_a_row_becomes_a_failure_event_and_stays_linked(pumps):
    path = f"errors/{add(pumps, '1.2')['id']}/"
    event = pumps.post(f"{path}make-failure-event/")["event"]
    pumps.post(f"{path}make-failure-event/", 409)
    assert "From the error worksheet: Open the standby" in pumps.page(f"failure-events/{event}/")
    pumps.delete(f"failure-events/{event}/")
    assert pumps.get(path)["event"] is None
    pumps.undo()
    assert pumps.get(path)["event"] == event
    pumps.post(f"{path}set-failure-type/", 200)
    assert pumps.get(f"tasks/{pumps.task('1.2')}/")["failure"] == "E5"
    assert "CREAM results" in rail(pumps)


def test_a_later_revision_keeps_the_analysis_and_marks_what_changed(pumps):
    rows = {step: add(pumps, step, error=step)["id"] for step in ("1.1", "1.2", "2.1", "2.2")}
    later = (
        PROCEDURE.replace("1.1 Confirm that the standby pump is available.", "1.1 Get a permit.")
        .replace("vent its casing until liquid shows", "vent its casing for a minute")
        .replace("40 m3/h", "50 m3/h")
        .replace("2. Changeover", "2. Switching")
    )
    said = "\n".join(bring(pumps, "tasks", later, mode="revise")["effects"])
    for words in (
        "Removed: 1.1 Confirm",
        "Added: 1.1 Get a permit.",
        "Changed: 1.2 Open",
        "Errors deleted with them: 1",
    ):
        assert words in said
    now = {row["id"]: row["look_again"] for row in pumps.all("errors/")}
    assert now.keys() == {rows["1.2"], rows["2.1"], rows["2.2"]} and now[rows["2.2"]] == ""
    assert "until liquid shows" in now[rows["1.2"]] and "notes" in now[rows["2.1"]]
    assert "2 errors are of steps that have changed since" in findings(pumps)
    pumps.undo()
    assert [row["look_again"] for row in pumps.all("errors/")] == [""] * 4
    assert bring(pumps, "tasks", PROCEDURE, mode="revise")["effects"] == ["Nothing changes."]


def test_the_sample_brings_its_steps_and_actions(empty):
    bring(empty, "errors", SAMPLE)
    assert empty.outline() == ["1 Connect the hose", "2 Check the tank has room"]
    assert [row["mode"] for row in empty.all("errors/")] == ["HSE A5", "HSE A9", "HSE C1"]
    assert [row["due"] for row in empty.all("actions/")] == ["2027-03-31", "2027-06-30"]
    assert not any("rated" in text or "failure type" in text for text in findings(empty))
    assert bring(empty, "errors", SAMPLE)["effects"] == ["Nothing changes."]


def test_steps_that_differ_from_the_studys_are_asked_about(pumps):
    assert "What are such steps?" in bring(pumps, "errors", SAMPLE, 400)["file"][0]
    assert pumps.all("errors/") == pumps.all("actions/") == []
    bring(pumps, "errors", SAMPLE, answers={"unmatched": "new"})
    assert pumps.outline()[-2:] == ["3 Connect the hose", "4 Check the tank has room"]
    bring(pumps, "errors", "Step,Task,Error\n7,Stop the duty pump,Too soon")
    assert pumps.all("errors/")[-1]["task"] == pumps.task("2.2")


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("mode", ["add", "replace"])
def test_an_export_imports_with_no_change(example, empty, ending, mode):
    study = example("tanker")
    add(study, "4", error="=1+1\nand more", recovery="-")

    def export(source):
        return source.client.get(f"{source.url}imports/export/?kind=errors&as={ending}").content

    assert bring(study, "errors", export(study), mode=mode)["effects"] == ["Nothing changes."]
    bring(empty, "errors", export(study), mode=mode)
    assert (len(empty.all("errors/")), len(empty.all("actions/"))) == (9, 4)


def test_a_replacement_changes_rows_in_place_and_keeps_the_actions(empty):
    bring(empty, "errors", SAMPLE)
    first = empty.all("errors/")[0]["id"]
    bring(empty, "errors", "Step,Guideword,Error,Action\n1,A5,Wrong coupling,", mode="replace")
    assert [(row["id"], row["error"]) for row in empty.all("errors/")] == [
        (first, "Wrong coupling")
    ]
    assert (len(empty.all("actions/")), empty.all("action-origins/")) == (2, [])


def test_a_photograph_reaches_the_report_and_the_archive(pumps):
    square = (
        '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="6"><path d="M0 0h9v6"/></svg>'
    )
    [png] = typeset("pictures", [square], "png")
    step = pumps.task("1.2")
    pumps.post("photographs/", 400, task=step, content=b64encode(b"<svg/>").decode())
    pumps.post("photographs/", task=step, content=b64encode(png).decode())
    copy = imported(pumps.client, exported(pumps))
    address = f"{copy.pages}tasks/photographs/{copy.all('photographs/')[0]['id']}/"
    assert copy.client.get(address).content == png
    assert any(page.images for page in PdfReader(BytesIO(download(copy, "pdf"))).pages)


def test_compare_shows_a_changed_cell(pumps):
    row, revision = add(pumps, "1.1"), submit(pumps)
    pumps.patch(f"errors/{row['id']}/", severity="high")
    assert "Severity: Medium" in pumps.page("review/compare/")
    assert len(pumps.get(f"revisions/{revision}/changes/")["inputs"]) == 1


def test_sixty_steps_are_drawn_on_two_sheets_in_readable_type(empty):
    lines = ["Step\tTask\tPlan"]
    for task in range(1, 7):
        lines.append(f"{task}\tA task\tDo them in order, T{task}")
        lines += [
            f"{task}.{n}\tOpen the valve and wait for the flow, S{task}x{n}\t" for n in range(1, 11)
        ]
    empty.post("tasks/paste/", text="\n".join(lines))
    pages = PdfReader(BytesIO(empty.client.get(f"{empty.pages}tasks/diagram.pdf").content)).pages
    text = "".join(page.extract_text() for page in pages)
    assert len(pages) == 2 and round(pages[0].mediabox.width) == 595
    assert len(set(re.findall(r"S\dx\d+", text))) == 60 and len(set(re.findall(r"T\d", text))) == 6


def test_the_register_screens_by_the_teams_matrix(api):
    team = api.post("/api/v1/teams/", {"name": "Site"}).json()["id"]
    study = started(api, "task_analysis", team=team)
    graded = {"consequence": "medium", "involvement": "low", "reason": "Guarded."}
    low = study.post("registered-tasks/", title="Sample", **graded)
    study.post("registered-tasks/", title="Sweep", screened_out=True, review_due="2001-01-01")
    study.post("registered-tasks/", 400, review_due="1/2/2030")
    assert low["criticality"] == "low"
    assert findings(study) == ["1 task is screened without a reason"]
    study.post("screening-matrix/", medium_low="high")
    other = started(api, "task_analysis", team=team)
    other.post("registered-tasks/", title="Vent", review_due="2001-01-01", **graded)
    listed = api.get(f"/api/v1/teams/{team}/critical-tasks/").json()["results"]
    assert [(r["title"], r["criticality"], r["is_due"]) for r in listed] == [
        ("Vent", "high", True),
        ("Sample", "high", False),
    ]
    assert b"Due for review" in api.get(f"/teams/{team}/critical-tasks/").content
    assert "The tasks that were screened out Task" in study.page("report/")
