"""The rows of an event's record: interviews, evidence, files and the review checklist."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.days import day
from apps.failure_events.models.events import YES_OR_NO, FailureEvent
from apps.failure_events.models.fields import choice, text
from apps.projects.models import LONG_TEXT, Study, StudyPart

CHECKLIST_ITEMS = 12


class RecordRow(StudyPart):
    event = models.ForeignKey(FailureEvent, models.CASCADE, related_name="+")

    class Meta:
        abstract = True
        ordering = ["id"]


class Interview(RecordRow):
    kind = choice(
        _("kind"),
        [
            ("review", _("Review with staff")),
            ("talk_through", _("Talk-through")),
            ("simulator", _("Simulator run")),
        ],
        "talk_through",
    )
    day = day(_("date"))
    roles = text(_("who took part, by role"))
    findings = text(_("findings"), LONG_TEXT)
    bears_out = choice(_("bears the analysis out"), [*YES_OR_NO, ("partly", _("Partly"))])

    class Meta(RecordRow.Meta):
        verbose_name = _("interview")

    def __str__(self) -> str:
        return self.get_kind_display()


class Observation(RecordRow):
    """Failures that were seen in drills or in operation. They update the event's probability."""

    failures = models.PositiveIntegerField(_("failures"), validators=[MaxValueValidator(10_000)])
    opportunities = models.PositiveIntegerField(
        _("opportunities"), validators=[MinValueValidator(1), MaxValueValidator(10**9)]
    )
    source = models.CharField(_("where the counts come from"), max_length=2000)
    counted = models.BooleanField(_("counted"), default=True)

    class Meta(RecordRow.Meta):
        verbose_name = _("observation")

    def __str__(self) -> str:
        return gettext("%(failures)d of %(opportunities)d") % vars(self)


class ChecklistAnswer(RecordRow):
    item = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(CHECKLIST_ITEMS)]
    )
    answer = choice(_("answer"), [*YES_OR_NO, ("not_applicable", _("Does not apply"))])
    note = text(_("note"))

    class Meta(RecordRow.Meta):
        verbose_name = _("answer on the checklist")
        constraints = [models.UniqueConstraint(fields=["event", "item"], name="one_answer_an_item")]

    def __str__(self) -> str:
        return gettext("Item %d") % self.item


class Attachment(RecordRow):
    name = models.CharField(_("name"), max_length=200)
    note = text(_("what it is"))
    size = models.PositiveIntegerField(editable=False, help_text="In bytes.")
    digest = models.CharField(max_length=64, editable=False, help_text="SHA-256 of the content.")

    class Meta(RecordRow.Meta):
        verbose_name = _("attached file")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("api:attachments-content", args=[self.study_id, self.pk])


class AttachedContent(models.Model):
    """Kept apart from its attachment, so that history and revisions do not hold copies of it."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["study", "digest"], name="one_content_each")]

    def __str__(self) -> str:
        return self.digest
