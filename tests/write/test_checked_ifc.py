import math
import re
from dataclasses import replace

import ifcopenshell
import ifcopenshell.api.pset
import ifcopenshell.validate
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ifcopenshell.util.element import get_container, get_pset
from ifcopenshell.util.unit import get_prefix_multiplier

from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.remedy import Remedy
from bridgecheck_core.model.results import Status
from bridgecheck_core.verify import verify
from bridgecheck_ifc.load import load_bridge
from bridgecheck_ifc.read.models import read_scene
from bridgecheck_ifc.read.properties import OWN_SETS
from bridgecheck_ifc.read.syntax import parse_values
from bridgecheck_ifc.write.checked_ifc import checked_ifc
from bridgecheck_ifc.write.holder import holder_of
from bridgecheck_ifc.write.property_sets import property_sets
from bridgecheck_ifc.write.step_text import step_string
from bridgecheck_ifc.write.wording import printable
from sample_models import Style, guid, simple_bridge, write

G1, G2 = guid("G1 segment 1"), guid("G2 segment 1")
AWKWARD = "l'été \\ '); #7=IFCWALL(); /* 桥 🌉 \\X2\\"
IN_SI = {
    "m": ("IfcLengthMeasure", 1),
    "mm": ("IfcLengthMeasure", 1e-3),
    "mm²": ("IfcAreaMeasure", 1e-6),
    "cm³": ("IfcSectionModulusMeasure", 1e-6),
    "cm⁴": ("IfcMomentOfInertiaMeasure", 1e-8),
    "mrad": ("IfcPlaneAngleMeasure", 1e-3),
    "MPa": ("IfcPressureMeasure", 1e6),
    "kN": ("IfcForceMeasure", 1e3),
    "kNm": ("IfcTorqueMeasure", 1e3),
    "kN/m": ("IfcLinearForceMeasure", 1e3),
    "kNm/m": ("IfcLinearMomentMeasure", 1e3),
    "mm²/m": ("IfcReal", None),
}
SCHEMAS = ["IFC2X3", "IFC4", "IFC4X3_ADD2"]


def written(scene, results):
    return checked_ifc(scene.models[0], property_sets(results, scene, "1.2", "abc"))


def result_of(data, element=G1):
    file = ifcopenshell.file.from_string(data.decode())
    return get_pset(file.by_guid(element), "BridgeCheck_Result")


def summaries_in(data):
    return len(re.findall(rb"IFCPROPERTYSET\([^;]*'BridgeCheck_Result'", data))


def opened(data):
    return ifcopenshell.file.from_string(data.decode())


def in_every_unit(bridge, check):
    """Each on an element of its own."""
    return [
        check("fail", 1.5, demand=3.0, resistance=2.0, unit=unit, x_m=4.0, guids=(use.guid,))
        for unit, use in zip(IN_SI, bridge.elements, strict=False)
    ]


@pytest.fixture
def scene_of(tmp_path):
    def read(data):
        (tmp_path / "again.ifc").write_bytes(data)
        return read_scene([tmp_path / "again.ifc"])

    return read


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_input_is_kept_and_the_results_read_back(schema, loaded, check, results):
    bridge, scene = loaded(Style(schema=schema))
    failure = check("fail", 1.25, x_m=0.0, demand=1e-7, resistance=2e17, unit="mm²", combination=AWKWARD)
    data = written(scene, results(bridge, failure, check("pass", 0.5, member="G2")))

    head, tail = scene.models[0].text.rsplit(b"ENDSEC;", 1)
    assert data.startswith(head)
    assert data.endswith(b"ENDSEC;" + tail)
    found = result_of(data)
    assert (found["Status"], found["Utilisation"], found["GoverningCheck"]) == ("fail", 1.25, "girder.shear")
    assert (found["Clause"], found["Combination"], found["Unit"]) == (failure.clause, AWKWARD, "mm²")
    assert (found["Position_m"], found["Resistance"]) == (0, 2e17)
    assert result_of(data, G2)["Status"] == "pass"


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_additions_break_no_rule_of_the_schema(schema, tmp_path):
    design = simple_bridge(spans=(7000,), bars=False, studs=False, piers=False)
    (path,) = write(tmp_path, design, Style(schema=schema))
    bridge, scene = load_bridge([path], Criteria())
    found = verify(bridge, Criteria())

    def long_winded(status, utilisation, **more):
        return replace(found.checks[0], clause="long " * 99, utilisation=99.0, status=Status(status), **more)

    data = written(scene, replace(found, checks=(*found.checks, *in_every_unit(bridge, long_winded))))

    file, log = opened(data), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log, express_rules=True)
    assert {each.Name for each in file.by_type("IfcPropertySet")} >= set(OWN_SETS)
    assert [entry["message"] for entry in log.statements] == []


def test_measures_keep_their_size_in_a_model_in_feet(loaded, check, results):
    def size(unit):
        if unit.is_a("IfcDerivedUnit"):
            return math.prod(size(each.Unit) ** each.Exponent for each in unit.Elements)
        return get_prefix_multiplier(unit.Prefix) ** (2 if unit.Name == "SQUARE_METRE" else 1)

    bridge, scene = loaded(Style(unit="foot"))
    checks = in_every_unit(bridge, check)
    file = opened(written(scene, results(bridge, *checks)))
    for each, (kind, factor) in zip(checks, IN_SI.values(), strict=True):
        pset = file.by_id(get_pset(file.by_guid(each.guids[0]), "BridgeCheck_Result")["id"])
        demand, position = (next(p for p in pset.HasProperties if p.Name == name) for name in ("Demand", "Position_m"))
        assert (demand.NominalValue.is_a(), demand.NominalValue.wrappedValue) == (kind, 3)
        assert (demand.Unit and size(demand.Unit)) == pytest.approx(factor)
        assert position.NominalValue.wrappedValue * size(position.Unit) == 4


def test_each_kind_of_check_has_its_utilisation_unless_that_could_mislead(loaded, check, results):
    bridge, scene = loaded()
    outcomes = {
        "shear": [("pass", 0.4), ("pass", 0.7)],
        "bending": [("fail", 1.2), ("not_checked", None)],
        "fatigue": [("pass", 0.3), ("not_checked", 0.1)],
        "buckling": [("provisional", 0.6)],
    }
    checks = [check(*each, id=f"girder.{name}") for name, listed in outcomes.items() for each in listed]
    checks[2] = replace(checks[2], remedy=Remedy("Use a 50 mm flange."))
    data = written(scene, results(bridge, *checks))
    file = opened(data)
    found = get_pset(file.by_guid(G1), "BridgeCheck_Utilisation")
    assert found == {"girder_shear": 0.7, "girder_bending": 1.2, "girder_buckling": 0.6, "id": found["id"]}
    assert result_of(data)["Remedy"] == "Use a 50 mm flange."
    thicker = [check("fail", 1.5, id=name, remedy=Remedy("Thicken it.")) for name in ("girder.shear", "girder.patch")]
    assert result_of(written(scene, results(bridge, *checks, *thicker)))["Remedy"] == (
        "For girder.shear, girder.patch: Thicken it. For girder.bending: Use a 50 mm flange."
    )


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_bridge_has_the_verdict_and_every_property_is_described(schema, loaded, check, results):
    bridge, scene = loaded(Style(schema=schema))
    file = opened(written(scene, results(bridge, check("provisional", 0.5, x_m=1.0, demand=1.0, unit="kN"))))
    (holder,) = (each for each in file.by_type("IfcObjectDefinition") if get_pset(each, "BridgeCheck_Bridge"))
    assert holder == get_container(file.by_guid(G1)) or holder.is_a("IfcBridge")
    assert holder.is_a("IfcBridge") == (schema == "IFC4X3_ADD2")
    found = get_pset(holder, "BridgeCheck_Bridge")
    assert list(found.values())[:5] == ["incomplete", "eurocode", "recommended", "1.2", "abc"]
    for pset in (each for each in file.by_type("IfcPropertySet") if each.Name in OWN_SETS):
        if schema == "IFC2X3":
            assert all(each.Description for each in pset.HasProperties)
            continue
        template = pset.IsDefinedBy[0].RelatingTemplate
        assert (template.Name, template.HasContext[0].RelatingContext.is_a()) == (pset.Name, "IfcProject")
        described = {each.Name: each for each in template.HasPropertyTemplates}
        for each in pset.HasProperties:
            expected = (None, None) if each.Name == "Demand" else (each.NominalValue.is_a(), each.Unit)
            assert (described[each.Name].PrimaryMeasureType, described[each.Name].PrimaryUnit) == expected


@pytest.mark.parametrize(
    ("parents", "expected"),
    [
        ({10: 4, 11: 4, 12: 3, 4: 5, 5: 1, 3: 1}, 5),
        ({10: 20, 20: 2, 11: 2, 2: 1}, 2),
        ({10: 2, 11: 1, 2: 1}, 1),
        ({10: 20, 20: 10}, None),
    ],
    ids=["the bridge with most", "through an assembly", "around all", "a loop"],
)
def test_what_holds_the_results_of_the_bridge(parents, expected):
    places = {1: "IfcSite", 2: "IfcBuilding", 3: "IfcBridge", 4: "IfcBridgePart", 5: "IfcBridge"}
    assert holder_of([10, 11, 12], parents, places) == expected


@pytest.mark.parametrize("schema", SCHEMAS)
def test_nothing_is_left_of_results_that_another_tool_has_saved(schema, loaded, scene_of, check, results):
    bridge, scene = loaded(Style(schema=schema))
    before, after = results(bridge, *in_every_unit(bridge, check)), results(bridge, check("pass", 0.5))
    saved = scene_of(opened(written(scene, before)).to_string().encode())
    assert written(saved, after) == written(scene_of(opened(scene.models[0].text).to_string().encode()), after)


def test_a_declaration_that_another_tool_has_joined_keeps_only_theirs(loaded, scene_of, check, results):
    bridge, scene = loaded()
    found = results(bridge, check("pass", 0.5))
    file = opened(written(scene, found))
    (declaration,) = file.by_type("IfcRelDeclares")
    declaration.RelatedDefinitions += (file.createIfcProjectLibrary(guid("library"), Name="Theirs"),)
    data = written(scene_of(file.to_string().encode()), found)
    file = opened(data)
    theirs, ours = ([each.Name for each in rel.RelatedDefinitions] for rel in file.by_type("IfcRelDeclares"))
    assert (theirs, ours) == (["Theirs"], [each.Name for each in file.by_type("IfcPropertySetTemplate")])
    assert len({each.GlobalId for each in file.by_type("IfcRoot")}) == len(file.by_type("IfcRoot"))
    assert written(scene_of(data), found) == data


@pytest.mark.parametrize(
    ("outcomes", "status", "utilisation", "governing"),
    [
        ([("pass", 0.4), ("pass", 0.9991)], "pass", 1.0, 1),
        ([("pass", 0.4), ("fail", 1.0000001)], "fail", 1.001, 1),
        ([("fail", 1.1), ("provisional", 3.0)], "fail", 1.1, 0),
        ([("pass", 0.4), ("provisional", 0.2)], "incomplete", 0.4, 0),
        ([("not_checked", None), ("pass", 0.0)], "incomplete", 0.0, 1),
        ([("not_checked", None), ("not_checked", float("nan"))], "not_checked", None, 0),
    ],
)
def test_an_element_passes_only_if_all_its_checks_do(outcomes, status, utilisation, governing, loaded, check, results):
    bridge, scene = loaded()
    checks = [check(*outcome, id=f"girder.{number}") for number, outcome in enumerate(outcomes)]
    found = result_of(written(scene, results(bridge, *checks)))
    assert (found["Status"], found.get("Utilisation")) == (status, utilisation)
    assert found["GoverningCheck"] == f"girder.{governing}"


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: b"\xef\xbb\xbf" + text.replace(b"\n", b"\r\n"),
        lambda text: text.replace(b"\n", b""),
        lambda text: text.replace(b"\n", b"\n  "),
        lambda text: text.replace(b"END-ISO", b"/* caf\xe9: ENDSEC; */\nEND-ISO") + b"/* ENDSEC; */",
    ],
    ids=["plain", "windows", "one line", "indented", "comments"],
)
def test_checking_a_checked_file_replaces_the_results(saved, loaded, scene_of, check, results):
    bridge, scene = loaded()
    original = scene_of(saved(scene.models[0].text))
    before = results(bridge, check("fail", 1.5, reason=AWKWARD), check("fail", 1.5, member="G2"))
    after = results(bridge, check("pass", 0.5))
    first = written(original, before)
    again = scene_of(first)

    assert {element.properties.get(("BridgeCheck_Result", "Status")) for element in again.elements} <= {None, "fail"}
    assert summaries_in(first) == 2
    assert written(again, before) == first
    assert written(again, after) == written(original, after)
    assert (b"\r\n" in first) == (b"\n" not in first.replace(b"\r\n", b""))


def test_results_are_replaced_after_another_tool_has_shared_a_property(loaded, scene_of, check, results):
    bridge, scene = loaded()
    file = ifcopenshell.file.from_string(written(scene, results(bridge, check("fail", 1.5))).decode())
    status = next(each for each in file.by_type("IfcPropertySingleValue") if each.Name == "Status")
    ifcopenshell.api.pset.add_pset(file, product=file.by_guid(G1), name="Review").HasProperties = [status]

    data = written(scene_of(file.to_string().encode()), results(bridge, check("pass", 0.5)))

    assert summaries_in(data) == 1
    assert result_of(data)["Status"] == "pass"
    file = ifcopenshell.file.from_string(data.decode())
    assert get_pset(file.by_guid(G1), "Review")["Status"] == "fail"


def test_new_numbers_avoid_dangling_references_and_ignore_text(loaded, scene_of, check, results):
    bridge, scene = loaded()
    head, tail = scene.models[0].text.rsplit(b"ENDSEC;", 1)
    head += b"#800000=IFCMATERIALLAYER(#900000,1.,$,'#99999999999',$,$,$);\n"
    data = written(scene_of(head + b"ENDSEC;" + tail), results(bridge, check("pass", 0.5)))
    assert re.match(rb"#900001=", data[len(head) :])


@pytest.mark.parametrize(("status", "expected"), [("pass", "incomplete"), ("fail", "fail")])
def test_elements_that_share_a_global_id_never_pass(status, expected, loaded, scene_of, check, results):
    bridge, scene = loaded()
    scene = scene_of(scene.models[0].text.replace(G2.encode(), G1.encode()))
    file = ifcopenshell.file.from_string(written(scene, results(bridge, check(status, 1.0))).decode())
    found = [get_pset(each, "BridgeCheck_Result") for each in file.by_type("IfcElement") if each.GlobalId == G1]
    assert [each["Status"] for each in found] == [expected] * 2
    assert "GlobalId" in found[0]["Note"]


def test_each_of_two_files_gets_the_results_of_its_own_elements(loaded, check, results):
    bridge, scene = loaded(Style(two_files=True))
    slab = replace(check("fail", 2.0, id="slab.bending"), guids=bridge.slab.guids)
    properties = property_sets(results(bridge, check("pass", 0.5), slab), scene, "1.2", "abc")
    steel, concrete = (checked_ifc(model, properties) for model in scene.models)
    assert result_of(steel)["Status"] == "pass"
    assert result_of(concrete, bridge.slab.guids[0])["Status"] == "fail"
    assert (summaries_in(steel), summaries_in(concrete)) == (1, 1)


@settings(derandomize=True, max_examples=200, database=None, deadline=None)
@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("'\\,);X2/*")))
def test_any_text_is_written_in_ascii_and_read_back(text):
    encoded = step_string(text)
    assert encoded.isascii()
    assert parse_values(f"({encoded},1)") == [printable(text), 1]
