"""The rows of a time-based quantification."""

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.failure_events.methods.time_reliability import forms
from apps.failure_events.models.events import WorksheetRow
from apps.failure_events.models.fields import choice, number, text
from apps.failure_events.questions import UNITS
from apps.projects.models import LONG_TEXT


def parameter_form_choices() -> list[tuple[str, str]]:
    return forms.form_choices(forms.PARAMETER_FORMS)


def time_form_choices() -> list[tuple[str, str]]:
    return forms.form_choices(forms.TIME_FORMS)


class Distributed(WorksheetRow):
    """`form` says which figures count. The others are kept, in case it is changed back."""

    mean = number(_("mean"))
    sd = number(_("standard deviation"), 1e-30)
    scale = number(_("scale"), 1e-30)
    shape = number(_("shape"), 0.1, 1e7)
    median = number(_("median"), 1e-30)
    error_factor = number(_("error factor"), 1.000001, 1000)
    low = number(_("low"))
    mode = number(_("most likely"))
    high = number(_("high"))
    value = number(_("value"))
    values = text(_("values"), LONG_TEXT)
    probabilities = text(_("probabilities"), LONG_TEXT)
    reason = text(_("reason"))

    class Meta:
        abstract = True


class Parameter(Distributed):
    """An input of the plant code. `low` and `high` are also its bounds in the screening."""

    name = text(_("name"), 60)
    description = text(_("description"), 500)
    base = number(_("base value"))
    form = choice(_("distribution"), parameter_form_choices, "uniform")
    decision = choice(_("decision"), [("keep", _("Keep")), ("drop", _("Leave out"))])

    class Meta(WorksheetRow.Meta):
        verbose_name = _("parameter")

    def __str__(self) -> str:
        return self.name or gettext("Untitled")


class Correlation(WorksheetRow):
    first = models.ForeignKey(Parameter, models.RESTRICT, null=True, blank=True, related_name="+")
    second = models.ForeignKey(Parameter, models.RESTRICT, null=True, blank=True, related_name="+")
    value = number(_("rank correlation"), -0.999, 0.999)
    reason = text(_("reason"))

    class Meta(WorksheetRow.Meta):
        verbose_name = _("correlation")

    def __str__(self) -> str:
        pair = Parameter.objects.filter(pk__in=[self.first_id or 0, self.second_id or 0])
        return gettext("Correlation %s") % " ~ ".join(map(str, pair))


class ScreeningRun(WorksheetRow):
    """What the plant code gave with one parameter at a bound, or with none for the base run."""

    parameter = models.ForeignKey(
        Parameter, models.CASCADE, null=True, blank=True, related_name="+"
    )
    bound = models.CharField(
        _("bound"),
        max_length=4,
        choices=[("base", _("base")), ("low", _("low")), ("high", _("high"))],
    )
    time = number(_("time"), 0)
    status = choice(
        _("status"),
        [("ok", _("Reached the event")), ("censored", _("Ended early")), ("failed", _("Failed"))],
        "ok",
    )
    # Each parameter's value when the time was entered, which shows when it no longer holds.
    run_with = models.JSONField(default=dict, editable=False)

    class Meta(WorksheetRow.Meta):
        verbose_name = _("screening run")
        constraints = [
            models.UniqueConstraint(fields=["parameter", "bound"], name="one_run_a_bound"),
            models.UniqueConstraint(
                fields=["quantification"], condition=models.Q(parameter=None), name="one_base_run"
            ),
        ]

    def __str__(self) -> str:
        known = self.parameter_id and ScreeningRun.parameter.is_cached(self)
        return f"{self.parameter}-{self.bound}" if known else self.bound


class ResultFile(WorksheetRow):
    """Uploaded times: the results of one design, or a sample that belongs to none."""

    stage = models.CharField(
        max_length=10, editable=False, choices=[("design", _("design")), ("sample", _("sample"))]
    )
    name = text(_("file name"), 300)
    unit = models.CharField(_("unit"), max_length=10, choices=UNITS)
    source = text(_("source"))
    design_hash = models.CharField(max_length=64, blank=True, editable=False)
    outcomes = models.JSONField(editable=False)

    class Meta(WorksheetRow.Meta):
        verbose_name = _("result file")
        constraints = [
            models.UniqueConstraint(fields=["quantification", "stage"], name="one_file_a_stage")
        ]

    def __str__(self) -> str:
        return self.name or gettext("Pasted times")


class Phase(Distributed):
    """A part of the time required. One row of each worksheet holds the time available instead."""

    is_available_time = models.BooleanField(default=False, editable=False)
    name = text(_("name"), 200)
    form = choice(_("distribution"), time_form_choices)
    unit = choice(_("unit"), UNITS)
    pace = choice(_("pace"), [("crew", _("Set by the crew")), ("process", _("Set by the process"))])
    swept = models.BooleanField(_("varied in the sweep"), default=False)

    class Meta(WorksheetRow.Meta):
        verbose_name = _("time")

    def __str__(self) -> str:
        if self.is_available_time:
            return gettext("Time available")
        return self.name or gettext("Unnamed phase")
