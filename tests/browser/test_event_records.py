"""An event's timeline and record, IDHEAS-ECA's search, and a team's own methods and checks."""

import pytest
from playwright.sync_api import expect

from hra_core import heart
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.handbooks.conftest import study
from tests.browser.checks import assert_accessible, double_click, paste, wait_until_saved
from tests.browser.pictures import DOCS

__all__ = ["study"]


def figure(page):
    return page.locator("#results .headline .figure").first


def new_method(page, team, name, shape):
    page.goto(team.pages)
    page.get_by_role("link", name="Own methods").click()
    page.get_by_label("Name").fill(name)
    page.get_by_label("Shape").select_option(shape)
    page.get_by_role("button", name="Add method").click()
    page.get_by_label("Handbook and edition").fill("A made-up handbook")


def publish_and_start(page, study, name):
    page.get_by_role("button", name="Publish version 1").click()
    expect(page.get_by_text("Version 1 is published")).to_be_visible()
    event = study.post("failure-events/", identifier=name)["id"]
    page.goto(f"{study.pages}failure-events/{event}/")
    double_click(page, page.locator("#worksheets").get_by_role("button", name=name))
    page.wait_for_url("**/quantifications/**")
    return f"failure-events/{event}/result/"


def test_hearts_table_as_a_teams_method_and_then_a_decision_tree(page, study, team, tmp_path):
    lines = ["Part\tName\tValue\t5th percentile\t95th percentile"]
    lines += (
        f"Task type\t{key}\t{x.value}\t{x.p05}\t{x.p95}" for key, x in heart.TASK_TYPES.items()
    )
    lines += (f"Condition\t{x.label}\t{x.value}" for x in heart.CONDITIONS.values())
    (file := tmp_path / "heart.tsv").write_text("\n".join(lines), encoding="utf-8")
    new_method(page, team, "Our HEART", "conditions")
    page.get_by_role("button", name="Upload a spreadsheet").click()
    page.get_by_label("Excel, OpenDocument or CSV file").set_input_files(file)
    with page.expect_navigation():
        page.get_by_role("button", name="Upload", exact=True).click()
    result = publish_and_start(page, study, "Our HEART")
    page.get_by_label("Kind of task", exact=True).select_option("F")
    page.get_by_label("Unfamiliar situation", exact=True).fill("0.3")
    page.get_by_label("Too little time", exact=True).fill("0.2")
    wait_until_saved(page)
    answers = {"task_type": "F", "condition.1": 0.3, "condition.2": 0.2}
    ours, theirs = Worksheet(study, "heart").answer(**answers).result(), study.get(result)
    expect(figure(page)).to_have_text(f"{ours['mean']:.2E}")
    assert theirs["probability"] == pytest.approx(0.003 * 5.8 * 3)
    assert theirs["uncertainty"] == ours["uncertainty"]

    new_method(page, team, "Our trees", "decision_trees")
    page.locator("#rows").get_by_label("Part").first.focus()
    rows = (
        "Question|Cue|Alarm?\nQuestion|Cue|Busy?\nBranch|Cue|yes; -|0.001\nBranch|Cue|no; no|0.004"
    )
    paste(page, rows.replace("|", "\t"))
    expect(page.locator("#standing")).to_contain_text("Row 2: The branches give this fewer")
    last = page.locator("#rows tbody tr").nth(4)
    last.get_by_label("Part").select_option("branch")
    for label, text in (("Name", "Cue"), ("Option", "no; yes"), ("Value", "0.02")):
        last.get_by_label(label).fill(text)
    wait_until_saved(page)
    assert_accessible(page)
    publish_and_start(page, study, "Our trees")
    page.get_by_label("Cue: Alarm?", exact=True).select_option("yes")
    expect(figure(page)).to_have_text("1.00E-03")
    expect(page.get_by_text("do not lead to this question")).to_be_visible()
    page.get_by_label("Cue: Alarm?", exact=True).select_option("no")
    page.get_by_label("Cue: Busy?", exact=True).select_option("yes")
    expect(figure(page)).to_have_text("2.00E-02")


def test_a_timeline_that_does_not_fit_gives_1_and_a_file_is_attached(page, empty):
    sheet = Worksheet(empty, "typed").answer(form="point", probability=0.0022, source="Made up")
    page.goto(f"{empty.pages}failure-events/{sheet.event}/")
    for label, text in (("Cue comes at", "20"), ("Action takes", "25"), ("Too late at", "30")):
        page.get_by_label(label).fill(text)
    page.keyboard.press("Tab")
    asked = page.get_by_role("dialog").filter(has_text="not feasible")
    expect(asked).to_contain_text("2.20E-03")
    asked.locator("button.primary").click()
    expect(figure(page)).to_have_text("1.00E+00")
    expect(page.locator("#timeline")).to_contain_text("it takes 25 minutes, and only 10")
    page.get_by_text("Attached files").click()
    page.get_by_label("File", exact=True).set_input_files(DOCS / "images/tree.png")
    page.get_by_role("button", name="Attach", exact=True).click()
    expect(page.get_by_alt_text("tree.png")).to_be_visible()
    assert_accessible(page)


def test_idheas_offers_only_the_attributes_of_the_function(page, empty):
    sheet = Worksheet(empty, "idheas-eca").answer(time="none")
    page.goto(f"{empty.pages}failure-events/{sheet.path}")
    page.get_by_label("Task 1: Coordination", exact=True).select_option("yes")
    expect(figure(page)).to_have_text("1.00E-03")
    page.get_by_role("button", name="Add an attribute").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_role("searchbox").fill("SF1")
    expect(dialog.get_by_text("No attribute of this function")).to_be_visible()
    dialog.get_by_role("searchbox").fill("tf4")
    assert_accessible(page)
    dialog.get_by_role("button", name="TF4").click()
    expect(figure(page)).to_have_text("2.00E-03")
    page.get_by_role("button", name="Remove").click()
    expect(figure(page)).to_have_text("1.00E-03")


def test_a_value_is_corrected_and_taken_up(page, study):
    sheet = Worksheet(study, "therp")
    sheet.add("therp-steps", error="reading_graph")
    page.goto(f"{study.pages}failure-events/{sheet.path}")
    page.get_by_role("link", name="Check or correct the tables").click()
    page.get_by_role("link", name="Table 20-10").click()
    form = page.get_by_role("form", name="A value is wrong")
    form.get_by_label("Entry").select_option(label="Graph")
    for label, text in (("Right value", "0.02"), ("Edition", "1983"), ("Page", "20-26")):
        form.get_by_label(label).fill(text)
    with page.expect_navigation():
        form.get_by_role("button").click()
    assert_accessible(page)
    page.goto(f"{study.pages}tables/")
    page.get_by_role("button", name="See the effect").click()
    with page.expect_navigation():
        page.get_by_role("dialog").locator("button.primary").click()
    assert sheet.result()["probability"] == 0.02
