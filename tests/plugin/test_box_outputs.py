import io
import json
import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from lxml import html
from PIL import Image

import bridgecheck
from bridgecheck._criteria_template import criteria_template
from bridgecheck._diff.facts import changed_facts
from bridgecheck._diff.stored import stored_results
from bridgecheck._digest import results as digest
from bridgecheck._digest.pieces import pieces_of
from bridgecheck._drawing import canvas as pens
from bridgecheck._drawing.section import cross_sections
from bridgecheck_core.model.details.railway import NOT_VERIFIED
from bridgecheck_core.model.results import Status
from bridgecheck_ifc.write.bcf.topics import topics_of
from bridgecheck_ifc.write.property_sets import property_sets
from bridgecheck_ifc.write.snapshot import HIGHLIGHT
from bridgecheck_ifc.write.viewpoints import Viewpoints
from sample_models import Style, write
from sample_models.boxes import FLAT, TEE, box_bridge, trough_bridge


@pytest.fixture(scope="module")
def box(tmp_path_factory):
    """Closed, with one of the three ribs of its bottom flange half-way between the webs."""
    design = box_bridge(
        spans=(12_000,), bays=2, closed=True, flange_ribs=(TEE, 3), top_ribs=(FLAT, 2), bars=False, studs=False
    )
    return bridgecheck.check(write(tmp_path_factory.mktemp("box"), design, Style()), remedies=False, rating=False)


@pytest.fixture(scope="module")
def trough(tmp_path_factory):
    """A railway, checked with the file that `init` writes and no other edit than switching its table on."""
    folder = tmp_path_factory.mktemp("trough")
    model = write(folder, trough_bridge(spans=(8000,), bays=4), Style())
    criteria = bridgecheck.init(model, folder / "criteria.toml")
    table = re.search(r"#\[railway\]\n(#\w.*\n)+", template := criteria.read_text("utf-8"))[0]
    criteria.write_text(template.replace(table, table.replace("#", "")), "utf-8")
    return bridgecheck.check(model, criteria, remedies=False, rating=False, out=folder / "out"), folder / "out"


def sets_of(result):
    return property_sets(result._results, result._inputs.scene, "", "")


def test_a_box_is_recorded_with_its_whole_flanges_ribs_lean_bearings_and_diaphragms(box):
    bridge = box.to_dict()["bridge"]
    assert (bridge["form"], bridge["steel_deck"]) == ("box", None)
    for girder, other, way in zip(bridge["girders"], ("G2", "G1"), (1, -1), strict=True):
        (segment,) = girder["segments"]
        bottom = next(plate for plate in segment["plates"] if plate["part"] == "bottom_flange")
        assert segment["bottom_flange_mm"] == pytest.approx([3320, 22], abs=8)
        assert bottom["width_mm"][0] == pytest.approx(segment["bottom_flange_mm"][0] / 2, abs=0.1)
        (ribs,) = bottom["ribs"]
        assert (bottom["shared_with"], ribs["shape"], ribs["flange_mm"]) == ([other], "tee", [160, 16])
        assert ribs["at_mm"] == pytest.approx([860, 1660, 2460], abs=8)
        assert segment["web_lean_deg"] == pytest.approx(way * np.degrees(np.arctan(400 / 1743)), abs=0.1)
        assert [each["offset_m"] for each in girder["supports"]] == [-way * 1.3] * 2
    (found,) = bridge["boxes"]
    assert found["closed"] and found["widths_mm"] == pytest.approx([4000, 3200], abs=8)
    assert [(each["x_m"][0], each["thickness_mm"]) for each in found["diaphragms"]] == [(0, 30), (6, 12), (12, 30)]
    assert found["diaphragms"][1]["openings"][0]["edges_m"] == [-0.3, 0.3]


def test_the_manual_names_the_keys_of_boxes_and_steel_decks(box, trough, pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "outputs.md").read_text("utf-8")
    keys = re.findall(r'"(\w+)":', json.dumps([each.to_dict()["bridge"] for each in (box, trough[0])]))
    assert set(keys) - set(re.findall(r"`(\w+)`", manual)) == set()


def test_a_diaphragm_is_drawn_to_scale_between_leaning_webs_with_its_opening(box):
    body = cross_sections(box._inputs.bridge)[0].body
    rings = re.search(rf'<path d="([^"]*)" {pens.DIAPHRAGM}', body)[1].split("Z")[:-1]
    plate, hole = (np.array(re.findall(r"[\d.]+", ring), float).reshape(-1, 2) for ring in rings)
    scale = 4000 / np.ptp(plate[:, 0])
    assert np.ptp(plate[plate[:, 1] > plate[:, 1].mean(), 0]) * scale == pytest.approx(3200, abs=10)
    assert np.ptp(hole, axis=0) * scale == pytest.approx([600, 800], abs=5)
    assert body.count(str(pens.PLATE)) == 6 + 2 + 2 + 2 * 4  # plates, flats, and the middle tee from each side


def test_every_new_member_is_a_piece_of_its_own_kind(box, trough):
    def kinds(record):
        pieces = pieces_of(record["checks"], record["bridge"]["girders"], record["bridge"]["cross_members"])
        return {check["id"]: piece.kind for piece in pieces for check in piece.checks}

    found = kinds(box.to_dict()) | kinds(trough[0].to_dict())
    assert {name for name, kind in found.items() if kind == "model" and not name.startswith("model.")} == set()
    ids = "diaphragm.strength", "rib.torsional_buckling", "u_frame.strength", "deck.plate", "deck.cross_beam"
    assert [found[name] for name in ids] == ["diaphragm", "ribs", "stiffener", "deck", "cross-beam"]


def highlighted(result, subject):
    """The share of its snapshot."""
    view = Viewpoints(result._inputs.bridge, result._inputs.scene).of(subject.guids, subject.place)
    red, _, blue = np.array(Image.open(io.BytesIO(view.snapshot)).convert("RGB"), int).T
    return ((blue == HIGHLIGHT[2]) & (red > 0)).mean()


def test_a_diaphragm_inside_a_closed_box_is_seen_in_its_snapshot(box):
    check = next(each for each in box._results.checks if each.id == "diaphragm.strength" and each.x_m == 6)
    assert highlighted(box, check) > 0.03


def test_a_topic_on_ribs_selects_them_without_the_plates_that_hide_them(box):
    check = next(each for each in box._results.checks if each.id == "rib.torsional_buckling")
    results = replace(box._results, checks=(replace(check, status=Status.FAIL, utilisation=1.2),))
    (topic,) = (each for each in topics_of(results, "") if each.checks)
    plates = box.to_dict()["bridge"]["girders"][0]["segments"][0]["plates"]
    ribs = {guid for plate in plates for kind in plate["ribs"] for guid in kind["guids"]}
    assert set() < set(topic.guids) <= ribs and set(topic.guids) < set(check.guids)


@pytest.mark.parametrize("plate", ["top rib", "web rib", "bottom rib"])
@pytest.mark.parametrize("member", ["G1", "G2"])
def test_a_topic_on_ribs_rings_the_governing_one(box, member, plate):
    bridge, scene = box._inputs.bridge, box._inputs.scene
    check = next(each for each in box._results.checks if (each.id, each.member) == ("rib.torsional_buckling", member))
    solids = [each for each in scene.solids if plate in each.element.name and each.element.guid in check.guids]
    boxes = [(points.min(0), points.max(0)) for points in (bridge.axis.to_deck(each.vertices) for each in solids)]
    level = boxes[0][0][2] - bridge.girders[0].segments[0].top[0]
    working = (check.working[0]._replace(value=level), *check.working[1:])
    results = replace(box._results, checks=(replace(check, status=Status.FAIL, utilisation=1.2, working=working),))
    (topic,) = (each for each in topics_of(results, "") if each.checks)
    assert set(topic.guids) == {each.element.guid for each in solids}
    assert any((low - 1 <= topic.place).all() and (topic.place <= high + 1).all() for low, high in boxes)
    assert highlighted(box, topic) > 0.003


def test_a_shared_floor_takes_the_worst_of_both_girders_and_the_deck(trough):
    result = trough[0]
    (floor,) = result.to_dict()["bridge"]["steel_deck"]["plates"][0]["guids"]
    checks = [each for each in result.checks if floor in each["guids"]]
    written = {element.guid: each for element, each in sets_of(result).of_elements["BridgeCheck_Result"].items()}
    values = {each.name: each.value for each in written[floor]}
    assert {"G1", "G2", "deck"} <= {each["member"] for each in checks}
    assert values["Utilisation"] == pytest.approx(max(each["utilisation"] or 0 for each in checks), abs=1e-3)
    assert set(written) == {guid for each in result.checks for guid in each["guids"]}


def test_a_railway_trough_has_no_concrete_or_lanes_and_says_what_is_not_verified(trough):
    result, folder = trough
    bridge, page = result.to_dict()["bridge"], html.parse(folder / "report.html").getroot()
    assert bridge["form"] == "trough" and bridge["steel_deck"]["plates"][0]["size_mm"] == [4120, 100]
    assert bridge["girders"][0]["segments"][0]["bottom_flange_mm"] == [4120, 100]
    assert "C0/0" not in (folder / "results.json").read_text()
    assert (
        re.findall(
            r".{0,40}\b(?:slab|concrete|studs?|lanes?|shrinkage)\b", " ".join(page.find("body/main").itertext()), re.I
        )
        == []
    )
    assert NOT_VERIFIED in page.find("body/header").text_content()
    assert {each.name: each.value for each in sets_of(result).of_bridge}["Caution"] == NOT_VERIFIED


def test_the_template_of_a_steel_deck_has_no_keys_for_concrete(trough):
    inputs = trough[0]._inputs
    template = criteria_template(inputs.bridge, inputs.scene)
    assert {"plates", "steel_deck"} <= set(tomllib.loads(template))
    assert not re.search(r"slab|concrete|stud|\bbars?\b|bar_", template.partition("[model]")[2])


def test_diff_names_a_changed_diaphragm_rib_and_deck(box, trough):
    old, new = box.to_dict(), box.to_dict()
    new["bridge"]["boxes"][0]["diaphragms"][1]["thickness_mm"] = 15
    next(p for p in new["bridge"]["girders"][0]["segments"][0]["plates"] if p["part"] == "web")["ribs"] = []
    changes = {each["what"].split(" from")[0]: (each["old"], each["new"]) for each in changed_facts(old, new)}
    assert set(changes) == {"Box G1–G2, diaphragm at 6.0 m", "G1, web"}
    assert "1 flat 180 x 18" in changes["G1, web"][0] and "flat" not in changes["G1, web"][1]
    old, new = trough[0].to_dict(), stored_results(trough[1] / "results.json")
    new["bridge"]["steel_deck"]["plates"][0]["size_mm"][1] = 90
    assert [each["new"] for each in changed_facts(old, new)] == ["4120 x 90; S355J2"]


def test_a_damaged_box_in_a_stored_record_is_refused_with_its_key(box, tmp_path):
    record = box.to_dict()
    record["bridge"]["boxes"][0]["diaphragms"][0]["openings"] = 1
    (path := tmp_path / "results.json").write_text(json.dumps(record))
    with pytest.raises(bridgecheck.InputError, match=r"bridge.boxes\[0\].diaphragms\[0\].openings"):
        stored_results(path)


@pytest.mark.parametrize(("status", "used"), [("provisional", 0.2), ("not_checked", None)])
def test_a_pass_is_not_the_worst_of_a_kind_that_has_a_piece_which_is_not_verified(status, used):
    passes = {"id": "girder.bending", "status": "pass", "utilisation": 0.9}
    unverified = {"id": "girder.shear", "status": status, "utilisation": used}
    fails = {"id": "girder.shear", "status": "fail", "utilisation": 1.1}
    assert list(digest.worst_of_each_kind([passes, unverified])) == [unverified, passes]
    assert list(digest.worst_of_each_kind([passes, unverified, fails])) == [fails]
