import csv
import io
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from apps.onboarding.examples import add_example
from tests.clients import StudyClient

SVG = "{http://www.w3.org/2000/svg}"
BLUE_PIXELS = """async (bytes) => {
  const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
  const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
  pen.drawImage(image, 0, 0);
  const pixels = new Uint32Array(pen.getImageData(0, 0, image.width, image.height).data.buffer);
  return pixels.filter((pixel) => pixel === 0xffd04f3b).length;
}"""


def saved(card, name):
    with card.page.expect_download() as download:
        card.get_by_role("button", name=name, exact=True).click()
    return download.value.path().read_bytes()


@pytest.mark.parametrize("width", [1440, 375])
def test_a_chart_downloads_whole_on_any_screen(open_page, owner, grinding, width):
    title = "=1+1 <b>a title that is far too long for its place on the page, and is cut short there"
    grinding.patch(f"tasks/{grinding.task('4.1')}/", title=title, failure="P2")
    page = open_page(owner, width=width)
    page.goto(f"{grinding.pages}cream/")
    card = page.locator("#ranking")
    picture = ElementTree.fromstring(saved(card, "SVG"))
    words = " ".join(" ".join(text.text for text in picture.iter(f"{SVG}text")).split())
    assert title in words
    assert "3.00E-01" in words
    assert {dot.get("fill") for dot in picture.iter(f"{SVG}circle")} == {"rgb(59, 79, 208)"}
    assert page.evaluate(BLUE_PIXELS, list(saved(card, "PNG"))) > 1000
    first = next(csv.DictReader(io.StringIO(saved(card, "Data").decode("utf-8-sig"))))
    assert (first["Name"], float(first["Probability"])) == (f"'{title}", pytest.approx(0.3))


@pytest.mark.parametrize(
    ("example", "address"),
    [
        ("made-up-panel", "cream/"),
        ("tanker", "trees/results/?tab=importance"),
        ("tanker", "failure-events/"),
    ],
)
def test_every_chart_on_a_page_gives_a_picture(page, api, owner, example, address):
    page.goto(StudyClient(api, add_example(owner, example).pk).pages + address)
    groups = page.locator(".chart-files:visible").all()
    assert groups
    for group in groups:
        assert len(list(ElementTree.fromstring(saved(group, "SVG")).iter(f"{SVG}text"))) > 3


def test_the_grid_sets_ratings_and_shows_what_follows(page, grinding):
    page.goto(f"{grinding.pages}conditions/grid/")
    note = page.locator(f"#note-{grinding.task('1')}-time_of_day")
    expect(note).to_contain_text("↑ Day")
    before = page.locator(f"#figures-{grinding.task('0')}").inner_text()
    page.get_by_label("Time of day, 0", exact=True).select_option("night")
    expect(note).to_contain_text("↑ Night")
    expect(page.locator(f"#figures-{grinding.task('0')}")).not_to_have_text(before)
    own = page.get_by_label("Time of day, 1", exact=True)
    own.select_option("day")
    expect(note).to_have_text("")
    own.select_option("")
    expect(note).to_contain_text("↑ Night")
    own.press("ArrowUp")
    expect(page.get_by_label("Time of day, 0", exact=True)).to_be_focused()
    stored = {
        r["task"]: r["level"] for r in grinding.all("ratings/") if r["condition"] == "time_of_day"
    }
    assert stored == {grinding.task("0"): "night", grinding.task("1"): ""}


def test_a_phone_keeps_the_menu_behind_a_button(open_page, owner, grinding):
    page = open_page(owner, width=375, height=667)
    page.goto(grinding.pages)
    rail = page.get_by_role("navigation", name="Sections")
    assert rail.bounding_box()["height"] < 60
    page.get_by_role("button", name="Menu").click()
    rail.get_by_role("link", name="Conditions", exact=True).click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Conditions")


def test_a_new_studys_tasks_page_is_ready_for_the_keyboard(page, empty):
    page.goto(f"{empty.pages}tasks/")
    expect(page.get_by_role("button", name="Add the first step")).to_be_focused()
