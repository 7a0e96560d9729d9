"""Print, as JSON, what importing a spreadsheet would give."""

import argparse
import json
import re
import sys

from hra_core.errors import InputError, Problem
from hra_core.formats.tables.options import QUESTIONS, WORD, Options
from hra_core.formats.tables.report import Question, Report
from hra_core.formats.tables.wording import key
from hra_site.input_files import contents

_KINDS = ("tasks", "errors", "ratings", "comparisons", "times", "events", "gates")
_LONGEST_CHOICES = 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("kind", metavar="KIND", choices=_KINDS, help=", ".join(_KINDS))
    add(
        "file",
        metavar="FILE",
        help="CSV, TSV, XLSX, XLS or ODS, DOCX for tasks, or - for standard input",
    )
    add("--header-row", metavar="N", type=int, help="the header's row, or 0 if there is none")
    add(
        "--column",
        metavar="COLUMN=ROLE",
        action="append",
        default=[],
        help="what a column holds, or `ignore`, by its heading or letter (repeatable)",
    )
    add("--skip-rows", metavar="ROWS", default="", help="rows to leave out, like 7,40-45")
    add(
        "--word",
        metavar="KIND:WORD=MEANING",
        action="append",
        default=[],
        help="what a word of the file's own stands for, like activity:checking=verify (repeatable)",
    )
    for name, (settles, choices) in QUESTIONS.items():
        add(f"--{name}", dest=name, choices=choices, help=settles)


def run(arguments: argparse.Namespace) -> None:
    from hra_core.formats.kinds import KINDS
    from hra_core.formats.sheets.limits import LARGEST_FILE
    from hra_core.formats.tables.reading import read_table

    if unclear := [each for each in arguments.column if "=" not in each]:
        raise InputError.at("--column", f"Write it like C=task, not {unclear[0]!r}.")
    words = {}
    for each in arguments.word:
        if not (found := re.fullmatch(r"(\w+):(.+)=(.+)", each)):
            raise InputError.at("--word", f"Write it like activity:checking=verify, not {each!r}.")
        words[f"{WORD}{found[1]}:{key(found[2])}"] = found[3]
    options = Options(
        arguments.header_row,
        dict(each.rpartition("=")[::2] for each in arguments.column),
        arguments.skip_rows,
        {name: answer for name in QUESTIONS if (answer := getattr(arguments, name))} | words,
    )
    [(name, content)] = contents([arguments.file], LARGEST_FILE + 1).items()
    kind = KINDS[arguments.kind]
    reading = read_table(kind.layout(), content, options)
    if not reading.report.is_clear:
        raise InputError(_problems(name, reading.report))
    for note in reading.report.notes:
        print(f"hra read: note: {note}", file=sys.stderr)
    text = json.dumps(kind.as_json(reading.result()), indent=2, allow_nan=False, ensure_ascii=False)
    # JSON is UTF-8, whatever the console's code page.
    sys.stdout.buffer.write(f"{text}\n".encode())


def _problems(file: str, report: Report) -> list[Problem]:
    found = []
    for question in report.unanswered:
        choices = list(question.choices)[:_LONGEST_CHOICES]
        answers = "".join(f"\n  {_answer(question, each)}" for each in choices)
        found.append((question.place, question.text + answers))
    found += [(fault.place, fault.cause) for fault in report.faults]
    return [
        Problem(f"{file}, {place[0].lower()}{place[1:]}" if place else file, cause)
        for place, cause in found
    ]


def _answer(question: Question, answer: str) -> str:
    words = question.choices[answer] + " (suggested)" * (answer == question.suggestion)
    if question.is_of_a_word:
        return f"--word {_typed(f'{question.option.removeprefix(WORD)}={answer}'):<32} {words}"
    return f"--{question.option} {_typed(answer):<14} {words}"


def _typed(answer: str) -> str:
    return f'"{answer}"' if " " in answer else answer
