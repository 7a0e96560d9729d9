"""The pages, in a Chromium from which we take what the oldest supported browsers lack."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.checks import wait_until_saved

# Any Safari on iOS: no `beforeunload`, and here no AbortSignal.timeout to misname its error.
IOS = """
    delete AbortSignal.timeout;
    delete AbortSignal.any;
    const listen = window.addEventListener;
    window.addEventListener = (name, ...rest) => name === "beforeunload" || listen(name, ...rest);
"""
SAFARI_15_0 = """
    for (const name of ["at", "findLast", "findLastIndex"]) delete Array.prototype[name];
    for (const name of ["reportError", "structuredClone", "BroadcastChannel"]) delete window[name];
    delete HTMLFormElement.prototype.requestSubmit;
    delete HTMLDialogElement.prototype.showModal;
    delete HTMLElement.prototype.inert;
    delete Crypto.prototype.randomUUID;
"""
NO_STORAGE = """
    for (const name of ["localStorage", "sessionStorage"]) {
        Object.defineProperty(window, name, { get() { throw new Error("Refused"); } });
    }
"""
HIDE = """
    Object.defineProperty(document, "hidden", { value: true });
    document.dispatchEvent(new Event("visibilitychange"));
"""


@pytest.fixture
def old_phone(open_page, panel):
    def opened(*more):
        page = open_page(width=375, height=667)
        page.clock.install()
        page.add_init_script(";".join([IOS, SAFARI_15_0, *more]))
        page.goto(panel[0].link.removeprefix("http://testserver"))
        page.get_by_role("button", name="Start").click()
        return page

    return opened


def test_a_whole_questionnaire_on_ios_15(grinding, panel, old_phone):
    grinding.post("comparisons/", name="Hazards", labels=["Noise", "Heat", "Dust"], asked=True)
    page = old_phone()
    for _ in range(9):
        page.get_by_role("radio").first.press("Space")
        page.keyboard.press("Enter")
    page.get_by_label("They matter equally").press("Space")
    page.keyboard.press("Enter")
    page.get_by_label("They matter equally").check()
    page.get_by_role("button", name="Stop here").click()
    expect(page.get_by_text("Your ranking")).to_be_visible()
    for name in ("Next", "Finish"):
        page.get_by_role("button", name=name).press("Enter")
    expect(page.get_by_role("heading", name="Thank you")).to_be_visible()
    assert grinding.all("progress/")[0]["answered"] == 11


def test_a_request_that_hangs_is_given_up_and_the_later_answer_stands(grinding, old_phone):
    page, held = old_phone(), []
    page.route("**/answers/", lambda route: held.append(route), times=1)
    with page.expect_request("**/answers/"):
        page.get_by_role("radio", name=re.compile("^Efficient")).check()
    page.get_by_role("radio", name=re.compile("^Deficient")).check()
    page.clock.fast_forward(21_000)
    expect(page.get_by_role("status")).to_have_text("Saved")
    late = held[0].request
    assert page.request.post(late.url, headers=late.headers, data=late.post_data).ok
    assert [each["level"] for each in grinding.all("answers/")] == ["deficient"]


def test_without_storage_the_page_says_that_it_must_stay_open(old_phone):
    page = old_phone(NO_STORAGE)
    page.context.set_offline(True)
    page.get_by_role("radio").first.check()
    expect(page.get_by_role("status")).to_have_text("Offline: 1 not saved. Keep this page open")


@pytest.fixture
def tablet(page, empty):
    empty.post("tasks/paste/", text="A")
    page.clock.install()
    page.add_init_script(IOS + NO_STORAGE)
    page.goto(f"{empty.pages}tasks/")
    expect(page.locator("#likeliest")).to_be_visible()
    return page


def test_a_page_that_goes_out_of_sight_saves_at_once(tablet, empty):
    tablet.clock.pause_at(tablet.evaluate("Date.now() / 1000 + 60"))
    tablet.get_by_label("Task 1").fill("Typed last")
    tablet.evaluate(HIDE)
    wait_until_saved(tablet)
    assert empty.outline() == ["1 Typed last"]


def test_leaving_an_unsaved_change_is_asked_about_by_the_page_itself(tablet, empty):
    tablet.route("**/api/**", lambda route: route.abort())
    tablet.get_by_label("Task 1").fill("Typed offline")
    tablet.get_by_role("link", name="Overview").click()
    tablet.get_by_role("button", name="Stay").click()
    tablet.unroute_all()
    tablet.clock.fast_forward(15_000)
    wait_until_saved(tablet)
    assert empty.outline() == ["1 Typed offline"]
