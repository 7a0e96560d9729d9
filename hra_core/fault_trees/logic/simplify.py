"""Rewrites that keep each root's Boolean function and make its diagram cheaper to build.

Each adds nodes to the graph and returns new roots. OR is a negated AND, so one rule serves both.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import chain

from hra_core.fault_trees.logic.graph import AND, Graph

_ROUNDS = 3
_DEEPEST_FACTORING = 30


def simplify(graph: Graph, roots: list[int], check: Callable[[], None]) -> list[int]:
    roots = _flatten(graph, roots)
    for _ in range(_ROUNDS):
        check()
        factored = _factor(graph, roots)
        if factored == roots:
            break
        roots = _flatten(graph, factored)
    return _bundle(graph, roots)


def rewrite(
    graph: Graph, gates: list[int], roots: list[int], rule: Callable[[int, list[int]], int]
) -> list[int]:
    """Replace each gate, inputs first, by ``rule(gate, its replaced inputs)``."""
    new = list(range(2 * len(graph.kinds)))
    for gate in gates:
        literal = rule(gate, [new[literal] for literal in graph.inputs[gate]])
        new[2 * gate], new[2 * gate + 1] = literal, literal ^ 1
    return [new[root] for root in roots]


def _flatten(graph: Graph, roots: list[int]) -> list[int]:
    """a(bc) = abc, where nothing else uses bc."""
    gates = graph.gates_under(roots)
    uses = graph.count_uses(gates, roots)
    kinds, inputs = graph.kinds, graph.inputs
    absorbed = {
        literal
        for gate in gates
        if kinds[gate] == AND
        for literal in inputs[gate]
        if not literal & 1 and uses[literal >> 1] == 1 and kinds[literal >> 1] == AND
    }
    if not absorbed:
        return roots
    new = list(range(2 * len(kinds)))
    for gate in gates:
        if 2 * gate in absorbed:
            continue
        # Gathered from the top, so that a long chain is walked once.
        gathered, pending = [], list(reversed(inputs[gate]))
        while pending:
            if (literal := pending.pop()) in absorbed:
                pending += reversed(inputs[literal >> 1])
            else:
                gathered.append(new[literal])
        literal = graph.like(gate, gathered)
        new[2 * gate], new[2 * gate + 1] = literal, literal ^ 1
    return [new[root] for root in roots]


def _factor(graph: Graph, roots: list[int]) -> list[int]:
    """a(a + b) = a, a(¬a + b) = ab, and (a + b)(a + c) = a + bc."""
    gates = graph.gates_under(roots)
    uses = graph.count_uses(gates, roots)
    kinds, inputs = graph.kinds, graph.inputs

    def rule(gate: int, literals: list[int]) -> int:
        if kinds[gate] != AND:
            return graph.like(gate, literals)
        if not any(each & 1 and kinds[each >> 1] == AND for each in literals):
            return graph.like(gate, literals)
        siblings = set(literals)
        opposites = {literal ^ 1 for literal in literals}
        kept, terms = [], []
        for old, literal in zip(inputs[gate], literals, strict=True):
            if literal & 1 and kinds[literal >> 1] == AND:
                term = inputs[literal >> 1]
                if not opposites.isdisjoint(term):
                    continue
                if uses[old >> 1] == 1:
                    terms.append([part for part in term if part not in siblings])
                    continue
            kept.append(literal)
        return graph.all_of(kept + [term ^ 1 for term in _factor_terms(graph, terms, 0)])

    return rewrite(graph, gates, roots, rule)


def _factor_terms(graph: Graph, terms: list[list[int]], depth: int) -> list[int]:
    """Literals whose OR is that of these products, with the commonest factors taken out."""
    if len(terms) < 2 or depth > _DEEPEST_FACTORING:
        return [graph.all_of(term) for term in terms]
    counts = Counter(chain.from_iterable(terms))
    rank = {part: place for place, (part, count) in enumerate(counts.most_common()) if count > 1}
    groups: dict[int, list[list[int]]] = defaultdict(list)
    for index, term in enumerate(terms):
        groups[min([rank[part] for part in term if part in rank], default=~index)].append(term)
    factored = []
    for group in groups.values():
        if len(group) == 1:
            factored.append(graph.all_of(group[0]))
            continue
        common = set(group[0]).intersection(*group)
        rests = [[part for part in term if part not in common] for term in group]
        rest = graph.any_of(_factor_terms(graph, rests, depth + 1))
        factored.append(graph.all_of([*(part for part in group[0] if part in common), rest]))
    return factored


def _bundle(graph: Graph, roots: list[int]) -> list[int]:
    """Inputs that always appear together become one gate, which is often a module."""
    gates = graph.gates_under(roots)
    parents: dict[int, list[int]] = defaultdict(list)
    for gate in gates:
        if graph.kinds[gate] == AND:
            for literal in graph.inputs[gate]:
                parents[literal].append(gate)
    company = {literal: tuple(found) for literal, found in parents.items() if len(found) > 1}
    numbers: dict[tuple[int, ...], int] = {}
    bundle_of = {each: numbers.setdefault(found, len(numbers)) for each, found in company.items()}
    sizes = Counter(bundle_of.values())
    bundled = {each for each, number in bundle_of.items() if sizes[number] > 1}

    def rule(gate: int, literals: list[int]) -> int:
        if graph.kinds[gate] != AND or bundled.isdisjoint(graph.inputs[gate]):
            return graph.like(gate, literals)
        bundles: dict[int, list[int]] = defaultdict(list)
        for old, literal in zip(graph.inputs[gate], literals, strict=True):
            bundles[bundle_of.get(old, ~old)].append(literal)
        return graph.all_of(
            [each[0] if len(each) == 1 else graph.all_of(each) for each in bundles.values()]
        )

    return rewrite(graph, gates, roots, rule)
