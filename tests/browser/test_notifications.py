import re
import threading
from email import message_from_bytes
from email.policy import default
from io import BytesIO

import pytest
from aiosmtpd.controller import Controller
from playwright.sync_api import expect
from pypdf import PdfReader

from apps.runs.chores import start_chores
from benchmarks.compose import free_ports
from tests.browser.checks import assert_accessible, wait_until_saved
from tests.browser.test_review import downloaded, press
from tests.clients import PASSWORD
from tests.waiting import until


class Mailboxes(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=default))
        return "250 OK"

    def link(self, to, words):
        """The first after those words, in a letter to that role, once it has come."""

        def found():
            bodies = (each.get_content() for each in self if each["To"] == f"{to}@example.org")
            return next((body.partition(words)[2] for body in bodies if words in body), None)

        return re.search(r"http://\S+", until(found))[0]


@pytest.fixture
def mail(settings, live_server):
    """A mail server of the test's own, and the chores that a running site has."""
    mailboxes, [port], stopping = Mailboxes(), free_ports(1), threading.Event()
    (server := Controller(mailboxes, "127.0.0.1", port)).start()
    settings.EMAIL_BACKEND, settings.PUBLIC_URL = "apps.accounts.smtp.Backend", live_server.url
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", port
    settings.DEFAULT_FROM_EMAIL = "hra@example.org"
    chores = start_chores(stopping)
    yield mailboxes
    stopping.set()
    for thread in chores:
        thread.join()
    server.stop()


def follow(page, words):
    """By the bell, wherever they are."""
    page.reload()
    page.get_by_role("link", name=re.compile(r"Notifications \d+ unread")).click()
    expect(page.locator("#bell b")).to_have_count(0)
    assert_accessible(page)
    page.get_by_role("link", name=words).click()


def test_three_people_review_a_study_going_only_by_their_notifications(
    page, open_page, grinding, mail
):
    def invited(role, **options):
        grinding.post("invitations/", email=f"{role}@example.org", role=role)
        theirs = open_page(**options)
        theirs.goto(mail.link(role, "invites you"))
        theirs.get_by_label("Name").fill(f"The {role}")
        theirs.get_by_label("Password", exact=True).fill(PASSWORD)
        theirs.get_by_label("Password confirmation").fill(PASSWORD)
        press(theirs, "Create an account and join")
        theirs.wait_for_url(f"**{grinding.pages}")
        return theirs

    analyst, reviewer = invited("analyst", timezone_id="Asia/Bangkok"), invited("reviewer")
    analyst.get_by_role("navigation").get_by_role("link", name="Review").click()
    press(analyst, "Submit revision 1")

    reviewer.goto(mail.link("reviewer", "The analyst submitted revision 1"))
    reviewer.get_by_role("link", name="Comments on Training and experience").click()
    drawer = reviewer.get_by_role("dialog")
    drawer.get_by_label("Your comment").fill("Is this still so?")
    reviewer.keyboard.press("Escape")
    reviewer.get_by_role("link", name="Comments on Training and experience").press("Enter")
    expect(drawer.get_by_label("Your comment")).to_have_value("Is this still so?")
    drawer.get_by_label("Your comment").press("End")
    drawer.get_by_label("Mention a member").select_option("Study owner")
    drawer.get_by_role("button", name="Send").dblclick()
    expect(drawer.locator(".thread .mention")).to_have_text(["@Study owner"])
    assert_accessible(reviewer)
    press(drawer, "Close")
    expect(
        reviewer.get_by_role("link", name="Comments on Training and experience 1")
    ).to_be_visible()
    reviewer.get_by_label("Ask for changes").check()
    reviewer.get_by_label("Note", exact=True).fill("See the rating")
    press(reviewer, "Record the decision")

    page.goto(mail.link("owner", "The reviewer mentioned you"))
    page.locator("summary", has_text="Reply").click()
    page.get_by_label("Your reply").fill("They were trained in Mai.")
    press(page, "Send")
    page.locator("summary", has_text="Correct").click()
    page.get_by_label("Your comment, corrected").fill("They were trained in May.")
    press(page, "Save")
    expect(page.get_by_text("Corrected", exact=True)).to_be_visible()

    follow(analyst, "The reviewer commented on “Training and experience")
    analyst.get_by_role("link", name="See it in the editor").click()
    analyst.locator("#training").get_by_label("Adequate, high experience").check()
    wait_until_saved(analyst)
    analyst.locator("#training .remark").click()
    expect(analyst.get_by_role("dialog")).to_contain_text("trained in May")
    press(analyst, "Resolve")
    expect(analyst.locator("#training .remark b")).to_be_empty()
    press(analyst, "Close")
    analyst.get_by_role("navigation").get_by_role("link", name="Review").click()
    press(analyst, "Submit revision 2")
    analyst.locator("summary", has_text="Withdraw it").click()
    press(analyst, "Withdraw revision 2")
    press(analyst, "Submit revision 3")
    expect(analyst.get_by_text("Revision 3 waits")).to_be_visible()

    follow(reviewer, "The analyst submitted revision 3")
    reviewer.get_by_label("Approve").check()
    reviewer.get_by_label("Note", exact=True).fill("Sound now.")
    press(reviewer, "Record the decision")

    analyst.goto(mail.link("analyst", "The reviewer approved revision 3"))
    title_page = PdfReader(BytesIO(downloaded(analyst, "PDF").read_bytes())).pages[0].extract_text()
    assert "Asia/Bangkok (UTC+07:00)" in title_page
    assert "Sound now." in title_page


def test_a_step_is_commented_on_in_the_outline(page, grinding):
    page.goto(f"{grinding.pages}tasks/")
    page.get_by_label("Task 2.1", exact=True).click()
    page.get_by_role("link", name="Comment on this step").click()
    expect(page.get_by_role("dialog").get_by_role("heading")).to_contain_text("Step 2.1")
    page.get_by_label("Your comment").fill("Who does this?")
    press(page, "Send")
    expect(page.locator("#outline .remark:visible")).to_have_text(["Comments 1"])
    page.reload()
    page.locator("#outline .remark:visible").click()
    expect(page.get_by_role("dialog")).to_contain_text("Who does this?")


def test_reminders_that_cannot_be_mailed_are_there_to_copy(page, grinding, panel):
    page.goto(f"{grinding.pages}panel/")
    page.get_by_role("button", name="Remind those not finished").dblclick()
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_count(4)
    expect(page.get_by_role("dialog").get_by_label("Fitter")).to_have_value(re.compile("reminder"))
    assert_accessible(page)
    assert [each["summary"] for each in grinding.all("history/")].count("Reminded 4 experts") == 1
