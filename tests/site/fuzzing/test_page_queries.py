"""Whatever a page's query string holds, it gives no 500, and shows nothing of another study.

The pages are found by following links, and their parameters by watching what each one reads.
"""

import re
from html import unescape
from urllib.parse import parse_qsl, urlencode, urljoin, urlsplit

import pytest
from django.http import QueryDict
from django.urls import Resolver404, resolve

from tests.access.world import site_routes
from tests.apps.questionnaires.seen import keep_a_wording
from tests.site.fuzzing.judging import crash

pytestmark = pytest.mark.django_db

ODD = ("", "-1", "a\0\x0b\ud800%s", "²", "1e999", "9" * 18, "9" * 5000)
MISSING = 987_654_321
# These choose what a page shows, so each of their values may read other parameters.
CHOOSING = ("tab", "step", "kind")
ROWS = {
    "task": "task_analyses.task",
    "expert": "experts.expert",
    "entry": "projects.historyentry",
    "comparison": "comparisons.comparison",
    "quantification": "failure_events.quantification",
    "phase": "failure_events.phase",
    **dict.fromkeys(("from", "to", "revision"), "reviews.revision"),
    **dict.fromkeys(("at", "under", "open", "closed", "lit"), "fault_trees.node"),
}


@pytest.fixture(scope="module")
def pages(stage):
    """Each kind of page, as its path, a query that a link gave it, and the names that it read."""
    found, read = {}, set()
    keep_a_wording(stage.study)
    pending = ["/", "/account/", "/teams/", stage.study.pages, *_unlinked(stage.study)]
    with pytest.MonkeyPatch.context() as patch:
        for name in ("__getitem__", "__contains__", "getlist"):
            patch.setattr(QueryDict, name, _noting(getattr(QueryDict, name), read))
        for url in pending:
            path, query = urlsplit(url).path, dict(parse_qsl(urlsplit(url).query))
            if (kind := _kind(path, query)) and kind not in found:
                read.clear()
                response = stage.study.client.get(url)
                assert response.status_code < 400, url
                found[kind] = path, query, sorted(read)
                text = response.content.decode(errors="ignore")
                links = re.findall(r'(?:href|hx-get|data-[a-z-]+)="([/?][^"]*)"', text)
                pending += [urljoin(path, unescape(link)) for link in links]
    return found


def _unlinked(study):
    """What only scripts ask for."""
    top = f"trees/{study.first('tree-nodes', name='LEAK')['id']}/"
    run = f"runs/{study.first('runs')['id']}/progress/"
    error = f"errors/{study.first('errors')['id']}/"
    event = f"failure-events/{study.first('failure-events')['id']}/working/"
    parts = [top + part for part in ("form/", "drawing/", "search/", "diagram.svg")]
    return [study.pages + path for path in (*parts, run, error, event, "start/")]


def _noting(method, read):
    def noted(self, key, *more, **named):
        if not self._mutable:
            read.add(key)
        return method(self, key, *more, **named)

    return noted


def _kind(path, query):
    try:
        route = resolve(path)
    except Resolver404:
        return None
    if route.namespace == "api":
        return None
    chosen = tuple((name, query[name]) for name in CHOOSING if name in query)
    return route.url_name, chosen, "entry" in query, "model" in query


def _ask(stage, path, query):
    client = stage.study.client
    client.raise_request_exception = False
    return client.get(f"{path}?{urlencode(query, errors='surrogatepass')}")


def test_every_page_of_a_study_is_reached(pages):
    of_a_study = {
        name
        for name, route in site_routes()
        if not name.startswith("api") and "study_id" in route.pattern.converters
    }
    assert of_a_study - {kind[0] for kind in pages} == set(), "Add these to _unlinked."
    assert {name for *_url, names in pages.values() for name in names} >= {*ROWS, *CHOOSING, "page"}


def test_no_value_crashes_a_page(stage, pages):
    crashes, tried = {}, set()
    for kind, (path, query, names) in pages.items():
        for name in names:
            # A page number is checked against each list, and any other parameter in one place.
            key = (kind if name == "page" else kind[0], name)
            for value in ODD if key not in tried else ():
                response = _ask(stage, path, query | {name: value})
                if response.status_code >= 500:
                    crashes.setdefault(crash(response), f"{path} {query} {name}={value!r:.30}")
            tried.add(key)
    assert not crashes


def test_a_row_of_another_study_is_like_none(stage, twins, pages):
    def shown(path, query, name, row_id):
        response = _ask(stage, path, query | {name: row_id})
        # Numbers are left out, since the page repeats the id in its links.
        return response.status_code, re.sub(r"[A-Za-z0-9]{64}|\d+", "", response.text)

    for path, query, names in pages.values():
        for name in ROWS.keys() & names:
            expected = shown(path, query, name, MISSING)
            for twin in twins:
                foreign = twin.ids(ROWS[name])[-1]
                assert shown(path, query, name, foreign) == expected, (path, name)
