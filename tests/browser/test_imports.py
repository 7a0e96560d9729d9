from playwright.sync_api import expect

from tests.apps.failure_events.sheets import Worksheet
from tests.browser.checks import assert_accessible
from tests.clients import StudyClient

CLEAN = """Step,Task,Activity,Failure,Plan
1,Préparer la vanne,,,"1.1, then 1.2"
1.1,Lire 90 °C,Verify,O3,
1.2,Fermer à la main,Execute,E5,
2,Noter,Record,none,
"""
UNTIDY = """Analyse des tâches (made up);;;;
;;;;
N°;Tâche;Activité;Comment ça rate;Déroulé
1;Préparer la vanne;;;1.1, then 1.2
1,1;Lire 90 °C;verify;o3;
1,2;Fermer à la main;EXECUTE;Missed action;
2;Noter ;Record;none;
"""


def choose(page, content):
    file = {"name": "tasks.csv", "mimeType": "text/csv", "buffer": content}
    page.get_by_label("File", exact=True).set_input_files(file)


def stored(study):
    names = ("number", "title", "activity", "failure", "plan")
    return [[task[name] for name in names] for task in study.all("tasks/")]


def test_an_untidy_file_gives_the_same_study_as_a_clean_one(page, api, empty):
    second = StudyClient(api, api.post("/api/v1/studies/", {"name": "A job"}).json()["id"])
    page.goto(f"{empty.pages}tasks/")
    page.get_by_role("link", name="Import a procedure or a spreadsheet").click()
    assert_accessible(page)
    choose(page, CLEAN.encode())
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/tasks/")

    page.goto(f"{second.pages}import/")
    choose(page, UNTIDY.replace("\n", "\r\n").encode("cp1252"))
    expect(page.get_by_label("Header row")).to_have_value("3")
    expect(page.get_by_text("The column “Déroulé” was left out.")).to_be_visible()
    page.get_by_label("Déroulé").select_option("plan")
    expect(page.locator("#as-read")).to_contain_text("1.1, then 1.2")
    assert_accessible(page)
    assert second.outline() == []
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/tasks/")
    assert stored(second) == stored(empty)
    assert stored(second)[3] == ["1.2", "Fermer à la main", "execute", "E5", ""]

    with page.expect_navigation():
        page.locator("#toast").get_by_role("button", name="Undo").click()
    assert second.outline() == []


def test_a_question_holds_the_import_until_it_is_answered(page, empty):
    page.goto(f"{empty.pages}import/?kind=comparisons")
    page.get_by_label("Or paste the cells").fill("\tHeat\tDust\nHeat\t1\t3\nDust\t1/4\t1")
    expect(page.get_by_role("region", name="Problems")).to_contain_text("Row 3, column B (Heat)")
    expect(page.get_by_role("button", name="Import")).to_have_count(0)
    assert_accessible(page)
    page.get_by_label("The half below it").check()
    expect(page.get_by_label("The half below it")).to_be_focused()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_label("Heat against Dust")).to_have_value("4")
    with page.expect_download() as download:
        page.get_by_role("link", name="Export", exact=True).click()
    assert download.value.suggested_filename == "a-job-comparisons.xlsx"


def test_a_table_of_gates_becomes_a_tree(page, empty):
    page.goto(f"{empty.pages}import/?kind=gates")
    choose(page, b"Name,Type,Inputs,P\nNO-FLOW,ANND,A B,\nA,,,0.1\nB,,,03-Jan")
    expect(page.get_by_role("heading", name="2 problems stand in the way")).to_be_visible()
    choose(page, b"Name,Type,Inputs,P\nNO-FLOW,AND,A B,\nA,,,0.1\nB,,,1/3")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator("#toast")).to_contain_text("Added to the trees: 3")


def test_an_upload_on_the_worksheet_says_what_it_left_out(page, empty):
    sheet = Worksheet(empty, "time-reliability").answer(source="sample")
    page.goto(f"{empty.pages}failure-events/{sheet.path}?step=available")
    form = page.locator("form.upload:visible")
    file = {"name": "times.csv", "mimeType": "text/csv", "buffer": b"Who,Time\nA,5\nB,7\nMean,6"}
    form.get_by_label("CSV or Excel file").set_input_files(file)
    form.get_by_label("Unit of its times").select_option("minutes")
    form.get_by_role("button", name="Upload").click()
    expect(page.locator("#toast")).to_contain_text("summaries, and were left out: 4")
    assert sheet.rows("result-files")[0]["outcomes"]["times"] == [5, 7]


def test_a_files_own_words_are_settled_once_each(page, empty):
    page.goto(f"{empty.pages}import/")
    choose(page, b"Task,Activity\nChock,Action\nLook,Checking\nWait,Idling\nSeal,action")
    page.get_by_label("“Idling” is not an activity.").select_option("monitor")
    expect(page.locator("#verdict")).to_contain_text("2 questions")
    assert_accessible(page)
    page.get_by_role("button", name="Take the suggestions").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("**/tasks/")
    assert [row[2] for row in stored(empty)[1:]] == ["execute", "verify", "monitor", "execute"]
