"""What an uploaded model holds, what of it cannot be reproduced, and how its figures compare."""

from contextlib import suppress

from django.utils.translation import gettext as _
from pydantic import Field

from apps.common.templatetags.components import probability
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.replacing import differences, replacement_warnings
from apps.fault_trees.storage import clashes
from hra_core.errors import InputError
from hra_core.fault_trees.batches import by_start
from hra_core.fault_trees.budget import Budget, OverBudget
from hra_core.fault_trees.compiled import CompiledModel
from hra_core.fault_trees.definitions import STORED_FIGURE
from hra_core.fault_trees.event_trees import follow_event_trees
from hra_core.fault_trees.model import FaultTreeModel
from hra_core.fault_trees.remarks import some_of, stored_figure
from hra_core.fault_trees.targets import choose_targets
from hra_core.formats.model_reading import ModelReading
from hra_core.results import Output

_NAMES_SHOWN, _MOST_CAUTIONS, _MOST_COMPARED = 12, 50, 300
_SECONDS, _STEPS = 5, 1_000_000


class ComparedFigure(Output):
    name: str
    stored: float = Field(description="What the file holds, which is an approximation.")
    ours: float | None = Field(description="Null if it takes too long for a preview.")
    texts: tuple[str, str] = Field(description="The two, as pages show them.")


class Unreproduced(Output):
    text: str
    touches: str = Field(description="The trees and sequences whose results it bears on.")


class ModelSummary(Output):
    stored: bool
    format: str
    counts: dict[str, int]
    tops: list[str] = Field(description="The first few.")
    event_trees: list[str]
    clashes: list[str] = Field(description="Names that the study has already: the first few.")
    clash_count: int
    replaced: int = Field(description="How many gates and events the study has now.")
    warnings: list[str]
    remarks: list[str] = Field(description="What was read how.")
    if_replaced: list[str] = Field(description="What replacing the study's trees would lose.")
    changes: list[str] = Field(description="From the study's trees, if they share names.")
    withheld: int = Field(description="How many sequences get no result.")
    not_reproduced: list[Unreproduced] = Field(description="Only in a preview.")
    compared: list[ComparedFigure] = Field(description="Only in a preview. Furthest apart first.")


def summary_of(plant: PlantModel, reading: ModelReading, stored: bool) -> ModelSummary:
    model = reading.model
    counts = {
        _("Gates"): len(model.gates),
        _("Basic events"): len(model.events),
        _("Basic events with no probability"): [*model.events.values()].count(None),
        _("SPAR-H worksheets"): len(reading.spar_h),
        _("House events"): len(model.house_events),
        _("Initiators"): len(model.initiators),
        _("Parameters"): len(model.parameters),
        _("Common cause groups"): len(model.common_cause),
        _("Sets of events that are never together"): len(model.exclusions),
        _("Event trees"): len(model.event_trees),
        _("Sequences"): len(model.sequences),
        _("Top events"): len(tops := [*model.tops] or model.top_gates()),
    }
    taken = clashes(plant, model)
    return ModelSummary(
        stored=stored,
        format=reading.format,
        counts={name: count for name, count in counts.items() if count},
        tops=tops[:_NAMES_SHOWN],
        event_trees=[*model.event_trees][:_NAMES_SHOWN],
        clashes=taken[:_NAMES_SHOWN],
        clash_count=len(taken),
        replaced=len(plant.nodes),
        warnings=[*model.caveats],
        remarks=reading.remarks,
        if_replaced=replacement_warnings(plant, model),
        changes=differences(plant, model) if taken else [],
        withheld=sum(bool(each.withheld) for each in model.sequences.values()),
        not_reproduced=[] if stored else _not_reproduced(model),
        compared=[] if stored else _compared(model),
    )


def _not_reproduced(model: FaultTreeModel) -> list[Unreproduced]:
    if not model.cautions:
        return []
    formulas = [each.formula_names() for each in follow_event_trees(model).values()]
    tops = {*model.tops, *model.top_gates()}.union(*formulas)
    beneath, found = {name: model.names_under(name) for name in tops}, []
    for caution in model.cautions[:_MOST_CAUTIONS]:
        if trees := {name for name in tops if not beneath[name].isdisjoint(caution.events)}:
            count = sum(not trees.isdisjoint(each) for each in formulas)
            touches = some_of(trees) + (_("; sequences: %s") % f"{count:,}") * bool(count)
            found.append(Unreproduced(text=caution.text, touches=touches))
    if (more := len(model.cautions) - _MOST_CAUTIONS) > 0:
        text = _("And %d more, which stand beside the results that they touch.") % more
        found.append(Unreproduced(text=text, touches=""))
    return found


def _compared(model: FaultTreeModel) -> list[ComparedFigure]:
    def with_figures(kind: str) -> list[str]:
        notes = model.notes.get("event" if kind == "gates" else "sequence", {})
        return [
            n for n, x in notes.items() if x.attribute(STORED_FIGURE) and n in getattr(model, kind)
        ]

    sequences = [name for name in with_figures("sequences") if not model.sequences[name].withheld]
    try:
        chosen = choose_targets(model, [*with_figures("gates"), *sequences][:_MOST_COMPARED])
    except InputError:
        return []
    budget, ours, found = Budget(_SECONDS, 256), dict[str, float | None](), []
    for batch in by_start(chosen):
        with suppress(OverBudget, InputError):
            budget.check("Comparing")
            compiled = CompiledModel(model, batch, switches="fold", budget=budget, most_work=_STEPS)
            for name in compiled.targets:
                result = compiled.result(name)
                ours[name] = result.probability if result.frequency is None else result.frequency
    for name, target in chosen.targets.items():
        if stored := stored_figure(model, name, target):
            own = ours.get(name)
            texts = probability(stored), _("After the upload") if own is None else probability(own)
            found.append(ComparedFigure(name=name, stored=stored, ours=own, texts=texts))
    return sorted(found, key=_agreement)


def _agreement(row: ComparedFigure) -> float:
    return 2 if row.ours is None else min(row.ours, row.stored) / max(row.ours, abs(row.stored))
