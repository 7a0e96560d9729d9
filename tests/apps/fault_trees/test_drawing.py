import random
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from tests.apps.fault_trees.trees import store
from tests.core.fault_trees.truth_table import gate


def boxes_of(trees, name, query=""):
    response = trees.study.client.get(
        f"{trees.study.pages}trees/{trees.nodes()[name]['id']}/diagram.svg?{query}"
    )
    svg = ElementTree.fromstring(response.content)
    found = []
    for group in svg.findall("{*}g"):
        x, y = map(float, re.findall(r"[-\d.]+", group.get("transform")))
        box = group.find("{*}rect")
        width, height = float(box.get("width")), float(box.get("height"))
        assert (
            x >= 0
            and x + width <= float(svg.get("width"))
            and y + height <= float(svg.get("height"))
        )
        found.append(
            (group.find("{*}title").text, x, y, width, height, box.get("stroke") == "#a8231a")
        )
    return found


@pytest.mark.parametrize("seed", range(3))
def test_no_boxes_overlap_and_a_repeated_gate_is_drawn_once(trees, seed):
    rng, events, gates = random.Random(seed), {f"e{n}": 0.01 for n in range(30)}, {}
    for name in (*(f"g{n}" for n in range(40)), "top"):
        beneath = rng.sample([*gates][-9:], min(len(gates), rng.randint(1, 3)))
        inputs = beneath + rng.sample([*events], rng.choice([1, 2, 7]))
        gates[name] = gate("or", *rng.sample(inputs, len(inputs)))
    store(trees, gates | {"all": gate("or", "top", *list(events)[:12])}, events)
    boxes = boxes_of(trees, "all", "all")
    for (_, x, y, width, height, _), (_, across, down, *_) in combinations(boxes, 2):
        assert abs(x - across) > width or abs(y - down) > height + 30
    drawn = {name for name, *_ in boxes} & gates.keys()
    assert len(boxes) == 14 + sum(len(gates[name]["inputs"]) for name in drawn)


def test_a_large_tree_opens_on_its_top_levels_and_shows_what_is_sought(trees):
    gates = {
        f"g{n}": gate(
            "or",
            f"g{2 * n}" if 2 * n <= 4000 else f"e{n}",
            f"g{2 * n + 1}" if 2 * n < 4000 else f"e{n}x",
        )
        for n in range(1, 4001)
    }
    store(
        trees,
        gates,
        dict.fromkeys({n for g in gates.values() for n in g["inputs"]} - gates.keys(), 1e-5),
    )
    assert len(boxes_of(trees, "g1")) == 31
    assert "g3999" in [
        name for name, *_ in boxes_of(trees, "g1", f"at={trees.nodes()['g3999']['id']}")
    ]


def test_a_cut_set_lights_only_its_own_way(tanker):
    ids = [tanker.nodes()[name]["id"] for name in ("GAUGE", "ALARM", "VALVE", "SWITCH-A")]
    boxes = boxes_of(tanker, "OVERFILL", f"lit={'.'.join(map(str, ids))}")
    lit = {name.partition(":")[0] for name, *_, is_lit in boxes if is_lit}
    assert lit == {"OVERFILL", "BY-HAND", "GAUGE", "BY-ALARM", "ALARM", "BY-TRIP", "VALVE"}


def test_users_text_stays_text_in_a_diagram(trees):
    trees.gate("<a>&", "or", [], label="</text><script>\x0b x")
    assert boxes_of(trees, "<a>&")[0][0] == "<a>&: </text><script> x"
