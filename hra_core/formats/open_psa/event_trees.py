"""Event trees, with their rules and blocks written out in place."""

from collections import Counter
from typing import Any

from hra_core.fault_trees.checks import DEEPEST_FORK
from hra_core.formats.open_psa.definitions import Definition
from hra_core.formats.open_psa.elements import Element
from hra_core.formats.open_psa.expressions import read_only_expression
from hra_core.formats.open_psa.formulas import REFERENCES, FormulaReader, read_boolean
from hra_core.formats.open_psa.vocabulary import EXTRAS

_MOST_INSTRUCTIONS = 200_000
_ENDS = ("fork", "sequence", "branch")


class EventTreeReader:
    def __init__(self, formulas: FormulaReader, trees: list[Definition]) -> None:
        self.formulas, self.definitions = formulas, formulas.definitions
        self.sequences: dict[str, dict[str, Any]] = {}
        self._instruction_count = 0
        self._owners = Counter(
            name
            for tree in trees
            for name in {self._name(each) for each in tree.body if each.tag == "define-sequence"}
        )
        self._own_sequences: set[str] = set()
        self._tree = ""
        self._settable = "event" if EXTRAS in self.definitions.reserved else "house-event"

    def _name(self, element: Element, attribute: str = "name") -> str:
        return self.definitions.original(self.definitions.required(element, attribute))

    def _sequence_name(self, element: Element) -> str:
        """Trees that each define a sequence of one name keep theirs apart, as ``tree.sequence``."""
        name = self._name(element)
        return (
            f"{self._tree}.{name}"
            if self._owners[name] > 1 and name in self._own_sequences
            else name
        )

    def read(self, tree: Definition) -> dict[str, Any] | None:
        definitions, place = self.definitions, f"event_trees.{tree.name}"
        self._tree = tree.name
        self._own_sequences = {
            self._name(each) for each in tree.body if each.tag == "define-sequence"
        }
        asked: list[str] = []
        branches: dict[str, Any] = {}
        starts = []
        for element in tree.body:
            if element.tag == "initial-state":
                starts.append(self._branch(element, element.children, f"{place}.initial_state", 0))
            elif element.tag == "define-functional-event":
                asked.append(name := self._name(element))
                for child in definitions.annotations(
                    element, "functional_event", f"{tree.name}.{name}"
                )[0]:
                    definitions.unsupported(child, "in a functional event")
            elif element.tag == "define-branch":
                name = self._name(element)
                body = definitions.annotations(element, "branch", f"{tree.name}.{name}")[0]
                self._once(element, name, f"{place}.branches.{name}")
                branches[name] = self._branch(element, body, f"{place}.branches.{name}", 0)
            elif element.tag == "define-sequence":
                name = self._sequence_name(element)
                self._once(element, name, f"sequences.{name}")
                body = definitions.annotations(element, "sequence", name)[0]
                steps, link = self._instructions(body, f"sequences.{name}", may_link=True)
                self.sequences[name] = {"instructions": steps, "event_tree": link}
            else:
                definitions.unsupported(element, "in an event tree")
        if len(starts) != 1:
            definitions.refuse(
                tree.element, f"The event tree {tree.name} needs one <initial-state>."
            )
            return None
        return {"initial_state": starts[0], "functional_events": tuple(asked), "branches": branches}

    def _once(self, element: Element, name: str, place: str) -> None:
        if earlier := self.definitions.places.get(place):
            self.definitions.refuse(element, f"{name} is defined twice: also at {earlier.place}.")
        self.definitions.places[place] = element

    def _branch(
        self, owner: Element, body: list[Element], place: str, depth: int
    ) -> dict[str, Any]:
        definitions = self.definitions
        end = body[-1] if body and body[-1].tag in _ENDS else None
        branch: dict[str, Any] = {
            "instructions": self._instructions(body[:-1] if end else body, place)[0]
        }
        if end is None:
            definitions.refuse(
                owner, f"<{owner.tag}> must end in a <fork>, a <sequence> or a <branch>."
            )
            return branch
        definitions.places[place] = end
        if end.tag != "fork":
            for child in end.children:
                definitions.unsupported(child, f"in <{end.tag}>")
            return branch | {
                end.tag: self._sequence_name(end) if end.tag == "sequence" else self._name(end)
            }
        if depth >= DEEPEST_FORK:
            definitions.refuse(end, f"Forks are nested deeper than the limit of {DEEPEST_FORK}.")
            return branch
        paths: dict[str, Any] = {}
        for path in end.children:
            if path.tag != "path":
                definitions.unsupported(path, "in a fork")
            elif (state := self._name(path, "state")) in paths:
                definitions.refuse(path, f"The fork has two paths for the state {state}.")
            else:
                paths[state] = self._branch(
                    path, path.children, f"{place}.paths.{state}", depth + 1
                )
        return branch | {"functional_event": self._name(end, "functional-event"), "paths": paths}

    def _instructions(
        self, body: list[Element], place: str, may_link: bool = False
    ) -> tuple[tuple[dict[str, Any], ...], str | None]:
        """The instructions, and the event tree that the last of them links to."""
        definitions = self.definitions
        steps: list[dict[str, Any]] = []
        link = None
        pending: list[tuple[Element, tuple[str, ...]]] = [(each, ()) for each in reversed(body)]
        while pending and self._instruction_count <= _MOST_INSTRUCTIONS:
            element, rules = pending.pop()
            self._instruction_count += 1 + len(rules)
            if self._instruction_count > _MOST_INSTRUCTIONS:
                definitions.refuse(
                    element,
                    f"There are more instructions than the limit of {_MOST_INSTRUCTIONS:,}.",
                )
            elif element.tag == "block":
                pending += [(each, rules) for each in reversed(element.children)]
            elif element.tag == "rule":
                name = definitions.required(element)
                if (rule := definitions.find("rule", name)) is None:
                    definitions.refuse(element, f"The rule {name!r} is not defined.")
                elif name in rules:
                    definitions.refuse(
                        element, f"There is a loop of rules: {' -> '.join((*rules, name))}."
                    )
                else:
                    pending += [(each, (*rules, name)) for each in reversed(rule.body)]
            elif element.tag == "event-tree" and may_link and not pending:
                link = self._name(element)
            elif step := self._instruction(element):
                definitions.places[f"{place}.instructions[{len(steps)}]"] = element
                steps.append(step)
        return tuple(steps), link

    def _instruction(self, element: Element) -> dict[str, Any] | None:
        definitions, children = self.definitions, element.children
        if element.tag == "collect-expression":
            return {"probability": read_only_expression(definitions, element, children, "")}
        if element.tag not in ("collect-formula", "set-house-event"):
            last = (
                "except at the end of a sequence"
                if element.tag == "event-tree"
                else "as an instruction"
            )
            definitions.unsupported(element, last)
        elif len(children) != 1:
            definitions.refuse(
                element, f"<{element.tag}> needs one element inside, and has {len(children)}."
            )
        elif element.tag == "collect-formula":
            [formula] = children
            if (
                formula.tag == "not"
                and len(formula.children) == 1
                and formula.children[0].tag in REFERENCES
            ):
                return {"negated": self.formulas.name_of(formula.children[0], self._tree)}
            return {"formula": self.formulas.name_of(formula, self._tree)}
        elif (direction := element.attributes.get("direction", "forward")) != "forward":
            definitions.refuse(
                element, f"<set-house-event> is not supported in the direction {direction}."
            )
        elif children[0].tag != "constant":
            definitions.unsupported(children[0], "in <set-house-event>")
        else:
            name = self.formulas.reference(element, "", self._settable)
            return {"house_events": {name: read_boolean(definitions, children[0])}}
        return None
