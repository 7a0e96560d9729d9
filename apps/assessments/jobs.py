"""Sets of steps to put side by side: a study's whole job, its main tasks, or each role's part."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property

from django.utils.translation import gettext as _

from apps.assessments.analysis import Analysis, TaskResult
from apps.common.masks import unmasked
from apps.task_analyses.models import Task
from apps.task_analyses.outline import Node
from hra_core.cream.failures import FAILURE_TYPES, demand_profile
from hra_core.cream.hierarchy import Assessment, assess

MOST_JOBS = 40


@dataclass
class Job:
    name: str
    steps: list[TaskResult]
    result: Assessment
    url: str = ""

    @cached_property
    def demands(self) -> dict[str, int]:
        return demand_profile(step.node.activity for step in self.steps)

    @cached_property
    def failures(self) -> dict[str, int]:
        """How many steps have each type as their likeliest failure, in the order of the types."""
        found = Counter(step.node.failure for step in self.steps)
        return {key: found[key] for key in FAILURE_TYPES if found[key]}

    @property
    def failures_by_function(self) -> dict[str, int]:
        found = dict.fromkeys(self.demands, 0)
        for key, count in self.failures.items():
            found[FAILURE_TYPES[key].function] += count
        return found


def job_of(analysis: Analysis, top: Node, name: str = "") -> Job:
    task, nodes = analysis.at(top.place), analysis.outline.subtree(top)
    name = name or (f"{top.number} {top.name}" if top.parent else _("The whole job"))
    steps = [analysis.at(node.place) for node in nodes if not node.children]
    return Job(name, steps, task.result, task.working_url)


def main_tasks(analysis: Analysis) -> list[Job]:
    return [job_of(analysis, node) for node in analysis.outline.goal.children]


def steps_by_role(analysis: Analysis) -> dict[str, list[Node]]:
    """A step that names nobody is done by whoever does the task above. Empty if none does."""
    named = dict(Task.objects.filter(study=analysis.study).exclude(who="").values_list("id", "who"))
    spellings: dict[str, str] = {}
    roles: dict[Node | None, str] = {None: _("No role given")}
    found: dict[str, list[Node]] = {}
    for node in analysis.outline if named else ():
        role = " ".join(named.get(node.id, "").split()) or roles[node.parent]
        roles[node] = spellings.setdefault(unmasked(role).casefold(), role)
        if not node.children:
            found.setdefault(roles[node], []).append(node)
    return found


def role_job(analysis: Analysis, role: str, nodes: list[Node]) -> Job:
    """Assessed afresh, since steps that share a disputed rating do not simply multiply."""
    own = {node.place for node in nodes}
    inputs = [x if at in own else x._replace(failure=None) for at, x in enumerate(analysis.inputs)]
    result = replace(assess(inputs, analysis.rules)[0], steps=len(nodes))
    return Job(role, [analysis.at(node.place) for node in nodes], result)
