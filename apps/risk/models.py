"""Pinned results, judgments of dependence, and the changes that are priced or compared.

Those that were released in `fault_trees` keep its tables and stored names.
"""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.models.fields import choice, number, text
from apps.fault_trees.models.event_trees import Initiator, Sequence
from apps.fault_trees.models.risk import level_choices
from apps.fault_trees.models.trees import LONGEST_NAME, CommonCause, Node
from apps.projects.models import Study, StudyPart
from apps.task_analyses.models import Task


class PinnedResult(StudyPart):
    """A top event, a sequence, a failure event or an end state. With none, the whole job."""

    node = models.ForeignKey(Node, models.RESTRICT, null=True, blank=True, related_name="+")
    sequence = models.ForeignKey(Sequence, models.RESTRICT, null=True, blank=True, related_name="+")
    start = models.ForeignKey(Initiator, models.RESTRICT, null=True, blank=True, related_name="+")
    event = models.ForeignKey(
        FailureEvent, models.RESTRICT, null=True, blank=True, related_name="+"
    )
    end_state = text(_("end state"), LONGEST_NAME)
    target = number(_("target"), 1e-300, 1e15)
    position = models.PositiveIntegerField(editable=False)

    class Meta:
        verbose_name = _("headline")
        ordering = ["position", "id"]

    def __str__(self) -> str:
        # By queries, since an undo may bring this row back first.
        for model, key in (
            (Node, self.node_id),
            (Sequence, self.sequence_id),
            (FailureEvent, self.event_id),
        ):
            if key:
                return gettext("the headline %s") % model._default_manager.filter(pk=key).first()
        return gettext("the headline %s") % (self.end_state or gettext("of the whole job"))


class DependenceNotice(models.Model):
    """A study from before its results included dependence. Each reader is told so, once."""

    study = models.OneToOneField(Study, models.CASCADE, related_name="+")
    read_by = models.JSONField(default=list)

    def __str__(self) -> str:
        return str(self.study)


class Dependence(StudyPart):
    """The level between two actions, whichever of them comes first."""

    first = models.ForeignKey(FailureEvent, models.CASCADE, related_name="+")
    second = models.ForeignKey(FailureEvent, models.CASCADE, related_name="+")
    level = choice(_("level"), level_choices)
    reason = text(_("reason"))

    stored_as = "fault_trees.dependence"

    class Meta:
        db_table = "fault_trees_dependence"
        verbose_name = _("dependence")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["first", "second"], name="one_level_a_pair")]

    def __str__(self) -> str:
        pair = FailureEvent.objects.filter(pk__in=[self.first_id, self.second_id])
        return " + ".join(map(str, pair)) or gettext("Dependence")


class OwnChange(StudyPart):
    """A change that the analyst proposes, such as a better valve: one event at another value."""

    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    node = models.ForeignKey(Node, models.RESTRICT, related_name="+", verbose_name=_("event"))
    probability = models.FloatField(
        _("probability"), validators=[MinValueValidator(0), MaxValueValidator(1)]
    )
    reason = text(_("reason"))

    stored_as = "fault_trees.ownchange"

    class Meta:
        db_table = "fault_trees_ownchange"
        verbose_name = _("own change")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study", "name"], name="one_change_a_name")]

    def __str__(self) -> str:
        return self.name


class SavedChange(StudyPart):
    """One of `task`, `event`, `group` and `own` says what is changed, and `lever` says how."""

    lever: "models.CharField[str, str]"
    aim = text(_("where it leads"), 300)
    # What the lever names, which may be renamed.
    factor = models.ForeignKey(
        "failure_events.SlimFactor", models.SET_NULL, null=True, blank=True, related_name="+"
    )
    earlier_id: int | None

    class Meta:
        abstract = True


class ChangeCost(SavedChange):
    task = models.ForeignKey(Task, models.CASCADE, null=True, blank=True, related_name="+")
    event = models.ForeignKey(FailureEvent, models.CASCADE, null=True, blank=True, related_name="+")
    group = models.ForeignKey(CommonCause, models.CASCADE, null=True, blank=True, related_name="+")
    own = models.ForeignKey(OwnChange, models.CASCADE, null=True, blank=True, related_name="+")
    lever = text(_("change"), 300)
    earlier = models.ForeignKey(
        FailureEvent, models.CASCADE, null=True, blank=True, related_name="+"
    )
    cost = number(_("cost"), 0, 1e15)

    stored_as = "fault_trees.changecost"

    class Meta:
        db_table = "fault_trees_changecost"
        verbose_name = _("cost")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.lever.replace("_", " ").replace(".", ": ") or gettext("A change")


class Scenario(StudyPart):
    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    description = text(_("description"))

    stored_as = "fault_trees.scenario"

    class Meta:
        db_table = "fault_trees_scenario"
        verbose_name = _("scenario")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class ScenarioChange(SavedChange):
    """What a scenario changes cannot be deleted from under it."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="+")
    task = models.ForeignKey(Task, models.RESTRICT, null=True, blank=True, related_name="+")
    event = models.ForeignKey(
        FailureEvent, models.RESTRICT, null=True, blank=True, related_name="+"
    )
    group = models.ForeignKey(CommonCause, models.RESTRICT, null=True, blank=True, related_name="+")
    own = models.ForeignKey(OwnChange, models.RESTRICT, null=True, blank=True, related_name="+")
    lever = text(_("change"), 300)
    earlier = models.ForeignKey(
        FailureEvent, models.RESTRICT, null=True, blank=True, related_name="+"
    )

    stored_as = "fault_trees.scenariochange"

    class Meta:
        db_table = "fault_trees_scenariochange"
        verbose_name = _("change in a scenario")
        ordering = ["id"]

    def __str__(self) -> str:
        # Not `self.scenario`: an undo may bring this row back first.
        return gettext("the scenario %s") % Scenario.objects.filter(pk=self.scenario_id).first()
