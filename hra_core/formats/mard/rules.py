"""Rules that edit cut sets. Those that drop pairs become exclusions, and the rest warnings."""

from collections.abc import Iterator, Mapping

import numpy as np

from hra_core.errors import InputError
from hra_core.fault_trees.definitions import Definitions, Exclusion
from hra_core.fault_trees.exclusions import MOST_EXCLUDED, Exclusions, clusters_of, rivals_of
from hra_core.fault_trees.remarks import some_of
from hra_core.formats.mard.project import RULE_FILES, Project
from hra_core.formats.mard.rule_text import Rule, Term, rules_of

_OF_THE_PROJECT = ("FAS", "FAY")


def read_rules(project: Project, values: Mapping[str, float], others: set[str]) -> list[Exclusion]:
    """`values` are of the basic events in the trees. `others` are the rest of the model's names."""
    rules = [
        (rule, rule.only_deletes and extension in _OF_THE_PROJECT)
        for extension in RULE_FILES
        for section in project.sections(extension)
        for rule in rules_of(section)
    ]
    pairs = [
        Exclusion(events=term)
        for rule, plain in rules
        for term in (rule.terms or () if plain else ())
        if len(term) == 2 and all(name in values for name in term)
    ]
    exclusions = _possible(list(_grouped(pairs)), values)
    rivals, untouching = rivals_of(exclusions), list[Rule]()

    def is_met(term: Term) -> bool:
        """Whether no cut set can hold it any more."""
        absent = (name in others and name not in values for name in term)
        return any(absent) or any(not rivals.get(name, set()).isdisjoint(term) for name in term)

    named: dict[tuple[str, ...], Rule] = {}
    for rule, plain in rules:
        left = [term for term in rule.terms or () if not is_met(term)]
        if plain and rule.terms and not left:
            continue
        words = [name for term in left for name in term] if plain and left else rule.words
        if events := tuple(sorted({name for name in words if name in values})):
            named.setdefault(events, rule)
        else:
            untouching.append(rule)
    for events, rule in named.items():
        project.caution(
            f"SAPHIRE edits cut sets by a rule that is not applied here ({rule.line.place}). It "
            f"names {some_of(events)}.",
            *events,
        )
    if untouching:
        project.caveats.append(
            f"SAPHIRE's rules that name no event of the trees ({len(untouching):,} in all) are not "
            f"applied. The first is at {untouching[0].line.place}."
        )
    if exclusions:
        count = sum(map(len, rivals.values())) // 2
        project.remarks.append(f"Rules say that {count:,} pairs of events never occur together.")
    return exclusions


def _grouped(pairs: list[Exclusion]) -> Iterator[Exclusion]:
    """Events that all exclude each other make one exclusion."""
    rivals = rivals_of(pairs)
    if len(rivals) > MOST_EXCLUDED:
        return
    order, covered = {name: at for at, name in enumerate(rivals)}, set[frozenset[str]]()
    for pair in pairs:
        if frozenset(group := [*pair.events]) not in covered:
            for name in sorted(rivals[group[0]] & rivals[group[1]], key=order.__getitem__):
                group += [name] * rivals[name].issuperset(group)
            covered.update(frozenset((a, b)) for a in group for b in group)
            yield Exclusion(events=tuple(group))


def _possible(exclusions: list[Exclusion], values: Mapping[str, float]) -> list[Exclusion]:
    """Without those whose probabilities leave no room for each other."""
    refused: set[str] = set()
    for cluster in clusters_of(rivals_of(exclusions)):
        events, within = {name: values[name] for name in cluster}, set(cluster)
        own = tuple(each for each in exclusions if each.events[0] in within)
        p = np.array([*events.values()])
        try:
            model = Definitions.model_construct(events={**events}, exclusions=own)
            Exclusions(model).of_variables(p, 1 - p, capped=False)
        except InputError:
            refused |= within
    return [each for each in exclusions if each.events[0] not in refused]
