"""Put names after those they use, and find loops, without recursion."""

from collections.abc import Container, Hashable, Iterable, Mapping
from typing import TypeVar

Name = TypeVar("Name", bound=Hashable)
_MOST_LOOPS = 20


def in_dependency_order(
    uses: Mapping[Name, Iterable[Name]],
    starts: Iterable[Name] | None = None,
    done: Container[Name] = (),
) -> tuple[list[Name], list[list[Name]]]:
    """The keys that `starts` lead to short of `done`, each after those it uses; and some loops."""
    order: list[Name] = []
    loops: list[list[Name]] = []
    open_names: dict[Name, bool] = {}
    for start in uses if starts is None else starts:
        if start in open_names or start not in uses:
            continue
        path, branches = [start], [iter(uses[start])]
        open_names[start] = True
        while path:
            for name in branches[-1]:
                if name in open_names:
                    if open_names[name] and len(loops) < _MOST_LOOPS:
                        loops.append([*path[path.index(name) :], name])
                elif name in uses and name not in done:
                    open_names[name] = True
                    path.append(name)
                    branches.append(iter(uses[name]))
                    break
            else:
                branches.pop()
                open_names[path[-1]] = False
                order.append(path.pop())
    return order, loops
