"""All that one expert is shown. Of the others it holds only a closed round's anonymous spread."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import Any

from django.utils.translation import gettext as _

from apps.assessments.answers import counted_weights, given_answers, standing
from apps.assessments.models import Answer
from apps.assessments.panel.new_questions import new_questions
from apps.comparisons.models import Comparison, Item, Judgment
from apps.comparisons.results import matrices
from apps.experts.languages import speaking
from apps.experts.models import Expert, Finish, Round
from apps.questionnaires.seen_wordings import token_for
from apps.questionnaires.wordings import Wordings
from apps.task_analyses.outline import Node, Outline
from hra_core.ahp import SCALE, question_order
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.shares import level_scores, rating_shares
from hra_core.formats.comparisons.judgments import Value, middle

# With fewer answers, an expert could tell a colleague's from the spread and their own.
FEWEST_FOR_A_SPREAD = 3
STEPS_SHOWN = 12


def questionnaire(expert: Expert, asked_in: Round, language: str) -> dict[str, Any]:
    words = Wordings(expert.study, language)
    with speaking(language):
        scale = {step: _(text) for step, text in SCALE.items()}
    tasks = [node for node in Outline(expert.study) if node.asked]
    comparisons = Comparison.objects.filter(study=expert.study, asked=True).prefetch_related(
        "items"
    )
    own = {"expert": expert, "round": asked_in}
    said = ("unknown", "comment")
    shown = {
        "language": language,
        "study": words.study_name(),
        "expert": {"id": expert.pk, "name": expert.name},
        "round": {name: getattr(asked_in, name) for name in ("id", "number", "closed", "scale")}
        | {"message": words.message(asked_in)},
        "finished": Finish.objects.filter(**own).exists(),
        "new_questions": new_questions(asked_in, expert).get(expert.pk, []),
        "scale": scale,
        "conditions": list(asked_conditions(words)),
        "tasks": [_task(node, words) for node in tasks],
        "comparisons": [_comparison(each, list(each.items.all()), words) for each in comparisons],
        "answers": [
            *Answer.objects.filter(**own).values("task", "condition", "level", "score", *said),
            *Judgment.objects.filter(**own).values("first", "second", "value", *said),
        ],
        "earlier": list(_earlier(expert, asked_in.number - 1, comparisons))
        if asked_in.number > 1
        else [],
    }
    return shown | {"wording": token_for(expert, shown)}


def asked_conditions(words: Wordings) -> Iterator[dict[str, Any]]:
    for key, condition in CONDITIONS.items():
        levels = [
            {
                "key": level.key,
                "label": words.standard(key, level.key, "label"),
                "description": words.standard(key, level.key, "description"),
                "score": round(score),
            }
            for level, score in zip(condition.levels, level_scores(key), strict=True)
        ]
        yield {
            "key": key,
            "label": words.standard(key, "label"),
            "question": words.standard(key, "question"),
            "levels": levels,
        }


def _task(node: Node, words: Wordings) -> dict[str, Any]:
    return {
        "id": node.id,
        "title": words.title(node),
        "within": words.title(node.parent) if node.parent else "",
        "steps": [words.title(child) for child in node.children[:STEPS_SHOWN]],
        "more_steps": len(node.children[STEPS_SHOWN:]),
    }


def _comparison(comparison: Comparison, items: Sequence[Item], words: Wordings) -> dict[str, Any]:
    ids = {item.label: item.pk for item in items}
    return {
        "id": comparison.pk,
        "name": words.name(comparison),
        "question": words.question(comparison),
        "items": [
            {
                "id": item.pk,
                "label": words.label(item),
                "description": words.standard(item.condition, "question") if item.condition else "",
            }
            for item in items
        ],
        "pairs": [sorted((ids[a], ids[b])) for a, b in question_order(list(ids))],
    }


def _earlier(expert: Expert, last_round: int, comparisons: Any) -> Iterator[dict[str, Any]]:
    """Head counts, since weights could give an expert away."""
    counted = counted_weights(expert.study_id, last_round)

    def of_panel(given: Mapping[int, Any]) -> list[Any]:
        values = [value for who, value in given.items() if who in counted and value is not None]
        return values if len(values) >= FEWEST_FOR_A_SPREAD else []

    answers = standing(given_answers(last_round, study=expert.study, task__asked=True))
    for (task, condition), ratings in answers.items():
        panel = of_panel(ratings)
        scores = [rating for rating in panel if not isinstance(rating, str)]
        shares = [rating_shares(condition, rating) for rating in panel]
        nearest = [each.index(max(each)) for each in shares]
        yield {
            "task": task,
            "condition": condition,
            "own": ratings.get(expert.pk),
            "spread": _tally(nearest, len(CONDITIONS[condition].levels)),
            "median": median(scores) if len(scores) >= FEWEST_FOR_A_SPREAD else None,
        }
    by_pair: dict[tuple[int, int], dict[int, Value]] = defaultdict(dict)
    for comparison in comparisons:
        for who, matrix in matrices(comparison, last_round, expert__isnull=False).items():
            for pair, value in matrix.items():
                by_pair[pair][who or 0] = value
    for (first, second), values in by_pair.items():
        leanings = [_leaning(middle(value)) for value in of_panel(values)]
        yield {
            "first": first,
            "second": second,
            "own": values.get(expert.pk),
            "spread": _tally(leanings, 5),
        }


def _leaning(value: float) -> int:
    """From 0, the first item matters far more, to 4, the second does."""
    return sum((value < 4.5, value <= 1, value < 1, value <= 1 / 4.5))


def _tally(places: list[int], size: int) -> list[int] | None:
    return [places.count(place) for place in range(size)] if places else None
