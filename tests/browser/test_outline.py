import random

import pytest
from playwright.sync_api import expect

from tests.browser.checks import paste, wait_until_saved


def shown(page):
    rows = page.locator("#outline tbody tr:not(:first-child) .what")
    return rows.evaluate_all(
        "all => all.map(r => `${r.children[1].innerText} ${r.children[2].value}`)"
    )


def assert_outline(page, study, expected):
    expect(page.locator("#outline tbody tr")).to_have_count(len(expected) + 1)
    wait_until_saved(page)
    assert shown(page) == expected
    assert study.outline() == expected


@pytest.fixture
def outline(page, empty):
    empty.post("tasks/paste/", text="A\nB\nC")
    page.goto(f"{empty.pages}tasks/")
    page.get_by_label("Task 2").focus()
    return page


def test_indent_move_delete_undo_and_redo(outline, empty):
    press = outline.keyboard.press
    press("Alt+Shift+ArrowRight")
    assert_outline(outline, empty, ["1 A", "1.1 B", "2 C"])
    press("ArrowUp")
    press("Alt+Shift+ArrowDown")
    assert_outline(outline, empty, ["1 C", "2 A", "2.1 B"])
    press("Control+Shift+Backspace")
    assert_outline(outline, empty, ["1 C"])
    press("Control+z")
    assert_outline(outline, empty, ["1 C", "2 A", "2.1 B"])
    press("Control+z")
    press("Control+z")
    assert_outline(outline, empty, ["1 A", "2 B", "3 C"])
    press("Control+y")
    assert_outline(outline, empty, ["1 A", "1.1 B", "2 C"])


def test_a_new_row_left_empty_is_not_stored(outline, empty):
    outline.keyboard.press("Enter")
    outline.keyboard.press("ArrowDown")
    outline.keyboard.type("!")
    assert_outline(outline, empty, ["1 A", "2 B", "3 C!"])


@pytest.mark.parametrize("seed", range(3))
def test_fast_editing_offline_reaches_the_server_as_shown(outline, empty, seed):
    rng = random.Random(seed)
    moves = [f"Alt+Shift+Arrow{way}" for way in ("Right", "Right", "Left", "Up", "Down")]
    outline.context.set_offline(seed > 0)
    for count in range(50):
        key = rng.choice(
            [*moves, "ArrowUp", "ArrowDown", "add", "add", "add", "Control+Shift+Delete"]
        )
        if key == "add":
            outline.keyboard.type(f"\nStep {count}")
        else:
            outline.keyboard.press(key)
    expected = shown(outline)
    outline.context.set_offline(False)
    assert_outline(outline, empty, expected)


def test_pasting_rows_with_a_mistake_keeps_them_for_mending(outline, empty):
    rows = "1\tOpen\r\n1.1\tUnlock\tExecute\tE5\r\n1.2\tLook\tObsrve\tO3\r\n"
    paste(outline, rows)
    expect(outline.locator("#paste [data-error=text]")).to_contain_text("Row 3, Activity")
    expect(outline.locator("#paste")).to_contain_text("Did you mean “Observe”?")
    box = outline.get_by_label("Rows", exact=True)
    box.fill(box.input_value().replace("Obsrve", "Observe"))
    outline.get_by_role("button", name="Add the rows").click()
    assert_outline(outline, empty, ["1 A", "2 B", "3 Open", "3.1 Unlock", "3.2 Look", "4 C"])
    outline.locator("#toast").get_by_role("button", name="Undo").click()
    assert_outline(outline, empty, ["1 A", "2 B", "3 C"])


def test_pasting_a_block_fills_the_cells(outline, empty):
    outline.get_by_label("Activity 2").focus()
    paste(outline, "Verify\tO2\nPlan\tguess")
    expect(outline.locator("#toast")).to_contain_text("Nothing was pasted: “guess” in row 2")
    paste(outline, "Verify\tO2\nPlan\tInadequate plan\n")
    wait_until_saved(outline)
    stored = [(task["activity"], task["failure"]) for task in empty.all("tasks/")[1:]]
    assert stored == [("", ""), ("verify", "O2"), ("plan", "P2")]


def test_a_failed_save_keeps_the_text_and_is_made_once(outline, empty):
    def lose_the_answer(route):
        route.fetch()
        route.abort()

    outline.route("**/api/v1/**", lose_the_answer)
    outline.keyboard.type("\nTyped in a tunnel")
    expect(outline.locator("#save-text")).to_contain_text("Not saved")
    expect(outline.get_by_text("may not include your latest changes")).to_be_visible()
    outline.unroute_all(behavior="wait")
    assert_outline(outline, empty, ["1 A", "2 B", "3 Typed in a tunnel", "4 C"])


@pytest.mark.parametrize(("choice", "kept"), [("Keep mine", "Mine"), ("Use theirs", "Theirs")])
def test_a_clash_offers_both_values(outline, empty, choice, kept):
    expect(outline.locator("#likeliest")).to_be_visible()
    empty.patch(f"tasks/{empty.task('2')}/", title="Theirs")
    outline.get_by_label("Task 2").fill("Mine")
    expect(outline.locator("#conflict td")).to_have_text(["Task", "Mine", "Theirs"])
    outline.get_by_role("button", name=choice).click()
    assert_outline(outline, empty, ["1 A", f"2 {kept}", "3 C"])


def test_changes_to_other_fields_and_rows_merge(outline, empty):
    empty.patch(f"tasks/{empty.task('2')}/", activity="scan")
    empty.post("tasks/", title="First", after=None)
    outline.get_by_label("Task 2").fill("Mine")
    assert_outline(outline, empty, ["1 First", "2 A", "3 Mine", "4 C"])
    expect(outline.get_by_label("Activity 3")).to_have_value("scan")


def test_a_long_outline_turns_its_pages(page, empty):
    empty.post("tasks/paste/", text="\n".join(f"Step {n}" for n in range(1, 451)))
    page.goto(f"{empty.pages}tasks/#task-{empty.task('399')}")
    page.get_by_label("Task 399").focus()
    page.keyboard.press("ArrowDown")
    expect(page.get_by_label("Task 400")).to_be_focused()
    expect(page.locator("#outline-pager")).to_contain_text("Rows 401 to 451 of 451")


def test_a_viewer_reads_but_cannot_type(open_page, grinding, other):
    grinding.share_with(other, "viewer")
    page = open_page(other)
    page.goto(f"{grinding.pages}tasks/")
    expect(page.locator("#likeliest")).to_contain_text("2.80E-01")
    expect(page.get_by_label("Task 1.3")).not_to_be_editable()
    expect(page.get_by_role("button", name="Add step")).to_have_count(0)


def test_a_held_backspace_deletes_no_row(outline, empty):
    outline.keyboard.press("End")
    for _ in range(6):
        outline.keyboard.down("Backspace")
    outline.keyboard.up("Backspace")
    assert_outline(outline, empty, ["1 A", "2 ", "3 C"])


def test_undo_works_on_a_persian_keyboard(outline, empty):
    outline.keyboard.press("Alt+Shift+ArrowRight")
    wait_until_saved(outline)
    outline.get_by_label("Task 1.1").dispatch_event(
        "keydown", {"key": "ظ", "code": "KeyZ", "ctrlKey": True}
    )
    expect(outline.get_by_label("Task 3")).to_be_visible()
    assert_outline(outline, empty, ["1 A", "2 B", "3 C"])


def test_rows_typed_around_one_deleted_elsewhere_are_kept(outline, empty):
    expect(outline.locator("#likeliest")).to_be_visible()
    empty.delete(f"tasks/{empty.task('2')}/")
    outline.context.set_offline(True)
    outline.keyboard.press("End")
    outline.keyboard.type("!\nD\nE")
    outline.context.set_offline(False)
    outline.get_by_role("button", name="Bring it back").click()
    assert_outline(outline, empty, ["1 A", "2 B!", "3 D", "4 E", "5 C"])


def test_a_delete_spares_steps_that_the_page_has_not_shown(outline, empty):
    expect(outline.locator("#likeliest")).to_be_visible()
    empty.post("tasks/", title="Theirs", parent=empty.task("2"))
    outline.keyboard.press("Control+Shift+Backspace")
    expect(outline.locator("#toast")).to_contain_text("so it was kept")
    assert_outline(outline, empty, ["1 A", "2 B", "2.1 Theirs", "3 C"])
