"""Two tabs, driven at random. TWO_TAB_SEEDS=20 tries more than the one seed that CI does."""

import os
import random
import threading
from collections import Counter

import pytest
from django.core.signals import request_started
from django.db.models.signals import post_save

from apps.projects.models import HistoryEntry
from tests.apps.fault_trees.trees import Trees
from tests.browser.two_tabs.model import Tab, breaches, marks_in
from tests.clients import ExpertClient

GESTURES_A_RUN = 50
SEEDS = range(1, int(os.environ.get("TWO_TAB_SEEDS", 1)) + 1)
# By htmx, for a refresh with no connection, or of what the other tab has deleted.
LOGGED = ("htmx:sendError", "htmx:afterRequest", "Response Status Error Code 404")
pytestmark = pytest.mark.parametrize("seed", SEEDS)


@pytest.fixture
def writers():
    """The tab behind each history entry."""
    found, request = {}, threading.local()

    def on_request(environ, **_):
        request.tab = environ.get("HTTP_X_TAB")

    def on_entry(instance, **_):
        if getattr(request, "tab", None):
            found[instance.pk] = request.tab

    request_started.connect(on_request)
    post_save.connect(on_entry, HistoryEntry)
    yield found
    request_started.disconnect(on_request)
    post_save.disconnect(on_entry, HistoryEntry)


@pytest.fixture
def play(open_page, empty, owner, other, writers, seed):
    empty.share_with(other, "analyst")

    def played(address, gestures, rows=None, users=(owner, other)):
        rng = random.Random(seed)
        tabs = [
            Tab(str(place), open_page(user, tolerated=LOGGED), rng)
            for place, user in enumerate(users, 1)
        ]
        for tab in tabs:
            tab.page.goto(address)
        for _ in range(GESTURES_A_RUN):
            rng.choice(tabs).act(gestures)
        for tab in tabs * 2:
            tab.come_to_rest()
        assert breaches(tabs, writers) == []
        assert all(tab.saved for tab in tabs), "A tab did too little for the run to show anything."
        held = Counter(mark for row in (empty.all(rows) if rows else ()) for mark in marks_in(row))
        assert [mark for mark, count in held.items() if count > 1] == []

    return played


def typing_into(selector):
    def gesture(tab):
        tab.any_of(selector).fill(tab.new_mark())
        if len(tab.page.locator(selector).all()) > 1 and tab.rng.random() < 0.5:
            # Straight on, so that the first save's refresh comes in the middle of typing.
            tab.any_of(selector).fill(tab.new_mark())
            tab.page.wait_for_timeout(600)
        if tab.rng.random() < 0.7:
            tab.page.keyboard.press("Tab")

    return gesture


def clicking(selector):
    return lambda tab: tab.click(tab.any_of(selector))


def deleting(selector, selecting=lambda tab: None):
    def gesture(tab):
        selecting(tab)
        tab.deletions += 1
        tab.click(tab.any_of(selector))

    return gesture


def test_the_outline(play, empty):
    empty.post("tasks/paste/", text="1\tA\n1.1\tB\n2\tC\n2.1\tD")
    titles = "#outline tr:not(:first-child) [name=title]"

    def add(tab):
        tab.any_of("#outline [name=title]").press("Enter")
        tab.page.keyboard.insert_text(tab.new_mark())

    def move(tab):
        tab.any_of(titles).press(f"Alt+Shift+Arrow{tab.rng.choice(['Left', 'Right', 'Up'])}")

    remove = deleting("[data-do=remove]", lambda tab: tab.any_of(titles).focus())
    gestures = [*[typing_into(titles)] * 5, add, move, remove, clicking("[data-do=undo]")]
    play(f"{empty.pages}tasks/", gestures, "tasks/")


def test_a_table(play, empty):
    for name in "abc":
        empty.post("tree-parameters/", name=name, value="1")
    undo = clicking("#toast:not([hidden]) button:first-of-type:not([hidden]), h1")
    gestures = [*[typing_into("tbody [name=label]")] * 6, deleting("[data-id] [data-remove]"), undo]
    play(f"{empty.pages}trees/parameters/", gestures, "tree-parameters/")


def test_the_tree_editor(play, empty):
    trees = Trees(empty)
    trees.events(valve=0.02, alarm=0.1, hose=0.3)
    trees.gate("both", "and", "valve, alarm")
    top = trees.gate("top", "or", "both, hose")

    def select(tab):
        tab.any_of("[role=treeitem] .box").click()

    def edit(tab):
        select(tab)
        tab.page.locator("#panel:not([inert]) [name=label]").click()
        typing_into("#panel:not([inert]) [name=label]")(tab)

    remove = deleting("[data-does=remove]:enabled, h1", select)
    others = [clicking("[data-does=event]"), remove, clicking("[data-does=undo]")]
    play(f"{empty.pages}trees/{top['id']}/", [*[edit] * 5, *others], "tree-nodes/")


def test_the_questionnaire(play, empty):
    empty.post("tasks/paste/", text="A\nB")
    empty.post("tasks/ask/", 204, which="top")
    empty.patch(f"rounds/{empty.all('rounds/')[0]['id']}/", scale="scores")
    link = ExpertClient(empty, empty.post("experts/", name="Operator")["id"]).link

    def at_a_task(then):
        def gesture(tab):
            tab.page.locator("#contents").press("Enter")
            tab.any_of(".parts button").press("Enter")
            then(tab)

        return gesture

    def comment(tab):
        tab.page.locator("details:has(textarea)").evaluate("fold => fold.open = true")
        tab.page.get_by_label("Comment").fill(tab.new_mark())

    def back(tab):
        tab.page.evaluate("history.state.at === 'start' || history.back()")

    score = typing_into("[inputmode=numeric]")
    same = clicking("button:has-text('Same as'), h1")
    gestures = [*map(at_a_task, [score, score, score, comment, same]), back]
    play(link.removeprefix("http://testserver"), gestures, users=(None, None))
