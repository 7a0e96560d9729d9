"""XML in any encoding, as elements that know their line. Nothing is fetched or expanded.

Expat is used because it has no limit of its own on depth, and lets an entity be refused as it is
declared.
"""

import codecs
import re
from typing import NoReturn
from xml.parsers import expat

from hra_core.errors import InputError

LARGEST_FILE = 64 << 20
MOST_ELEMENTS = 1_000_000
DEEPEST_NESTING = 25_000

_STARTS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (b"<\0\0\0", "utf-32-le"),
    (b"\0\0\0<", "utf-32-be"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_ENTITY = re.compile(r"&(?!#|(?:amp|lt|gt|quot|apos);)[^;]*;")
_TAG = re.compile(rb"""(?>[^>"']++|"[^"]*+"|'[^']*+')*+""")


class Element:
    __slots__ = ("attributes", "children", "file", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], file: str, line: int) -> None:
        self.tag, self.attributes, self.file, self.line = tag, attributes, file, line
        self.children: list[Element] = []
        self.text = ""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def says_the_same_as(self, other: "Element") -> bool:
        pending = [(self, other)]
        while pending:
            a, b = pending.pop()
            if (a.tag, a.attributes, a.text.split()) != (b.tag, b.attributes, b.text.split()):
                return False
            if len(a.children) != len(b.children):
                return False
            pending += zip(a.children, b.children, strict=True)
        return True


def parse(content: bytes, file: str) -> Element:
    if len(content) > LARGEST_FILE:
        raise InputError.at(file, f"The file is larger than the limit of {LARGEST_FILE >> 20} MB.")
    text = _decode(content, file)
    # XML allows nothing before its declaration, but a pasted file often starts with a blank line.
    body = text.lstrip()
    skipped, data = text.count("\n", 0, len(text) - len(body)), body.encode()
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    document = Element("", {}, file, 0)
    open_elements, count, has_outside_definitions = [document], 0, False

    def refuse(cause: str) -> NoReturn:
        raise InputError.at(f"{file}, line {parser.CurrentLineNumber + skipped}", cause)

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal count
        count += 1
        if count > MOST_ELEMENTS:
            refuse(f"The file has more elements than the limit of {MOST_ELEMENTS:,}.")
        if len(open_elements) > DEEPEST_NESTING:
            refuse(f"Elements are nested deeper than the limit of {DEEPEST_NESTING:,}.")
        # Given definitions that it has not read, Expat drops an unknown entity from an attribute.
        if has_outside_definitions and (written := _TAG.match(data, parser.CurrentByteIndex)):
            for entity in _ENTITY.findall(written[0].decode()):
                refuse_entity(entity)
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        element = Element(tag, attributes, file, parser.CurrentLineNumber + skipped)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(found: str) -> None:
        if open_elements[-1].text or not found.isspace():
            open_elements[-1].text += found

    def refuse_entity(name: str, *_: object) -> None:
        refuse(
            f"The entity {name:.60} is not supported: none is expanded or fetched. Write it out."
        )

    def not_standalone() -> int:
        nonlocal has_outside_definitions
        has_outside_definitions = True
        return 1

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    parser.NotStandaloneHandler = not_standalone
    parser.AttlistDeclHandler = lambda *_: refuse(
        "ATTLIST is not supported. Remove it from the DOCTYPE."
    )
    try:
        parser.Parse(data, True)
    except expat.ExpatError as error:
        place = f"{file}, line {error.lineno + skipped}"
        raise InputError.at(
            place, f"This is not well-formed XML: {expat.ErrorString(error.code)}."
        ) from None
    return document.children[0]


def _decode(content: bytes, file: str) -> str:
    encoding = next((name for start, name in _STARTS if content.startswith(start)), None)
    if encoding is None:
        declared = _DECLARED.match(content[:1000])
        encoding = declared[1].decode() if declared else "utf-8"
        # A declaration that could be read as ASCII is not in a wide encoding, whatever it says.
        if re.match(r"(?i)utf-?(16|32)|unicode$", encoding):
            encoding = "utf-8"
    try:
        text = content.decode(encoding)
        text.encode()
    except LookupError:
        raise InputError.at(
            f"{file}, line 1", f"The encoding {encoding} is not known. Save it as UTF-8."
        ) from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"This is not {encoding} text. Save it as UTF-8, or declare its encoding on line 1."
        raise InputError.at(f"{file}, line {line}", cause) from None
    return text
