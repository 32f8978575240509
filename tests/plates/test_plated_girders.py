"""The checks of whole girders with ribs, leaning webs and shared flanges."""

import math
from dataclasses import replace
from functools import cache

import pytest
from pytest import approx

from bridgecheck_core.members.families import FAMILIES
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.results import Status
from bridgecheck_core.verify import verify
from tests.boxes.support import composite_box, flat, half_box, orthotropic_box, spaced, tee, trough
from tests.core.support import LINE, checks_of, deck, plate_girder, segment, stated, statuses, working, worst
from tests.core.test_exhibits import resultants

OWN = tuple(each for each in FAMILIES if each.subject in ("the girders in service", "the webs", "the stiffened plates"))
IDS = "girder.bending", "girder.shear", "girder.interaction", "girder.stress", "flange.shear", "rib.torsional_buckling"
SPANS = 24_000, 24_000


def ribbed_girder(rib, count, spans=SPANS, **sizes):
    section = plate_girder(**sizes)
    top, web, bottom = section.plates
    return deck(spans, replace(section, plates=(top, replace(web, ribs=spaced(rib, count, 0, web.width, 1)), bottom)))


def kinked(x):
    bridge, deep, shallow = composite_box((24_000,), bays=4), half_box(), half_box(depth=1400)
    pieces = segment(-400, x, (shallow, deep)), segment(x, 24_400, deep)
    return replace(bridge, girders=(replace(bridge.girders[0], segments=pieces), bridge.girders[1]))


DEEP = {"depth": 2600, "web": 10}
BRIDGES = {
    "box": lambda: composite_box(SPANS, half_box(web=12, web_ribs=(flat(140, 14), 3)), bays=6),
    "thin flats": lambda: composite_box(SPANS, half_box(flange_ribs=(flat(240, 10), 4)), bays=6),
    "thin flange": lambda: composite_box((24_000,), half_box(bottom=5, flange_ribs=(trough(), 1)), bays=6),
    "steel deck": lambda: orthotropic_box((24_000,), bays=6),
    "deep": lambda: ribbed_girder(tee(), 0, **DEEP),
    "deep, ribbed": lambda: ribbed_girder(tee(), 3, **DEEP),
    "deep, weak ribs": lambda: ribbed_girder(flat(40, 6), 3, depth=2600, web=7),
    "wide sub-panels": lambda: ribbed_girder(tee(), 1, depth=2600, web=5),
}


@cache
def results_of(name, code="eurocode"):
    bridge = BRIDGES[name]()
    return verify(bridge, replace(Criteria() if bridge.boxes else LINE, code=code, hold_down=1e6), families=OWN)


@pytest.mark.parametrize("name", ["box", "steel deck"])
def test_a_sound_box_passes_elastically_and_both_its_webs_alike(name):
    results = results_of(name)
    for check_id in IDS:
        right, left = (worst(results, check_id, member) for member in ("G1", "G2"))
        assert right.status is Status.PASS and right.utilisation == approx(left.utilisation, rel=2e-3)
    assert worst(results, "girder.bending").unit == "MPa" and not checks_of(results, "girder.patch")
    assert ("slab_cracked" in working(worst(results, "girder.bending"))) == (name == "box")
    assert stated(results, "under its own weight") and stated(results, "as a plate and as a column")


def test_a_leaning_web_carries_more_than_the_vertical_shear_with_no_help_from_its_flanges():
    check = worst(results_of("box"), "girder.shear")
    values = working(check)
    assert check.demand == approx(abs(values["V_Ed"]) * math.hypot(400, 1743) / 1743)
    assert values["V_bf_Rd"] == 0 and values["a"] == 4000


@pytest.mark.parametrize("name", ["box", "steel deck", "deep, ribbed", "deep, weak ribs"])
def test_the_stress_blocks_carry_the_moment(name):
    elastic = [found for _, found in results_of(name).sections if found.method == "elastic"]
    assert any(block.part == "ribs" for found in elastic for block in found.blocks)
    for found in elastic:
        force, moment = resultants(found.blocks, [block.stress_MPa for block in found.blocks])
        assert force == approx(0, abs=0.05) and moment == approx(found.M_Ed_kNm, rel=1e-5)


def test_the_shear_in_a_flange_by_hand():
    """At the end of a steel box, where shear lag is slight, V A z / (I t) with the greatest shear."""
    results, section = results_of("steel deck"), orthotropic_box().girders[0].segments[0].sections[0]
    parts = [(1, each) for each in section.plates]
    parts += [(each.share_of(rib), wall) for each in section.plates for rib in each.ribs for wall in each.walls_of(rib)]
    areas = [(share * each.area, each.outline.centroid.y, each.start[1] - each.end[1]) for share, each in parts]
    centroid = sum(A * z for A, z, _ in areas) / section.area
    inertia = sum(A * ((z - centroid) ** 2 + h**2 / 12) for A, z, h in areas)
    first = 2100 * 18 * (centroid + 1891) + 2.5 * tee().area * (centroid + 1882 - 158)
    V = abs(working(worst(results, "girder.shear"))["V_Ed"]) * 1e3
    found = working(worst(results, "flange.shear"))["tau from bending, at the web"]
    assert 1 <= found / (V * first / inertia / 18) < 1.1


def test_a_thin_flange_fails_in_shear():
    assert statuses(results_of("thin flange"), "flange.shear") == {Status.FAIL}


def test_thin_flats_twist():
    check = worst(results_of("thin flats"), "rib.torsional_buckling")
    assert check.status is Status.FAIL and check.resistance == approx(210_000 / 5.3 / (24**2 + 0.25))


def test_ribs_strengthen_an_i_girders_web():
    for check_id in ("girder.bending", "girder.shear", "girder.breathing"):
        bare, ribbed = (worst(results_of(name), check_id).utilisation for name in ("deep", "deep, ribbed"))
        assert ribbed < 0.95 * bare
    assert not checks_of(results_of("deep, ribbed"), "flange.shear")


def test_a_web_with_ribs_buckles_right_up_to_its_support():
    check = worst(results_of("deep, weak ribs"), "girder.interaction")
    assert (
        check.x_m == 24
        and working(check)["V_Rd"] == working(worst(results_of("deep, weak ribs"), "girder.shear"))["V_bw_Rd"]
    )


def test_ribs_do_not_cost_a_compact_i_girder_its_plastic_moment():
    bare, ribbed = (
        worst(verify(ribbed_girder(flat(), n, (20_000,)), LINE, families=()), "girder.bending") for n in (0, 1)
    )
    assert ribbed.unit == "kNm" and ribbed.resistance == approx(bare.resistance)


def test_breathing_of_the_whole_web_and_of_a_sub_panel():
    whole, part = (worst(results_of(name), "girder.breathing") for name in ("deep, weak ribs", "wide sub-panels"))
    values = working(whole)
    assert whole.status is part.status is Status.FAIL
    assert whole.demand == approx(
        math.hypot(values["sigma_x"] / values["sigma_cr,p"], 1.1 * values["tau"] / values["tau_cr"])
    )
    assert working(part)["b of the sub-panel"] == 1265


def test_stiff_ribs_rule_out_breathing_in_the_second_generation():
    stiff, weak = (
        worst(results_of(name, "eurocode-2g"), "girder.breathing") for name in ("deep, ribbed", "deep, weak ribs")
    )
    assert stiff.clause == "prEN 1993-2 9.4(3)" and stiff.demand == approx(63.25, abs=0.01)
    assert weak.clause == worst(results_of("deep, ribbed"), "girder.breathing").clause == "EN 1993-2:2006 7.4(3)"


def test_a_kink_in_a_boxs_soffit_needs_a_diaphragm():
    held, bare = (verify(kinked(x), Criteria(), families=OWN[1:2]) for x in (6000, 7500))
    assert not checks_of(held, "girder.kink") and statuses(bare, "girder.kink") == {Status.NOT_CHECKED}


def test_a_boxs_flange_takes_the_shear_from_torsion_in_full_and_half_that_from_bending():
    values = working(worst(results_of("thin flange"), "flange.shear"))
    tau_Rd = values["chi_w"] * 355 / math.sqrt(3) / 1.1
    assert values["tau from torsion"] > 10
    assert values["eta_3"] == approx((values["tau from torsion"] + values["tau from bending, at the web"] / 2) / tau_Rd)


def test_a_slender_rib_that_holds_a_web_in_shear_twists_though_it_is_on_the_neutral_axis():
    def twisted(web):
        bridge = ribbed_girder(flat(200, 8), 1, (24_000,), depth=2000, top=(600, 40), web=web, bottom=(600, 40))
        return verify(bridge, LINE, families=OWN[2:])

    slender = twisted(11)
    check = worst(slender, "rib.torsional_buckling")
    assert check.status is Status.FAIL and working(check)["compression"] < check.resistance
    assert working(check)["utilisation with f_y, as 9.2.1 has it"] == approx(355 / check.resistance)
    assert stated(slender, "less strict than EN 1993-1-5 9.2.1")
    assert Status.FAIL not in statuses(twisted(40), "rib.torsional_buckling")


def test_a_flanges_rib_has_the_warping_stress_too():
    """This flange is too thick to need its ribs in shear."""
    bridge = composite_box((12_000, 12_000), half_box(bottom=60, flange_ribs=(flat(240, 10), 4)), bays=2)
    results = verify(bridge, Criteria(mesh_size=4000.0, hold_down=1e6), families=OWN[2:])
    values, check = working(worst(results, "girder.bending")), worst(results, "rib.torsional_buckling")
    assert check.demand == approx(values["sigma, ribs of the bottom flange"], rel=0.005)


def test_shear_in_a_flange_weakens_its_hold_on_the_ribs_and_bends_them():
    """BD 56/10 S.2.3(b), for flats 240 x 10 between sub-panels 640 x 22 that are 4 m long."""
    rib, flange = (working(worst(results_of("thin flats"), each)) for each in (IDS[-1], "flange.shear"))
    tau, bent, twisted = rib["tau in its plate"], flange["tau from bending, at the web"], flange["tau from torsion"]
    assert 0.85 * (bent + twisted) < tau <= bent + twisted  # their worst combinations differ
    sigma_E = math.pi**2 * 210_000 / 10.92 * (22 / 640) ** 2
    alpha = 1 - rib["compression"] / (4 * sigma_E) - (tau / ((5.34 + 4 * 0.16**2) * sigma_E)) ** 2
    assert 1000 * rib["c_theta"] == approx(210_000 / 0.91 / (3 * 640 / (alpha * 22**3) + 4 * 240 / 10**3), rel=1e-9)
    eta_3 = flange["eta_3"] * tau / (bent + twisted)
    assert rib["from holding the bottom flange in shear"] == approx(355 * eta_3, rel=0.02)
