"""Choosing the results that a study leads with."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from apps.projects.access import study_page
from apps.projects.models import Study
from apps.risk.headlines import Headline, headlines
from apps.risk.outcomes import outcome, outcomes
from apps.risk.query_parameters import chosen_subject
from apps.risk.subjects import Subjects, is_harmless

_ROWS_A_PAGE = 50


@study_page
def choose(request: HttpRequest, study: Study) -> HttpResponse:
    subjects = Subjects(study)
    plant, shown = subjects.plant, headlines(subjects)
    every = [
        *sorted(subjects.end_states, key=lambda each: is_harmless(each.name)),
        *map(subjects.gate, plant.tops),
        *(each for tree in plant.event_trees.values() for each in subjects.sequences(tree)),
        *[subjects.task] * (not subjects.task.faults),
        *map(subjects.event, plant.humans.events.values()),
    ]
    keys, words = {each.subject.key for each in shown}, request.GET.get("q", "").strip().casefold()
    others = {
        each.key: each
        for each in every
        if each.key not in keys and words in f"{each.title} {each.name}".casefold()
    }
    page = Paginator(list(others.values()), _ROWS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "study": study,
        "headlines": shown,
        "is_chosen": any(each.pin for each in shown),
        "page": page,
        "others": outcomes(page),
    }
    return render(request, "risk/headlines.html", context)


@study_page
def spread(request: HttpRequest, study: Study) -> HttpResponse:
    """For the overview, which does not wait for the samples."""
    found = Headline(outcome(chosen_subject(Subjects(study), request.GET)))
    return render(request, "risk/headline_spread.html", {"study": study, "headline": found})
