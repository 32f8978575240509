"""Narrow gaps in the plates of I-girders and decks are closed only if they are holes, welds or covered."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely.geometry.polygon import orient

from sample_models import Kind, Part, box, parts_of, simple_bridge
from sample_models.boxes import steel_deck_bridge
from sample_models.shapes import Loft, along
from tests.recognise.support import findings, recognised

BARE = {"spans": (12_000,), "bars": False, "studs": False, "stiffeners": False, "bracing": "none"}
GIRDERS = simple_bridge(**BARE)
DECK = steel_deck_bridge(GIRDERS, bays=1, rib=None, cantilevers=False, is_flange=False)
WEB, FLANGE = "G1 segment 1 web", "G1 segment 1 bottom flange"
(PLATE,) = (part.name for part in parts_of(DECK) if part.kind is Kind.DECK_PLATE)


def slotted(design, name, x, across, *more):
    """With a slot in the named plate, which stays one solid; `across` is in z on a web, else in y."""
    parts = parts_of(design)
    (plate,) = (part for part in parts if part.name == name)
    axes = [0, 2, 1] if name == WEB else [0, 1, 2]
    points = plate.shape.points.reshape(-1, 3)[:, axes]
    low, high = points.min(0), points.max(0)
    face = orient(shapely.box(*low[:2], *high[:2]).difference(shapely.box(x[0], across[0], x[1], across[1])))
    hole = [point for ring in face.interiors for point in ring.coords[:-1]]
    rings = np.array([[(*point, at) for point in (*face.exterior.coords[:-1], *hole)] for at in (low[2], high[2])])
    plate = replace(plate, segment="", shape=Loft(rings[..., axes], len(hole)))
    return recognised(design, parts=[*(plate if part.name == name else part for part in parts), *more])


@pytest.mark.parametrize(
    ("design", "name", "across", "text"),
    [
        (GIRDERS, WEB, (-630, -600), "G1 has a slot along its web over 2000 mm."),
        (GIRDERS, FLANGE, (-2700, -2670), "G1 has a slot along its bottom flange over 2000 mm."),
        (DECK, PLATE, (500, 540), "The deck plate has a slot along it over 2000 mm."),
    ],
)
def test_a_long_slot_blocks_a_pass(design, name, across, text):
    (found,) = slotted(design, name, (3000, 5000), across).findings
    assert (found.id, found.text, found.blocking) == ("plate_slot", text, True)
    assert found.place[0] == approx(4000)


def test_a_short_slot_is_a_note():
    (found,) = slotted(GIRDERS, FLANGE, (3000, 3100), (-2700, -2670)).findings
    assert (found.id, found.girder, found.blocking, found.place[0]) == ("plate_holes", "G1", False, approx(3050))


@pytest.mark.parametrize(("z", "found"), [((-500, -100), "web_opening"), ((-1160, -700), "flange_gap")])
def test_a_slit_up_a_web_blocks_a_pass(z, found):
    assert findings(slotted(GIRDERS, WEB, (6000, 6035), z))[found].blocking


@pytest.mark.parametrize(
    ("design", "name", "x", "across"),
    [
        (GIRDERS, WEB, (3000, 5000), (-608, -600)),
        (GIRDERS, WEB, (6000, 6035), (-1160, -1125)),
        (DECK, PLATE, (3000, 5000), (2480, 2520)),
    ],
    ids=["weld", "cope hole", "seam on a flange"],
)
def test_no_finding_for(design, name, x, across):
    assert slotted(design, name, x, across).findings == ()


def test_a_covered_seam_in_a_web_is_no_slot():
    cover = Part("Cover", Kind.OTHER, box((2900, 5100), (-2493, -2483), (-700, -530)), "S355J2")
    assert "plate_slot" not in findings(slotted(GIRDERS, WEB, (3000, 5000), (-630, -600), cover))


@pytest.mark.parametrize("depths", [(40, 250), (250, 40)])
def test_a_wedge_on_a_web_is_reported_whichever_way_it_grows(depths):
    """It is one solid with the web, and stands out far enough to matter in only one of the two cuts."""

    def outline(depth):
        wedge = [(-2493, -450), (-2493 + depth, -450), (-2493 + depth, -550), (-2493, -550)]
        return np.array([(-2507, -1160), (-2507, -25), (-2493, -25), *wedge, (-2493, -1160)], float)

    shape = along((-400, 12_400), *map(outline, depths))
    parts = [replace(part, segment="", shape=shape) if part.name == WEB else part for part in parts_of(GIRDERS)]
    assert findings(recognised(GIRDERS, parts=parts))["unmeasured_ribs"].girder == "G1"
