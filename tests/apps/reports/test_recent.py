import re

from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.onboarding.examples import add_example
from apps.projects.models import Study, StudyPart
from apps.reports import recent
from apps.reports.builder import build_report
from apps.runs.models import Run
from tests.apps.handbooks.test_tables import GRAPH, note
from tests.clients import StudyClient
from tests.reference import PHOTOGRAPH


def test_the_page_builds_again_only_after_a_change(grinding, team, monkeypatch):
    build, builds = recent.build, []
    monkeypatch.setattr(recent, "build", lambda *given: builds.append(1) or build(*given))
    changes = [
        lambda: grinding.post("move/", 200, team=team.id),
        lambda: grinding.patch("", name="Renamed"),
        lambda: note(team, GRAPH, entry=GRAPH, value=0.02),
        lambda: team.post("report-files/", kind="logo", name="logo.png", file=PHOTOGRAPH),
        lambda: Run.objects.create(study_id=grinding.id, kind="bootstrap", input={}),
        lambda: Run.objects.update(status="cancelled"),
    ]
    for count, change in enumerate(changes, 1):
        change()
        assert grinding.page("report/") == grinding.page("report/") and len(builds) == count
    assert "Renamed" in grinding.page("report/")


def test_a_report_reads_nothing_that_could_change_unnoticed(api, owner, team):
    study = StudyClient(api, add_example(owner, "tanker").pk)
    study.post("move/", 200, team=team.id)
    study.post("report-text/", hide_names=True)
    with CaptureQueriesContext(connection) as queries:
        for each in (Study.objects.get(), add_example(owner, "feed-and-bleed")):
            start = len(queries)
            build_report(each, "everything")
            read = {
                t for q in queries[start:] for t in re.findall(r'(?:FROM|JOIN) "(\w+)"', q["sql"])
            }
            watched = (StudyPart, Study, Run, *recent.OF_THE_TEAM)
            assert len(read) > 20
            assert (
                read - {m._meta.db_table for m in apps.get_models() if issubclass(m, watched)}
                == set()
            )
