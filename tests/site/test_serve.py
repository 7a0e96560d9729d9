import signal
import socket
import subprocess

import psutil
import pytest

from tests.remote import Account, Analyst, Writer
from tests.servers import HRA, ROOT, assert_serves_styled_pages, environment, has_ended, serving
from tests.waiting import until


def run(*words, env):
    return subprocess.run([*HRA, *words], env=env, cwd=ROOT, capture_output=True, text=True)


def test_first_start_and_restart(tmp_path):
    folder = tmp_path / "named"
    command = [*HRA, "serve", "--demo", "--data-dir", str(folder)]
    with serving(command, environment(tmp_path / "unused")) as server:
        assert_serves_styled_pages(server)
    assert server.returncode == 0
    key = (folder / "secret_key").read_text()
    assert len(key) > 50
    assert (folder / "secret_key").stat().st_mode & 0o077 == 0
    assert run("manage", "add_user", "a@example.org", env=environment(folder)).returncode == 0
    with serving(command, environment(folder)) as server:
        assert "/setup/" not in server.printed
    assert (folder / "secret_key").read_text() == key
    assert not (tmp_path / "unused").exists()


def test_however_it_is_stopped_it_loses_nothing_and_leaves_no_child(tmp_path):
    env, analyst, writers = environment(tmp_path, HRA_WORKER_SILENCE="3"), None, []
    for sign in (signal.SIGTERM, signal.SIGINT, signal.SIGKILL):
        with serving([*HRA, "serve"], env) as server:
            if analyst is None:
                analyst = Analyst(Account.add(server.url, env))
                analyst.start_bootstrap(10_000)
            analyst.account.url = server.url
            analyst.run_when(lambda run: run["status"] == "running" and run["progress"] > 0)
            children = psutil.Process(server.pid).children(recursive=True)
            assert children
            with Writer(analyst.account) as writer:
                server.send_signal(sign)
                server.wait(60)
            writers.append(writer)
        if sign == signal.SIGKILL:
            until(lambda children=children: all(map(has_ended, children)))
        else:
            assert (server.returncode, [c for c in children if c.is_running()]) == (0, [])
    with serving([*HRA, "serve"], env) as server:
        analyst.account.url = server.url
        for writer in writers:
            writer.assert_nothing_lost()


@pytest.mark.parametrize(
    ("count", "named"), [("0", "--processes: Give 1 or more"), ("2", "REDIS_URL: With --processes")]
)
def test_several_processes_need_a_count_and_workers(tmp_path, count, named):
    done = run("serve", "--port", "0", "--processes", count, env=environment(tmp_path))
    assert done.returncode == 2
    assert named in done.stderr


def test_a_port_in_use(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", "--port", str(taken.getsockname()[1]), env=environment(tmp_path))
    assert done.returncode == 2
    assert "Choose another with --host or --port" in done.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [("DATABASE_URL", "mysql://x"), ("HRA_URL", "example.org"), ("HRA_DEBUG", "maybe")],
)
@pytest.mark.parametrize("words", [("serve", "--port", "0"), ("manage", "check")])
def test_a_bad_setting_is_named(tmp_path, words, name, value):
    done = run(*words, env=environment(tmp_path, **{name: value}))
    assert (done.returncode, done.stderr.split(": ")[1]) == (2, name)
