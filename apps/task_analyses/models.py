from collections.abc import Collection

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.days import day
from apps.projects.models import Study, StudyPart
from apps.task_analyses.photographs import LONGEST_CONTENT, check_photograph
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES, NO_FAILURE
from hra_core.error_analysis.ratings import GRADES, ROLES, USUAL_MATRIX
from hra_core.formats.tasks.rows import LONGEST_NOTES, LONGEST_TEXT


def activity_choices() -> list[tuple[str, str]]:
    return [(key, gettext(activity.label)) for key, activity in ACTIVITIES.items()]


def failure_choices() -> list[tuple[str, str]]:
    kinds = [(key, gettext(kind.label)) for key, kind in FAILURE_TYPES.items()]
    return [*kinds, (NO_FAILURE, gettext("No credible failure"))]


def grade_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in GRADES.items()]


def role_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in ROLES.items()]


class Task(StudyPart):
    """A study has one task with no parent, its goal. A task with nothing beneath it is a step."""

    parent = models.ForeignKey("self", models.RESTRICT, null=True, related_name="children")
    # A fraction, so that placing a task between two others changes neither of them.
    position = models.FloatField(editable=False)
    title = models.CharField(_("title"), max_length=LONGEST_TEXT, blank=True)
    plan = models.CharField(_("plan"), max_length=LONGEST_TEXT, blank=True)
    activity = models.CharField(_("activity"), max_length=20, choices=activity_choices, blank=True)
    failure = models.CharField(_("failure type"), max_length=4, choices=failure_choices, blank=True)
    own_nominal = models.FloatField(
        _("own nominal value"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(1)],
    )
    own_nominal_reason = models.CharField(_("reason"), max_length=LONGEST_TEXT, blank=True)
    asked = models.BooleanField(_("asked of the panel"), default=False)
    notes = models.CharField(_("warnings and notes"), max_length=LONGEST_NOTES, blank=True)
    who = models.CharField(_("who does it"), max_length=LONGEST_TEXT, blank=True)
    place = models.CharField(_("where"), max_length=LONGEST_TEXT, blank=True)
    equipment = models.CharField(_("with what"), max_length=LONGEST_TEXT, blank=True)

    class Meta:
        verbose_name = _("task")
        constraints = [
            models.UniqueConstraint(
                fields=["study"], condition=models.Q(parent=None), name="one_goal"
            )
        ]

    def __str__(self) -> str:
        return self.title or gettext("Untitled")

    @classmethod
    def broken_rule(cls, study: Study, ids: Collection[int]) -> str | None:
        parents = dict(cls.objects.filter(study=study).values_list("id", "parent_id"))
        rooted: set[int | None] = {None}
        for start in ids:
            line: set[int] = set()
            task: int | None = start
            while task is not None and task not in rooted:
                if task in line:
                    return gettext("a task would end up beneath itself.")
                line.add(task)
                task = parents[task]
            rooted |= line
        return None


class Photograph(StudyPart):
    task = models.ForeignKey(Task, models.CASCADE, related_name="+", verbose_name=_("step"))
    content = models.TextField(
        _("picture"), max_length=LONGEST_CONTENT, editable=False, validators=[check_photograph]
    )

    class Meta:
        verbose_name = _("photograph")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["task"], name="one_photograph_a_step")]

    def __str__(self) -> str:
        # Not `self.task`: an undo may bring this row back first.
        return str(Task.objects.filter(pk=self.task_id).first() or gettext("A step"))


class RegisteredTask(StudyPart):
    """A task of the site, screened for how much it needs a full analysis."""

    title = models.CharField(_("task"), max_length=LONGEST_TEXT, blank=True)
    hazard = models.CharField(_("major hazard"), max_length=LONGEST_TEXT, blank=True)
    role = models.CharField(_("role"), max_length=20, choices=role_choices, blank=True)
    consequence = models.CharField(
        _("consequence"), max_length=20, choices=grade_choices, blank=True
    )
    involvement = models.CharField(
        _("human involvement"), max_length=20, choices=grade_choices, blank=True
    )
    reason = models.CharField(_("reason"), max_length=LONGEST_TEXT, blank=True)
    screened_out = models.BooleanField(_("screened out"), default=False)
    review_due = day(_("review due"))

    class Meta:
        verbose_name = _("task of the register")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title or gettext("Untitled")


def _cell(consequence: str, involvement: str) -> "models.CharField[str, str]":
    label = f"{consequence} consequence, {involvement} involvement"
    usual = USUAL_MATRIX[consequence][involvement]
    return models.CharField(label, max_length=20, choices=grade_choices, default=usual)


class ScreeningMatrix(StudyPart):
    """Made by the first change. Until then an unsaved one gives the usual matrix."""

    high_low = _cell("high", "low")
    high_medium = _cell("high", "medium")
    high_high = _cell("high", "high")
    medium_low = _cell("medium", "low")
    medium_medium = _cell("medium", "medium")
    medium_high = _cell("medium", "high")
    low_low = _cell("low", "low")
    low_medium = _cell("low", "medium")
    low_high = _cell("low", "high")

    CELLS = tuple(f"{a}_{b}" for a, row in USUAL_MATRIX.items() for b in row)

    class Meta:
        verbose_name = _("screening matrix")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study"], name="one_screening_matrix_each")]

    def criticality(self, row: RegisteredTask) -> str:
        return str(getattr(self, f"{row.consequence}_{row.involvement}", ""))

    @property
    def rows(self) -> list[tuple[str, list[tuple[str, str, str]]]]:
        """By consequence: each cell's field, its involvement and its value."""
        labels = dict(grade_choices())
        return [
            (labels[a], [(f"{a}_{b}", labels[b], getattr(self, f"{a}_{b}")) for b in row])
            for a, row in USUAL_MATRIX.items()
        ]

    @property
    def is_the_usual(self) -> bool:
        return self.rows == ScreeningMatrix().rows
