from playwright.sync_api import expect

from apps.onboarding.examples import add_example
from apps.reports import downloads
from apps.runs.embedded import carrying_runs
from tests.browser.checks import assert_accessible, wait_until_saved
from tests.report_files import text_in


def downloaded(page, label, form):
    with page.expect_download(timeout=90_000) as download:
        page.get_by_role("link", name=label, exact=True).click()
    assert download.value.suggested_filename.endswith(f".{form}")
    return text_in(download.value.path().read_bytes(), form)


def test_an_analyst_writes_hides_names_and_downloads(page, owner):
    page.goto(f"/studies/{add_example(owner, 'made-up-panel').pk}/report/")
    report = page.get_by_role("article")
    expect(report).to_contain_text("Maintenance fitter")
    assert_accessible(page)

    report.get_by_role("link", name="2.06E-01").first.click()
    expect(page.get_by_role("dialog", name="Working")).to_contain_text("Nominal value")
    page.keyboard.press("Escape")

    page.get_by_label("Conclusions").fill("Label the wheels. \U000efffc")
    expect(report).to_contain_text("Label the wheels.")
    expect(page.get_by_text("No font on this server")).to_contain_text("U+EFFFC")

    page.get_by_label("Hide experts' names").check()
    text = downloaded(page, "Word", "docx")
    assert "Label the wheels." in text
    assert "Maintenance fitter" not in text
    expect(report).not_to_contain_text("Maintenance fitter")

    page.get_by_role("textbox", name="Scope").fill("x" * 10_001)
    page.get_by_role("link", name="PDF").click()
    expect(page.locator("#download-state")).to_contain_text("Nothing was downloaded.")
    page.get_by_role("textbox", name="Scope").fill("Bay 3.")
    wait_until_saved(page)
    assert "Bay 3." in downloaded(page, "Web page", "html")


def test_a_large_report_waits_for_a_worker_and_then_downloads(page, grinding, monkeypatch):
    monkeypatch.setattr(downloads, "LARGE", 10)
    page.goto(f"{grinding.pages}report/")
    page.get_by_role("link", name="PDF").click()
    expect(page.locator("#download-state")).to_contain_text("no worker is listening")
    with page.expect_download(timeout=90_000) as download, carrying_runs():
        expect(page.locator("#download-state")).to_be_empty(timeout=90_000)
    assert "Put on safety gloves" in text_in(download.value.path().read_bytes(), "pdf")
