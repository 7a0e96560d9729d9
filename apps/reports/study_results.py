"""A study's results from every app, each worked out once for whoever needs them all."""

from functools import cached_property

from apps.assessments.analysis import Analysis
from apps.failure_events.results import Events
from apps.projects.models import Study
from apps.risk.headlines import Headline, headlines, reported_outcomes
from apps.risk.outcomes import Outcome
from apps.risk.subjects import Subjects


class Gathered:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.analysis, self.events = Analysis(study), Events(study)
        self.subjects = Subjects(study)

    @cached_property
    def has_tasks(self) -> bool:
        analysis = self.analysis
        goal = analysis.outline.goal
        return bool(goal.children or goal.failure or analysis.inputs[0].ratings or analysis.counts)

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
        return self.has_tasks or not (self.events.all or self.has_trees)
