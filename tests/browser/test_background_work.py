"""Slow requests, and a server that is past its capacity, as the pages meet them."""

import pytest
from playwright.sync_api import expect

from apps.common import views
from apps.request_runs.models import RequestRun
from tests.apps.request_runs.apart import handing_on, leave_them_waiting, work
from tests.browser.checks import assert_accessible, wait_until_saved
from tests.waiting import until


@pytest.fixture
def apart(transactional_db, monkeypatch):
    leave_them_waiting()
    with handing_on(monkeypatch):
        yield


def panel(page):
    return page.get_by_role("region", name="Background work")


def test_a_report_is_cancelled_waited_for_and_left(apart, page, empty):
    page.goto(f"{empty.pages}report/")
    page.get_by_role("link", name="PDF").dblclick()
    expect(panel(page)).to_contain_text("The report as a PDF: waiting for its turn")
    assert_accessible(page)
    panel(page).get_by_role("button", name="Cancel").click()
    expect(page.locator("#download-state")).to_have_text("It was cancelled. Nothing was changed.")

    with page.expect_download(timeout=120_000) as waited_for:
        page.get_by_role("link", name="PDF").click()
        expect(panel(page)).to_be_visible()
        work()
    assert waited_for.value.path().read_bytes().startswith(b"%PDF")
    assert not RequestRun.objects.exists()

    page.get_by_role("link", name="Excel").click()
    expect(panel(page)).to_be_visible()
    page.get_by_role("link", name="Overview").click()
    page.get_by_role("link", name="Background work 1").click()
    expect(page.get_by_text("Waiting", exact=True)).to_be_visible()
    work()
    with page.expect_download() as left:
        page.get_by_role("link", name="Download").click()
    assert left.value.suggested_filename == "a-job.xlsx"
    assert_accessible(page)
    page.get_by_role("button", name="Remove from this list").click()
    expect(page.get_by_text("Nothing is waiting")).to_be_visible()


def test_an_import_goes_on_after_its_page_is_left(apart, page, empty):
    page.goto(f"{empty.pages}import/")
    rows = "".join(f"\n{n}\tOpen the valve, and wait for its light" for n in range(1, 501))
    page.locator("#text").fill(f"Number\tTask{rows}")
    until(lambda: page.wait_for_timeout(50) or RequestRun.objects.exists())
    work()
    page.locator("#commit").click()
    expect(panel(page)).to_contain_text("Importing a file")
    page.get_by_role("link", name="Overview").click()  # With no question about unsaved work.
    page.get_by_role("link", name="Background work 1").click()
    work()
    expect(page.get_by_text("Done", exact=True)).to_be_visible()
    page.get_by_role("link", name="Open its page").click()
    page.wait_for_url(f"{empty.pages}tasks/")
    assert len(empty.outline()) == 500


def test_a_save_and_its_results_are_sent_again_to_a_busy_server(open_page, owner, grinding):
    def busy(route):
        refusal = views.busy("/api/" in route.request.url)
        route.fulfill(
            status=503, headers={**refusal.headers, "Retry-After": "0.1"}, body=refusal.content
        )

    page = open_page(owner, tolerated=("Response Status Error Code 503",))
    page.goto(f"{grinding.pages}conditions/")
    page.route("**/ratings/**", busy, times=4)
    page.route("**/conditions/results/**", busy, times=2)
    before = grinding.get(grinding.rating("training"))["level"]
    with page.expect_response(lambda answer: "/results/" in answer.url and answer.ok):
        page.locator("[data-record]:has([value=training]) [type=radio]:not(:checked)").first.check(
            force=True
        )
        expect(page.locator("#save-text")).to_contain_text("the server is busy")
    wait_until_saved(page)
    expect(page.locator(".outdated")).to_have_count(0)
    assert grinding.get(grinding.rating("training"))["level"] != before
