"""What a study is for, and which pages it therefore shows."""

from typing import Any, NamedTuple

from django.apps import apps
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.common.prepared import Prepared
from apps.projects.models import Purpose, Study

_ANY = Q()


class Page(NamedTuple):
    icon: str
    label: StrOrPromise
    about: StrOrPromise
    data: dict[str, Q]
    """By model, the rows that it shows. While there is one, it is never hidden."""
    term: str = ""
    """What the field calls it."""


PAGES = {
    "register": Page(
        "list-checks",
        _("Task register"),
        _("Screen the site's tasks for how critical they are."),
        {"task_analyses.RegisteredTask": _ANY},
    ),
    "tasks": Page(
        "list-tree",
        _("Tasks"),
        _("Break a job into steps, or import its procedure."),
        {"task_analyses.Task": Q(parent__isnull=False)},
        "HTA",
    ),
    "errors": Page(
        "table-properties",
        _("Errors"),
        _("Ask of each step what can go wrong, and what follows."),
        {"error_analyses.StepError": _ANY},
    ),
    "incidents": Page(
        "search",
        _("Incidents"),
        _("Trace what was seen in an incident back to its causes."),
        {"error_analyses.Incident": _ANY},
    ),
    "conditions": Page(
        "sliders-horizontal",
        _("Conditions"),
        _("Rate CREAM's nine conditions of work."),
        {"assessments.Rating": _ANY, "assessments.Counts": _ANY},
        "CPC",
    ),
    "panel": Page(
        "messages-square",
        _("Panel"),
        _("Have experts rate the conditions on their phones."),
        {"experts.Expert": _ANY},
    ),
    "weights": Page(
        "scale",
        _("Weights"),
        _("Compare things in pairs, by AHP."),
        {"comparisons.Comparison": _ANY},
        "AHP",
    ),
    "results": Page(
        "chart-no-axes-gantt",
        _("CREAM results"),
        _("Give each task a control mode, and each step a probability."),
        {"task_analyses.Task": ~Q(failure="") | ~Q(activity=""), "assessments.Counts": _ANY},
    ),
    "failure-events": Page(
        "user-x",
        _("Failure events"),
        _("Quantify single human failures, by any of the methods."),
        {"failure_events.FailureEvent": _ANY},
        "HFE",
    ),
    "trees": Page(
        "network",
        _("Trees"),
        _("Carry the failures through fault trees and event trees."),
        {
            "fault_trees.Node": _ANY,
            "fault_trees.EventTree": _ANY,
            "fault_trees.TreeParameter": _ANY,
        },
    ),
    "improvements": Page(
        "trending-down",
        _("Improvements"),
        _("Rank the changes that would lower a result."),
        {"risk.ChangeCost": _ANY, "risk.OwnChange": _ANY, "risk.Scenario": _ANY},
    ),
    "actions": Page(
        "square-check-big",
        _("Actions"),
        _("Track who will do what, and by when."),
        {"actions.Action": _ANY},
    ),
}
"""By the name of its route, in working order."""

_CREAM = ("tasks", "conditions", "panel", "weights", "results", "improvements")
_PLANT = ("trees", "failure-events", "improvements")
OF_PURPOSE: dict[str, tuple[str, ...]] = {
    "": _CREAM + _PLANT,
    Purpose.TASK_ANALYSIS: ("tasks", "register", "errors", "actions"),
    Purpose.CREAM: _CREAM,
    Purpose.PLANT_MODEL: _PLANT,
    Purpose.INCIDENT: ("incidents", "conditions", "actions"),
}
"""A new study opens at the first."""
_WITH = {"results": ("tasks", "conditions"), "errors": ("tasks",), "trees": ("improvements",)}
"""The pages that each is of little use without."""


def _flag(key: str) -> str:
    return f"holds_{key.replace('-', '_')}"


def _with_flags(pk: Any) -> QuerySet[Study]:
    def holds(page: Page) -> Q:
        found = Q()
        for label, condition in page.data.items():
            rows = apps.get_model(label)._default_manager.filter(condition, study=OuterRef("pk"))
            found |= Q(Exists(rows))
        return found

    flags = {_flag(key): holds(page) for key, page in PAGES.items()}
    return Study.objects.filter(pk=pk).order_by().only("id").annotate(**flags)


_FLAGS = Prepared(_with_flags)


def holding_data(study: Study) -> set[str]:
    found = _FLAGS.first(pk=study)
    return {key for key in PAGES if getattr(found, _flag(key), False)}


def fixed_pages(study: Study, holding: set[str]) -> set[str]:
    """Those that show whether or not they are switched on."""
    found = {*OF_PURPOSE[study.purpose], *holding}
    return found.union(*(_WITH.get(key, ()) for key in (*found, *study.pages)))


def shown_pages(study: Study) -> list[str]:
    shown = fixed_pages(study, holding_data(study)).union(study.pages)
    return [key for key in PAGES if key in shown]


def check_pages(value: Any) -> None:
    if not isinstance(value, list) or not all(isinstance(x, str) and x in PAGES for x in value):
        raise ValueError(_("Give a list of pages, from: %s.") % ", ".join(PAGES))
