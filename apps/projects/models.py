from collections.abc import Collection, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar, Self, cast

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.common.stored_names import stored_name

LONG_TEXT = 10_000
RESTORABLE_FOR = timedelta(days=30)


class Role(models.TextChoices):
    """From the highest to the lowest."""

    OWNER = "owner", _("Owner")
    ANALYST = "analyst", _("Analyst")
    REVIEWER = "reviewer", _("Reviewer")
    VIEWER = "viewer", _("Viewer")


def highest(*roles: str | None) -> Role:
    return next(role for role in Role if role in roles)


def reaches(role: str | None, least: str) -> bool:
    return role is not None and highest(role, least) == role


class Status(models.TextChoices):
    DRAFT = "draft", _("Draft")
    IN_REVIEW = "in_review", _("In review")
    CHANGES_REQUESTED = "changes_requested", _("Changes requested")
    APPROVED = "approved", _("Approved")


class Purpose(models.TextChoices):
    TASK_ANALYSIS = "task_analysis", _("A critical task analysis")
    CREAM = "cream", _("CREAM, with a panel")
    PLANT_MODEL = "plant_model", _("Human failures in a plant model")
    INCIDENT = "incident", _("An incident")


class Versioned(models.Model):
    """A row that is written only through `editing`, which keeps its version and history."""

    version = models.PositiveIntegerField(default=1)

    undoable: ClassVar[bool] = True
    guarded_fields: ClassVar[frozenset[str]] = frozenset()
    """Only their own actions change these. A write that does so cannot be undone."""
    merged_fields: ClassVar[frozenset[str]] = frozenset({"position"})
    """Actions build on what these hold, so two people's changes to them both stand."""
    kept_on_restore: ClassVar[frozenset[str]] = frozenset({"position", "keyed_in"})
    """Where a row stands and how it came there, which restoring its values leaves as they are."""

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return str(self._meta.verbose_name)

    def __init_subclass__(cls) -> None:
        # Django loads whole rows to delete them only if someone listens. Undo needs every value.
        models.signals.pre_delete.connect(lambda **_signal: None, cls, weak=False)

    def stamp_names(self) -> tuple[str, ...]:
        """The study's stamps that a change to this row renews."""
        return (stored_name(self),)

    def why_not_restore(self, values: Mapping[str, Any], entry_id: int) -> str | None:
        """What has come to mean something else since that entry left it with these values."""
        return None

    @classmethod
    def broken_rule(cls, study: "Study", ids: Collection[int]) -> str | None:
        """What is wrong with these rows after an undo, beyond what the database checks."""
        return None


class TeamQuerySet(models.QuerySet["Team"]):
    def visible_to(self, user: User) -> Self:
        return self.filter(memberships__user=user).annotate(role=models.F("memberships__role"))

    def taking_studies_from(self, user: User) -> Self:
        return self.visible_to(user).filter(**{"role__in": (Role.OWNER, Role.ANALYST)})


class Team(models.Model):
    """People who have a role on every study that is put in it. It always has an owner."""

    version = models.PositiveIntegerField(default=1)
    name = models.CharField(_("name"), max_length=100)

    objects = TeamQuerySet.as_manager()

    role: str
    """That of the user for whom the team was fetched."""

    class Meta:
        verbose_name = _("team")
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("team-page", args=[self.pk])

    @property
    def can_manage(self) -> bool:
        return self.role == Role.OWNER


class TeamMembership(models.Model):
    version = models.PositiveIntegerField(default=1)
    team = models.ForeignKey(Team, models.CASCADE, related_name="memberships", editable=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="team_memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)

    class Meta:
        verbose_name = _("member")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["team", "user"], name="one_team_role_each")]

    def __str__(self) -> str:
        return str(self.user)


class StudyQuerySet(models.QuerySet["Study"]):
    def ever_shared_with(self, user: User) -> Self:
        """Each has the user's `role`: the higher of their own and the one in its team."""
        joined = self.alias(
            own=models.FilteredRelation("memberships", condition=Q(memberships__user=user)),
            in_team=models.FilteredRelation(
                "team__memberships", condition=Q(team__memberships__user=user)
            ),
        )
        roles = (
            models.When(Q(own__role=role) | Q(in_team__role=role), then=models.Value(role))
            for role in Role.values
        )
        return joined.annotate(role=models.Case(*roles)).filter(**{"role__isnull": False})

    def visible_to(self, user: User) -> Self:
        """Where every request for a study's data starts."""
        return self.ever_shared_with(user).filter(deleted_at=None)

    def restorable_by(self, user: User) -> Self:
        recent = self.filter(deleted_at__gt=timezone.now() - RESTORABLE_FOR)
        return recent.ever_shared_with(user).filter(**{"role": Role.OWNER})

    def expired(self) -> Self:
        return self.filter(deleted_at__lte=timezone.now() - RESTORABLE_FOR)


class Study(Versioned):
    name = models.CharField(_("name"), max_length=200)
    description = models.TextField(_("description"), max_length=LONG_TEXT, blank=True)
    status = models.CharField(
        _("status"), max_length=20, choices=Status, default=Status.DRAFT, editable=False
    )
    team = models.ForeignKey(
        Team, models.PROTECT, null=True, blank=True, related_name="studies", verbose_name=_("team")
    )
    purpose = models.CharField(_("purpose"), max_length=20, choices=Purpose, blank=True)
    pages = models.JSONField(_("further pages"), default=list, blank=True)
    example = models.CharField(max_length=50, blank=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False)
    deleted_at = models.DateTimeField(_("deleted"), null=True, editable=False)

    # Tokens that change whenever rows do. See `stamp_names` and cache.py.
    stamps = models.JSONField(default=dict, editable=False)

    objects = StudyQuerySet.as_manager()

    guarded_fields = frozenset({"status", "deleted_at", "team_id"})
    kept_on_restore = frozenset({"stamps"})

    role: str
    """That of the user for whom the study was fetched."""
    writes: int
    """How many the team had made when a page fetched it."""

    class Meta:
        verbose_name = _("study")
        ordering = ["-updated_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("overview", args=[self.pk])

    @property
    def restorable_until(self) -> datetime | None:
        return self.deleted_at and self.deleted_at + RESTORABLE_FOR

    @property
    def team_history(self) -> "models.QuerySet[HistoryEntry]":
        """Without the experts' answers, which can be most of it."""
        return self.history.filter(user__isnull=False)

    @property
    def can_edit(self) -> bool:
        return self.role in (Role.OWNER, Role.ANALYST)

    @property
    def read_only(self) -> bool:
        return not self.can_edit

    @property
    def can_manage(self) -> bool:
        return self.role == Role.OWNER


class StudyPart(Versioned):
    study = models.ForeignKey(Study, models.CASCADE, related_name="+", editable=False)

    class Meta:
        abstract = True


class Membership(StudyPart):
    study = models.ForeignKey(Study, models.CASCADE, related_name="memberships", editable=False)
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)

    # Undo is open to analysts, who must not be able to give or take access with it.
    undoable = False

    class Meta:
        verbose_name = _("member")
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["study", "user"], name="one_role_each")]

    def __str__(self) -> str:
        return str(self.user)


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def live(self) -> Self:
        """One lapses with its maker's ownership, or it would be a way back in for them."""
        owner = {"user": models.OuterRef("invited_by"), "role": Role.OWNER}
        of_study = Membership.objects.filter(study=models.OuterRef("study"), **owner)
        of_team = TeamMembership.objects.filter(
            Q(team=models.OuterRef("team")) | Q(team=models.OuterRef("study__team")), **owner
        )
        return self.filter(
            models.Exists(of_study) | models.Exists(of_team),
            expires_at__gt=timezone.now(),
            invited_by__is_active=True,
            study__deleted_at=None,
        )


class Invitation(models.Model):
    """A link that gives one person a role. It is deleted when it is accepted or revoked.

    Kept apart from the versioned rows, so that no history, undo or copy brings one back.
    """

    study = models.ForeignKey(Study, models.CASCADE, null=True, related_name="invitations")
    team = models.ForeignKey(Team, models.CASCADE, null=True, related_name="invitations")
    role = models.CharField(_("role"), max_length=20, choices=Role)
    email = models.EmailField(
        _("e-mail address"), blank=True, help_text="Without one, whoever has the link may accept."
    )
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField(editable=False)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                condition=Q(study=None, team__isnull=False) | Q(study__isnull=False, team=None),
                name="to_a_study_or_a_team",
            )
        ]

    def __str__(self) -> str:
        return self.email or gettext("anyone with the link")

    @property
    def target(self) -> Study | Team:
        return self.study or cast(Team, self.team)


class LinkMaker(models.Model):
    """Who has seen the secret of a link to a study. The link stops when they lose `least_role`."""

    digest = models.CharField(max_length=64, primary_key=True)
    study = models.ForeignKey(Study, models.CASCADE, related_name="link_makers")
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    least_role = models.CharField(max_length=20, choices=Role)

    def __str__(self) -> str:
        return str(self.user)


class HistoryEntry(models.Model):
    """One write: all that one request changed."""

    study = models.ForeignKey(Study, models.CASCADE, related_name="history")
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    author = models.CharField(max_length=300)
    at = models.DateTimeField(default=timezone.now)
    summary = models.CharField(max_length=300)
    undoable = models.BooleanField()
    change_count = models.PositiveIntegerField()
    # Kept so that a request sent again, after its answer was lost, is carried out only once.
    request_key = models.CharField(max_length=64, blank=True, db_index=True)
    response = models.JSONField(null=True, encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["study", "user"])]

    def __str__(self) -> str:
        return self.summary


class Change(models.Model):
    """One row's part in a write. `before` is null for a new row, and `after` for a deleted one."""

    entry = models.ForeignKey(HistoryEntry, models.CASCADE, related_name="changes", db_index=False)
    place = models.PositiveIntegerField()
    model = models.CharField(max_length=100)
    object_id = models.BigIntegerField()
    label = models.CharField(max_length=200)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)

    class Meta:
        ordering = ["entry_id", "place"]
        indexes = [models.Index(fields=["object_id", "model"])]
        constraints = [models.UniqueConstraint(fields=["entry", "place"], name="one_change_each")]

    def __str__(self) -> str:
        return self.label
