"""The HEPs as tables, to be put into a plant's own model."""

import math
from collections import defaultdict

from django.utils.translation import gettext as _

from apps.failure_events.models import FailureEvent
from apps.failure_events.results import Evaluation, Events
from apps.fault_trees.models import Node
from apps.projects.models import Study
from apps.risk.subjects import Subject
from hra_core.formats.sheets.writer import Written
from hra_core.formats.tables.export import Export
from hra_core.risk.results import CombinationList
from hra_core.uncertainty import SCORE_95, Uncertainty

_SHAPES = {"point": "Point", "lognormal": "Lognormal", "beta": "Beta", "table": "Tabulated"}
_HEADINGS = (
    "Name|Mean|Distribution|Error factor|Method|Source|Alpha|Beta|5th percentile|Median|"
    "95th percentile|Basic events|Description|Note"
)


def _error_factor(spread: Uncertainty) -> float | None:
    if spread.type == "lognormal":
        return float(f"{math.exp(spread.parameters['sigma'] * SCORE_95):.12g}")
    return spread.p95 / spread.median if spread.type != "point" and spread.median else None


def _row(event: FailureEvent, found: Evaluation | None, nodes: list[str]) -> list[Written]:
    about: list[Written] = ["; ".join(nodes), event.description]
    if not (found and found.result):
        lacks = "; ".join(x.text for x in found.lacks) if found else _("An adopted worksheet")
        return [event.identifier, *[None] * 10, *about, _("No result yet. It needs: %s") % lacks]
    spread, sources = found.result.uncertainty, (x.source for x in found.result.working if x.source)
    method = found.quantification.title + _(", updated with evidence") * bool(found.update)
    conditional = found.inputs.get("dependence", "zero") != "zero" and not found.infeasible
    return [
        *(event.identifier, spread.mean, _SHAPES[spread.type], _error_factor(spread)),
        _("Not feasible") if found.infeasible else method,
        "; ".join(dict.fromkeys(x.citation for x in sources if x.mark != "convention"))[:10_000],
        *(spread.parameters.get("alpha"), spread.parameters.get("beta")),
        *(spread.p05, spread.median, spread.p95, *about),
        found.doubt or _("Conditional on an earlier failure.") * conditional,
    ]


def hep_table(study: Study) -> Export:
    events, nodes = Events(study), defaultdict(list)
    linked = Node.objects.filter(study=study, failure_event__isnull=False).order_by("pk")
    for event_id, name in linked.values_list("failure_event", "name"):
        nodes[event_id].append(name)
    rows = (_row(event, events.adopted(event), nodes[event.pk]) for event in events.all)
    return Export([[*_HEADINGS.split("|")], *rows], (0,))


def joint_table(subject: Subject, found: CombinationList) -> Export:
    humans = subject.plant.humans
    means = {name: x.mean for name, event in humans.by_name.items() if (x := humans.result(event))}
    headings = (
        "Events, in order|Joint HEP|Independent product|Dependence|At the floor|Provisional|Result"
    )
    rows: list[list[Written]] = [
        [
            "; ".join(action["name"] for action in each["actions"]),
            each["joint"],
            math.prod(means[action["name"]] for action in each["actions"]),
            "; ".join(
                _("%(name)s after %(after)s: %(level)s") % x for x in each["actions"] if x["after"]
            ),
            _("Yes") if each["at_floor"] else _("No"),
            _("No") if all(action["confirmed"] for action in each["actions"]) else _("Yes"),
            subject.title,
        ]
        for each in found["combinations"]
    ]
    if more := found["count"] - len(rows):
        rows.append([_("%s less likely combinations are not listed.") % f"{more:,}"])
    return Export([[*headings.split("|")], *rows], (0,))
