"""Checking a logo, which is kept as Base64 like a step's photograph."""

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.task_analyses.photographs import read_photograph


def check_logo(content: str) -> None:
    """It is drawn once: a picture that is damaged past its header would stop every report."""
    from hra_core.reports.typesetting import can_draw  # Typst is slow to load.

    read_photograph(content)
    if not can_draw(content):
        raise ValidationError(_("This picture is damaged. Save it again as PNG or JPEG."))
