"""A family of cut sets in which each combination of human failures counts as one event."""

from collections.abc import Sequence

import numpy as np

from hra_core.fault_trees.budget import Budget
from hra_core.fault_trees.cut_sets import Weighed
from hra_core.fault_trees.diagrams.family import Family
from hra_core.fault_trees.human_dependence.combinations import Combinations
from hra_core.fault_trees.human_dependence.levels import Joints, Levels
from hra_core.fault_trees.kernels.jit import Floats


def with_joint_probabilities(
    family: Family, p: Floats, humans: Sequence[int], levels: Levels, budget: Budget
) -> Weighed:
    """So the likeliest come first, also where only dependence makes them likely."""
    split = Combinations(family.rows, {0: family.root}, humans, budget)
    rests = dict(split.rests[0])
    root, added = rests.pop((), 0), list[tuple[int, int, int]]()
    for number, rest in enumerate(rests.values(), len(p)):
        leaf = len(split.rows) + len(added)
        added += [(~number, 0, 1), (leaf, root, rest)]
        root = leaf + 1
    rows = np.concatenate([split.rows, np.array(added, np.int32).reshape(-1, 3)])
    joints = Joints(list(rests), levels).joint(p[list(humans), np.newaxis])[:, 0]
    members = [[humans[place] for place in each] for each in rests]
    return Weighed(Family(rows, root), np.append(p, joints), dict(enumerate(members, len(p))))
