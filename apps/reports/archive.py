"""The report's part in archives and copies."""

from typing import Any

from django.utils.translation import gettext as _

from apps.archives.versions import Tables
from apps.common.stored_names import stored_name
from apps.projects.archive.rules import JSON_CHECKS
from apps.reports.contents import SECTIONS
from apps.reports.models import ReportText

_OF_ONE_STUDY = ("conclusions", "document_number", "prepared_by", "checked_by", "approved_by")


def _keys_of_sections(value: Any) -> None:
    if type(value) is not list or not all(type(key) is str and key in SECTIONS for key in value):
        raise ValueError(_("Give a list of these: %s.") % ", ".join(SECTIONS))


JSON_CHECKS["reports.reporttext.left_out"] = _keys_of_sections


def start_afresh(tables: Tables, **_signal: Any) -> None:
    for row in tables[stored_name(ReportText)]:
        row |= dict.fromkeys(_OF_ONE_STUDY, "")
