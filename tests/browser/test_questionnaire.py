import logging

import pytest
from django.core.signals import request_started
from playwright.sync_api import expect

from tests.browser.checks import assert_accessible


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(30):
        if target.evaluate("element => element === document.activeElement"):
            return
        page.keyboard.press("Tab")
    raise AssertionError(f"The Tab key never reaches {target}")


def press(page, name):
    tab_to(page, page.get_by_role("button", name=name))
    page.keyboard.press("Enter")


def choose(page, place):
    """In the next group of radio buttons."""
    page.keyboard.press("Tab")
    while not page.evaluate("document.activeElement.type === 'radio'"):
        page.keyboard.press("Tab")
    page.keyboard.press("Space")
    for _ in range(place):
        page.keyboard.press("ArrowDown")


def answer(page, *places):
    for place in places:
        choose(page, place)
        page.keyboard.press("Enter")


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    assert_accessible(page)


@pytest.fixture
def received():
    """All that reaches the server and that a proxy might log: everything but Authorization."""
    lines = []

    def note(environ, **_):
        lines.extend(
            f"{name}={value}" for name, value in environ.items() if name != "HTTP_AUTHORIZATION"
        )

    request_started.connect(note)
    yield lines
    request_started.disconnect(note)


def test_answering_by_keyboard_through_a_dropped_connection(
    page, phone, grinding, received, caplog
):
    caplog.set_level(logging.DEBUG, "django")
    page.goto(f"{grinding.pages}panel/")
    page.get_by_label("Add an expert").fill("Operator")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Choose what to ask").click()
    page.get_by_label("Grind a workpiece").check()
    page.get_by_label("Put on protective equipment").check()
    expect(page.locator("#live .figure")).to_have_text("18")
    page.get_by_role("link", name="Experts", exact=True).click()
    page.get_by_role("button", name="Invite").click()
    page.get_by_role("button", name="Make the link").click()
    expect(page.get_by_alt_text("The link as a QR code")).to_be_visible()
    assert_accessible(page)
    link = page.locator("#link-url").input_value()
    page.goto(grinding.pages)
    expect(page.locator("#likeliest .figure")).to_have_text("2.80E-01")

    first = phone(link)
    expect(first.get_by_role("heading", name="Grinding in a workshop")).to_be_focused()
    assert_fits(first)
    press(first, "Start")
    assert_fits(first)
    answer(first, 1, 1)
    expect(first.get_by_role("status")).to_have_text("Saved")
    first.context.set_offline(True)
    answer(first, 1, 0, 3)  # An adequate interface, appropriate procedures, and "I don't know".
    expect(first.get_by_role("status")).to_have_text("Offline: 3 kept on this device")
    assert len(grinding.all("answers/")) == 2
    first.context.set_offline(False)
    expect(first.get_by_role("status")).to_have_text("Saved")

    second = phone(link)
    press(second, "Carry on")
    expect(second.get_by_role("heading", level=1)).to_contain_text("Is there enough time")
    answer(second, 1, 0, 1)
    choose(second, 1)
    tab_to(second, second.get_by_text("Add a comment"))
    second.keyboard.press("Enter")
    second.keyboard.press("Tab")
    second.keyboard.type("ทีมดี")
    press(second, "Next")
    assert_fits(second)
    press(second, "for all 9 questions")
    assert_fits(second)
    press(second, "Finish")
    expect(second.get_by_role("heading", name="Thank you")).to_be_visible()

    page.reload()
    expect(page.locator("#likeliest .figure")).to_have_text("5.60E-02")  # 0.07 × 0.8
    assert grinding.result("1.3")["probability"] == pytest.approx(0.03 * 0.8)
    assert [(row["state"], row["answered"]) for row in grinding.all("progress/")] == [
        ("finished", 18)
    ]
    assert "ทีมดี" in grinding.page(f"panel/results/{grinding.task('0')}/")
    assert "PATH_INFO=/api/v1/questionnaire/answers/" in received
    assert link.partition("#")[2] not in caplog.text + "".join(received)


def test_answers_outlive_the_tab_that_could_not_send_them(phone, grinding, panel):
    page = phone(panel[0].link)
    press(page, "Start")
    page.route("**/answers/", lambda route: route.abort())
    answer(page, 3)
    expect(page.get_by_role("status")).to_contain_text("Offline")
    page.unroute_all()
    page.reload()
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert [each["level"] for each in grinding.all("answers/")] == ["deficient"]


def test_scores_and_the_second_round(phone, grinding, panel):
    for expert, score in zip(panel, (20, 30, 40, 90), strict=True):
        expert.answer({"task": grinding.task("0"), "condition": "organisation", "score": score})
    grinding.post("rounds/", scale="scores")
    page = phone(panel[3].link)
    press(page, "Start")
    expect(page.get_by_text("The middle score was 35.")).to_be_visible()
    expect(page.get_by_text("You said: 90")).to_be_visible()
    page.get_by_label("Score from 0 to 100").fill("150")
    expect(page.get_by_text("Give a number from 0 to 100.")).to_be_visible()
    assert_fits(page)
    page.get_by_label("Score from 0 to 100").fill("۴۵")
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert [each["score"] for each in grinding.all("answers/")] == [20, 30, 40, 90, 45]


def test_pairs_are_read_back_and_conflicts_offered(phone, grinding, panel):
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=False)
    grinding.post("comparisons/", name="Hazards", labels=["Noise", "Heat", "Dust"], asked=True)
    page = phone(panel[0].link)
    press(page, "Start")
    stop = page.get_by_role("button", name="Stop here")
    for side, may_stop in (
        (0, False),
        (0, True),
        (1, False),
    ):  # Noise over heat over dust over noise.
        choose(page, side)
        choose(page, 2)
        expect(stop).to_be_visible(visible=may_stop)
        reading = page.locator("#screen [role=status]").inner_text()
        assert_fits(page)
        page.keyboard.press("Enter")
    assert reading == "“Dust” is strongly more important than “Noise”."
    expect(page.get_by_text("contradict each other")).to_be_visible()
    expect(page.get_by_role("button", name="Look again")).to_have_count(3)
    assert_fits(page)
    page.locator(".card", has=page.get_by_text(reading, exact=True)).get_by_role("button").click()
    page.get_by_label("Noise").check()
    page.get_by_label("Extremely").check()
    page.get_by_role("button", name="Next").click()
    expect(page.get_by_text("consistency ratio 0.10")).to_be_visible()  # 5, 5 and 9: λ = 3.117.


def test_a_dead_link_and_a_closed_round_get_kind_pages(phone, grinding, panel):
    grinding.post(f"experts/{panel[0].id}/revoke/", 204)
    for link in (panel[0].link, "/answer/", "/answer/#ไม่ใช่"):
        page = phone(link)
        expect(page.get_by_role("heading")).to_have_text("This link is no longer active")
        assert "Grinding" not in page.content()
    assert_fits(page)
    page = phone(panel[1].link)
    press(page, "Start")
    grinding.patch(f"rounds/{panel[1].round}/", closed=True)
    answer(page, 0)
    expect(page.get_by_role("heading", level=1)).to_have_text("This round is closed")
    expect(page.get_by_text("One answer had not been sent")).to_be_visible()


def test_answers_that_miss_their_round_count_for_the_next(phone, grinding, panel):
    page = phone(panel[0].link)
    press(page, "Start")
    second = grinding.post("rounds/")["id"]
    answer(page, 3)
    page.get_by_role("button", name="Look again").click()
    expect(page.get_by_text("One answer missed the last round")).to_be_visible()
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert [(each["round"], each["level"]) for each in grinding.all("answers/")] == [
        (second, "deficient")
    ]


def test_a_sentence_about_persian_items_reads_from_the_left(phone, grinding, panel):
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=False)
    grinding.post("comparisons/", name="خطرها", labels=["نور", "صدا"], asked=True)
    page = phone(panel[0].link)
    page.set_viewport_size({"width": 900, "height": 900})
    press(page, "Start")
    page.get_by_label("نور").check()
    page.get_by_label("Strongly", exact=True).check()
    left_of = """(paragraph, word) => {
        const [range, at] = [new Range(), paragraph.textContent.indexOf(word)];
        range.setStart(paragraph.firstChild, at);
        range.setEnd(paragraph.firstChild, at + word.length);
        return range.getBoundingClientRect().left;
    }"""
    reading = page.locator("#screen [role=status]")
    assert reading.evaluate(left_of, "نور") < reading.evaluate(left_of, "صدا")
