from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bridgecheck_core.actions.combinations import SINGLE_AXLE, TANDEM
from bridgecheck_core.analysis.steel_deck.bays import bays_of
from bridgecheck_core.analysis.steel_deck.layout import strips_of
from bridgecheck_core.analysis.steel_deck.plate import plate_effects
from bridgecheck_core.members.steel_deck.findings import Deck
from bridgecheck_core.model.boxes import Opening
from bridgecheck_core.model.criteria import Criteria, GivenVehicle
from bridgecheck_core.model.details.railway import GivenRailway
from bridgecheck_core.model.materials import STEEL_WEIGHT
from bridgecheck_core.model.remarks import Assumption, Fact
from bridgecheck_core.model.results import Status
from bridgecheck_core.model.steel_deck import DeckBeam
from bridgecheck_core.model.vehicles import Vehicle
from bridgecheck_core.verify import Run
from tests.actions.support import curved
from tests.boxes.support import flat, orthotropic_box, tee, trough, trough_girder
from tests.core.support import S355, deck
from tests.decks.support import ROAD, deck_checks, in_grillage, small_deck, with_beams, working, worst

TRAINS = Criteria(railway=GivenRailway((0.0,)), hold_down=2000e3)


@cache
def sound():
    return deck_checks(small_deck())


@cache
def with_cantilevers():
    return deck_checks(small_deck(overhang=1200, bays=2))


def test_a_sound_deck_passes_and_names_its_elements():
    assert {check.status for check in sound()} == {Status.PASS}
    assert worst(sound(), "deck.plate").guids == ("plate",)
    assert worst(sound(), "deck.rib").guids == tuple(f"rib {y}" for y in range(-1500, 1501, 600))
    beams = [check.guids for check in sound() if check.id == "deck.cross_beam"]
    assert beams == [(f"beam {x} -1800",) for x in range(0, 9001, 3000)]


def test_shear_in_the_plate_weakens_its_hold_on_open_ribs(monkeypatch):
    def used(tau):
        monkeypatch.setattr(Deck, "girder_shear", lambda self, strip, u, y: np.full(len(y), tau))
        check = worst(deck_checks(small_deck(bays=2, rib=tee(250, 10, (100, 12)), pitch=300)), "deck.rib")
        return working(check)["utilisation, twisting"]

    assert used(0.0) < used(1000.0)


def test_a_composite_bridge_has_none():
    assert deck_checks(deck(), Criteria()) == []


@pytest.mark.parametrize(
    ("name", "change", "rule"),
    [
        ("deck.plate", {"plate": 9}, "yield"),
        ("deck.rib", {"rib": trough(180, 6)}, "yield of the rib"),
        ("deck.rib", {"rib": flat(140, 14), "pitch": 300}, "the rib"),
        ("deck.rib", {"rib": flat(280, 18), "pitch": 300}, "twisting"),
        ("deck.cross_beam", {"beam": (900, 7, (250, 16))}, "between the cut-outs"),
        ("deck.cross_beam", {"beam": (400, 30, (0, 0))}, "its"),
        ("deck.detailing", {"plate": 13}, "thickness of the plate"),
        ("deck.detailing", {"pitch": 720}, "e / t"),
        ("deck.detailing", {"rib": trough(280, 5)}, "thickness of the ribs"),
        ("deck.detailing", {"rib": trough(200, 8)}, "stiffness of the ribs"),
        ("deck.detailing", {"beam": (600, 14, (250, 16))}, "depth of the ribs"),
    ],
)
def test_a_weak_part_fails(name, change, rule):
    check = worst(deck_checks(small_deck(bays=2, **change)), name)
    assert check.status is Status.FAIL
    assert rule in working(check)["what governs"]


@pytest.mark.parametrize(
    ("criteria", "plate", "status", "words"),
    [
        (replace(ROAD, least_rib_inertia=None), 16, Status.NOT_CHECKED, "steel_deck.least_rib_inertia_cm4"),
        (replace(ROAD, surfacing_thickness=10), 16, Status.NOT_CHECKED, "40 mm of surfacing"),
        (replace(ROAD, surfacing_thickness=50, least_rib_inertia=None), 14, Status.FAIL, "thickness of the plate"),
        (replace(ROAD, surfacing_thickness=70), 14, Status.PASS, ""),
        (TRAINS, 14, Status.PASS, ""),
        (TRAINS, 12, Status.FAIL, "thickness of the plate"),
    ],
)
def test_annex_c(criteria, plate, status, words):
    check = worst(deck_checks(small_deck(plate, bays=1), criteria), "deck.detailing")
    assert check.status is status
    assert words in check.reason


def test_wheels_on_a_simple_span_match_statics():
    bridge = small_deck(bays=1, spacing=4000)
    analysed, strips = Run(bridge, ROAD).deck, strips_of(bridge, bridge.steel_deck.plates[0])
    effects = bays_of(analysed, strips, strips[0], 88)[0].effects
    middle = effects.rib_M[2]
    # One wheel of 200 kN, 526 mm long and 776 mm wide. A continuous plate gives a trough more than the lever rule.
    by_lever_rule = (300 + 2 * 238 * (1 - 119 / 300)) / 776 * 200e3 * (1000 - 526 / 8)
    assert 1 < effects.local.traffic[SINGLE_AXLE].gain[0, middle[2]] / by_lever_rule < 1.06
    area = 600 * 16 + strips[0].ribs[0].area + 600 * (900 * 14 + 250 * 16) / 4000
    assert effects.local.lasting[0, middle[2]] == pytest.approx(STEEL_WEIGHT * area * 4000**2 / 8, rel=0.02)
    # The tandem's second axle is 1.2 m from the end beam, whose own wheels stand 288 mm inside the deck's end.
    axles = 300e3 * (2 - (268 + 1200) / 4000)
    found = effects.local.traffic[TANDEM].gain[0, effects.beam_M[0]].max()
    assert 0.85 < found / (axles / 2 * (2 * (1800 - 500) ** 2 / 3600)) < 1.1


def test_a_plain_plate_matches_navier():
    bridge = with_beams(small_deck(100, None, bays=1), [])
    analysed, strips = Run(bridge, ROAD).deck, strips_of(bridge, bridge.steel_deck.plates[0])
    effects = plate_effects(analysed, strips, 130)
    middle = effects.moments[-1, 1, np.abs(effects.y).argmin()]
    assert effects.local.lasting[0, middle] == pytest.approx(STEEL_WEIGHT * 100 * 3600**2 / 8, rel=0.01)
    a, b, (m, n) = 30_000, 3600, np.ogrid[1:600:2, 1:80]
    along, across = m * np.pi / a, n * np.pi / b
    patch = np.sinc(m * 610 / a / 2) * np.sinc(n * 860 / b / 2) * np.sin(across * b / 2)
    unit = (4 / (a * b) * patch * (across**2 + 0.3 * along**2) / (along**2 + across**2) ** 2).sum(0)
    axles = [unit @ (np.sin(across * y) + np.sin(across * (y + 2000))).ravel() for y in range(300, 1301, 50)]
    one_wheel = unit @ np.sin(across * b / 2).ravel()
    assert effects.local.traffic[SINGLE_AXLE].gain[0, middle] == pytest.approx(
        200e3 * max(*axles, one_wheel), rel=0.015
    )


def test_a_floor_under_trains_adds_the_girders_stress_and_fails_when_thin():
    (check,) = deck_checks(trough_girder(span=32_000), TRAINS)
    found = working(check)
    sigma_x, sigma_y = found["sigma_x"], found["sigma_y"]
    assert (check.status, found["what governs"]) == (Status.PASS, "yield")
    assert found["sigma_x, of the girders and ribs"] > 30
    assert abs(sigma_y) == pytest.approx(found["m_y"] * 1e3 * 6 / 100**2)
    assert check.demand == pytest.approx((sigma_x**2 + sigma_y**2 - sigma_x * sigma_y) ** 0.5)
    assert deck_checks(trough_girder(floor=60), TRAINS)[0].status is Status.FAIL


def test_end_beams_under_a_long_floor_take_only_the_load_near_them():
    def moment(span):
        beams = [DeckBeam((x, x), (-1800, 1800), (300, 300), 30, (300, 30), S355) for x in (0, span)]
        check = worst(deck_checks(with_beams(trough_girder(span), beams), TRAINS), "deck.cross_beam")
        return check.utilisation

    assert moment(20_000) == pytest.approx(moment(11_000), rel=0.15)


def test_a_heavy_special_vehicle_governs():
    crane = GivenVehicle(Vehicle("crane", (0.0,), (700e3,), width=2500), alone=True)
    check = worst(deck_checks(small_deck(bays=1), replace(ROAD, special_vehicles=(crane,))), "deck.plate")
    assert (check.status, "LM3" in check.combination) == (Status.FAIL, True)


def test_both_cantilevers_are_alike_and_load_the_beam_behind_them():
    right, left, inner = (
        [check for check in with_cantilevers() if check.id == "deck.cross_beam" and check.member == member]
        for member in ("deck beside G1", "deck beside G2", "deck G1–G2")
    )
    assert [each.utilisation for each in right] == pytest.approx([each.utilisation for each in left], rel=0.02)
    alone = [check for check in deck_checks(small_deck(bays=2)) if check.id == "deck.cross_beam"]
    assert working(inner[1])["V_Ed"] > working(alone[1])["V_Ed"] + 50


def test_a_deep_plate_along_the_free_edge_cuts_nothing_out_of_the_cantilevers():
    bridge = small_deck(overhang=1200, bays=1, beam=(900, 18, (250, 16)))
    (length,) = bridge.steel_deck.plates
    ribs = replace(flat(950, 40), at=20.0, side=-1), *length.plate.ribs
    plates = (replace(length, plate=replace(length.plate, ribs=ribs)),)
    checks = deck_checks(replace(bridge, steel_deck=replace(bridge.steel_deck, plates=plates)))
    own = [each for each in checks if each.member == "deck beside G1" and each.id != "deck.rib"]
    assert {each.status for each in own} == {Status.PASS}
    assert working(worst(own, "deck.cross_beam"))["net depth of the web"] == 900 - 280 - 25


def test_a_flat_among_troughs_does_not_give_them_the_limits_of_open_ribs():
    bridge = small_deck(bays=1, beam=(600, 14, (250, 16)))
    (length,) = bridge.steel_deck.plates
    ribs = replace(flat(), at=300.0, side=-1), *length.plate.ribs[1:]
    plates = (replace(length, plate=replace(length.plate, ribs=ribs)),)
    check = worst(deck_checks(replace(bridge, steel_deck=replace(bridge.steel_deck, plates=plates))), "deck.detailing")
    assert working(check)["utilisation, depth of the ribs"] == pytest.approx(280 / (0.4 * 616))


def test_what_nothing_carries_is_not_checked():
    bridge = small_deck(overhang=1200, bays=1)
    checks = deck_checks(with_beams(bridge, [each for each in bridge.steel_deck.beams if each.y[0] != -1800]))
    assert "no cross-beams" in worst(checks, "deck.plate").reason
    assert {check.status for check in checks if check.id in ("deck.plate", "deck.cross_beam")} == {Status.NOT_CHECKED}
    bridge = small_deck(bays=1)
    stub = DeckBeam((1500, 1500), (-1800, 0), (900, 900), 14, (0, 0), S355, ("stub",))
    last = deck_checks(with_beams(bridge, [*bridge.steel_deck.beams, stub]))[-1]
    assert (last.guids, last.status) == (("stub",), Status.NOT_CHECKED)


def test_an_assumed_grade_is_provisional():
    bridge = small_deck(rib=replace(trough(), grade=replace(S355, assumed=True)), bays=1)
    checks = deck_checks(replace(bridge, assumptions=(Assumption("It is S355.", fact=Fact.STEEL_GRADE),)))
    assert worst(checks, "deck.rib").status is Status.PROVISIONAL


def test_cross_beams_add_their_forces_in_the_grillage():
    bridge = small_deck(offsets=(-2400, 0, 2400), bays=2)
    alone, framed = (
        next(working(c) for c in deck_checks(each) if c.guids == ("beam 3000 0",))
        for each in (bridge, in_grillage(bridge))
    )
    assert framed["V_Ed"] > alone["V_Ed"] + 20


def test_a_plate_diaphragm_is_a_cross_beam_that_an_opening_weakens():
    bridge = orthotropic_box((6000,), bays=2)
    (box,) = bridge.boxes
    holed = tuple(replace(each, openings=(Opening((600, 1900), (-1650, -500)),)) for each in box.diaphragms)
    solid, opened = (
        next(check for check in deck_checks(each, TRAINS) if check.guids == ("plate 3000",))
        for each in (bridge, replace(bridge, boxes=(replace(box, diaphragms=holed),)))
    )
    assert working(solid)["utilisation, its web"] < 0.5
    assert (opened.status, working(opened)["what governs"]) == (Status.FAIL, "its web")


@pytest.mark.parametrize(("rib", "pitch", "ratio"), [(trough(), 1200, 1200 / 900), (flat(), 600, 600 / 440)])
def test_annex_c_limits_the_spacing_of_ribs_under_a_railway(rib, pitch, ratio):
    check = worst(deck_checks(small_deck(rib=rib, pitch=pitch, spacing=2400, bays=1), TRAINS), "deck.detailing")
    assert (check.status, working(check)["what governs"]) == (Status.FAIL, "spacing of the ribs")
    assert check.utilisation == pytest.approx(ratio)


@pytest.mark.parametrize("radius", [30_000, -30_000])
def test_on_a_curve_the_outer_ribs_span_their_true_length(radius):
    bent = replace(small_deck(), axis=curved(radius).axis, radius=radius)
    rib, straight = (worst(deck_checks(each), "deck.rib") for each in (bent, small_deck(spacing=3150)))
    assert working(rib)["span"] == pytest.approx(3000 * (1 + 1500 / 30_000), abs=5)
    assert working(rib)["M_Ed"] == pytest.approx(working(straight)["M_Ed"], rel=0.01)


def test_a_fast_train_on_a_curve_loads_the_ribs_alike_whatever_the_span_en1991_2_6_5_1():
    fast = replace(TRAINS, railway=GivenRailway((0.0,), radius=1500e3, speed=200))
    short, long = (worst(deck_checks(small_deck(bays=bays), fast), "deck.rib") for bays in (7, 9))
    assert working(long)["M_Ed"] == pytest.approx(working(short)["M_Ed"], rel=1e-3)
