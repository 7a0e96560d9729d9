import json
import re
import subprocess
import sys
from math import prod

import pytest
from playwright.sync_api import expect

from apps.fault_trees.models import Node
from apps.onboarding.examples import add_example
from tests.apps.fault_trees.test_event_trees import Sketch
from tests.apps.fault_trees.trees import Trees
from tests.browser.checks import assert_accessible, paste, wait_until_saved
from tests.clients import ExpertClient, StudyClient
from tests.core.fault_trees.public_models import MODELS, needs_models


@pytest.fixture
def tanker(api, owner):
    return Trees(StudyClient(api, add_example(owner, "tanker").pk))


def box(page, name):
    return page.locator(f'[role=treeitem][data-name="{name}"]')


def headline(page):
    return page.locator("[data-result] .figure")


def select(page, name):
    box(page, name).first.locator(".box").click()
    expect(page.get_by_label("Name", exact=True)).to_have_value(name)


def add(page, under, name, value=None, kind=None):
    select(page, under)
    page.keyboard.press("e" if value else "g")
    expect(page.get_by_label("What happens")).to_be_focused()
    page.get_by_label("Name", exact=True).fill(name)
    if value:
        page.get_by_label("Value", exact=True).fill(value)
    elif kind:
        page.get_by_label("Type").select_option(kind)
    page.get_by_label("What happens").press("Enter")
    expect(box(page, name)).to_have_count(1)


def test_building_the_dispatcher_tree_by_hand(page, empty):
    page.goto(f"{empty.pages}trees/")
    assert_accessible(page)
    page.get_by_label("Top event of a new fault tree").fill("Dispatcher is unaware")
    page.get_by_role("button", name="Add fault tree").click()
    expect(page.locator("#summary")).to_contain_text("G1 has no inputs")
    add(page, "G1", "X27", "0,02")
    add(page, "G1", "M13")
    add(page, "M13", "M15", kind="and")
    add(page, "M13", "X32", "2%")
    add(page, "M15", "M14")
    add(page, "M15", "M17")
    add(page, "M14", "M16")
    for under, values in {
        "M14": {"X28": "0.001", "X31": "5e-3"},
        "M16": {"X29": "0.001", "X30": "0.002"},
        "M17": {"X33": "0.001", "X34": "0.02", "X35": "0.001"},
    }.items():
        for name, value in values.items():
            add(page, under, name, value)
    expect(headline(page)).to_have_text("3.98E-02")
    expect(box(page, "M16")).to_contain_text("3.00E-03")

    for name in ("G1", "M14"):
        select(page, name)
        page.get_by_label("The inputs exclude each other").check()
    wait_until_saved(page)
    assert_accessible(page)
    diagram = page.url
    page.goto(f"{empty.pages}trees/common-cause/")
    page.get_by_label("Members").first.fill("X32, X34")
    page.get_by_label("Model").first.select_option("square_root")
    page.keyboard.press("Tab")
    wait_until_saved(page)
    page.goto(diagram)
    expect(headline(page)).to_have_text("4.02E-02")
    expect(box(page, "X34").locator(".group")).to_contain_text("CC1")
    headline(page).click()
    expect(page.locator("#drawer")).to_contain_text("0.0401718")


def test_an_experts_answer_reaches_the_top_event(page, open_page, empty):
    trees = Trees(empty)
    trees.rate()
    trees.cream_human("slip", "E1")
    trees.events(valve=0.02, alarm=0.1)
    trees.gate("missed", "and", "slip, alarm")
    top = trees.gate("top", "or", "missed, valve")
    trees.change("valve", value=1e-4)
    empty.patch(f"tasks/{empty.task('0')}/", asked=True)
    other, answering = (
        ExpertClient(empty, empty.post("experts/", name=n)["id"]) for n in ("Fitter", "Driver")
    )
    for expert in (other, answering):
        expert.answer({"task": empty.task("0"), "condition": "organisation", "level": "efficient"})

    def top_event(multiplier):
        return 1 - prod([1 - 0.003 * multiplier * 0.1, 1 - 1e-4])

    page.goto(f"{empty.pages}trees/{top['id']}/")
    expect(headline(page)).to_have_text(f"{top_event(1):.2E}")

    phone = open_page(width=375, height=667)
    phone.goto(answering.link.removeprefix("http://testserver"))
    phone.get_by_role("button", name="Carry on").click()
    phone.get_by_role("button", name="Back").click()
    phone.get_by_role("radio", name=re.compile("^Deficient")).check()
    phone.get_by_text("Add a comment").click()
    phone.get_by_role("textbox").fill("Nobody owns the job.")
    phone.get_by_role("button", name="Next").click()
    expect(phone.get_by_role("status")).to_have_text("Saved")

    # Half of the panel now says deficient, which doubles an execution error.
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(headline(page)).to_have_text(f"{top_event(1.5):.2E}")
    headline(page).click()
    drawer = page.locator("#drawer")
    expect(drawer).to_contain_text(f"{top_event(1.5):.6g}")
    drawer.get_by_role("link", name="Ratings and reasons").click()
    drawer.get_by_role("row", name="Organisation").get_by_role(
        "link", name=re.compile("expert")
    ).click()
    expect(page.locator("#main")).to_contain_text("Nobody owns the job.")
    expect(page.locator("#main")).to_contain_text("Driver")


def test_moving_sharing_deleting_and_undoing(page, tanker):
    def inputs(gate):
        return page.locator(f"[data-parent={box(page, gate).get_attribute('id')}]")

    page.goto(f"{tanker.study.pages}trees/{tanker.nodes()['OVERFILL']['id']}/")
    start = headline(page).inner_text()
    box(page, "VALVE").drag_to(
        box(page, "BY-ALARM"),
        source_position={"x": 20, "y": 10},
        target_position={"x": 20, "y": 10},
    )
    expect(page.locator("#uses")).to_contain_text("Input of BY-ALARM")

    select(page, "SWITCHES")
    page.keyboard.press("Control+c")
    for key in ("ArrowUp", "ArrowLeft", "ArrowLeft", "Control+v"):
        page.keyboard.press(key)
    expect(box(page, "SWITCHES")).to_have_count(2)
    expect(page.locator("[data-home]")).to_contain_text("drawn elsewhere")
    page.keyboard.press("Alt+ArrowLeft")
    expect(inputs("BY-HAND").nth(1)).to_have_attribute("data-name", "SWITCHES")

    select(page, "SWITCHES")
    page.get_by_role("button", name="Share…").click()
    page.get_by_label("Name or label").fill("OVERFILL")
    page.keyboard.press("Enter")
    expect(page.locator("#toast")).to_contain_text("beneath itself")

    select(page, "BY-ALARM")
    page.keyboard.press("Delete")
    expect(box(page, "ALARM")).to_have_count(0)
    for _ in range(4):
        page.keyboard.press("Control+z")
    expect(headline(page)).to_have_text(start)
    expect(box(page, "SWITCHES")).to_have_count(1)
    page.keyboard.press("Control+Shift+z")
    expect(inputs("BY-ALARM")).to_have_count(3)


def test_typing_ahead_of_the_form_and_renaming(page, tanker):
    page.goto(f"{tanker.study.pages}trees/{tanker.nodes()['ESCAPE']['id']}/")
    select(page, "ESCAPE")
    page.keyboard.type("eValve gets stuck\neGauge\n")
    expect(page.locator("[data-parent=box-0]")).to_have_count(4)
    expect(box(page, "E2")).to_contain_text("Gauge")
    assert tanker.nodes()["E1"]["label"] == "Valve gets stuck"
    select(page, "ESCAPE")
    page.get_by_label("Name", exact=True).fill("OUT")
    page.get_by_role("link", name="Cut sets and results").click()
    expect(page.locator("#answer h2")).to_have_text("4 minimal cut sets")

    page.goto(f"{tanker.study.pages}trees/gates/")
    page.locator("[name=name][value=PARTS]").fill("APART")
    page.keyboard.press("Tab")
    expect(page.locator("tr:has([value=LEAK])").get_by_label("Inputs", exact=True)).to_have_value(
        "HOSE, APART"
    )


def test_a_refused_value_stays_in_sight(page, tanker):
    page.goto(tanker.study.pages + f"trees/{tanker.nodes()['VALVE']['id']}/")
    page.get_by_label("Value", exact=True).fill("12")
    box(page, "GAUGE").locator(".box").click()
    expect(page.locator("#panel")).to_contain_text("A probability is from 0 to 1.")
    expect(page.get_by_label("Value", exact=True)).to_have_value("12")
    expect(page.locator("#summary .behind")).to_be_visible()
    page.get_by_label("Value", exact=True).fill("0.5")
    select(page, "GAUGE")
    expect(box(page, "VALVE")).to_contain_text("5.00E-01")


def test_from_a_cut_set_to_its_way_in_the_diagram_and_to_a_picture(page, tanker):
    page.goto(f"{tanker.study.pages}trees/results/?of=gate:OVERFILL")
    page.get_by_label("Holding these events").fill("SWITCH-A, GAUGE, ALARM")
    page.get_by_role("button", name="Filter").click()
    expect(page.locator("#answer h2")).to_have_text(
        "12 minimal cut sets, of which 2 pass the filter"
    )
    page.get_by_role("link", name="Show").first.click()
    expect(page.locator("[data-lit]")).to_have_count(9)
    box(page, "BY-HAND").locator(".symbol path").first.click()
    expect(box(page, "GAUGE")).to_have_count(0)
    page.get_by_label("Find a gate or event").fill("gauge reads")
    page.keyboard.press("Enter")
    expect(box(page, "GAUGE")).to_have_attribute("aria-selected", "true")
    for name, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG")):
        with page.expect_download() as caught:
            page.get_by_role("button", name=name).click()
        assert caught.value.suggested_filename == f"OVERFILL.{name.lower()}"
        assert caught.value.path().read_bytes().startswith(start)


def test_pasted_tables_and_an_event_tree(page, empty):
    page.goto(f"{empty.pages}trees/gates/")
    page.get_by_label("Name", exact=True).focus()
    paste(page, "cooling\tNo cooling\tand\tpump, spare\nboth\t\tOR\tcooling, valve\n")
    expect(page.locator("#lacking")).to_contain_text("pump, spare, valve")
    page.get_by_role("link", name="Events", exact=True).click()
    page.get_by_label("Name", exact=True).focus()
    paste(page, "pump\tPump\t0,1\nspare\t\t0.2\nvalve\t\t0.5\n")
    expect(page.locator("#lacking")).to_be_hidden()

    page.get_by_role("navigation", name="Parts of the trees").get_by_role(
        "link", name="Trees"
    ).click()
    page.get_by_label("Initiating event of a new event tree").fill("Trip")
    page.get_by_role("button", name="Add event tree").click()
    for count, (heading, node) in enumerate((("Cooled", "cooling"), ("Vented", "valve")), 2):
        page.get_by_label("New heading").fill(heading)
        page.get_by_label("Its gate or event").fill(node)
        page.get_by_role("button", name="Add heading").click()
        expect(page.get_by_label("End state")).to_have_count(count)
    page.get_by_label("End state").last.fill("Damage")
    page.get_by_label("Frequency per year").fill("3")
    expect(page.locator("#totals").get_by_role("row", name="Damage")).to_contain_text("3.00E-02")
    expect(page.locator(".event-tree tbody tr").first).to_contain_text("2.94E+00")
    assert_accessible(page)
    page.get_by_role("button", name="Add a fork at Vented on the way to S1").click()
    expect(page.locator(".event-tree tbody tr").first).to_contain_text("1.47E+00")
    page.get_by_role("button", name="Change the fork at Vented on the way to S1").click()
    page.get_by_role("button", name="Remove the fork").click()
    expect(page.get_by_label("End state")).to_have_count(3)


def test_choosing_improvements(page, tanker):
    page.goto(f"{tanker.study.pages}improvements/")
    page.locator("#others summary").click()
    page.get_by_label("Budget", exact=True).last.fill("3000")
    expect(page.locator("#best li")).to_have_text(["A faster crew for HFE-STOP"])
    page.get_by_label("Cost of: More time for HFE-STOP").fill("2500")
    expect(page.locator("#best li")).to_have_text(["More time for HFE-STOP"])
    for title in ("Better procedures", "The best procedures"):
        page.get_by_label(f"Put in a scenario: {title} for “Tanker unloading”").check()
    page.get_by_role("button", name="Save the ticked changes").click()
    page.get_by_role("dialog").get_by_label("Name").fill("Rewrite")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator(".scenario", has_text="Rewrite").locator("li")).to_have_text(
        ["The best procedures for “Tanker unloading”"]
    )


@needs_models
def test_a_plant_model_uploads_draws_and_solves_as_on_the_command_line(page, empty):
    file = MODELS / "pwr" / "TRANS.xml"
    command = [sys.executable, "-m", "hra_site", "tree", str(file), "--json", "--cut-sets", "1"]
    expected = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)[
        "sequences"
    ]

    page.goto(f"{empty.pages}trees/files/")
    page.get_by_label("Files").set_input_files(
        {"name": "bad.xml", "mimeType": "text/xml", "buffer": b"<opsa-mef>"}
    )
    expect(page.locator("#upload")).to_contain_text("bad.xml")
    page.get_by_label("Files").set_input_files(file)
    expect(page.locator("#preview")).to_contain_text("2,336")
    assert empty.all("tree-nodes/") == []
    page.get_by_role("button", name="Add to the study").click()
    page.get_by_role("link", name="TRANS", exact=True).click()

    rows = page.locator(".event-tree tbody tr")
    expect(rows).to_have_count(29)
    names = (field.input_value() for field in rows.get_by_label("Name", exact=True).all())
    shown = zip(names, rows.locator("[data-working]").all_inner_texts(), strict=True)
    assert {name: float(text) for name, text in shown} == {
        name: pytest.approx(each["probability"], rel=5e-3, abs=0) for name, each in expected.items()
    }
    page.goto(f"{empty.pages}trees/results/?of=sequence:S65")
    expect(page.locator("#answer h2")).to_have_text(
        f"{expected['S65']['cut_set_count']:,} minimal cut sets"
    )
    page.locator(".lit-links a").first.click()
    expect(page.locator("[data-lit]").first).to_be_visible()
    expect(headline(page)).to_have_text(re.compile(r"\dE"))


def test_hundreds_of_open_gates_make_no_long_address(page, empty):
    names = [f"gate-{number}" for number in range(1500)]
    Node.objects.bulk_create(Node(study_id=empty.id, name=name, kind="or") for name in names)
    trees = Trees(empty)
    trees.events(valve=0.5)
    top = trees.gate("top", "or", "valve")
    opened = ".".join(str(node["id"]) for node in trees.nodes().values())
    page.goto(f"{empty.pages}trees/{top['id']}/?open={opened[:7000]}")
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    select(page, "valve")
    page.get_by_label("Value", exact=True).fill("0.25")
    expect(headline(page)).to_have_text("2.50E-01")
    for kind in ("SVG", "PNG"):
        with page.expect_download() as download:
            page.get_by_role("button", name=kind).click()
        assert download.value.suggested_filename == f"top.{kind.lower()}"
    assert max(len(url) for url in [*asked, page.url] if url.startswith("http")) < 2000


@needs_models
def test_a_saphire_export_brings_its_worksheets_and_takes_a_changed_value_back(page, empty):
    name, trees = "MFW-XHE-XM-ERROR", Trees(empty)
    page.goto(f"{empty.pages}trees/files/")
    page.get_by_label("Files").set_input_files(MODELS / "mard" / "G-PWR.zip")
    expect(page.locator("#preview dl")).to_contain_text("SPAR-H worksheets16", timeout=60_000)
    page.get_by_text("The file's own figures beside ours").click()
    expect(page.get_by_role("row", name=re.compile("^LPI-FT "))).to_contain_text("9.55E-05")
    assert_accessible(page)
    page.get_by_role("button", name="Add to the study").click()
    page.wait_for_url("**/trees/", timeout=60_000)
    assert [each["method"] for each in empty.all("quantifications/")] == ["spar-h"] * 16

    nodes = trees.nodes()
    tree = f"{empty.pages}trees/{nodes['MFW-FT']['id']}/"
    page.goto(tree)
    expect(headline(page)).to_have_text("4.92E-02")
    page.goto(f"{empty.pages}failure-events/{nodes[name]['failure_event']}/")
    page.locator("#worksheets").get_by_role("link", name="SPAR-H").click()
    expect(headline(page)).to_have_text("4.00E-02")
    page.get_by_label("Action: Stress", exact=True).select_option("extreme")
    expect(headline(page)).to_have_text("7.00E-02")
    page.goto(tree)
    expect(headline(page)).to_have_text(f"{1 - (1 - 0.049216) / 0.96 * 0.93:.2E}")

    page.goto(f"{empty.pages}trees/files/")
    with page.expect_download() as caught:
        page.get_by_role("link", name="Values for SAPHIRE").click()
    rows = [line.split(", ") for line in caught.value.path().read_text().splitlines()[2:]]
    values = {row[0]: float(row[12]) for row in rows}
    assert (len(values), values[name], values["RPS-XHE-XM-NSGNL"]) == (16, 0.07, 0.12)


def test_a_third_state_and_a_named_branch(page, empty):
    trees = Trees(empty)
    trees.events(pump=0.1)
    sketch = Sketch(trees, 2, Cooling="pump")
    page.goto(f"{empty.pages}trees/{sketch.path}")
    rows, dialog = page.locator(".event-tree tbody tr"), page.get_by_role("dialog")

    page.get_by_role("button", name="Change the fork at Cooling").click()
    dialog.get_by_text("More states, or share this fork").click()
    dialog.get_by_label("Another state").fill("half")
    dialog.get_by_label("Its share of the top path").fill("2")
    dialog.get_by_role("button", name="Add the path").click()
    expect(dialog).to_contain_text("from 0 to 1")
    assert_accessible(page)
    dialog.get_by_label("Its share of the top path").fill("0.25")
    dialog.get_by_role("button", name="Add the path").dblclick()
    expect(rows).to_have_count(3)
    expect(rows.last).to_contain_text("4.50E-01")

    page.get_by_role("button", name=re.compile("^half")).click()
    dialog.get_by_label("Times a probability").fill("0.1")
    dialog.get_by_role("button", name="Save the path").click()
    expect(rows.last).to_contain_text("1.80E-01")

    page.get_by_role("button", name="Change the fork at Cooling").click()
    dialog.get_by_text("More states, or share this fork").click()
    dialog.get_by_label("Name this fork and all that follows").fill("Shared")
    dialog.get_by_role("button", name="Name it").click()
    expect(page.locator('[data-branch="Shared"] tbody tr')).to_have_count(3)
    expect(rows.last).to_contain_text("1.80E-01")
