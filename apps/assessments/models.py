from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.comparisons.models import Comparison
from apps.experts.models import Expert, Reply, Round
from apps.projects.edits import Edit
from apps.projects.models import LONG_TEXT, StudyPart
from apps.task_analyses.models import Task
from hra_core.cream.conditions import CONDITIONS


def condition_choices() -> list[tuple[str, str]]:
    return [(key, gettext(condition.label)) for key, condition in CONDITIONS.items()]


def level_choices() -> list[tuple[str, str]]:
    levels = (level for condition in CONDITIONS.values() for level in condition.levels)
    return list({level.key: gettext(level.label) for level in levels}.items())


class CreamSettings(StudyPart):
    variant = models.CharField(
        _("variant"),
        max_length=20,
        default="hollnagel",
        choices=[
            ("hollnagel", _("Multipliers (Hollnagel)")),
            ("index", _("Influence index (He et al.)")),
        ],
    )
    nominal_values = models.CharField(
        _("nominal values"),
        max_length=20,
        default="hollnagel",
        choices=[("hollnagel", _("Hollnagel's")), ("butmee", _("Butmee's"))],
    )
    adjust_dependencies = models.BooleanField(_("adjust for dependencies"), default=False)
    weights_from = models.ForeignKey(
        Comparison,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        help_text="A comparison of the nine conditions, to weight them by.",
    )

    class Meta:
        verbose_name = _("settings")
        constraints = [models.UniqueConstraint(fields=["study"], name="one_cream_settings")]

    def __str__(self) -> str:
        return gettext("CREAM results")


def add_settings(edit: Edit, **_signal: Any) -> None:
    edit.create(CreamSettings(study=edit.study))


class Rating(StudyPart):
    """The analyst's level for one condition, from a task down. With no level it is only a note."""

    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    condition = models.CharField(max_length=30, choices=condition_choices, editable=False)
    level = models.CharField(_("level"), max_length=30, choices=level_choices, blank=True)
    reason = models.TextField(_("reason"), max_length=LONG_TEXT, blank=True)
    overrules = models.BooleanField(
        _("overrules the panel"),
        default=False,
        help_text="Without this, a panel's answers for the same task take its place.",
    )

    class Meta:
        verbose_name = _("rating")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["task", "condition"], name="one_rating_each")
        ]

    def __str__(self) -> str:
        return _question(self.condition, self.task if Rating.task.is_cached(self) else None)


# Answers are stamped in groups of tasks, so that a new one has only its own group pooled again.
ANSWER_GROUPS = 32


def answers_stamp(group: int) -> str:
    return f"answers {group}"


class Answer(Reply):
    """An expert's level or score for one condition of one task, in one round."""

    expert = models.ForeignKey(Expert, models.RESTRICT, related_name="+")
    round = models.ForeignKey(Round, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    condition = models.CharField(max_length=30, choices=condition_choices, editable=False)
    level = models.CharField(_("level"), max_length=30, choices=level_choices, blank=True)
    score = models.FloatField(
        _("score"), null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(100)]
    )

    class Meta:
        verbose_name = _("answer")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["expert", "round", "task", "condition"], name="one_answer_each"
            )
        ]

    def __str__(self) -> str:
        return _question(self.condition, self.task if Answer.task.is_cached(self) else None)

    def stamp_names(self) -> tuple[str, ...]:
        return (*super().stamp_names(), answers_stamp(self.task_id % ANSWER_GROUPS))

    @property
    def rating(self) -> str | float | None:
        return self.level or self.score


def _question(condition: str, task: Task | None) -> str:
    label = gettext(CONDITIONS[condition].label)
    return f"{label}: {task}" if task else label


class Counts(StudyPart):
    """All that is known of a task's conditions, where a study recorded only their two counts."""

    task = models.ForeignKey(Task, models.CASCADE, related_name="+")
    improved = models.PositiveSmallIntegerField(_("improved"), validators=[MaxValueValidator(9)])
    reduced = models.PositiveSmallIntegerField(_("reduced"), validators=[MaxValueValidator(9)])
    reason = models.TextField(_("reason"), max_length=LONG_TEXT, blank=True)

    class Meta:
        verbose_name = _("counts")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["task"], name="one_pair_of_counts")]

    def __str__(self) -> str:
        return str(self.task) if Counts.task.is_cached(self) else gettext("Counts")
