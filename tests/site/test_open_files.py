"""Windows neither removes nor renames a file that is open. These tests have the same rule."""

import gzip
import subprocess
import sys

from tests.servers import ROOT, environment
from tests.site.test_backups import KEPT, sql

AS_ON_WINDOWS = """
import os, sys, psutil
from hra_site.cli import main

def refuse_if_open(event, arguments):
    if event in ("os.remove", "os.rename"):
        folder = arguments[1 if event == "os.remove" else 2]
        held = [os.fstat(file.fd) for file in psutil.Process().open_files()]
        target = os.lstat(arguments[0], dir_fd=folder if folder >= 0 else None)
        if any(os.path.samestat(target, each) for each in held):
            raise PermissionError(13, "The file is in use by a process")

sys.addaudithook(refuse_if_open)
sys.exit(main())
"""


def hra(folder, *words):
    command = [sys.executable, "-c", AS_ON_WINDOWS, *words]
    env = environment(folder / "data")
    return subprocess.run(command, env=env, cwd=ROOT, capture_output=True, text=True)


def test_a_refused_backup_gives_its_own_cause_and_leaves_nothing(tmp_path):
    done = hra(tmp_path, "backup", tmp_path / "new.hra.gz")
    assert "no account to back up" in done.stderr
    assert [file.name for file in tmp_path.iterdir()] == ["data"]


def test_a_restore_and_a_backup_clear_up_after_themselves(tmp_path):
    for words in (("restore", KEPT / "0.1.0.hra.gz"), ("backup", tmp_path / "new.hra.gz")):
        done = hra(tmp_path, *words)
        assert done.returncode == 0, done.stderr
    assert sorted(file.name for file in tmp_path.iterdir()) == ["data", "new.hra.gz"]
    assert not list(tmp_path.glob("data/backup-*"))


def test_a_restore_that_stops_halfway_gives_its_own_cause(tmp_path):
    plain, packed = tmp_path / "plain", tmp_path / "damaged.hra.gz"
    plain.write_bytes(gzip.decompress((KEPT / "0.1.0.hra.gz").read_bytes()))
    nameless = ", ".join(["(NULL, NULL, NULL)"] * 300)
    sql(
        plain,
        "DROP TABLE auth_group_permissions",
        "CREATE TABLE auth_group_permissions (id, group_id, permission_id)",
        f"INSERT INTO auth_group_permissions VALUES {nameless}",
    )
    packed.write_bytes(gzip.compress(plain.read_bytes()))
    done = hra(tmp_path, "restore", packed)
    assert (done.returncode, done.stderr.split(": ")[1]) == (2, "auth_group_permissions")
