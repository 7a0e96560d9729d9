"""Whatever a parser is given, it answers with a result or a clear error."""

import math

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from hra_core.cream.conditions import CONDITIONS
from hra_core.cream.failures import ACTIVITIES, FAILURE_TYPES
from hra_core.error_analysis.modes import MODES
from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeModel
from hra_core.formats.comparisons.cells import Comparisons, Judge
from hra_core.formats.comparisons.judgments import parse_judgment
from hra_core.formats.errors.rows import ActionRow, ErrorRow
from hra_core.formats.kinds import KINDS
from hra_core.formats.open_psa import read_open_psa, write_open_psa
from hra_core.formats.ratings.rows import Rated, RatingRow, Ratings, TaskName
from hra_core.formats.sheets.cells import cleaned
from hra_core.formats.tables.options import QUESTIONS
from hra_core.formats.tables.wording import name_key, one_line
from hra_core.formats.tasks.layout import TaskList, TaskRow
from hra_core.formats.times.rows import Timed, Times
from hra_core.number_lists import parse_numbers
from hra_core.numbers import parse_number
from hra_core.timing import check_formula
from tests.core.formats.files import ods, reading, text, with_part, xls, xlsx
from tests.core.formats.test_kinds import TABLES

seeded = settings(max_examples=150, suppress_health_check=list(HealthCheck))
ODD_CELLS = [
    *[
        "",
        " ",
        "0",
        "1",
        "-1",
        "1.1",
        "1.10",
        "1,234",
        "1.234",
        "1/3",
        "1/0",
        "1e999",
        "2-Jan",
        "12:30",
        ">5",
        "5%",
        "(1,1,1)",
        "2 3 4",
        "۱.۲",
        "²",
        "٫",
        "#N/A",
    ],
    *[
        '"',
        '"a',
        "a;b",
        "=1",
        "-",
        "A",
        "B",
        "a.1",
        "Plan 1: x",
        "Plan",
        "Goal",
        "Task",
        "Step",
        "Subtask",
        "Parent",
        "Level",
        "Inputs",
        "Name",
    ],
    *[
        "Rate",
        "Median",
        "EF",
        "Time",
        "Unit",
        "min",
        "Round",
        "Weight",
        "Condition",
        "Score",
        "Sum",
        "Expert 1",
        "First",
        "Value",
    ],
    *[
        "or",
        "house",
        "parameter",
        "mgl",
        "mission time",
        "2oo3",
        "exp(",
        "exp(1)",
        "f(1;",
        "E5",
        "failed",
        "Noise",
        "Dust",
        "TOP",
    ],
]
CELLS = st.sampled_from(ODD_CELLS) | st.text(max_size=6)
PLACES = st.integers(0, 7)
ANSWERS = st.fixed_dictionaries(
    {}, optional={name: st.sampled_from(given) for name, (_, given) in QUESTIONS.items() if given}
)


def assert_read_or_refused(kind, source, **options):
    found = reading(kind, source, **options)
    if found.report.is_clear:
        assert KINDS[kind].as_json(found.result())
    else:
        assert all(problem.cause.endswith((".", "?")) for problem in found.report.problems())
    if found.found:
        assert KINDS[kind].as_table(found.found).rows


@pytest.mark.parametrize("kind", KINDS)
@seeded
@given(data=st.data())
def test_a_table_with_cells_and_options_changed(kind, data):
    rows = [[*row, "", "", "", "", "", ""][:8] for row in [*TABLES[kind], *[["", ""]] * 6]]
    for row, column, cell in data.draw(st.lists(st.tuples(PLACES, PLACES, CELLS), max_size=6)):
        rows[row][column] = cell
    roles = st.sampled_from([*KINDS[kind].layout().roles, "ignore"])
    assert_read_or_refused(
        kind,
        text(rows[data.draw(st.sampled_from([0, 0, 0, 1])) :]),
        header_row=data.draw(st.sampled_from([None, None, None, 0, 1, 2])),
        columns=data.draw(
            st.dictionaries(st.sampled_from(["$A", "$B", "$C", "$F"]), roles, max_size=2)
        ),
        **{name: answer for name, answer in data.draw(ANSWERS).items() if name != "delimiter"},
    )


@pytest.mark.parametrize("kind", KINDS)
@seeded
@given(st.lists(st.lists(CELLS, max_size=4).map(",".join), max_size=5).map("\n".join) | st.binary())
def test_any_text_or_bytes(kind, source):
    assert_read_or_refused(kind, source)


EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4), st.binary(max_size=4)), max_size=3)


def damaged(content, edits):
    for share, lost, put in edits:
        at = int(share * len(content))
        content = content[:at] + put + content[at + lost :]
    return content


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_a_damaged_workbook(save):
    whole = save(TABLES["tasks"])

    @seeded
    @given(st.lists(st.tuples(st.integers(4, len(whole) - 1), st.integers(0, 255)), max_size=4))
    def check(changes):
        content = bytearray(whole)
        for at, byte in changes:
            content[at] = byte
        assert_read_or_refused("tasks", bytes(content))

    check()


@pytest.mark.parametrize(
    ("save", "part"), [(xlsx, "xl/worksheets/sheet1.xml"), (ods, "content.xml")]
)
def test_damaged_xml_in_a_sound_workbook(save, part):
    whole = save(TABLES["tasks"])

    @seeded
    @given(EDITS)
    def check(edits):
        assert_read_or_refused(
            "tasks", with_part(whole, part, lambda x: damaged(x.encode(), edits))
        )

    check()


@pytest.mark.parametrize("parse", [parse_number, parse_numbers, parse_judgment])
@seeded
@given(st.text("0123456789.,;eEd-+/%x×^() ⁻³½۱٫", max_size=14) | st.text(max_size=8))
def test_numbers(parse, typed):
    try:
        found = parse(typed)
    except ValueError as error:
        assert str(error).endswith(".")
    else:
        assert all(map(math.isfinite, [found] if isinstance(found, float) else found))


@seeded
@given(
    st.lists(st.sampled_from([*"+-*/^(), x1é²", "1e999", "0.", "min", "ln", "**", "\0"])).map(
        "".join
    )
)
def test_formulas(formula):
    try:
        assert check_formula(formula, ["x"]) is None
    except InputError as error:
        assert str(error).startswith("formula: At character")


MODEL = FaultTreeModel.read(
    {
        "gates": {"t": {"type": "atleast", "min": 2, "inputs": ["a", "b", "h"]}},
        "events": {"a": "p", "b": "p"},
        "house_events": {"h": True},
        "parameters": {"p": {"function": "exponential", "arguments": {"rate": 1e-5}}},
        "common_cause": [{"model": "beta_factor", "members": ["a", "b"], "factors": [0.1]}],
    }
)


@settings(seeded, max_examples=400)
@given(EDITS, st.lists(st.tuples(st.integers(0, 60), st.integers(0, 60)), max_size=3))
def test_open_psa(edits, copies):
    lines = write_open_psa(MODEL)[0].splitlines()
    for source, target in copies:
        lines[target % len(lines)] = lines[source % len(lines)]
    try:
        assert isinstance(read_open_psa({"f": damaged(b"\n".join(lines), edits)}), FaultTreeModel)
    except InputError as error:
        assert all(problem.place.startswith("f") for problem in error.problems)


# Text as it is stored: on one line, and with something to see.
TEXT = (
    (CELLS | st.text(min_size=1, max_size=12)).map(lambda t: one_line(cleaned(t))).filter(name_key)
)
NAMES = TEXT.map(lambda name: f"{name} x")


@st.composite
def task_lists(draw):
    rows, line = [], []
    for place in range(draw(st.integers(1, 14))):
        del line[draw(st.integers(0, len(line))) :]
        activity = draw(st.sampled_from(["", *ACTIVITIES]))
        failure = draw(st.sampled_from(["", "none", *FAILURE_TYPES]))
        title, plan = draw(NAMES | st.just("")), draw(NAMES | st.just(""))
        rows.append(TaskRow(title, line[-1] if line else None, activity, failure, plan))
        line.append(place)
    return TaskList(rows)


@st.composite
def panels(draw):
    rows = []
    for name in draw(st.lists(NAMES, min_size=1, max_size=3, unique_by=name_key)):
        answers = {}
        for key in sorted(
            draw(st.sets(st.sampled_from(list(CONDITIONS)), min_size=1)), key=list(CONDITIONS).index
        ):
            levels = st.sampled_from(list(CONDITIONS[key].by_key)).map(Rated)
            scores = st.floats(0, 100).map(lambda score: Rated(score=score))
            rated = draw(levels | scores | st.just(Rated(unknown=True)))
            answers[key] = rated._replace(comment=draw(NAMES | st.just("")))
        rows.append(RatingRow(name, TaskName("1.10", draw(NAMES)), 0, answers=answers))
    return Ratings({row.expert: {"weight": draw(st.floats(0.001, 1000))} for row in rows}, rows)


@st.composite
def matrices(draw):
    items = draw(st.lists(NAMES, min_size=2, max_size=4, unique_by=name_key))
    pairs = [(a, b) for b in range(len(items)) for a in range(b)]
    number = st.floats(1 / 9, 9)
    value = number | st.lists(number, min_size=3, max_size=3).map(sorted).map(tuple)
    judgments = st.dictionaries(st.sampled_from(pairs), value, min_size=1)
    names = draw(st.lists(NAMES | st.just(""), min_size=1, max_size=3, unique_by=name_key))
    return Comparisons(items, [Judge(n, dict(sorted(draw(judgments).items()))) for n in names])


@st.composite
def samples(draw):
    names = draw(st.lists(NAMES, min_size=1, max_size=5, unique=True))
    status = st.sampled_from(["ok", "censored"])
    rows = [Timed(name, draw(st.floats(0, 1e30)), draw(status)) for name in names]
    return Times(draw(st.sampled_from(["seconds", "days"])), [*rows, Timed("last", None, "failed")])


@st.composite
def models(draw):
    top, *names = draw(st.lists(NAMES, min_size=2, max_size=5, unique=True))
    return FaultTreeModel.read(
        {
            "gates": {top: {"type": draw(st.sampled_from(["and", "nor", "xor"])), "inputs": names}},
            "events": {name: draw(st.floats(0, 1) | st.none()) for name in names},
            "notes": {"event": {top: {"label": draw(NAMES)}}},
        }
    )


@st.composite
def worksheets(draw):
    action = st.builds(ActionRow, NAMES.filter(str.isalpha), owner=st.sampled_from(["", "Fitter"]))
    return [
        ErrorRow(
            f"1.{step}",
            f"Step {step}",
            draw(st.sampled_from(list(MODES))),
            draw(NAMES),
            actions=draw(st.lists(action, max_size=2)),
        )
        for step in sorted(draw(st.lists(st.integers(1, 12), min_size=1, max_size=4)))
    ]


STORED = {
    "tasks": task_lists(),
    "errors": worksheets(),
    "events": st.lists(
        st.fixed_dictionaries(
            {"identifier": NAMES, "cue": NAMES, "action_minutes": st.floats(0, 1e9)}
        ),
        min_size=1,
        max_size=4,
        unique_by=lambda event: event["identifier"].casefold(),
    ),
    "ratings": panels(),
    "comparisons": matrices(),
    "times": samples(),
    "gates": models(),
}


@pytest.mark.parametrize("kind", KINDS)
@settings(seeded, max_examples=60)
@given(data=st.data())
def test_export_then_import_changes_nothing(kind, data):
    stored = data.draw(STORED[kind])
    table = KINDS[kind].as_table(stored)
    for content in (table.as_csv(), table.as_xlsx(kind)):
        assert KINDS[kind].as_json(reading(kind, content).result()) == KINDS[kind].as_json(stored)
