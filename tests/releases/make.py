"""Keeps what a release offers and stores, for the tests in this folder to hold later versions to.

    python -m tests.releases.make CHECKOUT_OF_THE_RELEASE

All that it writes comes from the code in that checkout. Run it once, when a version is released.
Archives are kept in tests/apps/archives/kept, and backups in tests/site/backups.
"""

import json
import lzma
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.releases.kept import KEPT, write
from tests.releases.recording import record
from tests.releases.studies import API, fill
from tests.releases.visits import OWNER, PASSWORD, unpack_database, visiting
from tests.servers import HRA, environment


def _hra(code, folder, *words):
    return subprocess.check_output([*HRA, *words], env=environment(folder), cwd=code, text=True)


def _keep_database(folder, release):
    with closing(sqlite3.connect(folder / "hra.sqlite3", isolation_level=None)) as database:
        # The API gives a link a year at most, and these must outlive that.
        for table in ("experts_link", "projects_invitation"):
            database.execute(f"UPDATE {table} SET expires_at = '2200-01-01 00:00:00'")
        database.execute("DELETE FROM django_session")
        database.execute("VACUUM INTO ?", [str(copy := folder / "copy")])
    (release / "hra.sqlite3.xz").write_bytes(lzma.compress(copy.read_bytes()))


def make_database(code, release, scratch):
    folder = scratch / "filled"
    printed = {
        role: _hra(code, folder, "manage", "add_user", address, "--name", f"The {role}")
        for role, address in (("owner", OWNER), ("reviewer", "reviewer@example.org"))
    }
    credentials = {role: f"Bearer {text.split()[-1]}" for role, text in printed.items()}
    with visiting(folder, credentials, code) as visitor:
        link = re.search(r"/set-password/\S+", printed["owner"])[0]
        visitor.fill_in(link, new_password1=PASSWORD, new_password2=PASSWORD)
        schema = visitor.send("GET", f"{API}schema/?format=json")
        schema = json.loads(schema.content)
        finished, edited, links = fill(visitor, schema)
    _keep_database(folder, release)

    with visiting(unpack_database(release, scratch / "asked"), credentials, code) as visitor:
        for study in (*finished, *edited):
            study.visitor = visitor
        write(release, "answers", record(visitor, schema, finished, edited, links))
    write(release, "schema", schema)


def make_surface(code, release, scratch):
    env = environment(scratch, DJANGO_SETTINGS_MODULE="hra_site.settings", PYTHONPATH=str(code))
    command = [sys.executable, "-P", Path(__file__).with_name("surface.py")]
    write(release, "surface", json.loads(subprocess.check_output(command, env=env, cwd=code)))
    digests = {
        file.relative_to(code).as_posix(): sha256(file.read_bytes()).hexdigest()
        for file in sorted(code.glob("apps/*/migrations/0*.py"))
    }
    write(release, "migrations", digests)


def main(checkout):
    code = Path(checkout).resolve()
    with TemporaryDirectory() as scratch:
        release = KEPT / _hra(code, scratch, "--version").split()[-1]
        release.mkdir(parents=True)  # It fails for a version that is kept already.
        make_surface(code, release, Path(scratch))
        make_database(code, release, Path(scratch))


if __name__ == "__main__":
    main(*sys.argv[1:])
