"""What one task's results would be on each expert's answers alone."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from apps.assessments.analysis import TaskResult
from apps.assessments.answers import given_answers, standing
from apps.experts.closed_rounds import panel_of
from apps.experts.models import Expert
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.hierarchy import Assessment, TaskInput, assess
from hra_core.cream.method import BasicFigures, basic_figures
from hra_core.cream.shares import Shares, rating_shares


@dataclass
class Opinion:
    expert: Expert | None
    """None for the pool."""
    answered: int
    result: Assessment

    @cached_property
    def basic(self) -> BasicFigures | None:
        basic = self.result.situation.basic
        return basic_figures(basic) if basic else None


def opinions(task: TaskResult, up_to_round: int | None = None) -> list[Opinion]:
    """The pool's, then each expert's. A question they skipped keeps the rating in force, if any."""
    analysis, top = task.analysis, task.node
    beneath = [
        analysis.inputs[node.place]._replace(parent=node.parent.place - top.place)
        for node in analysis.outline.subtree(top)[1:]
        if node.parent
    ]

    def opinion(expert: Expert | None, given: Mapping[str, Shares]) -> Opinion:
        ratings = {**task.result.situation.ratings, **given}
        own = TaskInput(None, ratings, None, top.failure, top.own_nominal)
        return Opinion(expert, len(given), assess([own, *beneath], analysis.rules)[0])

    pooled = analysis.pooled.get(top.id, {})
    found = [opinion(None, {key: each.shares for key, each in pooled.items()})] if pooled else []
    answers = standing(given_answers(up_to_round, task=top.id))
    for expert in panel_of(analysis.study.pk, up_to_round):
        given = {key: answers[top.id, key].get(expert.pk) for key in CONDITIONS}
        if shares := {key: rating_shares(key, r) for key, r in given.items() if r is not None}:
            found.append(opinion(expert, shares))
    return found
