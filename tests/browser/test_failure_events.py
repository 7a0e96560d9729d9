import csv
import math
import re
import statistics

import pytest
from playwright.sync_api import expect
from scipy import stats

from apps.runs.embedded import carrying_runs
from apps.runs.models import Run
from tests.browser.checks import assert_accessible, paste, wait_until_saved


@pytest.fixture
def carrier(live_server):
    with carrying_runs():
        yield


def start(page, study, method):
    page.goto(f"{study.pages}failure-events/")
    assert_accessible(page)
    page.get_by_label("Identifier").fill("HFE-1")
    page.get_by_label("What fails").fill("پمپ به‌موقع روشن نمی‌شود")
    page.get_by_role("button", name="Add event").click()
    page.get_by_role("button", name=method).first.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text(method)


def step(page, name):
    page.get_by_role("navigation", name="Steps").get_by_role("link", name=name).click()
    expect(page.locator(".steps [aria-current]")).to_contain_text(name)
    page.wait_for_load_state()


def field(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True)


def headline(page):
    return page.locator("[data-result] .figure")


def test_from_parameters_to_the_probability(page, empty, carrier, tmp_path):
    start(page, empty, "Time-based HRA")
    field(page, "Name").focus()
    paste(page, "level\tTank level\t5\t4\t8\nflow\tOutflow\t2\t1\t3\nnoise\t\t0\t0\t1\n")
    wait_until_saved(page)
    assert [row["name"] for row in empty.all("code-parameters/")] == ["level", "flow", "noise"]
    field(page, "High").first.fill("3")
    expect(page.get_by_text("This should be above low.")).to_be_visible()
    field(page, "High").first.fill("8")

    step(page, "Screening")
    field(page, "Unit of the times").select_option("minutes")
    field(page, "Threshold").fill("1")
    field(page, "Time").first.focus()
    paste(page, "48\n38\n78\n49\n47,5\n48,1")
    expect(page.locator(".shift-chart li")).to_contain_text(["Kept", "Left out", "Left out"])
    field(page, "Threshold").fill("0,5")
    expect(page.locator(".shift-chart li")).to_contain_text(["Kept", "Kept", "Left out"])

    step(page, "Design")
    field(page, "Number of runs").fill("30")
    page.get_by_role("button", name="Generate the design").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    times = {row["Run ID"]: 10 * float(row["level"]) - float(row["flow"]) for row in rows}
    assert len(times) == 30
    lines = [f"{name};{60 * time:.4f}".replace(".", ",") for name, time in times.items()]

    step(page, "Time available")
    field(page, "Source of the time available").select_option("results")
    field(page, "Unit of its times").select_option("seconds")
    for kept in (lines[1:], lines):
        file = tmp_path / f"{len(kept)} results.csv"
        file.write_text("\n".join(["Run ID;Time (s)", *reversed(kept)]))
        field(page, "CSV or Excel file").set_input_files(file)
        page.get_by_role("button", name="Upload").click()
        if kept is not lines:
            expect(page.get_by_text(f"Missing: {rows[0]['Run ID']}")).to_be_visible()
            assert_accessible(page)
    expect(page.get_by_text("The times in use")).to_be_visible()

    step(page, "Fit")
    field(page, "Family").select_option("normal")
    field(page, "Fit by").select_option("moments")
    expect(page.locator("#fit")).to_contain_text(
        f"Mean {60 * statistics.mean(times.values()):.0f},"
    )
    expect(page.locator(".shift-chart li").first).to_contain_text("level")
    assert_accessible(page)

    step(page, "Time required")
    page.get_by_role("button", name="Add a phase").click()
    field(page, "Distribution").select_option("normal")
    field(page, "Mean").fill("25")
    field(page, "Standard deviation").fill("5")
    expect(page.locator("[data-result]")).to_contain_text("Unnamed phase: unit")
    field(page, "Unit").select_option("minutes")
    margin = statistics.mean(times.values()) - 25
    expected = stats.norm.sf(margin / math.hypot(5, statistics.stdev(times.values())))
    expect(headline(page)).to_have_text(f"{expected:.2E}")
    headline(page).click()
    expect(page.get_by_role("dialog", name="Working")).to_contain_text("30 results.csv")
    page.keyboard.press("Escape")

    step(page, "Uncertainty")
    field(page, "Resamples").fill("100000")
    page.get_by_role("button", name="Run the bootstrap").click()
    expect(page.locator("#bootstrap")).to_contain_text(re.compile(r"Running,\s+[<1-9]"))
    assert_accessible(page)
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("The run was cancelled.")).to_be_visible()
    field(page, "Resamples").fill("200")
    page.get_by_role("button", name="Run the bootstrap").click()
    expect(page.get_by_text("90% interval")).to_be_visible()
    runs = Run.objects.filter(kind="bootstrap").order_by("id")
    assert [(run.status, bool(run.result)) for run in runs] == [
        ("cancelled", False),
        ("done", True),
    ]
    field(page, "Seed").fill("0")
    expect(page.get_by_text("Changed since the last run: the seed.")).to_be_visible()


def test_a_worksheet_follows_what_is_typed(page, empty):
    start(page, empty, "THERP")
    page.get_by_role("button", name="Add a step").click()
    field(page, "What can go wrong").select_option("typed")
    field(page, "Error: median probability").fill("2")
    expect(field(page, "Error: median probability")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#results .behind")).to_be_visible()
    field(page, "Error: median probability").fill("0,2%")
    page.get_by_role("link", name="Step 1: reason").click()
    expect(field(page, "What is done")).to_be_focused()
    field(page, "Reason or source").fill("Made up")
    field(page, "Stress").select_option("extremely_high.step_by_step.skilled")
    expect(headline(page)).to_have_text("1.00E-02")
    expect(page.locator(".action-tree")).to_contain_text("Fails 1.00E-02")

    page.get_by_role("link", name="HFE-1").click()
    page.get_by_text("Crew and place", exact=True).click()
    field(page, "Crew").fill("Night shift")
    page.get_by_role("main").get_by_role("link", name="Failure events").click()
    page.get_by_role("button", name="Delete HFE-1").click()
    expect(page.get_by_text("No failure events yet")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_role("row", name="HFE-1")).to_contain_text("1.00E-02")
    assert empty.all("failure-events/")[0]["crew"] == "Night shift"
