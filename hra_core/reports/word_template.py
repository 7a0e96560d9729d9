"""A team's own Word file, whose styles, page, header, footer and cover a report takes on."""

import re
from collections.abc import Iterator
from io import BytesIO
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from docx.document import Document
from docx.opc.part import XmlPart
from docx.oxml.ns import qn
from docx.shared import Mm

from hra_core.errors import InputError
from hra_core.reports import layout
from hra_core.reports import word_markup as markup
from hra_core.reports.model import Report
from hra_core.reports.times import in_zone

LARGEST_TEMPLATE, _LARGEST_UNPACKED, _MOST_PARTS = 5 * 2**20, 20 * 2**20, 200
PLACEHOLDERS = (
    *("title", "document_number", "revision", "status", "date"),
    *("prepared_by", "checked_by", "approved_by"),
)
_PLACEHOLDER = re.compile(r"\{\{\s*([^{}]{0,40}?)\s*\}\}")
_AS_TEMPLATE, _AS_DOCUMENT = b"wordprocessingml.template.main", b"wordprocessingml.document.main"
# Each would run or fetch something on the computer of whoever opens a report.
_ACTIVE_PARTS = re.compile("vbaProject|activeX|oleObject|/control$|/package$|aFChunk", re.I)
_ACTIVE_FIELDS = re.compile(r"\b(DDE|DDEAUTO|INCLUDE\w*|IMPORT|LINK|DATABASE|MACROBUTTON)\b", re.I)
_LEAST_WIDTH, _LEAST_HEIGHT = 130, 130
_AFTER_UPDATE_FIELDS = (
    "hdrShapeDefaults footnotePr endnotePr compat docVars rsids mathPr attachedSchema "
    "themeFontLang clrSchemeMapping shapeDefaults decimalSymbol listSeparator"
)


def read_template(content: bytes) -> bytes:
    """A .docx or .dotx, as `write_word` takes it. Raises InputError for one that it cannot."""
    if len(content) > LARGEST_TEMPLATE:
        raise _refusal("A template may hold 5 MB.")
    try:
        document = docx.Document(_as_document(content))
        _detach(document)
        _check(document)
        file = BytesIO()
        document.save(file)
    except InputError:
        raise
    except Exception:  # A damaged file can trip the library in any way.
        cause = "This cannot be read as a Word file. Save it as .docx or .dotx, with no macros."
        raise _refusal(cause) from None
    return file.getvalue()


def _refusal(cause: str) -> InputError:
    return InputError.at("file", cause)


def _as_document(content: bytes) -> BytesIO:
    given, file = ZipFile(BytesIO(content)), BytesIO()
    parts = given.infolist()
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _LARGEST_UNPACKED:
        raise _refusal("A template may have 200 parts, which unpack to 20 MB.")
    with ZipFile(file, "w", ZIP_DEFLATED) as copy:
        for part in parts:
            read = given.read(part)
            is_list = part.filename == "[Content_Types].xml"
            copy.writestr(
                part.filename, read.replace(_AS_TEMPLATE, _AS_DOCUMENT) if is_list else read
            )
    return file


def _detach(document: Document) -> None:
    """From the template that it was made from, whose path names a folder of its author's."""
    settings = document.settings
    for link in settings.element.findall(qn("w:attachedTemplate")):
        settings.element.remove(link)
    for part in document.part.package.iter_parts():
        for key, link in list(part.rels.items()):
            if link.reltype.endswith("/attachedTemplate"):
                del part.rels[key]


def _check(document: Document) -> None:
    for part in document.part.package.iter_parts():
        for link in part.rels.values():
            if _ACTIVE_PARTS.search(link.reltype):
                raise _refusal("It holds a macro, a control or an embedded file. Remove that.")
            if link.is_external and not link.reltype.endswith("/hyperlink"):
                raise _refusal("It links to a picture or file elsewhere. Embed that instead.")
    for paragraph in _paragraphs(document):
        if found := _ACTIVE_FIELDS.search(re.sub('"[^"]*"', "", _fields(paragraph))):
            raise _refusal(f"Its field {found[0]} fetches or runs something. Remove it.")
        for name in _PLACEHOLDER.findall(_text(paragraph)):
            if name not in PLACEHOLDERS:
                known = ", ".join(PLACEHOLDERS)
                raise _refusal(f"Nothing fills {{{{{name}}}}}. Use one of: {known}.")
    width, height = (side / markup.TWIPS_A_MILLIMETRE for side in text_area(document))
    if width < _LEAST_WIDTH or height < _LEAST_HEIGHT:
        raise _refusal("Its last page leaves less than 130 mm for the text, across or down.")
    if document.sections[-1]._sectPr.xpath("w:cols[@w:num > 1]"):
        raise _refusal("Its last page is set in columns, which the tables do not fit.")


def text_area(document: Document) -> tuple[int, int]:
    """Of its last page, in twips. What it leaves unsaid is as on A4."""
    page = document.sections[-1]
    margins = page.left_margin, page.right_margin, page.top_margin, page.bottom_margin
    left, right, top, bottom = (Mm(25) if each is None else abs(each) for each in margins)
    across = (page.page_width or Mm(210)) - left - right - (page.gutter or 0)
    down = (page.page_height or Mm(297)) - top - bottom
    return round(across / 635), round(down / 635)


def _paragraphs(document: Document) -> Iterator[Any]:
    for part in document.part.package.iter_parts():
        if isinstance(part, XmlPart):
            yield from part.element.iter(qn("w:p"))


def _pieces(paragraph: Any) -> list[Any]:
    """Its own texts. A text box within it has paragraphs of its own."""
    pieces = paragraph.iter(qn("w:t"))
    return [each for each in pieces if next(each.iterancestors(qn("w:p"))) is paragraph]


def _fields(paragraph: Any) -> str:
    return "".join(paragraph.xpath(".//w:instrText/text() | .//w:fldSimple/@w:instr"))


def _text(paragraph: Any) -> str:
    return "".join(each.text or "" for each in _pieces(paragraph))


def is_empty(element: Any) -> bool:
    shown = element.iter(*map(qn, ("w:t", "w:instrText", "w:drawing", "w:pict", "w:tbl")))
    return not any(each.tag != qn("w:t") or (each.text or "").strip() for each in shown)


def shows_status(element: Any) -> bool:
    return any("status" in _PLACEHOLDER.findall(_text(p)) for p in element.iter(qn("w:p")))


def numbers_pages(element: Any) -> bool:
    return any(re.search(r"\bPAGE\b", _fields(p)) for p in element.iter(qn("w:p")))


def prepare_cover(document: Document) -> bool:
    """The template's body is the cover, and the report starts on the page after it."""
    body = document.element.body
    body.get_or_add_sectPr()
    while len(body) > 1 and is_empty(last := body[-2]) and not last.findall(f".//{qn('w:sectPr')}"):
        body.remove(last)
    if len(body) > 1 and not body[-2].findall(f".//{qn('w:sectPr')}"):
        body[-1].addprevious(*markup.elements('<w:p><w:r><w:br w:type="page"/></w:r></w:p>'))
    return len(body) > 1


def fill_in(document: Document, report: Report) -> None:
    revision, signing = report.revision, report.title_block.signatures
    values = dict.fromkeys(PLACEHOLDERS, "") | {each.key: each.name for each in signing}
    values |= {
        "title": report.title,
        "document_number": report.title_block.document_number,
        "revision": str(revision.number) if revision else "—",
        "status": layout.standing(report),
        "date": f"{in_zone(report.as_of, report.time_zone):%Y-%m-%d}",
    }
    for paragraph in _paragraphs(document):
        # From the end, so that the places of the earlier ones hold.
        for found in reversed(list(_PLACEHOLDER.finditer(_text(paragraph)))):
            _replace(_pieces(paragraph), *found.span(), " ".join(values[found[1]].split()))


def _replace(pieces: list[Any], start: int, end: int, value: str) -> None:
    """Word may have split a placeholder over several runs. The value looks like the first."""
    at = 0
    for piece in pieces:
        text = piece.text or ""
        if at < end and start < at + len(text):
            piece.text = text[: max(0, start - at)] + value * (at <= start) + text[end - at :]
            piece.set(qn("xml:space"), "preserve")
        at += len(text)


def update_fields_on_opening(document: Document) -> None:
    """Only Word knows where the pages end in a template's own fonts."""
    settings = document.settings.element
    for old in settings.findall(qn("w:updateFields")):
        settings.remove(old)
    later = _AFTER_UPDATE_FIELDS.split()
    place = next(
        (at for at, each in enumerate(settings) if each.tag.rpartition("}")[2] in later),
        len(settings),
    )
    settings.insert(place, *markup.elements('<w:updateFields w:val="true"/>'))
