from io import BytesIO
from pathlib import Path

import pytest
from docx import Document

from hra_core.errors import InputError
from hra_core.formats.kinds import KINDS
from hra_core.formats.tables.reading import read_table

INPUTS = Path(__file__).parents[2] / "inputs"
TEXT = (INPUTS / "procedure.txt").read_text(encoding="utf-8")
EXPECTED = [
    "0 OP-7 Changing over the feed pumps",
    "1 Preparation",
    "1.1 Confirm that the standby pump is available.",
    "1.2 Open the standby pump's suction valve, and vent its casing until liquid shows. "
    "[WARNING: The casing is hot. Wear gloves.]",
    "2 Changeover",
    "2.1 Start the standby pump. [NOTE: Flow must stay above 40 m3/h.]",
    "2.2 Stop the duty pump.",
]


def read(source):
    return read_table(KINDS["tasks"].layout(), source)


def steps(source):
    rows = KINDS["tasks"].as_json(read(source).result())["tasks"]
    more = ("notes", "who", "place", "equipment")
    return [
        f"{r['step']} {r['title']}" + "".join(f" [{r[n]}]" for n in more if n in r) for r in rows
    ]


def saved(document):
    document.save(file := BytesIO())
    return file.getvalue()


def table(document, *rows):
    made = document.add_table(0, len(rows[0]))
    for texts in rows:
        cells = made.add_row().cells
        for cell, text in zip(
            [cells[0].merge(cells[-1])] if len(texts) == 1 else cells, texts, strict=True
        ):
            cell.text = text
    return made


@pytest.mark.parametrize(
    "source",
    [
        (INPUTS / "procedure.docx").read_bytes(),
        TEXT,
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("1.1 ", "1.1\t").replace("2. C", "2.\tC"),
        TEXT.replace("2. Changeover", "Page 1 of 2\n\n2.0 Changeover"),
        TEXT.replace("    and vent", "and vent").replace("1.1 ", "Step 1.1: "),
    ],
    ids=["word", "text", "utf-16", "copied from word", "paged", "unindented"],
)
def test_the_same_procedure_in_many_forms(source):
    assert steps(source) == EXPECTED
    assert "Revision" in " ".join(read(source).report.notes)


def test_its_export_reads_back_the_same():
    export = KINDS["tasks"].as_table(read(TEXT).result())
    assert steps(export.as_csv()) == steps(export.as_xlsx("Tasks")) == EXPECTED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Fill\n1. Raise the pressure to\n2.5 bar and hold it.\n2. Vent.",
            "0 Fill|1 Raise the pressure to 2.5 bar and hold it.|2 Vent.",
        ),
        (
            "Fill\n\nBefore\n1. Earth it.\n2. Check:\na) the hose\nb) the seal\nAfter\n1. Drain.",
            "0 Fill|1 Before|1.1 Earth it.|1.2 Check:|1.2.1 the hose|1.2.2 the seal|"
            "2 After|2.1 Drain.",
        ),
        (
            "1. Open it.\nCAUTION\nIt is hot.\n2. Close it.\nNote: Log it.",
            "1 Open it.|2 Close it. [CAUTION It is hot.\nNote: Log it.]",
        ),
        (
            "1. Note the level.\nIt is on the panel.\n2. Warning lamps are tested.",
            "1 Note the level. [It is on the panel.]|2 Warning lamps are tested.",
        ),
        ("Step,Task\n1,Open\n,WARNING: Hot\n2,Close", "1 Open|2 Close [WARNING: Hot]"),
    ],
)
def test_written_forms(text, expected):
    assert steps(text) == expected.split("|")


def test_word_headings_with_lists_from_styles():
    document = Document()
    document.add_heading("Swap a filter", 0)
    for heading, items in (("Isolate", ["Close A.", "Close B."]), ("Swap", ["Lift the lid."])):
        document.add_heading(heading, 1)
        for item in items:
            document.add_paragraph(item, "List Number")
    document.add_paragraph("the gasket is whole", "List Bullet")
    expected = "0 Swap a filter|1 Isolate|1.1 Close A.|1.2 Close B.|"
    expected += "2 Swap|2.1 Lift the lid.|2.1.1 the gasket is whole"
    assert steps(saved(document)) == expected.split("|")


def test_word_steps_in_a_table():
    document = Document()
    document.add_heading("Swap a filter", 0)
    table(document, ("Revision", "B"), ("Owner", "Operations"))
    made = table(
        document,
        ("Step", "Action", "Who", "Location", "Initials"),
        ("Isolate",),
        ("1", "Close A.", "Fitter", "Bay 2", ""),
        ("WARNING: It is hot.",),
        ("", "Close B.\nNOTE: It is stiff.", "Fitter", "", ""),
    )
    made.rows[-1].cells[0].paragraphs[0].style = "List Number"
    made.rows[2].cells[0].text, made.rows[2].cells[0].paragraphs[0].style = "", "List Number"
    assert steps(saved(document)) == [
        *("0 Swap a filter", "1 Isolate", "1.1 Close A. [Fitter] [Bay 2]"),
        "1.2 Close B. [WARNING: It is hot.\nNOTE: It is stiff.] [Fitter]",
    ]
    assert "“Initials”" in " ".join(read(saved(document)).report.notes)


def test_a_word_file_that_cannot_be_used_says_why():
    document = Document()
    document.add_paragraph("Only prose.")
    whole = (INPUTS / "procedure.docx").read_bytes()
    damaged = whole.replace(b"word/document.xml", b"word/document.xmL", 1)
    for content, words in ((saved(document), "No steps were found"), (damaged, "may be damaged")):
        with pytest.raises(InputError, match=words):
            read(content).result()
