from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.experts.models import LONGEST_COMMENT, Expert, Reply, Round
from apps.projects.models import StudyPart
from hra_core.ahp.tables import METHOD_TITLES

FEWEST_ITEMS, MOST_ITEMS = 2, 20


def method_choices() -> list[tuple[str, str]]:
    return [(key, gettext(title)) for key, title in METHOD_TITLES.items()]


class Comparison(StudyPart):
    """Items to weigh against each other, two at a time."""

    name = models.CharField(_("name"), max_length=200)
    question = models.CharField(_("question"), max_length=300, blank=True)
    of_conditions = models.BooleanField(
        _("of the nine conditions"),
        default=False,
        help_text="Its items are CREAM's nine conditions.",
    )
    method = models.CharField(_("method"), max_length=20, choices=method_choices, default="buckley")
    aggregation = models.CharField(
        _("pooling"),
        max_length=20,
        default="judgments",
        choices=[("judgments", _("Pool the judgments")), ("priorities", _("Pool the weights"))],
    )
    needs_every_expert = models.BooleanField(
        _("needs every expert's weights"),
        default=False,
        help_text="In pooling the weights, one partial matrix keeps the whole panel out of force.",
    )
    asked = models.BooleanField(_("asked of the panel"), default=False)
    overruled_because = models.CharField(
        _("panel overruled because"),
        max_length=LONGEST_COMMENT,
        blank=True,
        help_text="Any text here puts the analyst's matrix in force in place of the panel's.",
    )

    class Meta:
        verbose_name = _("comparison")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Item(StudyPart):
    comparison = models.ForeignKey(Comparison, models.CASCADE, related_name="items")
    label = models.CharField(_("label"), max_length=150)
    condition = models.CharField(max_length=30, blank=True, editable=False)

    class Meta:
        verbose_name = _("item")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["comparison", "label"], name="one_item_each")
        ]

    def __str__(self) -> str:
        return self.label

    def pairs_with(self, other: "Item") -> bool:
        return other != self and other.comparison_id == self.comparison_id


class Criterion(StudyPart):
    """An item of one comparison, and the comparison of the alternatives by it."""

    item = models.OneToOneField(Item, models.CASCADE, related_name="+")
    comparison = models.OneToOneField(Comparison, models.CASCADE, related_name="+")

    class Meta:
        verbose_name = _("criterion")
        verbose_name_plural = _("criteria")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.item) if Criterion.item.is_cached(self) else gettext("A criterion")


class Judgment(Reply):
    """How many times as important `first` is as `second`. With no expert it is the analyst's.

    `first` is always the earlier item, so that a pair has one row and its reverse is derived.
    """

    expert = models.ForeignKey(Expert, models.RESTRICT, null=True, related_name="+")
    round = models.ForeignKey(Round, models.CASCADE, null=True, related_name="+")
    first = models.ForeignKey(Item, models.CASCADE, related_name="+")
    second = models.ForeignKey(Item, models.CASCADE, related_name="+")
    value = models.JSONField(_("value"), null=True)

    class Meta:
        verbose_name = _("judgment")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["expert", "round", "first", "second"], name="one_judgment_each"
            ),
            models.UniqueConstraint(
                fields=["first", "second"], condition=models.Q(expert=None), name="one_own_judgment"
            ),
        ]

    def __str__(self) -> str:
        if Judgment.first.is_cached(self) and Judgment.second.is_cached(self):
            return gettext("%(first)s against %(second)s") % {
                "first": self.first,
                "second": self.second,
            }
        return gettext("A judgment")
