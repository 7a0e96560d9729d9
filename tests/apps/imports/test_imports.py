import csv
import io

import pytest

from apps.fault_trees.models import Node
from apps.fault_trees.plant_model import PlantModel
from apps.fault_trees.solver_input import whole_model
from apps.onboarding.examples import add_example
from apps.projects.models import Study
from hra_core.formats.kinds import KINDS
from hra_core.registry import calculate
from tests.apps.failure_events.sheets import Worksheet
from tests.clients import StudyClient, client_for
from tests.core.formats.files import xlsx

TASKS = "Step,Task,Failure\n1,Open,\n1.1,Unlock,E1\n1.2,Lift,E5\n2,Leave,none"
RATINGS = "Expert,Step,Organisation,Available time\nFitter,1,Deficient,20\nOperator,1,Efficient,"
MATRIX = ",Heat,Dust\nHeat,1,3\nDust,0.33,1"


@pytest.fixture
def job(empty, imports):
    imports(empty).send("tasks", TASKS)
    return empty


@pytest.fixture
def example(api, owner):
    return StudyClient(api, add_example(owner, "made-up-panel").pk)


def test_a_preview_shows_all_and_stores_nothing(empty, imports):
    found = imports(empty).preview("tasks", f"Made up\n{TASKS}\n3,Rest,E9\n3,Again,")
    assert not found["ready"]
    assert [(each["row"], each["column"]) for each in found["problems"]] == [(8, "A")]
    assert [each["option"] for each in found["questions"]] == ["word:failure:e9"]
    [table] = found["tables"]
    assert table["header_row"] == 2
    assert [column["role"] for column in table["columns"]] == ["step", "task", "failure"]
    found = imports(empty).preview("tasks", TASKS)
    assert (found["ready"], found["effects"]) == (True, ["Tasks added: 4."])
    assert found["rows"][2] == ["1.2", "Lift", "", "Missed action (E5)", ""]
    assert empty.outline() == []


def test_an_import_is_all_or_nothing_and_can_be_undone(empty, imports):
    assert "Row 6, column C" in imports(empty).refusal("tasks", f"{TASKS}\n3,Rest,E9")
    assert empty.outline() == []
    imports(empty).send("tasks", TASKS.encode(), name="job.csv")
    assert empty.outline() == ["1 Open", "1.1 Unlock", "1.2 Lift", "2 Leave"]
    assert empty.all("history/")[0]["summary"] == "Imported tasks from “job.csv”"
    empty.undo()
    assert empty.outline() == []


def test_replacing_keeps_ratings_with_their_tasks_not_their_numbers(job, imports):
    before, lift, unlock = job.all("tasks/"), job.task("1.2"), job.task("1.1")
    for task in (lift, unlock):
        job.post("ratings/", task=task, condition="goals", level="more_than_capacity")
    new = "Step,Task\n1,Arrive\n1.1,Lift\n2,Leave\n3,Open"
    found = imports(job).preview("tasks", new, mode="replace")
    assert found["losses"] == [
        "Tasks deleted, as the file does not have them: 1 (“Unlock”).",
        "Ratings and answers deleted with them: 1.",
    ]
    imports(job).send("tasks", new, mode="replace", plan=found["plan"])
    assert job.outline() == ["1 Arrive", "1.1 Lift", "2 Leave", "3 Open"]
    assert [rating["task"] for rating in job.all("ratings/")] == [lift] == [job.task("1.1")]
    assert job.get(f"tasks/{lift}/")["failure"] == "E5"
    job.undo()
    assert [t | {"version": 0} for t in job.all("tasks/")] == [t | {"version": 0} for t in before]
    assert len(job.all("ratings/")) == 2


def test_an_import_does_no_more_than_its_preview_said(job, imports):
    plan = imports(job).preview("tasks", TASKS, mode="replace")["plan"]
    job.post("tasks/", title="Added meanwhile")
    imports(job).send("tasks", TASKS, 409, mode="replace", plan=plan)
    assert job.outline()[-1] == "3 Added meanwhile"


def test_a_task_in_use_is_not_replaced(job, imports):
    Worksheet(job, "cream", task=job.task("2"))
    assert "“Leave” is not in the file" in imports(job).refusal("tasks", "Open", mode="replace")


def test_a_study_moves_through_its_exports(example, empty, imports):
    example.patch(f"tasks/{example.task('1.3')}/", own_nominal=0.1 + 0.2, own_nominal_reason="=A")
    for kind in ("tasks", "ratings"):
        imports(example).assert_export_changes_nothing(kind)
        imports(empty).send(kind, imports(example).download("export", kind))
        assert imports(empty).download("export", kind, "csv") == imports(example).download(
            "export", kind, "csv"
        )
    pooled = [
        study.get(f"panel-results/{study.task('4')}/")["ratings"] for study in (example, empty)
    ]
    assert pooled[0]
    assert pooled[0] == pooled[1]
    assert empty.get(f"tasks/{empty.task('1.3')}/")["own_nominal"] == 0.1 + 0.2

    comparison = example.all("comparisons/")[0]["id"]
    imports(example).assert_export_changes_nothing("comparisons", comparison=comparison)
    imports(empty).send(
        "comparisons", imports(example).download("export", "comparisons", comparison=comparison)
    )
    [copy] = empty.all("comparisons/")
    weights = example.get(f"comparisons/{comparison}/weights/")["result"]["weights"]
    assert empty.get(f"comparisons/{copy['id']}/weights/")["result"]["weights"] == pytest.approx(
        weights
    )


def test_ratings_join_the_pool(job, imports):
    job.post("experts/", name="FITTER", weight=3)
    done = imports(job).send("ratings", RATINGS)
    assert done["effects"] == [
        "Adds to the panel: “Operator”.",
        "Answers added to round 1, marked as keyed in: 3.",
    ]
    shares = job.get(f"panel-results/{job.task('1')}/")["ratings"]["organisation"]["shares"]
    assert shares == {"very_efficient": 0, "efficient": 0.25, "inefficient": 0, "deficient": 0.75}
    first = job.entry
    imports(job).send("ratings", "Expert,Task,Organisation\nFitter,open,Efficient", mode="replace")
    assert [answer["level"] for answer in job.all("answers/")] == ["efficient"]
    job.undo()
    assert len(job.all("answers/")) == 3
    job.undo(first)
    assert (job.all("answers/"), len(job.all("experts/"))) == ([], 1)


def test_a_closed_round_takes_neither_an_import_nor_its_undo(job, imports):
    imports(job).send("ratings", RATINGS)
    entry = job.entry
    job.patch(f"rounds/{job.all('rounds/')[0]['id']}/", closed=True)
    assert "Round 1" in job.undo(entry, 409)["detail"]
    assert "is closed" in imports(job).refusal("ratings", RATINGS.replace("20", "30"))


def test_a_closed_round_takes_no_redo_of_an_import(job, imports):
    imports(job).send("ratings", RATINGS)
    job.undo()
    undoing = job.entry
    job.patch(f"rounds/{job.all('rounds/')[0]['id']}/", closed=True)
    assert "Round 1" in job.undo(undoing, 409)["detail"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("7,", "Row 2, column B (Step): This study has no step 7"),
        ("1.1,Lift", "Step 1.1 of this study is “Unlock”, not “Lift”"),
        (",Unlok", "Did you mean “Unlock”"),
    ],
)
def test_ratings_of_a_doubtful_task(job, imports, row, words):
    assert words in imports(job).refusal("ratings", f"Expert,Step,Task,Goals\nFitter,{row},50")
    assert job.all("experts/") == []


def test_a_rated_step_that_may_have_lost_its_zero(empty, imports):
    imports(empty).send("tasks", "Job\n" + "".join(f"\tPart {n}\n" for n in range(1, 11)))
    content = xlsx([["Expert", "Step", "Goals"], ["Fitter", 1.1, 50]])
    assert "may have been typed as 1.10" in imports(empty).refusal("ratings", content)
    imports(empty).send("ratings", content, answers={"steps": "as-written"})
    assert empty.all("answers/")[0]["task"] == empty.task("1.1")


def test_a_title_that_reads_like_a_number_is_a_title(empty, imports):
    imports(empty).send("tasks", "Task\nArrive\nStep 1")
    imports(empty).send("ratings", "Expert,Task,Goals\nFitter,Step 1,50")
    assert empty.all("answers/")[0]["task"] == empty.task("2")


def test_namesakes_are_told_apart(job, imports):
    ids = [job.post("experts/", name="Fitter")["id"] for _ in range(2)]
    assert "Several experts are called" in imports(job).refusal("ratings", RATINGS)
    imports(job).send("ratings", "Expert,Goals\nFitter (2),50")
    assert job.all("answers/")[0]["expert"] == ids[1]


def test_a_matrix_follows_the_names_of_the_items(empty, imports):
    made = empty.post("comparisons/", name="Hazards", labels=["Dust", "Heat"], method="eigenvector")
    place = {"comparison": made["id"]}
    imports(empty).send("comparisons", MATRIX, **place)
    weights = empty.get(f"comparisons/{made['id']}/weights/")["result"]["weights"]
    assert weights == pytest.approx({"Heat": 0.75, "Dust": 0.25})
    assert "Did you mean “Heat”" in imports(empty).refusal(
        "comparisons", MATRIX.replace("Heat", "Heet"), **place
    )
    expert = empty.post("experts/", name="Fitter")["id"]
    imports(empty).send("comparisons", "1,4\n,1", expert=expert, **place)
    found = empty.get(f"comparisons/{made['id']}/weights/")
    assert (found["from_panel"], found["result"]["weights"]["Dust"]) == (True, pytest.approx(0.8))
    empty.undo()
    assert len(empty.all("judgments/")) == 1


def test_a_matrix_of_the_nine_conditions_can_weight_them(empty, imports):
    names = [f"CPC{number}" for number in range(9, 0, -1)]
    rows = [
        ["", *names],
        *([name, *(3 if a < b else "" for b in range(9))] for a, name in enumerate(names)),
    ]
    imports(empty).send("comparisons", xlsx(rows))
    [made] = empty.all("comparisons/")
    weights = empty.get(f"comparisons/{made['id']}/weights/")["result"]["weights"]
    assert (made["of_conditions"], max(weights, key=weights.get)) == (True, "Crew collaboration")


def test_times_go_to_a_sample_or_a_phase(empty, imports):
    sheet = Worksheet(empty, "time-reliability")
    place = {"quantification": sheet.id}
    assert "no unit" in imports(empty).refusal("times", "50\n60\n>70\nfailed", **place)
    imports(empty).send("times", "50\n60\n>70\nfailed", answers={"unit": "minutes"}, **place)
    [file] = sheet.rows("result-files")
    assert (file["unit"], file["outcomes"]["times"]) == ("minutes", [50, 60, 70])
    assert [answer["value"] for answer in sheet.rows("worksheet-answers")] == ["sample"]
    imports(empty).assert_export_changes_nothing("times", **place)

    phase = sheet.add("time-phases", name="Act")["id"]
    assert "need a fit" in imports(empty).refusal("times", "Time (s)\n5\n>6", phase=phase)
    imports(empty).send("times", "Time (s)\n5\n6,5\n8", phase=phase)
    row = empty.get(f"time-phases/{phase}/")
    assert (row["form"], row["values"], row["unit"]) == ("empirical", "5 6.5 8", "seconds")
    imports(empty).assert_export_changes_nothing("times", phase=phase)
    assert "quantification" in imports(empty).send("times", "5", 400)


def test_a_screenings_results_must_match_its_runs(empty, imports):
    sheet = Worksheet(empty, "time-reliability")
    place = {"quantification": sheet.id, "stage": "screening"}
    assert "stage" in imports(empty).send("times", "5", 400, **place)
    sheet.add("code-parameters", name="x", base=2, low=1, high=3)
    runs = "Run ID,Time (h)\nbase,5\nx-low,4"
    assert "Missing: x-high" in imports(empty).refusal("times", runs, **place)
    imports(empty).send("times", f"{runs}\nx-high,>9", **place)
    assert sorted(run["time"] for run in sheet.rows("screening-runs")) == [4, 5, 9]
    imports(empty).assert_export_changes_nothing("times", **place)


def top_probability(study):
    return calculate(
        "fault-tree",
        whole_model(PlantModel(Study.objects.get(pk=study.id))).model_dump() | {"top": "T"},
    )["probability"]


def test_gates_then_their_events_then_new_values(empty, imports):
    imports(empty).send("gates", "Gate,Type,Inputs\nT,AND,A B")
    imports(empty).send("gates", "Event,Probability\nA,0.1\nB,2E-1")
    assert top_probability(empty) == pytest.approx(0.02)
    imports(empty).assert_export_changes_nothing("gates")
    assert "has these names already: A" in imports(empty).refusal("gates", "Event,P\nA,0.5")
    done = imports(empty).send("gates", "Event,P\nA,0.5", mode="replace")
    assert (done["effects"], top_probability(empty)) == (["Changed: 1 (A)."], pytest.approx(0.1))

    found = imports(empty).preview("gates", "Gate,Type,Inputs\nT,NOT,B", mode="replace")
    assert found["losses"][0] == "Deleted, as the file does not have them: 1 (A)."
    imports(empty).send("gates", "Gate,Type,Inputs\nT,NOT,B", 409, mode="replace", plan="stale")
    assert top_probability(empty) == pytest.approx(0.1)
    imports(empty).send("gates", "Gate,Type,Inputs\nT,NOT,B", mode="replace", plan=found["plan"])
    assert top_probability(empty) == pytest.approx(0.8)
    empty.undo()
    assert top_probability(empty) == pytest.approx(0.1)


def test_a_linked_event_stays_linked(empty, imports):
    table = "Name,Type,Inputs,P\nT,OR,H,\nH,,,0.5"
    imports(empty).send("gates", table)
    Node.objects.filter(name="H").update(failure_event=Worksheet(empty, "typed").event)
    done = imports(empty).send(
        "gates", table.replace("OR", "NOT").replace("0.5", "0.1"), mode="replace"
    )
    assert done["notes"] == ["These keep their failure events' values, and not the file's: H."]
    assert Node.objects.filter(name="H", value="0.5", failure_event__isnull=False).exists()


@pytest.mark.parametrize("kind", KINDS)
def test_each_template_imports(empty, imports, kind):
    place = {"quantification": Worksheet(empty, "time-reliability").id} if kind == "times" else {}
    for ending in ("csv", "xlsx"):
        content = imports(empty).download("template", kind, ending)
        assert imports(empty).preview(kind, content, **place)["ready"]
    assert "What the table should hold" in empty.page(f"import/?kind={kind}")


def test_the_template_of_ratings_lists_the_panel(grinding, panel, imports):
    content = imports(grinding).download("template", "ratings", "csv").decode("utf-8-sig")
    rows = list(csv.reader(io.StringIO(content)))[1:]
    assert [row[:2] for row in rows] == [
        [n, "0"] for n in ("Operator", "Supervisor", "Fitter", "Trainer")
    ]


def test_who_may_do_what(job, other, imports):
    outsider = StudyClient(client_for(other), job.id)
    outsider.get("imports/export/", 404)
    imports(outsider).send("tasks", TASKS, 404)
    theirs = StudyClient(
        outsider.client, outsider.client.post("/api/v1/studies/", {"name": "B"}).json()["id"]
    )
    hidden = theirs.post("comparisons/", name="Theirs", labels=["A", "B"])["id"]
    assert "comparison" in job.get(f"imports/export/?kind=comparisons&comparison={hidden}", 400)
    viewer = job.share_with(other, "viewer")
    imports(viewer).send("tasks", TASKS, 403)
    imports(viewer).send("tasks", TASKS, 403, "imports/preview/")
    assert b"Unlock" in imports(viewer).download("export", "tasks", "csv")
    assert "export, but not import" in viewer.page("import/")


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({}, "file"),
        ({"file": "not Base64"}, "file"),
        ({"text": "A", "file": "QQ=="}, "file"),
        ({"text": "A", "skip_rows": "9-2"}, "skip_rows"),
        ({"text": "A", "answers": {"unit": "weeks"}}, "unit"),
        ({"text": "A", "answers": {"colour": "red"}}, "answers"),
    ],
)
def test_bad_orders(empty, given, field):
    assert list(empty.post("imports/", 400, kind="tasks", **given)) == [field]


def test_a_preview_can_be_had_as_part_of_a_page(empty):
    body = {"kind": "tasks", "text": "Step,Task\n1,Open the valve"}
    response = empty.client.post(f"{empty.url}imports/preview/?as=html", body)
    assert response["Content-Type"].startswith("text/html")
    assert "Open the valve" in response.text
