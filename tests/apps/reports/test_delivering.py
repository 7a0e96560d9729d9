import threading
from datetime import timedelta

import pytest
from django.utils import timezone
from rest_framework.test import APIClient

from apps.reports import downloads
from apps.runs.models import Run
from apps.runs.supervisor import carry_out
from tests.apps.reports.reading import said
from tests.clients import StudyClient, client_for
from tests.report_files import FORMS, text_in


@pytest.fixture
def large(grinding, monkeypatch):
    monkeypatch.setattr(downloads, "LARGE", 10)
    return grinding


def order(study, form="pdf"):
    response = study.client.get(f"{study.url}report.{form}")
    assert (response.status_code, response["Retry-After"]) == (202, "2")
    return response.json()["id"], response["Location"]


@pytest.mark.parametrize("role", ["viewer", "reviewer"])
def test_a_reader_gets_every_form_and_writes_nothing(grinding, other, role):
    reader = grinding.share_with(other, role)
    for form in FORMS:
        assert "Grinding in a workshop" in said(reader, form)
    page = reader.page("report/")
    assert "2.80E-01" in page
    assert "In your own words" not in page
    reader.post("report-text/", 403, hide_names=True)


def test_an_outsider_gets_nothing(grinding, other):
    for path in [*(f"report.{form}" for form in FORMS), "findings/", "report-text/"]:
        assert client_for(other).get(grinding.url + path).status_code == 404
        assert APIClient().get(grinding.url + path).status_code == 401
    assert client_for(other).get(f"{grinding.pages}report/").status_code == 404


def test_a_file_has_its_type_and_a_plain_name(grinding):
    grinding.patch("", name='Étude "2"/\nشیر')
    response = grinding.client.get(f"{grinding.url}report.pdf", HTTP_ACCEPT="application/pdf")
    assert response["Content-Type"] == "application/pdf"
    assert response["Content-Disposition"] == 'attachment; filename="etude-2.pdf"'
    assert not Run.objects.exists()


@pytest.mark.parametrize("form", ["pdf", "docx", "xlsx"])
def test_a_large_report_is_a_run_that_a_viewer_may_order(large, other, form):
    viewer = large.share_with(other, "viewer")
    entries = len(large.all("history/"))
    run, location = order(viewer, form)
    assert order(large, form) == (run, location)
    assert viewer.client.get(location).status_code == 202
    carry_out(run, threading.Event())
    assert "Put on safety gloves" in text_in(viewer.client.get(location).content, form)
    assert "Put on safety gloves" in said(viewer, form)
    assert (Run.objects.count(), len(large.all("history/"))) == (1, entries)


def test_an_edit_neither_cancels_an_order_nor_is_answered_with_the_old_file(large):
    first, location = order(large)
    large.patch("", name="Renamed")
    second, _location = order(large)
    carry_out(first, threading.Event())
    assert "Renamed" not in text_in(large.client.get(location).content, "pdf")
    assert order(large)[0] == second != first


def test_a_run_is_reached_only_through_its_own_study_and_form(large, api):
    run, _location = order(large)
    another = StudyClient(api, api.post("/api/v1/studies/", {"name": "Another"}).json()["id"])
    another.get(f"report.pdf?run={run}", 404)
    for path in (f"report.docx?run={run}", "report.pdf?run=x", f"report.pdf?run={'9' * 30}"):
        large.get(path, 404)


def test_a_failure_is_reported_and_later_tried_again(large):
    run, _location = order(large)
    ended = Run.objects.filter(pk=run)
    ended.update(status="failed", failure="memory_limit", finished_at=timezone.now())
    assert "It needed too much memory." in large.get("report.pdf", 409)["detail"]
    ended.update(finished_at=timezone.now() - timedelta(minutes=2))
    assert order(large)[0] != run
    ended.update(finished_at=timezone.now() - timedelta(hours=2))
    order(large)
    assert not ended.exists()


def test_the_web_page_links_to_the_public_address(grinding, settings):
    settings.PUBLIC_URL = "https://hra.example.org"
    page = grinding.client.get(f"{grinding.url}report.html").content.decode()
    assert 'href="https://hra.example.org/studies/' in page
    assert "testserver" not in page
