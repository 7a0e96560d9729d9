"""A method is one core module, one folder and one line of registration."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.apps.archives.files import Opened, exported, refusal
from tests.apps.failure_events.sheets import Worksheet

ROOT, DUMMY = Path(__file__).parents[3], Path(__file__).parent / "dummy"


def test_a_method_added_to_a_copy_of_the_source_works_everywhere(tmp_path):
    for name in ("apps", "hra_core", "hra_site", "templates", "static", "tests"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("kept"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)

    shutil.copy(DUMMY / "core.py", tmp_path / "hra_core/dummy.py")
    shutil.copytree(DUMMY / "folder", tmp_path / "apps/failure_events/methods/dummy_count")
    registry, start = tmp_path / "hra_core/registry.py", "_MODULES = {\n"
    line = '    "dummy-count": "hra_core.dummy",\n'
    registry.write_text(registry.read_text("utf-8").replace(start, start + line), "utf-8")

    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", DUMMY.relative_to(ROOT) / "checks.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_an_unknown_method_is_refused_with_the_known_ones(empty):
    event = Worksheet(empty, "heart").event
    [cause] = empty.post("quantifications/", 400, event=event, method="dummy-count")["method"]
    assert "dummy-count" in cause and "spar-h" in cause

    opened = Opened(exported(empty))
    opened["quantification"][0]["method"] = "dummy-count"
    assert f"quantification, line 1, method: {cause}" in refusal(empty.client, opened.packed())
