import io
import json
import subprocess
import sys

import pytest

from hra_core.fault_trees import FaultTreeModel, FaultTreeResult, FaultTreeSolution
from hra_core.fault_trees.kernels.jit import compile_from_now
from hra_site.cli import main
from hra_site.tree_summary import summarise
from tests.core.formats import made_up_plant
from tests.core.formats.made_up_plant import MARD, as_bytes, cooling
from tests.core.formats.test_open_psa import COOLING, PLANT, PUMPS, SEQUENCES


@pytest.fixture
def plant(tmp_path):
    (tmp_path / "plant.xml").write_text(PLANT, encoding="utf-8")
    return str(tmp_path / "plant.xml")


def printed_json(capsys, *arguments):
    assert main(["tree", *arguments, "--json"]) == 0
    printed = capsys.readouterr()
    assert not printed.err
    return json.loads(printed.out)


def test_cut_sets_are_counted_only_when_asked_for(plant, capsys):
    plain = printed_json(capsys, plant)
    assert plain["sequences"] == {}
    assert plain["tops"]["Cooling.TOP"]["probability"] == pytest.approx(COOLING)
    assert plain["tops"]["Cooling.TOP"]["cut_set_count"] is None
    result = printed_json(capsys, plant, "--cut-sets", "5", "--min-order", "2")["tops"][
        "Cooling.TOP"
    ]
    assert result["cut_sets_by_order"] == {"1": 2, "2": 1}
    assert [each["events"] for each in result["cut_sets"]] == [["[pump-a]", "[pump-b]"]]


def test_event_trees_give_sequences_and_no_tops(plant, tmp_path, capsys):
    (tmp_path / "trees.xml").write_text(SEQUENCES)
    found = printed_json(capsys, plant, str(tmp_path / "trees.xml"), "--mission-time", "0")
    assert found["tops"] == {}
    assert found["sequences"]["damage"]["probability"] == pytest.approx(PUMPS)


def test_summary(plant, capsys):
    assert (
        main(
            [
                "tree",
                plant,
                "--cut-sets",
                "2",
                "--importance",
                "--samples",
                "50",
                "--gate-probabilities",
            ]
        )
        == 0
    )
    text = capsys.readouterr().out
    for part in (
        "Top event Cooling.TOP: No flow, both trains",
        f"{COOLING:.3E} (1 in 12), exact",
        "Without common cause",
        "Minimal cut sets: 3",
        "1.000E-03  [pump-a pump-b]",
        "(P - P0)/P",
        "50 samples with seed 0",
        "Cooling.supply.TOP",
        "Warning: No mission time",
    ):
        assert part in text


def test_bounds_are_rounded_outward_and_marked():
    result = FaultTreeResult(probability=0.200001, exact=False, lower=0.199999, upper=0.200001)
    text = summarise(FaultTreeModel(), FaultTreeSolution(tops={"top": result}, sequences={}))
    assert "NOT EXACT, between 1.999E-01 and 2.001E-01" in text


def test_progress_shows_on_a_terminal(plant, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stderr", Terminal())
    assert main(["tree", plant]) == 0
    assert "\rBuilding the diagram" in sys.stderr.getvalue()
    assert sys.stderr.getvalue().endswith(" \r")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.xml"], "absent.xml: Cannot be read"),
        (["--samples", "0"], "--samples: "),
        (["--cut-sets", "-1"], "--cut-sets: "),
        (["--time-limit", "nan"], "--time-limit: "),
        (["--mission-time", "-1"], "--mission-time: "),
        (["--max-order", "2"], "needs --cut-sets"),
        (["--top", "TOP"], "'TOP' is not a gate"),
    ],
)
def test_bad_arguments(arguments, message, plant, capsys):
    assert main(["tree", plant, *arguments]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert message in printed.err


def test_reads_standard_input_without_django():
    program = (
        "import sys; from hra_site.cli import main; status = main(['tree', '-']);"
        "assert 'django' not in sys.modules; sys.exit(status)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program], input=PLANT.encode(), capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert f"{COOLING:.3E}".encode() in done.stdout


def test_an_export_is_read_from_its_folder_or_its_index(tmp_path, capsys):
    (tmp_path / "Subs").mkdir()
    for name, content in as_bytes(MARD).items():
        (tmp_path / "Subs" / name).write_bytes(content)
    (tmp_path / "P.MARD").write_text("\n".join(f"SUBS\\{name}" for name in [*MARD, "P.CSI"]))
    for given in (tmp_path, tmp_path / "P.MARD"):
        found = printed_json(capsys, str(given), "--top", "COOLING")["tops"]["COOLING"]
        assert found["probability"] == pytest.approx(cooling(made_up_plant.PUMPS))
    found = printed_json(capsys, str(tmp_path), "--top", "PUMPS", "--ignore-rules")["tops"]["PUMPS"]
    assert found["probability"] == pytest.approx(made_up_plant.PUMPS_WITHOUT_RULES)


def test_a_small_tree_needs_no_compiler_and_gets_the_compiled_digits(plant, capsys):
    options = ["--cut-sets", "5", "--importance", "--gate-probabilities"]
    code = (
        "import sys; from hra_site.cli import main; "
        "from hra_core.fault_trees.kernels.jit import Interpreter; Interpreter.seconds_left = 99; "
        "sys.modules['numba'] = None; main(sys.argv[1:])"
    )
    command = [sys.executable, "-c", code, "tree", plant, "--json", *options]
    compile_from_now()
    assert json.loads(subprocess.check_output(command)) == printed_json(capsys, plant, *options)
