"""Every page passes axe, logs no error in the console, and asks nothing of another host.

A new page of a study is visited by itself. Any other new route fails a test here until it is
visited, or is listed in `pages.NOT_PAGES`.
"""

from urllib.parse import urlsplit

import psycopg
import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError
from django.urls import Resolver404, path, resolve
from playwright.sync_api import expect

from apps.accounts.passwords import password_link
from apps.common.refusals import TooMany
from apps.common.tokens import digest
from apps.failure_events.models import Quantification
from apps.failure_events.registry import METHODS
from apps.onboarding.examples import add_example
from apps.onboarding.models import SetupLink
from hra_site import urls
from tests.access.world import site_routes
from tests.apps.archives.reading import finish_runs
from tests.apps.failure_events.sheets import Worksheet
from tests.apps.handbooks.conftest import published
from tests.apps.questionnaires.seen import keep_a_wording
from tests.browser.checks import serious_violations
from tests.browser.pages import NOT_PAGES, PAGES, STUDY_PAGES, WORKSHEET_PAGES, addresses
from tests.clients import ExpertClient, StudyClient

SIGNED_IN = {"studies", "teams", "team-page", "import-study", "account", "change-password"}
SIGNED_IN |= {"team-tasks", "team-actions", "team-methods", "team-method", "team-tables"}
SIGNED_IN |= {"team-reports", "notifications", "background-work"}
SIGNED_IN |= {"sign-in-methods", "add-authenticator"}
SIGNED_OUT = {"sign-in", "sign-up", "forgotten-password", "set-password", "setup"}
BY_LINK = {"invitation", "questionnaire", "shared-revision"}
ERRORS = {
    403: PermissionDenied(),
    429: TooMany("Too many.", 5),
    500: ZeroDivisionError(),
    503: OperationalError(),
}
ERRORS[503].__cause__ = psycopg.OperationalError("connection refused")


def failing_page(request, status):
    raise ERRORS[status]


urlpatterns = [path("error/<int:status>/", failing_page), *urls.urlpatterns]
handler400, handler403 = urls.handler400, urls.handler403
handler404, handler500 = urls.handler404, urls.handler500


def route_of(url):
    try:
        return resolve(urlsplit(url).path).view_name
    except Resolver404:
        return None


class Tour:
    """Goes on after a fault, so that one run names them all. `open_page` watches other hosts."""

    def __init__(self, page):
        self.page, self.routes, self.faults, self.errors = page, set(), [], []
        page.on("console", lambda said: said.type == "error" and self.errors.append(said))

    def visit(self, url, status=200, ready="h1"):
        response = self.page.goto(url.removeprefix("http://testserver"))
        assert response.status == status, url
        self.check(ready)

    def check(self, ready="h1"):
        page = self.page
        expect(page.locator(ready).first).to_be_visible()
        expect(page.locator(".htmx-request")).to_have_count(0)
        faults = [f"{rule}: {nodes}" for rule, nodes in serious_violations(page).items()]
        # The browser itself logs the status of an error page.
        faults += [
            f"{error.text} ({error.location['url']})"
            for error in self.errors
            if not (error.location["url"] == page.url and "with a status of" in error.text)
        ]
        self.errors.clear()
        size = page.viewport_size
        page.set_viewport_size({"width": 375, "height": 667})
        if (width := page.evaluate("document.documentElement.scrollWidth")) > 375:
            faults.append(f"On a phone it is {width} pixels wide.")
        page.set_viewport_size(size)
        self.faults += [f"{page.url}: {fault}" for fault in faults]
        self.routes.add(route_of(page.url))

    def through(self, study, names):
        for url in addresses(study.id, names):
            # The editor's script fetches its form.
            self.visit(url, ready="form.node" if route_of(url) == "fault-tree" else "h1")

    def assert_clean(self, routes):
        assert not self.faults, "\n".join(self.faults)
        assert routes - self.routes == set(), "These were not reached."


@pytest.fixture
def tour(page):
    return Tour(page)


def example(api, owner, key):
    return StudyClient(api, add_example(owner, key).pk)


def test_every_route_is_visited_or_is_no_page():
    assert set(PAGES) == STUDY_PAGES | SIGNED_IN | SIGNED_OUT | BY_LINK | {"api:docs"}
    assert set(NOT_PAGES) <= {name for name, _route in site_routes()}


def test_a_full_study(tour, api, owner):
    study = example(api, owner, "tanker")
    study.post("comparisons/", name="Hazards", labels=["Noise", "Heat", "Dust"])
    criteria = study.all("comparisons/")[0]["id"]
    study.post(f"comparisons/{criteria}/alternatives/", 200, labels=["Guard", "Drill"])
    incident = study.post("incidents/", title="An overflow")["id"]
    study.post("causes/", incident=incident, antecedent="sequence")
    study.post("revisions/")
    study.post("comments/", text="Why this level?")
    keep_a_wording(study)
    study.patch(f"tasks/{study.task('1')}/", title="Changed since the revision")
    tour.through(study, STUDY_PAGES - WORKSHEET_PAGES)
    tour.assert_clean(STUDY_PAGES - WORKSHEET_PAGES)


def test_full_worksheets_and_weights(tour, api, owner):
    study = example(api, owner, "cavity-flooding")
    Worksheet(study, "typed").answer(form="point", probability="0.01", source="Made up")
    recorded = example(api, owner, "feed-and-bleed")
    Worksheet(recorded, "team-method")
    tour.through(recorded, WORKSHEET_PAGES | {"failure-event"})
    assert set(Quantification.objects.values_list("method", flat=True)) == set(METHODS)
    first = Quantification.objects.filter(method="time-reliability").earliest("pk")
    tour.visit(f"{first.get_absolute_url()}?step=design", ready="text=No worker is listening.")
    finish_runs()
    tour.through(study, WORKSHEET_PAGES | {"failure-event"})
    tour.through(example(api, owner, "radar"), {"weights", "comparison"})
    tour.assert_clean(WORKSHEET_PAGES)


def test_an_empty_study_and_then_one_blank_row_of_each_kind(tour, empty):
    tour.through(empty, STUDY_PAGES - {"tree-results", "tree-working"})
    tour.visit(f"{empty.pages}trees/results/")
    empty.post("experts/", name="Operator")
    keep_a_wording(empty)
    empty.post("comparisons/", name="Hazards", labels=["Noise", "Heat"])
    empty.post("tree-nodes/", name="TOP", kind="or")
    empty.post("event-trees/", label="Trip")
    empty.post("errors/", task=empty.task("0"))
    empty.post("incidents/", title="An overflow")
    empty.post("revisions/")
    event = empty.post("failure-events/", identifier="HFE-1")["id"]
    tour.through(empty, {"failure-event"})
    for method in METHODS:
        Worksheet(empty, method, event)
    tour.through(empty, STUDY_PAGES - tour.routes - {"worksheet-working"})
    tour.visit(f"{empty.pages}failure-events/{Worksheet(empty, 'hcr', event).path}working/")
    tour.assert_clean(STUDY_PAGES)


def test_the_pages_outside_a_study(tour, api, request):
    for url in ("/", "/teams/", "/studies/import/", "/account/", "/account/password/"):
        tour.visit(url)
    for url in (
        "/notifications/",
        "/background-work/",
        "/account/sign-in/",
        "/account/sign-in/app/",
    ):
        tour.visit(url)
    team = request.getfixturevalue("team")
    team.post("invitations/", role="viewer")
    made = api.post("/api/v1/studies/", {"name": "A job", "team": team.id})
    (study := StudyClient(api, made.json()["id"])).post("actions/", text="Fit a guard")
    study.post("registered-tasks/", title="Sampling", consequence="high", involvement="high")
    for url in ("/", "/teams/", *(team.pages + p for p in ("", "actions/", "critical-tasks/"))):
        tour.visit(url)
    for page in ("methods/", f"methods/{published(team, 'conditions')}/", "tables/", "reports/"):
        tour.visit(team.pages + page)
    tour.assert_clean(SIGNED_IN)


def test_the_api_reference(tour):
    tour.visit("/api/v1/docs/", ready=".opblock")
    tour.page.locator(".opblock-summary-control").first.click()
    tour.check(ready=".responses-table")
    tour.assert_clean({"api:docs"})


def test_signed_out(open_page, db, settings, request):
    settings.OPEN_SIGN_UP = True
    tour = Tour(open_page())
    SetupLink.objects.create(digest=digest("unused"), with_examples=True)
    tour.visit("/setup/unused/")
    link = password_link(request.getfixturevalue("owner"))
    for url in ("/sign-up/", "/forgotten-password/", urlsplit(link).path, "/sign-in/"):
        tour.visit(url)
    tour.page.get_by_label("E-mail address").fill("nobody@example.org")
    tour.page.get_by_label("Password").fill("wrong")
    tour.page.get_by_role("button", name="Sign in").click()
    tour.check(ready=".error:not(:empty), .notice")
    tour.assert_clean(SIGNED_OUT)


def test_links_that_need_no_account(open_page, grinding):
    tour = Tour(open_page(width=375, height=667))
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=True)
    tour.visit(ExpertClient(grinding, grinding.post("experts/", name="Operator")["id"]).link)
    tour.visit(grinding.post("invitations/", role="viewer")["url"])
    revision = grinding.post("revisions/")["id"]
    tour.visit(grinding.post("revision-links/", revision=revision, label="A reader")["url"])
    tour.assert_clean(BY_LINK)


def test_error_pages(tour, empty, settings):
    settings.ROOT_URLCONF = __name__
    for status in ERRORS:
        tour.visit(f"/error/{status}/", status)
    for url in ("/nowhere/", "/studies/0/", "/setup/dead/", "/shared/dead/", "/join/dead/"):
        tour.visit(url, 404)
    tour.visit("/set-password/dead/link/", 404)
    tour.visit("/?status=unheard-of", 400)
    tour.visit(f"{empty.pages}history/?model=unheard-of", 400)
    tour.page.context.clear_cookies(name=settings.CSRF_COOKIE_NAME)
    with tour.page.expect_navigation() as expired:
        tour.page.get_by_role("button", name="Sign out").click()
    assert expired.value.status == 403
    tour.check()
    tour.assert_clean({"sign-out"})
