from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.comparisons.models import Comparison, Item
from apps.experts.languages import CHOICES
from apps.experts.models import LONGEST_COMMENT, Expert, Round
from apps.projects.models import StudyPart
from apps.task_analyses.models import Task

SUBJECTS = ("task", "comparison", "item")


class Wording(StudyPart):
    """The analyst's words, in one language, for one thing that experts read."""

    language = models.CharField(_("language"), max_length=10, choices=CHOICES)
    part = models.CharField(
        _("part"),
        max_length=80,
        help_text="`study`, `message`, `CONDITION.label`, `CONDITION.question`, "
        "`CONDITION.LEVEL.label` or `CONDITION.LEVEL.description`. Of a task `title`, of a "
        "comparison `name` or `question`, and of an item `label`.",
    )
    task = models.ForeignKey(Task, models.CASCADE, null=True, blank=True, related_name="+")
    comparison = models.ForeignKey(
        Comparison, models.CASCADE, null=True, blank=True, related_name="+"
    )
    item = models.ForeignKey(Item, models.CASCADE, null=True, blank=True, related_name="+")
    text = models.TextField(
        _("text"), max_length=LONGEST_COMMENT, blank=True, help_text="Empty for the usual words."
    )
    original = models.TextField(
        _("written for"), blank=True, editable=False, help_text="The English, when this was saved."
    )

    class Meta:
        verbose_name = _("wording")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["study", "language", "part"],
                condition=models.Q(task=None, comparison=None, item=None),
                name="one_wording_each",
            ),
            *(
                models.UniqueConstraint(
                    fields=[each, "language", "part"], name=f"one_{each}_wording_each"
                )
                for each in SUBJECTS
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_language_display()}: {self.original[:60]}"


class SeenWording(StudyPart):
    """All the questions as they stood on an expert's screen, when the expert answered."""

    expert = models.ForeignKey(Expert, models.CASCADE, related_name="+")
    round = models.ForeignKey(Round, models.CASCADE, related_name="+")
    language = models.CharField(_("language"), max_length=10, choices=CHOICES)
    lines = models.JSONField(_("wording"), help_text="Pairs of what it is, and its words.")
    digest = models.CharField(max_length=64, editable=False)
    seen_at = models.DateTimeField(_("first answered at"))

    class Meta:
        verbose_name = _("wording that was seen")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["expert", "round", "digest"], name="one_seen_wording_each"
            )
        ]

    def __str__(self) -> str:
        return gettext("The questions in %s") % self.get_language_display()
