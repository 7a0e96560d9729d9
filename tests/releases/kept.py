"""The files that each release made, in a folder named by its version."""

import json
import lzma
from pathlib import Path

KEPT = Path(__file__).parent / "kept"
RELEASES = sorted(folder for folder in KEPT.glob("*") if folder.is_dir())


def read(release, name):
    return json.loads(lzma.decompress((release / f"{name}.json.xz").read_bytes()))


def write(release, name, value):
    (release / f"{name}.json.xz").write_bytes(lzma.compress(json.dumps(value, indent=1).encode()))
