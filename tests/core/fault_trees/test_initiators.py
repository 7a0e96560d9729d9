from pathlib import Path

import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeModel, FaultTreeOptions, solve
from hra_core.formats.model_files import read_model_files
from tests.core.fault_trees.test_exclusions import gate

INPUTS = Path(__file__).parents[2] / "inputs"


def top(gates, **options):
    given = {"events": {"a": 0.1, "b": 0.01}, "initiators": {"often": 20, "rare": 0.5}}
    model = FaultTreeModel.read(given | {"gates": gates})
    return solve(model, FaultTreeOptions(**options), ["top"]).tops["top"]


def test_the_overfill_sheet_gives_a_frequency():
    files = {"tree.csv": (INPUTS / "frequency-tree.csv").read_bytes()}
    assert solve(read_model_files(files).model).tops["OVERFILL"].frequency == pytest.approx(2.5e-3)


def test_the_frequency_is_a_sum_over_initiators_with_barriers_of_their_own():
    gates = {
        "top": gate("or", "first", "second"),
        "first": gate("and", "often", "a", "b"),
        "second": gate("and", "rare", "a"),
    }
    found = top(gates, cut_sets=5, importance=True, gate_probabilities=True)
    assert found.frequency == pytest.approx(20 * 0.001 + 0.5 * 0.1)
    assert {name: each.frequency for name, each in found.initiators.items()} == pytest.approx(
        {"often": 0.02, "rare": 0.05}
    )
    assert [set(each.events) for each in found.cut_sets] == [{"rare", "a"}, {"often", "a", "b"}]
    assert found.importance["b"].fussell_vesely == pytest.approx(0.02 / 0.07)
    assert found.gates["first"] == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("gates", "cause"),
    [
        ({"top": gate("and", "often", "rare")}, "two initiators at once"),
        ({"top": gate("and", "often", "g"), "g": gate("and", "rare", "a")}, "two initiators"),
        ({"top": gate("or", "often", "a")}, "adds a frequency to a probability"),
    ],
)
def test_logic_whose_units_do_not_fit_is_refused_by_its_gate(gates, cause):
    with pytest.raises(InputError) as caught:
        top(gates)
    [problem] = caught.value.problems
    assert problem.place == "gates.top" and cause in problem.cause
