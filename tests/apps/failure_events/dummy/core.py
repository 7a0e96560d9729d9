"""Each distraction adds one chance in a thousand."""

from hra_core.description import Description
from hra_core.inputs import Input, Whole
from hra_core.levers import Lever
from hra_core.results import Line
from hra_core.uncertainty import HepResult, without_published_spread


class DummyInput(Input):
    distractions: Whole


def calculate(inputs: DummyInput) -> HepResult:
    probability = (1 + inputs.distractions) / 1000
    return HepResult(
        **dict(without_published_spread("The dummy", probability, None)),
        working=(Line(label="Thousandths by distraction", value=probability),),
    )


def _levers(given, sizes):
    yield Lever("quiet", "A quiet room", "No distraction", {("distractions",): 0})


DESCRIPTION = Description(
    key="dummy-count",
    title="DUMMY",
    in_full="Distractions upset most minds yearly",
    calculation=calculate,
    levers=_levers,
)
