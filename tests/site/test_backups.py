"""`hra backup` and `hra restore`, on real servers of both kinds."""

import gzip
import json
import re
import shlex
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

from apps.common.tokens import digest
from tests.apps.archives.reading import figures
from tests.remote import Account, Analyst, Writer
from tests.servers import HRA, ROOT, environment, own_stack, program, serving

KEPT = Path(__file__).parent / "backups"


def hra(*words, folder):
    command = [*HRA, *map(str, words)]
    return subprocess.run(
        command, env=environment(folder), cwd=ROOT, capture_output=True, text=True
    )


def succeeds(done):
    assert done.returncode == 0, done.stderr
    return done


def sql(file, *statements):
    with closing(sqlite3.connect(file)) as database, database:
        return [database.execute(each).fetchall() for each in statements][-1]


def readings(account, studies):
    found = {}
    for study in studies:
        found[study] = figures(lambda path, study=study: account.call(study + path))
        for route in ("history/", "answers/", "members/", "tasks/"):
            found[study + route] = account.all(study + route)
        for run in account.all(f"{study}runs/"):
            found[f"run {run['id']}"] = account.call(f"{study}runs/{run['id']}/")
        for revision in account.all(f"{study}revisions/"):
            path = f"{study}revisions/{revision['id']}/"
            found[path] = revision, account.call(f"{path}report.pdf")
            changes = account.call(f"{path}changes/")
            assert changes["inputs"] == changes["results"] == []
    return found


def add_and_delete_an_expert(account, study):
    """Leaves the table's counter above its highest id. Gives the id."""
    number = account.call(f"{study}experts/", {"name": "کارشناس \\N\t"})["id"]
    account.call(f"{study}experts/{number}/?version=1", method="DELETE")
    return number


def as_documented(word):
    """The manual's one line with that word, which runs a command in a service."""
    manual = (ROOT / "docs/operations/backups.md").read_text()
    [(service, command)] = re.findall(
        rf"^docker compose (?:exec|run)(?: -\S+)* (\w+) (.*{word}[^<>\n]*)", manual, re.MULTILINE
    )
    return service, *shlex.split(command)


def test_a_live_installation_goes_from_sqlite_to_postgresql_and_back_unchanged(tmp_path):
    env, file = environment(tmp_path / "first"), tmp_path / "first.hra.gz"
    with own_stack(HRA_PROCESSES="1") as stack:
        with serving([*HRA, "serve"], env) as server:
            account = Account.add(server.url, env)
            analyst = Analyst(account)
            studies = [analyst.under, account.new_study("tanker")]
            analyst.wait_until_idle()
            last_id = add_and_delete_an_expert(account, studies[0])
            account.call(f"{studies[1]}revisions/", {})
            expected = readings(account, studies)
            with Writer(account) as writer:
                succeeds(hra("backup", file, folder=tmp_path / "first"))
        assert not writer.was_cut_off
        assert file.stat().st_mode & 0o077 == 0

        def check(url):
            """Also that the backup is of one moment, and that no id is given out again."""
            account.url = url
            assert readings(account, studies) == expected
            stored = writer.stored()
            assert stored == writer.acknowledged[: max(5, len(stored))]
            assert add_and_delete_an_expert(account, writer.study) == last_id + 1

        stack.up("database")
        restore = as_documented("hra restore")
        succeeds(stack.run(*restore, input=file.read_bytes()))
        stack.up("web")
        check(stack.url)
        last_id += 1
        with Writer(account) as writer:
            second = succeeds(stack.run(*as_documented("hra backup"))).stdout
        assert not writer.was_cut_off
        refused = stack.run(*restore, input=second)
        assert (refused.returncode, b"It holds 1 account" in refused.stderr) == (2, True)

        stack.stop("web")
        address = {"PGHOST": "127.0.0.1", "PGPORT": str(stack.ports["database"])}
        inside = stack.environment("web") | address
        succeeds(stack.run(*as_documented("ALTER DATABASE"), env=inside))
        succeeds(stack.run(*restore, input=second))
        stack.up("web")
        check(stack.url)

    (tmp_path / "second.hra.gz").write_bytes(second)
    succeeds(hra("restore", tmp_path / "second.hra.gz", folder=tmp_path / "last"))
    with serving([*HRA, "serve"], environment(tmp_path / "last")) as server:
        check(server.url)


@pytest.mark.parametrize("file", sorted(KEPT.glob("*.hra.gz")), ids=lambda file: file.name)
def test_the_backup_of_each_release_still_gives_its_results(tmp_path, file):
    succeeds(hra("restore", file, folder=tmp_path))
    sql(tmp_path / "hra.sqlite3", f"UPDATE accounts_apitoken SET digest = '{digest('made-up')}'")
    expected = json.loads(file.with_suffix("").with_suffix(".json").read_text())
    with serving([*HRA, "serve"], environment(tmp_path)) as server:
        account = Account(server.url, "made-up")
        found = figures(lambda path: account.call(expected["study"] + path))
    assert found == {key: pytest.approx(values) for key, values in expected["figures"].items()}


def test_a_database_that_awaits_its_upgrade_is_backed_up_as_it_is(tmp_path):
    old, new, file = tmp_path / "old", tmp_path / "new", tmp_path / "old.hra.gz"
    for app in ("accounts", "sessions"):
        succeeds(hra("manage", "migrate", app, "0001", folder=old))
    columns = "id, password, email, name, is_active, created_at"
    sql(
        old / "hra.sqlite3",
        *(
            f"INSERT INTO accounts_user ({columns}) "
            f"VALUES ({n}, '', '{n}@b.c', '', 1, '2026-01-01')"
            for n in (1, 7)
        ),
        "DELETE FROM accounts_user WHERE id = 7",
        "INSERT INTO django_session VALUES ('a-secret-cookie', '', '2100-01-01')",
    )
    succeeds(hra("backup", file, folder=old))
    assert b"a-secret-cookie" not in gzip.decompress(file.read_bytes())
    assert sql(old / "hra.sqlite3", "SELECT * FROM django_migrations WHERE app = 'runs'") == []
    assert "1 account and 0 studies" in succeeds(hra("restore", file, folder=new)).stdout
    counter = "SELECT seq FROM sqlite_sequence WHERE name = 'accounts_user'"
    assert sql(new / "hra.sqlite3", counter) == [(7,)]


def altered(content, folder, statement):
    (folder / "plain").write_bytes(gzip.decompress(content))
    sql(folder / "plain", statement)
    return gzip.compress((folder / "plain").read_bytes())


LATER = "INSERT INTO django_migrations (app, name, applied) VALUES ('runs', '9999', '2100-01-01')"
ORPHANS = "DELETE FROM experts_expert"


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda good, folder: b"PK\x03\x04", "not a file from hra backup"),
        (lambda good, folder: gzip.compress(b"Text" * 100), "not a file from hra backup"),
        (lambda good, folder: good[:-20], "damaged or cut short"),
        (lambda good, folder: good[:-6] + bytes(2) + good[-4:], "damaged or cut short"),
        (lambda good, folder: altered(good, folder, LATER), "from a later release"),
        (lambda good, folder: altered(good, folder, ORPHANS), "do not fit together"),
    ],
    ids=[
        "a ZIP file",
        "no database",
        "cut short",
        "checksum",
        "later release",
        "broken references",
    ],
)
def test_a_bad_file_is_refused_and_nothing_is_restored(tmp_path, spoil, cause):
    file = tmp_path / "bad.hra.gz"
    file.write_bytes(spoil(min(KEPT.glob("*.hra.gz")).read_bytes(), tmp_path))
    done = hra("restore", file, folder=tmp_path / "data")
    assert (done.returncode, done.stderr.split(": ")[1]) == (2, str(file))
    assert cause in done.stderr
    database = tmp_path / "data" / "hra.sqlite3"
    if sql(database, "SELECT 1 FROM sqlite_master WHERE name = 'accounts_user'"):
        assert sql(database, "SELECT * FROM accounts_user") == []
    assert not list(database.parent.glob("backup-*"))


def test_a_backup_takes_no_files_place_and_is_never_of_nothing(tmp_path):
    (tmp_path / "taken").write_text("Yesterday's")
    causes = {"taken": "exists already", "absent/new": "Cannot be written", "new": "no account"}
    for name, cause in causes.items():
        done = hra("backup", tmp_path / name, folder=tmp_path / "data")
        assert (done.returncode, cause in done.stderr) == (2, True)
    assert (tmp_path / "taken").read_text() == "Yesterday's"
    assert {path.name for path in tmp_path.iterdir()} == {"taken", "data"}


def test_an_encrypted_backup_opens_with_its_key_here_and_in_the_age_program(tmp_path):
    def run(*words, folder="first"):
        return hra(*words, folder=tmp_path / folder)

    succeeds(run("restore", next(KEPT.glob("*.hra.gz"))))
    ours, theirs, stranger = (tmp_path / f"{name}.key" for name in ("ours", "theirs", "stranger"))
    public = [succeeds(run("keygen", key)).stdout.strip() for key in (ours, stranger)][:1]
    subprocess.run([program("age-keygen"), "-o", theirs], check=True, capture_output=True)
    public.append(re.search(r"age1\w+", theirs.read_text())[0])
    assert ours.stat().st_mode & 0o077 == 0

    file, secret = tmp_path / "a.hra.gz.age", ours.read_text().split()[-1]
    refused = run("backup", file, "--encrypt-to", secret)
    assert "Give a public key" in refused.stderr and secret not in refused.stderr
    made = succeeds(
        run("backup", file, *(word for key in public for word in ("--encrypt-to", key)))
    )
    opened = subprocess.check_output([program("age"), "--decrypt", "-i", ours, file])
    assert gzip.decompress(opened).startswith(b"SQLite format 3")

    (cut := tmp_path / "cut").write_bytes(file.read_bytes()[:-40])
    for words, cause in (
        ([file], "This backup is encrypted."),
        ([file, "--key", stranger], "It was not encrypted to the key"),
        ([file, "--key", file], "This is no file of keys"),
        ([cut, "--key", theirs], "damaged or cut short"),
    ):
        refused = run("restore", *words, folder="second")
        assert (refused.returncode, cause in refused.stderr) == (2, True), refused.stderr
    restored = succeeds(run("restore", file, "--key", theirs, folder="second"))
    assert made.stderr.removeprefix("Backed up ").strip(".\n") in restored.stdout
