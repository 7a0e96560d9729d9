from collections.abc import Collection
from datetime import datetime
from typing import Any, Self

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.prepared import Prepared
from apps.experts.languages import CHOICES
from apps.projects.edits import Edit
from apps.projects.models import Study, StudyPart

MOST_EXPERTS = 200
LONGEST_COMMENT = 2000


class Expert(StudyPart):
    name = models.CharField(_("name"), max_length=150)
    role = models.CharField(_("role"), max_length=150, blank=True)
    years = models.FloatField(
        _("years of experience"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(80)],
    )
    weight = models.FloatField(
        _("weight"), default=1.0, validators=[MinValueValidator(0.001), MaxValueValidator(1000)]
    )
    email = models.EmailField(_("e-mail address"), blank=True)
    language = models.CharField(
        _("language"),
        max_length=10,
        blank=True,
        choices=CHOICES,
        help_text="Empty for that of the expert's device.",
    )
    left_out_because = models.CharField(
        _("left out because"),
        max_length=LONGEST_COMMENT,
        blank=True,
        help_text="Any text here leaves the expert's answers out of every result.",
    )
    # By a closed round's number, `weight` and `left_out_because` as it left them.
    closed_rounds = models.JSONField(_("say in closed rounds"), default=dict, editable=False)

    kept_on_restore = frozenset({"closed_rounds"})

    link_id: int
    """For an expert who has come by a link."""

    class Meta:
        verbose_name = _("expert")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class Round(StudyPart):
    """A round of the Delphi method. Only a study's last round can be open."""

    class Scale(models.TextChoices):
        LEVELS = "levels", _("Named levels")
        SCORES = "scores", _("Scores from 0 to 100")

    number = models.PositiveSmallIntegerField(editable=False)
    closed = models.BooleanField(_("closed"), default=False)
    scale = models.CharField(_("scale"), max_length=10, choices=Scale, default=Scale.LEVELS)
    message = models.TextField(_("message"), max_length=LONGEST_COMMENT, blank=True)
    started_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        verbose_name = _("round")
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["study", "number"], name="one_round_each")]

    def __str__(self) -> str:
        return gettext("Round %d") % self.number

    @classmethod
    def broken_rule(cls, study: Study, ids: Collection[int]) -> str | None:
        *earlier, _last = cls.objects.filter(study=study)
        if not all(each.closed for each in earlier):
            return gettext("Only the last round can be open.")
        return None


def add_first_round(edit: Edit, **_signal: Any) -> None:
    edit.create(Round(study=edit.study, number=1))


_LAST_ROUND = Prepared(lambda study: Round.objects.filter(study=study).order_by("-number"))


def current_round(study: Study) -> Round:
    if found := _LAST_ROUND.first(study=study):
        return found
    raise Round.DoesNotExist


class Reply(StudyPart):
    """What every kind of answer has. A later round's replaces an earlier one's; both are kept."""

    unknown = models.BooleanField(_("does not know"), default=False)
    comment = models.TextField(_("comment"), max_length=LONGEST_COMMENT, blank=True)
    keyed_in = models.BooleanField(default=False, editable=False)
    given_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True


class Finish(StudyPart):
    """An expert has said that they are done with a round."""

    expert = models.ForeignKey(Expert, models.CASCADE, related_name="+")
    round = models.ForeignKey(Round, models.CASCADE, related_name="+")

    class Meta:
        verbose_name = _("finished questionnaire")
        constraints = [models.UniqueConstraint(fields=["expert", "round"], name="one_finish_each")]


class LinkQuerySet(models.QuerySet["Link"]):
    def live(self, at: datetime | None = None) -> Self:
        return self.filter(revoked=False, expires_at__gt=at or timezone.now())


class Link(models.Model):
    """Kept apart from the versioned rows, so that no history, undo or copy brings one back."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    # Restricting, so that undoing the adding of an expert cannot stop a link unnoticed.
    expert = models.ForeignKey(Expert, models.RESTRICT, related_name="links")
    digest = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    revoked = models.BooleanField(default=False)
    opened_at = models.DateTimeField(null=True)

    objects = LinkQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return gettext("the link of %s") % self.expert
