import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, wait_until_saved
from tests.reference import case_named

# Maulida et al., tables 1, 4 and 5: each task, then its steps with any assessment.
GRINDING = {
    "Protective equipment": [("Shoes",), ("Apron",), ("Gloves", "execute", "E5")],
    "Documents": [("Routing sheet", "verify", "O2"), ("Drawing",)],
    "Machine": [("Try it",), ("Emergency switch",)],
    "Wheel": [("Choose", "plan", "E3"), ("Inspect", "verify", "O3"), ("Speed rating",)],
    "Grind": [("Tidy area",), ("Switch on",), ("Hold", "regulate", "E1")],
    "Finish": [("Clean",), ("Put back", "execute", "E5"), ("5S",)],
}


def test_the_grinding_study_entered_by_hand(page):
    page.get_by_label("Which job do you want to analyse?").fill("Grinding")
    page.keyboard.press("Enter")
    expect(page.get_by_text("What are the steps of this job?")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("button", name="Add the first step").click()
    for task, steps in GRINDING.items():
        page.keyboard.type(f"{task}\n")
        page.keyboard.press("Tab")
        for title, *_ in steps:
            page.keyboard.type(f"{title}\n")
        page.keyboard.press("Shift+Tab")
    for task, steps in enumerate(GRINDING.values(), 1):
        for step, (_, *assessment) in enumerate(steps, 1):
            for label, value in zip(("Activity", "Failure"), assessment, strict=False):
                page.get_by_label(f"{label} {task}.{step}", exact=True).select_option(value)
    expect(page.locator("#likeliest")).to_contain_text("Not known yet")
    expect(page.locator("#outline-results")).to_contain_text("10 steps have no failure type")
    likely = page.get_by_label("Failure 2.1").locator("optgroup").first.locator("option")
    assert [option.get_attribute("value") for option in likely.all()] == [
        "O1",
        "O2",
        "O3",
        "I1",
        "I2",
        "I3",
    ]

    page.get_by_role("link", name="Rate the conditions").click()
    levels = case_named("cream", "grinding")["input"]["conditions"]
    for count, (condition, level) in enumerate(levels.items(), 1):
        page.locator(f"#{condition} [value={level}]").check()
        if count == 8:
            expect(page.locator("#mode")).to_contain_text("Not rated: crew collaboration")
    page.locator("#training").get_by_label("Reason").fill("No refresher since hiring")
    expect(page.locator("#mode .figure")).to_have_text("Opportunistic")
    expect(page.locator("#likeliest")).to_contain_text("2.80E-01")
    expect(page.locator("#likeliest")).to_contain_text("2.1 Routing sheet")
    assert_accessible(page)

    page.get_by_role("link", name="Tasks", exact=True).click()
    gloves = page.locator("tr", has=page.get_by_label("Task 1.3"))
    expect(gloves.get_by_role("link")).to_have_text("1.44E-01")
    assert_accessible(page)
    gloves.get_by_role("link").click()
    expect(page.locator("#working tr", has_text="0.03 × 4.8")).to_contain_text("0.144")
    expect(page.locator("#working")).to_contain_text("secondary")
    expect(page.locator("#working")).to_contain_text("No refresher since hiring")
    assert_accessible(page)
    page.keyboard.press("Escape")

    page.get_by_role("link", name="Conditions", exact=True).click()
    expect(page.locator("#likeliest .figure")).to_have_text("2.80E-01")
    page.evaluate("window.notReloaded = true")
    page.locator("#procedures").get_by_label("Acceptable").check()
    expect(page.locator("#likeliest .figure")).to_have_text("1.40E-01")  # 0.07 × 2
    expect(page.locator("#mode .figure")).to_have_text("Tactical")
    assert page.evaluate("window.notReloaded")


@pytest.mark.parametrize("study", ["grinding", "empty"])
def test_every_page_is_accessible(study, page, request):
    pages = request.getfixturevalue(study).pages
    inside = ["", "tasks/", "tasks/diagram/", "conditions/", "cream/", "history/", "team/"]
    inside += ["panel/", "panel/questions/", "panel/results/", "weights/"]
    for path in ["/", "/account/", "/account/password/", "/nowhere/", *(pages + p for p in inside)]:
        page.goto(path, wait_until="networkidle")
        assert_accessible(page)


def test_overriding_and_clearing_a_rating(page, grinding):
    page.goto(f"{grinding.pages}conditions/")
    page.locator(".picker summary").click()
    page.get_by_label("Find a task").fill("gloves")
    expect(page.locator(".picker li")).to_have_count(1)
    page.locator(".picker").get_by_role("link").click()
    training = page.locator("#training")
    expect(training.get_by_text("From the whole job")).to_be_visible()
    training.get_by_label("Adequate, high experience").check()
    expect(training.get_by_text("Rated here")).to_be_visible()
    expect(page.locator("#likeliest .figure")).to_have_text("5.76E-02")  # 0.03 × 1.2 × 2 × 0.8
    training.get_by_role("button", name="Clear").click()
    expect(page.locator("#likeliest .figure")).to_have_text("1.44E-01")
    page.locator("#toast").get_by_role("button", name="Undo").click()
    expect(page.locator("#likeliest .figure")).to_have_text("5.76E-02")
    expect(training.get_by_label("Adequate, high experience")).to_be_checked()


def test_impossible_counts_are_refused_beside_the_field(page, empty):
    page.goto(f"{empty.pages}conditions/")
    page.get_by_text("Do you know only how many").click()
    page.get_by_label("Improved", exact=True).fill("6")
    page.get_by_label("Reduced", exact=True).fill("4")
    page.get_by_role("button", name="Use these counts").click()
    expect(page.locator("[data-error=improved]")).to_contain_text("only nine conditions")
    expect(page.get_by_label("Reduced", exact=True)).to_have_value("4")
    page.get_by_label("Reduced", exact=True).fill("2")
    page.get_by_role("button", name="Use these counts").click()
    expect(page.locator("#mode .figure")).to_have_text("Strategic")


def test_an_own_nominal_value_needs_a_reason(page, grinding):
    page.goto(grinding.pages)
    page.locator("#likeliest .figure").click()
    page.get_by_text("Replace the nominal value").click()
    page.get_by_label("Own nominal value").fill("0,5 %")
    expect(page.locator("[data-error=own_nominal_reason]")).to_contain_text("Say why")
    page.keyboard.press("Escape")
    expect(page.get_by_label("Reason and source")).to_be_focused()
    page.get_by_label("Reason and source").fill("Audit of 200 sheets")
    wait_until_saved(page)
    expect(page.locator("#working tr", has_text="0.005 × 4")).to_contain_text("0.02")
    expect(page.locator("#likeliest")).to_contain_text("4.2 Check that the wheel")


def test_the_api_reference_renders(page):
    page.get_by_role("link", name="API reference").click()
    expect(page.get_by_text("/api/v1/calculate/{method}/").first).to_be_visible()


def test_ratings_changed_elsewhere_reach_the_forms(page, grinding):
    page.goto(f"{grinding.pages}conditions/")
    grinding.patch(grinding.rating("training"), level="high_experience")
    grinding.delete(grinding.rating("goals"))
    grinding.delete(grinding.rating("time_of_day"))
    page.get_by_label("Night (unadjusted)").check()
    page.get_by_role("button", name="Bring it back").click()
    expect(page.get_by_label("Adequate, high experience")).to_be_checked()
    expect(page.locator("#goals :checked")).to_have_count(0)
    page.get_by_label("More than capacity").check()
    page.locator("#training [value=inadequate]").check()
    expect(page.locator("#likeliest .figure")).to_have_text("6.72E-01")  # 0.28 × 1.2 × 2


def test_an_own_value_does_not_land_on_another_failure_type(page, grinding):
    page.goto(f"{grinding.pages}cream/{grinding.task('1.3')}/")
    grinding.patch(f"tasks/{grinding.task('1.3')}/", failure="E3")
    page.get_by_text("Replace the nominal value").click()
    page.get_by_label("Reason and source").fill("Records of missed gloves")
    page.get_by_label("Own nominal value").fill("0.01")
    expect(page.get_by_text("has been changed by someone else")).to_be_visible()
    assert grinding.result("1.3")["probability"] == pytest.approx(0.0024)
