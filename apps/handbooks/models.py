"""What a team takes from its own handbooks, and the copies that its studies keep."""

from functools import cached_property
from secrets import token_hex

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.projects.models import StudyPart, Team
from hra_core.published_tables import table_values
from hra_core.team_method.definition import LONGEST_WORDS, PARTS, SHAPES, TeamMethodDefinition


def shape_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in SHAPES.items()]


def part_choices() -> list[tuple[str, str]]:
    return [(key, gettext(label)) for key, label in PARTS.items()]


def new_origin() -> str:
    """By which a study knows its method again, also after it has travelled in an archive."""
    return token_hex(16)


class TeamPart(models.Model):
    version = models.PositiveIntegerField(default=1)
    team = models.ForeignKey(Team, models.CASCADE, related_name="+", editable=False)

    class Meta:
        abstract = True


class TeamMethod(TeamPart):
    """Its rows are a draft. Studies get only what has been published."""

    name = models.CharField(_("name"), max_length=100)
    shape = models.CharField(_("shape"), max_length=20, choices=shape_choices)
    source = models.CharField(_("handbook and edition"), max_length=200, blank=True)
    origin = models.CharField(max_length=32, default=new_origin, editable=False)
    edition = models.PositiveIntegerField(default=0, editable=False, help_text="0 until published.")
    published = models.JSONField(null=True, editable=False)

    class Meta:
        verbose_name = _("team's method")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("team-method", args=[self.team_id, self.pk])


class MethodRow(TeamPart):
    method = models.ForeignKey(TeamMethod, models.CASCADE, related_name="rows")
    part = models.CharField(_("part"), max_length=20, choices=part_choices)
    name = models.CharField(_("name"), max_length=LONGEST_WORDS, blank=True)
    option = models.CharField(_("option"), max_length=LONGEST_WORDS, blank=True)
    value = models.CharField(_("value"), max_length=40, blank=True)
    p05 = models.FloatField(_("5th percentile"), null=True, blank=True)
    p95 = models.FloatField(_("95th percentile"), null=True, blank=True)

    class Meta:
        verbose_name = _("row of a method")
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name


class TableNote(TeamPart):
    """A member has checked a published table or, with an `entry`, has corrected a value of it."""

    table = models.CharField(_("table"), max_length=120)
    entry = models.CharField(_("entry"), max_length=120, blank=True)
    value = models.FloatField(_("right value"), null=True, blank=True)
    edition = models.CharField(_("edition"), max_length=200)
    page = models.CharField(_("page"), max_length=50)
    by = models.CharField(max_length=300, editable=False)
    day = models.DateField(default=timezone.localdate, editable=False)

    class Meta:
        verbose_name = _("note on a table")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["team", "table", "entry"], name="one_note_each")
        ]

    def __str__(self) -> str:
        words = vars(self) | {"day": self.day.isoformat()}
        return gettext("%(by)s, on %(day)s, from %(edition)s, page %(page)s") % words


class StudyMethod(StudyPart):
    """The version of a team's method that a study uses. It stays when the team's moves on."""

    origin = models.CharField(max_length=32, editable=False)
    edition = models.PositiveIntegerField(_("version"), editable=False)
    definition = models.JSONField(_("tables"), editable=False)

    class Meta:
        verbose_name = _("team's method")
        ordering = ["id"]

    def __str__(self) -> str:
        return str(self.definition["name"])

    @cached_property
    def tables(self) -> TeamMethodDefinition:
        return TeamMethodDefinition.read(self.definition)


class StudyCorrection(StudyPart):
    """A team's correction that the study has taken up."""

    entry = models.CharField(max_length=120, editable=False)
    value = models.FloatField(_("right value"), editable=False)
    reason = models.CharField(_("reason"), max_length=700, editable=False)

    class Meta:
        verbose_name = _("correction of a table")
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["study", "entry"], name="one_correction_each")
        ]

    def __str__(self) -> str:
        known = table_values().get(self.entry)
        return f"{known.source.table}: {known.label}" if known else self.entry
