"""The package as users get it: in a new environment, outside the checkout, with no extras."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from html import unescape
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from benchmarks.compose import instructions
from tests.clients import PASSWORD
from tests.remote import Account, Analyst
from tests.report_files import FORMS, text_in
from tests.servers import ROOT, assert_serves_styled_pages, environment, own_stack, serving
from tests.waiting import until

pytestmark = pytest.mark.installs

PROJECT = ROOT / "pyproject.toml"
# The system's certificates, as pip has them.
UV = [sys.executable, "-m", "uv", "--quiet", "--system-certs"]


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source distribution, so that this is known to be whole too."""
    folder = tmp_path_factory.mktemp("built")
    subprocess.run([*UV, "build", "--python", sys.executable, "-o", folder, ROOT], check=True)
    [built] = folder.glob("*.whl")
    return built


@pytest.fixture
def programs(tmp_path):
    subprocess.run([*UV, "venv", "--python", sys.executable, tmp_path / "venv"], check=True)
    yield tmp_path / "venv" / "bin"
    shutil.rmtree(tmp_path / "venv")


def install(programs, *words):
    command = [*UV, "pip", "install", "--python", programs / "python", *words]
    subprocess.run(command, env=environment(programs), check=True)


def assert_at_the_lower_bounds(programs):
    """One that cannot be installed beside the others is no true bound."""
    listing = [*UV, "pip", "list", "--python", programs / "python", "--format", "json"]
    found = {each["name"]: each["version"] for each in json.loads(subprocess.check_output(listing))}
    for needed in map(Requirement, tomllib.loads(PROJECT.read_text())["project"]["dependencies"]):
        [least] = (Version(bound.version) for bound in needed.specifier if bound.operator == ">=")
        assert (needed.name, Version(found[canonicalize_name(needed.name)])) == (needed.name, least)


def first_browser(server):
    """Makes the first account. Gives a function that reads a page as that user."""
    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def read(url, data=None):
        with browser.open(url, data, timeout=300) as response:
            return response.read().decode(errors="replace")

    link = re.search(r"http\S+/setup/\S+", server.printed)[0]
    token = re.search(r'"csrfmiddlewaretoken" value="(\w+)"', read(link))[1]
    form = {"email": "first@example.org", "password1": PASSWORD, "password2": PASSWORD}
    read(link, urlencode(form | {"csrfmiddlewaretoken": token}).encode())
    return lambda path: read(server.url + path)


class Tanker(Analyst):
    """Has the made-up example, and does with it what a study's team would."""

    def __init__(self, account):
        self.account, self.under = account, account.new_study("tanker")

    def row(self, route, **values):
        return next(row for row in self.call(route)["results"] if values.items() <= row.items())

    def probability(self, task):
        return self.call(f"cream-results/{task}/")["probability"]

    def hear_the_experts(self):
        """All find the training inadequate, which can only make a failure more likely."""
        task = self.row("tasks/", asked=True)["id"]
        before = self.probability(task)
        answer = {"task": task, "condition": "training", "level": "inadequate"}
        for row in self.call("experts/")["results"]:
            secret = self.call(f"experts/{row['id']}/link/", {})["url"].partition("#")[2]
            expert = Account(self.account.url, secret, "Expert")
            sent = {"round": expert.call("questionnaire/")["round"]["id"], "answers": [answer]}
            assert expert.call("questionnaire/answers/", sent) == {"refused": []}
        assert self.probability(task) > before

    def sample_the_time_available(self):
        own = {"quantification": self.row("quantifications/", method="time-reliability")["id"]}
        sheet = f"quantifications/{own['quantification']}/"
        self.call("code-parameters/", own | {"name": "room", "base": 22, "low": 10, "high": 30})
        source = self.row("worksheet-answers/", question="source", **own)
        change = {"version": source["version"], "value": "formula"}
        self.account.call(f"{self.under}worksheet-answers/{source['id']}/", change, "PATCH")
        answers = {"formula": "room", "formula_unit": "minutes", "size": 20, "family": "lognormal"}
        for question, value in answers.items():
            self.call("worksheet-answers/", own | {"question": question, "value": value})
        self.path = f"runs/{self.call(f'{sheet}run/', {'kind': 'latin-hypercube'})['id']}/"
        run = self.run_when(lambda run: run["status"] not in ("queued", "running"))
        assert run["status"] == "done", run["message"]
        design = self.call(f"{sheet}download/?stage=design").decode("utf-8-sig").splitlines()
        # A Latin hypercube has one value in each twentieth of the range.
        assert sorted(int(float(row["room"])) for row in csv.DictReader(design)) == [*range(10, 30)]
        assert 0 < self.call(f"{sheet}result/")["probability"] < 1

    def report(self, form):
        asked = f"report.{form}"
        return text_in(until(lambda: isinstance(f := self.call(asked), bytes) and f, 300), form)


@pytest.mark.parametrize("resolution", ["highest", "lowest-direct"])
def test_the_wheel_alone_takes_an_example_from_an_answer_to_a_pdf(
    wheel, programs, tmp_path, resolution
):
    # Naming the project's file makes its dependencies the direct ones.
    chosen = "--only-binary", ":all:", "--resolution", resolution, "-r", PROJECT, wheel
    install(programs, *chosen)
    if resolution == "lowest-direct":
        assert_at_the_lower_bounds(programs)
    hra = programs / "hra"
    with own_stack() as stack:
        stack.up("database", "redis")
        given = stack.environment("web")
        services = {name: given[name] for name in ("DATABASE_URL", "PGPASSWORD", "REDIS_URL")}
        env = environment(tmp_path / "data", **services)
        with (
            serving([hra, "serve"], env, tmp_path) as server,
            subprocess.Popen([hra, "worker"], env=env, cwd=tmp_path) as worker,
        ):
            try:
                assert_serves_styled_pages(server)
                read = first_browser(server)
                tanker = Tanker(Account.add(server.url, env, [hra], tmp_path))
                assert "/api/v1/studies/" in tanker.account.call("schema/?format=json").decode()
                tanker.hear_the_experts()
                assert worker.poll() is None
                tanker.sample_the_time_available()
                for form in FORMS:
                    assert "Latin hypercube" in tanker.report(form)

                tanker.call("members/", {"email": "first@example.org", "role": "owner"})
                links = re.findall(r'href="(/[^"#]*/)"', read(f"/{tanker.under}"))
                assert len(set(links)) > 10
                for link in set(links):
                    read(unescape(link))
            finally:
                worker.terminate()
        if resolution == "lowest-direct":
            install(programs, *chosen, "--extra", "server")
            with serving([hra, "serve", "--processes", "1"], env, tmp_path) as server:
                tanker.account.url = server.url
                assert tanker.call("")["example"] == "tanker"


def install_as_the_image_does(folder, programs):
    """The Dockerfile's own COPY and pip lines, with only what .dockerignore lets through."""
    let_through = {line[1:] for line in (ROOT / ".dockerignore").read_text().split() if "!" in line}
    subprocess.run([programs / "python", "-m", "ensurepip", "--default-pip"], check=True)
    folder.mkdir()
    for *names, place in map(str.split, instructions("COPY")):
        assert let_through >= {*names}
        for name in names:
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(
                ROOT / name, folder / place
            )
    [line] = [line for line in instructions("RUN") if line.startswith("pip ")]
    path = f"{programs}{os.pathsep}{os.environ['PATH']}"
    env = environment(folder, PATH=path, PIP_QUIET="1")
    subprocess.run(f"{line} --no-compile", shell=True, cwd=folder, env=env, check=True)
    shutil.rmtree(folder)
    imported = [programs / "python", "-c", "import hra_site.serving.gunicorn_server"]
    subprocess.run(imported, cwd=programs, env=env, check=True)


@pytest.mark.parametrize("source", ["git", "Dockerfile"])
def test_other_ways_to_install_serve_from_sqlite(programs, tmp_path, source):
    env = environment(tmp_path)
    if source == "git":
        install(programs, f"hra-workbench @ git+{ROOT.as_uri()}")
    else:
        install_as_the_image_does(tmp_path / "context", programs)
    with serving([programs / "hra", "serve", "--demo"], env, tmp_path) as server:
        assert_serves_styled_pages(server)
        analyst = Analyst(Account.add(server.url, env, [programs / "hra"], tmp_path))
        analyst.start_bootstrap(200)
        analyst.assert_one_result(attempts=1)
        report = analyst.account.call(f"{analyst.under}report.pdf")
        assert analyst.call("")["name"] in text_in(report, "pdf")
