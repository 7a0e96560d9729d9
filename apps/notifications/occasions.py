"""Who is told of what. Nobody is told of what they did themselves."""

from collections.abc import Iterator
from datetime import timedelta
from functools import cached_property, partial
from itertools import groupby
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.actions.models import CLOSED, Action
from apps.assessments.panel.progress import progress
from apps.experts.models import Finish, Round
from apps.failure_events.models import Quantification
from apps.notifications.models import Kind
from apps.notifications.post import KEPT_FOR, News, tell
from apps.projects.edits import Edit, shortened
from apps.projects.models import Role, Study
from apps.projects.sharing.members import Person, people_of
from apps.reports.apps import REPORT_FILE
from apps.reviews.mentions import mentions_in
from apps.reviews.models import Comment, Decision, Outcome, Revision
from apps.runs.models import Run, Status

LONG_RUN, DUE_SOON = timedelta(minutes=1), timedelta(days=7)
_ANALYSTS, _REVIEWERS = (Role.OWNER, Role.ANALYST), (Role.OWNER, Role.REVIEWER)


class _Audience:
    def __init__(self, study: Study, without: User | None = None) -> None:
        self.study, self._without = study, without

    @cached_property
    def _people(self) -> list[Person]:
        return people_of(self.study)

    @property
    def members(self) -> list[User]:
        return [each.user for each in self._people]

    def chosen(self, roles: tuple[Role, ...] = (), ids: Any = ()) -> list[User]:
        found = (each.user for each in self._people if each.role in roles or each.user.pk in ids)
        return [user for user in found if user != self._without]

    def called(self, name: str) -> list[User]:
        """An action's owner is free text, since it need not be a member."""
        wanted = _plain(name).removeprefix("@")
        same = {user.pk for user in self.members if wanted in (_plain(user.name), user.email)}
        return self.chosen(ids=same) if wanted else []


def _plain(name: str) -> str:
    return " ".join(name.split()).casefold()


def tell_of_a_write(edit: Edit, **_signal: Any) -> None:
    audience, news = _Audience(edit.study, edit.entry.user), list[News]()
    for key, change in edit.changes.items():
        row, given = edit.rows[key], change.after or {}
        if isinstance(row, Revision) and given:
            news.append(_submitted(audience, row))
        elif isinstance(row, Decision) and given:
            news.append(_decided(audience, row))
        elif isinstance(row, Comment) and "text" in given:
            news += _commented(audience, row, is_new=change.before is None)
        elif isinstance(row, Action) and given.get("owner") and row.is_open:
            news.append(_assigned(audience, row, edit.entry.author))
        elif isinstance(row, Finish) and given and edit.entry.user is None:
            # Experts write side by side, so the last two see each other only once both are in.
            transaction.on_commit(partial(_tell_if_all_have_finished, row.round), robust=True)
    tell(edit.study.pk, news)


def _submitted(audience: _Audience, revision: Revision) -> News:
    text = _("%(author)s submitted revision %(number)d for review") % vars(revision)
    to, url = audience.chosen(_REVIEWERS), revision.get_absolute_url()
    return News(to, Kind.SUBMITTED, f"revision {revision.pk}", text, url, revision.note)


def _decided(audience: _Audience, decision: Decision) -> News:
    revision, to, kind = decision.revision, _ANALYSTS, Kind.DECIDED
    text = _("%(author)s asked for changes to revision %(number)d")
    if decision.outcome == Outcome.APPROVED:
        text = _("%(author)s approved revision %(number)d")
    elif decision.outcome == Outcome.WITHDRAWN:
        text, to, kind = _("%(author)s withdrew revision %(number)d"), _REVIEWERS, Kind.SUBMITTED
    return News(
        audience.chosen(to, [revision.user_id]),
        kind,
        f"decision {decision.pk}",
        text % {"author": decision.author, "number": revision.number},
        revision.get_absolute_url(),
        decision.note,
    )


def _commented(audience: _Audience, comment: Comment, *, is_new: bool) -> Iterator[News]:
    def news(to: list[User], kind: str, text: str, occasion: str) -> News:
        words = {"author": comment.author, "about": shortened(comment.part_title or audience.study)}
        url = comment.get_absolute_url()
        return News(to, kind, f"{occasion} {comment.pk}", text % words, url, comment.text)

    def called_in(text: str) -> set[int]:
        return {user.pk for _at, users in mentions_in(text, audience.members) for user in users}

    called = called_in(comment.text).difference(*(called_in(x["text"]) for x in comment.earlier))
    text = _("%(author)s mentioned you in a comment on “%(about)s”")
    yield news(
        audience.chosen(ids=called), Kind.MENTIONED, text, "comment" if is_new else "mention"
    )
    if is_new and (first := comment.parent):
        said = [first, *first.replies.all()]
        ids = {each.user_id for each in said}.union(*(called_in(each.text) for each in said))
        text = _("%(author)s replied about “%(about)s”")
        yield news(audience.chosen(ids=ids), Kind.COMMENTED, text, "comment")
    elif is_new:
        text = _("%(author)s commented on “%(about)s”")
        yield news(audience.chosen(_ANALYSTS), Kind.COMMENTED, text, "comment")


def _assigned(audience: _Audience, action: Action, author: str) -> News:
    text = _("%(author)s gave you action %(number)d") % {"author": author, "number": action.number}
    text += _(", due on %s") % action.due if action.due else ""
    to, url = audience.called(action.owner), action.get_absolute_url()
    return News(to, Kind.ASSIGNED, f"action {action.pk}", text, url, action.text)


def _tell_if_all_have_finished(asked_in: Round) -> None:
    panel = [each for each in progress(asked_in) if not each.expert.left_out_because]
    if panel and all(each.is_done for each in panel):
        # Questions or experts may be added to a round, which then ends a second time.
        occasion = f"round {asked_in.pk} {len(panel)} {panel[0].questions}"
        text = _("Every expert has finished round %d") % asked_in.number
        to = _Audience(asked_in.study).chosen(_ANALYSTS)
        url = reverse("panel-results", args=[asked_in.study_id])
        tell(asked_in.study_id, [News(to, Kind.PANEL_FINISHED, occasion, text, url)])


def tell_of_due_actions() -> None:
    """A week before and on the day. Of one whose owner is no member, the study's owners hear."""
    today = timezone.localdate()
    # Not so far back that the notification of it may have been forgotten.
    near = Action.objects.filter(due__range=(today - KEPT_FOR / 2, today + DUE_SOON))
    waiting = near.filter(study__deleted_at=None, study__example="").exclude(status__in=CLOSED)
    ordered = waiting.select_related("study").order_by("study_id", "number")
    for study, actions in groupby(ordered, lambda each: each.study):
        audience, news = _Audience(study), []
        for action in actions:
            assert action.due
            has_come = action.due <= today
            text = _("Action %(number)d was due on %(due)s")
            if action.due >= today:
                text = _("Action %(number)d is due on %(due)s")
            to = audience.called(action.owner) or audience.chosen((Role.OWNER,) * has_come)
            occasion = f"{'due' if has_come else 'soon'} {action.pk} {action.due}"
            url = action.get_absolute_url()
            news.append(News(to, Kind.DUE, occasion, text % vars(action), url, action.text))
        tell(study.pk, news)


def tell_of_a_long_run(run_id: int, **_signal: Any) -> None:
    ended = Run.objects.filter(pk=run_id, status__in=(Status.DONE, Status.FAILED))
    run = ended.defer("input", "result").first()
    if not (run and run.finished_at and run.finished_at - run.queued_at >= LONG_RUN):
        return
    text = _("Your run “%s” is done") if run.status == Status.DONE else _("Your run “%s” failed")
    to = _Audience(run.study).chosen(ids=[run.started_by_id])
    why = f"{run.get_failure_display()} {run.message}".strip()
    tell(run.study_id, [News(to, Kind.RUN_ENDED, f"run {run.pk}", text % run, _page_of(run), why)])


def _page_of(run: Run) -> str:
    if run.kind == REPORT_FILE:
        return reverse("report", args=[run.study_id])
    sheets = Quantification.objects.filter(study=run.study_id)
    if sheet := next((each for each in sheets if each.subject == run.subject), None):
        return sheet.get_absolute_url()
    is_a_search = run.kind in ("tree-improvements", "tree-best-set")
    return reverse("improvements" if is_a_search else "tree-results", args=[run.study_id])
