"""The public models beside the repository, and SCRAM. Tests that need either skip without it."""

import csv
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from hra_core.formats.open_psa import read_open_psa

MODELS = Path(__file__).resolve().parents[4] / "shared" / "models"
needs_models = pytest.mark.public_models
needs_scram = pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")


def expected_rows(folder):
    if not MODELS.is_dir():
        return []
    with (MODELS / folder / "expected.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_public(name):
    return read_open_psa({name: (MODELS / f"{name}.xml").read_bytes()})


def ask_scram(content, folder):
    """SCRAM's probability of each top gate or sequence. It prints six digits."""
    (folder / "model.xml").write_bytes(content)
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", "-l", "1", "model.xml"]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=60)
    assert done.returncode == 0, done.stderr.decode()
    report = ElementTree.fromstring(done.stdout)
    sequences = {each.get("name"): float(each.get("value")) for each in report.iter("sequence")}
    return sequences or {
        each.get("name"): float(each.get("probability")) for each in report.iter("sum-of-products")
    }
