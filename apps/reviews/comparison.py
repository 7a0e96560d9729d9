"""What differs between two states of a study: its inputs in words, and its results."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import isclose
from typing import Any, Literal, NamedTuple

from django.utils.translation import gettext as _

from apps.archives.container import predates_dependence
from apps.archives.tables import Table, input_tables, table_of
from apps.archives.versions import Row
from apps.failure_events.models import FailureEvent
from apps.failure_events.timelines import why_infeasible
from apps.projects.archive.values import kind_of
from apps.projects.edits import shortened
from apps.projects.history.filters import kind_names
from apps.projects.history.words import Difference, Wording
from apps.projects.models import Change, Study
from apps.reports.builder import build_report
from apps.reports.recorded_outcomes import WITH_DEPENDENCE, results_apart_from_dependence
from apps.reviews import frozen
from apps.reviews.frozen import RecordedResult
from apps.reviews.inputs import Inputs, frozen_inputs, present_inputs
from apps.reviews.models import Revision
from apps.reviews.reasons import Reasons
from hra_core import __version__

_LONGEST_TEXT = 600


class InputChange(NamedTuple):
    kind: str
    name: str
    belongs_to: str
    what: Literal["added", "changed", "removed"]
    differences: list[Difference]
    not_in_force_because: str


@dataclass(frozen=True)
class ResultChange:
    old: RecordedResult | None
    new: RecordedResult | None

    @property
    def label(self) -> str:
        return next(side.label for side in (self.new, self.old) if side)

    @property
    def earlier_label(self) -> str:
        return self.old.label if self.old and self.old.label != self.label else ""

    @property
    def before(self) -> float | None:
        return self.old.number if self.old else None

    @property
    def after(self) -> float | None:
        return self.new.number if self.new else None

    @property
    def ratio(self) -> float | None:
        return self.after / self.before if self.before and self.after is not None else None

    def differs(self, tolerance: float = 1e-12) -> bool:
        """Less than the tolerance is the order in which numbers were added."""
        if self.before is None or self.after is None:
            return self.before != self.after or self.old is None or self.new is None
        return not isclose(self.before, self.after, rel_tol=tolerance)


def paired_results(old: list[RecordedResult], new: list[RecordedResult]) -> list[ResultChange]:
    """A task's key is its number, which passes to its neighbour when a step is put before it.

    So results are paired by their names first, and by their keys only for what was renamed.
    """
    ways: tuple[Callable[[RecordedResult], Hashable], ...] = (
        lambda result: (result.key, result.label),
        lambda result: (result.key.partition(":")[0], re.sub(r"^[\d.]+ ", "", result.label)),
        lambda result: result.key,
    )
    left, partners = dict(enumerate(old)), {}
    for identify in ways:
        waiting: dict[Hashable, list[int]] = defaultdict(list)
        for at, result in reversed(left.items()):
            waiting[identify(result)].append(at)
        for at, result in enumerate(new):
            if at not in partners and (candidates := waiting.get(identify(result))):
                partners[at] = left.pop(candidates.pop())
    pairs = [ResultChange(partners.get(at), result) for at, result in enumerate(new)]
    return pairs + [ResultChange(result, None) for result in left.values()]


class _Rows:
    """One state's rows as objects, which name themselves as they did at that time."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self._made: dict[tuple[str, int], Any] = {}

    def get(self, table: Table, row_id: int) -> Any:
        if (table.name, row_id) not in self._made:
            values = self.inputs[table.name][row_id]
            row = self._made[table.name, row_id] = table.model(pk=row_id, **values)
            for name, target in table.references.items():
                wanted = values[table.columns[name].attname]
                if wanted is not None and target is not table.model:
                    setattr(row, name, self.get(table_of(target), wanted))
        return self._made[table.name, row_id]

    def referred_to(self, table: Table, row_id: int) -> Iterator[tuple[Table, Any]]:
        for name, target in table.references.items():
            wanted = self.inputs[table.name][row_id][table.columns[name].attname]
            if wanted is not None:
                yield table_of(target), self.get(table_of(target), wanted)


class Comparison:
    """With no `new`, against the study as it is now. Raises InputError for unreadable inputs."""

    def __init__(self, study: Study, old: Revision, new: Revision | None) -> None:
        self.study, self.old, self.new = study, old, new
        self._before = _Rows(frozen_inputs(old))
        self._after = _Rows(frozen_inputs(new) if new else present_inputs(study))
        self._wording, self._kinds = Wording(study, _LONGEST_TEXT), kind_names()
        self._reasons = Reasons(self._before.inputs, self._after.inputs)

    @property
    def software_versions(self) -> tuple[str, str]:
        return self.old.software_version, self.new.software_version if self.new else __version__

    @cached_property
    def _recorded(self) -> list[list[RecordedResult]]:
        now = (
            frozen.results_of(self.new) if self.new else frozen.results_in(build_report(self.study))
        )
        return [frozen.results_of(self.old), now]

    @cached_property
    def _earlier_side(self) -> int | None:
        """If only one of the two is from before results included dependence."""
        sides = [
            bool(each and predates_dependence(frozen.file_of(each, frozen.INPUTS)))
            for each in (self.old, self.new)
        ]
        return sides.index(True) if sum(sides) == 1 else None

    @cached_property
    def moved_by_dependence(self) -> list[ResultChange]:
        """The figure that each side shows, where only one of them includes dependence."""
        if (side := self._earlier_side) is None:
            return []
        earlier = {each.key + WITH_DEPENDENCE: each for each in self._recorded[side]}
        pairs = [(earlier[x.key], x) for x in self._recorded[1 - side] if x.key in earlier]
        return [ResultChange(*(pair[::-1] if side else pair)) for pair in pairs]

    @cached_property
    def moved_by_feasibility(self) -> list[str]:
        """The events whose HEP is 1 on one side only because its software is the later one."""
        if (side := self._earlier_side) is None:
            return []
        rows = (self._before, self._after)[side].inputs["failure_events.failureevent"].values()
        return [row["identifier"] for row in rows if why_infeasible(FailureEvent(**row))]

    @cached_property
    def results(self) -> list[ResultChange]:
        """Like with like: on the terms of a revision from before results included dependence."""
        if (side := self._earlier_side) is None:
            return paired_results(*self._recorded)
        earlier, later = self._recorded[side], self._recorded[1 - side]
        later = [each for each in later if WITH_DEPENDENCE not in each.key]
        lacking = {each.key: each for each in earlier if each.key.endswith((":dependent", ":mean"))}
        for each in later:
            lacking.pop(each.key, None)
        if self.new:
            moved = {each.key.partition(WITH_DEPENDENCE)[0] for each in self._recorded[1 - side]}
            earlier = [
                x for x in earlier if x.key not in lacking or x.key.rpartition(":")[0] not in moved
            ]
        else:
            again = results_apart_from_dependence(self.study, {each.key for each in earlier})
            later += [
                lacking[each.key].model_copy(update={"number": each.number})
                for each in again
                if each.key in lacking
            ]
        return paired_results(later, earlier) if side else paired_results(earlier, later)

    @cached_property
    def changed_results(self) -> list[ResultChange]:
        return [pair for pair in self.results if pair.differs()]

    @cached_property
    def changed_rows(self) -> list[tuple[Table, int]]:
        """Not yet in words, since a page shows only some of what may be many thousands."""
        found = []
        for table in input_tables():
            before, after = self._before.inputs[table.name], self._after.inputs[table.name]
            ids = sorted(before.keys() | after.keys())
            found += [(table, each) for each in ids if before.get(each) != after.get(each)]
        return found

    @cached_property
    def why_results_are_the_same(self) -> list[str]:
        """Empty if a result differs, or no input does."""
        return [] if self.changed_results else self._reasons.for_no_change(self.changed_rows)

    def in_words(self, table: Table, row_id: int) -> InputChange:
        before = self._before.inputs[table.name].get(row_id)
        after = self._after.inputs[table.name].get(row_id)
        sides = [self._before] * (before is not None) + [self._after] * (after is not None)
        for side in sides:
            for target, row in side.referred_to(table, row_id):
                self._wording.names[target.model, row.pk] = str(row)
        name = shortened(sides[-1].get(table, row_id), 200)
        change = Change(model=table.name, object_id=row_id, before=before, after=after)
        differences = self._wording.differences(change)
        unused = self._reasons.why_not_in_force(table, row_id)
        if before is None or after is None:
            what: Any = "added" if before is None else "removed"
            news = [each for each in differences if each.before + each.after != name]
            return InputChange(self._kinds[table.name], name, "", what, news, unused)
        owners = (shortened(row) for _table, row in self._after.referred_to(table, row_id))
        belongs_to = " · ".join(owner for owner in owners if owner not in name)
        differences += self._unworded(table, before, after)
        return InputChange(
            self._kinds[table.name], name, belongs_to, "changed", differences, unused
        )

    def _unworded(self, table: Table, before: Row, after: Row) -> Iterator[Difference]:
        """History has no words for what the software keeps, such as an event tree's forks."""
        for name, column in table.columns.items():
            passed = column in self._wording.fields[table.name] or kind_of(column) == "time"
            if not passed and before.get(column.attname) != after.get(column.attname):
                if name == "position":
                    yield Difference(_("place in the order"), "", _("moved"))
                else:
                    yield Difference(str(column.verbose_name), "", _("changed"))
