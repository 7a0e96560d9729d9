"""The Word file's styles, through which its reader can restyle it whole."""

from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from docx.document import Document
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from hra_core.reports.word_markup import contents_tabs

_INK, _SOFT, _ACCENT = "1B2030", "565E72", "2C3CA6"
# Tahoma has Persian and Thai on every system that Word runs on.
_FONT = '<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Tahoma"/>'
_KEEP = "<w:keepNext/><w:keepLines/>"
_WIDTH = "TEXT_WIDTH"  # It stands in for the width, which is the document's.
_END_TAB = f'<w:tabs><w:tab w:val="right" w:pos="{_WIDTH}"/></w:tabs>'
_WARNING = (
    '<w:pBdr><w:left w:val="single" w:sz="18" w:space="6" w:color="D9960B"/></w:pBdr>'
    '<w:shd w:val="clear" w:color="auto" w:fill="FFF8E8"/>'
)


class Style(NamedTuple):
    """Sizes are in points. `first` and `last` are XML for before and after the spacing."""

    name: str
    size: float
    before: float
    after: float
    bold: bool = False
    colour: str = _INK
    first: str = ""
    last: str = ""


def _heading(level: int) -> str:
    return f'<w:ind w:left="624" w:hanging="624"/><w:outlineLvl w:val="{level - 1}"/>'


STYLES = {
    "Normal": Style("Normal", 10, 0, 6),
    "Title": Style("Title", 24, 12, 24, True),
    "Subtitle": Style("Subtitle", 12, 120, 6, True, _ACCENT),
    "BriefTitle": Style("Brief Title", 18, 6, 10, True),
    "BriefSubtitle": Style("Brief Subtitle", 12, 0, 0, True, _ACCENT),
    "Logo": Style("Logo", 10, 0, 0, last='<w:jc w:val="right"/>'),
    "SignatureLine": Style("Signature Line", 8, 7, 7),
    "Heading1": Style("heading 1", 15, 20, 8, True, _ACCENT, _KEEP, _heading(1)),
    "Heading2": Style("heading 2", 11.5, 16, 6, True, _INK, _KEEP, _heading(2)),
    "TOCHeading": Style("TOC Heading", 15, 0, 8, True, _ACCENT, "<w:pageBreakBefore/>"),
    "TOC1": Style("toc 1", 10, 6, 2, True, first=contents_tabs(400, _WIDTH)),
    "TOC2": Style(
        "toc 2", 10, 0, 2, first=contents_tabs(1000, _WIDTH), last='<w:ind w:left="400"/>'
    ),
    "Caption": Style("caption", 9, 10, 4, True),
    "Header": Style("header", 8, 0, 0, colour=_SOFT),
    "Footer": Style("footer", 8, 0, 0, False, _SOFT, _END_TAB),
    "Standing": Style("Standing", 8, 0, 0, False, _SOFT, _END_TAB),
    "Label": Style("Label", 10, 10, 4, True, first=_KEEP),
    "Aside": Style("Aside", 8.5, 4, 8, colour=_SOFT),
    "Warning": Style(
        "Warning", 9, 6, 6, False, "5F3A00", "<w:keepLines/>" + _WARNING, '<w:ind w:left="160"/>'
    ),
    "Picture": Style("Picture", 10, 10, 0, first=_KEEP, last='<w:jc w:val="center"/>'),
    "Headline": Style("Headline", 17, 2, 2, True),
    "LongHeadline": Style("Long Headline", 11, 4, 4, True),
    "TableText": Style("Table Text", 8, 1, 1),
    "TableNumber": Style("Table Number", 8, 1, 1, last='<w:jc w:val="right"/>'),
    "TableNote": Style("Table Note", 7.5, 1, 1, colour=_SOFT),
    "NumberNote": Style("Number Note", 7.5, 1, 1, colour=_SOFT, last='<w:jc w:val="right"/>'),
    "AfterTable": Style("After Table", 4, 0, 2),
}


def _paragraph_style(key: str, style: Style, normal: str, font: str) -> str:
    size = round(2 * style.size)
    based = f"<w:basedOn w:val={quoteattr(normal)}/>" * (key != normal)
    return (
        f'<w:style {nsdecls("w")} w:type="paragraph" w:styleId="{key}" '
        f'w:default="{int(key == "Normal")}"><w:name w:val="{style.name}"/>{based}<w:qFormat/>'
        f'<w:pPr>{style.first}<w:spacing w:before="{round(20 * style.before)}" '
        f'w:after="{round(20 * style.after)}" w:line="252" w:lineRule="auto"/>{style.last}</w:pPr>'
        f'<w:rPr>{font}{"<w:b/><w:bCs/>" * style.bold}<w:color w:val="{style.colour}"/>'
        f'<w:sz w:val="{size}"/><w:szCs w:val="{size}"/></w:rPr></w:style>'
    )


def _table_style(key: str) -> str:
    rules = "".join(
        f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="D3D7E0"/>'
        for side in ("top", "bottom", "insideH")
    )
    margins = "".join(
        f'<w:{side} w:w="{width}" w:type="dxa"/>'
        for side, width in (("top", 30), ("left", 80), ("bottom", 30), ("right", 80))
    )
    return (
        f'<w:style {nsdecls("w")} w:type="table" w:styleId="{key}">'
        f'<w:name w:val="Report Table"/><w:tblPr><w:tblBorders>{rules}</w:tblBorders>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr></w:style>"
    )


def set_styles(document: Document, width: int, *, keep_its_own: bool) -> dict[str, str]:
    """Gives the id that each style has in the document: Word in another language has its own."""
    styles, ids = document.styles.element, {}
    wanted = {style.name.casefold(): key for key, style in STYLES.items()}
    wanted["report table"] = "ReportTable"
    for old in styles.findall(qn("w:style")):
        key = wanted.get((old.name_val or "").casefold())
        if key and keep_its_own:
            ids[key] = old.styleId
        elif key:
            styles.remove(old)
    taken = set(styles.xpath("w:style/@w:styleId"))
    for key in [key for key in wanted.values() if key not in ids]:
        ids[key] = f"Report{key}" if key in taken else key
        if key in STYLES:
            font = "" if keep_its_own else _FONT
            markup = _paragraph_style(ids[key], STYLES[key], ids["Normal"], font)
        else:
            markup = _table_style(ids[key])
        styles.append(parse_xml(markup.replace(f'"{_WIDTH}"', f'"{width}"')))
    return ids
