"""From attributes to failure modes, critical tasks and the event."""

from collections import Counter
from collections.abc import Iterable

from pydantic import Field

from hra_core.combination import any_fails
from hra_core.corrections import Tables
from hra_core.idheas_eca import tables
from hra_core.idheas_eca.inputs import IdheasInput, IdheasMode
from hra_core.idheas_eca.tables import ATTRIBUTES, Function, value_key
from hra_core.notices import Notice, catalogue
from hra_core.numbers import format_number
from hra_core.results import Line, Output
from hra_core.timing import reliability
from hra_core.uncertainty import HepResult, without_published_spread
from hra_core.worksheets import TableRow, look_up, unverified_warnings

_warning = catalogue(
    capped="{mode}: {product:number} is above 1, and is capped at 1.",
    several_of_one_pif="{mode} has several attributes of “{pif}”. The method takes one; all are "
    "counted here, which is the cautious reading.",
    placeholder_weights="For {codes}, the weight of 1.1 or 1.2 stands in for missing data.",
    time_not_assessed="Time was not assessed, so the chance of running out of it counts as 0.",
)


class IdheasModeResult(Output):
    function: Function
    base: float
    weight: float
    recovery: float
    probability: float


class IdheasTaskResult(Output):
    name: str
    modes: tuple[IdheasModeResult, ...]
    probability: float


class IdheasResult(HepResult):
    cognitive_probability: float = Field(description="Pc, over all critical tasks.")
    time_probability: float = Field(description="Pt.")
    tasks: tuple[IdheasTaskResult, ...]


def _product(chances: Iterable[float]) -> str:
    return "1 − " + "".join(f"(1 − {format_number(each)})" for each in chances)


class _Calculation:
    def __init__(self, inputs: IdheasInput) -> None:
        self.tables = Tables(inputs.corrections, tables.table_values)
        self.working: list[Line] = []
        self.warnings: list[str] = []
        self.placeholders: dict[str, None] = {}

    def any_of(self, label: str, chances: list[float]) -> float:
        value = float(any_fails(chances, adds=False))
        formula, source = (_product(chances), tables.WHOLE_EVENT) if chances[1:] else ("", None)
        self.working.append(Line(label=label, formula=formula, value=value, source=source))
        return value

    def _values(self, name: str, mode: IdheasMode) -> tuple[list[float], list[float]]:
        """The base values and the weights."""
        bases, weights = list[float](), list[float]()
        for given in mode.attributes:
            known, level = ATTRIBUTES[given.code], given.level or ""
            row = TableRow(
                label="; ".join(filter(None, (known.label, known.levels[level].label))),
                value=known.levels[level].values[mode.function],
                source=known.pif.source,
            )
            row = self.tables.row(value_key(known.code, level, mode.function), row)
            value = look_up(f"{name}: {known.code}", row, given.override, self.working)
            (bases if known.pif.is_base else weights).append(value)
            if value in tables.PLACEHOLDER_WEIGHTS and self.working[-1].source == known.pif.source:
                self.placeholders[known.code] = None
        ticked = (ATTRIBUTES[each.code] for each in mode.attributes)
        counts = Counter(x.pif.name for x in ticked if x.pif.is_base and x.has_impact)
        self.warnings += (
            _warning("several_of_one_pif", mode=name, pif=pif) for pif, n in counts.items() if n > 1
        )
        return bases, weights

    def mode(self, task: str, mode: IdheasMode) -> IdheasModeResult:
        name = f"{task}, {mode.function}"
        bases, weights = self._values(name, mode)
        if base := float(any_fails(bases, adds=False)):
            line = Line(
                label=f"{name}: base", formula=_product(bases) * (len(bases) > 1), value=base
            )
        else:
            key, lowest = value_key("lowest", "", mode.function), tables.LOWEST[mode.function]
            base, source = self.tables.value(key, lowest, tables.LOWEST_SOURCE)
            line = Line(label=f"{name}: base", formula="its lowest HEP", value=base, source=source)
        self.working.append(line)
        weight = 1 + sum(each - 1 for each in weights)
        if len(weights) > 1:
            formula = "1" + "".join(f" + ({format_number(each)} − 1)" for each in weights)
            self.working.append(Line(label=f"{name}: weight", formula=formula, value=weight))
        product = base * weight / mode.recovery
        if product > 1:
            self.warnings.append(_warning("capped", mode=name, product=product))
        formula = "{} × {} / {}".format(*map(format_number, (base, weight, mode.recovery)))
        value = min(1.0, product)
        self.working.append(
            Line(label=f"{name} fails", formula=formula, value=value, source=tables.FORMULA)
        )
        return IdheasModeResult(
            function=mode.function,
            base=base,
            weight=weight,
            recovery=mode.recovery,
            probability=value,
        )

    def time(self, inputs: IdheasInput) -> float:
        if inputs.times:
            found = reliability.calculate(inputs.times)
            self.working += found.working
            left_out = ("no_spread", "never_late")
            self.warnings += (w for w in found.warnings if Notice.of(w).code not in left_out)
            return found.probability
        if inputs.time_probability is None:
            self.warnings.append(_warning("time_not_assessed"))
        self.working.append(Line(label="Time runs out, Pt", value=inputs.time_probability or 0))
        return inputs.time_probability or 0.0


def calculate(inputs: IdheasInput) -> IdheasResult:
    work, tasks = _Calculation(inputs), []
    for number, task in enumerate(inputs.tasks, 1):
        modes = [work.mode(f"Task {number}", mode) for mode in task.modes]
        failed = work.any_of(f"Task {number} fails", [mode.probability for mode in modes])
        name = task.name or str(number)
        tasks.append(IdheasTaskResult(name=name, modes=tuple(modes), probability=failed))
    cognition = work.any_of("Cognition fails, Pc", [task.probability for task in tasks])
    time = work.time(inputs)
    probability = work.any_of("Probability", [cognition, time])
    hep = without_published_spread("IDHEAS-ECA", probability, inputs.error_factor)
    if work.placeholders:
        work.warnings.append(_warning("placeholder_weights", codes=", ".join(work.placeholders)))
    if hep.probability_is == "point":
        work.warnings.append(Notice(hep.uncertainty.basis, "no_spread"))
    return IdheasResult(
        **dict(hep),
        cognitive_probability=cognition,
        time_probability=time,
        tasks=tuple(tasks),
        warnings=(*work.warnings, *unverified_warnings(work.working)),
        working=tuple(work.working),
    )
