"""The rows of event trees."""

from collections.abc import Iterator
from hashlib import sha256

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models.fields import text
from apps.fault_trees.models.shapes import Branch, check_branch, check_branches, check_instructions
from apps.fault_trees.models.trees import LONGEST_NAME, Named, error_factor, formula, one_name_each
from hra_core.fault_trees.definitions import HARMLESS

__all__ = ["HARMLESS", "EventTree", "Heading", "Initiator", "Sequence"]


class EventTree(Named):
    start = models.JSONField(
        _("branching"), default=dict, blank=True, editable=False, validators=[check_branch]
    )
    branches = models.JSONField(
        _("named branches"), default=dict, blank=True, editable=False, validators=[check_branches]
    )

    class Meta:
        verbose_name = _("event tree")
        ordering = ["id"]
        constraints = one_name_each("event_tree")

    def get_absolute_url(self) -> str:
        return reverse("event-tree", args=[self.study_id, self.pk])

    @property
    def shape(self) -> str:
        """Changes with the forks, and not with names or values."""
        forks = [(each.get("heading"), len(each.get("paths", ()))) for each in self.every_branch()]
        return sha256(repr(forks).encode()).hexdigest()[:16]

    def every_branch(self) -> Iterator[Branch]:
        """From the top of the diagram down."""
        pending: list[Branch] = [*(b for _name, b in sorted(self.branches.items())), self.start]
        while pending:
            yield (branch := pending.pop())
            pending += reversed(branch.get("paths", ()))


class Heading(Named):
    """A functional event: what the forks of one column ask. Forks refer to its fixed name."""

    tree = models.ForeignKey(EventTree, models.CASCADE, related_name="+")
    position = models.PositiveIntegerField(editable=False)
    node = text(_("fails by"), LONGEST_NAME)

    class Meta:
        verbose_name = _("heading")
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["tree", "name"], name="one_heading_a_name")]

    def __str__(self) -> str:
        return self.title


class Initiator(Named):
    tree = models.ForeignKey(EventTree, models.CASCADE, null=True, blank=True, related_name="+")
    value = formula(_("frequency per year"))
    error_factor = error_factor()
    node = text(_("gate that it is"), LONGEST_NAME)
    reason = text(_("source or notes"))

    class Meta:
        verbose_name = _("initiating event")
        ordering = ["id"]
        constraints = one_name_each("initiator")


class Sequence(Named):
    end_state = text(_("end state"), LONGEST_NAME)
    continues_in = models.ForeignKey(
        EventTree,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("continues in"),
    )
    instructions = models.JSONField(
        default=list, blank=True, editable=False, validators=[check_instructions]
    )
    withheld = models.CharField(
        _("why its file gives it no result"), max_length=2000, blank=True, editable=False
    )
    accepted = models.BooleanField(_("solved all the same"), default=False)

    class Meta:
        verbose_name = _("sequence")
        ordering = ["id"]
        constraints = one_name_each("sequence")
