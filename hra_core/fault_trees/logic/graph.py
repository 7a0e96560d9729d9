"""A Boolean graph in which equal gates are one node and constants are folded away.

A literal is twice a node's number, plus one if it is negated. Node 0 is the constant false, and
the events come next. A node's inputs always have lower numbers than it has.
"""

from collections.abc import Iterable, Sequence

FALSE, TRUE = 0, 1
LEAF, AND, XOR, VOTE, EXCLUSIVE = range(5)


class Graph:
    def __init__(self, event_count: int) -> None:
        self.event_count = event_count
        self.kinds = [LEAF] * (event_count + 1)
        self.inputs: list[tuple[int, ...]] = [()] * (event_count + 1)
        self.votes: dict[int, int] = {}
        self.exclusive_names: dict[int, str] = {}
        self._known: dict[object, int] = {}

    @staticmethod
    def event(index: int) -> int:
        return 2 * (index + 1)

    def all_of(self, literals: Iterable[int]) -> int:
        # A dict keeps the written order, which is often a good variable order.
        distinct = dict.fromkeys(literals)
        distinct.pop(TRUE, None)
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        if FALSE in distinct or not distinct.keys().isdisjoint([each ^ 1 for each in distinct]):
            return FALSE
        return self._node(AND, tuple(distinct), frozenset(distinct))

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of([literal ^ 1 for literal in literals]) ^ 1

    def odd_of(self, literals: Iterable[int]) -> int:
        negated = 0
        unpaired: dict[int, None] = {}
        for literal in literals:
            negated ^= literal & 1
            if (plain := literal & ~1) in unpaired:
                del unpaired[plain]
            elif plain != FALSE:
                unpaired[plain] = None
        if len(unpaired) < 2:
            return next(iter(unpaired), FALSE) ^ negated
        return self._node(XOR, tuple(unpaired), (XOR, frozenset(unpaired))) ^ negated

    def at_least(self, vote: int, literals: Sequence[int]) -> int:
        vote -= literals.count(TRUE)
        undecided = tuple(literal for literal in literals if literal > TRUE)
        if vote <= 0 or vote > len(undecided):
            return TRUE if vote <= 0 else FALSE
        if vote == 1:
            return self.any_of(undecided)
        if vote == len(undecided):
            return self.all_of(undecided)
        literal = self._node(VOTE, undecided, (VOTE, vote, *sorted(undecided)))
        self.votes[literal >> 1] = vote
        return literal

    def one_of(self, name: str, literals: Iterable[int]) -> int:
        """An OR whose inputs are mutually exclusive."""
        possible = tuple(literal for literal in literals if literal != FALSE)
        if len(possible) < 2:
            return possible[0] if possible else FALSE
        literal = self._node(EXCLUSIVE, possible, (EXCLUSIVE, name, *possible))
        self.exclusive_names[literal >> 1] = name
        return literal

    def like(self, node: int, literals: Sequence[int]) -> int:
        """A gate of the same kind as `node`, on other inputs."""
        if tuple(literals) == self.inputs[node]:
            return 2 * node
        kind = self.kinds[node]
        if kind == AND:
            return self.all_of(literals)
        if kind == XOR:
            return self.odd_of(literals)
        if kind == VOTE:
            return self.at_least(self.votes[node], literals)
        return self.one_of(self.exclusive_names[node], literals)

    def gates_under(self, roots: Iterable[int]) -> list[int]:
        """The gates that these literals depend on, inputs first."""
        inputs = self.inputs
        seen = {root >> 1 for root in roots}
        pending = list(seen)
        while pending:
            for literal in inputs[pending.pop()]:
                if (node := literal >> 1) not in seen:
                    seen.add(node)
                    pending.append(node)
        return sorted([node for node in seen if node > self.event_count])

    def is_coherent(self, roots: list[int]) -> bool:
        """Whether the negations on every way down to an event cancel out."""
        met, pending = set(roots), list(roots)
        while pending:
            node, negated = divmod(pending.pop(), 2)
            if self.kinds[node] == XOR or (negated and 0 < node <= self.event_count):
                return False
            pending += (fresh := {literal ^ negated for literal in self.inputs[node]} - met)
            met |= fresh
        return True

    def count_uses(self, gates: Iterable[int], roots: Iterable[int] = ()) -> list[int]:
        uses = [0] * len(self.kinds)
        for gate in gates:
            for literal in self.inputs[gate]:
                uses[literal >> 1] += 1
        for root in roots:
            uses[root >> 1] += 1
        return uses

    def _node(self, kind: int, inputs: tuple[int, ...], key: object) -> int:
        literal = self._known.get(key)
        if literal is None:
            literal = self._known[key] = 2 * len(self.kinds)
            self.kinds.append(kind)
            self.inputs.append(inputs)
        return literal
