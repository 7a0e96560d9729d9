from typing import Self

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.projects.models import Study


class Kind(models.TextChoices):
    SUBMITTED = "submitted", _("A revision is submitted for my review, or withdrawn")
    DECIDED = "decided", _("A revision is approved, or changes are requested")
    COMMENTED = "commented", _("Someone comments on my study, or replies in my thread")
    MENTIONED = "mentioned", _("Someone mentions me")
    ASSIGNED = "assigned", _("An action is given to me")
    DUE = "due", _("An action of mine is due")
    PANEL_FINISHED = "panel_finished", _("The panel has finished a round")
    RUN_ENDED = "run_ended", _("A long run of mine has ended")


class Delivery(models.TextChoices):
    MAIL = "mail", _("Here and by e-mail")
    LIST = "list", _("Only here")
    NONE = "none", _("Not at all")


class Preference(models.Model):
    """Without one, a person gets that kind in the list and by mail."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    delivery = models.CharField(max_length=10, choices=Delivery)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "kind"], name="one_preference_each")]

    def __str__(self) -> str:
        return f"{self.kind}: {self.delivery}"


def preferences_of(user: User) -> dict[str, str]:
    chosen = dict(Preference.objects.filter(user=user).values_list("kind", "delivery"))
    return {kind: chosen.get(kind, Delivery.MAIL.value) for kind in Kind.values}


class NotificationQuerySet(models.QuerySet["Notification"]):
    def of(self, user: User) -> Self:
        """Whoever has lost a study no longer sees what was said in it."""
        return self.filter(user=user, study__in=Study.objects.visible_to(user).values("pk"))


class Notification(models.Model):
    """Stored with the write that it tells of. It is also the outbox: see post.py."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    study = models.ForeignKey(Study, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20, choices=Kind)
    occasion = models.CharField(max_length=100, help_text="Nobody is told of one twice.")
    text = models.CharField(max_length=500)
    detail = models.CharField(max_length=500, blank=True)
    url = models.CharField(max_length=2000)
    at = models.DateTimeField(default=timezone.now)
    read = models.BooleanField(default=False)

    mail_at = models.DateTimeField(null=True, db_index=True, help_text="Null if none is to go.")
    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.CharField(max_length=32, blank=True)
    mail_failure = models.CharField(max_length=200, blank=True)

    objects = NotificationQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["user", "read"])]
        constraints = [models.UniqueConstraint(fields=["user", "occasion"], name="told_once")]

    def __str__(self) -> str:
        return self.text
