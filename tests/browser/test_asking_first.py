"""Pages show the results before and after a change of the input in force."""

import pytest
from playwright.sync_api import expect

from tests.apps.scenes import AS_RATED, ENOUGH, RUSHED, TOO_LITTLE
from tests.browser.checks import assert_accessible, wait_until_saved

JOB = "The whole job: at least one step fails"


def answer(page, button, *figures):
    dialog = page.locator("#effects")
    expect(dialog.get_by_role("row", name=JOB).get_by_role("cell")).to_have_text([JOB, *figures])
    dialog.get_by_role("button", name=button).click()


def test_a_weight_is_put_back_on_cancel_and_stored_on_going_ahead(page, scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    scene.expert("Fitter", ENOUGH)
    page.goto(f"{empty.pages}panel/")
    weight = page.locator("#experts").get_by_label("Weight").last
    for button, shown, probability in (("Cancel", "1", 0.0825), ("Go ahead", "2", 0.06)):
        weight.fill("2")
        weight.blur()
        expect(page.locator("#effects")).to_contain_text("“Fitter” a weight of 2")
        assert_accessible(page)
        answer(page, button, "8.25E-02", "6.00E-02")
        expect(weight).to_have_value(shown)
        wait_until_saved(page)
        assert scene.probability() == pytest.approx(probability)


def test_leaving_an_expert_out_asks_and_spares_the_closed_round(page, scene, empty):
    expert = scene.expert("Operator", TOO_LITTLE)
    scene.expert("Fitter", ENOUGH)
    empty.patch(scene.round(), closed=True)
    page.goto(f"{empty.pages}panel/experts/{expert}/")
    page.get_by_label("Reason", exact=True).fill("New to the job")
    page.get_by_label("Reason", exact=True).press("Enter")
    with page.expect_navigation():
        answer(page, "Go ahead", "8.25E-02", "1.50E-02")
    page.goto(f"{empty.pages}panel/results/")
    expect(page.locator("#live")).to_contain_text("1.50E-02")
    assert_accessible(page)
    page.get_by_role("link", name="Round 1").click()
    expect(page.locator("#live")).to_contain_text("8.25E-02")
    page.get_by_role("link", name="Now", exact=True).click()
    expect(page.locator("#live")).to_contain_text("1.50E-02")


def test_cancelling_an_overruling_unticks_it(page, scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    page.goto(f"{empty.pages}conditions/")
    box = page.get_by_label("Overrule the panel with this rating")
    box.check()
    answer(page, "Cancel", RUSHED, AS_RATED)
    expect(box).not_to_be_checked()
    assert scene.probability() == pytest.approx(0.15)


def test_cancelling_an_overruling_keeps_the_reason_typed_for_it(page, scene, empty):
    scene.expert("Operator", TOO_LITTLE)
    [rating] = [each for each in empty.all("ratings/") if each["condition"] == "available_time"]
    empty.patch(f"ratings/{rating['id']}/", reason="")
    page.goto(f"{empty.pages}conditions/")
    page.get_by_label("Overrule the panel with this rating").check()
    expect(page.locator("body")).to_have_attribute("data-save", "refused")
    page.locator("#available_time").get_by_label("Reason").fill("Timed on the night shift")
    answer(page, "Cancel", RUSHED, AS_RATED)
    wait_until_saved(page)
    stored = empty.get(f"ratings/{rating['id']}/")
    assert (stored["overrules"], stored["reason"]) == (False, "Timed on the night shift")


def test_an_imports_preview_shows_the_results_and_nothing_asks_again(page, scene, empty):
    page.goto(f"{empty.pages}import/?kind=ratings")
    page.locator("#text").fill("Expert,Step,Available time\nOperator,0,Continuously inadequate")
    row = page.locator("#moves").get_by_role("row", name=JOB)
    expect(row.get_by_role("cell")).to_have_text([JOB, AS_RATED, RUSHED])
    assert_accessible(page)
    assert scene.probability() == pytest.approx(0.03)
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/panel/results/")
    assert scene.probability() == pytest.approx(0.15)
