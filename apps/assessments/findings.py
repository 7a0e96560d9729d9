"""What a CREAM study still lacks, and what in it deserves a second look."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy
from django_stubs_ext import StrOrPromise

from apps.assessments.analysis import Analysis
from apps.assessments.explanations import missing_labels
from apps.common.findings import (
    MISSING,
    NOTE,
    PROBLEM,
    Finding,
    Place,
    finding_about,
    most_pressing_first,
)
from apps.task_analyses.outline import Node
from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.control_modes import impossible_counts
from hra_core.cream.failures import mismatch
from hra_core.cream.hierarchy import Situation
from hra_core.cream.pooling import SPLIT
from hra_core.cream.working import rule_warnings

_IMPOSSIBLE = ngettext_lazy(
    "%(count)d task has impossible counts", "%(count)d tasks have impossible counts", "count"
)
_UNRATED = ngettext_lazy(
    "%(count)d task has unrated conditions", "%(count)d tasks have unrated conditions", "count"
)
_UNEXPLAINED = ngettext_lazy(
    "%(count)d task has ratings without a reason",
    "%(count)d tasks have ratings without a reason",
    "count",
)
_UNTYPED = ngettext_lazy(
    "%(count)d step has no failure type, and is left out of the totals",
    "%(count)d steps have no failure type, and are left out of the totals",
    "count",
)
_IGNORED = ngettext_lazy(
    "%(count)d failure type is not counted, since its task has steps beneath it",
    "%(count)d failure types are not counted, since their tasks have steps beneath them",
    "count",
)
_UNUSUAL = ngettext_lazy(
    "%(count)d step has a failure type that is unusual for its activity",
    "%(count)d steps have a failure type that is unusual for their activity",
    "count",
)


_SPLIT = ngettext_lazy(
    "The panel is split on the conditions of %(count)d task",
    "The panel is split on the conditions of %(count)d tasks",
    "count",
)
_UNUSED = ngettext_lazy(
    "The panel's answers for %(count)d task are not in force, since it gives counts",
    "The panel's answers for %(count)d tasks are not in force, since they give counts",
    "count",
)
_OWN_UNUSED = ngettext_lazy(
    "%(count)d task has ratings by the analyst that are not in force",
    "%(count)d tasks have ratings by the analyst that are not in force",
    "count",
)
_PANEL_UNUSED = ngettext_lazy(
    "%(count)d task has answers by the panel that are not in force",
    "%(count)d tasks have answers by the panel that are not in force",
    "count",
)
_CAPPED = ngettext_lazy(
    "%(count)d step has a probability that is capped at 1",
    "%(count)d steps have a probability that is capped at 1",
    "count",
)


def cream_findings(analysis: Analysis) -> list[Finding]:
    tasks_url = reverse("tasks", args=[analysis.study.pk])
    if not analysis.outline.goal.children and not analysis.outline.goal.failure:
        return [Finding(MISSING, _("The job has no steps yet"), _("List the steps"), tasks_url)]
    found = [*_of_conditions(analysis), *_of_panel(analysis), *_of_steps(analysis, tasks_url)]
    found += _out_of_force(analysis)
    if analysis.weights_problem:
        found.append(
            Finding(
                PROBLEM, analysis.weights_problem, _("Review the weights"), analysis.results_url
            )
        )
    found += [
        Finding(NOTE, text, "", analysis.results_url) for text in rule_warnings(analysis.rules)
    ]
    return most_pressing_first(found)


def _of_conditions(analysis: Analysis) -> Iterator[Finding]:
    nodes, counts = analysis.outline.nodes, analysis.counts

    def at(node: Node, detail: str | None) -> Place:
        return Place(node.number, node.name, analysis.at(node.place).conditions_url, detail or "")

    def unrated_at(situation: Situation) -> Place:
        if situation.counts is not None:
            return at(
                nodes[situation.origin],
                _("Counts give no step probabilities. Remove them, and rate all nine."),
            )
        return at(nodes[situation.origin], missing_labels(situation) if situation.ratings else "")

    yield from finding_about(
        [node for node in nodes if node.id in counts and impossible_counts(*counts[node.id])],
        PROBLEM,
        _IMPOSSIBLE,
        _("Correct the counts"),
        lambda node: at(node, impossible_counts(*counts[node.id])),
    )
    awaited = {r.situation.origin for r in analysis.results if r.is_step and r.unsettled}
    yield from finding_about(
        [s for s in analysis.situations if s.missing and (s.counts is None or s.origin in awaited)],
        MISSING,
        _UNRATED,
        _("Rate the conditions"),
        unrated_at,
    )
    unexplained = {
        task: keys
        for task, ratings in analysis.ratings.items()
        if (
            keys := [
                key
                for key, rating in ratings.items()
                if not rating.reason and not analysis.panel_in_force(task, key)
            ]
        )
    }
    yield from finding_about(
        [node for node in nodes if node.id in unexplained],
        NOTE,
        _UNEXPLAINED,
        _("Give the reasons"),
        lambda node: at(
            node, ", ".join(_(CONDITIONS[k].label).lower() for k in unexplained[node.id])
        ),
    )


def _of_panel(analysis: Analysis) -> Iterator[Finding]:
    def at(node: Node) -> Place:
        names = ", ".join(_(CONDITIONS[key].label).lower() for key in split[node.id])
        return Place(node.number, node.name, analysis.at(node.place).panel_url, names)

    answered = [node for node in analysis.outline if node.id in analysis.pooled]
    split = {
        node.id: [
            key
            for key, pooled in analysis.pooled[node.id].items()
            if pooled.disagreement >= SPLIT and analysis.panel_in_force(node.id, key)
        ]
        for node in answered
    }
    yield from finding_about(
        [n for n in answered if split[n.id]], NOTE, _SPLIT, _("See who said what"), at
    )
    yield from finding_about(
        [n for n in answered if n.id in analysis.counts],
        PROBLEM,
        _UNUSED,
        _("Review the answers"),
        at,
    )


def _out_of_force(analysis: Analysis) -> Iterator[Finding]:
    # The panel's answers beside counts are a problem, and found above.
    answered = {task: keys for task, keys in analysis.pooled.items() if task not in analysis.counts}
    kinds: list[tuple[StrOrPromise, Mapping[int, Iterable[str]], Callable[[int, str], str]]] = [
        (_OWN_UNUSED, analysis.ratings, analysis.precedence.why_not_the_analyst),
        (_PANEL_UNUSED, answered, analysis.precedence.why_not_the_panel),
    ]
    for text, stored, why_not in kinds:
        places = []
        for node in analysis.outline:
            by_cause = defaultdict(list)
            for key in stored.get(node.id, ()):
                by_cause[why_not(node.id, key)].append(_(CONDITIONS[key].label).lower())
            details = [f"{', '.join(names)}: {why}" for why, names in by_cause.items() if why]
            if details:
                url = analysis.at(node.place).conditions_url
                places.append(Place(node.number, node.name, url, "; ".join(details)))
        yield from finding_about(places, NOTE, text, _("Review the ratings"), lambda place: place)


def _of_steps(analysis: Analysis, tasks_url: str) -> Iterator[Finding]:
    def at(node: Node, detail: str = "") -> Place:
        return Place(node.number, node.name, f"{tasks_url}#task-{node.id}", detail)

    steps = [node for node in analysis.outline if not node.children]
    # A step known only by its counts is for the basic method, which needs no failure type.
    untyped = [
        node
        for node in steps
        if not node.failure
        and (analysis.results[node.place].situation.counts is None or analysis.results[0].assessed)
    ]
    yield from finding_about(untyped, MISSING, _UNTYPED, _("Choose failure types"), at)
    ignored = [node for node in analysis.outline if node.children and node.failure]
    yield from finding_about(ignored, PROBLEM, _IGNORED, _("Move or clear the failure type"), at)
    capped = [node for node in steps if analysis.results[node.place].capped]
    yield from finding_about(capped, NOTE, _CAPPED, _("Review the steps"), at)
    pairs = {(node.activity, node.failure) for node in steps}
    warnings = {pair: warning for pair in pairs if (warning := mismatch(*pair))}
    yield from finding_about(
        [node for node in steps if (node.activity, node.failure) in warnings],
        NOTE,
        _UNUSUAL,
        _("Check the failure type"),
        lambda node: at(node, warnings[node.activity, node.failure]),
    )
