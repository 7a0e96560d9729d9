"""The results of a top event, sequence or end state, and their working."""

import json
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.common.serializers import read_id
from apps.fault_trees.models.risk import level_choices
from apps.fault_trees.plant_model import by_id
from apps.projects.access import study_page
from apps.projects.edits import shortened
from apps.projects.models import Study
from apps.risk import charts, questions
from apps.risk.api.dependences import MOST_CONFIRMED
from apps.risk.common_cause import treatments
from apps.risk.judgments import causes_of, reviewed_pairs
from apps.risk.outcomes import Outcome, outcome, outcomes
from apps.risk.query_parameters import chosen_subject, cut_set_filter
from apps.risk.subjects import Subject, Subjects
from apps.task_analyses.outline import Outline
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import InputError, Problem
from hra_core.fault_trees.options import MOST_CUT_SETS, CutSetFilter
from hra_core.risk.inputs import Json
from hra_core.risk.names import CUT_SETS_LISTED
from hra_core.risk.results import PairInForce

_ROWS_A_PAGE, _PAIRS_A_PAGE = 50, 20
_ASSUMED = {
    "crew": gettext_lazy("crew"),
    "place": gettext_lazy("place"),
    "timing": gettext_lazy("timing"),
}


class EventLabel(NamedTuple):
    name: str
    label: str
    url: str
    human: bool
    group: str
    ids: list[int]
    """Of the basic events that it fails."""


class EventLabels:
    """For the events of cut sets and importance, which include those of common cause groups."""

    def __init__(self, subject: Subject) -> None:
        assert subject.scope
        self.plant, self.causes = subject.plant, causes_of(subject.scope)

    def of(self, name: str) -> EventLabel:
        nodes = [self.plant.nodes[each] for each in self.causes.get(name, [name])]
        group = str(self.plant.group_of[nodes[0].name]) if name in self.causes else ""
        label = nodes[0].label
        if len(nodes) > 1:
            label = _("Common cause: %s") % group
        elif group:
            label = _("%s, by itself") % nodes[0].title
        human = any(node.failure_event_id for node in nodes)
        return EventLabel(
            name, label, nodes[0].get_absolute_url(), human, group, [n.pk for n in nodes]
        )


def _lit_links(subject: Subject, target: str, ids: list[int]) -> list[tuple[str, str]]:
    """To the diagrams in which a cut set's way is lit: a sequence has one for each failed gate."""
    plant, lit = subject.plant, ".".join(map(str, ids))
    if subject.kind == "gate":
        return [(_("Show"), f"{subject.home_url}?lit={lit}")]
    assert subject.scope
    paths = subject.scope.sequences[target].paths
    failed = dict.fromkeys(
        name for path in paths for name, negated, _s in path.formulas if not negated
    )
    return [(name, f"{plant.url_of(name)}?lit={lit}") for name in failed if plant.inputs(name)]


def _filter(query: QueryDict, subject: Subject) -> CutSetFilter:
    """Raises InputError for a slip in typing, which is no fault of the tree."""
    only, plant = cut_set_filter(query), subject.plant
    assert subject.scope
    known = {
        name.casefold(): name for name in (*subject.scope.json["events"], *causes_of(subject.scope))
    }
    known = {e.identifier.casefold(): name for name, e in subject.linked.items()} | known
    names = []
    for name in only.containing:
        if name in subject.scope.json["events"] or name.casefold() in known:
            names.append(name if name in subject.scope.json["events"] else known[name.casefold()])
        elif name in plant.nodes:
            raise InputError.at("containing", _("“%s” is no basic event of this result.") % name)
        else:
            cause = _("No event is named “%s”.") % shortened(name)
            for close in get_close_matches(name.casefold()[:200], known, 1):
                cause += " " + _("Did you mean %s?") % known[close]
            raise InputError.at("containing", cause)
    return only.model_copy(update={"containing": tuple(names)})


def _refused(problems: Iterable[Problem]) -> Json:
    causes = {each.place.rpartition(".")[2].partition("[")[0]: each.cause for each in problems}
    fields = ("containing", "min_order", "max_order", "min_probability")
    return {"refusals": causes, "filter_names": fields}


def _cut_sets(request: HttpRequest, found: Outcome) -> Json:
    subject = found.subject
    number = min(max(1, read_id(request.GET.get("page"))), MOST_CUT_SETS // _ROWS_A_PAGE)
    block, first = divmod((number - 1) * _ROWS_A_PAGE, CUT_SETS_LISTED)
    try:
        only = _filter(request.GET, subject).model_copy(update={"offset": block * CUT_SETS_LISTED})
    except InputError as error:
        return _refused(error.problems)
    answer = questions.cut_sets(subject, only)
    if refused := [each for each in answer.problems if "filter" in each.place]:
        return _refused(refused)
    if answer.result is None:
        return {"answer": answer}
    labels, listed = EventLabels(subject), answer.result["sets"]
    rows = []
    for rank, each in enumerate(listed[first : first + _ROWS_A_PAGE], only.offset + first + 1):
        events = [labels.of(name) for name in each["events"]]
        links = _lit_links(subject, each["target"], [pk for event in events for pk in event.ids])
        rows.append(each | {"rank": rank, "events": events, "links": links})
    more = len(listed) > first + _ROWS_A_PAGE or answer.result["more"]
    return {"answer": answer, "rows": rows, "previous": number - 1, "next": more and number + 1}


def _importance(request: HttpRequest, found: Outcome) -> Json:
    subject = found.subject
    answer = questions.importance(subject)
    if answer.result is None:
        return {"answer": answer}
    labels, rows = EventLabels(subject), answer.result["events"]
    plot = charts.importance_plot(rows, subject.linked)
    if (order := request.GET.get("by")) in ("raw", "birnbaum"):
        rows = sorted(
            rows, key=lambda row: -float(row["raw" if order == "raw" else "birnbaum"] or 0)
        )
    page = Paginator(rows, _ROWS_A_PAGE).get_page(request.GET.get("page"))
    listed = [(labels.of(row["event"]), row) for row in page]
    drawn = {"plot": plot, "plotted": charts.importance_table(rows)}
    return {"answer": answer, "page": page, "rows": listed, "order": order, **drawn}


def _dependence(request: HttpRequest, found: Outcome) -> Json:
    plant = found.subject.plant
    events, stored = plant.humans.by_name, reviewed_pairs(plant)
    page = Paginator(found.pairs, _ROWS_A_PAGE).get_page(request.GET.get("page"))

    def ids(pair: PairInForce) -> Json:
        return {"first": events[pair["before"]].pk, "second": events[pair["after"]].pk}

    def proposal(pair: PairInForce) -> Json:
        return ids(pair) | {"level": pair["proposed"], "reason": f"{pair['reason']}."}

    pairs = [
        each
        | ids(each)
        | {
            "proposal": json.dumps(proposal(each)),
            "row": stored.get(frozenset((each["before"], each["after"]))),
            "events": [events[each["before"]], events[each["after"]]],
            "assumed": [_ASSUMED[key] for key in each["assumed"]],
            "share": found.share_of(each["rise"]),
        }
        for each in page
    ]
    proposals = list(map(proposal, found.unconfirmed[:MOST_CONFIRMED]))
    return {
        "combinations": questions.combinations(found.subject) if pairs else None,
        "page": page,
        "pairs": pairs,
        "proposals": json.dumps({"pairs": proposals}),
        "proposal_count": len(proposals),
        "levels": [("", _("Not reviewed")), *level_choices()],
        "given_levels": [("", _("As proposed")), *level_choices()],
        "rules": plant.settings._meta.get_field("dependence_rule").choices,
    }


def _uncertainty(request: HttpRequest, found: Outcome) -> Json:
    subject = found.subject
    answer = questions.uncertainty(subject)
    if answer.result is None:
        return {"answer": answer}
    ids = {node.number: node.id for node in Outline(subject.plant.study)}
    base = reverse("panel-results", args=[subject.plant.study.pk])
    split = [
        each
        | {
            "label": _(CONDITIONS[each["condition"]].label),
            "ratio": each["low"] and each["high"] / each["low"],
            "url": f"{base}{ids[each['task']]}/#{each['condition']}",
            "levels": [
                level | {"label": _(CONDITIONS[each["condition"]].by_key[level["level"]].label)}
                for level in each["levels"]
            ],
        }
        for each in questions.telling_splits(answer.result)
    ]
    return {
        "answer": answer,
        "summary": answer.result["summary"],
        "percentiles": {f"p{key}": v for key, v in answer.result["summary"]["percentiles"].items()},
        "plot": charts.histogram(answer.result["summary"], subject.measure),
        "plotted": charts.histogram_table(answer.result["summary"]),
        "page": Paginator(split, _PAIRS_A_PAGE).get_page(request.GET.get("page")),
        "harmless": len(answer.result["split_ratings"]) - len(split),
    }


TABS = {
    "cut-sets": (gettext_lazy("Cut sets"), _cut_sets),
    "importance": (gettext_lazy("Importance"), _importance),
    "dependence": (gettext_lazy("Dependence"), _dependence),
    "uncertainty": (gettext_lazy("Uncertainty"), _uncertainty),
}


@study_page
def results(request: HttpRequest, study: Study) -> HttpResponse:
    subjects, tab = Subjects(study), request.GET.get("tab", "cut-sets")
    subject = chosen_subject(subjects, request.GET)
    if tab not in TABS:
        raise Http404
    context: Json = {"study": study, "subject": subject}
    if subject.scope is None:
        return (
            redirect(subject.home_url)
            if request.GET
            else render(request, "risk/results/none.html", context)
        )
    found = outcome(subject)
    context |= TABS[tab][1](request, found) | {
        "outcome": found,
        "treatments": treatments([found]),
        "settings": subjects.plant.settings,
        "tab": tab,
        "tabs": {key: label for key, (label, _view) in TABS.items()},
    }
    return render(request, f"risk/results/{tab}.html", context)


@study_page
def of_node(request: HttpRequest, study: Study, node_id: int) -> HttpResponse:
    """Results go by name, which may be changing while the link is clicked."""
    subjects = Subjects(study)
    return redirect(subjects.gate(by_id(subjects.plant.nodes, node_id)).results_url)


@study_page
def working(request: HttpRequest, study: Study) -> HttpResponse:
    subjects = Subjects(study)
    subject = chosen_subject(subjects, request.GET)
    parts = [subjects.find(f"sequence:{name}") for name in subject.targets if subject.kind == "end"]
    context: Json = {
        "study": study,
        "subject": subject,
        "outcome": outcome(subject),
        "parts": outcomes([each for each in parts if each]),
        "humans": [
            (event, subjects.plant.humans.result(event)) for event in subject.linked.values()
        ],
    }
    if subject.kind == "sequence" and subject.scope and not subject.faults:
        paths = subject.scope.sequences[subject.name].paths
        context["paths"] = [
            [(subjects.plant.nodes[n], negated) for n, negated, _s in p.formulas]
            for p in paths[:20]
        ]
        answer = context["outcome"].answer
        context["solved"] = answer.result[subject.name] if answer and answer.result else None
    return render(request, "risk/working.html", context)
