"""The paragraphs and tables of a Word file, with the numbers that Word itself would show."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder

from hra_core.formats.procedures.lines import NOTICE, Line, figures_of, typed_line
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.sheets.packages import Package
from hra_core.formats.tables.report import Report
from hra_core.formats.tables.wording import one_line, quoted, some

DOCUMENT = "word/document.xml"
_LARGEST_PART, _DEEPEST_STYLE, _LEVELS = 30 << 20, 20, 9
_UNSEEN = ("del", "moveFrom", "Fallback", "pPr", "instrText")
_FIGURES = re.compile(r"(?i:step\s*)?(\d{1,6}(?:\.\d{1,6}){0,9})[.):]?")
Roles = Callable[[list[str]], dict[int, str]]
"""From a row's cells to what each column holds, if it is the header of a table of steps."""


def _tree(package: Package, name: str) -> Element:
    if name not in package:
        return Element("")
    builder = TreeBuilder()

    def start(tag: str, attributes: dict[str, str]) -> None:
        builder.start(tag, {key.rpartition(":")[2]: value for key, value in attributes.items()})

    package.walk(name, start, builder.end, builder.data)  # type: ignore[arg-type]
    return builder.close()


def is_too_large(package: Package) -> bool:
    parts = (DOCUMENT, "word/styles.xml", "word/numbering.xml")
    return sum(package.parts[name].file_size for name in parts if name in package) > _LARGEST_PART


def _value(element: Element | None, path: str) -> str | None:
    found = None if element is None else element.find(path)
    return None if found is None else found.get("val", "")


def _text(element: Element) -> str:
    """As it reads with every tracked change accepted."""
    if element.tag in _UNSEEN or _value(element, "rPr/vanish") in ("", "1", "true"):
        return ""
    if element.tag == "t":
        return element.text or ""
    if element.tag in ("tab", "br", "cr", "noBreakHyphen"):
        return {"tab": " ", "noBreakHyphen": "-"}.get(element.tag, "\n")
    return "".join(map(_text, element)) + "\n" * (element.tag == "p")


def _children(element: Element, *tags: str) -> Iterator[Element]:
    """Through the content controls and tracked insertions that may wrap them."""
    for child in element:
        if child.tag in tags:
            yield child
        elif child.tag in ("sdt", "sdtContent", "customXml", "ins", "moveTo"):
            yield from _children(child, *tags)


class _Numbering:
    def __init__(self, definitions: Element) -> None:
        self._lists = {each.get("numId"): each for each in definitions.findall("num")}
        self._kinds = {e.get("abstractNumId"): e for e in definitions.findall("abstractNum")}
        self._counts: dict[str | None, dict[int, int]] = {}
        self._begun: set[tuple[str, int]] = set()

    def _level(self, list_id: str, level: int) -> Element | None:
        own = self._lists[list_id]
        kind = self._kinds.get(_value(own, "abstractNumId"), Element(""))
        if link := _value(kind, "numStyleLink"):
            kind = next((e for e in self._kinds.values() if _value(e, "styleLink") == link), kind)
        levels = (*own.findall("lvlOverride/lvl"), *kind.findall("lvl"))
        return next((each for each in levels if each.get("ilvl") == str(level)), None)

    def level_of_style(self, list_id: str, style: str) -> int:
        levels = range(_LEVELS) if list_id in self._lists else ()
        return next((n for n in levels if _value(self._level(list_id, n), "pStyle") == style), 0)

    def count(self, list_id: str, level: int) -> tuple[str, tuple[int, ...], str]:
        """The paragraph's series, its number if that is in figures, and any words in its label."""
        if list_id not in self._lists or (own := self._level(list_id, level)) is None:
            return "", (), ""
        counts = self._counts.setdefault(_value(self._lists[list_id], "abstractNumId"), {})
        override = f"lvlOverride[@ilvl='{level}']/startOverride"
        restart = (
            None if (list_id, level) in self._begun else _value(self._lists[list_id], override)
        )
        self._begun.add((list_id, level))
        first = int(restart or _value(own, "start") or 1)
        counts[level] = first if restart or level not in counts else counts[level] + 1
        for deeper in range(level + 1, _LEVELS):
            counts.pop(deeper, None)
        form, label = _value(own, "numFmt") or "decimal", _value(own, "lvlText") or ""
        words = re.sub(r"%\d", "", label).strip()
        if NOTICE.match(words) or form == "none":
            return "", (), words if NOTICE.match(words) else ""
        shown = [counts.get(int(digit) - 1, 1) for digit in re.findall(r"%(\d)", label)]
        if form.startswith("decimal") and len(shown) > level:
            return f"figures {len(shown)}" + ")" * words.endswith(")"), tuple(shown), ""
        return f"bullet {level}" if form == "bullet" else f"{form} {level}", (), ""


class WordFile:
    def __init__(self, package: Package, roles: Roles, report: Report) -> None:
        self._document, self._roles, self._report = _tree(package, DOCUMENT), roles, report
        self._numbering = _Numbering(_tree(package, "word/numbering.xml"))
        styles = _tree(package, "word/styles.xml").findall("style")
        self._styles = {each.get("styleId"): each for each in styles}
        self._place = 0
        self._columns: tuple[int, dict[int, str]] = 0, {}
        """The width and roles of the last table of steps, which the next may continue."""

    def lines(self) -> list[Line]:
        found: list[Line] = []
        for body in self._document.findall("body"):
            found += self._blocks(body)
        if count := sum(1 for _ in self._document.iter("pic")):
            self._report.note(
                f"Pictures that were left out: {count}. A step can be given one later."
            )
        if any(True for tag in ("del", "ins") for _ in self._document.iter(tag)):
            self._report.note("It has tracked changes, and was read with all of them accepted.")
        if any(True for _ in self._document.iter("footnoteReference")):
            self._report.note("Its footnotes were left out.")
        return [line for line in found if line.text]

    def _properties(self, paragraph: Element) -> list[Element]:
        """The paragraph, its style, and the styles that this is based on."""
        chain, name = [paragraph], _value(paragraph, "pPr/pStyle")
        while name in self._styles and len(chain) < _DEEPEST_STYLE:
            chain.append(self._styles[name])
            name = _value(chain[-1], "basedOn")
        return chain

    def _paragraph(self, paragraph: Element) -> list[Line]:
        self._place += 1
        chain = self._properties(paragraph)

        def inherited(path: str) -> str | None:
            return next((v for each in chain if (v := _value(each, path)) is not None), None)

        style_id = _value(paragraph, "pPr/pStyle") or ""
        style = (inherited("name") or style_id).lower()
        is_deleted = paragraph.find("pPr/rPr/del") is not None and not _text(paragraph).strip()
        if style.startswith("toc") or is_deleted:
            return []
        list_id, level = inherited("pPr/numPr/numId") or "", inherited("pPr/numPr/ilvl")
        depth = int(level) if level else self._numbering.level_of_style(list_id, style_id)
        series, number, label = self._numbering.count(list_id, min(depth, _LEVELS - 1))
        first, *rest = cleaned(_text(paragraph)).strip().split("\n")
        if not label and (named := NOTICE.match(style)) and not NOTICE.match(first):
            label = f"{named[0].upper()}:" * bool(first)
        if series and not (series.startswith("bullet") and NOTICE.match(first)):
            line = Line(self._place, one_line(first), series, number)
        else:
            line = typed_line(self._place, f"{label} {first}")
        outline = inherited("pPr/outlineLvl")
        if heading := re.fullmatch(r"heading ?(\d)|title", style):
            line.heading = int(heading[1] or 0)
        elif outline and int(outline) < _LEVELS:
            line.heading = int(outline) + 1
        more = [typed_line(self._place, text) for text in rest if text.strip()]
        for each in more:
            each.runs_on = each.indented = True
        return [line, *more]

    def _blocks(self, cell: Element) -> list[Line]:
        blocks = _children(cell, "p", "tbl")
        return [x for b in blocks for x in (self._paragraph(b) if b.tag == "p" else self._table(b))]

    def _table(self, table: Element) -> list[Line]:
        found: list[Line] = []
        header: list[str] = []
        width, roles = self._columns
        for row in _children(table, "tr"):
            if row.find("trPr/del") is not None:
                continue
            cells: list[list[Line]] = []
            for cell in _children(row, "tc"):
                span = min(int(_value(cell, "tcPr/gridSpan") or 1), 63)
                cells += [self._blocks(cell), *([] for _ in range(span - 1))]
            texts = [" ".join(each.whole or each.text for each in cell).strip() for cell in cells]
            if headed := self._roles(texts):
                header, (width, roles) = texts, (len(cells), headed)
                self._columns = width, roles
                if spare := [quoted(t) for at, t in enumerate(header) if t and at not in roles]:
                    self._report.note(f"These columns were left out: {some(spare)}.")
            elif cells:
                applies = len(cells) == width and (header or _numbered(cells[0]))
                found += _row(cells, texts, roles if applies else {})
        return found


def _numbered(cell: list[Line]) -> Line | None:
    """If the cell holds just a step's number, whether Word's own or a typed one."""
    if len(cell) != 1:
        return None
    if figures := _FIGURES.fullmatch(cell[0].text):
        number = figures_of(figures[1])
        return Line(cell[0].place, "", f"figures {len(number)}", number)
    if re.fullmatch(r"\(?[a-z][.)]?", cell[0].text):
        return Line(cell[0].place, "", "a)")
    return cell[0] if cell[0].series and not cell[0].text else None


def _row(cells: list[list[Line]], texts: list[str], roles: dict[int, str]) -> list[Line]:
    at = {role: column for column, role in roles.items()}
    numbering = at.get("step", 0)
    line = _numbered(cells[numbering])
    filled = [
        column for column, text in enumerate(texts) if text and not (line and column == numbering)
    ]
    if not filled:
        return []
    words = at.get("task", filled[0])
    if not line and len(filled) == 1 and not (roles and "step" not in at and filled == [words]):
        own = [each for each in cells[filled[0]] if each.text]
        spans = bool(roles) and filled[0] != words and not NOTICE.match(texts[filled[0]])
        if spans and not own[0].series:
            own[0].heading = 9  # Across a table of steps, it heads those beneath it.
        return own
    if not texts[words] or not (line or roles) or (not line and NOTICE.match(texts[filled[0]])):
        return [Line(cells[filled[0]][0].place, ": ".join(texts[at].rstrip(":") for at in filled))]
    own = [each for each in cells[words] if each.text]
    first = next((each for each in own if not NOTICE.match(each.text)), own[0])
    if line:
        first.text, first.whole = first.whole or first.text, ""
        first.series, first.number = line.series, line.number
    elif not first.series and "step" not in at:
        first.series = "rows"
    for column in filled:
        if column != words and (role := roles.get(column, "" if roles else "notes")):
            first.cells[role] = f"{first.cells.get(role, '')}\n{texts[column]}".strip()
    # What shares the step's cell is about that step, and not about the next.
    notices = [each for each in own if each is not first and NOTICE.match(each.text)]
    notes = [first.cells.get("notes", ""), *(each.text for each in notices)]
    first.cells["notes"] = "\n".join(filter(None, notes))
    return [each for each in own if all(each is not notice for notice in notices)]
