"""Names and sizes that the questions and those who ask them agree on. It is quick to import."""

CUT_SETS_LISTED, COMBINATIONS_LISTED, JOINT_HEPS_LISTED = 500, 200, 20_000
SETS_AT_ONCE, SETS_IN_A_RUN = 1 << 12, 1 << 18
"""How many sets of improvements are tried one by one."""


def human_parameter(name: str) -> str:
    """The parameter that holds a human failure's probability. No typed name starts with [."""
    return f"[human] {name}"


def change_key(about: str, name: str, lever: str = "") -> str:
    """`task/2.1/procedures.better`, `event/HFE-1/more_time`, `group/Pumps/`, `own/New valve/`."""
    return f"{about}/{name}/{lever}"


def read_change_key(key: str) -> tuple[str, str, str]:
    about, _, rest = key.partition("/")
    name, _, lever = rest.rpartition("/")
    return about, name, lever


AFTER = "after:"
"""Starts the lever of a dependence: `event/HFE-2/after:HFE-1.crew`."""


def family_of(key: str) -> str:
    """What the sizes of one change have in common."""
    about, name, lever = read_change_key(key)
    return change_key(about, name, lever.partition(".")[0])
