"""One gesture has one effect, and there is a way back."""

import re

import pytest
from playwright.sync_api import expect

from tests.apps.fault_trees.trees import Trees
from tests.browser.checks import double_click, wait_until_saved
from tests.browser.test_outline import assert_outline
from tests.browser.test_trees import box, select


def undo(page):
    page.locator("#toast").get_by_role("button", name="Undo").click()


@pytest.fixture
def trees(empty):
    trees = Trees(empty)
    trees.events(valve=0.02, alarm=0.1, hose=0.3)
    trees.gate("both", "and", "valve, alarm")
    trees.gate("top", "or", "both, hose")
    return trees


@pytest.mark.parametrize("gesture", ["double click", "held key"])
def test_delete_in_a_tree_takes_one_box(page, trees, gesture):
    before = trees.nodes().keys()
    page.goto(f"{trees.study.pages}trees/{trees.nodes()['top']['id']}/")
    select(page, "valve")
    if gesture == "double click":
        page.get_by_role("button", name="Delete").dblclick()
    else:
        page.keyboard.down("Delete")
        expect(box(page, "valve")).to_have_count(0)
        page.keyboard.down("Delete")
        page.keyboard.up("Delete")
    select(page, "hose")  # Behind any second deletion, in the editor's queue.
    assert before - trees.nodes().keys() == {"valve"}
    undo(page)
    expect(box(page, "valve")).to_have_count(1)


@pytest.mark.parametrize("reloads_between", [False, True])
def test_a_double_click_deletes_one_row_and_keeps_its_undo(page, empty, reloads_between):
    for name in "abc":
        empty.post("tree-parameters/", name=name, value="1")
    page.goto(f"{empty.pages}trees/parameters/")

    def between():
        if reloads_between:
            expect(page.locator("#toast")).to_be_visible()

    double_click(page, page.get_by_role("button", name="Delete this row").first, between)
    expect(page.locator("#toast")).to_contain_text("Row deleted")
    assert [row["name"] for row in empty.all("tree-parameters/")] == ["b", "c"]
    undo(page)
    expect(page.locator("[name=name][value=a]")).to_be_visible()


def test_a_double_click_deletes_one_step(page, empty):
    empty.post("tasks/paste/", text="A\nB\nC")
    page.goto(f"{empty.pages}tasks/")
    page.get_by_label("Task 3").focus()
    page.get_by_role("button", name="Delete").dblclick()
    assert_outline(page, empty, ["1 A", "2 B"])


def test_a_double_tap_answers_one_question(phone, grinding, panel):
    grinding.patch(f"tasks/{grinding.task('1')}/", asked=True)
    keys = [each["key"] for each in panel[0].open()["conditions"]]
    panel[0].answer(*({"task": grinding.task("0"), "condition": k, "score": 80} for k in keys))
    page = phone(panel[0].link, has_touch=True)
    page.get_by_role("button", name="Carry on").click()
    # Both at once, and each counted as a first click, as an iPhone does.
    page.get_by_role("button", name="Same as the previous task: 80").evaluate(
        """(button) => {
            const { x, y } = button.getBoundingClientRect();
            const place = { clientX: x + 40, clientY: y + 20 };
            const tap = { ...place, detail: 1, bubbles: true, cancelable: true };
            const under = () => document.elementFromPoint(tap.clientX, tap.clientY);
            for (const _ of [1, 2]) under().dispatchEvent(new MouseEvent("click", tap));
        }"""
    )
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert len(grinding.all("answers/")) == 10


def test_a_double_tap_on_a_side_chooses_no_strength(phone, grinding, panel):
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=False)
    grinding.post("comparisons/", name="Hazards", labels=["Noise", "Heat"], asked=True)
    page = phone(panel[0].link)
    page.get_by_role("button", name="Start").click()
    # As if the first tap had scrolled the strengths to where the finger is.
    page.evaluate(
        """() => {
            const tap = { clientX: 90, clientY: 300, detail: 1, bubbles: true, cancelable: true };
            for (const label of [".choice", ".strengths .choice"]) {
                document.querySelector(label).dispatchEvent(new MouseEvent("click", tap));
            }
        }"""
    )
    expect(page.get_by_label("Noise")).to_be_checked()
    expect(page.get_by_label("Slightly")).not_to_be_checked()


def test_a_double_click_on_skip_passes_one_question(phone, panel):
    questions = [each["question"] for each in panel[0].open()["conditions"]]
    page = phone(panel[0].link)
    page.get_by_role("button", name="Start").press("Enter")
    page.get_by_role("button", name="Skip").dblclick()
    expect(page.get_by_role("heading", level=1)).to_have_text(questions[1])


def test_the_phones_back_button_goes_to_the_screen_before(phone, panel):
    questions = [each["question"] for each in panel[0].open()["conditions"]]
    page = phone(panel[0].link)
    heading = page.get_by_role("heading", level=1)
    page.get_by_role("button", name="Start").click()
    page.get_by_role("radio", name=re.compile("^Deficient")).check()
    page.get_by_role("button", name="Next").click()
    page.go_back()
    expect(heading).to_have_text(questions[0])
    expect(page.get_by_role("radio", name=re.compile("^Deficient"))).to_be_checked()
    page.go_back()
    expect(heading).to_have_text("Grinding in a workshop")
    page.go_forward()
    expect(heading).to_have_text(questions[0])


@pytest.mark.parametrize("half", ["", "150"])
def test_half_a_score_leaves_the_saved_one(phone, grinding, panel, half):
    panel[0].answer({"task": grinding.task("0"), "condition": "organisation", "score": 40})
    page = phone(panel[0].link)
    page.get_by_role("button", name="Grind a workpiece").click()
    page.get_by_label("Score from 0 to 100").fill("")
    page.keyboard.type(half, delay=300)
    expect(page.locator("#screen")).to_contain_text("your answer stays: 40")
    expect(page.get_by_role("status")).to_have_text("Saved")
    assert [each["score"] for each in grinding.all("answers/")] == [40]


def test_half_a_judgment_leaves_the_saved_one(phone, grinding, panel):
    grinding.patch(f"tasks/{grinding.task('0')}/", asked=False)
    grinding.post("comparisons/", name="Hazards", labels=["Noise", "Heat"], asked=True)
    page = phone(panel[0].link)
    page.get_by_role("button", name="Start").click()
    page.get_by_label("They matter equally").check()
    page.get_by_label("Noise").check()
    page.get_by_text("Add a comment").click()
    page.get_by_label("Comment").fill("Not sure how much.")
    expect(page.locator("#save-text")).to_have_text("Saved")
    assert [(j["value"], j["comment"]) for j in grinding.all("judgments/")] == [
        (1, "Not sure how much.")
    ]


@pytest.fixture
def answers_page(page, grinding, panel):
    task = grinding.task("0")
    # With a second expert, no change here passes the rating between panel and analyst.
    for expert in panel[:2]:
        expert.answer(
            {"task": task, "condition": "organisation", "level": "very_efficient"},
            {"task": task, "condition": "working_conditions", "score": 40},
        )
    page.goto(f"{grinding.pages}panel/experts/{panel[0].id}/")

    def stored():
        expect(page.locator("#save-text")).to_have_text(re.compile("^(All changes saved|)$"))
        own = [a for a in grinding.all("answers/") if a["expert"] == panel[0].id]
        return [a["level"] or a["score"] for a in own]

    return stored


def test_arrow_keys_move_among_the_answers_and_change_none(page, answers_page):
    page.locator("[name=level]").first.focus()
    for key in ("ArrowUp", "ArrowLeft", "ArrowRight", "Home", "ArrowDown"):
        page.keyboard.press(key)
    expect(page.locator("[name=level]").nth(1)).to_be_focused()
    assert answers_page() == ["very_efficient", 40]


@pytest.mark.parametrize("waits", [False, True])
def test_unticking_does_not_know_gives_the_answer_back(page, answers_page, waits):
    for place in (0, 1):
        page.get_by_label("Does not know").nth(place).check()
        if waits:
            assert not answers_page()[place]
        page.get_by_label("Does not know").nth(place).uncheck()
    assert answers_page() == ["very_efficient", 40]


def test_a_replaced_answer_can_be_undone(page, answers_page):
    page.locator("[name=level]").first.select_option("")
    expect(page.locator("#toast")).to_contain_text("Very efficient")
    with page.expect_navigation():
        undo(page)
    assert answers_page() == ["very_efficient", 40]


def test_half_a_keyed_in_score_leaves_the_saved_one(page, grinding, answers_page):
    page.locator("[name=score]").fill("")
    page.keyboard.type("150", delay=1000)
    page.keyboard.press("Tab")
    expect(page.locator("body")).to_have_attribute("data-save", "refused")
    assert grinding.all("answers/")[1]["score"] == 40


def test_the_review_asks_nothing_about_leaving(page, open_page, grinding, other):
    grinding.share_with(other, "reviewer")
    reviewer, asked = open_page(other), []
    for each in (page, reviewer):
        each.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.goto(f"{grinding.pages}review/")
    with page.expect_navigation():
        page.get_by_role("button", name="Submit revision 1").dblclick()
    [revision] = grinding.all("revisions/")
    reviewer.goto(f"{grinding.pages}review/revisions/{revision['id']}/")
    reviewer.locator(".write > summary").first.click()
    reviewer.get_by_label("Your comment").first.fill("Why?")
    with reviewer.expect_navigation():
        reviewer.get_by_role("button", name="Send").first.click()
    reviewer.get_by_label("Approve").check()
    with reviewer.expect_navigation():
        reviewer.get_by_role("button", name="Record the decision").click()
    assert asked == []


def test_a_comment_sent_again_after_a_reload_is_stored_once(page, grinding):
    revision = grinding.post("revisions/")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(f"{grinding.pages}review/revisions/{revision['id']}/")
    page.locator(".comments .write > summary").first.click()
    page.get_by_label("Your comment").first.fill("Why?")
    page.route("**/comments/", lambda route: (route.fetch(), route.abort()))
    page.get_by_role("button", name="Send").first.click()
    expect(page.locator("#save-text")).to_contain_text("no connection")
    page.unroute_all(behavior="wait")
    page.reload()
    with page.expect_navigation():
        page.get_by_role("button", name="Send").first.click()
    assert [each["text"] for each in grinding.all("comments/")] == ["Why?"]


def test_typing_a_code_or_words_picks_that_failure_type(page, empty):
    typed = {"I1": "I1", "O2": "O2", "e5": "E5", "Inad": "P2", "no": "none", "I9": ""}
    empty.post("tasks/paste/", text="\n".join(f"Step {n}" for n in range(len(typed))))
    page.goto(f"{empty.pages}tasks/")
    page.get_by_label("Failure 1").focus()
    for text in typed:
        page.keyboard.type(text)
        page.keyboard.press("ArrowDown")
    wait_until_saved(page)
    assert [task["failure"] for task in empty.all("tasks/")[1:]] == list(typed.values())


def test_typing_into_the_open_list_picks_by_code_too(page, empty):
    empty.post("tasks/paste/", text="A")
    page.goto(f"{empty.pages}tasks/")
    page.get_by_label("Failure 1").click()
    page.keyboard.type("I1\n")
    expect(page.get_by_label("Failure 1")).to_have_value("I1")


def test_a_name_that_is_too_long_is_refused_once_and_holds_up_nothing(page, empty):
    empty.post("tasks/paste/", text="A")
    page.goto(f"{empty.pages}tasks/")
    too_long = []
    page.on("request", lambda sent: "x" * 2001 in (sent.post_data or "") and too_long.append(sent))
    page.get_by_label("Task 1").press("Enter")
    page.keyboard.insert_text("x" * 2001)
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("Beneath\n")
    page.keyboard.press("Shift+Tab")
    page.keyboard.type("After")
    expect(page.get_by_text("no more than 2000 characters")).to_be_visible()
    expect(page.get_by_text("saved once the task above it is")).to_be_visible()
    with page.expect_response(lambda got: got.status == 201):
        page.keyboard.type("!")
    expect(page.locator("body")).to_have_attribute("data-save", "refused")
    assert empty.outline() == ["1 A", "2 After!"]
    assert len(too_long) == 1
    page.get_by_label("Task 2", exact=True).fill("Short")
    assert_outline(page, empty, ["1 A", "2 Short", "2.1 Beneath", "3 After!"])
