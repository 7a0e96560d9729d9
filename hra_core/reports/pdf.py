"""The PDF: the report's words and measures, arranged for templates/report.typ."""

import re
from itertools import count
from typing import Any

from hra_core.reports import layout
from hra_core.reports.model import Cell, Figure, Headlines, Paragraph, Report, Table
from hra_core.reports.text import is_right_to_left, isolated
from hra_core.reports.typesetting import font_notice, typeset

# Thai and its neighbours are written without spaces, and Typst finds their words itself.
_LONG_WORD = re.compile("[^\\s\u0e00-\u109f\u1780-\u17ff]{24,}")


def write_pdf(report: Report) -> bytes:
    title, logo = " ".join(report.title.split()), report.title_block.logo
    data = {
        "title": _said(title),
        "plain-title": title,
        "running-title": _said(layout.running_title(report)),
        "product": layout.PRODUCT,
        "language": report.language.partition("-")[0],
        "date": {name: getattr(report.as_of, name) for name in ("year", "month", "day")},
        "words": report.wording.model_dump(),
        "brief": report.is_brief,
        "logo": logo and _block(logo, ""),
        "facts": [(name, _said(value)) for name, value in layout.title_facts(report)],
        "signatures": [list(map(_said, line)) for line in layout.signature_lines(report)],
        "signature-shares": layout.SIGNATURE_SHARES,
        "standing": layout.standing(report),
        "notice": font_notice(report),
        "parts": [
            {
                "level": 1 if part is section else 2,
                "title": _heading(part.title),
                "blocks": [
                    _block(*placed) | {"sticky": layout.leads_on(part, at)}
                    for at, placed in enumerate(part.blocks)
                ],
                # The summary can be handed on by itself.
                "ends-page": part.key == "summary",
            }
            for section in layout.chapters(report)
            for part in (section, *section.items)
        ],
    }
    return typeset("report", data, "pdf")[0]


def _breakable(text: str) -> str:
    """A word that is wider than its column would be printed over the next one."""
    return _LONG_WORD.sub(lambda word: "\u200b".join(re.findall(".{1,8}", word[0])), text)


def _heading(title: str) -> str:
    return isolated(_breakable(" ".join(title.split())), is_right_to_left(title))


def _said(text: str) -> str | list[tuple[str, bool]]:
    text = _breakable(text.replace("\t", " "))
    lines = [(line, is_right_to_left(line)) for line in text.split("\n")]
    return lines if any(right_to_left for _line, right_to_left in lines) else text


def _cell(cell: Cell, depth: int) -> Any:
    if not cell.note and not depth:
        return _said(cell.text)
    depth = min(depth, layout.DEEPEST_INDENT)
    return {"text": _said(cell.text), "note": _said(cell.note), "depth": depth}


def _block(block: Table | Paragraph | Headlines | Figure, caption: str) -> dict[str, Any]:
    if isinstance(block, Paragraph):
        return {"kind": block.kind, "tone": block.tone, "text": _said(block.text)}
    if isinstance(block, Figure):
        return {
            "kind": block.kind,
            "svg": block.svg,
            "alt": block.description,
            "width": layout.printed_width(block),
            "caption": _said(caption),
        }
    if isinstance(block, Headlines):
        figures = [
            {
                "label": _said(each.label),
                "value": each.value.text,
                "long": layout.is_wordy(each),
                "note": _said(each.value.note),
                "detail": _said(each.detail),
            }
            for each in block.figures
        ]
        return {"kind": block.kind, "figures": figures}
    kept = layout.kept_with_next(block)
    return {
        "kind": block.kind,
        "caption": _said(caption),
        "note": _said(block.note),
        "note-is-bound": len(block.rows) - 1 in kept,
        "headings": [_breakable(heading) for heading in block.headings],
        "shares": layout.column_shares(block),
        "numeric": layout.numeric_columns(block),
        "breakable": not layout.is_short(block),
        "rows": [
            {
                "strong": row.strong,
                "group": row.is_group,
                "long": layout.is_tall(row),
                "span": 0
                if at - 1 in kept
                else next(n for n in count(1) if at + n - 1 not in kept),
                "cells": [
                    _cell(cell, row.depth * (column == block.indented))
                    for column, cell in enumerate(row.cells)
                ],
            }
            for at, row in enumerate(block.rows)
        ],
    }
