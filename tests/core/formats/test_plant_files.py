import io
import random
import zipfile

import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeModel, solve
from hra_core.formats.ftrex import write_ftp
from hra_core.formats.mard import write_mard
from hra_core.formats.model_files import read_model_files
from hra_core.formats.open_psa import write_open_psa
from tests.core.fault_trees.test_exclusions import gate
from tests.core.formats.made_up_plant import (
    FTP,
    MARD,
    PUMPS,
    PUMPS_WITHOUT_RULES,
    as_bytes,
    cooling,
    read,
)

WRITERS = {"p.zip": write_mard, "p.ftp": write_ftp, "p.xml": write_open_psa}
FLAGGED = MARD | {"P.SQA": "P, TRIP\n=\n3, CD, 1.0E-1" + ", " * 18 + "SPARE-ON"}


def top(model, name):
    return solve(model, targets=[name]).tops[name]


def changed(files, name, old, new):
    assert old in files[name]
    return files | {name: files[name].replace(old, new, 1)}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in files.items():
            archive.writestr(name, part)
    return content.getvalue()


@pytest.mark.parametrize(("ignored", "pumps"), [(False, PUMPS), (True, PUMPS_WITHOUT_RULES)])
def test_mard_takes_the_calculated_values_the_logic_and_the_rules(ignored, pumps):
    model = read(MARD, ignore_rules=ignored).model
    assert top(model, "COOLING").probability == pytest.approx(cooling(pumps))
    assert {name: x.frequency for name, x in solve(model).sequences.items()} == pytest.approx(
        {"TRIP 2": 2 * 0.95 * (1 - (1 - pumps) * 0.999), "TRIP 3": 2 * 0.05}
    )


def test_a_zip_with_a_folder_reads_as_its_loose_files():
    content = zipped({f"Subs/{name.lower()}": part for name, part in as_bytes(MARD).items()})
    assert read_model_files({"plant.zip": content}).model == read(MARD).model


def test_a_rule_that_is_not_applied_warns_only_beside_the_results_that_it_touches():
    rule = "P =\nif VALVE * A-FAILS then DeleteEvent = VALVE; AddEvent = B-OUT; endif"
    model = read(MARD | {"P.FAS": rule}).model
    assert any("P.FAS, line 2" in each for each in top(model, "COOLING").warnings)
    assert not any("P.FAS" in each for each in top(model, "POWER").warnings)


def test_a_sequence_has_no_figure_without_its_flag_set_unless_that_is_accepted():
    def result(files, **options):
        return solve(read(files, **options).model).sequences["TRIP 3"]

    assert result(FLAGGED).frequency is None and "SPARE-ON" in result(FLAGGED).warnings[0]
    assert result(FLAGGED, accept_house_events=True).frequency == pytest.approx(0.1)
    assert result(FLAGGED | {"P.CSI": "P, SPARE-ON =\n^PROBABILITY\nSPARE, T"}).frequency == 0


def test_an_ftp_top_has_a_probability_given_its_initiator_and_a_frequency():
    model = read(FTP).model
    tops, two_of_three = solve(model).tops, 0.02 + 0.03 + 0.06 - 2 * 0.006
    assert tops["TOP"].probability == pytest.approx(two_of_three * 0.5)
    assert tops["TOP"].frequency == pytest.approx(27 * two_of_three * 0.5)
    assert tops["OTHER"].probability is None and "BARE" in " ".join(tops["OTHER"].warnings)
    assert "secret" not in model.model_dump_json()


def test_caftas_list_gives_labels_and_the_values_that_the_file_lacks():
    listed = "NAME,DESC,TYPE,C,FACTOR,Prob,SYM\nBARE,A valve,OR,0,0.5,0.5,B\nA,A pump,,,,-1,B\n"
    model = read(FTP | {"events.csv": listed}).model
    assert top(model, "OTHER").probability == pytest.approx(0.55)
    assert model.notes["event"]["BARE"].label == "A valve"


@pytest.mark.parametrize("file", WRITERS)
def test_what_is_written_reads_back_with_the_same_results(file):
    long, many = "a name that is far too long for either format", [f"E{n}" for n in range(99)]
    model = FaultTreeModel.read(
        {
            "gates": {
                "TOP": gate("and", "START", "INNER"),
                "INNER": gate("or", "ODD", "VOTE", "BOTH", "WIDE"),
                "ODD": gate("xor", "A", "B", long),
                "VOTE": gate("atleast", "P", "Q", "ON", "NEITHER", min=3),
                "NEITHER": gate("nor", "A", "WIDE"),
                "BOTH": gate("and", "X", "Y"),
                "WIDE": gate("or", *many),
            },
            "events": {"A": 0.1, "B": 0.02, long: 1 / 30, "P": 0.05, "Q": 0.05, "X": 0.4, "Y": 0.5}
            | dict.fromkeys(many, 1e-4),
            "house_events": {"ON": True},
            "initiators": {"START": 3},
            "common_cause": [{"model": "beta_factor", "members": ["P", "Q"], "factors": [0.1]}],
            "exclusions": [{"events": ["X", "Y"]}],
        }
    )
    written = WRITERS[file](model)
    again = read_model_files({file: written.content}).model
    assert top(again, "TOP").frequency == pytest.approx(top(model, "TOP").frequency, rel=1e-12)
    assert ("has not been tried" in written.warnings[0]) == (file != "p.xml")


@pytest.mark.parametrize(
    ("files", "name", "old", "new", "line", "cause"),
    [
        (MARD, "P.FTL", "PUMPS    AND", "PUMPS    MAYBE", 6, "unknown type"),
        (MARD, "P.FTL", "PUMPS    AND", "PUMPS    2/3", 6, "has 2 inputs"),
        (MARD, "P.FTL", "POWER    TRAN", "WATER    TRAN", 2, "not a tree"),
        (MARD, "P.FTL", "A-FAILS", "A-BREAKS", 7, "no row in BEI"),
        (MARD, "P.FTL", "A-FAILS", "A\0FAILS", 7, "not text"),
        (MARD, "P.BEI", "5.000E-002", "5.0.0", 7, "not a number"),
        (MARD, "P.BEI", "5.000E-002", "7", 7, "1"),
        (MARD, "P.SQL", "COOLING .", "COOLING", 2, "full stop"),
        (FTP, "p.ftp", "SUCCESS + D", "TOP + D", 6, "defined twice"),
        (FTP, "p.ftp", "1.000000E-01 A", "1E999 A", 12, "not a number"),
        (FTP, "p.ftp", "PROCESS TOP", "PROCESS GONE", 9, "not defined"),
        pytest.param(FTP, "p.ftp", "+ D", "+ " + "D" * 100_001, 6, "limit", id="long line"),
    ],
)
def test_a_fault_is_named_by_file_and_line(files, name, old, new, line, cause):
    with pytest.raises(InputError) as caught:
        read(changed(files, name, old, new))
    assert any(
        x.place == f"{name}, line {line}" and cause in x.cause for x in caught.value.problems
    )


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        (lambda: {"a.ftp": b"\n" * 500_001}, "more lines than the limit"),
        (lambda: {"a.zip": zipped({f"{n}.FTL": b"" for n in range(1001)})}, "more files"),
        (lambda: {"a.zip": zipped(as_bytes(MARD))[:-40]}, "cannot be opened"),
        (lambda: {"a.caf": b"\0\1"}, "Export an FTREX"),
        (lambda: {"a.ftp": as_bytes(FTP)["p.ftp"][:90]}, "cut short"),
        (lambda: as_bytes(MARD | FTP), "different formats"),
    ],
)
def test_files_that_are_no_model_say_why(files, cause):
    with pytest.raises(InputError, match=cause):
        read_model_files(files())


@pytest.mark.parametrize("files", [FLAGGED, FTP], ids=["MAR-D", "FTREX"])
def test_damaged_files_are_solved_or_refused_by_name(files):
    chance, outcomes = random.Random(0), set()
    odd = [b"", b",", b"=", b"^EOS", b"\r\n", b"/", b"-", b"*", b"nan", b"1E400", b"\xff", b"0/0"]
    for _ in range(300):
        damaged = as_bytes(files)
        name = chance.choice([*damaged])
        for _ in range(chance.randint(1, 3)):
            text = damaged[name]
            at, other = chance.randrange(len(text) + 1), chance.randrange(len(text) + 1)
            piece = chance.choice([*odd, text[other : other + 12]])
            damaged[name] = text[:at] + piece + text[at + chance.choice([0, 1, 8]) :]
        try:
            model = read_model_files(damaged).model
        except InputError as error:
            assert all(any(x in each.place for x in damaged) for each in error.problems), damaged
            outcomes.add("refused")
        else:
            solution = solve(model)
            for result in (solution.tops | solution.sequences).values():
                assert 0 <= (result.probability or 0) <= 1
            outcomes.add("solved")
    assert outcomes == {"solved", "refused"}
