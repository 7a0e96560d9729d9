"""From the sampled times to the probability, and the questions asked of it afterwards."""

import json
import pkgutil
from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability import forms, jobs
from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.models import Phase, ResultFile
from apps.failure_events.sheets import Reader, Sheet
from apps.runs.orders import Order, Stored
from hra_core import timing
from hra_core.inputs import Input
from hra_core.number_lists import parse_numbers
from hra_core.timing.jobs import QUICK_INTEGRAL, QUICK_SAMPLE, Json, effort

# What is quick enough to follow each save. All else is a run.
_QUICK: dict[str, Callable[[Json], bool]] = {
    jobs.FIT: lambda given: len(given["times"]) <= QUICK_SAMPLE,
    jobs.INTEGRAL: lambda given: effort(given) <= QUICK_INTEGRAL,
    jobs.CREW_SPEED: lambda given: effort(given["times"]) <= 3,
}
_TABS = {jobs.FIT: "fit", jobs.INTEGRAL: "required", jobs.BOOTSTRAP: "uncertainty"}


@lru_cache(maxsize=64)
def _at_once(kind: str, given: str) -> Json:
    job = pkgutil.resolve_name(jobs.TIMING_JOBS[kind].function)
    result: Json = job(json.loads(given), None, lambda fraction: None)
    return result


class Sample(NamedTuple):
    outcomes: timing.RunOutcomes
    unit: str


class Procedure:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.experiment = sheet, Experiment(sheet)
        self.source = sheet.value("source")
        self.phases = [row for row in sheet.rows(Phase) if not row.is_available_time]
        self.typed_available = next(row for row in sheet.rows(Phase) if row.is_available_time)
        self._orders: dict[str, Order] = {}

    def order(self, kind: str) -> Order:
        if kind not in self._orders:
            self._orders[kind] = {
                jobs.DESIGN: self.experiment.design_order,
                jobs.FIT: self._fit_order,
                jobs.INTEGRAL: lambda: Order(self.times),
                jobs.BOOTSTRAP: self._bootstrap_order,
                jobs.SWEEP: self._sweep_order,
                jobs.CREW_SPEED: self._crew_speed_order,
            }[kind]()
        return self._orders[kind]

    def stored(self, kind: str) -> Stored | None:
        """None where no run is needed."""
        order = self.sheet.attempt(lambda: self.order(kind)).value
        if kind in _QUICK and (order is None or _QUICK[kind](order.input)):
            return None
        return Stored(self.sheet.study, self.sheet.quantification.subject, kind, order)

    def result(self, kind: str) -> Json:
        order, stored, tab = self.order(kind), self.stored(kind), _TABS.get(kind, "what-if")
        if stored is None:
            with self.sheet.mended_on(tab):
                return _at_once(kind, json.dumps(order.input))
        if stored.current:
            return stored.current.result or {}
        text = _("A new run, as the last is out of date: %s") if stored.outdated else _("A run: %s")
        raise self.sheet.incomplete(text % jobs.TIMING_JOBS[kind].title, tab)

    def _checked(self, kind: type[Input], given: Json, tab: str) -> Json:
        with self.sheet.mended_on(tab):
            kind.read(given)
        return given

    def file(self, stage: str) -> ResultFile | None:
        return next((row for row in self.sheet.rows(ResultFile) if row.stage == stage), None)

    @cached_property
    def sample(self) -> Sample:
        reader = Reader(self.sheet)
        reader.need("source")
        reader.done()
        if self.source == "distribution":
            raise self.sheet.incomplete(_("A sample: the time available is typed"), "available")
        if self.source == "formula":
            design = reader.take(lambda: self.experiment.design)
            formula, unit = reader.need("formula"), reader.need("formula_unit")
            reader.done()
            assert design
            with self.sheet.mended_on("available", _("Formula: %s")):
                return Sample(timing.times_from_formula(design, formula), unit)
        file = self.file("design" if self.source == "results" else "sample")
        design = reader.take(lambda: self.experiment.design) if self.source == "results" else None
        if file and design and file.design_hash != design.digest:
            text = _("New results: the design has changed since “%s” was uploaded") % file
            reader.lack(text, "available")
        if not file:
            reader.lack(_("A file of times"), "available")
        reader.done()
        assert file
        return Sample(timing.RunOutcomes.model_validate(file.outcomes), file.unit)

    def _fit_order(self) -> Order:
        outcomes, unit = self.sample
        given = {
            "times": list(outcomes.times),
            "censored": list(outcomes.censored),
            "unit": unit,
            "family": self.sheet.value("family"),
            "method": self.sheet.value("fit"),
        }
        if given["family"] != "normal" and 0 in outcomes.times:
            rows = [row for row, t in zip(outcomes.row_ids, outcomes.times, strict=True) if not t]
            text = _("This family needs times above 0, unlike those of %s.") % timing.listed(rows)
            raise self.sheet.incomplete(text, "fit")
        return Order(self._checked(timing.TimeFitInput, given, "fit"))

    def _typed(self, row: Phase) -> Json:
        reader, tab = Reader(self.sheet), "available" if row.is_available_time else "required"
        reader.need_fields(row, [*forms.empty_fields(row), "unit"], tab, str(row))
        reader.done()
        return forms.distribution_of(row) | {"unit": row.unit}

    def available(self) -> Json:
        if self.source == "distribution":
            return self._typed(self.typed_available)
        fitted = self.result(jobs.FIT)["fit"]["distribution"]
        return {name: value for name, value in fitted.items() if value is not None}

    @cached_property
    def times(self) -> Json:
        """Without names, so that renaming a phase puts no run out of date."""
        reader = Reader(self.sheet)
        available = reader.take(self.available)
        required = [reader.take(partial(self._typed, row)) for row in self.phases]
        if not required:
            reader.lack(_("The time required, in one or more phases"), "required")
        reader.done()
        given = {"required": required, "available": available, "unit": self.sheet.value("unit")}
        return self._checked(timing.TimeReliabilityInput, given, "required")

    @property
    def resampled(self) -> Phase | None:
        """The phase whose records the bootstrap redraws, where the time available has none."""
        if self.source != "distribution":
            return None
        rows = (self.typed_available, *self.phases)
        return next((row for row in rows if row.form.startswith("fitted_")), None)

    def _bootstrap_order(self) -> Order:
        given: Json = {"times": self.times, "resamples": int(self.sheet.value("resamples"))}
        if row := self.resampled:
            phase = None if row.is_available_time else self.phases.index(row)
            given |= {"sample": forms.records_of(row), "phase": phase}
        elif self.source == "distribution":
            text = _("A time that is fitted to a sample, for the bootstrap to redraw")
            raise self.sheet.incomplete(text, "available")
        else:
            given["sample"] = self.order(jobs.FIT).input
        return Order(given, int(self.sheet.value("bootstrap_seed")))

    @property
    def sweepable(self) -> list[Phase]:
        types = [n for n, sets in timing.DISTRIBUTION_FIELDS.items() if ("mean", "sd") in sets]
        return [row for row in self.phases if row.form and forms.FORMS[row.form].type in types]

    def _sweep_order(self) -> Order:
        reader = Reader(self.sheet)
        times = reader.take(lambda: self.times)
        ticked = [row for row in self.sweepable if row.swept] or self.sweepable
        if len(ticked) != 1:
            text = _("One Weibull, lognormal, normal or gamma phase, ticked to be varied")
            reader.lack(text, "what-if")
        given: Json = {key: parse_numbers(reader.need(key)) for key in ("means", "sds")}
        reader.done()
        given |= {"times": times, "phase": self.phases.index(ticked[0])}
        return Order(self._checked(timing.SweepInput, given, "what-if"))

    def _crew_speed_order(self) -> Order:
        reader = Reader(self.sheet)
        given: Json = {"times": reader.take(lambda: self.times)}
        given["target"] = reader.need_number("target")
        for row in self.phases:
            reader.need_fields(row, ["pace"], "what-if", str(row))
        reader.done()
        given["crew_phases"] = [at for at, row in enumerate(self.phases) if row.pace == "crew"]
        if not given["crew_phases"]:
            raise self.sheet.incomplete(_("A phase whose pace the crew sets"), "what-if")
        return Order(given)
