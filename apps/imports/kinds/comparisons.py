"""Matrices, for a comparison that the study has or for a new one."""

from pathlib import PurePath

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.comparisons.judgments import add_comparison, storable
from apps.comparisons.models import Comparison, Judgment
from apps.comparisons.results import matrices
from apps.experts.models import Expert
from apps.imports.orders import Order, Plan
from apps.imports.panel import Panel
from apps.projects.edits import Edit, shortened
from hra_core.cream.conditions import CONDITIONS
from hra_core.errors import InputError
from hra_core.formats.comparisons.cells import Comparisons, Judge, item_places
from hra_core.formats.comparisons.judgments import Value, agree
from hra_core.formats.comparisons.layout import MatrixLayout
from hra_core.formats.tables.reading import Reading, read_table
from hra_core.formats.tables.wording import quoted, some

_CONDITION_LABELS = [condition.label for condition in CONDITIONS.values()]


def _labels(comparison: Comparison | None) -> list[str]:
    return [item.label for item in comparison.items.all()] if comparison else []


def read(order: Order) -> Reading[Comparisons]:
    return read_table(MatrixLayout(_labels(order.comparison)), order.source, order.options)


def stored(order: Order) -> Comparisons:
    if order.comparison is None:
        raise InputError.at("comparison", _("Say which comparison."))
    places = {item.pk: place for place, item in enumerate(order.comparison.items.all())}
    names, found = Panel(order.study).names, matrices(order.comparison)
    judges = [
        Judge(name, {(places[a], places[b]): value for (a, b), value in found[judge].items()})
        for judge, name in [(None, ""), *names.items()]
        if found.get(judge)
    ]
    return Comparisons(_labels(order.comparison), judges or [Judge(None, {})])


def blank_form(order: Order) -> Comparisons | None:
    return Comparisons(_labels(order.comparison), [Judge(None, {})]) if order.comparison else None


def plan(order: Order, reading: Reading[Comparisons]) -> Plan:
    found, comparison = reading.result(), order.comparison
    made, panel = Plan(), Panel(order.study)
    of_conditions = sorted(item_places(found.items, _CONDITION_LABELS)) == list(range(9))
    found = found.in_order_of(
        _labels(comparison) or (_CONDITION_LABELS if of_conditions else found.items)
    )
    name = shortened(PurePath(order.name).stem, 200) or _("Imported comparison")
    if comparison is None:
        text = _("Adds the comparison “%(name)s”, of %(items)s.")
        items = _("the nine conditions") if of_conditions else some(map(quoted, found.items))
        made.effects.append(text % {"name": name, "items": items})
    ids = [item.pk for item in comparison.items.all()] if comparison else []
    standing = matrices(comparison) if comparison else {}
    new: list[tuple[Expert | None, int, int, Value]] = []
    changed: list[tuple[Judgment, Value]] = []
    gone: list[Judgment] = []
    judges = [
        order.expert if n is None else panel.named(n) if n else None for n, _j in found.judges
    ]
    if len(set(map(id, judges))) < len(judges):
        raise InputError.at("", _("Two of the matrices are the same person's."))
    for expert, (_name, judgments) in zip(judges, found.judges, strict=True):
        is_known = comparison and (expert is None or expert.pk)
        whose = {"expert": expert, "round": expert and panel.round}
        rows = Judgment.objects.filter(first__in=ids, **whose) if is_known else ()
        held = {(row.first_id, row.second_id): row for row in rows}
        stands = standing.get(expert.pk if expert else None, {}) if is_known else {}
        for (a, b), value in judgments.items():
            pair = (ids[a], ids[b]) if ids else (0, 0)
            row = held.pop(pair, None)
            if pair in stands and agree(stands[pair], value, 1e-12):
                continue
            if row:
                changed.append((row, value))
            else:
                new.append((expert, a, b, value))
        gone += [row for row in held.values() if order.replace and row.value is not None]
    by_experts = any(row.expert_id for row in [*gone, *(row for row, _value in changed)])
    panel.add_to(made, by_experts or any(expert for expert, *_rest in new))
    made.tell(len(gone), _("Judgments deleted, as the file does not have them: %s."), loss=True)
    made.tell(len(changed), _("Judgments overwritten: %s."), loss=True)
    made.tell(len(new), _("Judgments added: %s."))
    if new or changed or gone:
        whom = some(quoted(expert.name) if expert else _("the analyst") for expert in judges)
        made.effects.append(_("They count as those of %s.") % whom)

    def store(edit: Edit) -> None:
        target = comparison or add_comparison(
            edit, found.items, name=name, of_conditions=of_conditions
        )
        items = list(target.items.all())
        if gone:
            edit.delete(*gone)
        for row, value in changed:
            edit.update(
                row, value=storable(value), unknown=False, **panel.marks if row.expert_id else {}
            )
        edit.create_many(
            [
                Judgment(
                    study=order.study,
                    first=items[a],
                    second=items[b],
                    value=storable(value),
                    **{"expert": expert, "round": panel.round, **panel.marks} if expert else {},
                )
                for expert, a, b, value in new
            ]
        )
        made.page = reverse("comparison", args=[order.study.pk, target.pk])

    made.steps.append(store)
    return made
