"""The reader's time zone, which the pages' script leaves in a cookie."""

import re
from typing import Any
from urllib.parse import unquote

from django.utils.translation import gettext as _
from rest_framework.exceptions import ValidationError

from apps.common.serializers import TextField
from hra_core.reports.times import find_zone


def _is_zone(name: str) -> bool:
    return bool(re.fullmatch("[A-Za-z0-9_+/-]{1,60}", name) and find_zone(name))


def readers_zone(request: Any) -> str:
    """UTC for a script. Whatever is printed in it names the zone."""
    name = unquote(request.COOKIES.get("hra_zone", ""))
    return name if _is_zone(name) else "UTC"


class ZoneField(TextField):
    def to_internal_value(self, data: Any) -> str:
        if not _is_zone(name := super().to_internal_value(data)):
            raise ValidationError(_("Give a time zone such as Europe/Paris, or UTC."))
        return name
