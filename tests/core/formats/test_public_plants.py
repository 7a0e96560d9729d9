from functools import cache

import pytest

from hra_core import spar_h
from hra_core.fault_trees import FaultTreeOptions, solve
from hra_core.formats.ftrex import write_ftp
from hra_core.formats.mard import write_mard
from hra_core.formats.model_files import read_model_files
from tests.core.fault_trees.public_models import MODELS, expected_rows, needs_models

pytestmark = needs_models


@cache
def read(*names, ignore_rules=True):
    files = {name: (MODELS / name).read_bytes() for name in names}
    return read_model_files(files, ignore_rules=ignore_rules)


def rows(folder, **wanted):
    found = [row for row in expected_rows(folder) if row.items() >= wanted.items()]
    assert found
    return found


def result(model, name):
    solution = solve(model, targets=[name])
    return (solution.tops | solution.sequences)[name]


def near(text, rel):
    return pytest.approx(float(text), rel=rel, abs=0)


@pytest.mark.parametrize("file", ["G-PWR.zip", "MHTGR.zip"])
def test_saphires_trees_and_sequences(file):
    model = read(f"mard/{file}").model
    for row in rows("mard", file=file, kind="fault_tree"):
        assert result(model, row["name"]).probability == near(row["value"], 1e-6), row
    for row in rows("mard", file=file, kind="sequence"):
        assert result(model, row["name"]).frequency == near(row["value"], 1e-6), row


def test_saphires_worksheets_give_its_values():
    worksheets = read("mard/G-PWR.zip").spar_h
    found = {
        name: spar_h.calculate(spar_h.SparHInput.read(each.inputs)).probability
        for name, each in worksheets.items()
    }
    assert found == {row["name"]: near(row["value"], 1e-6) for row in rows("mard", kind="spar_h")}


def test_the_rules_bring_injection_near_to_saphires_figure():
    found = result(read("mard/G-PWR.zip", ignore_rules=False).model, "LPI-FT")
    assert found.stored_figure == near(9.55e-5, 1e-3)
    assert 0.85 * 9.55e-5 < found.probability < 9.55e-5


@pytest.mark.parametrize("file", ["LOOP.ftp", "MHTGR.ftp", "CRW-MFT.ftp", "GT-MFT.ftp"])
def test_caftas_tops(file):
    model = read(f"cafta/{file}", *["cafta/MHTGR.csv"] * (file == "LOOP.ftp")).model
    for row in rows("cafta", file=file):
        found = result(model, row["top"])
        assert found.probability == near(row["probability"], 1e-5), row
        assert found.frequency == (near(row["frequency"], 1e-5) if row["initiator"] else None)


@pytest.mark.parametrize("file", ["CRW", "PCL", "SGTL-S"])
def test_the_gas_cooled_reactors_event_trees(file):
    found = solve(read(f"mhtgr/{file}.xml").model).sequences
    for row in rows("mhtgr", file=file):
        assert found[row["sequence"]].probability == near(row["probability"], 1e-6), row


@pytest.mark.parametrize(("file", "write"), [("p.zip", write_mard), ("p.ftp", write_ftp)])
def test_a_plant_that_is_written_reads_back(file, write):
    written = write(read("mard/G-PWR.zip").model)
    model = read_model_files({file: written.content}).model
    for row in rows("mard", file="G-PWR.zip", kind="fault_tree"):
        name = written.renamed.get(row["name"], row["name"])
        assert result(model, name).probability == near(row["value"], 1e-6), row


def test_a_whole_plant_gives_each_files_own_results_to_the_digit_on_any_number_of_cores():
    model, options = read("pwr-plant.zip").model, FaultTreeOptions()
    solution = solve(model, options, processes=2)
    assert solution == solve(model, options)
    for row in expected_rows("pwr"):
        assert solution.sequences[row["sequence"]].probability == near(row["probability"], 1e-5)
    assert "3 of the plant's 95 files" in " ".join(model.caveats)
