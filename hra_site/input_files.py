"""The files that a command is given."""

import sys
from itertools import islice
from pathlib import Path

from hra_core.errors import InputError, Problem


def contents(names: list[str], most_bytes: int) -> dict[str, bytes]:
    contents, problems = {}, []
    for name in dict.fromkeys(names):
        try:
            if name == "-":
                contents["standard input"] = sys.stdin.buffer.read(most_bytes)
            else:
                with Path(name).open("rb") as file:
                    contents[name] = file.read(most_bytes)
        except OSError as error:
            problems.append(Problem(name, f"Cannot be read: {error.strerror}."))
    if problems:
        raise InputError(problems)
    return contents


def model_contents(names: list[str]) -> dict[str, bytes]:
    """A folder stands for the files in it, and a MAR-D index for those of its files that exist."""
    from hra_core.formats.model_files import LARGEST_FILE, LARGEST_MODEL, MOST_FILES

    found: list[str] = []
    for name in names:
        path = Path(name)
        if path.is_dir():
            shown = (x for x in path.rglob("*") if not _is_hidden(x.relative_to(path)))
            files = sorted(islice(filter(Path.is_file, shown), MOST_FILES + 1))
        elif path.suffix.upper() == ".MARD" and path.is_file():
            files = _listed(path)
        else:
            found.append(name)
            continue
        if len(files) > MOST_FILES or sum(x.stat().st_size for x in files) > LARGEST_MODEL:
            limit = f"{MOST_FILES:,} files, or {LARGEST_MODEL >> 20} MB"
            raise InputError.at(name, f"It holds more than the limit of {limit}.")
        if not files:
            raise InputError.at(name, "None of a model's files was found by it.")
        found += map(str, files)
    return contents(found, LARGEST_FILE + 1)


def _is_hidden(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts)


def _listed(index: Path) -> list[Path]:
    """Only files in the index's own folder, or beneath it. Their case may differ."""
    text = contents([str(index)], 1 << 20)[str(index)].decode("cp1252", "replace")
    found = []
    for line in text.splitlines()[:1000]:
        path: Path | None = index.parent
        for part in line.strip().replace("\\", "/").lower().split("/"):
            children = path.iterdir() if path and path.is_dir() else ()
            path = next((each for each in children if each.name.lower() == part), None)
        found += [path] if path and path.is_file() else []
    return found
