"""The keys under which a revision records the results of trees.

A key keeps its meaning for good. So the plain one is the independent figure, and the figure with
dependence has a key of its own. The plain label goes to whichever the pages show, and Compare pairs
results by it.
"""

from collections.abc import Collection

from django.utils.translation import gettext as _

from apps.projects.models import Study
from apps.reports.draft import Draft, drafting
from apps.risk import questions
from apps.risk.outcomes import Outcome, Solver
from hra_core.reports.model import Result

WITH_DEPENDENCE = ":with-dependence"


def key_of_figure(draft: Draft, outcome: Outcome) -> str:
    return draft.key_of(outcome.subject) + WITH_DEPENDENCE * bool(outcome.independent)


def record_outcome(draft: Draft, outcome: Outcome) -> None:
    subject = outcome.subject
    label = f"{subject.title}: {subject.measure.lower()}"
    _record(draft, key_of_figure(draft, outcome), label, outcome)
    if outcome.independent:
        label = _("%s, without dependence") % label
        _record(draft, draft.key_of(subject), label, outcome.independent)


def _record(draft: Draft, key: str, label: str, outcome: Outcome) -> None:
    draft.result(key, label, outcome.value if outcome.exact else None)
    if not outcome.exact:
        draft.result(f"{key}:at-most", _("%s, upper bound") % label, outcome.value)


def results_apart_from_dependence(study: Study, keys: Collection[str]) -> list[Result]:
    """For a revision that recorded `keys` before results included dependence, as it had them."""
    with drafting(study) as draft:
        return _apart_from_dependence(draft, keys)


def _apart_from_dependence(draft: Draft, keys: Collection[str]) -> list[Result]:
    subjects, solver = draft.subjects, Solver()
    every = (*(each.subject for each in draft.outcomes), *map(subjects.gate, subjects.plant.tops))
    for subject in {each.key: each for each in every}.values():
        key, label = draft.key_of(subject), subject.title
        if key not in keys or key + WITH_DEPENDENCE in keys:
            continue
        _record(draft, key, label, solver.independent(subject))
        if f"{key}:dependent" in keys and (bound := questions.cut_set_bound(subject).result):
            draft.result(f"{key}:dependent", label, bound["dependent"])
        if f"{key}:mean" in keys and (
            spread := questions.uncertainty(subject, independent=True).result
        ):
            draft.result(f"{key}:mean", label, spread["summary"]["mean"])
    return draft.results
