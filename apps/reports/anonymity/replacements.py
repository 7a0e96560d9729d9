"""Each place where hiding names changes what someone wrote, for the analyst to check."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.text import capfirst

from apps.failure_events.models import WorksheetAnswer
from apps.failure_events.registry import METHODS
from apps.projects.edits import shortened
from apps.projects.models import Study
from apps.reports.anonymity.columns import ANSWER, text_columns
from apps.reports.anonymity.names import Names

_AROUND = 40


class Replacement(NamedTuple):
    place: str
    row: str
    before: str
    written: str
    after: str
    alias: str


def replacements(study: Study, names: Names) -> Iterator[Replacement]:
    for column in text_columns():
        (field, key), rows = column, column.rows(study)
        texts = {pk: text for pk, text in rows.values_list("pk", field.name) if names.find(text)}
        place = f"{capfirst(field.model._meta.verbose_name)}: {field.verbose_name}"
        for pk, row in rows.in_bulk(texts).items():
            if key == ANSWER and not _is_prose(row):
                continue
            text = texts[pk]
            for start, end, alias in names.find(text):
                before = "…" * (start > _AROUND) + text[max(0, start - _AROUND) : start]
                after = shortened(text[end:], _AROUND)
                name = "" if str(row) == text else shortened(row)
                yield Replacement(place, name, before, text[start:end], after, alias)


def _is_prose(answer: WorksheetAnswer) -> bool:
    sheet = answer.quantification
    question = METHODS[sheet.method].questions_of(sheet).get(answer.question)
    return question is not None and question.kind == "text"
