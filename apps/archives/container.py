"""The file itself: a ZIP of a manifest, a JSON Lines file for each table, and attached files."""

import json
import re
import struct
import zlib
from dataclasses import dataclass, field
from hashlib import sha256
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.archives import versions
from apps.archives.limits import MEGABYTE, Limits, limits
from apps.archives.versions import Row, Tables
from apps.common.text import printable
from apps.projects.archive.values import too_deep
from hra_core import __version__
from hra_core.errors import InputError

MEDIA_TYPE = "application/zip"
_MANIFEST = "manifest.json"
_TABLE = re.compile(r"tables/([a-z0-9_]+\.[a-z0-9_]+)\.jsonl")
_FILE = re.compile(r"files/([0-9a-f]{64})")
_DIRECTORY_ENTRY = b"PK\x01\x02"
_LONGEST_MANIFEST = 100_000
_FIRST_WITH_DEPENDENCE = 3
"""Before this version, results took human failures as independent."""
_DAMAGE = (
    *(BadZipFile, zlib.error, struct.error, EOFError, OSError),
    *(NotImplementedError, RuntimeError, ValueError, OverflowError),
)


@dataclass
class Document:
    """An archive's content, as JSON holds it."""

    tables: Tables = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    """By their SHA-256."""
    software_version: str = __version__
    exported_at: str = field(default_factory=lambda: timezone.now().isoformat(timespec="seconds"))


def pack(document: Document) -> bytes:
    manifest = {
        "format": versions.FORMAT,
        "version": versions.VERSION,
        "software_version": document.software_version,
        "exported_at": document.exported_at,
        "rows": {name: len(rows) for name, rows in document.tables.items()},
    }
    encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode
    with ZipFile(packed := BytesIO(), "w", ZIP_DEFLATED) as file:
        file.writestr(_MANIFEST, json.dumps(manifest, indent=2))
        for name, rows in document.tables.items():
            if rows:
                file.writestr(f"tables/{name}.jsonl", "".join(f"{encode(row)}\n" for row in rows))
        for digest, content in document.files.items():
            file.writestr(f"files/{digest}", content)
    return packed.getvalue()


def unpack(content: bytes) -> Document:
    """In the present version's form. Every limit is checked before any row is parsed."""
    allowed = limits()
    file = _opened(content, allowed)
    manifest = _manifest(file)
    members = [m for m in file.infolist() if not m.is_dir() and m.filename != _MANIFEST]
    if sum(member.file_size for member in members) > allowed.unpacked_megabytes * MEGABYTE:
        cause = _("Unpacked, an archive may hold at most %d MB.")
        raise _too_large(cause % allowed.unpacked_megabytes)
    document = Document({}, {}, manifest["software_version"], manifest["exported_at"])
    texts = {}
    for member in members:
        if found := _TABLE.fullmatch(member.filename):
            texts[found[1]] = _read(file, member)
        elif found := _FILE.fullmatch(member.filename):
            document.files[found[1]] = attached = _read(file, member)
            if sha256(attached).hexdigest() != found[1]:
                raise InputError.at(member.filename, _("This file has been changed."))
        else:
            raise _refusal(_("It has a file that does not belong in it: %.100r.") % member.filename)
    _require_room(list(texts.values()), allowed)
    for name in texts.keys() | manifest["rows"].keys():
        rows = document.tables[name] = _rows(name, texts.pop(name, b""))
        if len(rows) != (listed := manifest["rows"].get(name, 0)):
            cause = _("The manifest lists %(listed)d rows, but there are %(found)d.")
            raise InputError.at(name, cause % {"listed": listed, "found": len(rows)})
    versions.upgrade(document.tables, manifest["version"])
    return document


def predates_dependence(content: bytes) -> bool:
    return bool(_manifest(_opened(content, limits()))["version"] < _FIRST_WITH_DEPENDENCE)


def _refusal(cause: str) -> InputError:
    return InputError.at("archive", cause)


def _too_large(limit: str) -> InputError:
    return _refusal(
        f"{limit} {_('Whoever runs the server can raise this with HRA_ARCHIVE_SCALE.')}"
    )


def _opened(content: bytes, allowed: Limits) -> ZipFile:
    if not content:
        raise _refusal(_("The file is empty."))
    if len(content) > allowed.file_megabytes * MEGABYTE:
        raise _too_large(_("An archive may be at most %d MB.") % allowed.file_megabytes)
    if not content.startswith(b"PK"):
        raise _refusal(_("This is not a study archive, which is a ZIP file ending in .hra.zip."))
    # Counted in the bytes, since merely listing a million members takes many seconds.
    if content.count(_DIRECTORY_ENTRY) > allowed.members:
        raise _too_large(_("An archive may hold at most %d files.") % allowed.members)
    try:
        file = ZipFile(BytesIO(content))
    except _DAMAGE:
        raise _refusal(_("The file is damaged or cut short. Download it again.")) from None
    if len(set(file.namelist())) < len(file.namelist()):
        raise _refusal(_("It holds two files of the same name."))
    return file


def _read(file: ZipFile, member: ZipInfo) -> bytes:
    if member.flag_bits & 1 or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
        raise InputError.at(member.filename, _("Pack it with Deflate, and with no password."))
    try:
        with file.open(member) as opened:
            # Without a size, a member that lies about its own would be unpacked whole.
            return opened.read(member.file_size + 1)
    except _DAMAGE:
        raise InputError.at(member.filename, _("This is damaged. Download it again.")) from None


def _manifest(file: ZipFile) -> dict[str, Any]:
    member = file.getinfo(_MANIFEST) if _MANIFEST in file.namelist() else None
    if member is None or member.file_size > _LONGEST_MANIFEST:
        raise _refusal(_("This is not a study archive: it has no manifest.json of one."))
    manifest = _object(_MANIFEST, _read(file, member).removeprefix(b"\xef\xbb\xbf"))
    if manifest.get("format") != versions.FORMAT:
        raise _refusal(_("This is not a study archive: it has no manifest.json of one."))
    version, counts = manifest.get("version"), manifest.get("rows")
    if type(version) is not int or version < 1:
        raise InputError.at(_MANIFEST, _("“version” should be a whole number from 1 up."))
    if version > versions.VERSION:
        cause = _(
            "This archive has version %(theirs).20s, from a newer HRA Workbench. This one "
            "(%(software)s) reads up to version %(ours)d. Update it, then try again."
        )
        raise _refusal(
            cause % {"theirs": version, "ours": versions.VERSION, "software": __version__}
        )
    for name in ("software_version", "exported_at"):
        text = manifest.get(name)
        if not (isinstance(text, str) and text.isascii() and text == printable(text)[:50]):
            raise InputError.at(_MANIFEST, _("“%s” should be a short text.") % name)
    if not isinstance(counts, dict) or not all(
        type(count) is int and _TABLE.fullmatch(f"tables/{name}.jsonl")
        for name, count in counts.items()
    ):
        raise InputError.at(_MANIFEST, _("“rows” should give the number of rows of each table."))
    return manifest


def _require_room(texts: list[bytes], allowed: Limits) -> None:
    if sum(text.count(b"\n") for text in texts) > allowed.rows:
        raise _too_large(_("An archive may hold at most %s rows.") % f"{allowed.rows:,}")
    if sum(text.count(sign) for text in texts for sign in (b",", b"[", b"{")) > allowed.values:
        raise _too_large(_("An archive may hold at most %s values.") % f"{allowed.values:,}")


def _rows(table: str, text: bytes) -> list[Row]:
    lines = enumerate(text.removeprefix(b"\xef\xbb\xbf").split(b"\n"), 1)
    return [_object(f"{table}, line {number}", line) for number, line in lines if line.strip()]


def _without_repeats(pairs: list[tuple[str, Any]]) -> Row:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise KeyError
    return found


# One decoder for all: `read_json` makes a new one each time, which would triple the time.
_decode = json.JSONDecoder(object_pairs_hook=_without_repeats).decode


def _object(place: str, text: bytes) -> Row:
    try:
        row = _decode(text.decode())
    except json.JSONDecodeError as error:
        cause = _("This is not JSON: %(why)s, at column %(column)d.")
        raise InputError.at(place, cause % {"why": error.msg, "column": error.colno}) from None
    except UnicodeError:
        raise InputError.at(place, _("This is not UTF-8 text.")) from None
    except KeyError:
        raise InputError.at(place, _("A name is given twice in one object.")) from None
    except RecursionError:
        raise InputError.at(place, too_deep()) from None
    except ValueError:
        raise InputError.at(place, _("A number has too many digits.")) from None
    if not isinstance(row, dict):
        raise InputError.at(place, _("This should be an object with named fields."))
    return row
