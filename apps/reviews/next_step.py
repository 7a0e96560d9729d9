"""The next thing to do in a study that has been submitted."""

from collections.abc import Sequence

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.common.findings import MISSING, PROBLEM, Finding
from apps.projects.models import Role, Study
from apps.projects.sharing.members import people_of
from apps.reports.next_step import NextStep, first_to_mend
from apps.reviews import status
from apps.reviews.models import Revision
from apps.reviews.status import State


def next_in_review(study: Study, user: User, findings: Sequence[Finding]) -> NextStep | None:
    """None while the study is a draft, or the next move is the analysts' and the user is none."""
    latest = status.latest_revision(study)
    if latest is None:
        return None
    state, number = status.state_of(latest), latest.number
    if state == State.IN_REVIEW:
        return _awaiting(study, user, latest)
    changed = status.changed_since(study, latest)
    if state == State.APPROVED and not changed:
        text = _("Revision %d is approved, and nothing has changed since.") % number
        action = _("Open the approved report")
        return NextStep(text, action, latest.get_absolute_url(), state="done")
    if study.read_only or state in (State.UNDECIDED, State.WITHDRAWN):
        return None
    review = reverse("review", args=[study.pk])
    if not changed:
        text = _("Changes were requested to revision %d.") % number
        return NextStep(text, _("See what is asked"), review)
    comparison = f"{reverse('compare-revisions', args=[study.pk])}?from={latest.pk}"
    return first_to_mend(findings, PROBLEM, MISSING) or NextStep(
        _("The study has changed since revision %d.") % number,
        _("Submit for review"),
        review,
        other=(_("See what has changed"), comparison),
    )


def _awaiting(study: Study, user: User, revision: Revision) -> NextStep:
    number, url = revision.number, revision.get_absolute_url()
    if status.may_review(study) and revision.user != user:
        return NextStep(_("Revision %d waits for your decision.") % number, _("Review it"), url)
    if any(
        person.role in (Role.OWNER, Role.REVIEWER) and person.user != revision.user
        for person in people_of(study)
    ):
        text = _("Revision %d waits for a reviewer's decision.") % number
        return NextStep(text, _("Open the revision"), url, state="waiting")
    text = _("Revision %d waits for a reviewer, and the study has none.") % number
    team = reverse("team", args=[study.pk])
    if study.can_manage:
        return NextStep(text, _("Invite a reviewer"), f"{team}?role={Role.REVIEWER}")
    return NextStep(text, _("See who can invite one"), team, state="waiting")
