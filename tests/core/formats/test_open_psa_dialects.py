import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeOptions, solve
from hra_core.formats.model_files import read_model_files
from hra_core.formats.open_psa import write_open_psa
from tests.core.fault_trees.test_initiators import INPUTS


def read(**files):
    return read_model_files({f"{name}.xml": text.encode() for name, text in files.items()})


def plant_file(tree, pump, start="<frequency><float value='2'/></frequency>", gate="COOL"):
    return f"""<opsa-mef>
<define-initiating-event name="IE-{tree}" event-tree="{tree}">{start}</define-initiating-event>
<define-event-tree name="{tree}"><define-functional-event name="F"/>
<define-sequence name="{tree}-1"/><initial-state><fork functional-event="F"><path state="no">
<collect-formula><gate name="FT.{gate}"/></collect-formula><sequence name="{tree}-1"/>
</path></fork></initial-state></define-event-tree>
<define-fault-tree name="FT"><define-gate name="COOL"><or>
<basic-event name="PUMP"/><basic-event name="SLIP"/></or></define-gate></define-fault-tree>
<model-data><define-basic-event name="PUMP"><float value="{pump}"/></define-basic-event>
<define-basic-event name="SLIP"><float value="0.01"/></define-basic-event></model-data>
</opsa-mef>"""


def test_a_gate_as_the_initiating_event_shares_its_events_with_the_sequences():
    model = read(a=(INPUTS / "initiator-is-a-gate.xml").read_text()).model
    for each in (model, read(a=write_open_psa(model).content.decode()).model):
        found = {name: result.frequency for name, result in solve(each).sequences.items()}
        assert found == pytest.approx({"Damage": 1.1998e-3, "Safe": 9.7902e-3}, rel=1e-4)


def test_events_with_no_definition_give_cut_sets_and_no_probability():
    model = read(a=(INPUTS / "undeclared-events.xml").read_text()).model
    [found] = solve(model, FaultTreeOptions(cut_sets=5)).tops.values()
    assert (found.probability, found.cut_set_count, len(model.events)) == (None, 2, 3)
    assert any(all(name in each for name in model.events) for each in found.warnings)


def test_a_bare_event_tree_is_not_reported_as_certain():
    text = """<define-event-tree name="T"><define-functional-event name="F"/>
<define-sequence name="A"/><define-sequence name="B"/><initial-state><fork functional-event="F">
<path state="0"><sequence name="A"/></path><path state="+1"><sequence name="B"/></path>
</fork></initial-state></define-event-tree>"""
    found = solve(read(a=text).model).sequences
    assert [each.probability for each in found.values()] == [None, None]
    assert "no formulas" in " ".join(found["A"].warnings)


def test_a_histogram_says_how_it_is_read():
    bins = (
        "<histogram><float value='0'/><bin><float value='.2'/><float value='1'/></bin></histogram>"
    )
    text = plant_file("A", 0.5).replace('<float value="0.5"/>', bins)
    found = solve(read(a=text).model).sequences["A-1"]
    assert found.probability == pytest.approx(1 - 0.9 * 0.99)
    assert any("as SCRAM reads it" in each and "PUMP" in each for each in found.warnings)


def test_a_project_file_names_the_files_to_give():
    with pytest.raises(InputError, match=r"it lists: one\.xml"):
        read(a="<scram><model><file>one.xml</file></model></scram>")


def test_a_plant_merges_what_is_the_same_and_keeps_apart_what_differs():
    files = {"a": plant_file("A", 0.1), "b": plant_file("B", 0.1), "c": plant_file("C", 0.5)}
    model = read(**files, d=plant_file("D", 0.1, gate="GONE")).model
    assert len(model.events) == 3 and "SLIP" in model.events
    assert any("d.xml" in each and "left out" in each for each in model.caveats)
    solution = solve(model, FaultTreeOptions(importance=True))
    assert {name: each.frequency for name, each in solution.sequences.items()} == pytest.approx(
        {"A-1": 2 * 0.109, "B-1": 2 * 0.109, "C-1": 2 * 0.505}
    )
    [total] = solution.end_states.values()
    assert total.frequency == pytest.approx(1.446)
    assert total.importance["SLIP"].raw == pytest.approx(6 / 1.446)
