"""What the sections share while a report is built, and what they leave for its closing ones."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cached_property
from typing import Literal, NamedTuple

from django.utils.translation import gettext as _

from apps.common import cells
from apps.common.findings import Finding
from apps.common.masks import masked, masking, shown
from apps.comparisons.models import Comparison
from apps.experts.models import Expert
from apps.projects.models import Study
from apps.reports.anonymity.veil import Veil
from apps.reports.contents import MOST_LISTED, Contents, Preset
from apps.reports.findings import findings_of
from apps.reports.models import ReportText
from apps.reports.study_results import Gathered
from apps.risk.headlines import main_subject
from apps.risk.improvements import Improvements
from apps.risk.subjects import Subject
from apps.runs.jobs import JOBS
from apps.runs.orders import Stored
from hra_core.reports.model import Block, Cell, Result
from hra_core.reports.text import cleaned
from hra_core.results import Line, Source

_FIGURE = r"-?\d+(?:\.\d+)?(?:E[+-]\d\d)?"
_WORDED_FIGURES = re.compile(rf"(× )?({_FIGURE})(?: to ({_FIGURE}))?")


def _value(line: Line) -> cells.Value:
    """The methods word some figures, as “× 1.2” or “0.01 to 0.5”. A workbook needs the numbers."""
    found = _WORDED_FIGURES.fullmatch(line.value) if isinstance(line.value, str) else None
    if not found:
        return line.value
    times, number, upper = found.groups()
    return Cell(
        text=found[0],
        number=float(number),
        upper=float(upper) if upper else None,
        style="factor" if times else "figure",
    )


class Seed(NamedTuple):
    subject: str
    calculation: str
    seed: int | None
    software_version: str
    state: str = ""


@contextmanager
def drafting(study: Study, preset: str = Preset.FULL) -> Iterator["Draft"]:
    """Inside, the study's rows are read with any hidden names masked."""
    veil, read = Veil(study), copy(study)
    with masking(veil.mask):
        read.name, read.description = masked(study.name), masked(study.description)
        yield Draft(read, veil, preset)


class Draft(Gathered):
    def __init__(self, study: Study, veil: Veil, preset: str) -> None:
        super().__init__(study)
        self.veil = veil
        self.written = ReportText.objects.filter(study=study).first() or ReportText()
        self.contents = Contents(preset, self.written.left_out)
        self.experts = list(Expert.objects.filter(study=study))
        self.comparisons = list(Comparison.objects.filter(study=study))
        self.results: list[Result] = []
        self.sources: dict[Source, int] = {}
        self.seeds: list[Seed] = []
        self._keys: Counter[str] = Counter()
        self._subject_keys: dict[str, str] = {}

    @property
    def has_a_large_model(self) -> bool:
        return len(self.subjects.plant.nodes) > MOST_LISTED

    @property
    def is_abridged(self) -> bool:
        return self.has_a_large_model and self.contents.preset in (Preset.FULL, Preset.SUMMARY)

    @cached_property
    def findings(self) -> list[Finding]:
        return findings_of(self)

    @cached_property
    def ranking(self) -> Improvements:
        return Improvements(main_subject(self.subjects))

    def key_of(self, subject: Subject) -> str:
        if subject.key not in self._subject_keys:
            self._subject_keys[subject.key] = self.key(subject.kind, subject.name)
        return self._subject_keys[subject.key]

    def key(self, kind: str, name: str) -> str:
        """For an item. Things of one name are told apart by their order."""
        # The escapes keep a name from passing for another's name and suffix.
        name = cleaned(shown(name)).replace("%", "%25").replace(":", "%3A")
        self._keys[key := f"{kind}:{name}"] += 1
        return key if self._keys[key] == 1 else f"{key}:{self._keys[key]}"

    def result(
        self,
        key: str,
        label: str,
        number: float | None,
        style: Literal["figure", "probability"] = "probability",
    ) -> None:
        self.results.append(Result(key=key, label=shown(label), number=number, style=style))

    def note_run(self, subject: str, stored: Stored | None) -> None:
        if stored and (run := stored.current or stored.outdated):
            state = "" if stored.current else _("Out of date, and not used")
            title = str(JOBS[run.kind].title)
            self.seeds.append(Seed(subject, title, run.seed, run.software_version, state))

    def cite(self, source: Source | None) -> str:
        """The source's number in the list of tables, with its mark."""
        if source is None:
            return ""
        source = self.events.rows.tables.marked(source)
        return f"[{self.sources.setdefault(source, len(self.sources) + 1)}] {source.mark}"

    def cite_all(self, sources: Iterable[Source | None]) -> str:
        cited = [self.cite(source) for source in dict.fromkeys(sources) if source]
        return _("Sources: %s.") % ", ".join(cited) if cited else ""

    def working(self, caption: str, lines: Sequence[Line]) -> list[Block]:
        def how(line: Line) -> Cell:
            own = line.source and line.source.mark == "analyst"
            reason = line.source.citation if line.source and own else ""
            if not line.formula or reason == line.formula:
                return Cell(text=line.formula or reason)
            return Cell(text=line.formula, note=reason)

        return cells.table(
            caption,
            (_("What"), _("How"), _("Value"), _("Source")),
            (
                cells.row(line.label, how(line), _value(line), self.cite(line.source))
                for line in lines
            ),
        )
