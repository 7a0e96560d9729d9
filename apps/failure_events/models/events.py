from contextlib import suppress

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.comparisons.models import Comparison
from apps.failure_events.method_folders import modules_named
from apps.failure_events.models.fields import choice, number, text
from apps.handbooks.models import StudyMethod
from apps.projects.models import LONG_TEXT, StudyPart
from apps.task_analyses.models import Task

YES_OR_NO = [("yes", _("Yes")), ("no", _("No"))]


class FailureEvent(StudyPart):
    identifier = models.CharField(_("identifier"), max_length=100)
    description = text(_("description"))
    type = choice(
        _("type"),
        [
            ("before", _("Before the initiating event")),
            ("causing", _("Causes the initiating event")),
            ("after", _("After the initiating event")),
        ],
    )
    cue = text(_("cue"))
    crew = text(_("crew"), 200)
    place = text(_("place"), 200)
    cue_minutes = number(_("time of the cue"), -1e9, 1e9)
    diagnosis_minutes = number(_("time for the diagnosis"), 0, 1e9)
    action_minutes = number(_("time needed"), 0, 1e9)
    deadline_minutes = number(_("deadline"), -1e9, 1e9)
    window_basis = choice(
        _("basis of the deadline"),
        [("generic", _("A generic analysis")), ("plant", _("An analysis of this plant"))],
    )
    crew_time_basis = choice(
        _("basis of the crew's times"),
        [
            ("estimated", _("Estimated")),
            ("talked", _("Talked through")),
            ("measured", _("Measured")),
        ],
    )
    lacks_means = choice(
        _("the crew lacks"),
        [
            ("cues", _("A cue")),
            ("procedure", _("A procedure")),
            ("training", _("The training")),
            ("staff", _("The staff")),
            ("access", _("Access")),
            ("equipment", _("The equipment")),
        ],
    )
    feasible_because = text(_("why it is feasible all the same"))
    scenario = text(_("scenario"))
    success = text(_("success"))
    lost = text(_("what is lost"))
    indications = text(_("indications"))
    later_cues = text(_("later cues"))
    procedures = text(_("procedures"))
    training = text(_("training"))
    staffing = text(_("staffing"))
    surroundings = text(_("access and surroundings"))
    routine_activity = text(_("activity"))
    several_trains = choice(_("touches several trains"), YES_OR_NO)
    found_after = text(_("time until it is found"), 200)
    checks_credited = text(_("checks that are credited"))
    occasions_a_year = number(_("occasions a year"), 0, 1e9)
    depth = choice(
        _("depth of the analysis"), [("screening", _("Screening")), ("detailed", _("Detailed"))]
    )
    assumptions = text(_("assumptions"), LONG_TEXT)

    class Meta:
        verbose_name = _("failure event")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["study", "identifier"], name="one_event_each")
        ]

    def __str__(self) -> str:
        return self.identifier

    def get_absolute_url(self) -> str:
        return reverse("failure-event", args=[self.study_id, self.pk])


def method_choices() -> list[tuple[str, str]]:
    """A migration holds this function and not its result, so a new method needs none."""
    methods = (module.METHOD for module in modules_named("worksheet"))
    return [(method.description.key, method.title) for method in methods]


class Quantification(StudyPart):
    """One way of finding an event's probability. Its inputs are the rows that point to it."""

    event = models.ForeignKey(FailureEvent, models.CASCADE, related_name="+")
    method = models.CharField(_("method"), max_length=20, choices=method_choices)
    name = text(_("name"), 200)
    notes = text(_("notes"), LONG_TEXT)
    adopted = models.BooleanField(_("adopted"), default=False)
    task = models.ForeignKey(
        Task, models.RESTRICT, null=True, blank=True, related_name="+", help_text="For CREAM."
    )
    comparison = models.ForeignKey(
        Comparison,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For SLIM: it gives the weights. Setting it adds its items as factors.",
    )
    study_method = models.ForeignKey(
        StudyMethod,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="+",
        help_text="For a team's method: the version that the study keeps.",
    )

    class Meta:
        verbose_name = _("quantification")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                fields=["event"], condition=models.Q(adopted=True), name="one_adopted"
            )
        ]

    def __str__(self) -> str:
        # Not `self.event`: an undo brings this row back before its event.
        event = FailureEvent.objects.filter(pk=self.event_id).first()
        return f"{event}, {self.title}" if event else self.title

    def get_absolute_url(self) -> str:
        if self.pk is None:
            return reverse("failure-event", args=[self.study_id, self.event_id])
        return reverse("worksheet", args=[self.study_id, self.pk])

    @property
    def method_title(self) -> str:
        """One that is not saved stands in for an action that is not feasible."""
        if self.pk is None:
            return gettext("Not feasible")
        with suppress(StudyMethod.DoesNotExist):  # An undo may bring this row back first.
            return str(self.study_method or self.get_method_display())
        return self.get_method_display()

    @property
    def title(self) -> str:
        return f"{self.method_title}: {self.name}" if self.name else self.method_title

    @property
    def subject(self) -> str:
        """Of its runs."""
        return f"quantification {self.pk}"


class WorksheetRow(StudyPart):
    quantification = models.ForeignKey(Quantification, models.CASCADE, related_name="+")
    quantification_id: int

    class Meta:
        abstract = True
        ordering = ["id"]


class WorksheetAnswer(WorksheetRow):
    """One choice or figure on a worksheet. The method's `questions` say what it may be."""

    question = models.CharField(max_length=60, editable=False)
    value = text(_("value"))
    own_value = number(_("own value"))
    reason = text(_("reason"))

    class Meta(WorksheetRow.Meta):
        verbose_name = _("answer")
        constraints = [
            models.UniqueConstraint(
                fields=["quantification", "question"], name="one_answer_a_question"
            )
        ]

    def __str__(self) -> str:
        return self.question.replace("_", " ").replace(".", ": ")
