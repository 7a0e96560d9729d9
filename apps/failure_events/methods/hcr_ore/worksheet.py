from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.common.plots import Plot, Series
from apps.failure_events.questions import Option, Question, error_factor
from apps.failure_events.sheets import DIAGNOSIS, TIME, Expected, Method, Reader, Sheet, by_key
from apps.failure_events.timelines import timeline_of
from hra_core import hcr_ore
from hra_core.number_lists import parse_numbers
from hra_core.timeline import Timeline

QUESTIONS = by_key(
    Question(
        "spread",
        _("σ comes from"),
        kind="choice",
        options=(Option("given", _("A source that I name")), Option("times", _("Recorded times"))),
        default="given",
        reasoned=False,
    ),
    Question(
        "sigma",
        "σ",
        _("Name its source as the reason. EPRI's table is not shipped."),
        low=0.01,
        high=10,
    ),
    Question(
        "recorded_times",
        _("Recorded times, in minutes"),
        _("From the cue to each crew's first response, such as 9, 12.5, 20."),
        kind="numbers",
        low=1e-6,
        high=1e9,
    ),
    Question(
        "median_time",
        _("Median response time, in minutes"),
        _("With recorded times you may leave this empty, to take their geometric mean."),
        low=1e-6,
        high=1e9,
    ),
    error_factor(),
)


def calculate(reader: Reader) -> hcr_ore.HcrOreResult:
    timeline = reader.need_timeline()
    given: dict[str, Any]
    if reader.need("spread") == "times":
        times = reader.need("recorded_times")
        given = {"recorded_times": times and parse_numbers(times)}
        given["median_time"] = reader.optional_number("median_time")
        if times and len(given["recorded_times"]) < 2:
            reader.lack(gettext("At least two recorded times"), anchor="q-recorded_times")
    else:
        given = {key: reader.need_number(key) for key in ("sigma", "median_time")}
    given["error_factor"] = reader.optional_number("error_factor")
    reader.done()
    assert timeline
    reader.inputs = given | {"available_time": timeline.for_diagnosis}
    return hcr_ore.calculate(hcr_ore.HcrOreInput.read(reader.inputs))


def times(timeline: Timeline, sheet: Sheet) -> dict[str, Expected]:
    return {"median_time": Expected.of(timeline.diagnosis, False)} if timeline.diagnosis else {}


def page(sheet: Sheet, tab: str, result: hcr_ore.HcrOreResult | None) -> dict[str, Any]:
    if not (result and (timeline := timeline_of(sheet.event))):
        return {}
    here = (max(0, timeline.for_diagnosis), result.probability)
    series = [
        Series(gettext("This crew"), result.curve),
        Series(gettext("Time for diagnosis"), [here], "marker", "bad"),
    ]
    summary = gettext("The chance of no response falls with time.")
    return {"plot": Plot(summary, gettext("Minutes"), gettext("No response yet"), series, log=True)}


METHOD = Method(
    hcr_ore.DESCRIPTION,
    _("A slow diagnosis, from the timeline and the crews' spread."),
    QUESTIONS,
    calculate,
    page,
    times=times,
    covers=lambda sheet: {DIAGNOSIS, TIME},
)
