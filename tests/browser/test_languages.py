"""A whole questionnaire at a phone's width, in scripts in which any English would show."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible, wait_until_saved
from tests.clients import ExpertClient

WORDS = {"fa": ("سنگ‌زنی", "کارگر"), "th": ("การเจียร", "ช่าง")}
# All that is read or spoken, but for the languages' own names.
_TEXT = """() => {
    const body = document.body.cloneNode(true);
    for (const part of body.querySelectorAll("option, noscript, template")) part.remove();
    const labels = [...body.querySelectorAll("[aria-label]")].map((each) => each.ariaLabel);
    return [document.title.replace("HRA Workbench", ""), body.textContent, ...labels].join(" ");
}"""


def staged(study, language, title, name, scale="levels"):
    """One task with a step, and a comparison of three items."""
    goal = study.task("0")
    step = study.post("tasks/", title="Fit the wheel", parent=goal)["id"]
    study.patch(f"tasks/{goal}/", asked=True)
    study.patch(f"rounds/{study.all('rounds/')[0]['id']}/", scale=scale)
    asked = study.post("comparisons/", name="Burdens", labels=["Heat", "Dust", "Din"], asked=True)
    parts = [
        {"part": "study"},
        {"part": "title", "task": goal},
        {"part": "title", "task": step},
        {"part": "name", "comparison": asked["id"]},
        *({"part": "label", "item": each["id"]} for each in asked["items"]),
    ]
    for number, part in enumerate(parts):
        study.post("wordings/", language=language, text=title + "!" * number, **part)
    return ExpertClient(study, study.post("experts/", name=name)["id"])


def go_on(page, barred="[A-Za-z]"):
    assert not re.findall(barred, page.evaluate(_TEXT))
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    page.locator(".steps > :last-child").focus()
    page.keyboard.press("Enter")


@pytest.mark.parametrize(("language", "scale"), [("fa", "scores"), ("th", "levels")])
def test_an_expert_meets_no_english(phone, empty, language, scale):
    page = phone(staged(empty, language, *WORDS[language], scale).link, locale=language)
    barred = "[A-Za-z0-9]" if language == "fa" else "[A-Za-z]"
    expect(page.locator(".parts")).to_be_visible()
    assert_accessible(page)
    go_on(page, barred)
    for _ in range(9):
        if scale == "levels":
            page.get_by_role("radio").nth(1).press("Space")
        else:
            slider = page.get_by_role("slider")
            slider.click(position={"x": 2, "y": 20})  # The left end is the best.
            expect(page.locator(".score input").last).to_have_value("۱۰۰")
            page.locator(".score input").last.fill("۶۲٫۵")
        go_on(page, barred)
    for _ in range(3):
        page.locator("[name=side]").first.press("Space")
        page.locator("[name=strength]").nth(1).press("Space")
        go_on(page, barred)
    expect(page.locator(".ranking li")).to_have_count(3)
    go_on(page, barred)
    go_on(page, barred)
    expect(page.locator(".steps")).to_have_count(0)
    assert not re.findall(barred, page.evaluate(_TEXT))
    assert [(x["state"], x["answered"]) for x in empty.all("progress/")] == [("finished", 12)]
    assert {x["score"] for x in empty.all("answers/")} == {62.5 if scale == "scores" else None}
    assert [row["language"] for row in empty.all("seen-wordings/")] == [language]


def test_the_analyst_sets_the_language_and_words_and_the_expert_changes_it(
    page, phone, grinding, panel
):
    page.goto(f"{grinding.pages}panel/")
    page.get_by_label("Language").first.select_option("de")
    wait_until_saved(page)
    page.goto(f"{grinding.pages}panel/wording/?language=de")
    page.get_by_label("Your words for: Grind a workpiece").fill("Ein Werkstück schleifen")
    page.keyboard.press("Tab")
    wait_until_saved(page)
    assert_accessible(page)

    screen = phone(panel[0].link, locale="ko")
    expect(screen.locator(".parts")).to_contain_text("Ein Werkstück schleifen")
    screen.context.set_offline(True)
    screen.get_by_label("Sprache").select_option("fr")
    expect(screen.locator(".languages")).to_contain_text("Verbindung nötig")
    screen.context.set_offline(False)
    screen.get_by_label("Sprache").select_option("fr")
    expect(screen.get_by_role("button", name="Commencer")).to_be_visible()
    expect(phone(panel[0].link).get_by_role("button", name="Commencer")).to_be_visible()
