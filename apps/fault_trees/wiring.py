"""Which gate takes which inputs. An edit needs no more, and whole rows are ten times as slow."""

from collections.abc import Iterable
from functools import cached_property

from apps.fault_trees.models import Node
from apps.fault_trees.models.trees import EVENT_KINDS
from apps.projects.models import Study

_NAMES_A_QUERY = 900


def parents_of(inputs: Iterable[tuple[str, list[str]]]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for gate, names in inputs:
        for name in dict.fromkeys(names):
            found.setdefault(name, []).append(gate)
    return found


class Wiring:
    def __init__(self, study: Study) -> None:
        self._nodes = Node.objects.filter(study=study)
        self._gates = self._nodes.exclude(kind__in=EVENT_KINDS)

    @cached_property
    def names(self) -> set[str]:
        return set(self._nodes.order_by().values_list("name", flat=True))

    @cached_property
    def inputs(self) -> dict[str, list[str]]:
        return dict(self._gates.values_list("name", "inputs"))

    @cached_property
    def parents(self) -> dict[str, list[str]]:
        return parents_of(self.inputs.items())

    def reported(self) -> list[str]:
        return list(self._gates.filter(is_top=True).values_list("name", flat=True))

    def rows(self, names: list[str]) -> list[Node]:
        """In that order."""
        batches = (names[at : at + _NAMES_A_QUERY] for at in range(0, len(names), _NAMES_A_QUERY))
        found = {row.name: row for each in batches for row in self._nodes.filter(name__in=each)}
        return [found[name] for name in names]
