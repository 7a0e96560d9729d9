"""What the outputs must agree on: numbering, the title page, and the widths of columns."""

import math
from collections import Counter
from dataclasses import dataclass
from hashlib import sha256
from typing import NamedTuple

from hra_core.reports.model import Block, Figure, Headline, Item, Paragraph, Report, Row, Table
from hra_core.reports.times import moment

PRODUCT = "HRA Workbench"
DEEPEST_INDENT = 6
TEXT_WIDTH = 170
"""In millimetres, on A4."""
_LETTERS_A_LINE = 104
_PADDING = 2.8
_LONGEST_WORD = 16
_RUNNING_TITLE = 100
SIGNATURE_SHARES = (0.18, 0.34, 0.16, 0.32)


class Placed(NamedTuple):
    block: Block
    caption: str
    """With its number, as in “Table 3. The steps”."""


@dataclass(frozen=True)
class Chapter:
    """A section or an item, with its place in the report."""

    key: str
    number: str
    title: str
    url: str
    blocks: list[Placed]
    items: list["Chapter"]

    @property
    def anchor(self) -> str:
        return anchor(self.key)


def anchor(key: str) -> str:
    """An id for HTML or a bookmark for Word, whatever the key holds."""
    return f"part_{sha256(key.encode()).hexdigest()[:12]}"


def chapters(report: Report) -> list[Chapter]:
    counts: Counter[str] = Counter()

    def placed(block: Block) -> Placed:
        if not isinstance(block, Table | Figure) or not block.caption:
            return Placed(block, "")
        name = report.wording.table if isinstance(block, Table) else report.wording.figure
        counts[name] += 1
        return Placed(block, f"{name} {counts[name]}. {block.caption}")

    def chapter(part: Item, number: str) -> Chapter:
        return Chapter(part.key, number, part.title, part.url, [*map(placed, part.blocks)], [])

    found = []
    for number, section in enumerate(report.sections, 1):
        found.append(chapter(section, str(number)))
        for count, item in enumerate(section.items, 1):
            found[-1].items.append(chapter(item, f"{number}.{count}"))
    return found


def title_facts(report: Report) -> list[tuple[str, str]]:
    words, revision, extent = report.wording, report.revision, report.extent
    facts = [
        (words.document_number, report.title_block.document_number),
        (words.revision, str(revision.number) if revision else ""),
        (words.status, revision.status if revision else words.draft),
    ]
    for each in revision.approvals if revision else ():
        facts += [(each.action, f"{each.name}, {each.date}"), (words.note, each.note)]
    facts += [
        (words.extent, extent.title if extent else ""),
        (words.left_out, "; ".join(extent.left_out) if extent else ""),
        (words.as_of, moment(report.as_of, report.time_zone)),
        (words.software, f"{PRODUCT} {report.software_version}"),
    ]
    return [(name, value) for name, value in facts if value]


def signature_lines(report: Report) -> list[tuple[str, str, str, str]]:
    """The headings, and a row for each who signs. Empty if nobody does."""
    words, signing = report.wording, report.title_block.signatures
    rows = [(each.role, each.name, "", "") for each in signing]
    return [("", words.name, words.date, words.signature), *rows] if rows else []


def standing(report: Report) -> str:
    """For the foot of each page, so that a loose one cannot pass for approved."""
    words, revision = report.wording, report.revision
    return f"{words.revision} {revision.number}: {revision.status}" if revision else words.draft


def running_title(report: Report) -> str:
    named = filter(None, (report.title_block.document_number, report.title))
    title = " ".join(" · ".join(named).split())
    return title[:_RUNNING_TITLE] + "…" * (len(title) > _RUNNING_TITLE)


def numeric_columns(table: Table) -> list[bool]:
    """Those to align at the right: the ones in which numbers outweigh words."""
    if not table.headings:
        return [False, False]
    return [
        2 * sum(cell.number is not None for cell in column)
        >= max(1, sum(bool(c.text) for c in column))
        for column in table.columns()
    ]


def column_shares(table: Table) -> list[float]:
    """Each column's part of the page. Each gets its longest word; long texts share the rest."""
    if not table.headings:
        return [0.3, 0.7]
    least, wanted = [], []
    for heading, cells in zip(table.headings, table.columns(), strict=True):
        texts = {text for cell in cells for text in (cell.text, cell.note)}
        words = [len(word) for text in (heading, *texts) for word in text.split()]
        figures = [len(cell.text) + 1 for cell in cells if cell.number is not None]
        figures += [len(text) for text in texts if len(text) <= _LONGEST_WORD]
        least.append(_PADDING + max([min(_LONGEST_WORD, max(words, default=1) + 1), *figures]))
        lengths = [max(len(cell.text), len(cell.note)) for cell in cells if cell.text] or [0]
        typical = math.sqrt(max(lengths) * sum(lengths) / len(lengths))
        wanted.append(max(0.5, min(90, max(typical, len(heading) / 2)) + _PADDING - least[-1]))
    spare = max(0.0, _LETTERS_A_LINE - sum(least))
    widths = [low + spare * want / sum(wanted) for low, want in zip(least, wanted, strict=True)]
    return [width / sum(widths) for width in widths]


def printed_width(figure: Figure) -> float:
    """In millimetres: its own size, or as much less as fits it on a page with its caption."""
    width, height = figure.size
    return min(width * 0.25, TEXT_WIDTH, 215 * width / height)


def _height(row: Row) -> int:
    """In letters, of which a line break is worth a line's."""
    texts = (cell.text + cell.note for cell in row.cells)
    return max(len(text) + 40 * (1 + text.count("\n")) for text in texts)


def is_tall(row: Row) -> bool:
    """Such a row may break across pages. One that could not would lose its end."""
    return _height(row) > 900


def is_short(table: Table) -> bool:
    """Such a table is kept on one page."""
    return sum(map(_height, table.rows)) <= 900


def kept_with_next(table: Table) -> set[int]:
    """The rows after which no page may end, so that no row or note is alone on one."""
    last = len(table.rows) - 1
    plain = [not (is_tall(row) or row.is_group) for row in table.rows] + [True]
    first = int(table.rows[0].is_group)
    ends = {first, last - 1, *([last] if table.note else [])} - {-1}
    return {at for at in ends if at < last + bool(table.note) and plain[at] and plain[at + 1]}


def leads_on(part: Chapter, at: int) -> bool:
    """Whether a block is a short opening, which must not end a page with its heading."""
    block = part.blocks[at].block
    if at + 1 == len(part.blocks) + len(part.items):
        return False
    if not isinstance(block, Paragraph):
        return not at and isinstance(block, Table) and not block.headings and len(block.rows) < 3
    before = part.blocks[at - 1].block if at else None
    opens = before is None or (isinstance(before, Paragraph) and before.tone == "label")
    return block.tone == "label" or (opens and len(block.text) < 400)


def is_wordy(headline: Headline) -> bool:
    return len(headline.value.text) > 14
