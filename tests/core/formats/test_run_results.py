import datetime
import io

import numpy as np
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from hra_core.errors import InputError
from hra_core.formats.times.designs import design_csv
from hra_core.formats.times.run_results import read_results
from hra_core.number_lists import parse_numbers, parse_records
from hra_core.timing import Design

DESIGN = Design(("time", "x"), ("R-1", "R-2", "R-3"), np.ones((3, 2)))
MEANT = [("R-1", 96.5, "ok"), ("R-2", 120, "censored"), ("R-3", None, "failed")]


def read(content, design=DESIGN, **more):
    content = content.encode() if isinstance(content, str) else content
    rows, _notes = read_results(content, "minutes", design, **more)
    return [(row.id, row.time, row.status) for row in rows]


def workbook(*sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "hh:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "Run ID,time,x,Result time,Run status\n"
        "R-1,1,1,96.5,\nR-2,1,1,120,censored\nR-3,1,1,,failed",
        "sep=;\r\nRUN ID;Time (min)\r\nR-1;96,5\r\nR-2;> 120\r\n;\r\nR-3;NaN\r\n",
        "Résultats 2\n\nrun_id; Time_min ;n\nR-1;96,5;a\nR-2;>120\nR-3;error".encode("cp1252"),
        "id\tresult\rR-1\t9.65E+01\rR-2\t>120\rR-3\tFAILED".encode("utf-16"),
        '\ufeff"id","Time"\n"R-1","96,5"\n"R-2",">120"\n"R-3","n/a"',
        "R-1   96.5\nR-2   >120\nR-3   failed\n",
        "id,Time,Result time\nR-1,۹۶٫۵,\nR-2,>120,\nR-3,failed,",
        workbook(
            [["Notes"]],
            [
                ["Title"],
                [],
                ["", "Run ID", "Result time"],
                ["", "R-1", 96.5],
                ["", "R-2", ">120"],
                ["", "R-3", "failed"],
            ],
        ),
    ],
    ids=range(8),
)
def test_as_people_save_it(content):
    assert read(content) == MEANT


def test_another_heading():
    content = "id,slump,other\nR-1,96.5,1\nR-2,>120,2\nR-3,failed,3"
    assert read(content, column="Slump") == MEANT


@pytest.mark.parametrize(
    "content",
    [
        "96,412\n7,5",
        "Time, min\n96,412\n7,5",
        "n;Time\n1;96,412\n2;7,5",
        workbook([[96.412], [7.5]]),
    ],
    ids=range(4),
)
def test_a_sample(content):
    assert [time for _, time, _ in read(content, None)] == [96.412, 7.5]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,Time\nR-1,96,5", "Row 2, column C: This cell has no heading"),
        ("id,x,Time\nR-1,1.001,5\nR-2,3,5", "Row 3, column B (x): x is 3, but the design has 1."),
        ("id,Time\nR-1,", "Row 2, column B (Time): It has no time"),
        ("id,Time\nR-1,-999", "Row 2, column B (Time): -999 cannot be a time"),
        ("id;Time\nR-1;1,234", "could mean 1234 or 1.234"),
        ("id,Time,status\nR-1,5,odd", "“odd”"),
        ("id,Time [s]\nR-1,5", "says seconds, not minutes"),
        ("id,Time,Result\nR-1,5,6", "Both"),
        ("id,slump\nR-1,5", "No columns headed"),
        (design_csv(DESIGN), "Row 2, column D (Result time): It has no time"),
        (workbook([["id", "Time"], ["R-1", datetime.time(1, 30)]]), "time of day"),
        (workbook([["id", "Time"], ["R-1", 1]], [["id", "Time"], ["R-1", 2]]), "Several sheets"),
        (b"PK\x03\x04 cut short", "cannot be opened"),
        (b"\x89PNG\0\0", "not a table"),
    ],
    ids=range(14),
)
def test_refusals(content, words):
    with pytest.raises(InputError) as refusal:
        read(content)
    assert words in str(refusal.value)


@settings(max_examples=300)
@given(st.lists(st.sampled_from(["id", "Time", "status", "R-1", "1", "e9", *',;\t\n\r" >.-é'])))
def test_any_text_is_read_or_refused(pieces):
    for design in (DESIGN, None):
        try:
            assert read("".join(pieces), design)
        except InputError as error:
            assert error.problems


def test_lists():
    assert parse_numbers("10, 15;20 0,5") == [10, 15, 20, 0.5]
    assert parse_numbers("0.1 to 0.3 by 0.1") == [0.1, 0.2, 0.3]
    assert parse_records("5 > 7\n9") == ([5, 7, 9], [False, True, False])
    for text in ("10,15,20", "5 to 1 by 1", "0 to 1e9 by 1"):
        with pytest.raises(ValueError):
            parse_numbers(text)


def test_numbered_times_are_not_taken_for_decimals():
    with pytest.raises(InputError, match="numbered times"):
        read("1,96\n2,104\n3,88", None)
