import pytest

from hra_core.errors import InputError
from hra_core.idheas_eca import ATTRIBUTES, DESCRIPTION
from hra_core.idheas_eca.tables import PIFS
from tests.reference import case_named


def one(function, *attributes, recovery=1, **more):
    mode = {"function": function, "attributes": attributes, "recovery": recovery}
    return DESCRIPTION.calculate({"tasks": [{"modes": [mode]}], **more})


def codes(result):
    return {each.code for each in result.coded_warnings}


def test_the_table_is_whole():
    values = [
        (each.pif.is_base, value)
        for each in ATTRIBUTES.values()
        for level in each.levels.values()
        for value in level.values.values()
    ]
    assert (len(PIFS), len(ATTRIBUTES)) == (15, 159)
    assert sum(each.pif.is_base for each in ATTRIBUTES.values()) == 46
    assert sum(len(each.levels) > 1 for each in ATTRIBUTES.values()) == 15
    assert sum(not each.has_impact for each in ATTRIBUTES.values()) == 19
    assert [sum(is_base == kind for is_base, _value in values) for kind in (True, False)] == [
        96,
        371,
    ]


def test_each_figure_of_the_worked_example():
    result = DESCRIPTION.calculate(case_named("idheas-eca", "two critical tasks")["input"])
    modes = [(m.base, m.weight, m.probability) for task in result.tasks for m in task.modes]
    expected = [
        (0.01495, 2.7, 0.040365),
        (0.05475, 2.6, 0.14235),
        (0.001, 1, 0.001),
        (0.001, 4, 0.002),
        (0.01, 2, 0.02),
    ]
    assert modes == [pytest.approx(each) for each in expected]
    assert [task.probability for task in result.tasks] == pytest.approx(
        [0.177792, 0.02196], abs=1e-6
    )


def test_the_further_checks():
    assert one("action").probability == 1e-4 and "time_not_assessed" in codes(one("action"))
    assert one("action", recovery=10).probability == pytest.approx(1e-5)
    two = one("understanding", "C13", "C14")
    assert two.probability == pytest.approx(0.0199) and "several_of_one_pif" in codes(two)
    assert "capped" in codes(one("understanding", "C16", "PG7"))
    own = {"code": "C37", "override": {"value": 0.190805, "reason": "Made up."}}
    assert one("action", own, time_probability=0.01).probability == pytest.approx(
        0.198897, abs=1e-6
    )
    assert "placeholder_weights" in codes(one("action", {"code": "MT1", "level": "weak"}))
    times = {
        "required": {"type": "lognormal", "median": 20, "error_factor": 2},
        "available": {"type": "lognormal", "median": 60, "error_factor": 1.5},
    }
    assert one("action", times=times).time_probability == pytest.approx(0.0122, abs=5e-5)


@pytest.mark.parametrize(
    ("attributes", "more", "words"),
    [
        (["XY1"], {}, "no attribute XY1"),
        (["C31", "C31"], {}, "C31 is ticked twice"),
        ([{"code": "MT1", "level": x} for x in ("weak", "high")], {}, "MT1 is ticked twice"),
        ([{"code": "C31", "level": "high"}], {}, "has no levels"),
        ([], {"recovery": 0.5}, "recovery"),
    ],
)
def test_what_is_refused(attributes, more, words):
    with pytest.raises(InputError, match=words):
        one("action", *attributes, **more)


def test_an_event_needs_a_failure_mode():
    for tasks in ([], [{"modes": []}]):
        with pytest.raises(InputError, match="at least 1"):
            DESCRIPTION.calculate({"tasks": tasks})
