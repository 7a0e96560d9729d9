"""One figure everywhere, and the pages that act on many rows at once."""

import re

import pytest
from playwright.sync_api import expect

from tests.apps.fault_trees.conftest import tanker
from tests.apps.reviews.steps import FORMS, submit
from tests.browser.checks import assert_accessible, double_click, wait_until_saved
from tests.report_files import text_in, workbook_cells

__all__ = ["tanker"]

PAIRS = "trees/results/?tab=dependence"


def headline(page):
    return page.locator("[data-result] .figure")


def test_a_new_level_gives_one_new_figure_everywhere(page, tanker):
    study = tanker.study
    submit(study)
    page.goto(study.pages + PAIRS)
    old = headline(page).inner_text()
    pair = page.get_by_role("form", name="HFE-HOSE + HFE-STOP")
    pair.get_by_label("Level").select_option("complete")
    expect(headline(page)).not_to_have_text(old)
    new = headline(page).inner_text()
    assert float(new) > 1.5 * float(old)

    trees = [f"trees/event-trees/{row['id']}/" for row in study.all("event-trees/")]
    tabs = [f"trees/results/?tab={tab}" for tab in ("cut-sets", "importance", "uncertainty")]
    others = ["", "headlines/", "failure-events/", "trees/", "improvements/", "report/"]
    for path in (*others, *trees, *tabs):
        page.goto(study.pages + path)
        shown = page.locator("main").inner_text()
        assert new in shown and old not in shown, path
    assert float(page.locator("[data-mean]").inner_text()) == pytest.approx(float(new), rel=0.1)
    expect(page.locator("dt:has-text('With every event at its mean') + dd")).to_have_text(new)

    page.goto(f"{study.pages}review/compare/")
    row = page.get_by_role("row", name="Release from the site: frequency per year")
    expect(row).to_contain_text(re.compile(f"{old}.*{new}", re.DOTALL))
    for form in FORMS:
        content = page.request.get(f"{study.url}report.{form}").body()
        if form == "xlsx":
            found = [f"{c.value:.2E}" for c in workbook_cells(content) if type(c.value) is float]
        else:
            found = text_in(content, form)
        assert new in found and old not in found, form


def test_levels_are_confirmed_in_bulk(page, tanker):
    page.goto(tanker.study.pages + PAIRS)
    proposed = headline(page).inner_text()
    page.get_by_role("button", name="Confirm the proposal").first.click()
    expect(page.get_by_role("button", name="Confirm 2 proposals")).to_be_visible()
    page.get_by_label("Tick all that are not reviewed").check()
    expect(page.locator("#confirming")).to_contain_text("2 ticked")
    assert_accessible(page)
    double_click(page, page.get_by_role("button", name="Confirm the ticked"))
    expect(page.locator(".toast")).to_contain_text("Levels confirmed.")
    expect(page.get_by_text("Provisional")).to_have_count(0)
    expect(headline(page)).to_have_text(proposed)
    assert [row["level"] for row in tanker.study.all("dependences/")][4:] == ["low"] * 3


def test_end_states_are_set_in_bulk_after_one_was_typed(page, tanker):
    page.goto(f"{tanker.study.pages}trees/event-trees/{tanker.study.all('event-trees/')[0]['id']}/")
    ends = page.get_by_label("End state", exact=True)
    ends.nth(1).fill("Near miss")
    page.get_by_label("Tick S1").check()
    page.get_by_label("Tick S3").click(modifiers=["Shift"])
    page.get_by_label("These end in").fill("Contained")
    page.get_by_role("button", name="Set for the ticked").click()
    expect(page.locator(".toast")).to_contain_text("End states set.")
    assert [end.input_value() for end in ends.all()] == ["Contained"] * 3 + [
        "Release from the site"
    ]


def test_the_grid_changes_events_and_copies_one(page, tanker):
    page.goto(f"{tanker.study.pages}failure-events/")
    page.get_by_role("link", name="RAW").click()
    expect(page.locator("#grid tbody th a").first).to_have_text("HFE-ROOM")
    for name in ("HFE-ROOM", "HFE-HOSE"):
        page.get_by_label(f"Tick {name}").check()
    page.get_by_label("New crew").fill("Night shift")
    page.get_by_role("button", name="Change the ticked").click()
    expect(page.locator("#grid").get_by_text("Night shift")).to_have_count(2)
    assert all(row["cue"] for row in tanker.study.all("failure-events/"))
    double_click(page, page.get_by_role("button", name="Copy HFE-STOP as a variant"))
    expect(page.locator("h1")).to_contain_text("HFE-STOP-2")
    assert len(tanker.study.all("failure-events/")) == 6


def test_a_result_is_pinned_and_given_a_target(page, tanker):
    page.goto(tanker.study.pages)
    page.get_by_role("link", name="Choose the headlines").click()
    page.get_by_role("button", name="Pin Filling is not stopped").click()
    target = page.get_by_label("Target for Filling is not stopped")
    row = page.locator("#shown tr", has=target)
    for typed, said in (("5", "give one up to 1"), ("1e-3", "Met")):
        target.fill(typed)
        target.blur()
        expect(row).to_contain_text(said)
    wait_until_saved(page)
    page.goto(tanker.study.pages)
    expect(page.locator("[data-headline='gate:OVERFILL']")).to_contain_text("Met 1.00E-03")
