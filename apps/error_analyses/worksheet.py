"""A study's steps in reading order, each with its errors."""

import re
from collections import Counter, defaultdict
from functools import cached_property

from django.utils.translation import gettext as _

from apps.error_analyses.models import ErrorSettings, StepError
from apps.projects.models import Study
from apps.task_analyses.outline import Node, Outline
from hra_core.error_analysis.modes import MODES, NO_ERROR
from hra_core.error_analysis.ratings import FACTORS
from hra_core.formats.errors.rows import ERROR_FIELDS, ERROR_TEXTS

_MOST_OFFERED, _LONGEST_OFFERED = 300, 300
_NO_RECOVERY = re.compile(r"(?i)\W*(?:none\b.*|no|nil|no recovery\b.*|n/a)?\W*", re.DOTALL)


def settings_of(study: Study) -> ErrorSettings:
    return ErrorSettings.objects.filter(study=study).first() or ErrorSettings()


def is_filled(row: StepError) -> bool:
    return any(getattr(row, name) for name in ERROR_FIELDS)


def lacks_of(row: StepError) -> list[str]:
    """No number is ever among them."""
    if row.mode == NO_ERROR:
        return []
    needed = {
        _("an error mode"): row.mode,
        _("a consequence"): row.consequence,
        _("a severity"): row.severity,
    }
    return [name for name, value in needed.items() if not value]


def has_no_recovery(row: StepError) -> bool:
    return bool(_NO_RECOVERY.fullmatch(row.recovery))


def suggested_failure(row: StepError) -> str:
    return MODES[row.mode].cream if row.mode in MODES else ""


class Worksheet:
    def __init__(self, study: Study, outline: Outline | None = None) -> None:
        self.study, self.outline = study, outline or Outline(study)
        self.by_step: dict[int, list[StepError]] = defaultdict(list)
        for row in StepError.objects.filter(study=study):
            if row.task_id in self.outline.by_id:
                self.by_step[row.task_id].append(row)

    @cached_property
    def steps(self) -> list[Node]:
        """With any task that has errors of its own, as one has that was a step."""
        every = self.outline
        return [n for n in every if (n.parent and not n.children) or self.by_step.get(n.id)]

    @cached_property
    def rows(self) -> list[tuple[Node, StepError]]:
        """Those that have anything in them."""
        found = ((node, row) for node in self.steps for row in self.by_step.get(node.id, ()))
        return [(node, row) for node, row in found if is_filled(row)]

    @property
    def errors(self) -> list[tuple[Node, StepError]]:
        return [(node, row) for node, row in self.rows if row.mode != NO_ERROR]

    @cached_property
    def to_do(self) -> list[Node]:
        analysed = {node.id for node, _row in self.rows}
        return [node for node in self.steps if node.id not in analysed]

    @property
    def to_look_at(self) -> list[tuple[Node, StepError]]:
        return [(node, row) for node, row in self.rows if row.look_again]

    def offered(self) -> dict[str, list[str]]:
        """By column, what has been entered before, the commonest first."""
        found = {name: Counter[str]() for name in ERROR_TEXTS}
        for _node, row in self.rows:
            for name, counts in found.items():
                text = getattr(row, name)
                counts.update(map(str.strip, text.split(";")) if name == "factors" else [text])
        lists = {
            name: [
                t for t, _n in counts.most_common(_MOST_OFFERED) if 0 < len(t) <= _LONGEST_OFFERED
            ]
            for name, counts in found.items()
        }
        return lists | {"factors": list(dict.fromkeys([*lists["factors"], *map(_, FACTORS)]))}
