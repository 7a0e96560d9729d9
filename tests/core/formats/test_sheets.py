"""Files of any kind: encodings, what workbooks hide, and limits."""

import datetime
import io

import openpyxl
import pytest
import xlsxwriter
import xlwt
from openpyxl.styles import Alignment

from hra_core.formats.sheets.writer import write_csv, write_xlsx
from tests.core.formats.files import (
    ods,
    read,
    reading,
    refusal,
    text,
    with_part,
    xls,
    xlsx,
    zipped,
)

SHEET = "xl/worksheets/sheet1.xml"
STEPS = [["Task", "Failure"], ["Open", "E1"], ["Shut", "E2"]]


def titles(source, **options):
    return [row["title"] for row in read("tasks", source, **options)["tasks"]]


def in_one_column(title, encoding):
    return f"Task\r\n{title}".encode(encoding)


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("cp1252", "Vérifier l'accès à la chaudière, où ça coûte 5 €"),
        ("cp1252", "Ventil öffnen und Größe prüfen – 5 m³ bei 90 °C"),
        ("cp1252", "Cerrar la válvula y señalizar: ¿está ahí?"),
        ("cp1252", "Verificação das condições e não é só pressão"),
        ("cp1252", "Åbn døren og sæt værktøjet på plads"),
        ("cp1250", "Zamknąć zawór główny i sprawdzić ciśnienie"),
        ("cp1250", "Zavřít ventil a zkontrolovat těsnění čerpadla"),
        ("cp1254", "Vanayı kapatın ve basıncı değiştirin"),
        ("cp1251", "Закрыть главный вентиль и проверить давление в системе насоса"),
        ("cp1253", "Κλείστε την κύρια βαλβίδα και ελέγξτε την πίεση στο σύστημα"),
        ("cp1256", "اغلق الصمام الرئيسي وتحقق من الضغط في النظام قبل بدء العمل"),
        ("cp874", "ปิดวาล์วหลักและตรวจสอบความดันของระบบก่อนเริ่มงาน"),
    ],
)
def test_a_code_page_that_its_letters_show(encoding, title):
    found = reading("tasks", in_one_column(title, encoding))
    assert found.result().rows[0].title == title
    assert "The text was read as" in found.report.notes[0]


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("windows-1251", "Насос"),
        ("windows-1250", "Otvoriti čep"),
        ("windows-1250", "Pompę"),
        ("windows-1250", "Műszer"),
        ("windows-1250", "Verifică pompa"),
        ("gbk", "关闭主阀门并检查系统压力是否正常然后记录所有读数"),
        ("cp932", "主弁を閉じて圧力を確認する"),
        ("cp949", "밸브를 닫고 압력을 확인한다"),
        ("mac-roman", "Vérifier"),
        ("cp850", "Ventil öffnen, prüfen"),
    ],
)
def test_an_uncertain_encoding_is_asked_about(encoding, title):
    content = in_one_column(title, encoding)
    [question] = reading("tasks", content).report.unanswered
    assert title[:4] in question.choices[encoding]
    assert titles(content, encoding=encoding) == [title]


def _set(place, value, **style):
    def change(sheet):
        sheet[place] = value
        for name, each in style.items():
            setattr(sheet[place], name, each)

    return change


def _with_stand_in():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        book.add_worksheet().write_column(0, 0, ["Time (s)", 5, "=A2*2"])
    return file.getvalue()


ODS_ERROR = (
    '<table:table-cell calcext:value-type="error" office:value-type="float" office:value="0"/>'
)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (xlsx(STEPS, then=_set("B3", "#REF!")), "row 3, column B (Failure): This holds the"),
        (xlsx(STEPS, then=_set("B3", "=B2")), "row 3, column B (Failure): This formula was saved"),
        (xls(STEPS, lambda sheet: sheet.row(2).set_cell_error(1, "#N/A!")), "error #N/A"),
        (ods([*STEPS, ["Log", ODS_ERROR]]), "row 4, column B (Failure): This holds the"),
        (ods([*STEPS, ["Log", '<table:table-cell table:formula="of:=1"/>']]), "without its value"),
        (b"Task,Failure\n#NAME?,E1", "error #NAME?"),
        ("Task\nCafé\nThé é\n".encode() + b"\xe9", "Line 4: This is not utf-8"),
        (b"%PDF-1.7", "not a table"),
        (b"<html><table>", "a web page"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged, or have a password"),
        (xlsx(STEPS)[:-200], "damaged"),
        (zipped({"word/document.xml": ""}), "Word file cannot be opened"),
        (zipped({"ppt/presentation.xml": ""}), "not an XLSX, XLS or ODS"),
        (b"", "empty"),
        (xlsx([]), "empty"),
    ],
    ids=range(15),
)
def test_what_holds_no_value_is_refused(content, words):
    assert words in refusal("tasks", content)


def test_a_zero_that_stands_in_for_a_formula_is_no_time():
    assert "row 3, column A (Time (s)): This formula" in refusal("times", _with_stand_in())


def test_a_formula_gives_its_saved_value_and_a_total_is_left_out():
    def calculated(xml):
        return xml.replace("*2</f><v></v>", "*2</f><v>10</v>").replace("<v></v>", "<v>7.5</v>")

    content = with_part(
        xlsx([["Time (s)"], [5], ["=A2*2"], ["=AVERAGE(A2:A3)"]]), SHEET, calculated
    )
    found = reading("times", content)
    assert [row.time for row in found.result().rows] == [5, 10]
    assert found.report.notes == ["These rows are summaries, and were left out: 4."]


def test_formats_say_what_a_number_is():
    rated = [["Expert", "Organisation"], ["Fitter", 0]]
    percent = read("ratings", xlsx(rated, then=_set("B2", 0.07, number_format="0%")))
    assert percent["rows"][0]["ratings"] == {"organisation": 7}
    lasting = _set("A2", datetime.time(0, 12, 30), number_format="mm:ss")
    assert read("times", xlsx([["Time"]], then=lasting), clock="m:ss")["times"] == [750]
    in_minutes = _set("A2", 12.5, number_format='0.0" days"')
    assert read("times", xlsx([["Time (d)"]], then=in_minutes))["times"] == [12.5]


def test_a_cells_indent_gives_the_hierarchy():
    rows = [["Task"], ["Open"], ["Unlock"], ["Leave"]]
    for content in (
        xlsx(rows, then=_set("A3", "Unlock", alignment=Alignment(indent=1))),
        xls(rows, lambda sheet: sheet.write(2, 0, "Unlock", xlwt.easyxf("align: indent 1"))),
    ):
        assert [row["step"] for row in read("tasks", content)["tasks"]] == ["1", "1.1", "2"]


def test_merged_cells_repeat_downwards():
    rows = [
        ["Expert", "Step", "Organisation"],
        ["Fitter", "1", "Efficient"],
        ["", "2", "Deficient"],
    ]
    spanning = (
        '<table:table-cell table:number-rows-spanned="2"><text:p>Fitter</text:p></table:table-cell>'
    )
    for content in (
        xlsx(rows, then=lambda sheet: sheet.merge_cells("A2:A3")),
        xls(rows, lambda sheet: sheet.write_merge(1, 2, 0, 0, "Fitter")),
        ods([rows[0], [spanning, *rows[1][1:]], ["<table:covered-table-cell/>", *rows[2][1:]]]),
    ):
        assert [row["expert"] for row in read("ratings", content)["rows"]] == ["Fitter"] * 2


def test_a_header_of_two_rows():
    rows = [
        ["Step", "Task", "CREAM", ""],
        ["", "", "Activity", "Failure"],
        [1, "Open", "Scan", "O1"],
    ]

    def merge(sheet):
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            sheet.merge_cells(cells)

    for content in (xlsx(rows, then=merge), text(rows)):
        [row] = read("tasks", content)["tasks"]
        assert (row["title"], row["activity"], row["failure"]) == ("Open", "scan", "O1")


def test_sheets_are_chosen_or_asked_about():
    other = [["Task"], ["Leave"]]
    assert "“First”, “Second”" in refusal("tasks", xlsx(STEPS, other))
    assert titles(xlsx(STEPS, other), sheet="second") == ["Leave"]
    assert "Did you mean “Second”" in refusal("tasks", xlsx(STEPS, other), sheet="Secnd")
    hidden = xlsx(
        other,
        STEPS,
        then=lambda s: (setattr(s, "sheet_state", "hidden"), setattr(s.parent, "active", 1)),
    )
    found = reading("tasks", hidden)
    assert len(found.result().rows) == 2
    assert found.report.notes == ["These sheets are hidden, and were not read: “First”."]
    assert titles(hidden, sheet="First") == ["Leave"]


def test_hidden_rows_are_read_and_named():
    found = reading(
        "tasks", xlsx(STEPS, then=lambda s: setattr(s.row_dimensions[3], "hidden", True))
    )
    assert len(found.result().rows) == 2
    assert "hidden, and were read all the same: 3" in found.report.notes[0]


def test_header_columns_and_rows_can_be_named():
    content = "Liste\nNummer;Was;Wie\n1;Öffnen;E1\nEnde;;\n"
    given = {"header_row": 2, "columns": {"A": "step", "was": "task"}, "skip_rows": "4"}
    assert titles(content, **given) == ["Öffnen"]
    assert "not one of" in refusal("tasks", content, columns={"A": "tusk"})
    assert "Row 9 is empty" in refusal("tasks", content, header_row=9)


def test_a_far_cell_and_repeated_rows_cost_nothing():
    assert titles(xlsx(STEPS, then=_set("XFD1048576", "stray"))) == ["Open", "Shut"]
    assert titles(xls(STEPS, lambda sheet: sheet.write(65535, 255, "stray"))) == ["Open", "Shut"]
    thrice = '<table:table-row table:number-rows-repeated="%d">'
    thrice += "<table:table-cell><text:p>Log</text:p></table:table-cell></table:table-row>"
    assert titles(ods(STEPS, thrice % 3)) == ["Open", "Shut", "Log", "Log", "Log"]
    assert "limit of 100,000" in refusal("tasks", ods(STEPS, thrice % 10**9))


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"a" * (33 << 20), "32 MB"),
        (lambda: b"Task\n" + b"a\n" * 100_001, "100,000"),
        (lambda: b"Task,Plan\n" + (b"a" + b"," * 16_000 + b"\n") * 200, "3,000,000"),
        (lambda: b"Task,Plan\na" + b"," * 20_000, "16,384"),
        (lambda: b"Task\n" + b"a" * 200_000, "131,072"),
        (lambda: "".join(" " * depth + "a\n" for depth in range(2001)), "2,000"),
        (lambda: with_part(xlsx(STEPS), SHEET, lambda _: "<a>" * 100_000), "100"),
    ],
    ids=range(7),
)
def test_a_limit_is_named(make, limit):
    assert f"limit of {limit}." in refusal("tasks", make())


def test_no_exported_text_becomes_a_formula():
    risky = ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "'=1", "{=1}", "<r>x</r>", "a;=1", "http://a"]
    rows = [["Task"], *([cell] for cell in risky)]
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx(rows, "Tasks"))).active
    assert [(cell.data_type, cell.value) for cell in sheet["A"][1:]] == [("s", c) for c in risky]
    lines = write_csv(rows).decode().splitlines()
    assert lines[1:7] == ["'=1+1", "'+1", "'-2+3", "'@SUM(A1)", "' =1", "''=1"]
    assert lines[9] == '"a;=1"'
    assert titles(write_csv(rows), indentation="ignore") == [cell.strip() for cell in risky]
