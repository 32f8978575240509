"""Boxes and steel decks with a modeller's faults: each is measured, or blocks a pass."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely.geometry.polygon import orient

from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.remarks import Fact
from bridgecheck_ifc.recognise.bridge import recognise
from sample_models import Kind, Part, box, parts_of, simple_bridge
from sample_models.boxes import FLAT, box_bridge, half_through_bridge, steel_deck_bridge
from sample_models.shapes import Loft
from tests.recognise.support import facts, findings, recognised, scene_of, without

SMALL = {"spans": (12_000,), "bars": False, "studs": False}
LENGTH = (-400, 12_400)
OPEN = box_bridge(**SMALL, bays=2, top_bracing="single", flange_ribs=(FLAT, 2))
CLOSED = box_bridge(**SMALL, bays=2, closed=True, flange_ribs=(FLAT, 2))
DECK = steel_deck_bridge(simple_bridge(**SMALL), bays=2, rib=None, cantilevers=False)
THROUGH = half_through_bridge(spans=(15_000,), rib=FLAT, bays=4)


def damaged(design, name, change, *more):
    parts = parts_of(design)
    changed = [new for part in parts if name in part.name for new in change(part)]
    return recognised(design, parts=[*(part for part in parts if name not in part.name), *changed, *more])


def parted(start, end):
    return lambda part: [part.between(part.shape.extent[0], start, " a"), part.between(end, part.shape.extent[1], " b")]


def moved(move):
    return lambda part: [replace(part, shape=replace(part.shape, points=move(part.shape.points)))]


def cut_off(z):
    return moved(lambda points: points.clip((-1e9, -1e9, z[0]), (1e9, 1e9, z[1])))


def plate(x, y, z):
    return Part(f"Plate {x} {y}", Kind.OTHER, box(x, y, z), "S355J2")


def holed(design, kind, y, z, hole):
    (start, end), (right, left) = hole
    plates = [((LENGTH[0], start), y), ((end, LENGTH[1]), y), (hole[0], (y[0], right)), (hole[0], (left, y[1]))]
    return recognised(design, parts=[*without(design, kind), *(plate(*each, z) for each in plates)])


def test_ribs_with_a_narrow_gap_between_diaphragms_stop_there():
    girder = damaged(OPEN, "bottom rib", parted(3000, 3030)).girders[0]
    assert [len(each.sections[0].plates[2].ribs) for each in girder.segments] == [2, 0, 2]


def test_square_joints_in_the_ribs_of_a_skew_box_are_no_gaps():
    design = box_bridge(**SMALL, bays=2, skew_deg=25)
    assert [len(each.segments) for each in damaged(design, " rib", parted(3996, 4004)).girders] == [1, 1]


@pytest.mark.parametrize("ribs_on_the_skew", [True, False])
def test_a_skew_box_with_both_square_and_skew_joints_is_whole(ribs_on_the_skew):
    design, parts = box_bridge(**SMALL, bays=2, skew_deg=25, flange_ribs=(FLAT, 2)), []

    def pieces(part, joints, on_the_skew):
        first, last = part.shape.points
        faces = [x + gap + design.skew * on_the_skew * first[:, 1] for x in joints for gap in (-4, 4)]
        rings = [first, *(np.column_stack([x, first[:, 1:]]) for x in faces), last]
        for n in range(0, len(rings), 2):
            yield replace(part, name=f"{part.name} {n}", segment="", shape=Loft(np.array(rings[n : n + 2])))

    for part in parts_of(design):
        if part.kind in (Kind.WEB, Kind.BOTTOM_FLANGE):
            parts += pieces(part, [6500], not ribs_on_the_skew)
        else:
            parts += pieces(part, [2500, 9800], ribs_on_the_skew) if part.kind is Kind.RIB else [part]
    bridge = recognised(design, parts=parts)
    assert bridge.findings == () and [len(girder.segments) for girder in bridge.girders] == [1, 1]


def test_a_slit_across_the_middle_of_a_flange_blocks_a_pass():
    bridge = holed(OPEN, Kind.BOTTOM_FLANGE, (-1660, 1660), (-1800, -1778), ((3000, 3035), (-1200, 1200)))
    assert findings(bridge)["flange_gap"].blocking


def slotted(x, y, *more):
    strips = [(LENGTH, (-1660, y[0])), (LENGTH, (y[1], 1660))]
    strips += [(rest, y) for rest in ((LENGTH[0], x[0]), (x[1], LENGTH[1])) if rest[0] < rest[1]]
    plates = (plate(*each, (-1800, -1778)) for each in strips)
    return recognised(OPEN, parts=[*without(OPEN, Kind.BOTTOM_FLANGE), *plates, *more])


@pytest.mark.parametrize(("x", "y"), [((3000, 5000), (-20, 20)), ((3000, 3400), (900, 920)), (LENGTH, (-900, -860))])
def test_a_narrow_slot_along_a_flange_blocks_a_pass_on_both_webs(x, y):
    found = [each for each in slotted(x, y).findings if each.id == "plate_slot"]
    assert [(each.girder, each.blocking) for each in found] == [("G1", True), ("G2", True)]
    assert found[0].extent == approx(x) and "bottom flange" in found[0].text


def test_a_narrow_slot_along_a_web_blocks_a_pass():
    def split(part):
        right, left = part.shape.points[:, :2], part.shape.points[:, :1:-1]
        for shares in ((0, 0.29), (0.31, 1)):
            faces = [face[:, :1] + np.diff(face, axis=1) * np.array(shares)[:, None] for face in (right, left)]
            shape = Loft(np.concatenate([faces[0], faces[1][:, ::-1]], axis=1))
            yield replace(part, name=f"{part.name} {shares}", segment="", shape=shape)

    parts = [new for part in parts_of(OPEN) for new in (split(part) if part.kind is Kind.WEB else [part])]
    assert "along its web" in findings(recognised(OPEN, parts=parts))["plate_slot"].text


def test_the_gap_for_a_weld_is_no_slot():
    assert slotted(LENGTH, (100, 106)).findings == ()


def test_a_seam_with_a_cover_is_no_slot():
    assert "plate_slot" not in findings(slotted(LENGTH, (100, 120), plate(LENGTH, (70, 150), (-1778, -1766))))


@pytest.mark.parametrize(("length", "staggered"), [(30, False), (30, True), (200, False)])
def test_holes_are_slots_only_if_each_is_long(length, staggered):
    def half(edge, starts):
        """With notches at the seam, which are holes once the other half closes them."""
        notches = shapely.union_all([shapely.box(x, -30, x + length, 30) for x in starts])
        outline = orient(shapely.box(LENGTH[0], min(edge, 0), LENGTH[1], max(edge, 0)).difference(notches))
        rings = [[(x, y, z) for x, y in outline.exterior.coords[:-1]] for z in (-1800, -1778)]
        return Part(f"Half {edge}", Kind.OTHER, Loft(np.array(rings)), "S355J2")

    starts = 3000 + 2 * length * np.arange(6)
    halves = half(-1660, starts), half(1660, starts + length if staggered else [])
    bridge = recognised(OPEN, parts=[*without(OPEN, Kind.BOTTOM_FLANGE), *halves])
    assert set(findings(bridge)) == {"plate_slot" if length > 150 else "plate_holes"}


@pytest.mark.parametrize(("design", "z"), [(OPEN, (-1740, 0)), (CLOSED, (-2000, -150))])
def test_a_diaphragm_that_stops_short_of_a_flange_blocks_a_pass(design, z):
    assert findings(damaged(design, "diaphragm 2 plate", cut_off(z)))["unmeasured_diaphragm"].blocking


def test_stiffeners_that_do_not_reach_the_flange_over_a_bearing_do_not_count():
    first, _, last = damaged(OPEN, "diaphragm 1 stiffener", cut_off((-1650, 0))).boxes[0].diaphragms
    assert (len(first.stiffeners), len(last.stiffeners)) == (0, 2)


def test_a_diagonal_that_stops_short_of_a_web_blocks_a_pass():
    shortened = moved(lambda ends: np.array([ends[0], 0.25 * ends[0] + 0.75 * ends[1]]))
    assert findings(damaged(OPEN, "top bracing 2", shortened))["unmeasured_top_bracing"].blocking


def test_bracing_well_below_the_top_does_not_close_the_box():
    assert damaged(OPEN, "top bracing", moved(lambda points: points - (0, 0, 300))).boxes[0].top_bracing == ()


def test_narrow_gaps_in_a_deck_and_its_ribs():
    plates = damaged(THROUGH, "rib 5", parted(5000, 5050)).steel_deck.plates
    assert [len(each.plate.ribs) for each in plates] == [10, 9, 10]
    (name,) = (part.name for part in parts_of(THROUGH) if part.kind is Kind.DECK_PLATE)
    assert findings(damaged(THROUGH, name, parted(5000, 5050)))["deck_gap"].blocking


def test_a_hole_in_the_cantilever_of_a_deck_blocks_a_pass():
    bridge = holed(DECK, Kind.DECK_PLATE, (-4000, 4000), (-16, 0), ((3000, 3600), (3100, 3500)))
    assert findings(bridge)["deck_gap"].blocking


def test_a_cross_beam_under_a_joint_of_the_plate_is_found():
    (name,) = (part.name for part in parts_of(THROUGH) if part.kind is Kind.DECK_PLATE)
    assert len(damaged(THROUGH, name, parted(7496, 7504)).steel_deck.beams) == 5


def test_a_cross_beam_whose_flange_is_interrupted_has_none():
    pieces = [plate((5900, 6100), y, (-730, -716)) for y in ((-2493, 800), (1200, 2493))]
    beams = damaged(DECK, "beam 2.1 flange", lambda _: [], *pieces).steel_deck.beams
    assert [each.flange for each in beams] == [(200, 14), (0, 0), (200, 14)]


def test_a_cross_beam_that_is_partly_clear_of_the_plate_blocks_a_pass():
    web = [plate((2994, 3006), y, (-700, z)) for y, z in (((-2493, -1000), -16), ((-1000, 2493), -100))]
    assert findings(recognised(DECK, parts=[*parts_of(DECK), *web]))["unmeasured_deck_beam"].blocking


@pytest.mark.parametrize(("design", "name"), [(OPEN, "diaphragm 2"), (OPEN, "top bracing"), (DECK, "beam 2")])
def test_cross_steel_of_no_grade_is_an_assumed_fact(design, name):
    assert Fact.STEEL_GRADE in facts(damaged(design, name, lambda part: [replace(part, material="Steel")]))


def test_the_criteria_place_the_bearings_of_a_box():
    scene = scene_of(CLOSED, parts=without(CLOSED, Kind.BEARING))
    for offsets, expected in (((-1300, 1300), [-1300, 1300]), ((0,), [0, 0])):
        bridge = recognise(scene, Criteria(supports=(400, 12_400), bearing_offsets=offsets))
        assert [girder.supports[1].y for girder in bridge.girders] == expected
        assert Fact.SUPPORTS not in facts(bridge)
    with pytest.raises(InputError, match=r"supports\.y_m has no bearing for G1"):
        recognise(scene, Criteria(bearing_offsets=(1300,)))


def test_a_closed_box_without_its_slab_is_said_to_have_none():
    bridge = recognised(CLOSED, parts=without(CLOSED, Kind.SLAB))
    assert any("No slab was found" in each.text for each in bridge.assumptions)


def test_a_box_beside_an_i_girder_bridge_is_offered_too():
    aside = moved(lambda points: points + np.array([0, 30_000, 0]))
    second = [replace(*aside(part), name=f"Box {part.name}", segment="") for part in without(OPEN, Kind.PIER)]
    first = simple_bridge(**SMALL)
    scene = scene_of(first, parts=[*parts_of(first), *second])
    with pytest.raises(InputError, match="holds 2 bridges"):
        recognise(scene, Criteria())
    assert len(recognise(scene, Criteria(bridge=2)).boxes) == 1
