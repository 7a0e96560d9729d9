"""What must hold between the rows of trees.

Gates and events refer to each other by name, and may do so before the other exists. The trees'
own pages report such gaps, and `Node.broken_rule` finds loops.
"""

from collections.abc import Iterator

from apps.fault_trees.models import Node
from apps.fault_trees.storage import MOST_NODES
from apps.projects.archive.rules import JSON_CHECKS, Rows, archive_rule, too_many
from hra_core.errors import Problem

# These hold only names, and have validators of their own.
JSON_CHECKS.update(
    (f"fault_trees.{name}", None)
    for name in (
        *("node.inputs", "node.note", "treeparameter.note"),
        *("commoncause.members", "commoncause.note", "treesettings.caveats"),
        *("treesettings.notes", "eventtree.start", "eventtree.branches", "eventtree.note"),
        *("exclusion.members", "exclusion.note", "treesettings.cautions"),
        *("heading.note", "initiator.note", "sequence.instructions", "sequence.note"),
    )
)


@archive_rule
def _trees(rows: Rows) -> Iterator[Problem]:
    yield from too_many(Node, len(rows.of(Node)), MOST_NODES)
