"""CREAM's working, line by line, and the warnings that go with a choice of rules."""

import math
from collections.abc import Iterator, Sequence

from hra_core.cream import sources
from hra_core.cream.combinations import Rules
from hra_core.cream.conditions import CONDITIONS, DEPENDENCIES, EFFECT_NAMES
from hra_core.cream.context import Context, Counted
from hra_core.cream.control_modes import (
    CONTROL_MODES,
    INDEX_SLOPE,
    SCREENING_BASE,
    bayesian_probability,
    fuzzy_probability,
)
from hra_core.cream.failures import FAILURE_TYPES
from hra_core.cream.shares import describe, only_level
from hra_core.notices import catalogue
from hra_core.numbers import format_number as figure
from hra_core.results import Line

_warning = catalogue(
    butmee_nominal_values="Butmee's nominal values are in use. Those of O2, O3, I1 and E5 are ten "
    "times lower than Hollnagel's: use them only to reproduce a study that did.",
    counts_adjusted="The counts are adjusted for dependencies, by a table that is largely "
    "unverified.",
    conditions_weighted="Weighting the conditions is HRA Workbench's own convention, not part of "
    "CREAM.",
    zero_weight="“{condition}” has a weight of 0, so its rating moves no probability.",
    capped="{steps}: {when}the nominal value times the multiplier is above 1, and is capped at 1.",
)

_MEAN = "mean over the combinations of levels of "
_FACTORS_SHOWN = 8


def rule_warnings(rules: Rules) -> Iterator[str]:
    if rules.nominal_values == "butmee":
        yield (_warning("butmee_nominal_values"))
    if rules.adjust_dependencies:
        yield _warning("counts_adjusted")
    if rules.weights:
        yield _warning("conditions_weighted")
        for condition, weight in zip(CONDITIONS.values(), rules.weights, strict=True):
            if not weight:
                yield _warning("zero_weight", condition=condition.label)


def cap_warnings(capped_steps: Sequence[str], *, disputed: bool) -> Iterator[str]:
    if capped_steps:
        names = ", ".join(capped_steps[:_FACTORS_SHOWN])
        if more := len(capped_steps[_FACTORS_SHOWN:]):
            names += f" and {more} more"
        when = "at some of the levels that were given, " * disputed
        steps = f"{'Steps' if len(capped_steps) > 1 else 'Step'} {names}"
        yield (_warning("capped", steps=steps, when=when))


def basic_working(context: Context | Counted) -> Iterator[Line]:
    improved, reduced, mode = (
        figure(context.improved),
        figure(context.reduced),
        context.control_mode,
    )
    rated = context if isinstance(context, Context) else None
    mean = _MEAN if rated and rated.disputed else ""
    if rated:
        yield from _effect_lines(rated)
    counts = "means of the counts" if mean else "counted" if rated else "given as counts"
    yield Line(label="Improved and reduced", formula=counts, value=f"{improved} and {reduced}")
    if mean:
        for key, chance in context.mode_probabilities.items():
            yield Line(
                label=f"Probability of {key} control",
                formula="sum over the combinations of levels that fall in it",
                value=chance,
                source=sources.DIAGRAM,
            )
    yield Line(
        label="Control mode",
        formula="the likeliest"
        if mean
        else f"the diagram at {improved} improved, {reduced} reduced",
        value=mode.label,
        source=sources.DIAGRAM,
    )
    yield Line(
        label="Failure probability per action",
        formula=f"the interval of {mode.key} control",
        value=" to ".join(map(figure, mode.interval)),
        source=sources.INTERVALS,
    )
    weighted = bool(rated and rated.rules.weights)
    yield Line(
        label="Context index",
        formula="weights of the reduced − weights of the improved"
        if weighted
        else f"reduced − improved = {reduced} − {improved}",
        value=context.context_index,
        source=sources.WEIGHTS if weighted else None,
    )
    index = "index" if mean else figure(context.context_index)
    yield Line(
        label="Screening probability",
        formula=f"{mean}{SCREENING_BASE} × 10^({INDEX_SLOPE} × {index}), at most 1",
        value=context.screening_probability,
        source=sources.SCREENING,
    )
    yield from _panel_lines(context.mode_probabilities)


def _effect_lines(context: Context) -> Iterator[Line]:
    for (key, condition), shares in zip(CONDITIONS.items(), context.shares, strict=True):
        level = only_level(key, shares)
        yield Line(
            label=condition.label,
            formula=describe(key, shares),
            value=EFFECT_NAMES[level.effect] if level else "disputed",
            source=sources.EFFECTS,
        )
        effect = round(context.effect(key), 12)
        own = sum(s * each.effect for s, each in zip(shares, condition.levels, strict=True))
        if not math.isclose(effect, own, abs_tol=1e-9):
            parents, needed = DEPENDENCIES[key]
            names = ", ".join(CONDITIONS[parent].label.lower() for parent in parents)
            yield Line(
                label=f"{condition.label}, adjusted",
                formula=f"follows {needed} or more of: {names}",
                value=EFFECT_NAMES[int(effect)] if effect in EFFECT_NAMES else "disputed",
                source=sources.DEPENDENCIES,
            )
    if context.mean(context.table.eight_improved):
        yield Line(label="Eight improved", formula="the diagram ends at seven", value="read as 7")


def _panel_lines(chances: dict[str, float]) -> Iterator[Line]:
    terms = (
        f"{figure(chance)} × {figure(math.sqrt(math.prod(CONTROL_MODES[key].interval)))}"
        for key, chance in chances.items()
        if chance
    )
    yield Line(
        label="Bayesian probability",
        formula="each mode's probability × the geometric middle of its interval = "
        + " + ".join(terms),
        value=bayesian_probability(chances),
        source=sources.BAYESIAN,
    )
    yield Line(
        label="Fuzzy probability",
        formula="10^centroid of the modes' triangles on log10 p, each clipped at its probability",
        value=fuzzy_probability(chances),
        source=sources.FUZZY,
    )


def factor_working(context: Context, function: str) -> Iterator[Line]:
    """What each condition does to the nominal value of a failure of this function."""
    by_index = context.rules.variant == "index"
    weights = context.rules.weights or (1.0,) * len(CONDITIONS)
    terms = []
    for condition, shares, weight in zip(CONDITIONS.values(), context.shares, weights, strict=True):
        multipliers, source = context.rules.multipliers(condition.key, function)
        values = [
            level.index * weight if by_index else multiplier**weight
            for level, multiplier in zip(condition.levels, multipliers, strict=True)
        ]
        terms.append(figure(sum(s * value for s, value in zip(shares, values, strict=True))))
        weighting = f", {'times' if by_index else 'to the power of'} its weight {figure(weight)}"
        yield Line(
            label=condition.label,
            formula=describe(condition.key, shares) + (weighting if weight != 1 else ""),
            value=terms[-1] if by_index else f"× {terms[-1]}",
            source=sources.INDICES if by_index else source,
        )
    convention = sources.WEIGHTS if context.rules.weights else None
    if by_index:
        total = " + ".join(terms).replace("+ -", "− ")
        yield Line(
            label="Influence index", formula=total, value=context.influence_index, source=convention
        )
        index = "index" if context.disputed else figure(context.influence_index)
        power = f"10^({INDEX_SLOPE} × {index})"
        formula = _MEAN + power if context.disputed else power
    else:
        formula = " × ".join(terms)
    yield Line(
        label="Multiplier" if by_index else f"Multiplier for {function}",
        formula=formula,
        value=context.factor(function),
        source=None if by_index else convention,
    )


def nominal_working(
    failure: str, rules: Rules, own_nominal: float | None, reason: str
) -> Iterator[Line]:
    kind = FAILURE_TYPES[failure]
    nominal, source = rules.nominal(failure)
    yield Line(
        label="Nominal value" if own_nominal is None else "Table value, not used",
        formula=kind.label,
        value=nominal,
        source=source,
    )
    if own_nominal is not None:
        yield Line(label="Nominal value", value=own_nominal, source=sources.own_value(reason))
    elif nominal == kind.nominal or source.mark == "team":
        *bounds, source = rules.bounds(failure)
        yield Line(
            label="Bounds of the nominal value",
            formula="5th to 95th percentile",
            value=" to ".join(map(figure, bounds)),
            source=source,
        )


def step_line(label: str, context: Context, function: str, nominal: float) -> Line:
    if context.disputed:
        formula = f"{_MEAN}{figure(nominal)} × the multiplier, at most 1"
    else:
        factor = context.factor(function)
        formula = f"{figure(nominal)} × {figure(factor)}"
        if nominal * factor > 1:
            formula += f" = {figure(nominal * factor)}, capped at 1"
    return Line(label=label, formula=formula, value=context.step_probability(function, nominal))


def total_line(step_probabilities: Sequence[float], total: float, *, disputed: bool) -> Line:
    if disputed:
        formula = f"{_MEAN}1 − Π(1 − p), so that steps share the ratings they inherit"
    else:
        formula = "1 − " + "".join(
            f"(1 − {figure(p)})" for p in step_probabilities[:_FACTORS_SHOWN]
        )
        if len(step_probabilities) > _FACTORS_SHOWN:
            formula += f" … over {len(step_probabilities)} steps"
        if not step_probabilities:
            formula = "no step has a credible failure"
    return Line(label="At least one step fails", formula=formula, value=total)
