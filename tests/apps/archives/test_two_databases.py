"""From a real server on SQLite to one on PostgreSQL, and back."""

import json
import os
import subprocess
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import psycopg
import pytest

from apps.onboarding.examples import EXAMPLES
from tests.apps.archives.reading import figures
from tests.servers import HRA, ROOT, environment, serving
from tests.waiting import until

POSTGRES = os.environ.get("POSTGRES_URL", "postgresql://postgres@127.0.0.1/postgres")


@pytest.fixture
def postgres_url():
    name = f"hra_archive_{os.getpid()}"
    try:
        admin = psycopg.connect(POSTGRES, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        pytest.skip("This needs PostgreSQL (POSTGRES_URL).")
    with admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield urlsplit(POSTGRES)._replace(path=name).geturl()
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Account:
    def __init__(self, server, env):
        added = [*HRA, "manage", "add_user", "analyst@example.org"]
        self.token = subprocess.check_output(added, env=env, cwd=ROOT, text=True).split()[-1]
        self.url = f"{server.url}/api/v1/"

    def bytes(self, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        request = Request(self.url + path, body, headers)
        with build_opener(ProxyHandler({})).open(request, timeout=120) as response:
            return response.read()

    def json(self, path, body=None):
        return json.loads(self.bytes(path, body))

    def new_study(self, path, body):
        return f"studies/{self.json(path, body)['id']}/"

    def figures(self, study):
        return figures(lambda path: self.json(study + path))

    def is_idle(self, study):
        return all(run["status"] == "done" for run in self.json(f"{study}runs/")["results"])


@pytest.mark.slow
def test_every_example_has_the_same_results_on_the_other_database(postgres_url, tmp_path):
    here, there = (
        environment(tmp_path / "a"),
        environment(tmp_path / "b", DATABASE_URL=postgres_url),
    )
    with serving([*HRA, "serve"], here) as first, serving([*HRA, "serve"], there) as second:
        sqlite, postgres = Account(first, here), Account(second, there)
        # So that no id on one server is by chance the same row's on the other.
        postgres.json("examples/radar/", b"{}")
        for key in EXAMPLES:
            study = sqlite.new_study(f"examples/{key}/", b"{}")
            until(lambda study=study: sqlite.is_idle(study))
            revision = sqlite.json(f"{study}revisions/", b"{}")
            moved = postgres.new_study("studies/import/", sqlite.bytes(f"{study}archive/"))
            back = sqlite.new_study("studies/import/", postgres.bytes(f"{moved}archive/"))
            expected = sqlite.figures(study)
            for account, path in ((postgres, moved), (sqlite, back)):
                assert account.figures(path) == expected, key
                # Every result of the report, as it is now against as it was on the first server.
                [arrived] = account.json(f"{path}revisions/")["results"]
                changes = account.json(f"{path}revisions/{arrived['id']}/changes/")
                assert (changes["inputs"], changes["results"]) == ([], []), key
                assert arrived["digest"] == revision["digest"]
