"""Long reads and long imports, as other writers meet them."""

from contextlib import nullcontext
from threading import Barrier

import pytest
from django.db import connection

from apps.archives import storage
from apps.archives.exports import export_study
from apps.archives.imports import import_study
from apps.projects.cache import Memory
from apps.projects.models import Study
from apps.projects.moments import one_moment
from apps.task_analyses.models import Task
from tests.waiting import elsewhere

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_moment_holds_up_no_write_and_sees_none(empty):
    with one_moment():
        assert Task.objects.count() == 1
        elsewhere(lambda: empty.post("tasks/", title="Meanwhile"))
        assert Task.objects.count() == 1
    assert Task.objects.count() == 2


def test_readers_at_one_time_share_one_computation(empty):
    together, calls = Barrier(4), []

    def compute():
        calls.append(Study.objects.count())
        return sum(range(10**7))

    def read():
        memory = Memory(empty.id)
        together.wait()
        return memory.recall("sum", [Task], compute)

    assert elsewhere(*[read] * 4) == [49999995000000] * 4 and len(calls) == 1


@pytest.mark.parametrize("fails", [False, True])
def test_others_write_during_an_import_and_never_see_half_of_it(
    grinding, owner, monkeypatch, fails
):
    # A step under a later task, so that a row refers to one after it.
    grinding.patch(f"tasks/{grinding.task('1')}/", parent=grinding.post("tasks/", title="Z")["id"])
    archive, insert, batches = export_study(Study.objects.get()), storage._insert, []
    tasks = Task.objects.count()

    def look():
        connection.check_constraints()
        grinding.post("experts/", name=f"Expert {len(batches)}")
        return grinding.client.get("/api/v1/studies/").json()["count"]

    def watched(batch):
        insert(batch)
        batches.extend(elsewhere(look))
        if fails and len(batches) == 3:
            raise OSError

    monkeypatch.setattr(storage, "_ROWS_A_BATCH", 10)
    monkeypatch.setattr(storage, "_insert", watched)
    with pytest.raises(OSError) if fails else nullcontext():
        import_study(archive, owner)
    assert len(batches) >= 3 and set(batches) == {1}
    assert Study.objects.count() == Study.objects.visible_to(owner).count() == 2 - fails
    assert Task.objects.count() == tasks * (2 - fails)
