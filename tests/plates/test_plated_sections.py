"""Sections with leaning webs, ribs and shared flanges."""

import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from bridgecheck_core.members.panels import panels_of
from bridgecheck_core.model.boxes import Opening
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.section import Part
from bridgecheck_core.rule_sets.second_generation import RULE_SET
from bridgecheck_core.rules import FIRST_GENERATION
from bridgecheck_core.sections.composite import cross_sections
from bridgecheck_core.sections.steel import steel_sections
from bridgecheck_core.sections.stiffened.across import plates_across
from tests.boxes.support import TEE, composite_box, flat, half_box, mirrored, orthotropic_box, tee
from tests.core.support import S355, sections_at, segment

# ESDEP lecture 8.5.2, Table 1: b / L, then mid-span, quarter-span and support, each for alpha of 0 and 1.
ESDEP = np.array(
    [
        (0.05, 0.98, 0.97, 0.98, 0.96, 0.84, 0.77),
        (0.10, 0.95, 0.89, 0.93, 0.86, 0.70, 0.60),
        (0.20, 0.81, 0.67, 0.77, 0.62, 0.52, 0.38),
        (0.30, 0.66, 0.47, 0.61, 0.44, 0.40, 0.28),
        (0.40, 0.50, 0.35, 0.46, 0.32, 0.32, 0.22),
        (0.50, 0.38, 0.28, 0.36, 0.25, 0.27, 0.18),
        (0.75, 0.22, 0.17, 0.20, 0.16, 0.17, 0.12),
        (1.00, 0.16, 0.12, 0.15, 0.11, 0.12, 0.09),
    ]
)


@pytest.mark.parametrize("alpha", [0, 1])
@pytest.mark.parametrize(("place", "below", "above"), [(0, 0.045, 0.01), (1, 0.015, 0.05), (2, 0.06, 0.15)])
def test_shear_lag_against_esdep_with_b_as_half_the_distance_between_webs(alpha, place, below, above):
    """EN 1993-1-5 has one value from quarter-span to mid-span, and is wider at the support of a long span."""
    section = half_box((3200, 3200), bottom=20, flange_ribs=(flat(400, 20), 8 * alpha), lip=0)
    steel = steel_sections([section] * len(ESDEP), L_e=1600 / ESDEP[:, 0], near_end=float(place == 2))
    excess = steel.bottom.elastic_shear_lag - ESDEP[:, 1 + 2 * place + alpha]
    assert -below <= excess.min() and excess.max() <= above


def test_shear_lag_at_the_ultimate_limit_state_on_both_sides_of_the_web():
    section = orthotropic_box().girders[0].segments[0].sections[0]
    steel, rib = steel_sections([section], L_e=12_000.0, over_support=True), section.plates[0].ribs[0].area
    kappa = np.array([1800, 2400]) * math.sqrt(1 + rib / (600 * 16)) / 12_000
    beta = 1 / (1 + 6 * (kappa - 1 / (2500 * kappa)) + 1.6 * kappa**2)
    assert steel.top.shear_lag == approx(np.average(beta**kappa, weights=[3, 4]))
    assert steel.in_service().top.whole.moments.area == approx(beta @ [3, 4] * (600 * 16 + rib))


def test_the_whole_section_has_the_properties_of_its_outline():
    section = half_box()
    walls = [wall for each in section.plates for rib in each.ribs if each.share_of(rib) for wall in each.walls_of(rib)]
    shapes, steel = [each.outline for each in (*section.plates, *walls)], steel_sections([section])
    z = np.arange(-1810, 10, 1.0)
    slices = shapely.box(-1e4, z, 1e4, z + 1)
    areas = sum(shapely.area(shapely.intersection(slices, each)) for each in shapes)
    centroid, whole = np.average(z + 0.5, weights=areas), steel.whole.moments
    assert (whole.area, whole.centroid) == (approx(areas.sum()), approx(centroid, abs=0.05))
    assert whole.inertia == approx(areas @ (z + 0.5 - centroid) ** 2, rel=1e-4)
    assert (steel.h_w, steel.t_w) == (approx(math.hypot(400, 1743)), approx(16))


def test_a_shared_flange_with_no_ribs_buckles_between_the_webs():
    flange = steel_sections([half_box(flange_ribs=(TEE, 0))]).bottom
    slenderness = 3184 / 22 / (56.8 * math.sqrt(235 / 345))
    lost = 1592 * (1 - (slenderness - 0.22) / slenderness**2)
    assert flange.compression_class == 4 and flange.in_compression().moments.area == approx((1660 - lost) * 22)


def test_a_mirrored_section_is_as_strong():
    section = orthotropic_box().girders[0].segments[0].sections[0]
    steel = steel_sections([section, mirrored(section)], L_e=20_000.0)
    for flange in (steel.top, steel.bottom):
        right, left = flange.in_compression().moments.second
        assert right == approx(left) and right < flange.whole.moments.second[0]


def span_of_ribs(bridge, x, part=Part.BOTTOM_FLANGE, side=-1, rules=FIRST_GENERATION):
    girder = bridge.girders[0]
    layout = cross_sections(bridge, girder, [each.x for each in girder.supports], np.array([x]), rules).steel.layouts[0]
    return layout.sides[layout.numbers(part)[0]][side].panel.a


@pytest.mark.parametrize("radius", [100_000, -100_000])
def test_ribs_span_further_on_the_outside_of_a_curve(radius):
    straight = composite_box()
    bent, edge = replace(straight, radius=radius), straight.slab.edges[1]
    assert span_of_ribs(bent, 8000.0) == approx(span_of_ribs(straight, 8000.0) * (1 + edge / 100_000))


def with_diaphragm_at_9_m(**changes):
    bridge = composite_box()
    (box,) = bridge.boxes
    diaphragms = tuple(replace(each, **changes) if each.x[0] == 9000 else each for each in box.diaphragms)
    return replace(bridge, boxes=(replace(box, diaphragms=diaphragms),))


def framed(depth, z):
    strut = Strut((-1600, z), (1600, z), shapely.box(-10, -depth / 2, 10, depth / 2), S355)
    return with_diaphragm_at_9_m(thickness=0.0, frame=CrossMember(0, (9000, 9000), (strut,)))


def test_only_a_stiff_strut_that_lies_on_the_flange_holds_its_ribs():
    assert span_of_ribs(composite_box(), 8000.0) == span_of_ribs(framed(300, -1628), 8000.0) == 4500
    assert span_of_ribs(framed(300, -1300), 8000.0) == span_of_ribs(framed(60, -1748), 8000.0) == 9000
    assert span_of_ribs(framed(300, -1628), 8000.0, Part.WEB) == 9000


def test_a_strut_that_is_rigid_only_for_a_longer_panel_by_hand():
    plate, ribs = 30 * math.sqrt(235 / 345) * 22 * 22, 4 * TEE.area
    I = 20 * 150**3 / 12 + plate * 22**2 / 12 + 3000 * plate / (3000 + plate) * 86**2
    sigma_m = 345 * (3200 * 22 + ribs) / 3200 * 2
    a = sigma_m / 210_000 * (3200 / math.pi) ** 4 * 2 / I
    assert 4500 < a < 9000 and span_of_ribs(framed(150, -1703), 8000.0) == approx(a, abs=1)


def test_the_second_generation_asks_more_of_a_deck_beam():
    bridge = orthotropic_box()
    beams = tuple(replace(each, depths=(300, 300)) for each in bridge.steel_deck.beams)
    bridge = replace(bridge, steel_deck=replace(bridge.steel_deck, beams=beams))
    first, second = (
        span_of_ribs(bridge, 15_000.0, Part.TOP_FLANGE, 0, each) for each in (FIRST_GENERATION, RULE_SET.rules)
    )
    assert first == 3333 < second


@pytest.mark.parametrize(("edge", "a"), [(-400, 4500), (-1700, 9000)])
def test_a_plate_diaphragm_bounds_the_web_unless_its_opening_reaches_it(edge, a):
    bridge = with_diaphragm_at_9_m(openings=(Opening((edge, 400), (-1300, -600)),))
    girder = bridge.girders[0]
    plates = plates_across(bridge, girder, Part.WEB, FIRST_GENERATION)
    panels = panels_of(girder, [0, 36_000], np.array([-399.0, 100, 8000, 36_399]), diaphragms=plates)
    assert panels.a[1:3].tolist() == [4500, a] and panels.rigid_end_post[1:3].tolist() == [False, True]


def test_ribs_count_in_the_panels_that_they_run_through_and_gain_their_force_gradually():
    bare, ribbed = half_box(flange_ribs=(TEE, 0)), half_box(flange_ribs=(tee(), 4))
    bridge = composite_box()
    pieces = segment(-400, 9000, bare), segment(9000, 12_000, ribbed), segment(12_000, 20_000, ribbed)
    girder = replace(bridge.girders[0], segments=(*pieces, segment(20_000, 36_400, bare)))
    flange = sections_at(
        replace(bridge, girders=(girder, bridge.girders[1])), 9200, 11_900, 17_900, 19_000
    ).steel.bottom
    spread = math.sqrt(3) * TEE.area / 12
    assert flange.ribs.moments.area / flange.shear_lag / (2 * TEE.area) == approx([200 / spread, 1, 1, 0], abs=0.005)
