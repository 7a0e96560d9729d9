"""BEI: each event's value, which is SAPHIRE's own calculated one, with its distribution."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

from hra_core.fault_trees.remarks import some_of
from hra_core.formats.mard.project import Project
from hra_core.formats.plain_text.lines import Line

BUILT_IN = {"<TRUE>": True, "<FALSE>": False, "<INIT>": True}
_BY_RATE = ("2", "3")
_FOLLOWING_OTHERS = ("C", "R", "Q", "S", "E", "O", "G", "H")
"""Types whose values SAPHIRE works out from other things."""
_TYPES = (*"1234567TFIVNJX", *_FOLLOWING_OTHERS)
_NUMBERS = {5: "U", 6: "Prob", 7: "Lambda", 8: "Tau", 9: "Mission", 12: "U2", 13: "Calc. Prob"}


@dataclass
class Event:
    line: Line
    type: str
    correlation: str
    distribution: str
    is_initiator: bool
    process_flag: str
    numbers: Mapping[str, float | None]
    value: float | None = None


class Events:
    def __init__(self, project: Project, mission_time: float | None) -> None:
        self.project, self.faults = project, project.faults
        self.rows: dict[str, Event] = {}
        self.parameters: dict[str, Any] = {}
        self._classes: dict[object, str] = {}
        self.without_spread: list[str] = []
        left_out, phases = set[str](), dict[str, str]()
        for line in project.rows("BEI"):
            fields = [each.upper() for each in line.fields(17)]
            name = fields[0]
            if line.text.count(",") < 5:
                self.faults.add(line, "A row of BEI has a name and at least five more fields.")
            elif (
                fields[14] not in ("", "RANDOM")
                or phases.setdefault(name, fields[15]) != fields[15]
            ):
                left_out.update([name] * (not name.startswith("<")))
            else:
                self._read(line, fields, mission_time)
        if left_out:
            project.caution(
                "Only the model type RANDOM and the first phase are read. These events have other "
                f"values too: {some_of(left_out)}.",
                *sorted(left_out),
            )
        self._sharing = Counter(map(self._class_key, self.rows.values()))

    def _read(self, line: Line, fields: list[str], mission_time: float | None) -> None:
        name = fields[0]
        numbers = {
            what: self.faults.number(line, fields[at - 1], f"{what} of {name:.60}")
            for at, what in _NUMBERS.items()
        }
        numbers["Mission"] = numbers["Mission"] or mission_time
        event = Event(
            line, fields[1], fields[2], fields[3], fields[9] in ("I", "Y"), fields[10], numbers
        )
        if event.type not in _TYPES:
            self.faults.add(
                line, f"{name:.60} has the unknown calculation type {event.type[:9]!r}."
            )
        event.value = numbers["Calc. Prob"]
        if event.value is None:
            event.value = _worked_out(event)
        earlier = self.rows.setdefault(name, event)
        if (earlier.type, earlier.value) != (event.type, event.value):
            self.faults.add(line, f"{name:.60} has another value at {earlier.line.place}.")
        for kind in ("events", "initiators", "initiating_events"):
            self.project.places[f"{kind}.{name}"] = line

    def value(self, name: str, used_at: Line) -> Any:
        """As an expression. Without any BEI file, the logic is read with no values."""
        event = self.rows.get(name)
        if event is None or event.value is None:
            if self.project.has("BEI"):
                cause = "has no row in BEI" if event is None else "has no Calc. Prob to take"
                self.faults.add(event.line if event else used_at, f"The event {name:.60} {cause}.")
            return None
        spread: Any = _spread(event)
        if spread is None:
            has_one = event.distribution or event.type in _FOLLOWING_OTHERS
            self.without_spread += [name] * bool(has_one and 0 < event.value < 1)
            return event.value
        if event.correlation and self._sharing[key := self._class_key(event)] > 1:
            if key not in self._classes:
                shared = event.correlation
                while shared in self.parameters:
                    shared += "_"
                self._classes[key], self.parameters[shared] = shared, spread
                self.project.places[f"parameters.{shared}"] = event.line
            spread = self._classes[key]
        if event.type not in _BY_RATE:
            return spread
        # Calc. Prob has four digits. This is the time at which the rate gives just that.
        hours = -math.log1p(-event.value) / (event.numbers["Lambda"] or 1)
        return _call("exponential", spread, float(f"{hours:.10g}"))

    @staticmethod
    def _class_key(event: Event) -> object:
        return event.correlation, event.distribution, event.numbers["U"], _mean(event)

    def of_type(self, *types: str) -> list[str]:
        return [name for name, event in self.rows.items() if event.type in types]

    def warn(self, used: Collection[str]) -> None:
        if fixed := [name for name in self.without_spread if name in used]:
            self.project.remarks.append(
                f"{len(fixed):,} events keep SAPHIRE's value as a fixed one, with no spread. They "
                "are compound, common cause or seismic, or have a distribution that is not read: "
                f"{some_of(fixed)}."
            )


def _call(function: str, *arguments: Any) -> dict[str, Any]:
    return {"function": function, "arguments": arguments}


def _mean(event: Event) -> float | None:
    return event.numbers["Lambda"] if event.type in _BY_RATE else event.value


def _spread(event: Event) -> dict[str, Any] | None:
    mean, u, code = _mean(event), event.numbers["U"] or 0, event.distribution
    is_share = event.type not in ("N", "V")
    if event.type not in ("1", "N", "V", "X", *_BY_RATE) or not mean or mean < 1e-100:
        return None
    if not event.value or event.value < 0 or (is_share and event.value >= 1):
        return None
    if code == "L" and 1 < u <= 1e6:
        return _call("lognormal", mean, u, 0.95)
    if code == "G" and 1e-6 < u < 1e12:
        return _call("gamma", u, mean / u)
    if code == "B" and 1e-6 < u < 1e12 and mean < 1:
        return _call("beta", mean * u / (1 - mean), u)
    if code == "O" and mean < 1:
        return _call("beta", 0.5, 0.5 * (1 - mean) / mean)
    return None


def _worked_out(event: Event) -> float | None:
    """For files from before version 8, which have no Calc. Prob."""
    u, p, rate, tau, time, u2, _ = (math.nan if x is None else x for x in event.numbers.values())
    try:
        if event.type in ("1", "V", "N"):
            value = p
        elif event.type in _BY_RATE:
            value = -math.expm1(-rate * time)
        elif event.type in ("4", "5"):
            value = rate * tau / (1 + rate * tau) * -math.expm1(-(rate + 1 / tau) * time)
        elif event.type in ("6", "7"):
            value = 1 + math.expm1(-rate * tau) / (rate * tau)
        elif event.type == "J":
            value = NormalDist().cdf(math.log(rate / p) / math.hypot(u, u2))
        else:
            return None
    except (ArithmeticError, ValueError):
        return None
    return value if math.isfinite(value) else None
