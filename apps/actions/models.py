"""What will be done, by whom and by when, and what each action answers."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.days import day
from apps.error_analyses.models import Cause, StepError
from apps.failure_events.models import FailureEvent, fields
from apps.fault_trees.models import CommonCause
from apps.projects.models import StudyPart
from apps.risk.models import OwnChange, SavedChange
from apps.task_analyses.models import Task, grade_choices
from hra_core.error_analysis.ratings import CONTROLS, STATUSES

DONE = ("done", "verified")
CLOSED = (*DONE, "rejected")


def control_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in CONTROLS.items()]


def status_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in STATUSES.items()]


class Action(StudyPart):
    number = models.PositiveIntegerField(editable=False)
    text = models.CharField(_("action"), max_length=2000)
    origin = fields.text(_("origin, in words"))
    control = fields.choice(_("rank of control"), control_choices)
    why_not_higher = fields.text(_("why no higher rank is practicable"))
    priority = fields.choice(_("priority"), grade_choices)
    owner = fields.text(_("owner"), 200)
    due = day(_("due"))
    status = fields.choice(_("status"), status_choices, "proposed")
    rejected_because = fields.text(_("reason for rejection"))
    decided_by = fields.text(_("decided by"), 300)
    decided_on = day(_("decided on"))
    evidence = fields.text(_("evidence that it is done"))
    closed_on = day(_("done on"))
    checked_by = fields.text(_("checked by"), 300)
    # Once its change has been made in the study, the ranking no longer holds it.
    result = fields.text(_("result that it changed"), 700)
    before = fields.number(_("result before"), 0)
    after = fields.number(_("result after"), 0)

    class Meta:
        verbose_name = _("action")
        ordering = ["number", "id"]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return f"{reverse('actions', args=[self.study_id])}?action={self.pk}"

    @property
    def is_open(self) -> bool:
        return self.status not in CLOSED

    @property
    def is_overdue(self) -> bool:
        return bool(self.is_open and self.due and self.due < timezone.localdate())


class ActionOrigin(StudyPart):
    """An error or a cause that an action answers. One action may answer several."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="+")
    error = models.ForeignKey(StepError, models.CASCADE, null=True, blank=True, related_name="+")
    cause = models.ForeignKey(Cause, models.CASCADE, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = _("origin of an action")
        ordering = ["id"]

    def __str__(self) -> str:
        # Not `self.action`: an undo may bring this row back first.
        return str(Action.objects.filter(pk=self.action_id).first() or gettext("An action"))


class PlannedChange(SavedChange):
    """The ranked improvement that an action carries out."""

    action = models.ForeignKey(Action, models.CASCADE, related_name="+")
    of = fields.text(_("result"), 700)
    task = models.ForeignKey(Task, models.CASCADE, null=True, blank=True, related_name="+")
    event = models.ForeignKey(FailureEvent, models.CASCADE, null=True, blank=True, related_name="+")
    group = models.ForeignKey(CommonCause, models.CASCADE, null=True, blank=True, related_name="+")
    own = models.ForeignKey(OwnChange, models.CASCADE, null=True, blank=True, related_name="+")
    earlier = models.ForeignKey(
        FailureEvent, models.CASCADE, null=True, blank=True, related_name="+"
    )
    lever = fields.text(_("change"), 300)

    class Meta:
        verbose_name = _("change of an action")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["action"], name="one_change_an_action")]

    def __str__(self) -> str:
        return str(Action.objects.filter(pk=self.action_id).first() or gettext("An action"))
