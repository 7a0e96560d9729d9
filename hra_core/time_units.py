"""Units of time."""

from typing import Literal

Unit = Literal["seconds", "minutes", "hours", "days"]
_SECONDS: dict[Unit, int] = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86400}


def convert_time(value: float, unit: Unit, to: Unit) -> float:
    return value * _SECONDS[unit] / _SECONDS[to]
