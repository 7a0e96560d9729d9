"""Shapes that analysts' own files have, each in every way in which it may be saved."""

import csv
from pathlib import Path

import pytest

from tests.core.formats.files import FORMS, read, reading, refusal, xlsx

INPUTS = Path(__file__).parents[2] / "inputs"
every_form = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)


def rows_of(name):
    def typed(cell):
        return (
            float(cell)
            if "." in cell and cell[0].isdigit()
            else int(cell)
            if cell.isdigit()
            else cell
        )

    with (INPUTS / name).open(encoding="utf-8", newline="") as file:
        return [[*map(typed, row)] for row in csv.reader(file)]


def asked(kind, source, **options):
    return [each.option for each in reading(kind, source, **options).report.unanswered]


def judged(source, **options):
    """By judge, each pair in alphabetical order."""
    return {
        each.get("name"): {
            "/".join(sorted((a.lower(), b.lower()))): round(
                x if a.lower() < b.lower() else 1 / x, 2
            )
            for a, b, x in each["judgments"]
        }
        for each in read("comparisons", source, **options)["experts"]
    }


def outline(source, **options):
    return [f"{x['step']} {x['title']}" for x in read("tasks", source, **options)["tasks"]]


@every_form
def test_runs_whose_event_is_0_are_censored(form):
    found = read("times", form(rows_of("times-event-flag.csv")))
    assert found["censored"] == [time == 60 for time in found["times"]]
    assert sum(found["censored"]) == 5


@every_form
def test_a_time_is_taken_as_often_as_its_count(form):
    times = read("times", form(rows_of("times-counted.csv")))["times"]
    assert times == [8] * 2 + [10] * 9 + [12] * 14 + [15] * 4 + [25]


@pytest.mark.parametrize(
    ("heading", "yes", "no"),
    [("Status", 1, 0), ("Flag", "TRUE", "FALSE"), ("Failed", "x", ""), ("d", "yes", "no")],
)
def test_what_a_flag_means_is_asked(heading, yes, no):
    text = f"Time (min),{heading}\n5,{yes}\n9,{no}\n7,{yes}"
    assert asked("times", text) == ["flags"]
    assert read("times", text, flags="event")["censored"] == [False, True, False]
    assert read("times", text, flags="censored")["censored"] == [True, False, True]
    assert not any(read("times", text, flags="leave-out")["censored"])


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("times", "Time (min),N\n8,2\n10,9\n12,4"),
        ("times", "Time (min),Weight\n8,0.2\n10,0.8"),
        ("times", "Time (min),Limit\n8,60\n60,60"),
        ("times", "Time (min),Remark\n8,\n60,timed out\n9,quick"),
        ("times", "Time (min),In\n8,min\n60,sec"),
        ("times", "Time (min),Outlier\n8,no\n60,yes"),
        ("comparisons", "First,Second,Value,Low\nHeat,Dust,3,2.5"),
        ("comparisons", "Name,Heat vs Dust,Heat or noise\nFitter,3,5"),
        ("ratings", "Expert,Organisation,Out of\nFitter,15,20"),
        ("ratings", "Who,Organisation\nFitter,Efficient"),
        ("tasks", "Task,Repeats\nFit a bolt,8\nTest it,1"),
        ("tasks", "Task,Tier\nFit,1\nAlign,2\nBolt,2\nTest,1"),
        ("gates", "Name,Probability,Multiplier\nPUMP,0.3,1e-3"),
        ("events", "Identifier,Obsolete\nHFE-1,yes\nHFE-2,no"),
    ],
)
def test_a_column_that_could_change_the_rest_is_a_question(kind, text):
    assert asked(kind, text) == ["other-columns"]
    assert reading(kind, text, **{"other-columns": "leave-out"}).report.is_clear


@pytest.mark.parametrize(
    "text", ["No,Time (min)\n1,8\n2,7\n3,9", "Crew,Time (min),Event\n4,8,Loss of power\n2,7,Trip"]
)
def test_a_harmless_column_is_only_noted(text):
    assert not any(read("times", text)["censored"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Count\n8,2.5", "Row 2, column B (Count): “2.5” is no count"),
        ("Count\n8,99999999999", "limit of 100,000"),
        ("Event\n8,1\n9,0\n7,", "Row 4, column B (Event): Write yes or no"),
        ("Event,Censored\n8,1,1", "disagree"),
    ],
)
def test_bad_counts_and_flags(text, message):
    assert message in refusal("times", f"Time (min),{text}")


MATRIX = {"procedures/training": 3, "time/training": 0.2, "procedures/time": 7}


@every_form
@pytest.mark.parametrize("name", ["comparisons-preferred.csv", "comparisons-row-column.csv"])
def test_lists_of_pairs(form, name):
    assert judged(form(rows_of(name))) == {None: MATRIX}


@every_form
def test_a_row_for_each_expert(form):
    found = judged(form(rows_of("comparisons-row-per-expert.csv")))
    assert (found["Operator"], len(found)) == (MATRIX, 3)
    assert found["Supervisor"] == {
        "procedures/training": 1,
        "time/training": 0.25,
        "procedures/time": 4,
    }


def test_a_column_that_names_an_item_is_asked_about():
    text = "First,Second,Pick,Value\nDust,Heat,B,3"
    assert asked("comparisons", text) == ["named"]
    assert judged(text, named="more-important") == {None: {"dust/heat": 0.33}}
    assert judged(text, named="less-important") == {None: {"dust/heat": 3}}
    for row, message in (("Noise,3", "neither item"), ("Heat,1/3", "by 1 to 9"), ("Heat,", "much")):
        assert message in refusal("comparisons", f"First,Second,Preferred,Value\nDust,Heat,{row}")


@pytest.mark.parametrize(
    "text",
    [
        "Date;Which matters more? [Dust vs. Heat];Q2 - Dust vs Noise\nMonday;Heat (3);Equal",
        "Which is more important: Dust or Heat?;By how much?;Dust vs Noise\nHeat;3;1",
    ],
)
def test_survey_tools_wordings(text):
    assert judged(text) == {"Respondent 1": {"dust/heat": 0.33, "dust/noise": 1}}


@pytest.mark.parametrize(
    ("signs", "values"),
    [("first", [0.33, 1, 4]), ("second", [3, 1, 0.25]), ("first-from-0", [0.25, 1, 5])],
)
def test_a_signed_scale_is_asked_about(signs, values):
    text = "Name,Dust vs Heat,Dust vs Noise,Heat vs Noise\nFitter,-3,0,4"
    assert asked("comparisons", text) == ["signs"]
    assert [*judged(text, signs=signs)["Fitter"].values()] == values


@every_form
def test_ratings_with_no_expert_are_the_analysts(form):
    found = read("ratings", form(rows_of("ratings-no-expert.csv")))
    [own] = found["analyst"]
    assert (found["rows"], own["step"], len(own["ratings"])) == ([], None, 9)
    assert (own["ratings"]["time_of_day"], own["ratings"]["interface"]) == ("night", "tolerable")


def test_a_survey_of_several_tasks_with_no_names():
    text = (
        "Timestamp;Rate task 1.2 [Available time];Training the crew [Available time]\n"
        "2030-01-01;Adequate;Continuously inadequate\n2030-01-02;Temporarily inadequate;"
    )
    rows = read("ratings", text)["rows"]
    assert [(x["expert"], x["step"] or x["task"], *x["ratings"].values()) for x in rows] == [
        ("Respondent 1", "1.2", "adequate"),
        ("Respondent 1", "Training the crew", "continuously_inadequate"),
        ("Respondent 2", "1.2", "temporarily_inadequate"),
    ]


def test_unnamed_rows_that_rate_one_task_are_not_the_analysts():
    text = "Organisation,Time of day\nEfficient,Day\nDeficient,Night"
    assert asked("ratings", text) == ["raters"]
    assert len(read("ratings", text, raters="respondents")["experts"]) == 2
    assert "otherwise" in refusal("ratings", "Condition,Level\nTime of day,Day\nTime of day,Night")


def test_a_tenth_step_after_a_gap_is_asked_about():
    content = (INPUTS / "tasks-numeric-gap.xlsx").read_bytes()
    assert asked("tasks", content) == ["steps"]
    assert outline(content, steps="count-on")[-2:] == ["1.8 Check item 10", "1.9 Check item 11"]


def test_a_goal_with_its_plan():
    goal, *rest = read("tasks", (INPUTS / "tasks-plan-zero.txt").read_bytes())["tasks"]
    assert (goal["step"], goal["plan"]) == ("0", "do 1, then 2")
    assert [each["step"] for each in rest] == ["1", "1.1", "1.2", "2", "2.1"]


SECTIONS = [
    "1 Preparation",
    "1.1 Chock the wheels",
    "1.2 Connect the earth lead",
    "2 Transfer",
    "2.1 Open the inlet valve",
]


@pytest.mark.parametrize(
    "firsts",
    [
        ("1. Preparation", 1.1, 1.2, "2. Transfer", 2.1),
        ("Preparation", 1.1, 1.2, "Transfer", 2.1),
        ("Phase 1: Preparation", 1, 2, "Phase 2: Transfer", 3),
        ("A) Preparation", 1, 2, "B) Transfer", 1),
    ],
)
@pytest.mark.parametrize("form", ["utf-8", "xlsx", "paste"])
def test_a_heading_row_is_the_task_above_its_steps(form, firsts):
    titles = [each[4:] * (each[1] == ".") for each in SECTIONS]
    assert outline(FORMS[form]([["Step", "Task"], *zip(firsts, titles, strict=True)])) == SECTIONS


def test_merged_rows_are_headings():
    assert outline((INPUTS / "tasks-heading-rows.xlsx").read_bytes()) == SECTIONS
    rows = [
        ["Task", "Activity"],
        *([x.partition(" ")[2], "Execute" * (x[1] == ".")] for x in SECTIONS),
    ]
    merged = xlsx(rows, then=lambda sheet: [sheet.merge_cells(x) for x in ("A2:B2", "A5:B5")])
    assert outline(merged) == SECTIONS


@every_form
def test_each_unknown_word_is_asked_once_with_a_suggestion(form):
    source = form([*rows_of("tasks-own-words.csv"), [5, "Check the seal", "checking"]])
    suggested = {x.option: x.suggestion for x in reading("tasks", source).report.unanswered}
    assert len(suggested) == 3
    found = [each["activity"] for each in read("tasks", source, **suggested)["tasks"]]
    assert found == ["execute", "verify", "communicate", "plan", "verify"]


def test_a_level_of_ones_own_is_never_suggested_as_its_opposite():
    text = "Expert,Organisation,MMI\nFitter,Very inefficient,Tolerabel"
    assert [x.suggestion for x in reading("ratings", text).report.unanswered] == ["", "tolerable"]
