"""How far each expert has come in a round."""

from collections import Counter
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Max, Q
from django.utils.translation import gettext as _

from apps.assessments.answers import given_answers
from apps.assessments.panel.new_questions import new_questions
from apps.comparisons.models import Comparison, Judgment
from apps.experts.models import Expert, Finish, Link, Round
from apps.task_analyses.models import Task
from hra_core.cream.conditions import CONDITIONS


@dataclass
class Progress:
    expert: Expert
    state: str
    answered: int
    questions: int
    link_expires_at: datetime | None
    """That of the longest-lived link that works."""
    had_link: bool
    new_questions: int
    """Added since the expert finished, and not answered."""
    is_invited: bool
    """With a link that has not been revoked, though it may have expired."""

    @property
    def is_done(self) -> bool:
        return self.state == "finished" and not self.new_questions

    @property
    def is_awaited(self) -> bool:
        """Someone whose link was revoked, or who is left out, is not to be reminded."""
        return self.is_invited and not (self.is_done or self.expert.left_out_because)

    @property
    def label(self) -> str:
        return {
            "finished": _("Finished"),
            "started": _("Started"),
            "opened": _("Opened"),
            "waiting": _("Not opened") if self.had_link else _("Not invited"),
        }[self.state]


def question_count(asked_in: Round) -> int:
    sizes = Comparison.objects.filter(study=asked_in.study_id, asked=True).annotate(
        n=Count("items")
    )
    pairs = sum(n * (n - 1) // 2 for n in sizes.values_list("n", flat=True))
    return (
        pairs + len(CONDITIONS) * Task.objects.filter(study=asked_in.study_id, asked=True).count()
    )


def progress(asked_in: Round) -> list[Progress]:
    study_id = asked_in.study_id
    judged = Judgment.objects.filter(Q(value__isnull=False) | Q(unknown=True), round=asked_in)
    answered: Counter[int] = Counter()
    for rows in (
        given_answers(None, round=asked_in, task__asked=True),
        judged.filter(first__comparison__asked=True),
    ):
        answered.update(dict(rows.order_by().values_list("expert").annotate(Count("id"))))
    finished = set(Finish.objects.filter(round=asked_in).values_list("expert", flat=True))
    links = Link.objects.filter(study=study_id).order_by()
    opened = dict(links.values_list("expert").annotate(Max("opened_at")))
    expiry = dict(links.live().values_list("expert").annotate(Max("expires_at")))

    def state(expert: int) -> str:
        if expert in finished:
            return "finished"
        if answered[expert]:
            return "started"
        when = opened.get(expert)
        return "opened" if when and when >= asked_in.started_at else "waiting"

    invited = set(links.filter(revoked=False).values_list("expert", flat=True))
    questions = question_count(asked_in)
    new = Counter({who: len(found) for who, found in new_questions(asked_in).items()})
    return [
        Progress(
            e,
            state(e.pk),
            answered[e.pk],
            questions,
            expiry.get(e.pk),
            e.pk in opened,
            new[e.pk],
            e.pk in invited,
        )
        for e in Expert.objects.filter(study=study_id)
    ]
