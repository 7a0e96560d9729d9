"""Keeping the words that an expert answered to.

The questionnaire comes with its own words as a signed token, and the page hands that back with the
answers. So the record is of what was on the screen, even if the analyst has since reworded it.
"""

import json
from collections.abc import Iterator
from typing import Any

from django.core import signing
from django.utils import timezone

from apps.common.tokens import digest
from apps.experts.models import Expert, Round
from apps.projects.edits import Edit
from apps.questionnaires.models import SeenWording
from hra_core.cream.conditions import CONDITIONS


def _signer(expert: Expert) -> signing.Signer:
    return signing.Signer(salt=f"wording {expert.pk}")


def _lines(shown: dict[str, Any]) -> Iterator[tuple[str, str]]:
    yield "Study", shown["study"]
    if message := shown["round"]["message"]:
        yield "Message", message
    for task in shown["tasks"]:
        yield "Task", task["title"]
        yield from (("Its step", step) for step in task["steps"])
    for asked in shown["conditions"] if shown["tasks"] else ():
        condition = CONDITIONS[asked["key"]]
        yield condition.label, asked["question"]
        for usual, level in zip(condition.levels, asked["levels"], strict=True):
            yield f"{condition.label}: {usual.label}", f"{level['label']}: {level['description']}"
    for comparison in shown["comparisons"]:
        yield "Comparison", f"{comparison['name']}: {comparison['question']}"
        for item in comparison["items"]:
            yield "Its item", ": ".join(filter(None, (item["label"], item["description"])))


def token_for(expert: Expert, shown: dict[str, Any]) -> str:
    return _signer(expert).sign_object([shown["language"], [*_lines(shown)]], compress=True)


def keep_wording(edit: Edit, expert: Expert, asked_in: Round, token: str) -> None:
    """Raises BadSignature."""
    language, lines = _signer(expert).unsign_object(token)
    key = {"expert": expert, "round": asked_in, "digest": digest(json.dumps([language, lines]))}
    if not SeenWording.objects.filter(**key).exists():
        seen = {"language": language, "lines": lines, "seen_at": timezone.now()}
        edit.create(SeenWording(study=edit.study, **key, **seen))
