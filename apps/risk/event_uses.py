"""Where each failure event is used, and how much it matters there: see `failure_events.uses`."""

from django.http import Http404
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.uses import Link, Use, Uses, Worth
from apps.fault_trees.models import EventTree, Node
from apps.projects.models import Study
from apps.risk import questions
from apps.risk.headlines import main_subject, pins_of, reported_subjects
from apps.risk.outcomes import outcome
from apps.risk.subjects import Subjects


def places_of(subjects: Subjects) -> dict[FailureEvent, Use]:
    """Beside event trees, a gate that nothing uses is no result unless it is marked as one."""
    plant = subjects.plant
    pinned = [subject for subject, _pin in pins_of(subjects)]
    results = {node.name for node in plant.tops if node.is_top or not plant.event_trees}
    results |= {*plant.asked_by, *(each.name for each in pinned if each.kind == "gate")}
    tops = {node.name: node for node in plant.tops}
    linked: dict[int | None, list[str]] = {}
    for name, node in plant.nodes.items():
        if node.kind == "basic":
            linked.setdefault(node.failure_event_id, []).append(name)
    found = {}
    for key, event in plant.humans.events.items():
        names = linked.get(key, [])
        above = plant.above(names)
        asking = dict.fromkeys(tree for name in names for tree in plant.asked_by.get(name, ()))
        rows: list[Node | EventTree] = [
            *(tops[name] for name in sorted(above & tops.keys())),
            *asking,
        ]
        why = ""
        if above.isdisjoint(results) and f"event:{event}" not in (each.key for each in pinned):
            why = _("only beneath a gate that nothing uses") if rows else _("in no tree")
        found[event] = Use([Link(row.name, row.get_absolute_url()) for row in rows], why)
    return found


def uses_in(study: Study, key: str) -> Uses | None:
    subjects = Subjects(study)
    if not (results := reported_subjects(subjects)):
        return None
    subject = subjects.find(key) if key else main_subject(subjects)
    if subject is None:
        raise Http404(_("The study has no such result. It may have been renamed."))
    subject = subject if subject.scope else results[0]
    answer = questions.event_importance(subject)
    worths = {
        name: Worth(each["fussell_vesely"], None if each["raw"] is None else float(each["raw"]))
        for name, each in (answer.result or {}).items()
    }
    context = {"study": study, "outcome": outcome(subject), "answer": answer}
    return Uses(
        places_of(subjects),
        worths,
        list({each.key: each.title for each in (*results, subject)}.items()),
        subject.key,
        render_to_string("risk/importance_basis.html", context),
    )
