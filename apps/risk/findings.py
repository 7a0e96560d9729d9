"""What a study's trees still lack, and what in them deserves a second look."""

from collections.abc import Iterator

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import ngettext_lazy

from apps.common.findings import MISSING, NOTE, PROBLEM, Finding, Place, finding_about
from apps.common.templatetags.components import probability
from apps.projects.models import Study
from apps.risk.event_uses import places_of
from apps.risk.headlines import headlines, reported_subjects
from apps.risk.jobs import TREE_JOBS
from apps.risk.judgments import reviewed_pairs
from apps.risk.outcomes import Outcome, outcomes
from apps.risk.query_parameters import QUESTIONS
from apps.risk.questions import FULL_DEPENDENCE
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
_UNEXPLAINED = ngettext_lazy(
    "%(count)d level of dependence has no reason",
    "%(count)d levels of dependence have no reason",
    "count",
)
_MISSED = ngettext_lazy(
    "%(count)d headline misses its target", "%(count)d headlines miss their targets", "count"
)
_OUTDATED = ngettext_lazy(
    "%(count)d run of a tree is out of date", "%(count)d runs of trees are out of date", "count"
)
_UNENDED = ngettext_lazy(
    "%(count)d sequence has no end state", "%(count)d sequences have no end state", "count"
)
_UNUSED = ngettext_lazy(
    "%(count)d failure event reaches no result", "%(count)d failure events reach no result", "count"
)


def _dependence(subjects: Subjects, found: list[Outcome]) -> tuple[list[Place], ...]:
    """The pairs with no level, those with no reason, and those below their proposal."""
    rows, rank = reviewed_pairs(subjects.plant), list(DEPENDENCE_LEVELS).index
    unreviewed, unexplained, lowered = kinds = [dict[frozenset[str], Place]() for _kind in range(3)]
    for each in found:
        for pair in each.pairs:
            key = frozenset((pair["before"], pair["after"]))
            place = Place("", f"{pair['before']} + {pair['after']}", each.subject.dependence_url)
            if not pair["confirmed"]:
                detail = _("no level, so taken as %s") % pair["level"]
                unreviewed.setdefault(key, place._replace(detail=detail))
            elif not rows[key].reason:
                unexplained.setdefault(key, place._replace(detail=_("no reason")))
            elif rank(pair["level"]) < rank(pair["proposed"]):
                detail = _("%(level)s, against %(proposed)s") % pair
                lowered.setdefault(key, place._replace(detail=detail))
    return tuple(list(each.values()) for each in kinds)


def _outdated(study: Study, subjects: list[Subject]) -> Iterator[Place]:
    runs = Run.objects.filter(study=study, kind__in=TREE_JOBS, status=Status.DONE)
    made = set(runs.values_list("kind", "subject"))
    seen = set()
    for kind in sorted({kind for kind, _subject in made}):
        for subject in subjects:
            try:
                answer = QUESTIONS[kind.removeprefix("tree-")](
                    subject, QueryDict(f"{FULL_DEPENDENCE}=1")
                )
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
    leading, reported = headlines(subjects), reported_subjects(subjects)
    found = outcomes(reported)
    found += [each.outcome for each in leading if not each.subject.scope]
    lacking = {each.subject.title: each.lacks for each in found if each.lacks}
    if subjects.scope(*(trees := plant.event_trees.values())).faults:
        lacking |= {x.title: faults for x in trees if (faults := subjects.scope(x).faults)}
    unreviewed, unexplained, lowered = _dependence(subjects, found)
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
        Place("", event.identifier, event.get_absolute_url(), use.why_unused)
        for event, use in (places_of(subjects).items() if plant.nodes or plant.event_trees else ())
        if use.why_unused
    ]
    missed = [
        _place(each.subject)._replace(
            detail=_("%(value)s, against %(target)s")
            % {"value": each.outcome.figure, "target": probability(each.target)}
        )
        for each in leading
        if each.verdict == "missed"
    ]
    checks = [
        (MISSING, _UNFINISHED, _("Finish the tree"), unfinished),
        (MISSING, _UNSOLVED, _("Start the run"), unsolved),
        (PROBLEM, _UNREVIEWED, _("Review the dependence"), unreviewed),
        (NOTE, _LOWERED, _("Check the levels"), lowered),
        (PROBLEM, _UNEXPLAINED, _("Give the reasons"), unexplained),
        (NOTE, _MISSED, _("See what drives it"), missed),
        (NOTE, _BOUNDED, _("See the bounds"), bounded),
        (NOTE, _OUTDATED, _("Run them again"), list(_outdated(study, reported))),
        (NOTE, _UNENDED, _("Name the end states"), unended),
        (NOTE, _UNUSED, _("Link it to a result"), unused),
    ]
    return [
        each
        for kind, text, action, places in checks
        for each in finding_about(places, kind, text, action, lambda place: place)
    ]
