"""The numbers of a study's failure events, worked out from their inputs whenever they are read."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent, Observation, Quantification
from apps.failure_events.registry import METHODS
from apps.failure_events.sheets import Choice, Lack, Method, Reader, Rows, Sheet
from apps.failure_events.timelines import obstacle_of, timeline_of, why_infeasible
from apps.projects.models import Study
from hra_core import hep_update
from hra_core.cream.sources import own_value
from hra_core.notices import Notice, code_of
from hra_core.numbers import format_probability
from hra_core.results import Line, Source
from hra_core.risk.inputs import NOT_FEASIBLE, HumanFailure
from hra_core.timeline import SOURCE as FEASIBILITY
from hra_core.uncertainty import HepResult, Uncertainty
from hra_core.worksheets import OWN_VALUE, unverified_warnings

_OWN_TABLES = (OWN_VALUE, own_value("").table)


@dataclass
class Evaluation:
    """A result, or else what is lacking. There is never a partial or an outdated number."""

    sheet: Sheet
    own: HepResult | None
    """By the method alone, and of its own type."""
    result: HepResult | None
    """For the adopted worksheet this is the event's, after its evidence and its feasibility."""
    lacks: list[Lack]
    choices: list[Choice]
    inputs: dict[str, Any]
    scaled: bool
    doubt: str
    asked: set[str]
    """The questions that the calculation read."""
    evidence: hep_update.HepUpdateInput | None = None
    update: hep_update.HepUpdateResult | None = None
    infeasible: str = ""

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
        if result is None or result.probability < 1 or self.infeasible:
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
        study, row = self.sheet.study.pk, self.quantification
        if row.pk is None:
            return reverse("failure-event-working", args=[study, row.event_id])
        return reverse("worksheet-working", args=[study, row.pk])

    def for_the_trees(self) -> HumanFailure:
        assert self.uncertainty
        core: HumanFailure = {
            "method": self.quantification.method,
            "mean": self.uncertainty.mean,
            "uncertainty": self.uncertainty.model_dump(mode="json"),
            "inputs": self.inputs,
            "scaled": self.scaled,
        }
        if self.infeasible:
            otherwise = self.update or (None if self.evidence else self.own)
            mean = otherwise.uncertainty.mean if otherwise else None
            core |= {"method": NOT_FEASIBLE, "inputs": {"feasible_mean": mean}, "scaled": False}
        elif seen := self.evidence:
            counts = seen.failures, seen.opportunities
            core["evidence"] = {
                "prior": seen.prior_mean,
                "failures": counts[0],
                "opportunities": counts[1],
            }
        return core


def sheet_of(study: Study, quantification: Quantification, rows: Rows | None = None) -> Sheet:
    questions = METHODS[quantification.method].questions_of(quantification)
    return Sheet(quantification, questions, rows or Rows(study, quantification))


def by_its_method(sheet: Sheet) -> Evaluation:
    reader, method = Reader(sheet), METHODS[sheet.quantification.method]
    own, lacks = sheet.attempt(lambda: method.calculate(reader))
    doubt = reader.doubt if own else ""
    found = reader.choices, reader.inputs, reader.scaled, doubt, reader.asked
    return Evaluation(sheet, own, own, lacks, *found)


def _with_evidence(found: Evaluation) -> Evaluation:
    own, sheet = found.own, found.sheet
    seen = [row for row in sheet.shared.of_event(Observation, sheet.event) if row.counted]
    if own is None or not seen:
        return found
    if not hep_update.LEAST_PRIOR <= own.uncertainty.mean < 1:
        text = _("A result between 0 and 1, since evidence cannot update a certain one")
        return replace(
            found, result=None, lacks=[Lack(text, f"{sheet.event.get_absolute_url()}#evidence")]
        )
    counts = {n: sum(getattr(row, n) for row in seen) for n in ("failures", "opportunities")}
    evidence = hep_update.HepUpdateInput(prior_mean=own.uncertainty.mean, **counts)
    update = hep_update.calculate(evidence)
    counted = [
        Line(
            label=_("Seen to fail"),
            value=str(row),
            source=Source(
                table=_("Evidence"), citation=row.source.rstrip(".") or row.source, mark="analyst"
            ),
        )
        for row in seen
    ]
    kept = [text for text in own.warnings if code_of(text) != "no_spread"]
    result = update.model_copy(
        update={
            "working": (*own.working, *counted, *update.working),
            "warnings": (*kept, *update.warnings),
        }
    )
    return replace(found, result=result, evidence=evidence, update=update)


def _with_feasibility(found: Evaluation) -> Evaluation:
    event, result = found.sheet.event, found.result
    if not (why := obstacle_of(event)):
        return found
    words = {"event": event, "why": why, "reason": event.feasible_because}
    if event.feasible_because:
        text = _("%(event)s is taken as feasible, though %(why)s. The reason: %(reason)s") % words
        return _warned(found, Notice(text, "feasibility_overruled"))
    text = _("%(event)s is not feasible, so its HEP is 1: %(why)s.") % words
    if not found.quantification.adopted:
        return _warned(found, Notice(text, "not_feasible"))
    if result:
        text += " " + _("Its worksheet gives %s.") % format_probability(result.uncertainty.mean)
    timeline, notice = timeline_of(event), Notice(text, "not_feasible")
    verdict = Line(label=_("Not feasible"), formula=why, value=1, source=FEASIBILITY)
    certain = HepResult(
        probability=1,
        probability_is="point",
        uncertainty=Uncertainty.point(1, _("Failure is certain."), "convention"),
        warnings=(notice,),
        working=(
            *(result.working if result else ()),
            *(timeline.working() if timeline else ()),
            verdict,
        ),
    )
    return replace(found, result=certain, lacks=[], doubt=notice, infeasible=why)


def _warned(found: Evaluation, warning: str) -> Evaluation:
    if not (result := found.result):
        return found
    return replace(
        found, result=result.model_copy(update={"warnings": (warning, *result.warnings)})
    )


def _with_the_teams_checks(found: Evaluation) -> Evaluation:
    result, tables = found.result, found.sheet.shared.tables
    if result is None or not tables.checks:
        return found
    working = tables.marked_lines(result.working)
    warnings = [text for text in result.warnings if code_of(text) != "unverified_tables"]
    warnings += unverified_warnings(working) if len(warnings) < len(result.warnings) else ()
    marked = result.model_copy(update={"working": tuple(working), "warnings": tuple(warnings)})
    return replace(found, result=marked)


def evaluate(sheet: Sheet) -> Evaluation:
    if sheet.quantification.pk is None:
        found = Evaluation(sheet, None, None, [], [], {}, False, "", set())
    else:
        found = by_its_method(sheet)
    found = _with_evidence(found) if sheet.quantification.adopted else found
    return _with_the_teams_checks(_with_feasibility(found))


class Events:
    """All of a study's events, from a few queries however many there are."""

    def __init__(self, study: Study) -> None:
        self.study, self.rows = study, Rows(study)
        self._evaluations: dict[int, Evaluation] = {}

    @cached_property
    def all(self) -> list[FailureEvent]:
        return list(self.rows.events.values())

    def quantifications(self, event: FailureEvent) -> list[Quantification]:
        return self.rows.of_event(Quantification, event)

    def evaluation(self, quantification: Quantification) -> Evaluation:
        if quantification.pk not in self._evaluations:
            sheet = sheet_of(self.study, quantification, self.rows)
            self._evaluations[quantification.pk] = evaluate(sheet)
        return self._evaluations[quantification.pk]

    def adopted(self, event: FailureEvent) -> Evaluation | None:
        """An action that is not feasible needs no worksheet. An unsaved one stands in for it."""
        found = next((self.evaluation(q) for q in self.quantifications(event) if q.adopted), None)
        if found or not why_infeasible(event):
            return found
        blank = Quantification(study=self.study, event=event, method="typed", adopted=True)
        return evaluate(sheet_of(self.study, blank, self.rows))
