from datetime import timedelta
from typing import Self

from django.db import models
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.projects.models import Study
from apps.request_runs.routes import SLOW_ROUTES, SlowRoute
from apps.runs.models import ACTIVE, Failure, Status

KEPT_FOR = timedelta(days=7)


class RequestRunQuerySet(models.QuerySet["RequestRun"]):
    def waiting_for(self, user: User) -> Self:
        """An answer is for its sender alone, and only while they may see its study."""
        visible = Study.objects.visible_to(user).filter(pk=OuterRef("study"))
        return self.filter(Q(study=None) | Exists(visible), user=user, is_kept=True)


class RequestRun(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    study = models.ForeignKey(Study, models.CASCADE, null=True, related_name="+")
    kind = models.CharField(max_length=50, help_text="The name of its route.")
    repeat_key = models.CharField(max_length=64, blank=True)
    # False while its sender's own request still waits for it.
    is_kept = models.BooleanField(default=False)
    is_shared = models.BooleanField(default=False, help_text="A repeat waits for it too.")

    status = models.CharField(max_length=20, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    failure = models.CharField(max_length=20, choices=Failure, blank=True)
    message = models.TextField(blank=True)
    answer_status = models.PositiveSmallIntegerField(null=True)
    moment = models.CharField(max_length=50, blank=True)
    # Set in the very transaction of its write, so that what is cancelled has changed nothing.
    has_written = models.BooleanField(default=False)

    attempts = models.PositiveSmallIntegerField(default=0)
    claim = models.CharField(max_length=32, blank=True)
    queued_at = models.DateTimeField(default=timezone.now)
    heard_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    objects = RequestRunQuerySet.as_manager()

    class Meta:
        verbose_name = _("run of a request")
        ordering = ["-id"]

    def __str__(self) -> str:
        return str(self.route.title)

    @property
    def route(self) -> SlowRoute:
        return SLOW_ROUTES[self.kind]

    @property
    def active(self) -> bool:
        return self.status in ACTIVE

    @property
    def result_url(self) -> str:
        return reverse("api:request-runs-result", args=[self.pk])

    @property
    def why_unanswered(self) -> str:
        if self.status == Status.CANCELLED:
            return gettext("It was cancelled. Nothing was changed.")
        if self.has_written:
            return gettext("Its change was made, but its answer was lost. Reload to see it.")
        words = self.get_failure_display(), self.message, gettext("Nothing was changed.")
        return " ".join(filter(None, words))


class Payload(models.Model):
    """The request, until its answer takes its place. Apart, since SQLite rewrites whole rows."""

    run = models.OneToOneField(RequestRun, models.CASCADE, primary_key=True, related_name="+")
    headers = models.JSONField()
    body = models.BinaryField()

    def __str__(self) -> str:
        return str(self.run)
