"""Follows docs/guides/tutorial.md. Each figure is worked out, and sought in page and text."""

import csv
import re
from math import hypot, prod
from statistics import NormalDist, mean

from playwright.sync_api import expect

from apps.onboarding.examples import add_example
from hra_core.formats.sheets.writer import write_xlsx
from tests.browser.checks import wait_until_saved
from tests.browser.pictures import DOCS, picture
from tests.clients import PASSWORD

TUTORIAL = (DOCS / "guides/tutorial.md").read_text(encoding="utf-8")
LEVELS = {
    "organisation": "Efficient",
    "working_conditions": "Compatible",
    "interface": "Adequate",
    "procedures": "Acceptable",
    "goals": "Matching capacity",
    "available_time": "Temporarily inadequate",
    "time_of_day": "Day",
    "training": "Adequate, high experience",
    "collaboration": "Efficient",
}


def any_of(*probabilities):
    return 1 - prod(1 - each for each in probabilities)


def joint(multiplier):
    """A missed action or one of the wrong type, by a well trained crew."""
    return any_of(0.03 * 0.8 * multiplier, 0.003 * 0.8 * multiplier)


JOB = any_of(*(0.8 * nominal for nominal in (0.0005, 0.001, 0.03, 0.003, 0.003)))
JOINT = mean([joint(1), joint(2)])
TEST = 0.001 * 2 * 5
SHUT = NormalDist(10 - 6, hypot(2, 1.5)).cdf(0)


def escape(bad_joint=JOINT, test=TEST):
    return SHUT * any_of(0.001, bad_joint * test)


def escape_with_dependence(bad_joint=JOINT, test=TEST):
    return escape(bad_joint, (1 + 6 * test) / 7)


def see(place, figure):
    text = figure if isinstance(figure, str) else f"{figure:.2E}"
    assert text in TUTORIAL
    expect(place).to_contain_text(text)


def field(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True)


def choose(control, words):
    option = control.locator("option", has_text=words).first
    control.select_option(option.get_attribute("value"))


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def follow(page, name, scope="main"):
    with page.expect_navigation():
        page.locator(scope).get_by_role("link", name=name).first.click()


def go(page, section):
    expect(page.locator("body")).not_to_have_attribute("data-save", "saving")
    follow(page, section, ".rail")


def take_next_step(page, action):
    go(page, "Overview")
    follow(page, action, ".notice.next")


def headline(page):
    return page.locator("[data-result] .figure")


def bring_in_the_tasks(page):
    field(page, "Which job do you want to analyse?").fill("Change a chlorine drum (made up)")
    press(page, "Start a study")
    follow(page, "Import a procedure or a spreadsheet")
    rows = csv.reader((DOCS / "guides/chlorine-drum.csv").read_text(encoding="utf-8").splitlines())
    as_excel = {"name": "chlorine-drum.xlsx", "mimeType": "", "buffer": write_xlsx([*rows], "Job")}
    field(page, "File").set_input_files(as_excel)
    press(page, "Import")
    page.wait_for_url("**/tasks/")


def rate_the_conditions(page):
    take_next_step(page, "Rate the conditions")
    for key, level in LEVELS.items():
        page.locator(f"#{key}").get_by_role("radio", name=re.compile(f"^{level}")).check()
    wait_until_saved(page)
    go(page, "Tasks")
    see(page.locator("#likeliest"), 0.03 * 0.8)
    see(page.locator("#outline-results"), JOB)
    see(page.locator("main table").first, joint(1))
    picture(page, "tutorial-tasks", 660)


def ask_a_panel(page, phone):
    go(page, "Panel")
    for name, weight in (("Operator", "1"), ("Fitter", "1"), ("Supervisor", "2")):
        field(page, "Add an expert").fill(name)
        field(page.locator("#new-expert"), "Weight").fill(weight)
        with page.expect_navigation():
            press(page, "Add")
    take_next_step(page, "Choose what to ask")
    page.get_by_label("Connect the full drum").check()
    wait_until_saved(page)
    take_next_step(page, "Invite the experts")
    page.get_by_role("button", name="Invite").first.click()
    press(page, "Make the link")
    expect(page.get_by_alt_text("The link as a QR code")).to_be_visible()
    phone.goto(field(page, "Link").input_value())
    with page.expect_navigation():
        press(page, "Done")
    press(phone, "Start")
    press(phone, "Skip")
    phone.get_by_role("radio", name="Incompatible").check()
    expect(phone.get_by_role("button", name="1 of 9 answered")).to_be_visible()
    expect(phone.get_by_role("status")).to_have_text("Saved")
    picture(phone, "questionnaire")
    for place, level in ((1, "incompatible"), (2, "compatible")):
        with page.expect_navigation():
            page.get_by_role("link", name="Answers").nth(place).click()
        page.get_by_label("Working conditions").first.select_option(level)
        wait_until_saved(page)
        go(page, "Panel")
    follow(page, "Results")
    expect(page.locator("#heat-map")).to_contain_text("Incompatible 50% · split")
    see(page.locator("#live"), JOINT)


def weigh_what_matters(page):
    go(page, "Weights")
    form = page.locator("form", has_text="Compare your own list")
    field(form, "Name").fill("The drum room")
    field(form, "Items").fill("Lighting\nSpace\nNoise")
    with page.expect_navigation():
        form.get_by_role("button").click()
    field(page, "Method").select_option("eigenvector")
    for pair, value in (("Lighting against Space", 2), ("Lighting against Noise", 4)):
        page.get_by_label(pair).fill(str(value))
    page.get_by_label("Space against Noise").fill("2")
    see(page.locator("#weights li").first, f"{4 / (4 + 2 + 1):.3f}")
    wait_until_saved(page)


def add_event(page, identifier, what, method):
    field(page, "Identifier").fill(identifier)
    field(page, "What fails").fill(what)
    with page.expect_navigation():
        press(page, "Add event")
    with page.expect_navigation():
        page.get_by_role("button", name=method).click()


def type_normal(page, average, deviation):
    field(page, "Distribution").select_option("normal")
    field(page, "Mean").fill(average)
    field(page, "Standard deviation").fill(deviation)
    field(page, "Unit").select_option("minutes")


def quantify_the_events(page):
    take_next_step(page, "Add failure events")
    add_event(page, "HFE-JOINT", "The joint is made badly", "CREAM")
    choose(field(page, "Task or step"), "Connect the full drum")
    see(headline(page), JOINT)

    go(page, "Failure events")
    add_event(page, "HFE-TEST", "The leak test is left out", "SPAR-H")
    field(page, "What the event involves").select_option("action")
    for factor in page.get_by_role("combobox", name="Action:").all():
        factor.select_option("nominal")
    field(page, "Action: Stress").select_option("high")
    field(page, "Action: Procedures").select_option("poor")
    see(headline(page), TEST)

    go(page, "Failure events")
    add_event(page, "HFE-SHUT", "The valve is not shut in time", "Time-based HRA")
    follow(page, "I already have times or a distribution")
    field(page, "Source of the time available").select_option("distribution")
    type_normal(page, "10", "2")
    expect(page.locator("[data-result] li")).to_have_text([re.compile("The time required")])
    follow(page, "Time required", ".steps")
    with page.expect_navigation():
        press(page, "Add a phase")
    type_normal(page, "6", "1.5")
    see(headline(page), SHUT)
    picture(page, "tutorial-time")


def box(page, name):
    return page.locator(f'[role=treeitem][data-name="{name}"]')


def select(page, name):
    box(page, name).first.locator(".box").click()
    expect(field(page, "Name")).to_have_value(name)


def draw_the_tree(page):
    take_next_step(page, "Draw a fault tree")
    field(page, "Top event of a new fault tree").fill("Chlorine escapes")
    with page.expect_navigation():
        press(page, "Add fault tree")
    field(page, "Type").select_option("and")
    rows = re.findall(r"^\| (\w+) \| (Gate|Event) \| (\w+) \|(.*)\| (\S+) \|$", TUTORIAL, re.M)
    for under, kind, name, what, value in rows:
        select(page, under)
        press(page, kind)
        expect(field(page, "What happens")).to_be_focused()
        field(page, "What happens").fill(what.strip())
        field(page, "Name").fill(name)
        if kind == "Gate":
            field(page, "Type").select_option(value.lower())
        elif value.startswith("HFE"):
            choose(field(page, "Takes its value from"), value)
        else:
            field(page, "Value").fill(value)
        field(page, "What happens").press("Enter")
        expect(box(page, name)).to_have_count(1)
    see(page.locator("[data-independent]"), escape())
    expect(page.locator("[data-result]")).to_contain_text("Provisional")
    expect(box(page, "JOINT")).to_contain_text("The joint is made")
    select(page, "JOINT")
    picture(page, "tutorial-tree", 700)


def review_the_dependence(page):
    go(page, "Overview")
    expect(page.locator(".result").first).to_contain_text("Provisional")
    follow(page, "Review the dependence", ".notice.next")
    pair = page.get_by_role("form", name="HFE-JOINT + HFE-TEST")
    field(pair, "Level").select_option("moderate")
    field(pair, "Reason").fill("The fitter tests their own joint.")
    field(page, "Tick all that are not reviewed").check()
    field(page, "Level for these").select_option("zero")
    field(page, "Reason for these").fill("The control room shuts the valve.")
    with page.expect_navigation():
        press(page, "Confirm the ticked")
    see(headline(page), escape_with_dependence())
    expect(page.get_by_text("Provisional")).to_have_count(0)
    picture(page, "tutorial-dependence")
    follow(page, "Uncertainty")
    for multiplier in (1, 2):
        see(
            page.get_by_role("row", name="Working conditions"),
            escape_with_dependence(joint(multiplier)),
        )


def see_what_to_fix(page):
    take_next_step(page, "See the improvements")
    expect(page.locator("main tbody tr").first).to_contain_text("More time for HFE-SHUT")
    picture(page, "tutorial-improvements", 620)
    page.locator("#others summary").click()
    row, better = page.get_by_role("row", name="Better procedures for HFE-TEST"), TEST / 5
    see(row, escape_with_dependence(test=better))
    see(row, f"{1 - escape_with_dependence(test=better) / escape_with_dependence():.1%}")
    assert f"{1 - escape(test=better) / escape():.0%}" in TUTORIAL


def have_it_approved(page, reviewer):
    take_next_step(page, "Write the conclusions")
    field(page, "Conclusions").fill("Made up. Have a second person do the leak test.")
    wait_until_saved(page)
    take_next_step(page, "Submit for review")
    with page.expect_navigation(timeout=90_000):
        press(page, "Submit revision 1")
    take_next_step(page, "Invite a reviewer")
    press(page, "Invite")
    expect(page.get_by_role("dialog")).to_be_visible()
    reviewer.goto(field(page, "Link").input_value())
    with page.expect_navigation():
        press(page, "Done")
    field(reviewer, "Name").fill("Safety reviewer")
    field(reviewer, "E-mail address").fill("reviewer@example.org")
    for label in ("Password", "Password confirmation"):
        field(reviewer, label).fill(PASSWORD)
    press(reviewer, "Create an account and join")
    reviewer.get_by_role("link", name="Review it").click()
    field(reviewer, "Approve").check()
    with reviewer.expect_navigation(timeout=90_000):
        press(reviewer, "Record the decision")
    take_next_step(page, "Open the approved report")
    expect(page.get_by_role("heading", name="Approved by")).to_be_visible()
    for figure in (escape(), escape_with_dependence()):
        see(page.locator(".report .headlines").first, figure)
    picture(page, "tutorial-approved")


def test_the_tutorial(page, open_page):
    bring_in_the_tasks(page)
    rate_the_conditions(page)
    ask_a_panel(page, open_page(width=375, height=667))
    weigh_what_matters(page)
    quantify_the_events(page)
    draw_the_tree(page)
    review_the_dependence(page)
    see_what_to_fix(page)
    have_it_approved(page, open_page())


def test_a_human_event_in_the_example_tree_leads_to_its_worksheet(page, owner):
    page.goto(f"{add_example(owner, 'tanker').get_absolute_url()}trees/")
    follow(page, "Filling is not stopped")
    select(page, "H-WATCH")
    expect(page.locator("#uses")).to_contain_text("HFE-WATCH")
    picture(page, "tree")
    follow(page, "HFE-WATCH", "#uses")
    expect(page.get_by_role("link", name="CREAM", exact=True)).to_be_visible()
