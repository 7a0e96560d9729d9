"""The settings under which the trees are solved. The released migration imports this module."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.failure_events.models.fields import choice, number, text
from apps.fault_trees.models.shapes import check_cautions, check_names, check_notes
from apps.fault_trees.models.trees import LONGEST_NAME
from apps.projects.models import StudyPart
from hra_core.fault_trees.dependence_input import USUAL_FLOOR
from hra_core.fault_trees.options import MOST_SAMPLES
from hra_core.therp import DEPENDENCE_LEVELS


def _setting(
    label: StrOrPromise, default: float, low: float, high: float
) -> "models.FloatField[float, float]":
    bounds = [MinValueValidator(low), MaxValueValidator(high)]
    return models.FloatField(label, default=default, validators=bounds)


def level_choices() -> list[tuple[str, str]]:
    return [(key, gettext(row.label)) for key, row in DEPENDENCE_LEVELS.items()]


class TreeSettings(StudyPart):
    """Made by the first change. Until then an unsaved one gives the defaults."""

    mission_time = number(_("mission time"), 0)
    floor = _setting(_("floor on joint human failure"), USUAL_FLOOR, 0, 1)
    close_minutes = _setting(_("close in time"), 15, 0, 1e9)
    dependence_rule = choice(
        _("a failure depends on"),
        [
            ("strongest", _("The earlier failure with the highest level")),
            ("previous", _("The failure just before it")),
        ],
        "strongest",
    )
    samples = models.PositiveIntegerField(
        _("samples"),
        default=10_000,
        validators=[MinValueValidator(100), MaxValueValidator(MOST_SAMPLES)],
    )
    seed = models.PositiveIntegerField(_("seed"), default=0)
    extra_minutes = _setting(_("extra minutes"), 10, 1e-3, 1e6)
    faster_percent = _setting(_("time that a faster crew saves"), 20, 0.1, 99)
    budget = number(_("budget"), 0, 1e15)
    currency = text(_("currency"), 12)
    subject = text(_("result to improve"), LONGEST_NAME * 3)
    with_dependence = models.BooleanField(_("rank with dependence"), default=False)
    # From imported files: their warnings, and notes on what has no row of its own.
    caveats = models.JSONField(default=list, blank=True, editable=False, validators=[check_names])
    cautions = models.JSONField(
        default=list, blank=True, editable=False, validators=[check_cautions]
    )
    initiators_as_flags = models.BooleanField(default=False, editable=False)
    notes = models.JSONField(default=dict, blank=True, editable=False, validators=[check_notes])

    class Meta:
        verbose_name = _("settings")
        constraints = [models.UniqueConstraint(fields=["study"], name="one_tree_settings")]

    def __str__(self) -> str:
        return gettext("Trees and improvements")
