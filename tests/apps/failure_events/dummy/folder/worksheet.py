from hra_core.dummy import DESCRIPTION

from apps.common import cells
from apps.failure_events.questions import Question
from apps.failure_events.sheets import Method, by_key


def calculate(reader):
    reader.inputs = {"distractions": int(reader.need_number("distractions"))}
    reader.done()
    return DESCRIPTION.calculate(reader.inputs)


def report(sheet, result):
    return cells.facts(("Noises counted", sheet.value("distractions")))


METHOD = Method(
    DESCRIPTION,
    "Counts what distracts.",
    by_key(Question("distractions", "How many distractions?", kind="whole", high=100)),
    calculate,
    report=report,
)
