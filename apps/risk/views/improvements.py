"""What to fix first."""

from hashlib import sha256

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.fault_trees.models import Kind
from apps.projects.access import study_page
from apps.projects.models import Study
from apps.risk.headlines import main_subject, reported_subjects
from apps.risk.improvements import Improvements
from apps.risk.models import Scenario
from apps.risk.outcomes import outcome
from apps.risk.query_parameters import chosen_subject
from apps.risk.subjects import KIND_LABELS, Subject, Subjects

_ROWS_A_PAGE, _RECOMMENDED = 100, 3
_MOST_EVENTS = 2000


def _choices(subjects: Subjects, chosen: Subject) -> dict[str, list[tuple[str, str]]]:
    """Keys and titles, by kind."""
    titles = {
        each.key: each.title
        for each in (*reported_subjects(subjects), main_subject(subjects), chosen)
    }
    titles |= {f"gate:{node.name}": node.title for node in subjects.plant.tops}
    titles |= {f"event:{name}": name for name in subjects.plant.humans.by_name}
    if not subjects.task.faults:
        titles[subjects.task.key] = subjects.task.title
    return {
        str(label): found
        for kind, label in KIND_LABELS.items()
        if (found := [each for each in titles.items() if each[0].startswith(f"{kind}:")])
    }


@study_page
def improvements(request: HttpRequest, study: Study) -> HttpResponse:
    subjects = Subjects(study)
    plant, subject = subjects.plant, chosen_subject(subjects, request.GET)
    ranking = Improvements(subject)
    others = ranking.groups[len(ranking.leading) :]
    page = Paginator(others, _ROWS_A_PAGE).get_page(request.GET.get("page"))
    events = [
        node
        for node in plant.nodes.values()
        if node.kind == Kind.BASIC and node.name in subject.beneath
    ]
    context = {
        "study": study,
        "subject": subject,
        "stamp": sha256(
            repr([(key, each.value) for key, each in ranking.by_key.items()]).encode()
        ).hexdigest(),
        "choices": _choices(subjects, subject),
        "settings": plant.settings,
        "outcome": outcome(subject),
        "ranking": ranking,
        "page": page,
        "idle": len(ranking.by_key) - len(ranking.ranked),
        "unranked": [] if ranking.answer.result else Scenario.objects.filter(study=study),
        "own": ranking.keys.own,
        "events": [
            (node.pk, f"{node.name}: {node.label}"[:90] if node.label else node.name)
            for node in events[:_MOST_EVENTS]
        ],
    }
    return render(request, "risk/improvements.html", context)


@study_page
def first(request: HttpRequest, study: Study) -> HttpResponse:
    """For the overview, which does not wait for it."""
    ranking = Improvements(main_subject(Subjects(study)))
    context = {"study": study, "ranking": ranking, "rows": ranking.recommended[:_RECOMMENDED]}
    return render(request, "risk/first_card.html", context)
