"""What a study's trees still lack, and what in them deserves a second look."""

from collections.abc import Iterator

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.common.findings import MISSING, NOTE, PROBLEM, Finding, Place, finding_about
from apps.projects.models import Study
from apps.risk import questions
from apps.risk.jobs import TREE_JOBS
from apps.risk.models import Dependence
from apps.risk.query_parameters import QUESTIONS
from apps.risk.subjects import Subject, Subjects
from apps.runs.models import Run, Status
from hra_core.errors import InputError
from hra_core.therp import DEPENDENCE_LEVELS

_UNFINISHED = ngettext_lazy(
    "%(count)d tree result is unfinished", "%(count)d tree results are unfinished", "count"
)
_UNSOLVED = ngettext_lazy(
    "%(count)d tree result waits for a run", "%(count)d tree results wait for a run", "count"
)
_BOUNDED = ngettext_lazy(
    "%(count)d tree result is only bounded", "%(count)d tree results are only bounded", "count"
)
_UNREVIEWED = ngettext_lazy(
    "%(count)d pair of human failures meets in a cut set, and its dependence is not reviewed",
    "%(count)d pairs of human failures meet in cut sets, and their dependence is not reviewed",
    "count",
)
_LOWERED = ngettext_lazy(
    "%(count)d level of dependence is below its proposal",
    "%(count)d levels of dependence are below their proposals",
    "count",
)
_UNSEARCHED = ngettext_lazy(
    "%(count)d result has not been searched for combinations of human failures",
    "%(count)d results have not been searched for combinations of human failures",
    "count",
)
_OUTDATED = ngettext_lazy(
    "%(count)d run of a tree is out of date", "%(count)d runs of trees are out of date", "count"
)
_UNENDED = ngettext_lazy(
    "%(count)d sequence has no end state", "%(count)d sequences have no end state", "count"
)
_UNUSED = ngettext_lazy(
    "%(count)d failure event is in no tree", "%(count)d failure events are in no tree", "count"
)


def reviewed_pairs(subjects: Subjects) -> dict[frozenset[str], Dependence]:
    events = subjects.plant.humans.events
    return {
        frozenset(events[key].identifier for key in (row.first_id, row.second_id)): row
        for row in Dependence.objects.filter(study=subjects.plant.study)
    }


def _dependence(subjects: Subjects) -> tuple[list[Place], list[Place], list[Place]]:
    rows, unsearched = reviewed_pairs(subjects), []
    unreviewed: dict[frozenset[str], Place] = {}
    lowered: dict[frozenset[str], Place] = {}
    rank = [*map(str, DEPENDENCE_LEVELS)].index
    for subject in subjects.headlines:
        if subject.lacks or not questions.may_have_dependence(subject):
            continue
        found, url = questions.dependence(subject).result, f"{subject.results_url}&tab=dependence"
        if found is None:
            unsearched.append(Place("", subject.title, url))
        for pair in found["pairs"] if found else ():
            row = rows.get(key := frozenset((pair["before"], pair["after"])))
            place = Place("", f"{pair['before']} + {pair['after']}", url)
            if not (row and row.level and row.reason):
                detail = _("no reason") if row and row.level else _("no level")
                unreviewed.setdefault(key, place._replace(detail=detail))
            elif rank(row.level) < rank(pair["proposed"]):
                detail = _("%(level)s, against %(proposed)s") % (pair | {"level": row.level})
                lowered.setdefault(key, place._replace(detail=detail))
    return list(unreviewed.values()), list(lowered.values()), unsearched


def _outdated(study: Study, subjects: list[Subject]) -> Iterator[Place]:
    runs = Run.objects.filter(study=study, kind__in=TREE_JOBS, status=Status.DONE)
    made = set(runs.values_list("kind", "subject"))
    seen = set()
    for kind in sorted({kind for kind, _subject in made}):
        for subject in subjects:
            try:
                answer = QUESTIONS[kind.removeprefix("tree-")](subject, QueryDict())
            except InputError:
                continue
            key = kind, answer.run_subject
            if key in made and key not in seen and answer.stored and answer.stored.outdated:
                seen.add(key)
                name = f"{TREE_JOBS[kind].title}: {subject.title}"
                yield Place("", name, subject.results_url, "; ".join(answer.stored.changed))


def _place(subject: Subject) -> Place:
    return Place("", subject.title, subject.results_url)


def tree_findings(study: Study, subjects: Subjects | None = None) -> list[Finding]:
    subjects = subjects or Subjects(study)
    plant = subjects.plant
    if not plant.nodes and not plant.event_trees:
        return []
    found = questions.outcomes(subjects.headlines)
    lacking = {each.subject.title: each.lacks for each in found if each.lacks}
    lacking |= {
        tree.title: faults
        for tree in plant.event_trees.values()
        if (faults := subjects.scope(tree).faults)
    }
    unreviewed, lowered, unsearched = _dependence(subjects)
    linked = {node.failure_event_id for node in plant.nodes.values()}
    unfinished = [
        Place("", title, first.url, first.text.rstrip("."))
        for title, [first, *_rest] in lacking.items()
    ]
    unsolved = [_place(each.subject) for each in found if each.answer and each.answer.needs_run]
    bounded = [_place(each.subject) for each in found if not each.exact]
    unended = [
        Place("", row.name, tree.get_absolute_url())
        for tree in plant.event_trees.values()
        for row in plant.sequences_of(tree)
        if not row.end_state and not row.continues_in_id
    ]
    unused = [
        Place("", event.identifier, event.get_absolute_url())
        for key, event in plant.humans.events.items()
        if key not in linked
    ]
    checks = [
        (MISSING, _UNFINISHED, _("Finish the tree"), unfinished),
        (MISSING, _UNSOLVED, _("Start the run"), unsolved),
        (PROBLEM, _UNREVIEWED, _("Review the dependence"), unreviewed),
        (NOTE, _LOWERED, _("Check the levels"), lowered),
        (MISSING, _UNSEARCHED, _("Start the search"), unsearched),
        (NOTE, _BOUNDED, _("See the bounds"), bounded),
        (NOTE, _OUTDATED, _("Run them again"), list(_outdated(study, subjects.headlines))),
        (NOTE, _UNENDED, _("Name the end states"), unended),
        (NOTE, _UNUSED, _("Link it to a basic event"), unused),
    ]
    return [
        each
        for kind, text, action, places in checks
        for each in finding_about(places, kind, text, action, lambda place: place)
    ]
