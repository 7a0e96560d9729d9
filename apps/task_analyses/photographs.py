"""Checking a step's photograph, which is kept as Base64 so that history and archives hold it."""

import base64
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from docx.image.image import Image

LARGEST_PHOTOGRAPH, LONGEST_SIDE = 600_000, 4000
LONGEST_CONTENT = LARGEST_PHOTOGRAPH * 4 // 3


class Picture(NamedTuple):
    content: bytes
    media_type: str
    width: int
    height: int


def read_photograph(text: str) -> Picture:
    try:
        content = base64.b64decode(text, validate=True)
        if not content.startswith((b"\xff\xd8\xff", b"\x89PNG\r\n\x1a\n")):
            raise ValueError
        image = Image.from_blob(content)
        found = Picture(content, image.content_type, image.px_width, image.px_height)
    except Exception:  # A damaged header can trip the library in any way.
        raise ValidationError(_("Give a JPEG or PNG picture, in Base64.")) from None
    if not (0 < found.width <= LONGEST_SIDE and 0 < found.height <= LONGEST_SIDE):
        raise ValidationError(_("A side may have at most %d pixels.") % LONGEST_SIDE)
    return found


def check_photograph(text: str) -> None:
    read_photograph(text)
