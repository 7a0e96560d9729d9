"""Pooling a panel's comparisons, with consensus, warnings and working."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import entr

from hra_core.ahp import tables
from hra_core.ahp.inputs import AhpInput
from hra_core.ahp.matrices import Array, complete, expert_matrix, pool
from hra_core.ahp.pairs import connected_groups
from hra_core.ahp.priorities import by_item, priorities, triangles_by_item
from hra_core.ahp.results import AhpExpertResult, AhpPriorities, AhpResult
from hra_core.errors import InputError
from hra_core.notices import catalogue
from hra_core.numbers import format_number
from hra_core.results import Line

_warning = catalogue(
    expert_unconnected="{expert}: {groups} The answers given are pooled, but this expert has no "
    "weights of their own and is not part of the consensus.",
    expert_unchecked="{expert}: no answer checks another, so consistency cannot be judged.",
    pairs_filled="Pairs that nobody answered ({count}) were given the most consistent values, so "
    "the consistency ratio looks better than full answers would make it.",
    filled_beyond_scale="Some filled values lie beyond the scale of 1/9 to 9. Ask about those "
    "pairs.",
    low_consensus="The experts disagree: consensus is {consensus:.0%}. The pooled weights may be "
    "nobody's view; look at each expert's.",
    zero_weights="Chang's method gives a weight of zero to {items}, as if of no importance at all. "
    "Compare Buckley's weights, given beside them.",
    chang="Chang's method can give weights of zero and distort the others. Compare Buckley's "
    "weights, given beside them.",
    inconsistent="{whose} judgments contradict each other: the consistency ratio is {ratio:.3f}, "
    "above the limit of {limit}.",
)


def calculate(inputs: AhpInput) -> AhpResult:
    items = inputs.items
    pairs = [[judgment[:2] for judgment in expert.judgments] for expert in inputs.experts]
    groups = connected_groups(items, (pair for answered in pairs for pair in answered))
    if len(groups) > 1:
        place = "experts" if len(pairs) > 1 else "experts[0].judgments"
        raise InputError.at(place, f"{_unconnected(groups)} Add a judgment that links them.")

    shares = np.array([expert.weight for expert in inputs.experts], dtype=float)
    shares /= shares.sum()
    matrices = [expert_matrix(items, expert) for expert in inputs.experts]
    experts = []
    for index, (expert, matrix) in enumerate(zip(inputs.experts, matrices, strict=True)):
        groups = connected_groups(items, pairs[index])
        if len(groups) > 1 and inputs.aggregation == "priorities":
            raise InputError.at(
                f"experts[{index}].judgments",
                f"{_unconnected(groups)} Pooling priorities needs each expert's own weights.",
            )
        experts.append(
            AhpExpertResult(
                name=expert.name or f"Expert {index + 1}",
                share=shares[index],
                answered=len(expert.judgments),
                groups=groups,
                priorities=priorities(items, matrix, inputs.method) if len(groups) == 1 else None,
            )
        )

    pooled = pool(matrices, shares)
    panel = priorities(items, pooled, inputs.method)
    own = [expert.priorities for expert in experts if expert.priorities]
    if inputs.aggregation == "priorities":
        panel = _mean_priorities(items, panel, own, shares)
    consensus = _consensus(own) if len(own) > 1 else None
    return AhpResult(
        **dict(panel),
        method=inputs.method,
        aggregation=inputs.aggregation,
        matrix=np.exp(complete(pooled)[1]).tolist(),
        experts=tuple(experts),
        consensus=consensus,
        warnings=tuple(_warnings(panel, experts, consensus)),
        working=tuple(_working(inputs, panel, consensus)),
    )


def _unconnected(groups: Sequence[Sequence[str]]) -> str:
    left_out = ", ".join(item for group in groups[1:] for item in group)
    return f"No chain of judgments connects {left_out} with {', '.join(groups[0])}."


def _mean_priorities(
    items: Sequence[str], panel: AhpPriorities, own: Sequence[AhpPriorities], shares: Array
) -> AhpPriorities:
    means = {}
    for field, name_them in (
        ("weights", by_item),
        ("buckley_weights", by_item),
        ("fuzzy_weights", triangles_by_item),
    ):
        if getattr(panel, field):
            values = [list(getattr(expert, field).values()) for expert in own]
            means[field] = name_them(items, np.average(values, axis=0, weights=shares))
    return panel.model_copy(update=means)


def _consensus(own: Sequence[AhpPriorities]) -> float:
    # Chang's zeros would exaggerate both agreement and disagreement.
    weights = np.array([list((one.buckley_weights or one.weights).values()) for one in own])
    count = weights.shape[1]
    between = entr(weights.mean(axis=0)).sum() - entr(weights).sum(axis=1).mean()
    least = np.exp(entr(np.array([9] + [1] * (count - 1)) / (count + 8)).sum()) / count
    return float(np.clip((np.exp(-between) - least) / (1 - least), 0, 1))


def _warnings(
    panel: AhpPriorities, experts: Sequence[AhpExpertResult], consensus: float | None
) -> Iterator[str]:
    limit = tables.ACCEPTABLE_RATIO
    if panel.buckley_weights:
        erased = ", ".join(item for item, weight in panel.weights.items() if not weight)
        yield _warning("zero_weights", items=erased) if erased else _warning("chang")
    if len(experts) > 1 and not panel.consistent:
        yield _warning(
            "inconsistent", whose="The pooled", ratio=panel.consistency_ratio, limit=limit
        )
    for expert in experts:
        own = expert.priorities
        if not own:
            yield (
                _warning(
                    "expert_unconnected", expert=expert.name, groups=_unconnected(expert.groups)
                )
            )
        elif not own.consistent:
            whose = f"{expert.name}: the"
            yield _warning("inconsistent", whose=whose, ratio=own.consistency_ratio, limit=limit)
        elif own.filled and expert.answered < len(own.weights):
            yield _warning("expert_unchecked", expert=expert.name)
    if panel.filled:
        yield (_warning("pairs_filled", count=len(panel.filled)))
    if any(max(pair.value, 1 / pair.value) > 9.1 for pair in panel.filled):
        yield _warning("filled_beyond_scale")
    if consensus is not None and consensus < tables.LOW_CONSENSUS:
        yield (_warning("low_consensus", consensus=consensus))


def _working(inputs: AhpInput, panel: AhpPriorities, consensus: float | None) -> Iterator[Line]:
    count = len(inputs.items)
    yield Line(label="Method", value=tables.METHOD_TITLES[inputs.method])
    if len(inputs.experts) > 1:
        yield Line(label="Pooled matrix", formula="weighted geometric mean", source=tables.POOLING)
        if inputs.aggregation == "priorities":
            yield Line(label="Pooled weights", formula="weighted mean of the experts' weights")
    for pair in panel.filled:
        label = f"Unanswered: {pair.first} over {pair.second}"
        yield Line(label=label, value=pair.value, source=tables.GAPS)
    for item, weight in panel.weights.items():
        yield Line(label=f"Weight of {item}", value=weight)
    how = "mean of (Aw)/w" if inputs.method == "column_mean" else "largest eigenvalue"
    yield Line(label="λ", formula=how, value=panel.lambda_max)
    formula = "two items cannot conflict"
    if count > 2:
        index, source = tables.random_index(count)
        yield Line(label=f"Random index for {count} items", value=index, source=source)
        excess = f"({format_number(panel.lambda_max, 6)} − {count})"
        formula = f"{excess} / {count - 1} / {format_number(index)}"
    yield Line(label="Consistency ratio", formula=formula, value=panel.consistency_ratio)
    if consensus is not None:
        formula = "(exp(−H) − k) / (1 − k)"
        yield Line(label="Consensus", formula=formula, value=consensus, source=tables.CONSENSUS)
