"""From the plant code's parameters to the design that is run on it."""

from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from apps.failure_events.methods.time_reliability.forms import distribution_of, empty_fields
from apps.failure_events.methods.time_reliability.jobs import DESIGN
from apps.failure_events.methods.time_reliability.models import Correlation, Parameter, ScreeningRun
from apps.failure_events.sheets import Reader, Sheet
from apps.runs.orders import Order, Stored
from hra_core import timing
from hra_core.timing.jobs import stored_design

_MOST_VALUES = 2_000_000
_BOUNDED = ("name", "base", "low", "high")


class Planned(NamedTuple):
    """One row of the one-at-a-time design, with what has been entered for it."""

    id: str
    parameter: Parameter | None
    bound: str
    values: dict[str, float]
    run: ScreeningRun | None

    @property
    def value(self) -> float | None:
        return self.values[self.parameter.name] if self.parameter else None

    @property
    def entered(self) -> bool:
        return self.run is not None and (self.run.time is not None or self.run.status == "failed")

    @property
    def outdated(self) -> bool:
        """A parameter that was added since is taken to have been at its base value."""
        then = self.run.run_with if self.run and self.entered else {}
        return any(then.get(name, value) != value for name, value in self.values.items())


class Experiment:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.parameters = sheet.rows(Parameter)

    def _reader(self) -> Reader:
        if not self.parameters:
            raise self.sheet.incomplete(_("The plant code's parameters"), "parameters")
        return Reader(self.sheet)

    def _bounded(self) -> dict[str, Any]:
        reader = self._reader()
        for row in self.parameters:
            reader.need_fields(row, _BOUNDED, "parameters", str(row))
        reader.done()
        return {"parameters": [{n: getattr(row, n) for n in _BOUNDED} for row in self.parameters]}

    def screening_design(self) -> timing.Design:
        return timing.one_at_a_time(timing.OneAtATimeInput.read(self._bounded()))

    def planned(self) -> list[Planned]:
        design = self.screening_design()
        runs = {(run.parameter_id, run.bound): run for run in self.sheet.rows(ScreeningRun)}
        by_name, rows = {row.name: row for row in self.parameters}, []
        for row_id, values in zip(design.row_ids, design.values.tolist(), strict=True):
            name, _dash, bound = row_id.rpartition("-")
            parameter = by_name.get(name)
            run = runs.get((parameter.pk if parameter else None, bound))
            at = dict(zip(design.names, values, strict=True))
            rows.append(Planned(row_id, parameter, bound, at, run))
        return rows

    @property
    def is_screened(self) -> bool:
        runs = self.sheet.rows(ScreeningRun)
        return any(run.time is not None or run.status == "failed" for run in runs)

    @cached_property
    def screening(self) -> timing.ScreeningResult:
        planned, reader = self.planned(), self._reader()
        reader.need("screening_unit")
        threshold = reader.need_number("threshold")
        for text, names in (
            (_("Times of the screening runs: %s"), [p.id for p in planned if not p.entered]),
            (_("Screening runs that are out of date: %s"), [p.id for p in planned if p.outdated]),
        ):
            if names:
                reader.lack(text % timing.listed(names), "screening")
        decided = self._decided(reader)
        reader.done()
        given = self._bounded() | {
            "rows": [
                {"id": p.id, "time": p.run.time, "status": p.run.status} for p in planned if p.run
            ],
            "threshold": threshold,
            "overrides": {
                r.name: {"keep": r.decision == "keep", "reason": r.reason} for r in decided
            },
        }
        with self.sheet.mended_on("screening"):
            return timing.screen(timing.ScreeningInput.read(given))

    def _decided(self, reader: Reader) -> list[Parameter]:
        decided = [row for row in self.parameters if row.decision]
        for row in decided:
            reader.need_fields(row, ["reason"], "screening", str(row))
        return decided

    def sampled(self) -> list[Parameter]:
        """Those that the screening keeps; without one, all that the analyst does not leave out."""
        if self.is_screened:
            kept = {bar.name for bar in self.screening.parameters if bar.kept}
            return [row for row in self.parameters if row.name in kept]
        reader = self._reader()
        self._decided(reader)
        reader.done()
        return [row for row in self.parameters if row.decision != "drop"]

    def design_order(self) -> Order:
        sampled, reader = self.sampled(), self._reader()
        if not sampled:
            reader.lack(_("At least one parameter that is kept"), "screening")
        for row in sampled:
            reader.need_fields(row, ["name", *empty_fields(row)], "parameters", str(row))
        held = [row for row in self.parameters if row not in sampled]
        for row in held:
            reader.need_fields(row, ["name", "base"], "parameters", str(row))
        names, pairs = {row.pk: row.name for row in sampled}, []
        for pair in self.sheet.rows(Correlation):
            reader.need_fields(pair, ("first", "second", "value"), "design", _("Correlation"))
            if not (pair.first_id and pair.second_id):
                continue
            if pair.first_id in names and pair.second_id in names:
                first, second = names[pair.first_id], names[pair.second_id]
                pairs.append({"first": first, "second": second, "value": pair.value})
            else:
                reader.lack(_("“%s” has a parameter that is left out.") % pair, "design")
        size, seed = int(reader.need("size")), int(reader.need("seed"))
        if size * len(self.parameters) > _MOST_VALUES:
            text = _("A design holds at most 2,000,000 values: runs times parameters.")
            reader.lack(text, "design", "q-size")
        reader.done()
        parameters = [{"name": row.name, "distribution": distribution_of(row)} for row in sampled]
        parameters += [
            {"name": row.name, "distribution": {"type": "constant", "value": row.base}}
            for row in held
        ]
        given = {"parameters": parameters, "size": size, "correlations": pairs}
        with self.sheet.mended_on("design"):
            timing.LatinHypercubeInput.read(given)
        return Order(given, seed)

    @cached_property
    def design(self) -> timing.Design:
        """Only one that matches the parameters as they are now."""
        subject = self.sheet.quantification.subject
        stored = Stored(self.sheet.study, subject, DESIGN, self.design_order())
        if stored.current:
            return stored_design(stored.current.result or {})
        text = _("A new design: the last is out of date") if stored.outdated else _("The design")
        raise self.sheet.incomplete(text, "design")
