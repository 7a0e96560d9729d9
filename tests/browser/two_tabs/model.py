"""What must hold after two people have worked carelessly at once, read from the history."""

import json
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import Error, expect

from apps.projects.models import HistoryEntry
from tests.browser.checks import come_back_to

_MARK = re.compile(r"77\.\d{3}7")
_QUESTION = "dialog[open] button, #screen:has(.card) > .button"


def marks_in(values):
    return set(_MARK.findall(json.dumps(values)))


class Tab:
    """One person's page. A gesture that finds its target gone or covered is simply missed."""

    def __init__(self, name, page, rng):
        self.name, self.page, self.rng = name, page, rng
        self.seen, self.saved, self.agreed, self.typed = {}, set(), [], set()
        self.deletions, self.connection = 0, "up"
        page.set_default_timeout(1500)
        page.set_default_navigation_timeout(30_000)
        page.set_extra_http_headers({"X-Tab": name})
        page.expose_function("witness", self._note)
        page.add_init_script(path=Path(__file__).with_name("witness.js"))
        page.on("dialog", lambda dialog: dialog.dismiss())
        page.route(re.compile(r"^(?!.*/static/)"), self._carry)

    def _note(self, kind, found, at):
        if kind == "saw":
            self.seen = dict.fromkeys(found, at / 1000) | self.seen
        elif kind == "saved":
            self.saved.update(found)
        else:
            self.agreed += found

    def _carry(self, route):
        if self.connection == "up" or route.request.resource_type not in ("fetch", "xhr"):
            return route.continue_()
        if self.connection == "loses answers":
            with suppress(Error):
                route.fetch(headers=route.request.headers | {"X-Tab": self.name}, timeout=30_000)
        return route.abort()

    def new_mark(self):
        mark = f"77.{self.name}{len(self.typed):02}7"
        self.typed.add(mark)
        return mark

    def any_of(self, selector):
        found = self.page.locator(selector)
        return found.nth(self.rng.randrange(12) % max(1, found.count()))

    def click(self, target):
        target.dblclick() if self.rng.random() < 0.5 else target.click()

    def answer_any_question(self):
        with suppress(Error):
            if self.page.locator(_QUESTION).count():
                self.any_of(_QUESTION).click()
            elif self.page.locator("#screen .card").count():
                self.page.locator("#screen .card input").last.check()
                self.page.keyboard.press("Enter")

    def reconnect(self):
        self.connection = "up"
        with suppress(Error):
            self.page.evaluate("dispatchEvent(new Event('online'))")

    def come_to_rest(self):
        self.reconnect()
        for _ in range(200):
            self.answer_any_question()
            with suppress(AssertionError):
                expect(
                    self.page.locator("body[data-save=saved], body:not([data-save])")
                ).to_be_attached(timeout=300)
                return
        raise AssertionError(f"Tab {self.name} stays at: {self.page.inner_text('#save-text')}")

    def act(self, gestures):
        self.answer_any_question()
        chance = self.rng.random()
        if self.connection != "up" and chance < 0.4:
            self.reconnect()
        elif chance < 0.1:
            self.connection = self.rng.choice(["down", "loses answers"])
        with suppress(Error):
            if chance > 0.93:
                come_back_to(self.page)
            self.rng.choice(gestures)(self)
        if self.connection == "up" and self.rng.random() < 0.5:
            self.come_to_rest()


def breaches(tabs, writers):
    """`writers` gives the name of the tab behind each history entry that a tab made."""
    by_name, found = {tab.name: tab for tab in tabs}, []
    written_by, replaced, deletions = {}, set(), Counter()
    for entry in HistoryEntry.objects.filter(pk__in=writers).order_by("pk"):
        tab = by_name[writers[entry.pk]]
        deletions[tab.name] += entry.summary.startswith(("Deleted", "Took"))
        for change in entry.changes.all():
            before, after = marks_in(change.before), marks_in(change.after)
            written_by = dict.fromkeys(after, entry) | written_by
            for mark in before - after - tab.typed:
                was_seen = tab.seen.get(mark, float("inf")) <= entry.at.timestamp()
                was_asked = any(written_by[mark].summary in text for text in tab.agreed)
                only_again = mark in replaced and entry.summary.startswith(("Undid", "Redid"))
                if not (was_seen or was_asked or only_again):
                    found.append(f"Tab {tab.name} never saw {mark}, and replaced it: {entry}")
            replaced |= before - after
    for tab in tabs:
        found += [
            f"{mark} was shown as saved, and never stored" for mark in tab.saved - written_by.keys()
        ]
        if deletions[tab.name] > tab.deletions:
            found.append(
                f"Tab {tab.name}: {deletions[tab.name]} deletions by {tab.deletions} gestures"
            )
    return found
