"""A release's database, served by today's code, answers as the release did.

The tests share one server, and each writes only to rows that the others do not read.
"""

import subprocess
from types import SimpleNamespace

import pytest

from tests.releases.differences import differences
from tests.releases.kept import RELEASES, read
from tests.releases.recording import text_of
from tests.releases.visits import unpack_database, visiting
from tests.servers import HRA, ROOT, environment

pytestmark = pytest.mark.slow

TIMES_OF_WRITING = ("updated_at", "given_at")
CORRECTED = (
    # The release looked only at neighbours in a cut set, and so missed two unreviewed pairs.
    "GET /api/v1/studies/1/findings/ .results[0].text was '1 pair of human failures",
    "GET /api/v1/studies/1/findings/ .results[0].places had 1 items, and has 3",
    # HCR is about the diagnosis, and its help did not say to leave time for the action.
    "GET /api/v1/studies/2/quantifications/8/questions/ .results[2].help was 'From the cue",
    # SPAR-H has a further question, at the end, whose default is what the release did.
    "GET /api/v1/studies/1/quantifications/4/questions/ .results had 25 items, and has 26",
    "GET /api/v1/studies/2/quantifications/11/questions/ .results had 25 items, and has 26",
)


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def upgraded(request, tmp_path_factory):
    kept = read(request.param, "answers")
    folder = unpack_database(request.param, tmp_path_factory.mktemp("upgraded"))
    with visiting(folder, kept["credentials"]) as visitor:
        visitor.sign_in()
        yield SimpleNamespace(visitor=visitor, **kept)


def assert_same_answers(visitor, recording, ignored=()):
    assert recording
    wrong = []
    for then in recording:
        now, name = visitor.send(**then["request"]), "{method} {path} ".format(**then["request"])
        if now.status != then["status"]:
            wrong.append(f"{name}answers {now.status}: {now.content[:200]}")
        else:
            wrong += [*differences(then["value"], now.value, ignored, name)][:5]
    wrong = [each for each in wrong if not each.startswith(CORRECTED)]
    assert not wrong, "\n".join(wrong)


def test_it_has_the_same_rows_and_results(upgraded):
    assert_same_answers(upgraded.visitor, upgraded.results)


def test_its_pages_open_at_their_old_addresses(upgraded):
    statuses = {path: upgraded.visitor.page(path).status for path in upgraded.pages}
    assert statuses == dict.fromkeys(upgraded.pages, 200)


def test_its_runs_are_still_current(upgraded):
    """Ordered again, a run is the finished one only while its input has the same hash."""
    assert_same_answers(upgraded.visitor, upgraded.runs)


def test_its_history_has_the_same_names_and_filters(upgraded):
    assert_same_answers(upgraded.visitor, upgraded.history)


def test_its_history_pages_show_each_kind_of_row(upgraded):
    for path, summary in upgraded.history_pages.items():
        page = upgraded.visitor.page(path)
        assert page.status == 200 and summary in text_of(page), path


def test_its_old_entries_are_undone_and_restored(upgraded):
    assert_same_answers(upgraded.visitor, upgraded.undoing, TIMES_OF_WRITING)


def test_its_revision_downloads_the_same_bytes(upgraded):
    assert_same_answers(upgraded.visitor, upgraded.files)


def test_its_revision_verifies(upgraded, tmp_path):
    study = upgraded.links["revision"].partition("revisions/")[0]
    (file := tmp_path / "study.hra.zip").write_bytes(
        upgraded.visitor.send("GET", f"{study}archive/").content
    )
    command = [*HRA, "manage", "verify_archive", file, "--stored-runs"]
    done = subprocess.run(command, env=environment(tmp_path), cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert b"Every revision matches." in done.stdout


def test_its_study_and_its_revision_say_why_the_headline_has_moved(upgraded):
    visitor, revision = upgraded.visitor, upgraded.links["revision"]
    pages = revision.removeprefix("/api/v1").partition("revisions/")[0]
    assert "Results now include the dependence" in text_of(visitor.page(pages))
    moved = visitor.send("GET", f"{revision}changes/").value["moved_by_dependence"][0]
    assert f"{moved['before']:.2E}" == "8.77E-05" and moved["ratio"] > 7
    assert f"8.77E-05 → {moved['after']:.2E}" in text_of(visitor.page(f"{pages}review/compare/"))


def test_its_expert_goes_on_answering(upgraded):
    assert_same_answers(upgraded.visitor, upgraded.expert, TIMES_OF_WRITING)


@pytest.mark.parametrize("link", ["read_only_link", "expert_link", "invitation"])
def test_its_links_open_with_no_account(upgraded, link):
    path = upgraded.links[link]
    page = upgraded.visitor.send("GET", path.partition("#")[0], sender=None)
    assert page.status == 200 and not page.url.startswith("/sign-in/")
