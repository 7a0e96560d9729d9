import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hra_core.errors import InputError
from hra_core.formats.tasks.layout import read_pasted_tasks
from tests.core.formats.files import DATE, read, refusal, xlsx


def shape(text):
    return [(row.title, row.parent) for row in read_pasted_tasks(text).rows]


@pytest.mark.parametrize(
    "text",
    [
        "1\tOpen\n1.1\tUnlock\n1.2\tLift\n2\tLeave",
        "1.0\tOpen\r\n1,1\tUnlock\r\n\r\n1-2\t Lift \r\n2.\tLeave\r\n",
        "۱\tOpen\n۱.۱\tUnlock\n۱.۲\tLift\n۲\tLeave",
        "1 Open\n1.1 Unlock\n1.2 Lift\n2 Leave",
        "Open\n\tUnlock\n\tLift\nLeave",
        "\tOpen\t\n\t\tUnlock\n\t\tLift\n\tLeave\t",
        "Open\n  Unlock\n  Lift\nLeave",
        "1\tOpen\t\n1.1\t\tUnlock\n1.2\t\tLift\n2\tLeave\t",
        "Description\tNo.\nOpen\t1\nUnlock\t1.1\nLift\t1.2\nLeave\t2",
        "No\tStep\n1\tOpen\n1٫1\tUnlock\n1.2\tLift\n2\tLeave",
        "4. Open\n4.1 Unlock\n4.2 Lift\n5. Leave",
        "3.1\tOpen\n3.1.1\tUnlock\n3.1.2\tLift\n3.2\tLeave",
    ],
)
def test_ways_to_give_one_hierarchy(text):
    assert shape(text) == [("Open", None), ("Unlock", 0), ("Lift", 0), ("Leave", None)]


def test_columns_in_any_order_and_wording():
    pasted = read_pasted_tasks(
        "Error mode\tOwner\tTask\tCognitive activity\tPlan\n"
        'missed action\tShift\t"Shut\nit"\tEXECUTE\tOnce'
    )
    [row] = pasted.rows
    assert (row.title, row.activity, row.failure, row.plan) == ("Shut it", "execute", "E5", "Once")
    assert pasted.notes == ["The column “Owner” was left out."]


def test_text_that_only_looks_like_markup_is_kept():
    assert shape('"Stop" is pressed\n2 people lift') == [
        ('"Stop" is pressed', None),
        ("2 people lift", None),
    ]
    assert shape("0.5 bar is read\n1.5 bar is set")[0] == ("0.5 bar is read", None)
    assert shape("1.5 bar is read\n1.6 bar is set")[0] == ("1.5 bar is read", None)
    assert shape("2 people lift\n5 bolts go in")[1] == ("5 bolts go in", None)


def test_steps_without_their_tasks_get_untitled_ones():
    text = "1.1\tA\n2.1\tB"
    assert shape(text) == [("", None), ("A", 0), ("", None), ("B", 2)]
    assert "No row was numbered 1, 2" in read_pasted_tasks(text).notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\tA\n1.1\tB\n1.1\tC", "Row 3, Step: 1.1 is also the number of row 2"),
        ("1\tA\n\tB", "Row 2, Step: Other rows have a step number"),
        ("1\tA\n02-Jan\tB", "Row 2, Step: “02-Jan” is not a step number"),
        ("1\tA\n2\t", "Row 2, Task: The task has no description"),
        ("A\tweld", "Row 1, Activity"),
        ("A\texecute\tE5\tOnce\tMore", "more columns than expected"),
        ("Task\tPlan\nA\t\tStray", "Row 2, column C: This cell has no heading"),
        ("Step\tTask", "no rows beneath the header"),
        (" \n", "nothing to read"),
        pytest.param("A" * 2001, "more than 2000 characters", id="long"),
        pytest.param("A\n" * 100_001, "limit of 100,000", id="many"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_pasted_tasks(text)


CELLS = st.sampled_from(
    ["", " ", "0", "1", "2", "1.1", "2.1.3", "0.1", "1 A", "A", '"', "Task", "Step", "E5"]
)


@settings(max_examples=500)
@given(st.lists(st.lists(CELLS, max_size=3).map("\t".join), max_size=5).map("\n".join))
def test_any_paste_gives_a_hierarchy_or_a_message(text):
    try:
        rows = read_pasted_tasks(text).rows
    except InputError as error:
        assert str(error)
    else:
        assert rows
        assert all(row.parent is None or row.parent < place for place, row in enumerate(rows))


def outline(source, **options):
    return [f"{row['step']} {row['title']}" for row in read("tasks", source, **options)["tasks"]]


@pytest.mark.parametrize(
    "source",
    [
        "No;Task;Subtask no;Subtask\n1.;Open;1.1;Unlock\n;;1.2;Lift\n2.;Leave;;",
        "No\tOperasi Kerja\tNo Task\tElemen Kerja\n1\tOpen\t1\tUnlock\n\t\t2\tLift\n2\tLeave",
        "Task,Step\nOpen,Unlock\nOpen,Lift\nLeave,",
        "Step,Task,Subtask\n1.1,Open,Unlock\n1.2,,Lift\n2,Leave,",
        "Level 1,Level 2,Failure\nOpen,,\n,Unlock,E1\n,Lift,E1\nLeave,,E1",
        "Task,,Failure\nOpen,,\n,Unlock,E1\n,Lift,E1\nLeave,,E1",
        "Level,Name\n1,Open\n2,Unlock\n2,Lift\n1,Leave",
        "ID,Parent,Name\nx7,,Open\nx9,,Leave\nx3,x7,Unlock\nx1,x7,Lift",
        "Task,Description\n1,Open\n1.1,Unlock\n1.2,Lift\n2,Leave",
        "No.,Activity\n1,Open\n1a,Unlock\n1b,Lift\n2,Leave",
        "#,Step,Task\n1,A,Open\n2,A.1,Unlock\n3,A.2,Lift\n4,B,Leave",
        "Step,Task\nT1,Open\nT1.1,Unlock\nStep 1.2,Lift\nT2,Leave",
        "No,Task\n1,Open\n2,  Unlock\n3,  Lift\n4,Leave",
        "Step,Task\n2,Leave\n1.2,Lift\n1,Open\nStep,Task\n1.1,Unlock",
        'Step,Task\n="1",Open\n="1.1",Unlock\n1.2E+00,Lift\n2.0,Leave',
        "Task:,Pump change\n\nStep,Task\n1,Open\n1.1,Unlock\n1.2,Lift\n2,Leave",
        "Task\n- Open\n  - Unlock\n  • Lift\n- Leave",
        "HTA ref,Task\n1,Open\n1.1,Unlock\n1.2,Lift\n2,Leave",
        "1,Open\n1.1,Unlock\n1.2,Lift\n2,Leave",
    ],
)
def test_tables_as_analysts_lay_them_out(source):
    assert outline(source) == ["1 Open", "1.1 Unlock", "1.2 Lift", "2 Leave"]


def test_plans_on_rows_of_their_own():
    rows = read("tasks", "Step;Task\n0;Job\n;Plan 0: 1 only\n1;Open\nPlan 1;Any order\n1.1;Plan it")
    assert [(row["title"], row["plan"]) for row in rows["tasks"]] == [
        ("Job", "1 only"),
        ("Open", "Any order"),
        ("Plan it", None),
    ]


def test_a_tenth_step_that_lost_its_zero_is_asked_about():
    steps = [[1, "Job"], *([float(f"1.{n}"), f"Part {n}"] for n in range(1, 12))]
    content = xlsx([["Step", "Task"], *steps])
    assert "row 12, column A (Step): 1.1 stands where 1.10 would" in refusal("tasks", content)
    assert outline(content, steps="count-on")[-2:] == ["1.10 Part 10", "1.11 Part 11"]
    assert "also the number of row 3" in refusal("tasks", content, steps="as-written")


@pytest.mark.parametrize("date", [DATE, "2-Jan", "Jan-02", "01.02.2024", "1/2/2024", 45293])
def test_a_step_that_became_a_date(date):
    message = refusal("tasks", xlsx([["Step", "Task"], [1, "Open"], [date, "Lift"], [2, "Leave"]]))
    assert "row 3, column A (Step)" in message
    assert "a date" in message


def test_a_stray_space_is_not_taken_for_a_hierarchy():
    source = "Task,Failure\nOpen,E1\n Shut,E2"
    assert "Do they show the hierarchy?" in refusal("tasks", source)
    assert outline(source, indentation="ignore") == ["1 Open", "2 Shut"]
    assert outline(source, indentation="nests") == ["1 Open", "1.1 Shut"]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("E5, O2", "names E5 and O2"),
        ("E1 Missed action", "names E1 and E5"),
        ("Mised action", "Did you mean “Missed action (E5)”"),
    ],
)
def test_doubtful_failures(cell, words):
    assert words in refusal("tasks", f"Task;Failure\nOpen;{cell}")


def test_a_merged_step_takes_one_failure():
    rows = [["Task", "Failure"], ["Open", "E1"], ["", "E5"]]
    content = xlsx(rows, then=lambda sheet: sheet.merge_cells("A2:A3"))
    assert "row 3, column B (Failure): This is a second entry" in refusal("tasks", content)


def test_commas_in_a_bare_list_are_text():
    assert outline("Open, slowly\nShut, fast") == ["1 Open, slowly", "2 Shut, fast"]


def test_titles_that_look_like_numbers():
    assert outline("Step,Task\n1,Task 7\n1.1,Step 2") == ["1 Task 7", "1.1 Step 2"]
    assert outline("Task\nStep 1\nB2") == ["1 Step 1", "2 B2"]
    assert shape("B2\texecute\nC3\tverify") == [("B2", None), ("C3", None)]
    assert outline("No,Task\n1,Open\n2, Shut") == ["1 Open", "2 Shut"]


@pytest.mark.parametrize(
    "source",
    [
        "Task,Error mode,Error code\nOpen,Forgets the valve,E5",
        "Task,Failure type,Failure code\nOpen,Missed action,E5",
        "Task,Mode de défaillance\nOpen,E5",
    ],
)
def test_the_failures_are_found_by_what_they_hold(source):
    assert read("tasks", source)["tasks"][0]["failure"] == "E5"


def test_steps_above_the_header_are_not_taken_for_a_title():
    assert "Row 1: It looks like data" in refusal("tasks", "1,Open\nStep,Task\n2,Shut")


def test_an_own_value_is_read_as_its_heading_says():
    table = "Task,Failure,Own nominal value (%s),Reason for own value\nA,E5,0.5,Records"
    assert read("tasks", table % "%")["tasks"][0]["own_nominal"] == 0.005
    assert "would be lost" in refusal("tasks", table % "x10^-3")
