import pytest
from playwright.sync_api import expect

from apps.onboarding.examples import add_example
from tests.browser.checks import paste, wait_until_saved
from tests.clients import StudyClient


@pytest.fixture
def example(api, owner):
    return StudyClient(api, add_example(owner, "made-up-panel").pk)


def test_the_matrix_takes_fractions_triangles_and_a_paste(page, empty):
    page.goto(f"{empty.pages}weights/")
    form = page.locator("form", has_text="Compare your own list")
    form.get_by_label("Name").fill("Hazards")
    form.get_by_label("Items").fill("Noise\nHeat\nDust")
    form.get_by_role("button").click()
    page.get_by_label("Method").select_option("eigenvector")
    page.get_by_label("Noise against Heat").fill("1/3")
    expect(page.locator("#reading")).to_have_text(
        "“Heat” is moderately more important than “Noise” (3)."
    )
    cell = page.get_by_label("Heat against Dust")
    cell.fill("4 3 2")
    expect(page.get_by_text("A triangle runs low, middle, high")).to_be_visible()
    expect(cell).to_have_value("4 3 2")
    cell.fill("2 3 4")
    expect(page.locator("[data-mirror]")).to_have_text(["3", "", "1/4 1/3 1/2"])
    expect(page.locator("#weights li").first).to_contain_text("0.600")
    paste(page, "1\t2\t4\n1/2\t1\t2\n1/4\t1/2\t1")
    expect(page.locator("#weights li").first).to_contain_text("0.571")


def test_overruling_the_panel_needs_a_reason(page, example):
    page.goto(f"{example.pages}conditions/")
    training, in_force = page.locator("#training"), page.locator("#in-force-training")
    training.get_by_label("Adequate, high experience").check()
    wait_until_saved(page)
    training.get_by_label("Overrule the panel").check()
    expect(training.get_by_text("Say why the panel is overruled.")).to_be_visible()
    expect(in_force).to_contain_text("Pooled from 5 experts")
    training.get_by_label("Reason").fill("All were retrained since")
    page.get_by_role("button", name="Go ahead").click()
    expect(in_force).to_contain_text("Overrules the panel In force: Adequate, high experience")


def test_keying_in_and_leaving_out(page, grinding, panel):
    page.goto(f"{grinding.pages}panel/experts/{panel[0].id}/")
    page.get_by_label("Time of day").select_option("night")
    page.get_by_role("button", name="Go ahead").click()
    wait_until_saved(page)
    assert grinding.result("2.1")["probability"] == pytest.approx(0.28 * 1.2)
    page.get_by_label("Reason").fill("Works on another line")
    page.get_by_role("button", name="Leave out").click()
    page.get_by_role("button", name="Go ahead").click()
    expect(page.get_by_text("Left out of the results")).to_be_visible()
    assert grinding.result("2.1")["probability"] == pytest.approx(0.28)
