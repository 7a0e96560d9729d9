"""The backup's file: packing a database into it, and getting one back out."""

import gzip
import os
import shutil
import sqlite3
import sys
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import IO

from django.utils import timezone

from hra_core import __version__
from hra_core.errors import InputError
from hra_site.backups.encryption import HEADER, decrypt

STANDARD_STREAM = "-"
_FORMAT = 1
_NOT_A_BACKUP = "This is not a file from hra backup. A study's archive is imported in the browser."


@contextmanager
def new_file(name: str) -> Iterator[IO[bytes]]:
    """Readable by its owner alone. It takes its name only when whole, and never another's place."""
    if name == STANDARD_STREAM:
        if sys.stdout.isatty():
            raise InputError.at(name, "Standard output is a terminal. Send it to a file.")
        try:
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            # Else Python would flush what is left on its way out, and fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise InputError.at(
                "standard output", f"Cannot be written: {error.strerror}."
            ) from None
        return
    file = Path(name)
    exists = InputError.at(name, "This exists already, and is left as it is. Choose another name.")
    if os.path.lexists(file):
        raise exists
    try:
        with NamedTemporaryFile(dir=file.parent, suffix=".part", delete=False) as draft:
            try:
                yield draft
                draft.flush()
                os.fsync(draft.fileno())
                draft.close()
                file.touch(0o600, exist_ok=False)
                Path(draft.name).replace(file)
            finally:
                with suppress(OSError):  # On a full disk it fails, but closes all the same.
                    draft.close()  # Windows does not remove an open file.
                Path(draft.name).unlink(missing_ok=True)
    except FileExistsError:
        raise exists from None
    except OSError as error:
        raise InputError.at(name, f"Cannot be written: {error.strerror}.") from None


def pack(database: Path, into: IO[bytes]) -> None:
    with closing(sqlite3.connect(database)) as opened, opened:
        opened.execute("CREATE TABLE hra_backup (format integer, software text, made_at text)")
        made_at = timezone.now().isoformat(timespec="seconds")
        opened.execute("INSERT INTO hra_backup VALUES (?, ?, ?)", [_FORMAT, __version__, made_at])
    with database.open("rb") as plain, gzip.GzipFile("", "wb", 6, into) as packed:
        shutil.copyfileobj(plain, packed)


@contextmanager
def _decrypted(name: str, scratch: Path, key_file: str | None) -> Iterator[IO[bytes]]:
    is_stream = name == STANDARD_STREAM
    with open(sys.stdin.fileno() if is_stream else name, "rb", closefd=not is_stream) as file:
        # A pipe may have only its first byte ready, and gzip's is another.
        if not HEADER.startswith(file.peek(len(HEADER))[: len(HEADER)] or b"\0"):
            yield file
            return
        with scratch.open("w+b") as plain:
            decrypt(name, file, plain, key_file)
            plain.seek(0)
            yield plain


def unpack(name: str, database: Path, key_file: str | None = None) -> str:
    """Returns when the backup was made. Gzip's checksum shows any damage."""
    try:
        with (
            _decrypted(name, database.with_suffix(".gz"), key_file) as source,
            gzip.open(source) as packed,
            database.open("wb") as plain,
        ):
            shutil.copyfileobj(packed, plain)
    except (gzip.BadGzipFile, EOFError, zlib.error):
        is_gzip = database.stat().st_size > 0
        cause = "This backup is damaged or cut short." if is_gzip else _NOT_A_BACKUP
        raise InputError.at(name, cause) from None
    except OSError as error:
        raise InputError.at(name, f"Cannot be unpacked: {error.strerror}.") from None
    try:
        with closing(sqlite3.connect(database)) as opened:
            [(form, software, made_at)] = opened.execute(
                "SELECT format, software, made_at FROM hra_backup"
            ).fetchall()
    except (sqlite3.DatabaseError, ValueError):
        raise InputError.at(name, _NOT_A_BACKUP) from None
    if form != _FORMAT:
        raise InputError.at(name, f"It is from release {software}, in a later format. Upgrade.")
    return str(made_at)
