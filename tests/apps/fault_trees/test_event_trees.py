import pytest

from tests.apps.fault_trees.trees import near


class Sketch:
    def __init__(self, trees, frequency, **headings):
        self.study = study = trees.study
        self.id = study.post("event-trees/", label="Trip")["id"]
        self.path = f"event-trees/{self.id}/"
        study.patch(
            f"initiating-events/{study.all('initiating-events/')[-1]['id']}/", value=frequency
        )
        self.headings = [
            study.post("event-tree-headings/", tree=self.id, label=label, node=node)["id"]
            for label, node in headings.items()
        ]

    def act(self, action, address, status=200, **more):
        shape = self.study.get(self.path)["shape"]
        return self.study.post(
            f"{self.path}{action}/", status, **{"shape": shape} | more, address=address
        )


def end(trees, **states):
    for name, state in states.items():
        trees.study.patch(trees.path(name, "sequences"), end_state=state)


@pytest.fixture
def sketch(trees):
    """Cooling fails with power or pump, and then the backup with power or valve."""
    trees.events(power=0.01, pump=0.1, valve=0.2)
    trees.gate("cooling", "or", "power, pump")
    trees.gate("backup", "or", "power, valve")
    return Sketch(trees, 2, Cooling="cooling", Backup="backup")


def test_sequences_are_exact_where_their_trees_share_an_event(trees, sketch):
    end(trees, S2="ok", S3="Damage")
    found = [trees.value(f"sequence:S{n}") for n in (1, 2, 3)]
    assert found == near([2 * 0.99 * 0.9, 2 * 0.99 * 0.1 * 0.8, 2 * (0.01 + 0.99 * 0.02)])
    assert trees.value("end:OK") == near(found[0] + found[1])
    assert trees.improvements()["of"] == "end:Damage"


def test_an_end_state_adds_up_over_trees_and_needs_every_frequency(trees, sketch):
    second = Sketch(trees, "", Valve="valve")
    end(trees, S3="Damage", S5="damage ")
    assert "frequency for each" in trees.outcome("end:Damage")["lacks"][0]
    assert trees.outcome("sequence:S5")["is_frequency"] is False
    trees.study.patch(trees.path("IE2", "initiating-events"), value="0,5")
    total = 2 * 0.0298 + 0.5 * 0.2
    found = trees.outcome("end:Damage")
    assert found["value"] == near(total)
    assert "no end state yet, and so in no total: 1" in found["warnings"][0]

    listed = trees.ask("cut-sets", "end:Damage")["sets"]
    assert [(each["events"], each["value"]) for each in listed] == [
        (["valve"], near(0.1)),
        (["pump", "valve"], near(0.04)),
        (["power"], near(0.02)),
    ]
    valve = next(
        row for row in trees.ask("importance", "end:Damage")["events"] if row["event"] == "valve"
    )
    failed, sound = 2 * (1 - 0.99 * 0.9) + 0.5, 2 * 0.01
    assert [valve[key] for key in ("raw", "rrw", "fussell_vesely", "birnbaum")] == near(
        [failed / total, total / sound, 1 - sound / total, failed - sound]
    )
    trees.study.post("event-tree-headings/", tree=second.id, label="Unfinished", node="")
    assert "has no gate or event" in trees.outcome("end:Damage")["lacks"][0]


def test_splitting_joining_and_a_fork_of_its_own(trees, sketch):
    stale = trees.study.get(sketch.path)["shape"]
    sketch.act("split", [0], heading=sketch.headings[1])
    assert trees.value("sequence:S4") == near(2 * 0.99 * 0.9 * 0.2)
    sketch.act("join", [0], 409, shape=stale)
    sketch.act("split", [0], 409, heading=sketch.headings[0])
    sketch.act("split", [7], 409, heading=sketch.headings[1])
    sketch.act("use-node", "1", node="valve")
    assert trees.value("sequence:S3") == near(2 * (1 - 0.99 * 0.9) * 0.2)
    sketch.act("join", [])
    assert [row["name"] for row in trees.study.all("sequences/")] == ["S1", "S4"]
    assert trees.value("sequence:S4") == near(2 * (1 - 0.99 * 0.8))
    trees.study.undo()
    assert len(trees.study.all("sequences/")) == 4


def test_headings_move_and_go_with_their_forks(trees, sketch):
    first, second = (f"event-tree-headings/{each}/" for each in sketch.headings)
    assert "forks at both" in trees.study.post(f"{second}move-left/", 409)["detail"]
    trees.study.delete(second)
    assert trees.value("sequence:S2") == near(2 * (1 - 0.99 * 0.9))
    spare = trees.study.post("event-tree-headings/", tree=sketch.id, label="Spare", fork=False)
    trees.study.post(f"event-tree-headings/{spare['id']}/move-left/", 200)
    assert [row["label"] for row in trees.study.all("event-tree-headings/")] == ["Spare", "Cooling"]
    assert "No gate or event" in trees.study.patch(first, 400, node="nothing")["node"][0]
    trees.study.delete(sketch.path)
    assert trees.study.all("sequences/") == trees.study.all("initiating-events/") == []
    assert trees.value("gate:cooling") == near(0.109)


def test_a_sequence_continues_in_another_tree(trees, sketch):
    second = Sketch(trees, 1, Valve="valve")
    trees.study.patch(trees.path("S1", "sequences"), continues_in=second.id)
    assert trees.value("sequence:IE1.S5") == near(2 * 0.99 * 0.9 * 0.2)
    assert trees.value("sequence:IE2.S5") == near(0.2)
    assert "IE1.S5" in trees.study.page(f"trees/{second.path}")
    assert "S1" in trees.study.delete(second.path, 409)["detail"]
    trees.study.patch(trees.path("S5", "sequences"), continues_in=sketch.id)
    assert "loop" in trees.study.page(f"trees/{sketch.path}")


def test_a_fork_takes_a_third_state_which_can_be_changed_and_removed(trees):
    trees.events(pump=0.1)
    sketch = Sketch(trees, 2, Cooling="pump")
    assert "from 0 to 1" in str(sketch.act("add-path", [], 400, state="half", probability="2"))
    sketch.act("add-path", [], state="half", probability="0.2")
    sketch.act("add-path", [], 400, state="half", probability="0.2")

    def found(count=3):
        return [trees.value(f"sequence:S{n + 1}") for n in range(count)]

    assert found() == near([2 * 0.9 * 0.8, 2 * 0.1, 2 * 0.9 * 0.2])
    sketch.act("change-path", [2], state="half", outcome="success", probability="0.25")
    assert "Cooling add up to 1.05" in trees.study.page(f"trees/{sketch.path}")
    sketch.act("change-path", [0], state="fully", outcome="success", probability="3 / 4")
    assert "add up to 1" not in trees.study.page(f"trees/{sketch.path}")
    sketch.act("add-path", [], state="late", probability="1 / 3")
    assert found(4) == near([2 * 0.9 * 0.5, 2 * 0.1, 2 * 0.9 * 0.25, 2 * 0.9 * 0.25])
    sketch.act("remove-path", [3])
    sketch.act("change-path", [2], 400, state="half", outcome="")
    sketch.act("remove-path", [2])
    assert [each["name"] for each in trees.study.all("sequences/")] == ["S1", "S2"]


def test_two_paths_share_a_named_branch_and_its_edits(trees, sketch):
    sketch.act("name-branch", [1], name="Spare")
    sketch.act("change-path", [0], state="success", outcome="success", continues="Spare")
    assert trees.value("sequence:S3") == near(2 * (1 - 0.99 * 0.8))
    sketch.act("use-node", [], branch="Spare", node="valve")
    assert trees.value("sequence:S3") == near(2 * 0.2)
    loop = {"state": "failure", "outcome": "failure", "continues": "Spare", "branch": "Spare"}
    assert "back into itself" in sketch.act("change-path", [1], 400, **loop)["continues"][0]
