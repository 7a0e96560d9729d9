"""Nobody's change is replaced without a question."""

import pytest
from playwright.sync_api import expect

from tests.apps.fault_trees.trees import Trees
from tests.browser.checks import assert_accessible, come_back_to, wait_until_saved
from tests.browser.test_outline import assert_outline
from tests.browser.test_trees import box, select


@pytest.fixture
def colleague(empty, other):
    return empty.share_with(other, "analyst")


@pytest.fixture
def outline(page, empty, colleague):
    empty.post("tasks/paste/", text="1\tA\n2\tB\n2.1\tC\n3\tD")
    page.goto(f"{empty.pages}tasks/")
    expect(page.locator("#likeliest")).to_be_visible()
    return page


def test_a_step_being_typed_in_is_not_saved_over_what_a_refresh_brought(outline, empty, colleague):
    colleague.patch(f"tasks/{empty.task('2')}/", title="Theirs")
    outline.get_by_label("Task 1").fill("Above")
    outline.get_by_label("Task 2", exact=True).focus()
    # Never pausing, so that the refresh after the first save comes before this one's save.
    outline.get_by_label("Task 2", exact=True).fill("")
    with outline.expect_response("**/tasks/rows/"):
        outline.keyboard.type("m" * 30, delay=100)
    expect(outline.locator("#conflict td").last).to_have_text("Theirs")
    outline.get_by_role("button", name="Use theirs").click()
    assert_outline(outline, empty, ["1 Above", "2 Theirs", "2.1 C", "3 D"])


def test_editing_beneath_a_deleted_task_brings_it_back_in_its_place(outline, empty, colleague):
    colleague.delete(f"tasks/{empty.task('2')}/")
    outline.get_by_label("Task 2.1").fill("Mine")
    expect(outline.get_by_role("dialog")).to_contain_text("Another user: Deleted task “B”")
    assert_accessible(outline)
    outline.get_by_role("button", name="Bring it back").click()
    assert_outline(outline, empty, ["1 A", "2 B", "2.1 Mine", "3 D"])
    assert "brought this back already" in colleague.undo(status=409)["detail"]


def test_what_is_left_deleted_comes_back_once_with_an_undo(outline, empty, colleague):
    colleague.delete(f"tasks/{empty.task('2')}/")
    outline.get_by_label("Task 2.1").fill("Mine")
    outline.get_by_role("button", name="Leave it deleted").click()
    assert_outline(outline, empty, ["1 A", "2 D"])
    colleague.undo()
    come_back_to(outline)
    assert_outline(outline, empty, ["1 A", "2 B", "2.1 C", "3 D"])


def test_a_new_step_beneath_a_deleted_task_takes_its_place(outline, empty, colleague):
    colleague.delete(f"tasks/{empty.task('2')}/")
    outline.get_by_label("Task 2.1").focus()
    outline.keyboard.type("\nNew")
    expect(outline.locator("#toast")).to_contain_text("stands in its place")
    assert_outline(outline, empty, ["1 A", "2 New", "3 D"])


def test_deleting_a_task_asks_about_a_change_beneath_it(outline, empty, colleague):
    colleague.patch(f"tasks/{empty.task('2.1')}/", title="Theirs")
    outline.get_by_label("Task 2", exact=True).press("Control+Shift+Backspace")
    expect(outline.get_by_role("dialog")).to_contain_text("Another user: Changed task “Theirs”")
    outline.get_by_role("dialog").get_by_role("button", name="Cancel").click()
    assert_outline(outline, empty, ["1 A", "2 B", "2.1 Theirs", "3 D"])


def test_deleting_ones_own_changes_asks_nothing(outline, empty):
    outline.get_by_label("Task 2.1").fill("Mine")
    outline.get_by_label("Task 2", exact=True).press("Control+Shift+Backspace")
    assert_outline(outline, empty, ["1 A", "2 D"])


def test_a_move_does_not_take_back_someone_elses(outline, empty, colleague):
    colleague.patch(f"tasks/{empty.task('3')}/", after=None)
    outline.get_by_label("Task 3").press("Alt+Shift+ArrowRight")
    expect(outline.locator("#toast")).to_contain_text("Someone has changed this")
    assert_outline(outline, empty, ["1 D", "2 A", "3 B", "3.1 C"])


@pytest.fixture
def trees(colleague):
    trees = Trees(colleague)
    trees.events(valve=0.02, alarm=0.1, hose=0.3)
    trees.gate("both", "and", "valve, alarm")
    trees.gate("top", "or", "both, hose")
    return trees


def test_deleting_a_gate_asks_about_a_change_beneath_it(page, trees):
    page.goto(f"{trees.study.pages}trees/{trees.nodes()['top']['id']}/")
    select(page, "both")
    trees.change("valve", value=0.05)
    page.keyboard.press("Delete")
    expect(page.get_by_role("dialog")).to_contain_text("Changed gate or event “valve”")
    assert "valve" in trees.nodes()
    page.get_by_role("button", name="Go ahead").click()
    expect(box(page, "both")).to_have_count(0)
    assert trees.nodes().keys() == {"top", "hose"}


def test_a_table_row_deleted_elsewhere_is_brought_back_to_its_gate(page, trees):
    page.goto(f"{trees.study.pages}trees/events/")
    trees.study.post(f"tree-nodes/{trees.nodes()['top']['id']}/remove-input/", 200, name="hose")
    page.locator("tr:has([value=hose])").get_by_label("Label").fill("Hose bursts")
    page.get_by_role("button", name="Bring it back").click()
    wait_until_saved(page)
    assert trees.nodes()["top"]["inputs"] == ["both", "hose"]
    assert trees.nodes()["hose"]["label"] == "Hose bursts"


def test_a_refresh_leaves_a_half_typed_name_alone(page, trees):
    page.goto(f"{trees.study.pages}trees/events/")
    name = page.locator("[name=name][value=hose]")
    name.fill("half")
    expect(page.locator("#save-text")).to_have_text("Saves when you leave the field")
    trees.change("hose", name="pipe")
    trees.change("valve", label="Sticks")
    come_back_to(page)
    expect(page.locator("#conflict td")).to_have_count(0)
    page.evaluate("document.body.dispatchEvent(new Event('changed-elsewhere'))")
    expect(page.locator("tr:has([value=valve])").get_by_label("Label")).to_have_value("Sticks")
    name.press("Tab")
    expect(page.locator("#conflict td")).to_have_text(["Name", "half", "pipe"])


@pytest.fixture
def two_tasks(grinding, panel):
    """An expert who has answered all of the first task, on a phone that is at the second."""
    first, second = grinding.task("0"), grinding.task("1")
    grinding.patch(f"tasks/{second}/", asked=True)
    keys = [each["key"] for each in panel[0].open()["conditions"]]
    panel[0].answer(*({"task": first, "condition": key, "score": 80} for key in keys))

    def answer_seven_elsewhere():
        panel[0].answer(*({"task": second, "condition": key, "score": 20} for key in keys[:7]))

    def scores():
        rows = {a["condition"]: a["score"] for a in grinding.all("answers/") if a["task"] == second}
        return [rows.get(key) for key in keys]

    return answer_seven_elsewhere, scores


@pytest.mark.parametrize(("kept", "score"), [("saved from elsewhere", 20), ("on this device", 80)])
def test_a_phone_left_open_asks_before_it_replaces_answers(phone, panel, two_tasks, kept, score):
    answer_seven_elsewhere, scores = two_tasks
    page = phone(panel[0].link)
    page.get_by_role("button", name="Carry on").click()
    answer_seven_elsewhere()
    page.get_by_role("button", name="for all 9 questions").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Which answer should stand?")
    expect(page.locator("#screen .card")).to_have_count(7)
    assert scores() == [20] * 7 + [80] * 2
    assert_accessible(page)
    page.get_by_role("button", name=kept).click()
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert scores() == [score] * 7 + [80] * 2


def test_a_phone_that_is_picked_up_again_learns_of_other_answers(phone, panel, two_tasks):
    page = phone(panel[0].link)
    page.get_by_role("button", name="Carry on").click()
    two_tasks[0]()
    come_back_to(page)
    expect(page.locator("#contents")).to_have_text("16 of 18 answered")
    expect(page.get_by_label("Score from 0 to 100")).to_have_value("20")


def test_an_expert_who_has_finished_is_told_of_new_questions(page, phone, grinding, panel):
    panel[0].client.post("/api/v1/questionnaire/finish/", {"round": panel[0].round})
    grinding.patch(f"tasks/{grinding.task('1')}/", asked=True)
    page.goto(f"{grinding.pages}panel/")
    expect(page.locator(f"#progress-{panel[0].id}")).to_contain_text("9 questions added since")
    expert = phone(panel[0].link)
    expect(expert.locator("#screen")).to_contain_text("9 questions have been added")
    expert.get_by_role("button", name="Answer the new questions").click()
    expect(expert.locator("#screen")).to_contain_text("Task 2 of 2")
