"""The message that carries an expert's link, in the expert's language."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import get_language_bidi
from django.utils.translation import gettext as _

from apps.experts.languages import ENGLISH, in_own_digits, speaking
from apps.experts.models import Link
from apps.projects.models import Study

STUDY_NAMES: list[Callable[[Study, str], str]] = []
"""Each gives the analyst's name for a study in a language, or nothing."""


class Invitation(NamedTuple):
    subject: str
    message: str


def invitation(link: Link, url: str, analyst: str, is_reminder: bool) -> Invitation:
    language, study = link.expert.language or ENGLISH, link.expert.study
    name = next(filter(None, (each(study, language) for each in STUDY_NAMES)), study.name)
    with speaking(language):
        opening = (
            _("This is a reminder that %(analyst)s would value your judgment for “%(study)s”.")
            if is_reminder
            else _("%(analyst)s asks for your judgment for the study “%(study)s”.")
        ) % {"analyst": analyst, "study": name}
        terms = _("It works on a phone, needs no account, and is yours alone. It expires on %s.")
        day = in_own_digits(date_format(timezone.localdate(link.expires_at)))
        # A mail program takes its direction from the first letter, which may be of a Latin name.
        mark = "\u200f" * get_language_bidi()
        return Invitation(
            _("Your judgment for “%s”") % name, f"{mark}{opening}\n\n{url}\n\n{terms % day}"
        )
