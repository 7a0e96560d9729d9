import io
import json
import os
import subprocess
import sys
import zipfile

import pytest

from hra_site.cli import main
from tests.core.formats.files import with_part, xlsx

SHEET = "xl/worksheets/sheet1.xml"
BOMB = '<!DOCTYPE a [<!ENTITY e0 "ha">{}]><a>&e9;</a>'.format(
    "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))
)


@pytest.fixture
def hra(tmp_path, capsysbinary):
    def run(kind, content, *options):
        (file := tmp_path / "table.csv").write_bytes(content)
        status = main(["read", kind, str(file), *options])
        out, err = capsysbinary.readouterr()
        return status, out and json.loads(out), err.decode().replace(str(file), "FILE")

    return run


def test_it_prints_what_would_be_imported_and_notes_the_rest(hra):
    status, found, notes = hra("times", b"Crew;Time (min)\nA;96,5\nB;>120")
    assert (status, found["times"], found["censored"]) == (0, [96.5, 120], [False, True])
    assert notes == "hra read: note: The column “Crew” was left out.\n"


def test_bad_input_names_its_place_and_cause(hra):
    status, found, message = hra("tasks", b"Task,Failure\nOpen,E9")
    assert (status, found) == (2, b"")
    assert message.startswith("hra read: FILE, row 2, column B (Failure): “E9” is not a failure")


def test_a_question_names_the_options_that_answer_it(hra):
    status, _found, message = hra("times", b"5\n6")
    assert status == 2
    assert "--unit minutes" in message
    assert hra("times", b"5\n6", "--unit", "minutes")[1]["unit"] == "minutes"
    options = ("--header-row", "1", "--column", "Was=task", "--skip-rows", "3")
    assert len(hra("tasks", b"Was,Wer\nOpen,A\nEnd,", *options)[1]["tasks"]) == 1


def test_it_starts_without_django():
    code = "import sys; from hra_site.cli import main; main(['read', 'tasks', '-']);"
    code += "sys.exit('django' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], input="نور".encode(), capture_output=True)
    assert (done.returncode, json.loads(done.stdout)["tasks"][0]["title"]) == (0, "نور")


def huge_workbook():
    file = io.BytesIO(xlsx([["Task"]]))
    with (
        zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/worksheets/sheet2.xml", "w") as part,
    ):
        for _ in range(1024):
            part.write(b" " * 2**20)
    return file.getvalue()


def nested_gates():
    formula = "<not>" * 100_000 + '<basic-event name="a"/>' + "</not>" * 100_000
    return f'<opsa-mef><define-gate name="g">{formula}</define-gate></opsa-mef>'.encode()


def nested_cell():
    return f"Name;Type;Inputs;P\nT;or;A;\nA;;;{'(' * 100_000}1{')' * 100_000}".encode()


HOSTILE = {
    "1 GB workbook": ("read tasks", huge_workbook, "limit of 200 MB"),
    "entity bomb in a workbook": (
        "read tasks",
        lambda: with_part(xlsx([["Task"]]), SHEET, lambda _: BOMB),
        "entity",
    ),
    "entity bomb in Open-PSA": ("tree", BOMB.encode, "entity"),
    "deep formula in Open-PSA": ("tree", nested_gates, "limit of 25,000"),
    "deep formula in a cell": ("read gates", nested_cell, "limit of 131,072"),
}


@pytest.mark.parametrize("case", HOSTILE)
def test_refused_within_a_gigabyte(case):
    resource = pytest.importorskip("resource")
    command, make, words = HOSTILE[case]
    done = subprocess.run(
        [sys.executable, "-m", "hra_site", *command.split(), "-"],
        input=make(),
        capture_output=True,
        # Each of NumPy's threads reserves address space, which the cap would count.
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert done.returncode == 2
    assert words in done.stderr.decode()


def test_a_word_of_the_files_own_is_settled_by_the_option_that_is_offered(tmp_path, capsys):
    (file := tmp_path / "job.csv").write_text("Task,Activity\nLook at the seal,Checking")
    assert main(["read", "tasks", str(file)]) == 2
    assert "--word activity:checking=verify" in capsys.readouterr().err
    assert main(["read", "tasks", str(file), "--word", "activity:Checking=verify"]) == 0
    assert json.loads(capsys.readouterr().out)["tasks"][0]["activity"] == "verify"
