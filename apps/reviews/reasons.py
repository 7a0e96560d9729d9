"""Why inputs can differ between two states of a study while no result does."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.archives.tables import Table
from apps.archives.versions import Row
from apps.assessments.precedence import Precedence
from apps.reviews.inputs import Inputs

_WORDS = frozenset(
    {"name", "title", "label", "description", "reason", "comment", "notes", "plan", "role"}
    | {"question", "message", "email", "assumptions"}
)


class _State:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs

    @cached_property
    def _latest(self) -> dict[tuple[int, int, str], Row]:
        rounds = self.inputs["experts.round"]
        answers = self.inputs["assessments.answer"].values()
        return {
            (row["expert_id"], row["task_id"], row["condition"]): row
            for row in sorted(answers, key=lambda row: rounds[row["round_id"]]["number"])
            if row["level"] or row["unknown"] or row["score"] is not None
        }

    @cached_property
    def _precedence(self) -> Precedence:
        ratings = self.inputs["assessments.rating"].values()
        return Precedence(
            {task: row["parent_id"] for task, row in self.inputs["task_analyses.task"].items()},
            {(r["task_id"], r["condition"]): r["overrules"] for r in ratings if r["level"]},
            {
                (task, condition)
                for (expert, task, condition), row in self._latest.items()
                if not (row["unknown"] or self._is_left_out(expert))
            },
            {row["task_id"] for row in self.inputs["assessments.counts"].values()},
        )

    def _is_left_out(self, expert: int) -> bool:
        return bool(self.inputs["experts.expert"][expert]["left_out_because"])

    def why_not_in_force(self, table: str, row: Row) -> str:
        """Empty if it is in force, or if its own row cannot tell."""
        if table == "assessments.rating" and row["level"]:
            return self._precedence.why_not_the_analyst(row["task_id"], row["condition"])
        if table in ("assessments.answer", "comparisons.judgment") and row["expert_id"]:
            if self._is_left_out(row["expert_id"]):
                return _("the expert is left out")
            if table == "assessments.answer":
                return self._precedence.why_not_the_panel(row["task_id"], row["condition"])
            item = self.inputs["comparisons.item"][row["first_id"]]
            if self.inputs["comparisons.comparison"][item["comparison_id"]]["overruled_because"]:
                return _("the analyst overrules the panel")
        if owner := row.get("quantification_id"):
            adopted = self.inputs["failure_events.quantification"][owner]["adopted"]
            return "" if adopted else _("its worksheet is not the adopted one")
        return ""


class Reasons:
    def __init__(self, before: Inputs, after: Inputs) -> None:
        self._states = _State(before), _State(after)

    def _rows(self, table: Table, row_id: int) -> list[tuple[_State, Row]]:
        held = ((state, state.inputs[table.name].get(row_id)) for state in self._states)
        return [(state, row) for state, row in held if row]

    def why_not_in_force(self, table: Table, row_id: int) -> str:
        """Empty unless the row is out of force in each state that has it."""
        causes = [s.why_not_in_force(table.name, row) for s, row in self._rows(table, row_id)]
        return causes[-1] if all(causes) else ""

    def _is_reworded(self, table: Table, row_id: int) -> bool:
        (_state, first), *others = self._rows(table, row_id)
        return any(
            {name for name in first if first[name] != row[name]} <= _WORDS for _state, row in others
        )

    def for_no_change(self, changed: Iterable[tuple[Table, int]]) -> list[str]:
        """Sentences that between them account for every changed row."""
        causes, reworded, rest = Counter[str](), 0, 0
        for row in changed:
            if cause := self.why_not_in_force(*row):
                causes[cause] += 1
            elif self._is_reworded(*row):
                reworded += 1
            else:
                rest += 1
        found = [
            ngettext(
                "%(count)d changed input is not in force: %(cause)s.",
                "%(count)d changed inputs are not in force: %(cause)s.",
                count,
            )
            % {"count": count, "cause": cause}
            for cause, count in causes.most_common()
        ]
        if reworded:
            text = ngettext(
                "%d change is only of words.", "%d changes are only of words.", reworded
            )
            found.append(text % reworded)
        if rest:
            text = ngettext(
                "%d change moves none of the results that are compared.",
                "%d changes move none of the results that are compared.",
                rest,
            )
            why = _(
                "That happens where no result uses an input, where two levels have the same "
                "effect, and where a probability is capped at 1."
            )
            found.append(f"{text % rest} {why}")
        return found
