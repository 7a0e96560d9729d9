import math

import pytest

from hra_core.fault_trees import FaultTreeModel
from hra_core.formats.gates.export import gates_table
from hra_core.registry import calculate
from tests.core.formats.files import DATE, read, reading, refusal, xlsx

GATES = [["Gate", "Type", "Inputs"], ["Top", "OR", "G1; C"], ["G1", "AND", "A; B"]]
EVENTS = [["Basic event", "Probability"], ["A", 0.1], ["B", 0.2], ["C", 0.3]]
VALUES = "A,,,0.1\nB,,,0.2\nC,,,0.3"
MEAN_OVER_MEDIAN = math.exp((math.log(10) / 1.645) ** 2 / 2)


def top(source, **options):
    return calculate("fault-tree", read("gates", source, **options))["probability"]


@pytest.mark.parametrize(
    "source",
    [
        xlsx(EVENTS, GATES),
        xlsx([*GATES, [], ["Events"], *EVENTS]),
        "ID,Logic,Input 1,Input 2,Mean\nTop,OR gate,G1,C,\nG1,and,A,B,\n"
        "A,,,,0.1\nB,,,,0.2\nC,,,,0.3",
        "Name,Value,Type,Inputs\nTop,,+,G1,C\nG1,,*,A,B\nA,0.1\nB,0.2\nC,0.3",
        "ID,Name,Type,Parent,Prob. (%)\nTop,No flow,OR,,\nG1,Both,AND,Top,\n"
        "A,,BE,G1,10\nB,,BE,G1,20\nC,,BE,Top,30",
        f"Gate,Type,Input,Q\nTop,OR,G1,\nTop,OR,C,\nG1,AND,A,\n,,B,\n{VALUES}",
        f"Name,Type,Children,P\nTop,1 of 2,g1|c,\nG1,2/2,a b,\n{VALUES}",
        "Name;Type;K;Inputs;P\nNo flow;vote;1;Both pumps, Valve C;\n"
        "Both pumps;atleast;2;A, B;\nA;;;;0,1\nB;;;;2×10⁻¹\nValve C;;;;3E-1",
        "Event,Kind,Gate,Inputs,P\nTop,top,OR,G1 C\nG1,intermediate,AND,A B\n"
        "A,basic,,,0.1\nB,basic,,,0.2\nC,basic,,,0.3",
        f"Parent,Type,Child,P\nTop,OR,G1,\nTop,OR,C,\nG1,AND,A,\nG1,AND,B,\n{VALUES}",
    ],
    ids=range(10),
)
def test_tables_as_analysts_lay_them_out(source):
    assert top(source) == pytest.approx(1 - (1 - 0.1 * 0.2) * (1 - 0.3))


def test_rates_need_their_unit():
    table = "Name,Type,Inputs,Rate%s,Mission time (days)\nT,or,A,,\nA,,,0.5,73"
    assert top(table % " (per year)") == pytest.approx(1 - math.exp(-0.1))
    assert "This heading has no unit" in refusal("gates", table % "")
    assert top(table % "", unit="days") == pytest.approx(1 - math.exp(-36.5))


def test_a_median_becomes_the_mean():
    source = "Name,Type,Inputs,Median,EF\nT,or,A,,\nA,,,0.003,3"
    assert top(source) == pytest.approx(0.003 * 1.25, rel=1e-3)


def test_a_total_is_no_event():
    assert list(read("gates", xlsx([*EVENTS, ["Total", 0.6]]))["events"]) == ["A", "B", "C"]


def test_gates_and_events_may_come_in_files_of_their_own():
    assert read("gates", xlsx(GATES))["events"] == {"A": None, "B": None, "C": None}
    assert read("gates", xlsx(EVENTS)) == {"events": {"A": 0.1, "B": 0.2, "C": 0.3}}


def test_inputs_without_a_row_are_asked_about():
    source = "Name,Type,Inputs,P\nT,or,PUMP-A PUMP-B,\nPUMP-A,,,0.1"
    assert "Row 2, column C (Inputs): “PUMP-B” is not the name" in refusal("gates", source)
    assert read("gates", source, undefined="events")["events"] == {"PUMP-A": 0.1, "PUMP-B": None}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["T", DATE, "A B"]], "row 2, column B (Type): “2024-03-01” is a date"),
        ([["T", "2oo3", "A B"]], "there are 2 inputs"),
        ([["T", "or", "A", "B"]], "pushed an input into this column"),
        ([["T", "", "A B"]], "needs a type"),
        ([["T", "PAND", "A B"]], "Did you mean"),
        ([["T", "or", "A T"]], "row 2, column C (Inputs): There is a loop"),
        ([["T", "or", "A B"], ["A", "", "", 0.5]], "is defined otherwise"),
        ([["T", "or", "C"], ["C", "", "", 1.5]], "row 3, column D (P): The probability of C must"),
        ([["T", "or", "C"], ["C", "", "", "TBD"]], "'TBD' is not defined"),
        ([["T", "or", "C"], ["C", "", "", "exp(" * 100 + "1" + ")" * 100]], "limit of 40"),
        ([["T", "or", "C"], ["C", "house", "", "maybe"]], "true or false"),
        (
            [
                ["T", "or", "A"],
                ["G", "mgl", " ".join("abcdefghijklm"), 0.1],
                *([n] for n in "abcdefghijklm"),
            ],
            "limit of 12 members",
        ),
        ([["T", "or", "C"], ["C", "", "", "exponential(0,003)"]], "decimals with a point"),
    ],
)
def test_refusals(rows, words):
    table = [["Name", "Type", "Inputs", "P"], *rows, ["A", "", "", 0.1], ["B", "", "", 0.1]]
    assert words in refusal("gates", xlsx(table))


@pytest.mark.parametrize(
    "heading",
    [
        "Probability (x10^-3)",
        "Probability per year",
        "Rate (FIT)",
        "Probability (log10)",
        "Probability (95%)",
        "Probability (5th percentile)",
        "P,Error factor (90%)",
    ],
)
def test_a_heading_that_scales_its_column_is_refused(heading):
    assert "would be lost" in refusal("gates", f"Name,Type,Inputs,{heading}\nT,or,A,\nA,,,0.5")


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Probability (median),EF", 1e-3 * MEAN_OVER_MEDIAN),
        ("Median (50%),EF", 1e-3 * MEAN_OVER_MEDIAN),
        ("Rate (per year) (median),EF", -math.expm1(-1e-3 * MEAN_OVER_MEDIAN)),
        ("Probability (mean),Error factor (95%)", 1e-3),
    ],
)
def test_a_heading_says_whether_it_has_means_or_medians(headings, expected):
    table = f"Name,Type,Inputs,{headings}\nT,or,A,,\nA,,,0.001,10"
    assert top(table) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("heading", "rows", "words"),
    [
        ("P (%)", 'B,,,"lognormal(0.5, 3)"', "in percent"),
        ("P (%)", "H,Mission time,,24", "in percent"),
        ("P (%)", "B,,,1\nG,beta factor,A B,0.5", "in percent"),
        ("Rate (per hour)", "L,Parameter,,1e-5", "under Probability"),
        ("P", "H,Mission time,,24\nI,Mission time,,48", "defined otherwise in row 4"),
    ],
)
def test_a_value_that_would_be_read_as_another_is_refused(heading, rows, words):
    assert words in refusal("gates", f"Name,Type,Inputs,{heading}\nT,or,A,\nA,,,1\n{rows}")


def test_a_cell_that_its_row_has_no_use_for_is_noted():
    table = "Name,Type,Inputs,P,EF,Time (h)\nT,and,A B\nA,,,0.1,,24\nB,,,0.1\nG,mgl,A B,0.1,3"
    notes = " ".join(reading("gates", table).report.notes)
    assert "column F (Time (h)) was left out" in notes
    assert "column E (EF) was left out" in notes


def test_a_whole_model_is_written_and_read_back():
    lognormal = {"function": "lognormal", "arguments": [3e-5, 3, 0.9]}
    model = FaultTreeModel.read(
        {
            "gates": {
                "top; of all": {"type": "or", "inputs": ["vote", '"odd", name'], "exclusive": True},
                "vote": {"type": "atleast", "min": 2, "inputs": ["a", "A", "1.10", "on"]},
            },
            "events": {"a": "p q", "A": "p q", "1.10": None, '"odd", name': 0.1 + 0.2},
            "house_events": {"on": True},
            "parameters": {
                "a": lognormal,
                "p q": {"function": "exponential", "arguments": {"rate": "a"}},
            },
            "mission_time": 24,
            "common_cause": [
                {"name": "a", "model": "alpha_factor", "members": ["a", "A"], "factors": [0.9, 0.1]}
            ],
            "notes": {"event": {"vote": {"label": "=Two of four", "container": "FT"}}},
        }
    )
    table = gates_table(model)
    for content in (table.as_csv(), table.as_xlsx("Gates")):
        assert reading("gates", content).result().model_dump() == model.model_dump()
