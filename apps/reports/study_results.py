"""A study's results from every app, each worked out once for whoever needs them all."""

from functools import cached_property

from apps.actions.register import Register
from apps.assessments.analysis import Analysis
from apps.error_analyses.chains import CauseTree, cause_trees
from apps.error_analyses.worksheet import Worksheet
from apps.failure_events.results import Events
from apps.projects.models import Purpose, Study
from apps.projects.pages import holding_data
from apps.risk.headlines import Headline, headlines, reported_outcomes
from apps.risk.outcomes import Outcome
from apps.risk.subjects import Subjects


class Gathered:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.analysis, self.events = Analysis(study), Events(study)
        self.subjects = Subjects(study)

    @cached_property
    def holding(self) -> set[str]:
        return holding_data(self.study)

    @cached_property
    def has_tasks(self) -> bool:
        """Whether CREAM has anything to work on."""
        analysis = self.analysis
        goal = analysis.outline.goal
        begun = goal.children or goal.failure or analysis.inputs[0].ratings or analysis.counts
        return bool(begun) and self._wants_cream

    @property
    def _wants_cream(self) -> bool:
        """Steps alone do not ask for it where they are there for their errors."""
        if "results" in (*self.holding, *self.study.pages) or self.study.purpose == Purpose.CREAM:
            return True
        is_qualitative = not self.holding.isdisjoint(("errors", "incidents", "register"))
        return not self.study.purpose and (not is_qualitative or "panel" in self.holding)

    @cached_property
    def worksheet(self) -> Worksheet | None:
        wanted = self.study.purpose == Purpose.TASK_ANALYSIS or "errors" in self.holding
        return Worksheet(self.study, self.analysis.outline) if wanted else None

    @cached_property
    def incidents(self) -> list[CauseTree]:
        return cause_trees(self.study.pk) if "incidents" in self.holding else []

    @cached_property
    def actions(self) -> Register:
        return Register(self.study, self.subjects)

    @property
    def has_trees(self) -> bool:
        return bool(self.subjects.plant.nodes or self.subjects.plant.event_trees)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return reported_outcomes(self.subjects)

    @cached_property
    def headlines(self) -> list[Headline]:
        return headlines(self.subjects)

    @property
    def uses_cream(self) -> bool:
        """A study of failure events or trees needs no task analysis, and is not asked for one."""
        return self.has_tasks or (self._wants_cream and not (self.events.all or self.has_trees))
