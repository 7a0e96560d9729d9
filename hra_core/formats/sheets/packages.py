"""The zipped XML of which XLSX and ODS files are made, read as a stream and within limits."""

import io
import zipfile
from collections.abc import Callable
from typing import NoReturn
from xml.parsers import expat

from hra_core.errors import InputError
from hra_core.formats.sheets import limits

Attributes = dict[str, str]

_CHUNK = 1 << 20
_MOST_ELEMENTS = 4 * limits.MOST_CELLS


class _LocalNames(dict[str, str]):
    """Programs choose their own prefixes."""

    def __missing__(self, name: str) -> str:
        self[name] = local = name.rpartition(":")[2]
        return local


class Package:
    def __init__(self, content: bytes) -> None:
        self.archive = zipfile.ZipFile(io.BytesIO(content))
        parts = self.archive.infolist()
        # No part is ever unpacked beyond the size that it states, so a false one gains nothing.
        if sum(part.file_size for part in parts) > limits.LARGEST_UNPACKED:
            megabytes = limits.LARGEST_UNPACKED >> 20
            raise InputError.at("", f"This unpacks to more than the limit of {megabytes} MB.")
        if any(
            part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts
        ):
            raise zipfile.BadZipFile
        self.parts = {part.filename.replace("\\", "/").lower(): part for part in parts}
        self.elements = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self.parts

    def count(self, name: str, *marks: bytes) -> list[int]:
        """How often each stands in a part, which is many times quicker than to parse it."""
        counts, tail, longest = [0] * len(marks), b"", max(map(len, marks))
        with self.archive.open(self.parts[name.lower()]) as part:
            while chunk := part.read(_CHUNK):
                joined = tail + chunk
                for at, mark in enumerate(marks):
                    counts[at] += joined.count(mark, max(0, len(tail) - len(mark) + 1))
                tail = joined[-longest:]
        return counts

    def size_of(self, name: str) -> int:
        return self.parts[name.lower()].file_size

    def walk(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        local, depth, count = _LocalNames(), 0, self.elements

        def on_start(tag: str, attributes: Attributes) -> None:
            nonlocal depth, count
            depth += 1
            count += 1
            if depth > limits.DEEPEST_XML:
                _refuse(f"Its XML is nested deeper than the limit of {limits.DEEPEST_XML}.")
            start(local[tag], attributes)

        def on_end(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(local[tag])

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
        parser.CharacterDataHandler = text
        parser.StartDoctypeDeclHandler = lambda *_: _refuse(
            "Its XML has a DOCTYPE, in which an entity could be declared. None is expanded."
        )
        with self.archive.open(self.parts[name.lower()]) as part:
            while chunk := part.read(_CHUNK):
                before = count
                parser.Parse(chunk, False)
                if count > _MOST_ELEMENTS:
                    _refuse(limits.TOO_MANY_CELLS)
                if count == before and len(chunk) == _CHUNK:
                    _refuse(limits.TOO_LONG_CELL)
            parser.Parse(b"", True)
        self.elements = count


def _refuse(cause: str) -> NoReturn:
    raise InputError.at("", cause)
