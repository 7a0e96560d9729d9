"""Which sections a report has: a preset's, less those that the analyst leaves out."""

from collections.abc import Collection
from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hra_core.reports.model import Extent


class Preset(models.TextChoices):
    SUMMARY = "summary", _("Summary")
    FULL = "full", _("Full report")
    APPENDIX = "appendix", _("Calculation appendix")
    EVERYTHING = "everything", _("Full report with the appendix")


SECTIONS = {
    "scope": _("Scope"),
    "register": _("Task register"),
    "tasks": _("Task analysis"),
    "errors": _("Errors"),
    "incidents": _("Incidents"),
    "panel": _("Expert panel"),
    "conditions": _("Conditions of work"),
    "weights": _("Weights"),
    "events": _("Failure events"),
    "trees": _("Trees"),
    "cut-sets": _("Cut sets"),
    "importance": _("Importance"),
    "dependence": _("Dependence"),
    "uncertainty": _("Uncertainty"),
    "improvements": _("Improvements"),
    "actions": _("Actions"),
    "findings": _("Open findings"),
    "sources": _("Tables and their sources"),
}
"""Those that can be left out. The summary and the software's version cannot."""
_WITHOUT_CALCULATION = ("summary", "scope", "register", "errors", "incidents", "actions")
MOST_LISTED = 150
"""Gates and events. The full report leaves the listing of a larger model to the appendix."""


@dataclass(frozen=True)
class Contents:
    preset: str = Preset.FULL
    left_out: Collection[str] = ()

    def offers(self, key: str) -> bool:
        if self.preset == Preset.SUMMARY:
            return key == "summary"
        return self.preset != Preset.APPENDIX or key not in _WITHOUT_CALCULATION

    def has(self, key: str) -> bool:
        return self.offers(key) and key not in self.left_out

    def refer_to(self, key: str) -> str:
        if self.has(key):
            return gettext("the section “%s”") % SECTIONS[key]
        if key in self.left_out:
            return gettext("the section “%s” (left out of this report)") % SECTIONS[key]
        return gettext("the full report's section “%s”") % SECTIONS[key]

    def extent(self, filled: Collection[str]) -> Extent:
        """`filled` are the sections for which the study has anything."""
        omitted = [str(SECTIONS[key]) for key in filled if self.offers(key) and not self.has(key)]
        return Extent(
            preset=str(self.preset), title=str(Preset(self.preset).label), left_out=omitted
        )
