import math
import random
from xml.etree import ElementTree

import pytest

from hra_core.errors import InputError
from hra_core.fault_trees import FaultTreeModel, FaultTreeOptions, solve
from hra_core.formats.open_psa import read_open_psa, write_open_psa
from tests.core.fault_trees.public_models import ask_scram, needs_models, needs_scram, read_public
from tests.core.fault_trees.truth_table import gate, random_tree
from tests.reference import case_named

PLANT = """<?xml version="1.0"?>
<!DOCTYPE opsa-mef>
<opsa-mef name="plant">
<define-fault-tree name="Cooling"><label>Kühlung</label>
 <define-gate name="TOP" role="private"><label>No flow,
   both trains</label><attributes><attribute name="zone" value="3" type="int"/></attributes>
  <or><and><event name="pump-a"/><basic-event name="pump-b"/></and><gate name="supply.TOP"/></or>
 </define-gate>
 <define-component name="supply" role="private">
  <define-gate name="TOP"><and><event name="grid"/><not><house-event name="diesel"/></not>
    </and></define-gate>
  <define-basic-event name="grid"><exponential><parameter name="rate"/>
    <system-mission-time/></exponential></define-basic-event>
 </define-component>
 <define-CCF-group name="pumps" model="beta-factor">
  <members><basic-event name="pump-a"/><basic-event name="pump-b"/></members>
  <distribution><lognormal-deviate><float value="0.01"/><int value="3"/>
    <float value="0.95"/></lognormal-deviate></distribution>
  <factor level="2"><float value="0.1"/></factor>
 </define-CCF-group>
</define-fault-tree>
<model-data>
 <define-parameter name="rate" unit="hours-1"><float value="1e-5"/></define-parameter>
 <define-house-event name="diesel"><constant value="false"/></define-house-event>
</model-data>
</opsa-mef>"""
PUMPS = 0.001 + 0.999 * 0.009**2
COOLING = 1 - (1 - PUMPS) * math.exp(-0.0876)

SEQUENCES = """<opsa-mef>
<define-initiating-event name="trip" event-tree="first"><parameter name="often"/>
    </define-initiating-event>
<define-rule name="start"><set-house-event name="diesel"><constant value="true"/>
    </set-house-event></define-rule>
<define-event-tree name="first">
 <define-functional-event name="cooling"/>
 <define-sequence name="safe"><label>Safe</label></define-sequence>
 <define-sequence name="onward"><event-tree name="second"/></define-sequence>
 <initial-state><fork functional-event="cooling">
  <path state="works"><collect-formula><not><gate name="Cooling.TOP"/></not>
    </collect-formula><sequence name="safe"/></path>
  <path state="fails"><collect-formula><gate name="Cooling.TOP"/></collect-formula>
    <sequence name="onward"/></path>
 </fork></initial-state>
</define-event-tree>
<define-event-tree name="second">
 <define-functional-event name="diesel"/>
 <define-sequence name="damage"/>
 <define-branch name="end"><sequence name="damage"/></define-branch>
 <initial-state><fork functional-event="diesel">
  <path state="starts"><block><rule name="start"/><collect-expression><float value="0.9"/>
    </collect-expression></block>
   <collect-formula><gate name="Cooling.TOP"/></collect-formula><branch name="end"/></path>
  <path state="stalls"><collect-expression><float value="0.1"/></collect-expression>
    <branch name="end"/></path>
 </fork></initial-state>
</define-event-tree>
<model-data><define-parameter name="often"><float value="2"/></define-parameter></model-data>
</opsa-mef>"""


def read(*texts, **more):
    files = {
        f"{index}.xml": text if isinstance(text, bytes) else text.encode()
        for index, text in enumerate(texts, 1)
    }
    return read_open_psa(files, **more)


def with_top(formula, more=""):
    events = "".join(
        f'<define-basic-event name="{name}"><float value="{p}"/></define-basic-event>'
        for name, p in (("a", 0.1), ("b", 0.2), ("c", 0.3))
    )
    return (
        f'<opsa-mef><define-fault-tree name="T">\n<define-gate name="top">{formula}</define-gate>\n'
        f"{more}</define-fault-tree><model-data>{events}</model-data></opsa-mef>"
    )


def with_value(expression):
    return with_top(
        '<event name="x"/>', f'<define-basic-event name="x">{expression}</define-basic-event>'
    )


def floats(tag, *values):
    return (
        f"<{tag}>"
        + "".join(each if isinstance(each, str) else f'<float value="{each}"/>' for each in values)
        + f"</{tag}>"
    )


def probabilities(model):
    solution = solve(model, FaultTreeOptions(cut_sets=None))
    return {name: each.probability for name, each in (solution.tops | solution.sequences).items()}


def refusal(*texts):
    with pytest.raises(InputError) as caught:
        read(*texts)
    return str(caught.value)


A, B, C = (f'<event name="{name}"/>' for name in "abc")


def test_private_names_groups_and_notes():
    model = read(PLANT)
    assert probabilities(model) == pytest.approx({"Cooling.TOP": COOLING})
    note = model.notes["event"]["Cooling.TOP"]
    assert (note.label, note.attributes[0].value) == ("No flow, both trains", "3")
    assert probabilities(read(PLANT, mission_time=0)) == pytest.approx({"Cooling.TOP": PUMPS})


def test_linked_event_trees_across_files():
    solution = solve(read(SEQUENCES, PLANT))
    damage = 0.9 * PUMPS + 0.1 * COOLING
    assert not solution.tops
    assert {name: each.probability for name, each in solution.sequences.items()} == pytest.approx(
        {"safe": 1 - COOLING, "damage": damage}
    )
    assert solution.sequences["damage"].frequency == pytest.approx(2 * damage)


def test_a_sequence_reached_from_two_initiating_events_is_reported_for_each():
    again = '<opsa-mef><define-initiating-event name="fire" event-tree="second"/></opsa-mef>'
    found = probabilities(read(SEQUENCES, PLANT, again))
    assert set(found) == {"safe", "trip.damage", "fire.damage"}
    assert found["fire.damage"] == pytest.approx(0.9 * PUMPS + 0.1)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (A, 0.1),
        (f"<and>{A}{A}</and>", 0.1),
        ('<constant value="true"/>', 1),
        (f"<iff>{A}{B}</iff>", 0.02 + 0.72),
        (f"<imply>{A}{B}</imply>", 1 - 0.08),
        (f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>', 1 - 0.504 - 0.006),
        (f'<cardinality min="0" max="0">{A}{B}</cardinality>', 0.72),
        (f'<atleast min="0">{A}</atleast>', 1),
        pytest.param("<not>" * 10_001 + A + "</not>" * 10_001, 0.9, id="deep"),
    ],
)
def test_formula(formula, expected):
    assert probabilities(read(with_top(formula))) == pytest.approx({"top": expected})


@pytest.mark.parametrize(
    "content",
    [
        *(
            PLANT.replace('"1.0"?', f'"1.0" encoding="{name}"?')
            .replace("ü", "&#252;" if name == "shift_jis" else "ü")
            .encode(name)
            for name in ("utf-16", "utf-32", "utf-16-be", "windows-1252", "ISO-8859-1", "shift_jis")
        ),
        PLANT.encode("utf-8-sig"),
        "\n" + PLANT.replace("\n", "\r\n"),
        PLANT.replace("<or>", "<or><!-- &c; --><?tool x?>").replace(
            "opsa-mef>", 'opsa-mef SYSTEM "mef.dtd">', 1
        ),
        PLANT.replace(
            'name="plant"', 'name="plant" xmlns="urn:mef" xmlns:x="urn:x" x:schemaLocation="a"'
        ),
        PLANT.replace("Kühlung", "<![CDATA[Kühlung]]>"),
    ],
    ids=range(11),
)
def test_the_same_file_saved_another_way(content):
    assert read(content) == read(PLANT)


def test_all_problems_come_together_by_line():
    more = f"""<define-gate name="x"><or>{A}<gate name="top"/></or></define-gate>
<define-gate name="vote"><atleast min="3">{A}{B}</atleast></define-gate>
<define-basic-event name="p"><float value="1.5"/></define-basic-event>
<define-basic-event name="p"/>
<define-substitution name="s"/>"""
    lines = refusal(with_top('<and><gate name="x"/><gate name="valve"/></and>', more)).splitlines()
    expected = [
        (2, "'valve' is not defined"),
        (2, "top -> x -> top"),
        (4, "3 of only 2"),
        (5, "p must be from 0 to 1"),
        (6, "p is defined twice"),
        (7, "<define-substitution>"),
    ]
    for line, (number, cause) in zip(lines, expected, strict=True):
        assert line.startswith(f"1.xml, line {number}: ")
        assert cause in line


BOMB = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not well-formed"),
        ("<html/>", "<opsa-mef>"),
        (PLANT.encode("cp1252"), "line 4: This is not utf-8"),
        ('<?xml version="1.0" encoding="rot13"?><a/>', "encoding rot13"),
        (f'<!DOCTYPE opsa-mef [<!ENTITY e0 "x">{BOMB}]><opsa-mef name="&e12;"/>', "entity e0"),
        (
            '<!DOCTYPE opsa-mef [<!ENTITY x SYSTEM "other.xml">]><opsa-mef>&x;</opsa-mef>',
            "entity x",
        ),
        (
            '<!DOCTYPE opsa-mef SYSTEM "mef.dtd">' + with_value('<float value="0.&x;1"/>'),
            "entity &x;",
        ),
        ('<opsa-mef><include file="other.xml"/></opsa-mef>', "<include> is not supported"),
        ('<opsa-mef><define-alignment name="x"/></opsa-mef>', "<define-alignment>"),
        (with_top("<not>" * 100_000 + A + "</not>" * 100_000), "limit of 25,000"),
        (with_top('<gate name="a"/>'), "used as a gate"),
        (with_top(A + B), "needs one formula"),
        (with_top(f"<or>{A} b</or>"), "holds the text 'b'"),
        (with_top(f'<atleast min="1" max="1">{A}{B}</atleast>'), "attribute max"),
        (with_value('<float value="0,1"/>'), "'0,1' is not a number"),
        (with_value('<float value="1e-999"/>'), "too small"),
        (with_value('<extern-function name="f"/>'), "<extern-function>"),
        (with_value(floats("periodic-test", *[1] * 11)), "not 11"),
        (with_value("<abs>" * 5000 + "<pi/>" + "</abs>" * 5000), "limit of 40"),
        (PLANT.replace('level="2"', 'level="3"'), "level 3"),
        (PLANT.replace("beta-factor", "gamma"), "'gamma' is not one of"),
        (SEQUENCES.replace("block>", "if>"), "line 22: <if> is not supported"),
        (
            SEQUENCES.replace("</define-rule>", '<rule name="start"/></define-rule>'),
            "start -> start",
        ),
    ],
    ids=range(23),
)
def test_refused(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("seed", range(6))
def test_a_damaged_file_gives_a_result_or_a_clear_error(seed):
    rng, solved = random.Random(seed), 0
    for _ in range(150):
        roots = [ElementTree.fromstring(text) for text in (PLANT, SEQUENCES)]
        elements = [element for root in roots for element in root.iter()]
        victim, other = rng.choice(elements), rng.choice(elements)
        damage = rng.randrange(5)
        if damage == 0:
            victim.tag = other.tag
        elif damage == 1:
            victim.attrib = dict(other.attrib)
        elif damage == 2:
            del victim[rng.randrange(len(victim) + 1) :]
        elif damage == 3:
            victim.append(ElementTree.fromstring(ElementTree.tostring(other)))
        elif victim.attrib:
            victim.set(
                rng.choice(list(victim.attrib)),
                rng.choice(["", "0", "1", "-1", "1e308", "a.b", "nan"]),
            )
        try:
            model = read(*map(ElementTree.tostring, roots))
            found = solve(model, FaultTreeOptions(importance=True, samples=4))
        except InputError as error:
            assert all(problem.cause for problem in error.problems)
        else:
            solved += 1
            assert all(
                0 <= each.probability <= 2 for each in found.sequences.values() if each.probability
            )
    assert 10 < solved < 140


def again(model):
    return read(write_open_psa(model).content)


@pytest.mark.parametrize("texts", [(PLANT,), (SEQUENCES, PLANT)], ids=["fault tree", "event trees"])
def test_export_then_import_changes_nothing(texts):
    model = read(*texts, mission_time=100)
    options = FaultTreeOptions(importance=True, samples=50)
    assert solve(again(model), options) == solve(model, options)
    assert again(model).notes["event"]["Cooling.TOP"] == model.notes["event"]["Cooling.TOP"]
    assert again(model).events == model.events
    assert again(model).event_trees == model.event_trees


@pytest.mark.parametrize("seed", range(60))
def test_export_then_import_of_random_trees(seed):
    model = FaultTreeModel.read(random_tree(seed))
    before, after = (
        solve(each, FaultTreeOptions(cut_sets=999), ["top"]).tops["top"]
        for each in (model, again(model))
    )
    assert after.probability == pytest.approx(before.probability, rel=1e-12)
    assert {each.events for each in after.cut_sets} == {each.events for each in before.cut_sets}


def test_names_that_the_format_forbids_come_back():
    names = ["pump 1", "pump-1", "pump.1", "ปั๊ม", "1", "a<b"]
    model = FaultTreeModel.read(
        {
            "gates": {"the top": gate("or", *names)},
            "events": dict.fromkeys(names, 0.1),
            "common_cause": [
                {"name": "both pumps", "model": "mgl", "members": names[:2], "factors": [0.1]}
            ],
            "notes": {"event": {"pump 1": {"label": "Feed pump"}}},
        }
    )
    back = again(model)
    assert (back.gates, back.events, back.common_cause) == (
        model.gates,
        model.events,
        model.common_cause,
    )
    assert back.notes["event"]["pump 1"].label == "Feed pump"


def test_what_the_format_lacks_is_written_out_with_a_warning():
    case = case_named("fault-tree", "dispatcher unaware, as in the paper")
    model = FaultTreeModel.read(
        {key: value for key, value in case["input"].items() if key != "top"}
    )
    assert len(write_open_psa(model).warnings) == 2
    assert probabilities(again(model)) == pytest.approx({"M12": case["expect"]["probability"]})


@needs_scram
@pytest.mark.parametrize("seed", range(40))
def test_scram_agrees_on_exported_random_trees(seed, tmp_path):
    model = FaultTreeModel.read(random_tree(seed))
    assert ask_scram(write_open_psa(model).content, tmp_path)["top"] == pytest.approx(
        probabilities(model)["top"], rel=1e-5
    )


@needs_scram
@pytest.mark.parametrize(
    "expression",
    [
        floats("GLM", 0.01, 1e-3, 0.05, 30),
        floats("Weibull", 900, 2, 10, 300),
        floats("periodic-test", 1e-4, 720, 100, 5000),
        floats("periodic-test", 1e-4, 100, 100, 500),
        floats("periodic-test", 1e-4, 0.01, 720, 100, 5000),
        floats("lognormal-deviate", -5, 1),
        floats("gamma-deviate", 2, 0.01),
        floats("beta-deviate", 2, 9),
        floats("histogram", 0.1, floats("bin", 0.2, 3), floats("bin", 0.6, 1)),
        floats(
            "switch",
            floats("case", floats("gt", 1, 2), 0.1),
            floats("case", floats("df", 1, 2), 0.2),
            0.3,
        ),
        floats("div", floats("sub", 9, floats("mod", 7, 4), 1), "<pi/>", floats("pow", 2, 3)),
    ],
    ids=lambda text: text[1:].partition(">")[0],
)
def test_scram_agrees_on_expressions(expression, tmp_path):
    text = with_value(expression)
    ours = probabilities(read(text))
    for content in (text.encode(), write_open_psa(read(text)).content):
        assert ask_scram(content, tmp_path) == pytest.approx(ours, rel=1e-5)


@needs_scram
@needs_models
@pytest.mark.parametrize("name", ["aralia/das9601", "aralia/baobab1", "pwr/ISL-RHR-HL"])
def test_scram_agrees_on_exported_public_models(name, tmp_path):
    model = read_public(name)
    assert ask_scram(write_open_psa(model).content, tmp_path) == pytest.approx(
        probabilities(model), rel=1e-5
    )


@needs_models
def test_export_then_import_of_a_plant_model():
    model = read_public("pwr/TRANS")
    back = again(model)
    assert probabilities(back) == pytest.approx(probabilities(model), rel=1e-12, abs=0)
    assert model.notes.items() >= {"functional_event": back.notes["functional_event"]}.items()
    assert model.notes["event"].items() <= back.notes["event"].items()
