"""A real server on a small disk of its own, which is filled to the last byte."""

import subprocess
from contextlib import ExitStack, suppress
from urllib.error import HTTPError

import pytest

from tests.remote import Account, Analyst
from tests.servers import HRA, ROOT, environment, fetch, serving
from tests.waiting import until

pytestmark = pytest.mark.mounts


@pytest.fixture
def mounted(tmp_path):
    def disk(size):
        (folder := tmp_path / size).mkdir()
        command = ["mount", "-t", "tmpfs", "-o", f"size={size}", "hra-test", folder]
        try:
            subprocess.run(command, check=True, capture_output=True)
        except (OSError, subprocess.CalledProcessError):
            pytest.skip("This needs the right to mount a tmpfs.")
        later.callback(subprocess.run, ["umount", "--lazy", folder], check=True)
        return folder

    with ExitStack() as later:
        yield disk


def fill(disk):
    with suppress(OSError), (disk / "filler").open("ab", buffering=0) as file:
        while True:
            file.write(bytes(1 << 16))


def refusal(ask):
    with pytest.raises(HTTPError) as raised:
        ask()
    assert raised.value.code == 503
    return raised.value.read().decode()


def test_a_save_a_run_and_a_backup_say_why_and_all_goes_on_once_there_is_room(mounted, tmp_path):
    disk, small = mounted("96m"), mounted("16k")
    env = environment(disk / "data")

    def hra(*words):
        return subprocess.run([*HRA, *words], env=env, cwd=ROOT, capture_output=True, text=True)

    with serving([*HRA, "serve"], env) as server:
        analyst = Analyst(account := Account.add(server.url, env))
        study, tanker = account.new_study(), account.new_study("tanker")
        analyst.start_bootstrap(2000)
        analyst.wait_for_attempt(1)
        fill(disk)
        assert "disk is full" in refusal(lambda: account.call(f"{study}tasks/", {"title": "Lost"}))
        assert "disk is full" in refusal(lambda: fetch(f"{server.url}/healthz"))
        analyst.assert_one_result(attempts=1)
    fill(disk)

    with serving([*HRA, "serve", "--demo"], env) as server:
        account.url = server.url
        assert account.call(f"{study}report.pdf").startswith(b"%PDF")
        ordered = refusal(lambda: account.call(f"{tanker}trees/run/", {"kind": "tree-importance"}))
        assert "disk is full" in ordered
        done = hra("backup", tmp_path / "elsewhere.hra.gz")
        assert done.stderr == "Backed up 1 account and 3 studies.\n"
        key = hra("keygen", tmp_path / "key").stdout.strip()
        for options in ([], ["--encrypt-to", key]):
            done = hra("backup", file := small / "a.hra.gz", *options)
            cause = f"hra backup: {file}: Cannot be written: No space left on device.\n"
            assert (done.returncode, done.stderr, list(small.iterdir())) == (2, cause, [])

        (disk / "filler").unlink()
        assert fetch(f"{server.url}/healthz") == "ok"
        account.call(f"{study}tasks/", {"title": "Kept"})
        assert [task["title"] for task in account.all(f"{study}tasks/")] == ["A job", "Kept"]
        until(lambda: (disk / "data" / "reserve").stat().st_size == 8 * 2**20)
    assert sorted(each.name for each in disk.iterdir()) == ["data"]
