"""The rows of fault trees."""

from collections.abc import Collection, Mapping
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.models.fields import choice, number, text
from apps.fault_trees.models.shapes import check_names, check_note
from apps.projects.models import Change, Study, StudyPart
from hra_core.fault_trees.dependencies import in_dependency_order
from hra_core.fault_trees.notation import LONGEST_FORMULA

LONGEST_NAME = 200
LARGEST_ERROR_FACTOR = 1e6


def formula(label: Any) -> "models.CharField[str, str]":
    return text(label, LONGEST_FORMULA)


def error_factor() -> "models.FloatField[float | None, float | None]":
    return number(_("error factor"), 1, LARGEST_ERROR_FACTOR)


def one_name_each(name: str) -> list[models.BaseConstraint]:
    return [models.UniqueConstraint(fields=["study", "name"], name=f"one_{name}_a_name")]


class Named(StudyPart):
    name = models.CharField(_("name"), max_length=LONGEST_NAME)
    label = text(_("label"))
    # What an imported file said beyond the label, kept for writing it out again.
    note = models.JSONField(default=dict, blank=True, editable=False, validators=[check_note])

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

    @property
    def title(self) -> str:
        return self.label or self.name

    def why_not_restore(self, values: Mapping[str, Any], entry_id: int) -> str | None:
        """A name that it held then may have gone since, or passed to another gate or event."""
        then = {*values.get("inputs", ()), *values.get("members", ()), values.get("node", "")} - {
            ""
        }
        since = Change.objects.filter(
            entry__study=self.study_id, entry__gt=entry_id, model="fault_trees.node"
        )
        for before, after in since.order_by("entry").values_list("before", "after") if then else ():
            if (name := (before or {}).get("name")) in then and (after or {}).get("name") != name:
                return (
                    gettext("“%s” has been renamed or deleted since. Undo that change instead.")
                    % name
                )
        return None


class Kind(models.TextChoices):
    OR = "or", _("OR: any input")
    AND = "and", _("AND: all inputs")
    ATLEAST = "atleast", _("Vote: at least some")
    NOT = "not", _("NOT")
    NOR = "nor", _("NOR: no input")
    NAND = "nand", _("NAND: not all")
    XOR = "xor", _("XOR: an odd number")
    BASIC = "basic", _("Basic event")
    HOUSE = "house", _("House event")
    INITIATOR = "initiator", _("Initiator, per year")


EVENT_KINDS = (Kind.BASIC, Kind.HOUSE, Kind.INITIATOR)


class Node(Named):
    """A gate or an event. Fields that its kind has no use for are kept, and not read."""

    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    inputs = models.JSONField(_("inputs"), default=list, blank=True, validators=[check_names])
    least = models.PositiveSmallIntegerField(_("inputs needed"), null=True, blank=True)
    exclusive = models.BooleanField(_("inputs exclude each other"), default=False)
    is_top = models.BooleanField(
        _("reported as a top event"), default=False, help_text="Even while something uses it."
    )
    state = models.BooleanField(_("switched on"), default=False)
    measure = choice(
        _("value is"),
        [("probability", _("Probability")), ("rate", _("Failure rate per hour"))],
        "probability",
    )
    value = formula(_("value"))
    error_factor = error_factor()
    failure_event = models.ForeignKey(
        FailureEvent,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("human failure event"),
        help_text="It gives the value, in place of the typed one.",
    )
    reason = text(_("source or notes"))

    merged_fields = frozenset({"inputs"})

    class Meta:
        verbose_name = _("gate or event")
        ordering = ["id"]
        constraints = one_name_each("node")

    def get_absolute_url(self) -> str:
        return reverse("fault-tree", args=[self.study_id, self.pk])

    @property
    def is_gate(self) -> bool:
        return self.kind not in EVENT_KINDS

    @classmethod
    def broken_rule(cls, study: Study, ids: Collection[int]) -> str | None:
        gates = cls.objects.filter(study=study).exclude(kind__in=EVENT_KINDS)
        if loops := in_dependency_order(dict(gates.values_list("name", "inputs")))[1]:
            return gettext("a gate would end up beneath itself: %s.") % " → ".join(loops[0][:20])
        return None


class TreeParameter(Named):
    value = formula(_("value"))
    error_factor = error_factor()
    reason = text(_("source or notes"))

    class Meta:
        verbose_name = _("tree parameter")
        ordering = ["id"]
        constraints = one_name_each("parameter")


class CommonCause(Named):
    model = choice(
        _("model"),
        [
            ("beta_factor", _("Beta factor")),
            ("mgl", _("Multiple Greek letter")),
            ("alpha_factor", _("Alpha factor, tested together")),
            ("alpha_factor_staggered", _("Alpha factor, staggered tests")),
            ("phi_factor", _("Phi factor")),
            ("basic_parameter", _("Basic parameter")),
            ("square_root", _("Square root")),
        ],
        "beta_factor",
    )
    members = models.JSONField(_("members"), default=list, blank=True, validators=[check_names])
    factors = formula(_("factors"))
    reason = text(_("source or notes"))

    class Meta:
        verbose_name = _("common cause group")
        ordering = ["id"]
        constraints = one_name_each("group")


class Exclusion(Named):
    """Basic events of which no two occur together."""

    members = models.JSONField(_("events"), default=list, blank=True, validators=[check_names])
    reason = text(_("source or notes"))

    class Meta:
        verbose_name = _("exclusion")
        ordering = ["id"]
        constraints = one_name_each("exclusion")
