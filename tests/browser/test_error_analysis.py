"""From a Word procedure to an approved report, and the worksheet as a workshop uses it."""

import re

from playwright.sync_api import expect

from tests.apps.error_analyses.conftest import INPUTS, findings, pumps, started
from tests.browser.checks import assert_accessible, double_click, paste, wait_until_saved
from tests.browser.pictures import DOCS
from tests.clients import StudyClient
from tests.report_files import text_in

__all__ = ["pumps"]


def cells(page, name):
    return page.locator(f"#worksheet [name={name}]")


def next_step(page, name):
    page.locator(".rail").get_by_role("link", name="Overview").click()
    page.locator(".notice.next").get_by_role("link", name=name).click()


def test_from_a_word_procedure_to_an_approved_report(page, open_page, api, other):
    page.get_by_label("Which job do you want to analyse?").fill("Feed pumps")
    page.get_by_label("A critical task analysis").check()
    page.get_by_role("button", name="Start a study").click()
    page.get_by_role("link", name="Import a procedure").click()
    page.get_by_label("File", exact=True).set_input_files(INPUTS / "procedure.docx")
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/tasks/")
    study = StudyClient(api, int(re.search(r"studies/(\d+)", page.url)[1]))
    expect(page.get_by_text("Probability").filter(visible=True)).to_have_count(0)

    next_step(page, "Go to the worksheet")
    expect(page.locator("#progress")).to_contain_text("4 of 4 steps still to do")
    expect(page.locator("#worksheet")).to_contain_text("The casing is hot")
    expect(cells(page, "mode").first).to_be_focused()
    page.keyboard.type("none")
    cells(page, "mode").nth(1).focus()
    for typed in ("A9", "The valve is left shut", "The pump runs dry", "h", "Low flow alarm"):
        page.keyboard.type(typed)
        page.keyboard.press("Tab")
    for row in (2, 3):
        cells(page, "mode").nth(row).select_option("none")
    expect(page.locator("#progress")).to_contain_text("Every step has been looked at")
    page.get_by_role("button", name="Action", exact=True).nth(1).click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Action", exact=True).fill("Interlock the pump with its valve")
    dialog.get_by_label("Owner").fill("Plant engineer")
    dialog.get_by_label("Due").fill("2031-03-31")
    double_click(page, dialog.get_by_role("button", name="Add the action"))
    page.get_by_role("link", name="1. Interlock the pump").click()
    page.get_by_label("Status").select_option("accepted")
    wait_until_saved(page)
    assert findings(study) == [] and len(study.all("actions/")) == 1

    reviewer = study.share_with(other, "reviewer")
    next_step(page, "Write the conclusions")
    page.get_by_label("Conclusions", exact=True).fill("Fit the interlock.")
    wait_until_saved(page)
    next_step(page, "Submit for review")
    with page.expect_navigation(timeout=90_000):
        page.get_by_role("button", name="Submit revision 1").click()
    revision = reviewer.all("revisions/")[0]["id"]
    theirs = open_page(other)
    theirs.goto(study.pages)
    theirs.get_by_role("link", name="Review it").click()
    theirs.get_by_label("Approve", exact=True).check()
    with theirs.expect_navigation(timeout=90_000):
        theirs.locator("form", has=theirs.get_by_label("Approve", exact=True)).locator(
            "button.primary"
        ).click()
    assert study.get()["status"] == "approved"
    text = text_in(page.request.get(f"{study.url}revisions/{revision}/report.pdf").body(), "pdf")
    for words in ("HSE A9 Action omitted", "The pump runs dry", "Interlock the pump"):
        assert words in text
    assert not re.search(r"\dE[-+]\d|robabilit", text)


def test_the_worksheet_works_like_a_spreadsheet(page, pumps):
    page.goto(f"{pumps.pages}errors/")
    cells(page, "mode").first.focus()
    paste(page, 'C1\tNot checked\t"No flow\nto the plant"\thigh\nC3\tWrong pump\t\tlow\n')
    cells(page, "consequence").nth(1).focus()
    page.keyboard.press("Control+d")
    page.keyboard.press("Control+Enter")
    expect(cells(page, "mode").nth(2)).to_be_focused()
    cells(page, "error").nth(2).press_sequentially("pump")
    expect(page.get_by_role("option", name="Wrong pump")).to_be_visible()
    for key in ("ArrowDown", "Enter"):
        page.keyboard.press(key)
    cells(page, "factors").nth(2).press_sequentially("Glare; fat")
    page.get_by_role("option", name="Fatigue").click()
    wait_until_saved(page)
    assert_accessible(page)
    rows = pumps.all("errors/")
    assert {row["task"] for row in rows} == {pumps.task("1.1")}
    assert [(row["mode"], row["error"], row["consequence"], row["factors"]) for row in rows] == [
        ("HSE C1", "Not checked", "No flow\nto the plant", ""),
        ("HSE C3", "Wrong pump", "No flow\nto the plant", ""),
        ("", "Wrong pump", "", "Glare; Fatigue"),
    ]
    page.get_by_role("button", name="More about this error").nth(2).click()
    page.get_by_role("button", name="Delete this row").click()
    expect(page.locator(".toast")).to_contain_text("Error deleted.")
    assert len(pumps.all("errors/")) == 2


def test_a_marked_row_is_ticked_off_and_a_step_gets_a_photograph(page, pumps):
    row = pumps.post("errors/", task=pumps.task("1.1"), mode="C1", look_again="It has changed.")
    page.goto(f"{pumps.pages}errors/?only=again")
    page.get_by_label("Look again, then tick").check()
    wait_until_saved(page)
    assert pumps.get(f"errors/{row['id']}/")["look_again"] == ""
    page.goto(f"{pumps.pages}tasks/details/")
    page.get_by_label("Add a photograph of 1.1").set_input_files(DOCS / "images/tree.png")
    expect(page.get_by_alt_text("The photograph of 1.1")).to_have_js_property("naturalWidth", 1200)


def test_an_incident_is_traced_back(page, api):
    page.goto(f"{started(api, 'incident').pages}start/")
    page.get_by_label("What happened, in a line").fill("A step is skipped")
    page.get_by_role("button", name="Add incident").click()
    page.get_by_label("Its error mode").select_option("timing")
    page.get_by_role("form", name="A faulty action").get_by_role("button").click()
    for name in ("Memory failure", "Excessive demand", "Parallel tasks"):
        form = page.locator(".cause.linked details[open] form")
        form.get_by_label("Cause", exact=True).select_option(label=name)
        with page.expect_navigation():
            form.get_by_role("button", name="Add").click()
    expect(page.locator("#found")).to_contain_text(
        "Timing → Memory failure → Excessive demand → Parallel"
    )
    expect(page.get_by_text("Indirect", exact=True)).to_have_count(1)


def test_a_task_that_is_added_to_the_register_gets_its_criticality(page, pumps):
    page.goto(f"{pumps.pages}register/")
    page.get_by_label("Task", exact=True).first.fill("Change over the pumps")
    page.get_by_label("Consequence", exact=True).first.select_option("high")
    page.get_by_label("Human involvement").first.select_option("low")
    expect(page.locator("[data-verdict]").first).to_have_text("Medium")
