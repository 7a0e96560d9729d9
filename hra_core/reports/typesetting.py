"""Typst, and the fonts that it finds here. Data goes in as JSON, so none is ever read as markup."""

import json
import re
import unicodedata
from base64 import b64decode
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any, Literal

import typst

from hra_core.reports.model import Figure, Report

# The first that has a character prints it. After these, any installed font is tried.
_PREFERRED = (
    *("Noto Sans", "Segoe UI", "Helvetica Neue", "Liberation Sans", "Arial"),
    *("Vazirmatn", "Noto Sans Arabic", "Noto Naskh Arabic", "Geeza Pro"),
    *("Noto Sans Thai", "Leelawadee UI", "Thonburi", "Tahoma", "DejaVu Sans", "Libertinus Serif"),
)
_IN_NO_FONT = "\U000efffd"
_MOST_NAMED = 20
_PIXELS_AN_INCH = 220


@cache
def installed_fonts() -> typst.Fonts:
    return typst.Fonts()


def typeset(template: str, data: Any, form: Literal["pdf", "svg", "png"]) -> list[bytes]:
    """One PDF, or a picture of each page."""
    fonts = installed_fonts()
    families = [name for name in _PREFERRED if name in fonts.families()]
    source = (files(__package__) / "templates" / f"{template}.typ").read_bytes()
    given = {"data": json.dumps(data), "fonts": json.dumps(families)}
    compiler = typst.Compiler(source, font_paths=fonts, sys_inputs=given)
    made = compiler.compile(format=form, ppi=_PIXELS_AN_INCH)
    assert made is not None
    return made if isinstance(made, list) else [made]


def pictures(report: Report) -> dict[str, bytes]:
    """A PNG for the SVG of each figure, for the programs that cannot be trusted with SVG text."""
    blocks = (report.title_block.logo, *report.blocks())
    drawings = list(dict.fromkeys(b.svg for b in blocks if isinstance(b, Figure)))
    return (
        dict(zip(drawings, typeset("pictures", drawings, "png"), strict=True)) if drawings else {}
    )


def missing_characters(report: Report) -> list[str]:
    """Those that Typst draws just as it draws one that no font has."""
    signs = sorted(
        sign
        for sign in set(report.model_dump_json())
        if not sign.isascii() and not _is_invisible(sign)
    )
    box, *drawn = (
        re.findall(rb' d="([^"]*)"', page)
        for page in typeset("characters", [_IN_NO_FONT, *signs], "svg")
    )
    return [sign for sign, outlines in zip(signs, drawn, strict=True) if outlines == box]


def _is_invisible(sign: str) -> bool:
    selects_variant = unicodedata.name(sign, "").startswith("VARIATION SELECTOR")
    return selects_variant or unicodedata.category(sign) in ("Cf", "Zs")


def named(signs: Sequence[str]) -> str:
    """By code and by the name's first word, mostly the script, since they cannot be shown."""
    names = [f"U+{ord(s):04X} {unicodedata.name(s, '').split(' ')[0]}".strip() for s in signs]
    rest = f" (+{len(names) - _MOST_NAMED})" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + rest


def font_notice(report: Report) -> str:
    missing = missing_characters(report)
    return f"{report.wording.missing_fonts} {named(missing)}." if missing else ""


def can_draw(picture: str) -> bool:
    """Whether a PNG or JPEG, in Base64, can be decoded to its end."""
    try:
        typeset("picture", list(b64decode(picture)), "png")
    except typst.TypstError:
        return False
    return True
