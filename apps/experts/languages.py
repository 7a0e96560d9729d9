"""The languages in which an expert can be asked. The analyst's pages stay in English."""

from contextlib import AbstractContextManager

from django.conf import settings
from django.utils import translation

ENGLISH = "en"
LANGUAGES = {
    ENGLISH: ("English", "English"),
    "id": ("Indonesian", "Bahasa Indonesia"),
    "fa": ("Persian", "فارسی"),
    "th": ("Thai", "ไทย"),
    "es": ("Spanish", "Español"),
    "fr": ("French", "Français"),
    "de": ("German", "Deutsch"),
    "zh-hans": ("Chinese", "中文"),
    "ko": ("Korean", "한국어"),
}
"""By Django's codes, each one's name in English and in itself."""
CHOICES = [(code, name) for code, (name, _own) in LANGUAGES.items()]

_PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")


def speaking(language: str) -> AbstractContextManager[None]:
    return translation.override(settings.LANGUAGE_CODE if language == ENGLISH else language)


def in_own_digits(value: object) -> str:
    """Of the active language."""
    is_persian = translation.get_language() == "fa"
    return str(value).translate(_PERSIAN_DIGITS) if is_persian else str(value)
