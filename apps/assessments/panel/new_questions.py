"""The questions that were added after an expert had said that they were done."""

from collections import defaultdict
from itertools import combinations

from django.db.models import Max, Q

from apps.assessments.answers import given_answers
from apps.common.stored_names import stored_name
from apps.comparisons.models import Comparison, Item, Judgment
from apps.experts.models import Expert, Finish, Round
from apps.projects.models import Change
from apps.task_analyses.models import Task
from hra_core.cream.conditions import CONDITIONS

Question = tuple[int, str | int]
"""A task and a condition, or a pair of items."""

_TASK, _COMPARISON, _ITEM = (stored_name(model) for model in (Task, Comparison, Item))


def new_questions(asked_in: Round, expert: Expert | None = None) -> dict[int, list[Question]]:
    """By expert, those still unanswered. The history tells what came after each finish."""
    whose = {"round": asked_in} | ({"expert": expert} if expert else {})
    experts = dict(Finish.objects.filter(**whose).values_list("id", "expert"))
    changes = Change.objects.filter(entry__study=asked_in.study_id).order_by()
    finishes = changes.filter(model=stored_name(Finish), object_id__in=experts)
    finished = {
        experts[pk]: at for pk, at in finishes.values_list("object_id").annotate(Max("entry"))
    }
    if not finished:
        return {}
    additions = changes.filter(
        Q(model__in=(_TASK, _COMPARISON), after__asked=True) | Q(model=_ITEM, before__isnull=True),
        entry__gt=min(finished.values()),
        entry__user__isnull=False,
    )
    added = {
        (model, pk): at
        for model, pk, at in additions.values_list("model", "object_id").annotate(Max("entry"))
    }
    if not added:
        return {}
    asked_at, answered = _asked_at(asked_in.study_id, added), _answered(asked_in, expert)
    return {
        who: [each for each, at in asked_at.items() if at > done and each not in answered[who]]
        for who, done in finished.items()
    }


def _asked_at(study_id: int, added: dict[tuple[str, int], int]) -> dict[Question, int]:
    found: dict[Question, int] = {}
    for task in Task.objects.filter(study=study_id, asked=True).values_list("id", flat=True):
        found |= {(task, key): added.get((_TASK, task), 0) for key in CONDITIONS}
    for each in Comparison.objects.filter(study=study_id, asked=True).prefetch_related("items"):
        for pair in combinations(sorted(item.pk for item in each.items.all()), 2):
            rows = [(_COMPARISON, each.pk), *((_ITEM, item) for item in pair)]
            found[pair] = max(added.get(row, 0) for row in rows)
    return found


def _answered(asked_in: Round, expert: Expert | None) -> dict[int, set[Question]]:
    whose = {"round": asked_in} | ({"expert": expert} if expert else {})
    judged = Judgment.objects.filter(Q(value__isnull=False) | Q(unknown=True), **whose)
    found: dict[int, set[Question]] = defaultdict(set)
    for rows in (
        given_answers(None, **whose).values_list("expert", "task", "condition"),
        judged.values_list("expert", "first", "second"),
    ):
        for who, first, second in rows:
            found[who].add((first, second))
    return found
