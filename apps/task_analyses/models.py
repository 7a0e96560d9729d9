from collections.abc import Collection

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.projects.models import Study, StudyPart
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES, NO_FAILURE
from hra_core.formats.tasks.layout import LONGEST_TEXT


def activity_choices() -> list[tuple[str, str]]:
    return [(key, gettext(activity.label)) for key, activity in ACTIVITIES.items()]


def failure_choices() -> list[tuple[str, str]]:
    kinds = [(key, gettext(kind.label)) for key, kind in FAILURE_TYPES.items()]
    return [*kinds, (NO_FAILURE, gettext("No credible failure"))]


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
