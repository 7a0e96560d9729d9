"""The error worksheet, and incidents with their causes."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common import days
from apps.failure_events.models import FailureEvent
from apps.failure_events.models.fields import choice, text
from apps.projects.models import LONG_TEXT, StudyPart
from apps.task_analyses.models import Task, grade_choices
from hra_core.cream.retrospective import consequents
from hra_core.error_analysis.modes import LISTS, MODES, NO_ERROR
from hra_core.error_analysis.ratings import KINDS


def mode_choices() -> list[tuple[str, str]]:
    modes = [(key, f"{key} {gettext(mode.label)}") for key, mode in MODES.items()]
    return [*modes, (NO_ERROR, gettext("No credible error"))]


def kind_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in KINDS.items()]


class ErrorSettings(StudyPart):
    """Made by the first change. Until then an unsaved one gives the default."""

    mode_list = choice(_("list of error modes"), list(LISTS.items()), "hse")

    class Meta:
        verbose_name = _("error worksheet's settings")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study"], name="one_error_settings_each")]


class StepError(StudyPart):
    """One way in which a step can go wrong; or, by its mode, a note that none is credible."""

    task = models.ForeignKey(Task, models.CASCADE, related_name="+", verbose_name=_("step"))
    mode = choice(_("error mode"), mode_choices)
    error = text(_("error"))
    kind = choice(_("kind"), kind_choices)
    consequence = text(_("consequence"))
    severity = choice(_("severity"), grade_choices)
    likelihood = choice(_("likelihood"), grade_choices)
    recovery = text(_("recovery"))
    factors = text(_("influencing factors"))
    controls = text(_("existing controls"))
    look_again = text(_("why to look again"))
    event = models.ForeignKey(
        FailureEvent,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("failure event"),
    )

    class Meta:
        verbose_name = _("error")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.error or self.get_mode_display() or gettext("An error")

    def get_absolute_url(self) -> str:
        return f"{reverse('errors', args=[self.study_id])}?error={self.pk}"


class Incident(StudyPart):
    title = models.CharField(_("title"), max_length=200)
    day = days.day(_("date"))
    description = text(_("what happened"), LONG_TEXT)

    class Meta:
        verbose_name = _("incident")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("incident", args=[self.study_id, self.pk])


class Cause(StudyPart):
    """With no parent, the error mode of a faulty action. Otherwise an antecedent of its parent."""

    incident = models.ForeignKey(Incident, models.CASCADE, related_name="+")
    parent = models.ForeignKey("self", models.CASCADE, null=True, blank=True, related_name="+")
    antecedent = models.CharField(
        _("antecedent"),
        max_length=100,
        help_text="A consequent's id, or the name of a specific antecedent.",
    )
    link = choice(
        _("link"),
        [
            ("direct", _("Direct")),
            ("indirect", _("Indirect")),
            ("specific", _("Specific")),
            ("off_table", _("Off the table")),
        ],
        "direct",
    )
    specific_consequent = text(_("specific consequent"), 100)
    evidence = text(_("evidence"))
    ends_because = text(_("why nothing on offer fits"))

    class Meta:
        verbose_name = _("cause")
        ordering = ["id"]

    def __str__(self) -> str:
        known = None if self.link == "specific" else consequents().get(self.antecedent)
        return gettext(known.name if known else self.antecedent)

    def get_absolute_url(self) -> str:
        return f"{reverse('incident', args=[self.study_id, self.incident_id])}#cause-{self.pk}"
