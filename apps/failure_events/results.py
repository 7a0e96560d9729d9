"""The numbers of a study's failure events, worked out from their inputs whenever they are read."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.urls import reverse

from apps.failure_events.models import FailureEvent, Quantification
from apps.failure_events.registry import METHODS
from apps.failure_events.sheets import Choice, Lack, Method, Reader, Rows, Sheet
from apps.projects.models import Study
from hra_core.cream.sources import own_value
from hra_core.uncertainty import HepResult, Uncertainty
from hra_core.worksheets import OWN_VALUE

_OWN_TABLES = (OWN_VALUE, own_value("").table)


@dataclass
class Evaluation:
    """A result, or else what is lacking. There is never a partial or an outdated number."""

    sheet: Sheet
    result: HepResult | None
    lacks: list[Lack]
    choices: list[Choice]
    inputs: dict[str, Any]
    scaled: bool
    doubt: str

    @property
    def quantification(self) -> Quantification:
        return self.sheet.quantification

    @property
    def method(self) -> Method:
        return METHODS[self.quantification.method]

    @property
    def uncertainty(self) -> Uncertainty | None:
        """What a fault tree takes. `result.probability` may be a median."""
        return self.result.uncertainty if self.result else None

    @property
    def is_capped(self) -> bool:
        result = self.result
        if result is None or result.probability < 1:
            return False
        return any(each.code.startswith("capped") for each in result.coded_warnings)

    @property
    def unexplained(self) -> list[Choice]:
        return [choice for choice in self.choices if not choice.reason]

    @property
    def unverified(self) -> list[str]:
        sources = (line.source for line in self.result.working) if self.result else ()
        return list(dict.fromkeys(s.table for s in sources if s and s.mark == "unverified"))

    @property
    def replaced(self) -> int:
        """How many of the tables' values the analyst has replaced."""
        sources = (line.source for line in self.result.working) if self.result else ()
        return sum(1 for source in sources if source and source.table in _OWN_TABLES)

    @property
    def working_url(self) -> str:
        return reverse("worksheet-working", args=[self.sheet.study.pk, self.quantification.pk])


def sheet_of(study: Study, quantification: Quantification, rows: Rows | None = None) -> Sheet:
    questions = METHODS[quantification.method].questions
    return Sheet(quantification, questions, rows or Rows(study, quantification))


def evaluate(sheet: Sheet) -> Evaluation:
    reader, method = Reader(sheet), METHODS[sheet.quantification.method]
    result, lacks = sheet.attempt(lambda: method.calculate(reader))
    doubt = reader.doubt if result else ""
    return Evaluation(sheet, result, lacks, reader.choices, reader.inputs, reader.scaled, doubt)


class Events:
    """All of a study's events, from a few queries however many there are."""

    def __init__(self, study: Study) -> None:
        self.study = study
        self._rows = Rows(study)
        self._evaluations: dict[int, Evaluation] = {}

    @cached_property
    def all(self) -> list[FailureEvent]:
        return list(FailureEvent.objects.filter(study=self.study))

    @cached_property
    def _quantifications(self) -> dict[int, list[Quantification]]:
        found: dict[int, list[Quantification]] = {}
        for row in Quantification.objects.filter(study=self.study):
            found.setdefault(row.event_id, []).append(row)
        return found

    def quantifications(self, event: FailureEvent) -> list[Quantification]:
        return self._quantifications.get(event.pk, [])

    def evaluation(self, quantification: Quantification) -> Evaluation:
        if quantification.pk not in self._evaluations:
            sheet = sheet_of(self.study, quantification, self._rows)
            self._evaluations[quantification.pk] = evaluate(sheet)
        return self._evaluations[quantification.pk]

    def adopted(self, event: FailureEvent) -> Evaluation | None:
        return next((self.evaluation(q) for q in self.quantifications(event) if q.adopted), None)
