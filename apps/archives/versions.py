"""The format's version, and the steps that bring an older archive up to it.

`formats/<version>.json` describes each version. Once released, such a file never changes.
"""

from collections.abc import Callable
from typing import Any

from apps.archives.upgrades import to_version_2, to_version_3

Row = dict[str, Any]
Tables = dict[str, list[Row]]

FORMAT = "hra-workbench-study"
VERSION = 3

UPGRADES: dict[int, Callable[[Tables], None]] = {1: to_version_2, 2: to_version_3}
"""By version: changes its tables in place to the next one's, history's values included.

The rows have not been checked yet. A step passes over what it does not recognise.
"""


def upgrade(tables: Tables, version: int) -> None:
    for older in range(version, VERSION):
        UPGRADES[older](tables)
