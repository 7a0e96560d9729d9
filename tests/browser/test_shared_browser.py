"""What the browser keeps belongs to one person."""

import re

from playwright.sync_api import expect

from tests.browser.checks import sign_in, wait_until_saved


def test_an_unsent_answer_is_never_the_next_experts(phone, grinding, panel):
    page = phone(panel[0].link)
    page.get_by_role("button", name="Start").click()
    page.route("**/answers/", lambda route: route.abort())
    page.get_by_role("radio", name=re.compile("^Deficient")).check()
    expect(page.get_by_role("status")).to_contain_text("Offline")
    page.unroute_all()
    with page.expect_response("**/answers/"):
        page.evaluate(
            "secret => { location.hash = secret; dispatchEvent(new Event('online')); }",
            panel[1].secret,
        )
    expect(page.get_by_text("For Supervisor")).to_be_visible()
    expect(page.locator("#contents")).to_have_text("0 of 9 answered")
    assert [(a["expert"], a["level"]) for a in grinding.all("answers/")] == [
        (panel[0].id, "deficient")
    ]


def test_an_unsent_comment_is_shown_only_to_its_writer(page, grinding, owner, other):
    grinding.share_with(other, "analyst")
    address = f"{grinding.pages}review/revisions/{grinding.post('revisions/')['id']}/"
    page.goto(address)
    page.locator(".comments .write > summary").first.click()
    page.get_by_label("Your comment").first.fill("Between ourselves")
    for user, text in ((other, ""), (owner, "Between ourselves")):
        page.get_by_role("button", name="Sign out").click()
        sign_in(page, user)
        page.goto(address)
        expect(page.get_by_label("Your comment").first).to_have_value(text)


def test_an_unsent_change_waits_for_its_own_user(page, empty, owner, other):
    empty.share_with(other, "analyst")
    empty.post("tasks/paste/", text="A")
    page.goto(f"{empty.pages}tasks/")
    second_tab = page.context.new_page()

    def become(user):
        second_tab.goto("/")
        second_tab.get_by_role("button", name="Sign out").click()
        sign_in(second_tab, user)

    become(other)
    page.get_by_label("Task 1").fill("The owner's words")
    expect(page.locator("#save-text")).to_contain_text("you are signed out")
    assert empty.outline() == ["1 A"]
    become(owner)
    page.evaluate("dispatchEvent(new Event('online'))")
    wait_until_saved(page)
    assert empty.all("history/")[0]["author"] == "Study owner"
