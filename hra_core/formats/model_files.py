"""The one way in for a model's files: it unpacks them, and tells their format."""

import io
import zipfile
import zlib
from collections.abc import Mapping

from hra_core.collector import collector_paused
from hra_core.errors import InputError, Problem
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.model_reading import ModelReading, extension_of

LARGEST_FILE = 64 << 20
LARGEST_MODEL = 256 << 20
MOST_FILES = 1000

_TABLES = ("CSV", "TSV", "XLSX", "XLSM", "XLS", "ODS")
_FROM_CAFTA = "This is one of CAFTA's own files. Export an FTREX .ftp file and the basic events."
_FROM_SAPHIRE = "This is SAPHIRE's own database. Export the project as MAR-D flat files."
_BINARY = dict.fromkeys(("CAF", "RR", "CUT"), _FROM_CAFTA)
_BINARY |= dict.fromkeys(("SRA", "DAT", "IDX", "BLK"), _FROM_SAPHIRE)


def read_model_files(
    files: Mapping[str, bytes],
    *,
    mission_time: float | None = None,
    ignore_rules: bool = False,
    accept_house_events: bool = False,
) -> ModelReading:
    """Open-PSA, MAR-D, FTREX with CAFTA's list of events, or a table of gates; loose or in zips.

    `files` holds each file's content by its name. The last two options are for MAR-D.
    """
    with collector_paused():
        by_kind, passed_over = _sorted(_unpacked(files))
        tables = by_kind.pop("table", {})
        if len(by_kind) > 1:
            names = some_of(next(iter(each)) for each in by_kind.values())
            raise InputError.at(names, "These are of different formats. Give one model at a time.")
        kind, own = next(iter(by_kind.items()), ("table", tables))
        if kind in ("table", "ftp") and (len(own) != 1 or len(tables) > 1):
            cause = "Give one such file at a time." if own else "There is no model's file here."
            raise InputError.at(some_of([*own, *tables] or files), cause)
        passed_over += tables if kind in ("xml", "mard") else ()
        if kind == "xml":
            from hra_core.formats.open_psa.plant import read_files

            reading = read_files(own, mission_time)
        elif kind == "mard":
            from hra_core.formats.mard import read_mard

            passed_over = []  # An export has dozens of files that repeat the others.
            reading = read_mard(
                own, ignore_rules=ignore_rules, accept_house_events=accept_house_events
            )
        else:
            reading = _with_table(own if kind == "ftp" else {}, tables)
    if passed_over:
        reading.remarks.append(f"These files were not read: {some_of(passed_over)}.")
    if mission_time is not None and reading.model.mission_time != mission_time:
        reading.model = FaultTreeModel.read(dict(reading.model) | {"mission_time": mission_time})
    return reading


def _with_table(ftp: Mapping[str, bytes], tables: Mapping[str, bytes]) -> ModelReading:
    from hra_core.formats.ftrex import read_ftp

    listed = None
    for name, content in tables.items():
        from hra_core.formats.gates.layout import GateLayout
        from hra_core.formats.tables.reading import read_table

        table = read_table(GateLayout(), content)
        try:
            listed = ModelReading(table.result(), "Spreadsheet", [*table.report.notes])
        except InputError as error:
            found = (Problem(f"{name}, {at}".rstrip(", "), why) for at, why in error.problems)
            raise InputError(found) from None
    for name, content in ftp.items():
        return read_ftp(name, content, listed.model if listed else None)
    assert listed
    return listed


def _unpacked(files: Mapping[str, bytes]) -> dict[str, bytes]:
    found: dict[str, bytes] = {}
    for name, content in files.items():
        if len(content) > LARGEST_FILE:
            cause = f"The file is larger than the limit of {LARGEST_FILE >> 20} MB."
            raise InputError.at(name, cause)
        is_zip = extension_of(name) == "ZIP" or content.startswith(b"PK\x03\x04")
        if is_zip and extension_of(name) not in _TABLES:
            room = LARGEST_MODEL - sum(map(len, found.values()))
            parts = _parts(name, content, room)
            found |= {f"{name}/{x}" if len(files) > 1 else x: part for x, part in parts.items()}
        else:
            found[name] = content
    return found


def _parts(name: str, content: bytes, room: int) -> dict[str, bytes]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
        parts = [x for x in archive.infolist() if not x.is_dir() and not _is_hidden(x.filename)]
        if len(parts) > MOST_FILES:
            raise InputError.at(name, f"It holds more files than the limit of {MOST_FILES:,}.")
        # No part is unpacked beyond the size that it states, so a false one gains nothing.
        if sum(part.file_size for part in parts) > room:
            cause = f"This unpacks to more than the limit of {LARGEST_MODEL >> 20} MB."
            raise InputError.at(name, cause)
        if any(x.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for x in parts):
            raise zipfile.BadZipFile
        if len({part.filename for part in parts}) < len(parts):
            raise InputError.at(name, "It holds two files of one name.")
        return {part.filename: archive.read(part) for part in parts}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        cause = "This zip cannot be opened: it is damaged, locked, or packed in an unusual way."
        raise InputError.at(name, cause) from None


def _is_hidden(path: str) -> bool:
    return any(part.startswith((".", "__MACOSX")) for part in path.replace("./", "").split("/"))


def _sorted(files: Mapping[str, bytes]) -> tuple[dict[str, dict[str, bytes]], list[str]]:
    """By kind, and those of no kind."""
    kinds = {name: _kind(name, content) for name, content in files.items()}
    if not any(kinds.values()):
        for name, content in files.items():
            if cause := _BINARY.get(
                extension_of(name), _is_of_cafta(name, content) and _FROM_CAFTA
            ):
                raise InputError.at(name, cause)
        # The Open-PSA reader then says what is wrong with it.
        kinds = dict.fromkeys(files, "xml") if len(files) < 3 else kinds
    by_kind: dict[str, dict[str, bytes]] = {}
    for name, kind in kinds.items():
        by_kind.setdefault(kind, {})[name] = files[name]
    return by_kind, list(by_kind.pop("", ()))


def _is_of_cafta(name: str, content: bytes) -> bool:
    """SAPHIRE has a text file of the same extension."""
    return extension_of(name) == "ETA" and b"\0" in content


def _kind(name: str, content: bytes) -> str:
    extension = extension_of(name)
    if extension in ("XML", "OPSA", "PSA"):
        return "xml"
    if extension == "FTP" or extension in _TABLES:
        return "ftp" if extension == "FTP" else "table"
    from hra_core.formats.mard import EXTENSIONS

    if extension in EXTENSIONS:
        return "" if _is_of_cafta(name, content) else "mard"
    if content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<"):
        return "" if extension in ("HTML", "HTM", "SVG") else "xml"
    return "ftp" if b"\nENDTREE" in content else ""
