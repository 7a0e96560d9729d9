from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.projects.models import LONG_TEXT, Study, StudyPart

LONGEST_NAME, MOST_CORRECTIONS = 300, 20


class WrittenOnce(models.Model):
    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"{self} has been issued, and cannot be changed.")
        super().save(*args, **kwargs)


class Renumbering(models.Model):
    """Imported revisions keep the ids that they were frozen with. This gives the present ones."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    pairs = models.JSONField(help_text="By table, a list of [frozen id, present id].")

    def __str__(self) -> str:
        return gettext("Imported ids")


class Revision(WrittenOnce, StudyPart):
    """A study as it was submitted. Its content is in its files, which `digest` covers."""

    number = models.PositiveSmallIntegerField(editable=False)
    note = models.TextField(_("note"), max_length=LONG_TEXT, blank=True)
    author = models.CharField(max_length=LONGEST_NAME, editable=False)
    user = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")
    at = models.DateTimeField(editable=False)
    software_version = models.CharField(max_length=50, editable=False)
    digest = models.CharField(max_length=64, editable=False)
    renumbering = models.ForeignKey(
        Renumbering, models.RESTRICT, null=True, editable=False, related_name="+"
    )

    undoable = False

    class Meta:
        verbose_name = _("revision")
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["study", "number"], name="one_revision_each")
        ]

    def __str__(self) -> str:
        return gettext("Revision %d") % self.number

    def get_absolute_url(self) -> str:
        return reverse("revision", args=[self.study_id, self.pk])

    @property
    def imported(self) -> bool:
        return self.renumbering_id is not None

    @property
    def decided(self) -> "Decision | None":
        return getattr(self, "decision", None)


class Outcome(models.TextChoices):
    APPROVED = "approved", _("Approved")
    CHANGES_REQUESTED = "changes_requested", _("Changes requested")
    WITHDRAWN = "withdrawn", _("Withdrawn")


class Decision(WrittenOnce, StudyPart):
    """What ended a revision's review: a reviewer's verdict, or its author's withdrawal."""

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="decision")
    outcome = models.CharField(_("outcome"), max_length=20, choices=Outcome)
    note = models.TextField(_("note"), max_length=LONG_TEXT, blank=True)
    author = models.CharField(max_length=LONGEST_NAME, editable=False)
    at = models.DateTimeField(editable=False)
    digest = models.CharField(max_length=64, editable=False)

    undoable = False

    class Meta:
        verbose_name = _("decision")

    def __str__(self) -> str:
        return self.get_outcome_display()


class FrozenFile(WrittenOnce):
    """Kept as bytes, since later software might write, round or order them otherwise."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="files")
    name = models.CharField(max_length=30)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["revision", "name"], name="one_file_a_name")]

    def __str__(self) -> str:
        return self.name


class Comment(StudyPart):
    """The start of a thread, or with a `parent` a reply. No text of it is ever deleted."""

    parent = models.ForeignKey("self", models.CASCADE, null=True, related_name="replies")
    revision = models.ForeignKey(
        Revision,
        models.CASCADE,
        null=True,
        related_name="+",
        help_text="What its writer was reading. Null for the working copy.",
    )
    part = models.TextField(
        max_length=LONG_TEXT,
        blank=True,
        editable=False,
        help_text="The key of a section or item of the report. Empty for the study as a whole.",
    )
    item = models.CharField(
        max_length=200,
        blank=True,
        editable=False,
        help_text="A step, rating, answer or tree event. No key, so that it outlasts a deletion.",
    )
    part_title = models.CharField(_("about"), max_length=LONGEST_NAME, blank=True)
    text = models.TextField(_("comment"), max_length=LONG_TEXT)
    earlier = models.JSONField(
        _("earlier texts"),
        default=list,
        editable=False,
        help_text="Each `text` that was corrected, and `until` when it stood.",
    )
    author = models.CharField(max_length=LONGEST_NAME, editable=False)
    user = models.ForeignKey(User, models.PROTECT, null=True, editable=False, related_name="+")
    at = models.DateTimeField(default=timezone.now, editable=False)
    resolved_by = models.CharField(_("resolved by"), max_length=LONGEST_NAME, blank=True)

    undoable = False

    class Meta:
        verbose_name = _("comment")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    def get_absolute_url(self) -> str:
        return f"{reverse('review', args=[self.study_id])}#thread-{self.parent_id or self.pk}"


class ReadingLink(models.Model):
    """Shows one revision to whoever has it. No history, undo, copy or archive holds one."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="links")
    label = models.CharField(_("for whom"), max_length=150)
    digest = models.CharField(max_length=64, unique=True)
    made_by = models.CharField(max_length=LONGEST_NAME, editable=False)
    made_at = models.DateTimeField(default=timezone.now, editable=False)

    url: str | None = None
    """Never stored: only the link that has just been made has it."""

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label


def stop_reading_links(digests: list[str], **_signal: Any) -> int:
    return ReadingLink.objects.filter(digest__in=digests).delete()[0]
