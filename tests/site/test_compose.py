"""The compose file's own commands, settings and health checks, and the loss of its services."""

import re
import subprocess
import sys
from contextlib import suppress
from http.client import HTTPConnection

import pytest

from benchmarks.compose import (
    compose_file,
    example_settings,
    family,
    free_ports,
    instructions,
)
from tests.remote import Account, Analyst, Writer
from tests.servers import ROOT, environment, fetch, has_ended, own_stack
from tests.waiting import until

SECRETS = {"HRA_SECRET_KEY": "made-up-key", "POSTGRES_PASSWORD": "made-up-password"}


@pytest.fixture(scope="module")
def started():
    """Two web servers have started together on an empty database. One is left."""
    with own_stack(HRA_WORKER_SILENCE="4", HRA_PROCESSES="2") as stack:
        stack.up("database", "redis")
        stack.start("web")
        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(stack.places, "8000", str(*free_ports(1)))
            stack.start("web", "second")
        for label in ("web", "second"):
            process = stack.processes[label]
            until(lambda p=process, s=label: p.poll() or "Ctrl+C" in stack.log(s), 300)
            assert process.poll() is None, stack.log(label)
        links = re.findall(r"http\S+/setup/\S+", stack.log("web") + stack.log("second"))
        stack.first_pages = dict(zip(links, map(fetch, links), strict=True))
        stack.kill("second")
        stack.account = Account.add(stack.url, stack.environment("web"))
        yield stack


@pytest.fixture
def stack(started):
    started.up("database", "redis", "web", "worker")
    return started


@pytest.mark.parametrize("name", SECRETS)
def test_there_is_no_built_in_secret(name):
    assert example_settings()[name] == ""
    with pytest.raises(ValueError, match=name):
        compose_file(example_settings() | SECRETS | {name: ""})


def test_what_only_an_engine_would_act_on():
    whole = compose_file(example_settings() | SECRETS)
    services = whole["services"]
    assert instructions("USER") == ["10001"]
    assert services["web"]["environment"] == services["worker"]["environment"]
    published = {name: each["ports"] for name, each in services.items() if "ports" in each}
    assert published == {"web": ["127.0.0.1:8000:8000"]}
    assert not any("container_name" in each for each in services.values())  # It forbids scaling.
    mounted = {v.split(":")[0] for each in services.values() for v in each.get("volumes", ())}
    assert mounted == {*whole["volumes"]}


def test_servers_that_start_together_each_print_a_link_that_works(stack):
    assert ["Create the first account" in page for page in stack.first_pages.values()] == [True] * 2
    for link in stack.first_pages:
        assert stack.log("web").count(link.split("/")[-2]) <= 1  # No log repeats it.


def test_workers_scale_out_and_each_host_has_its_own_health(stack):
    first = stack.processes["worker"]
    stack.start("worker", "another")
    assert stack.stop("worker") == 0
    analyst = Analyst(stack.account)
    analyst.wait_until_idle()
    assert first.poll() == 0
    elsewhere = "import socket, hra_site.cli as c; socket.gethostname = lambda: 'other'; c.main()"
    checked = stack.run("worker", "python", "-c", elsewhere, "worker", "--check")
    assert (checked.returncode, b"No worker on this host" in checked.stderr) == (1, True)
    assert stack.stop("another") == 0
    assert not stack.is_healthy("worker")


def test_with_redis_down_editing_goes_on_and_runs_wait(stack):
    before = dict(stack.processes)
    stack.kill("redis")
    assert not stack.is_healthy("redis")
    analyst = Analyst(stack.account)
    with Writer(stack.account) as writer:
        until(lambda: all(run["waits_for_worker"] for run in analyst.call("runs/")["results"]))
    assert (writer.was_cut_off, writer.stored()) == (False, writer.acknowledged)
    assert {run["status"] for run in analyst.call("runs/")["results"]} == {"queued"}
    assert (stack.is_healthy("web"), stack.is_healthy("worker")) == (True, False)
    assert stack.account.call(f"{stack.account.new_study()}revisions/", {})["number"] == 1
    stack.up("redis")
    analyst.wait_until_idle()
    assert (before["web"].poll(), before["worker"].poll()) == (None, None)


def test_a_save_does_not_wait_for_a_frozen_redis(stack):
    analyst = Analyst(stack.account)
    analyst.wait_until_idle()
    with stack.frozen("redis"):
        analyst.start_bootstrap(200)
        given_up = f"Redis does not answer. Run {analyst.path.split('/')[1]} waits"
        assert given_up not in stack.log("web")
        until(lambda: given_up in stack.log("web"))
    analyst.assert_one_result(attempts=1)


def test_killing_the_server_and_its_database_loses_nothing_acknowledged(stack):
    with Writer(stack.account) as writer:
        stack.kill("web")
        stack.kill("database")
    stack.up("web")
    writer.assert_nothing_lost()


@pytest.mark.parametrize("way", ["terminate", "kill"])
def test_gunicorn_leaves_no_child(stack, way):
    server = stack.processes["web"]
    until(lambda: len(family(server)) == 3)
    processes = family(server)
    getattr(server, way)()
    assert server.wait(60) == {"terminate": 0, "kill": -9}[way]
    until(lambda: all(map(has_ended, processes)))
    assert not stack.is_healthy("web")


def test_gunicorn_limits_a_body_and_reads_a_chunked_one(stack):
    def status(body, **more):
        headers = {"Authorization": f"Bearer {stack.account.token}", **more}
        headers["Content-Type"] = "application/json"
        connection = HTTPConnection("127.0.0.1", stack.ports["web"], timeout=60)
        with suppress(BrokenPipeError, ConnectionResetError):
            connection.request("POST", "/api/v1/studies/", body, headers)
        with connection.getresponse() as response:
            return response.status

    assert status(iter([b'{"name": ', b'"In pieces"}'])) == 201
    assert status(b"", **{"Content-Length": str(100 * 2**20 + 1)}) == 413


@pytest.mark.parametrize("options", [[], ["--embedded"]], ids=["team", "embedded"])
def test_a_short_load_has_no_error_and_loses_nothing(tmp_path, options):
    own_stack()  # Skips without the programs.
    command = [sys.executable, "-m", "benchmarks.load", "--seconds=3", "--people=12", *options]
    done = subprocess.run(command, env=environment(tmp_path), cwd=ROOT, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert b"Errors: 0. Lost: 0." in done.stdout and b"A submission: " in done.stdout
