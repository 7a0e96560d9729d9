"""The answers that stand: each expert's latest to each question, and their pool."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from apps.assessments.models import ANSWER_GROUPS, Answer, answers_stamp
from apps.experts.closed_rounds import panel_of
from apps.experts.models import Expert, Round
from apps.projects.cache import Memory
from apps.task_analyses.models import Task
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.pooling import Pooled, pool, tally

Standing = dict[tuple[int, str], dict[int, str | float | None]]
"""By task and condition, then by expert: a level, a score, or None for “I don't know”."""


class Tally(NamedTuple):
    """The answers to one question."""

    condition: str
    counts: tuple[int, ...]
    disagreement: float


class _Group(NamedTuple):
    pooled: dict[int, dict[str, Pooled]]
    tallies: list[Tally]


def given_answers(up_to_round: int | None, **which: object) -> QuerySet[Answer]:
    """Earliest round first. A comment alone is no answer, and leaves an earlier one standing."""
    given = ~Q(level="") | Q(score__isnull=False) | Q(unknown=True)
    rows = Answer.objects.filter(given, **which)
    if up_to_round is not None:
        rows = rows.filter(round__number__lte=up_to_round)
    return rows.order_by("round__number")


def standing(answers: QuerySet[Answer]) -> Standing:
    found: Standing = defaultdict(dict)
    for task, condition, expert, level, score in answers.values_list(
        "task_id", "condition", "expert_id", "level", "score"
    ):
        found[task, condition][expert] = level or score
    return found


def counted_weights(study_id: int, closed_round: int | None = None) -> dict[int, float]:
    return {e.pk: e.weight for e in panel_of(study_id, closed_round) if not e.left_out_because}


def pooled_ratings(
    study_id: int, up_to_round: int | None = None
) -> Mapping[int, Mapping[str, Pooled]]:
    """By task and condition. A question that nobody counted has answered is absent."""
    pooled: dict[int, dict[str, Pooled]] = {}
    for group in _groups(study_id, up_to_round):
        pooled |= group.pooled
    return pooled


def tallies(study_id: int, up_to_round: int | None = None) -> list[Tally]:
    return [each for group in _groups(study_id, up_to_round) for each in group.tallies]


def _groups(study_id: int, up_to_round: int | None) -> Iterator[_Group]:
    memory = Memory(study_id)
    for group in range(ANSWER_GROUPS):
        if (stamp := answers_stamp(group)) in memory.stamps:
            compute = partial(_pool_group, study_id, up_to_round, group)
            yield memory.recall((stamp, up_to_round), (stamp, Expert, Round), compute)


def _pool_group(study_id: int, up_to_round: int | None, group: int) -> _Group:
    weights = counted_weights(study_id, up_to_round)
    tasks = Task.objects.alias(group=F("id") % ANSWER_GROUPS).filter(study=study_id, group=group)
    answers = standing(given_answers(up_to_round, task__in=tasks))
    found = _Group({}, [])
    for task in {task for task, _condition in answers}:
        for key in CONDITIONS:
            given = answers[task, key].items()
            if votes := [(r, weights[e]) for e, r in given if r is not None and e in weights]:
                pooled = found.pooled.setdefault(task, {})[key] = pool(key, votes)
                counts = tally(key, (rating for rating, _weight in votes))
                found.tallies.append(Tally(key, counts, pooled.disagreement))
    return found
