"""The rows of SLIM's worksheet."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models.events import WorksheetRow
from apps.failure_events.models.fields import LEAST_PROBABILITY, number, text


class SlimFactor(WorksheetRow):
    name = text(_("name"), 200)
    weight = number(_("weight"), 0, 1e9)
    ideal = number(_("ideal rating"), 1, 9)
    reason = text(_("reason"))

    class Meta(WorksheetRow.Meta):
        verbose_name = _("SLIM factor")

    def __str__(self) -> str:
        return self.name or gettext("Untitled")


class SlimAnchor(WorksheetRow):
    """A task of known probability, which calibrates the index."""

    name = text(_("name"), 200)
    probability = number(_("known probability"), LEAST_PROBABILITY, 1)
    source = text(_("source"))

    class Meta(WorksheetRow.Meta):
        verbose_name = _("SLIM anchor")

    def __str__(self) -> str:
        return self.name or gettext("Untitled")


class SlimRating(WorksheetRow):
    factor = models.ForeignKey(SlimFactor, models.CASCADE, related_name="+")
    anchor = models.ForeignKey(
        SlimAnchor,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        help_text="Null for the failure event itself.",
    )
    value = number(_("rating"), 1, 9)
    reason = text(_("reason"))

    class Meta(WorksheetRow.Meta):
        verbose_name = _("SLIM rating")
        constraints = [
            models.UniqueConstraint(fields=["factor", "anchor"], name="one_rating_an_anchor"),
            models.UniqueConstraint(
                fields=["factor"], condition=models.Q(anchor=None), name="one_rating_an_event"
            ),
        ]

    def __str__(self) -> str:
        return str(self.factor) if SlimRating.factor.is_cached(self) else gettext("Rating")
