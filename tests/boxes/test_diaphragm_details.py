"""What touches a wall, what stands over a bearing, and what a curved deck puts on a diaphragm."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import box

from bridgecheck_core.members.diaphragms.cell import BOTTOM, LEFT, RIGHT, TOP, cell_of
from bridgecheck_core.members.diaphragms.ring import _rim
from bridgecheck_core.members.diaphragms.wheels import Wheels
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.cross_members import Strut
from bridgecheck_core.model.girder import Stiffener
from bridgecheck_core.model.materials import Steel
from bridgecheck_core.model.results import Status
from bridgecheck_core.model.section import Part
from bridgecheck_core.rules import FIRST_GENERATION
from bridgecheck_core.sections.stiffened.across import _frames
from tests.boxes.diaphragm_support import centred, changed, found, framed_box, on_floor, verified
from tests.boxes.support import composite_box, half_box, orthotropic_box
from tests.core.support import S355, analysed_deck, curved, segment, working

COARSE = Criteria(mesh_size=4000.0)
CLOSED = composite_box((12_000,), half_box((3200, 3200), closed=True), bays=2)


def tee_by(wall, cell, gap, *, on_its_stem):
    """It runs to the left or upwards, as a measured one does."""
    up = 1 if (wall in (BOTTOM, LEFT)) == on_its_stem else -1
    outline = centred(box(-7, 0, 7, up * 400) | box(-110, up * 400, 110, up * 416))
    near, far = sorted(np.abs(outline.bounds[1::2]), reverse=on_its_stem)
    run, rise = cell.walls[wall] / math.hypot(*cell.walls[wall])
    inwards = np.array([-rise, run]) * (cell.plates[wall].thickness / 2 + near + gap * (far - near))
    start, end = (cell.corners[[wall, (wall + 1) % 4]] + inwards)[:: 1 if wall in (BOTTOM, LEFT) else -1]
    return Strut(tuple(start), tuple(end), outline, S355)


@pytest.mark.parametrize(
    ("wall", "part"), [(BOTTOM, Part.BOTTOM_FLANGE), (TOP, Part.TOP_FLANGE), (RIGHT, Part.WEB), (LEFT, Part.WEB)]
)
@pytest.mark.parametrize(("on_its_stem", "gap"), [(True, 0), (False, 0), (False, 1)])
def test_a_strut_touches_a_wall_only_with_the_face_that_looks_at_it(wall, part, on_its_stem, gap):
    """With the gap, its centroid is where that of a tee on its stem would be."""
    cell = cell_of(CLOSED, CLOSED.boxes[0], CLOSED.boxes[0].diaphragms[1])
    strut = tee_by(wall, cell, gap, on_its_stem=on_its_stem)
    bridge = framed_box(CLOSED, [strut])
    holds_ribs = any(_frames(bridge, bridge.girders[wall == LEFT], part, FIRST_GENERATION))
    assert holds_ribs == (not _rim(cell, wall, strut, FIRST_GENERATION).loose) == (not gap)


def test_a_strut_that_touches_at_one_end_is_loose():
    cell = cell_of(CLOSED, CLOSED.boxes[0], CLOSED.boxes[0].diaphragms[1])
    strut = tee_by(BOTTOM, cell, 0, on_its_stem=True)
    assert _rim(cell, BOTTOM, replace(strut, end=(strut.end[0], strut.end[1] + 50)), FIRST_GENERATION).loose


def test_a_strut_on_a_sloping_soffit_holds_the_ribs_of_both_halves():
    right, left = CLOSED.girders
    tilted = replace(CLOSED, girders=(right, replace(left, segments=(replace(left.segments[0], top=(160, 160)),))))
    cell = cell_of(tilted, tilted.boxes[0], tilted.boxes[0].diaphragms[1])
    bridge = framed_box(tilted, [tee_by(BOTTOM, cell, 0, on_its_stem=True)])
    level = framed_box(CLOSED, [on_floor()])
    (expected,) = _frames(level, right, Part.BOTTOM_FLANGE, FIRST_GENERATION)
    for girder in bridge.girders:
        assert list(_frames(bridge, girder, Part.BOTTOM_FLANGE, FIRST_GENERATION)) == [approx(expected)]


@cache
def over_bearings():
    """The right web has a flat of a stronger steel outside it, and the left one a small flat of no grade."""
    bridge = composite_box((24_000,), half_box((3200, 3200)), bays=1, width=8000, bearings=1600)
    right, left = bridge.girders
    strong = right.segments[0].sections[0]
    top, web, bottom = strong.plates
    weak = replace(strong, plates=(top, replace(web, grade=Steel(235)), bottom))
    segments = segment(-400, 50, weak), segment(50, 24_400, strong)
    right = replace(right, segments=segments, stiffeners=(Stiffener(100, (200, 0), 20, grade=S355),))
    left = replace(left, stiffeners=(Stiffener(0, (0, 45), 6),))
    bridge = changed(replace(bridge, girders=(right, left)), at_supports=True, stiffeners=())
    return found(verified(bridge, mesh_size=4000.0), "diaphragm.bearing_stiffener", 0)


def test_a_flat_of_no_grade_over_a_bearing_is_provisional_if_it_might_fail_in_s235():
    check = over_bearings()[1]
    assert 235 / 355 < check.utilisation < 1
    assert check.status is Status.PROVISIONAL and "web_stiffeners.grade" in check.reason


def test_a_flat_that_is_stronger_than_the_web_over_the_bearing_counts_only_its_own_area():
    plate, strips = 30 * 15 * 30 * math.sqrt(235 / 345), 2 * 15 * 16**2
    assert working(over_bearings()[0])["A_st"] == approx(plate + strips + 200 * 20)


def test_on_a_curve_the_ribs_span_as_far_as_at_the_outer_edge():
    def carried(bridge):
        """The most that the deck puts on the middle diaphragm."""
        own, plate = bridge.boxes[0], bridge.steel_deck.plates[0].plate
        verification, diaphragm = Verification(analysed_deck(bridge, COARSE), COARSE), own.diaphragms[1]
        wheels = Wheels(verification, own, diaphragm, cell_of(bridge, own, diaphragm), plate)
        return wheels.placed(np.array([-load.upwards for load in wheels.loads]))[0]

    bent = curved(orthotropic_box((10_000,), bays=2), -10 * 4200)  # its edges are 4200 from the centre line
    assert carried(bent) == approx(carried(orthotropic_box((11_000,), bays=2)), rel=0.003)
