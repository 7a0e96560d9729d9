"""The review in an archive, and `verify_archive`."""

import json
import subprocess
from datetime import datetime
from hashlib import sha256
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from apps.onboarding.examples import add_example
from apps.projects.models import Study
from apps.runs.models import Run
from tests.apps.archives.files import Opened, exported, imported, refusal
from tests.apps.archives.mutating import TRIES, damage_and_open
from tests.apps.archives.reading import SyntheticSample, finish_runs
from tests.apps.reviews.steps import decide, everything_in, submit
from tests.clients import StudyClient, client_for
from tests.servers import HRA, ROOT, environment


@pytest.fixture
def reviewed(job, reviewer):
    """Revision 1 was sent back, and revision 2, with a step less, approved."""
    first = submit(job)
    comment = reviewer.post("comments/", revision=first, part="tasks", text="Is the pump needed?")
    decide(reviewer, first, "changes_requested", note="See the comment")
    job.post("comments/", parent=comment["id"], text="No.")
    job.delete(f"tasks/{job.task('2')}/")
    decide(reviewer, second := submit(job))
    job.post("revision-links/", revision=second, label="A reader")
    return job


def ids(study):
    return [revision["id"] for revision in reversed(study.all("revisions/"))]


def replace_file(archive, name, change):
    """In revision 1, which is then sealed again by the recipe in docs/reference/archive.md."""
    revision = archive["revision"][0]
    archive["frozenfile"][:] = [f for f in archive["frozenfile"] if "decided" not in f["name"]]
    own = {f["name"]: f for f in archive["frozenfile"] if f["revision"] == revision["id"]}
    content = change(archive.files[f"files/{own[name]['content']}"])
    own[name]["content"] = sha256(content).hexdigest()
    archive.files[f"files/{own[name]['content']}"] = content
    sealed = [
        *(revision[field] for field in ("number", "author", "note", "software_version")),
        datetime.fromisoformat(revision["at"]).isoformat(timespec="microseconds"),
        {name: row["content"] for name, row in own.items()},
    ]
    text = json.dumps(sealed, sort_keys=True, separators=(",", ":"))
    revision["digest"] = sha256(text.encode()).hexdigest()
    archive["decision"][:] = [d for d in archive["decision"] if d["revision"] != revision["id"]]


def test_revisions_arrive_byte_for_byte_and_still_compare(reviewed, other):
    theirs = client_for(other)
    moved_twice = imported(theirs, exported(imported(theirs, exported(reviewed))))
    for here, there in zip(ids(reviewed), ids(moved_twice), strict=True):
        assert everything_in(moved_twice, there) == everything_in(reviewed, here)
    assert moved_twice.get()["status"] == "approved"
    assert moved_twice.all("revision-links/") == []
    page = moved_twice.page(f"review/revisions/{ids(moved_twice)[0]}/")
    assert "Is the pump needed?" in page and "this server did not witness" in page

    moved_twice.patch(f"tasks/{moved_twice.task('1')}/", title="Open valve 1")
    assert moved_twice.get()["status"] == "draft"
    third = submit(moved_twice)
    inputs = moved_twice.get(f"revisions/{ids(moved_twice)[0]}/changes/?to={third}")["inputs"]
    changed = [(each["what"], each["name"]) for each in inputs]
    assert changed == [("changed", "Open valve 1"), ("removed", "Start the pump")]


def test_importing_is_no_way_to_approve_ones_own_revision(job):
    submit(job)
    copy = imported(job.client, exported(job))
    assert "came in an archive" in decide(copy, ids(copy)[0], status=409)["detail"]
    assert copy.get()["status"] == "draft"


def test_inputs_edited_in_the_file_are_not_the_approved_ones(reviewed):
    archive = Opened(exported(reviewed))
    archive["task"][1]["failure"] = "E1"
    assert imported(reviewed.client, archive.packed()).get()["status"] == "draft"


def test_a_changed_revision_is_refused(reviewed):
    content = exported(reviewed)
    for damage, cause in [
        (lambda a: a["revision"][0].update(author="Another"), "changed since it was submitted"),
        (lambda a: a["frozenfile"][4].update(content=a["frozenfile"][5]["content"]), "Revision 1"),
        (lambda a: a["frozenfile"].pop(0), "missing, or do not belong to it: inputs.hra.zip"),
        (lambda a: a["frozenfile"].pop(8), "do not belong to it: decided.pdf"),
        (lambda a: a["decision"][1].update(author="Another"), "decision has been changed"),
        (lambda a: a["decision"][0].update(outcome="approved"), "approved.pdf"),
        (lambda a: a["decision"].append(a["decision"][0] | {"id": 10**6}), "contradict each other"),
        (lambda a: a["revision"][1].update(number=5), "with no gap"),
        (lambda a: a["comment"][0].update(parent=a["comment"][1]["id"]), "first comment"),
        (lambda a: replace_file(a, "results.json", lambda _: b"[1]"), "cannot be read"),
    ]:
        damage(archive := Opened(content))
        assert cause in refusal(reviewed.client, archive.packed())


def test_sealed_files_that_are_nonsense_break_no_page(reviewed):
    archive = Opened(exported(reviewed))
    for name in ("inputs.hra.zip", "report.json"):
        replace_file(archive, name, lambda _: b"<script>")
    copy = imported(reviewed.client, archive.packed())
    assert "cannot show the report here" in copy.page(f"review/revisions/{ids(copy)[0]}/")
    assert "not a study archive" in copy.page(f"review/compare/?from={ids(copy)[0]}")
    copy.get(f"revisions/{ids(copy)[0]}/changes/", 409)


def test_mutated_reviews(reviewed):
    content, within = (
        exported(imported(reviewed.client, exported(reviewed))),
        ("reviews.", "projects."),
    )
    taken = [damage_and_open(reviewed.client, content, seed, within) for seed in range(TRIES)]
    assert set().union(*taken) == {True, False}


def verify(tmp_path, content, *options):
    (path := tmp_path / "study.hra.zip").write_bytes(content)
    try:
        call_command("verify_archive", path, *options, stdout=(printed := StringIO()))
    except CommandError as error:
        printed.write(str(error))
    return printed.getvalue()


def test_verifying_names_the_result_that_differs(reviewed, tmp_path):
    def retype(inputs):
        opened = Opened(inputs)
        opened["task"][1]["failure"] = "E1"
        return opened.packed()

    replace_file(archive := Opened(exported(reviewed)), "inputs.hra.zip", retype)
    printed = verify(tmp_path, archive.packed())
    assert "1 Open the valve: was 0.03, is now 0.003" in printed
    assert "DIFFERS" in printed and "Revisions that differ: 1 of 2." in printed
    assert Study.objects.count() == 1


def test_verifying_repeats_the_runs(api, owner, tmp_path):
    study = StudyClient(api, add_example(owner, "cavity-flooding").pk)
    finish_runs()
    sheet = SyntheticSample(study)
    sheet.answer(resamples=100, spread="bootstrap").run("bootstrap")
    study.post(f"{sheet.path}adopt/", 200)
    submit(study)
    run = Run.objects.get(kind="bootstrap")
    run.result["uncertainty"]["mean"] = 0.001
    run.save()
    submit(study)
    printed = verify(tmp_path, exported(study))
    assert "Revisions that differ: 1 of 2." in printed
    assert "FLOOD-LATE: was 0.001, is now 0." in printed
    assert "Every revision matches." in verify(tmp_path, exported(study), "--stored-runs")


def test_the_command_opens_no_database_of_the_users(reviewed, tmp_path):
    def run(name):
        command = [*HRA, "manage", "verify_archive", tmp_path / name]
        env = environment(tmp_path / "data")
        return subprocess.run(command, env=env, cwd=ROOT, capture_output=True, encoding="utf-8")

    (tmp_path / "good").write_bytes(exported(reviewed))
    (tmp_path / "bad").write_bytes(b"text")
    good, bad = run("good"), run("bad")
    assert (good.returncode, good.stdout.count(") matches.")) == (0, 2), good.stderr
    assert bad.returncode == 2 and "not a study archive" in bad.stderr
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["secret_key"]
