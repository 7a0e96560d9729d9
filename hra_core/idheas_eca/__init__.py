"""IDHEAS-ECA (NUREG-2256, 2022): critical tasks that fail in any of five functions, and time.

A failure mode is min(1, B × W / R). B joins the base values of the attributes that apply, W adds
their weights, and R is its recovery. An action with C37, HSI9, PG4 and R = 2 gives 0.02.
"""

from collections import defaultdict
from collections.abc import Iterator

from hra_core.description import Description
from hra_core.idheas_eca import tables
from hra_core.idheas_eca.inputs import IdheasInput
from hra_core.idheas_eca.method import IdheasResult, calculate
from hra_core.idheas_eca.tables import ATTRIBUTES, FUNCTIONS
from hra_core.levers import Json, Lever, Path, Sizes, faster, more_time
from hra_core.translatable import gettext_noop as _

__all__ = [
    "ATTRIBUTES",
    "DESCRIPTION",
    "FUNCTIONS",
    "IdheasInput",
    "IdheasResult",
    "calculate",
    "from_worksheet",
]


def from_worksheet(given: Json) -> IdheasInput:
    """A worksheet has `task[number][function][code]`, so that changes to one mode do not clash."""
    tasks = [
        {
            "name": given["names"].get(number),
            "modes": [
                {
                    "function": function,
                    "recovery": mode["recovery"],
                    "attributes": [each for code, each in mode.items() if code != "recovery"],
                }
                for function, mode in modes.items()
            ],
        }
        for number, modes in given["task"].items()
    ]
    rest = {name: value for name, value in given.items() if name not in ("task", "names")}
    return IdheasInput.read(rest | {"tasks": tasks})


def _levers(given: Json, sizes: Sizes) -> Iterator[Lever]:
    places: dict[str, dict[Path, None]] = defaultdict(dict)
    for number, modes in given["task"].items():
        for function, mode in modes.items():
            for code in filter(ATTRIBUTES.__contains__, mode):
                places[code]["task", number, function, code] = None
    for code, paths in places.items():
        title = f"An end to “{ATTRIBUTES[code].label}”"
        yield Lever(code, title, f"{code} no longer applies", dict(paths))
    if times := given.get("times"):
        available, required = (times[name] for name in ("available", "required"))
        name = "median" if "median" in available else "value"
        yield more_time(
            sizes, {("times", "available", name): available[name] + sizes.extra_minutes}
        )
        yield faster(
            sizes, {("times", "required", "median"): required["median"] * (1 - sizes.faster)}
        )


DESCRIPTION = Description(
    key="idheas-eca",
    title=_("IDHEAS-ECA"),
    in_full=_("Integrated human event analysis system, for event and condition assessment"),
    calculation=calculate,
    sources=(tables.CITATION, "Jae, A New Dynamic HRA Method"),
    levers=_levers,
    event_mean=lambda given: calculate(from_worksheet(given)).uncertainty.mean,
    tables=lambda: [tables.FORMULA, tables.WHOLE_EVENT, *tables.table_values()],
)
