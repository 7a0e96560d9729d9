"""A closed round keeps who counted, and with what weight."""

import pytest
from django.core.management import call_command

from tests.apps.archives.files import Opened, exported, imported, refusal
from tests.apps.scenes import ENOUGH, TIME, TOO_LITTLE
from tests.clients import ExpertClient, StudyClient

# The step's probability is 0.15 with too little time and 0.015 with enough.
ALL_FOUR = "4.88E-02"  # (0.15 + 3 × 0.015) / 4
WITHOUT_THE_FIRST = "1.50E-02"


@pytest.fixture
def experts(scene, empty):
    empty.patch(f"tasks/{scene.goal}/", asked=True)
    levels = {"Operator": TOO_LITTLE, "Supervisor": ENOUGH, "Fitter": ENOUGH, "Trainer": ENOUGH}
    return [scene.expert(name, level) for name, level in levels.items()]


def leave_out(study, expert):
    study.patch(f"experts/{expert}/", left_out_because="New to the job")


def first_round(study):
    goal = study.task("0")
    pages = ("panel/results/", f"panel/results/{goal}/", f"cream/{goal}/")
    return [study.page(f"{page}?round=1") for page in pages]


@pytest.mark.parametrize("change", [{"left_out_because": "New to the job"}, {"weight": 5}])
def test_changing_an_expert_leaves_a_closed_round_as_it_was(scene, empty, experts, change):
    comparison = scene.comparison(labels=["A", "B"]).removeprefix("comparisons/")
    scene.judge([9], expert=experts[0])
    scene.judge([1], expert=experts[1])
    empty.post("rounds/")
    before = first_round(empty), empty.page(f"weights/{comparison}?round=1")
    assert all(ALL_FOUR in page for page in before[0])
    empty.patch(f"experts/{experts[0]}/", **change)
    assert (first_round(empty), empty.page(f"weights/{comparison}?round=1")) == before
    assert ALL_FOUR not in empty.page("panel/results/")


def test_the_head_count_does_not_give_away_who_was_left_out(empty, experts):
    empty.post("rounds/")
    leave_out(empty, experts[0])
    [earlier] = ExpertClient(empty, experts[1]).open()["earlier"]
    assert (earlier["condition"], earlier["spread"]) == (TIME, [3, 0, 1])


def test_the_last_round_stays_too_and_the_study_moves_on(scene, empty, experts):
    version = empty.get(f"experts/{experts[0]}/")["version"]
    empty.patch(scene.round(), closed=True)
    empty.patch(f"experts/{experts[0]}/", version=version, left_out_because="New to the job")
    assert all(ALL_FOUR in page for page in first_round(empty))
    now = empty.page("panel/results/")
    assert WITHOUT_THE_FIRST in now
    assert "has changed since round 1 closed" in now
    empty.patch(scene.round(), closed=False)
    empty.post("rounds/")
    assert not any(ALL_FOUR in page for page in first_round(empty))


def test_undo_and_restore_do_not_reach_into_a_closed_round(empty, experts):
    path = f"experts/{experts[0]}/"
    empty.patch(path, weight=5)
    heavy = empty.entry
    empty.patch(path, weight=1)
    light = empty.entry
    empty.post("rounds/")
    before = first_round(empty)
    empty.undo(light)
    assert first_round(empty) == before
    empty.patch(path, weight=2)
    item = {"model": "experts.expert", "id": experts[0], "version": empty.get(path)["version"]}
    empty.post(f"history/{heavy}/restore/", 204, **item)
    assert (empty.get(path)["weight"], first_round(empty)) == (5, before)


def test_a_round_that_an_undo_closes_is_kept_like_any_other(scene, empty, experts):
    empty.patch(scene.round(), closed=True)
    empty.patch(scene.round(), closed=False)
    empty.undo()
    leave_out(empty, experts[0])
    assert all(ALL_FOUR in page for page in first_round(empty))


def test_deleting_an_expert_changes_no_closed_round(scene, empty, experts):
    silent = scene.expert("Manager")
    empty.post("rounds/")
    before = first_round(empty)
    empty.delete(f"experts/{experts[0]}/", 409)
    empty.delete(f"experts/{silent}/")
    empty.undo()
    leave_out(empty, silent)
    assert first_round(empty) == before


def test_it_travels_in_an_archive_and_a_fresh_copy_drops_it(api, empty, experts):
    empty.post("rounds/")
    leave_out(empty, experts[0])
    assert all(ALL_FOUR in page for page in first_round(imported(api, exported(empty))))
    copy = StudyClient(api, empty.post("copy/", name="Next year", with_answers=False)["id"])
    assert [row["closed_rounds"] for row in Opened(exported(copy))["expert"]] == [{}] * 4


@pytest.mark.parametrize(
    ("kept", "cause"),
    [
        ({"2": {"weight": 1, "left_out_because": ""}}, "Name only rounds that are closed."),
        ({"1": {"weight": 0, "left_out_because": ""}}, "0.001"),
        ({"1": {"weight": 1}}, "Each closed round has these fields"),
        ([], "an object for each closed round"),
    ],
)
def test_an_archive_with_a_damaged_round_is_refused(api, empty, experts, kept, cause):
    empty.post("rounds/")
    opened = Opened(exported(empty))
    opened["expert"][0]["closed_rounds"] = kept
    assert cause in refusal(api, opened.packed())


@pytest.mark.django_db(transaction=True)
def test_an_older_database_keeps_the_figures_that_it_showed(scene, empty, experts):
    partial = scene.with_a_partial_matrix()
    whole = scene.comparison(labels=["A", "B"])
    scene.judge([3], expert=experts[1])
    for path in (partial, whole):
        empty.patch(path, aggregation="priorities")
    empty.post("rounds/")
    for app in ("experts", "comparisons"):
        call_command("migrate", app, "0001", verbosity=0)
    call_command("migrate", verbosity=0)
    leave_out(empty, experts[0])
    assert all(ALL_FOUR in page for page in first_round(empty))
    assert scene.weights(partial) == pytest.approx([1 / 3] * 3)
    assert not empty.get(whole)["needs_every_expert"]
