"""Where a study stands in its review, and who may do what."""

from typing import Any

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.archives.tables import input_tables
from apps.projects.cache import Memory
from apps.projects.models import HistoryEntry, Role, Status, Study
from apps.reviews.inputs import frozen_inputs, present_inputs
from apps.reviews.models import Revision
from hra_core.errors import InputError


class State(models.TextChoices):
    IN_REVIEW = "in_review", _("In review")
    CHANGES_REQUESTED = "changes_requested", _("Changes requested")
    APPROVED = "approved", _("Approved")
    WITHDRAWN = "withdrawn", _("Withdrawn")
    UNDECIDED = "undecided", _("Not decided")


def may_comment(study: Study) -> bool:
    return study.role != Role.VIEWER


def may_review(study: Study) -> bool:
    return study.role in (Role.OWNER, Role.REVIEWER)


def latest_revision(study: Study | int) -> Revision | None:
    return Revision.objects.filter(study=study).select_related("decision").first()


def why_not_decide(revision: Revision) -> str:
    """Empty while the revision waits for its decision."""
    if revision.decided and revision.decided.outcome == State.WITHDRAWN:
        return gettext("This revision has been withdrawn.")
    if revision.decided:
        return gettext("This revision has been decided on already.")
    if revision != latest_revision(revision.study_id):
        return gettext("A later revision has taken this one's place.")
    if revision.imported:
        # Nothing here can tell whether the person deciding is its author.
        return gettext("This revision came in an archive. Submit a new one to have it reviewed.")
    return ""


def state_of(revision: Revision) -> State:
    if revision.decided:
        return State(revision.decided.outcome)
    return State.UNDECIDED if why_not_decide(revision) else State.IN_REVIEW


def _differs(study: Study, revision: Revision) -> bool:
    try:
        return frozen_inputs(revision) != present_inputs(study)
    except InputError:
        return True


def changed_since(study: Study, revision: Revision) -> bool:
    """Not for use inside a write, which renews the stamps only as it ends."""
    return Memory(study.pk).recall(
        ("changed since", revision.digest),
        [table.name for table in input_tables()],
        lambda: _differs(study, revision),
    )


def set_status(study: Study) -> None:
    """It is derived, so it takes no new version of the study, and refuses nobody's next save."""
    last, status = latest_revision(study), Status.DRAFT
    if last and (state := state_of(last)) not in (State.UNDECIDED, State.WITHDRAWN):
        outdated = state == State.APPROVED and _differs(study, last)
        status = Status.DRAFT if outdated else Status(state)
    study.status = status
    Study.objects.filter(pk=study.pk).update(status=status)


def lapse_approval(instance: HistoryEntry, **_signal: Any) -> None:
    """Called inside every write: a study that has changed is no longer the approved one."""
    # The request read the status before its turn to write, and an approval may have come since.
    in_doubt = instance.study.status != Status.DRAFT
    if in_doubt and Study.objects.filter(pk=instance.study_id, status=Status.APPROVED).exists():
        set_status(instance.study)
