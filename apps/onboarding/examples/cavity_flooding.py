"""Flooding the reactor cavity in a station blackout, after Jae."""

from typing import Any

from apps.failure_events.methods.slim.models import SlimAnchor, SlimFactor, SlimRating
from apps.failure_events.methods.therp.models import TherpStep
from apps.failure_events.methods.time_reliability.experiment import Experiment
from apps.failure_events.methods.time_reliability.jobs import DESIGN, SWEEP
from apps.failure_events.methods.time_reliability.models import (
    Correlation,
    Parameter,
    Phase,
    ResultFile,
)
from apps.failure_events.models import FailureEvent
from apps.failure_events.results import sheet_of
from apps.onboarding.examples.builder import Example, Worksheet, add_ratings, add_tasks
from apps.projects.edits import Edit
from apps.projects.models import Purpose
from hra_core import spar_h, timing

_MADE_UP = "Made up for this example."
_BASE_SECONDS = 1033
_AVAILABLE = {"scale": 104.4, "shape": 5.5}

# Name, description, base, low, high, and the larger shift in seconds: the paper's tables 1 and 2.
_PARAMETERS = (
    ("FCRBLK", "Switch for the channel blockage model", 0, 0, 1, 147),
    ("TEU", "Melting point of the eutectic, K", 2500, 2100, 2800, 873),
    ("LHEU", "Its latent heat of fusion, J/kg", 2.5e5, 1e5, 4e5, 1432),
    ("FAOX", "Multiplier on the area of Zircaloy that oxidises", 1, 1, 2, 952),
    ("TCLMAX", "Temperature at which the cladding bursts, K", 4502, 1200, 2100, 105),
    ("VFSEP", "Void fraction that ends natural circulation", 0.35, 0.25, 0.6, 1268),
    ("FFRICR", "Friction factor along the core", 0.1, 0.05, 0.2, 124),
    ("FFRICX", "Friction factor across the core", 0.25, 0.25, 0.45, 100),
    ("NSAMP", "Numerical smoothing of the core's circulation", 10, 1, 20, 0),
    ("HTSTAG", "Heat transfer to the steam generator tubes, W/m²K", 850, 100, 5000, 253),
    ("FAOUT", "Share of the tubes that carry outward flow", 0.5, 0.1, 0.5, 257),
    ("FWHL", "Coefficient of counter-current flow in the hot leg", 0.115, 0.09, 0.115, 12),
    ("IEVENT", "Switch for clearing the pump suction", 0, 0, 1, 3109),
)

_TASKS = """
0 | Flood the reactor cavity with the fire pump
1 | See from the core exit thermocouples that the core is uncovered | monitor | O3
2 | Decide to flood the cavity | evaluate | I2
3 | Line up and start the fire pump
3.1 | Open the valves to the cavity | execute | E3
3.2 | Start the pump | execute | E4
"""
_LEVELS = {
    "organisation": "efficient",
    "working_conditions": "incompatible",
    "interface": "tolerable",
    "procedures": "acceptable",
    "goals": "matching_capacity",
    "available_time": "temporarily_inadequate",
    "time_of_day": "day",
    "training": "limited_experience",
    "collaboration": "efficient",
}


def _required_time(sheet: Worksheet) -> None:
    sheet.add(
        Phase,
        name="Notice, decide and start the pump",
        form="weibull_moments",
        mean=15,
        sd=10,
        unit="minutes",
        pace="crew",
        reason="From interviews with the plant's operators: section 3.2 of the paper.",
    )
    sheet.add(
        Phase,
        name="Fill the cavity",
        form="constant",
        value=77,
        unit="minutes",
        pace="process",
        reason="624 m³ at 2,140 gallons a minute: section 3 of the paper.",
    )
    sheet.answer("", {"means": "10 15 20 30", "sds": "5 10 15", "target": 0.25})


def _as_published(edit: Edit, event: FailureEvent) -> None:
    notes = (
        "In the screening, the paper gives the size of each parameter's larger shift, but not its "
        "direction or bound. Here each is put on one bound as a longer time, and the other bound "
        "is given no shift: only the sizes are the paper's."
    )
    sheet = Worksheet(edit, event, "time-reliability", name="the paper's distribution", notes=notes)
    shifts = {}
    for name, description, base, low, high, shift in _PARAMETERS:
        row = {"name": name, "description": description, "base": base, "low": low, "high": high}
        if name == "FCRBLK":
            row |= {"decision": "keep", "reason": "The paper keeps it, though it is under 180 s."}
        sheet.add(Parameter, form="switch" if (low, high) == (0, 1) else "uniform", **row)
        shifts[f"{name}-{'low' if high == base else 'high'}"] = shift
    runs = Experiment(sheet_of(edit.study, sheet.row)).screening_design().row_ids
    lines = [f"{run},{_BASE_SECONDS + shifts.get(run, 0)}" for run in runs]
    sheet.upload("screening", lines, "seconds", "")
    sheet.answer("Three minutes, as in the paper.", {"threshold": 180})
    sheet.answer("The paper's 100 MAAP results are not published.", {"source": "distribution"})
    edit.update(
        Phase.objects.get(quantification=sheet.row),
        form="weibull",
        unit="minutes",
        reason="The paper's fit to its 100 MAAP runs: section 4.",
        **_AVAILABLE,
    )
    _required_time(sheet)
    sheet.start(DESIGN)
    sheet.start(SWEEP)


def _synthetic(edit: Edit, event: FailureEvent) -> None:
    origin = "Synthetic: 100 values drawn from the paper's Weibull. They are not MAAP results."
    sheet = Worksheet(edit, event, "time-reliability", name="synthetic sample", notes=origin)
    drawn = {"name": "time", "distribution": {"type": "weibull", **_AVAILABLE}}
    sample = timing.latin_hypercube(
        timing.LatinHypercubeInput.read({"parameters": [drawn], "size": 100}), seed=1
    )
    sheet.upload("sample", [f"{t:.1f}" for t in sample.values[:, 0]], "minutes", "Synthetic sample")
    edit.update(ResultFile.objects.get(quantification=sheet.row), source=origin)
    sheet.answer("To show the fit and the bootstrap.", {"source": "sample"})
    sheet.answer("As in the paper.", {"family": "weibull", "fit": "moments"})
    _required_time(sheet)


def _by_formula(edit: Edit, event: FailureEvent) -> None:
    sheet = Worksheet(edit, event, "time-reliability", name="made-up formula", notes=_MADE_UP)
    first, second = (
        sheet.add(Parameter, name=name, description=words, base=base, low=low, high=high)
        for name, words, base, low, high in (
            ("fuel", "Fuel in the day tank, litres", 300, 200, 400),
            ("use", "Fuel use, litres a minute", 2, 1.5, 2.5),
        )
    )
    sheet.add(Correlation, first=first, second=second, value=0.3, reason=_MADE_UP)
    sheet.answer(_MADE_UP, {"source": "formula", "formula": "fuel / use", "family": "lognormal"})
    sheet.answer("", {"formula_unit": "minutes"})
    records = "42 55 61 48 >75 66 39 58"
    sheet.add(
        Phase,
        name="Refuel",
        form="fitted_lognormal",
        values=records,
        unit="minutes",
        reason=_MADE_UP,
    )
    sheet.start(DESIGN)


def _therp(sheet: Worksheet) -> None:
    reasons = dict.fromkeys(("reason", "stress_reason", "dependence_reason"), _MADE_UP)
    common = {"stress": "moderately_high.step_by_step.skilled", **reasons}
    sheet.answer(_MADE_UP, {"diagnosis_minutes": 20})
    sheet.add(
        TherpStep,
        position=1,
        title="Open the valves to the cavity",
        error="valve_unclear_grouped",
        recovery="check_written",
        recovery_dependence="low",
        recovery_reason=_MADE_UP,
        **common,
    )
    sheet.add(TherpStep, position=2, title="Start the pump", error="omission_short_list", **common)


def _slim(sheet: Worksheet) -> None:
    factors = [
        sheet.add(SlimFactor, name=name, weight=weight, ideal=ideal, reason=_MADE_UP)
        for name, weight, ideal in (("Time pressure", 5, 1), ("Training", 3, 9), ("Lighting", 2, 9))
    ]
    easy, hard = (
        sheet.add(SlimAnchor, name=name, probability=probability, source=_MADE_UP)
        for name, probability in (
            ("Monthly pump test", 0.001),
            ("Untried line-up in the dark", 0.3),
        )
    )
    for anchor, values in ((None, (7, 5, 3)), (easy, (2, 8, 8)), (hard, (9, 2, 1))):
        for factor, value in zip(factors, values, strict=True):
            sheet.add(SlimRating, factor=factor, anchor=anchor, value=value, reason=_MADE_UP)


def _line_up(edit: Edit, event: FailureEvent) -> None:
    tasks = add_tasks(edit, _TASKS)
    add_ratings(edit, tasks["0"], _LEVELS, _MADE_UP)
    _therp(Worksheet(edit, event, "therp", notes=_MADE_UP))
    Worksheet(edit, event, "cream", notes=_MADE_UP, task=tasks["3"])
    levels = dict.fromkeys(spar_h.FACTORS, "nominal") | {"stress": "high", "ergonomics": "poor"}
    factors = {f"action.{name}": level for name, level in levels.items()}
    Worksheet(edit, event, "spar-h", notes=_MADE_UP).answer(
        _MADE_UP, {"parts": "action", **factors}
    )
    Worksheet(edit, event, "heart", notes=_MADE_UP).answer(
        _MADE_UP, {"task_type": "F", "condition.1": 0.3, "condition.2": 0.2}
    )
    _slim(Worksheet(edit, event, "slim", notes=_MADE_UP))


def _fill(edit: Edit) -> None:
    def event(identifier: str, description: str, **values: Any) -> FailureEvent:
        named = {"identifier": identifier, "description": description, "type": "after"}
        return edit.create(FailureEvent(study=edit.study, **named, **values))

    late = event(
        "FLOOD-LATE",
        "The cavity is not flooded before the core slumps",
        cue="The core exit thermocouples show that the core is uncovered",
        crew="Control room crew and a field operator",
        place="Control room and fire pump",
        action_minutes=92,
        assumptions="The emergency procedures have been extended to cover flooding. A field "
        "operator is free to work the pump. Times run from the uncovering of the core.",
    )
    _as_published(edit, late)
    _synthetic(edit, late)
    times = {"unit": "minutes", "median_time": 12.7, "available_time": 19.4}
    levels = {"experience": "average", "stress": "potential_emergency", "interface": "good"}
    Worksheet(edit, late, "hcr", name="made-up ratings", notes=_MADE_UP).answer(
        _MADE_UP, {**times, "behaviour": "rule", **levels}
    )
    _line_up(edit, event("PUMP-LINEUP", "Made up: the fire pump is lined up wrongly"))
    _by_formula(edit, event("PUMP-FUEL", "Made up: the pump is not refuelled in time"))


CAVITY_FLOODING = Example(
    "Cavity flooding in a station blackout",
    "Time-based HRA, with THERP, HCR, SLIM, SPAR-H and HEART beside it.",
    "From M. Jae, “A New Dynamic HRA Method and Its Application”. The event FLOOD-LATE is the "
    "paper's. Its 100 plant-code results are not published, so the adopted quantification uses "
    "the paper's fitted Weibull, and the sample in the second is synthetic. The HCR worksheet, "
    "the other two events, the steps and their ratings are made up, to show the other methods.\n\n"
    "Where the figures differ: the paper gives 0.39, and this study 0.40. The paper's table 3a is "
    "matched within about 2% if the crew's time and the filling are taken as one Weibull and the "
    "integral stops at 100 minutes. Here they are two phases and it covers all times, which for a "
    "mean of 30 and a spread of 5 minutes gives 0.678 for the paper's 0.541. The paper calls "
    "20.2 minutes a variance, but its Weibull follows only if that is the standard deviation. "
    "TCLMAX's base value is as printed, outside its range; where the paper's tables 1 and 2 "
    "differ, LHEU's range is from table 2 and FCRBLK's base value from table 1.",
    _fill,
    Purpose.PLANT_MODEL,
)
