"""Welds, splices and connections on whole decks, with the joints that the criteria describe."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import MultiPolygon, affinity, box

from bridgecheck_core.members import joints
from bridgecheck_core.members.joints.flows import elastic_flow
from bridgecheck_core.members.joints.given import given_splices
from bridgecheck_core.members.joints.splices import _Resultants
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.criteria import Launch
from bridgecheck_core.model.criteria_file import load_criteria
from bridgecheck_core.model.details.joints import GivenConnection, GivenSplice
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.joints import Connection, Joints, Splice
from bridgecheck_core.model.materials import Steel
from bridgecheck_core.model.results import Status
from bridgecheck_core.rule_sets.assessment import joints as assessed_joints
from tests.core.support import LINE, analysed_deck, deck, plate_girder, rolled_beam, with_doubler, working
from tests.members.stability.braced import angle, braced, cross_beam, i_outline, x_frame
from tests.members.support import worst_of

SPLICE = GivenSplice((6400,), 24, 80, 70, 45, (4, 6), (16, 16), (3, 15), 12, (6, 6), (25, 30), web_gauge=80)
ENDS = GivenConnection(24, (2, 1), 70, 45, 20)
BOLTS = {"bolt_grade": "10.9", "slip_factor": 0.5}
GRILLAGE = replace(LINE, analysis_model="grillage")
SECTION = plate_girder(bottom=(500, 50))
DECKS = {
    "plain": lambda: deck(section=SECTION),
    "frames": lambda: braced(section=SECTION, frame=x_frame()),
    "beams": lambda: braced(section=SECTION),
}


@cache
def analysed(name):
    return analysed_deck(DECKS[name](), LINE if name == "plain" else GRILLAGE)


def run(bridge="plain", **criteria):
    """The checks, and the verification that gave them."""
    criteria = replace(LINE, **criteria)
    verification = Verification(
        analysed(bridge) if isinstance(bridge, str) else analysed_deck(bridge, criteria), criteria
    )
    return list(joints.checks(verification)), verification


def failed(checks):
    return {check.id for check in checks if check.status is Status.FAIL}


def test_well_designed_joints_pass_every_check():
    checks, verification = run("frames", web_weld_throat=6, splices=(SPLICE,), connections=(ENDS,), **BOLTS)
    assert {check.status for check in checks} == {Status.PASS}
    assert {check.id for check in checks} == {covered.id for covered in joints.COVERAGE}
    assert all(check.guids and check.clause and check.working for check in checks)
    assert verification.requirements == []
    right, left = ([each.utilisation for each in checks if each.member == name] for name in ("G1", "G2"))
    assert right == approx(left, rel=1e-3)


def test_joints_that_nothing_describes_are_required_and_never_passed():
    checks, verification = run(braced((20_000, 20_000), frame=x_frame()))
    assert checks == []
    assert {each.id for each in verification.requirements} == {"weld.web", "splice.slip", "connection.slip"}
    assert all(each.guids and max(value for _, value, _ in each.values) > 0 for each in verification.requirements)


def test_verifying_the_joints_again_adds_no_requirement_and_no_check():
    """An assessment makes a check of each connection that is required."""
    _, verification = run(braced((16_000, 16_000), bays=2))
    required = list(verification.requirements)
    first, second = (list(assessed_joints.checks(verification)) for _ in range(2))
    assert {each.id for each in required} == {"weld.web", "splice.slip", "connection.slip"}
    assert verification.requirements == required
    assert first == second


def test_the_throat_required_is_the_one_that_just_passes():
    thin = deck((25_000,), plate_girder(web=10))
    needed = max(v for each in run(thin)[1].requirements for symbol, v, _ in each.values if "throat" in symbol)
    assert needed > 3
    assert not failed(run(thin, web_weld_throat=1.001 * needed)[0])
    assert failed(run(thin, web_weld_throat=0.99 * needed)[0]) == {"weld.web"}


def test_the_bottom_weld_s_flow_lies_between_those_of_the_steel_and_the_composite_section():
    checks, verification = run(deck(section=plate_girder(web=30)), bottom_weld_throat=5)
    lines = working(worst_of(checks, "weld.web"))

    def ratio(slab):
        plates = np.array([(500, 30, -15), (30, 1330, -695), (600, 40, -1380), (slab, 250, 125)])
        b, t, z = plates.T
        z = z - (b * t) @ z / (b @ t)
        return -600 * 40 * z[2] / ((b * t) @ (z**2 + t**2 / 12))

    least, most = sorted((ratio(0), ratio(3500 / 6.2)))
    assert least < lines["V S / I, by stage"] / lines["V_Ed"] / 1e3 < most
    assert worst_of(checks, "weld.web").resistance == approx(2 * 5 * 470 / 3**0.5 / 0.9 / 1.25)
    assert "top flange" in verification.requirements[0].values[0][0]


def test_a_web_beyond_its_buckling_resistance_needs_welds_as_strong_as_itself():
    checks, _ = run(deck(section=plate_girder(web=9)), bottom_weld_throat=5)
    assert worst_of(checks, "weld.web").demand == approx(1.2 * 355 * 9 / 3**0.5 / 1.1)


def test_a_bearing_with_no_stiffener_loads_the_weld_over_a_length_that_is_asked_for():
    bare = deck(section=plate_girder(web=25), stiffeners=[])
    assumed, given = (worst_of(run(bare, bottom_weld_throat=12, bearing_length=b)[0], "weld.web") for b in (None, 600))
    assert (assumed.status, given.status) == (Status.PROVISIONAL, Status.PASS)
    assert "welds.bearing_length_mm" in assumed.reason
    assert working(given)["local load across them"] > working(given)["V_Ed"] / 0.68
    assert working(given)["local load across them"] == approx(working(assumed)["local load across them"] * 480 / 680)


def test_a_launch_presses_on_the_bottom_welds():
    launch = Launch(False, 12_000, 6, 0.25, (15_000, 30_000))
    bridge = deck((30_000, 30_000), plate_girder(web=25, bottom=(500, 50)))
    splice = replace(SPLICE, x=(22_400,))
    still, launched = (
        run(bridge, bottom_weld_throat=6, bearing_length=50, splices=(splice,), launch=each, **BOLTS)[0]
        for each in (None, launch)
    )
    assert worst_of(launched, "weld.web").utilisation > worst_of(still, "weld.web").utilisation
    assert working(worst_of(launched, "weld.web"))["local load across them"] > 0
    assert {check.status for check in launched if check.id == "splice.slip"} == {Status.PASS}


def test_a_haunch_s_welds_carry_the_change_in_its_flange_s_force():
    shallow, deep = (plate_girder(depth, web=30) for depth in (1400, 2000))
    line = analysed_deck(deck(section=shallow, lengths={4000: (shallow, deep), 10_000: deep})).lines[0]
    bare, steel, x = line.ultimate[0], line.sections.steel, line.line.stations.x
    whole, flange = steel.whole.moments, steel.bottom.plates.moments
    dead = bare.M.sum(1).argmin()  # with no moving load, so that V is the slope of M
    force = bare.M[dead] * (flange.first - flange.area * whole.centroid) / whole.inertia
    first = next(index for index in np.flatnonzero(np.diff(x) > 100) if x[index] > 5000)
    flow = elastic_flow(line, bare, steel.bottom.plates.moments, is_top=False)[dead, first : first + 2].mean()
    # The haunch cancels most of V S / I, so the error of its one-sided difference is measured against that.
    prismatic = abs(force[first] / bare.M[dead, first] * bare.V[dead, first])
    assert flow == approx(abs(force[first + 1] - force[first]) / (x[first + 1] - x[first]), abs=0.03 * prismatic)
    assert flow < prismatic / 2


def test_rolled_beams_and_butt_welds_need_no_fillets():
    rolled = deck(section=rolled_beam(1000, 300, 19, 36, 30))
    for checks, verification in (run(rolled), run(full_penetration_welds=True)):
        assert checks == verification.requirements == []


def test_the_plates_of_a_splice_carry_the_moment_on_the_bare_steel():
    verification = run(deck(section=plate_girder(web=25, bottom=(500, 50))))[1]
    line = verification.deck.lines[0]
    bare = line.ultimate[0]
    assert not bare.composite
    resultants = _Resultants(verification, line, [bare])
    plates = next(given_splices(line.deck.bridge, replace(LINE, splices=(SPLICE,)))).plates[::2]
    top, web, bottom = (resultants.on(plate, [6000])[0] for plate in plates)
    N = [each.tension - each.compression for each in (top, web, bottom)]
    assert sum(N) == approx(0, abs=1)
    own = web.M - web.V * 130
    moment = 15 * N[0] + 690 * N[1] + 1375 * N[2] + own
    assert moment == approx([np.interp(6000, line.line.stations.x, M) for M in bare.M], rel=0.002)


@pytest.mark.parametrize(
    ("rule", "change", "part"),
    [
        ("slip", {"top_bolts": (1, 4)}, "top flange"),
        ("shear", {"bottom_bolts": (2, 6), "diameter": 20}, "bottom flange"),
        ("bearing", {"web_bolts": (1, 15)}, "web"),
        ("net_section", {"diameter": 36, "gauge": 55, "edge": 30, "bottom_bolts": (6, 8)}, "bottom flange"),
        ("block_tearing", {"bottom_bolts": (1, 6), "bottom_covers": (16, 16)}, "bottom flange"),
        ("cover_plates", {"bottom_covers": (12, 12)}, "bottom flange"),
        ("spacing", {"pitch": 55}, "least pitch"),
        ("spacing", {"pitch": 180}, "greatest spacing"),
        ("spacing", {"edge": 30}, "least end or edge"),
    ],
)
def test_a_weak_splice_fails(rule, change, part):
    check = worst_of(run(splices=(replace(SPLICE, **change),), **BOLTS)[0], f"splice.{rule}")
    assert check.status is Status.FAIL
    assert part in working(check)["part"]


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("slip", {"diameter": 16}),
        ("shear", {"diameter": 12}),
        ("bearing", {"plate": 4}),
        ("net_section", {"plate": 4, "edge": 35}),
        ("block_tearing", {"plate": 4}),
        ("spacing", {"pitch": 50}),
    ],
)
def test_a_weak_connection_fails(rule, change):
    assert f"connection.{rule}" in failed(run("frames", connections=(replace(ENDS, **change),), **BOLTS)[0])


def test_the_line_model_cannot_pass_a_connection_s_slip():
    checks, _ = run(DECKS["frames"](), connections=(ENDS,), **BOLTS)
    assert {(check.id, check.status) for check in checks if check.reason} == {("connection.slip", Status.NOT_CHECKED)}


def test_category_c_and_oversized_holes_cost_slip_resistance():
    def slip(**more):
        return worst_of(run(splices=(SPLICE,), **BOLTS, **more)[0], "splice.slip")

    usual, ultimate = slip(), slip(splice_category="C")
    assert usual.combination.startswith("characteristic") and ultimate.combination.startswith("ULS")
    assert ultimate.resistance == approx(usual.resistance * 1.1 / 1.25)
    assert slip(bolt_holes="oversized").utilisation == approx(usual.utilisation / 0.85)


def test_an_unknown_class_or_surface_is_asked_for():
    checks, _ = run(splices=(SPLICE,))
    doubted = {check.id: check.reason for check in checks if check.status is Status.PROVISIONAL}
    assert set(doubted) == {"splice.slip", "splice.shear", "splice.bearing"}
    assert "bolts.slip_factor" in doubted["splice.slip"] and "bolts.grade" in doubted["splice.shear"]


def test_a_splice_at_a_change_of_section_has_packing_and_the_thinner_flange():
    stepped = deck(section=plate_girder(bottom=(500, 40)), lengths={6030: plate_girder(bottom=(500, 60))})
    checks, _ = run(stepped, splices=(replace(SPLICE, bottom_bolts=(3, 6)),), **BOLTS)
    assert checks[0].x_m == approx(6.03)
    assert working(worst_of(checks, "splice.shear"))["beta_p"] == approx(216 / 252)
    assert working(worst_of(checks, "splice.net_section"))["t"] == 40


def test_a_splice_where_a_flange_yields_gets_no_pass():
    light = deck((20_000, 20_000), plate_girder(900, (600, 50), 16, (500, 14), Steel(275, "J2")))
    splice = replace(SPLICE, x=(19_000,), web_bolts=(6, 9), top_bolts=(8, 6))
    checks = [check for check in run(light, splices=(splice,), **BOLTS)[0] if check.id != "splice.spacing"]
    assert Status.PASS not in {check.status for check in checks}
    assert any("yields" in check.reason for check in checks)


def test_a_splice_through_a_doubler_is_not_checked():
    checks, _ = run(deck(section=with_doubler(SECTION, 400, 20)), splices=(SPLICE,), **BOLTS)
    assert {check.status for check in checks} == {Status.NOT_CHECKED}


def test_the_criteria_do_not_hide_bolts_that_could_not_be_measured():
    shown = Joints((Splice("G1", 6100, obstacle="staggered"),), (Connection(1, obstacle="staggered"),))
    checks, _ = run(replace(DECKS["frames"](), joints=shown), splices=(SPLICE,), connections=(ENDS,), **BOLTS)
    unchecked = [(check.member, check.x_m) for check in checks if "staggered" in check.reason]
    assert unchecked == [("G1", 6.1), ("G1–G2", 5)]
    assert {check.status for check in checks if (check.member, check.x_m) in unchecked} == {Status.NOT_CHECKED}
    assert [check.member for check in checks].count("G1") == 1


def test_the_criteria_describe_a_splice_of_which_the_model_has_only_the_covers():
    bridge = replace(DECKS["plain"](), joints=Joints((Splice("G1", 6100, guids=("cover",)),)))
    (check,) = run(bridge)[0]
    assert (check.status, check.guids) == (Status.NOT_CHECKED, ("cover",))
    assert {check.status for check in run(bridge, splices=(SPLICE,), **BOLTS)[0]} == {Status.PASS}


def test_a_cross_beam_s_bolts_share_its_end_moment():
    ends = GivenConnection(24, (2, 7), 70, 45, 12, planes=2)
    check = worst_of(run("beams", connections=(ends,), **BOLTS)[0], "connection.slip")
    lines, polar = working(check), 14 * 35**2 + 4 * (70**2 + 140**2 + 210**2)
    along, across = (abs(lines[f]) / 14 + 1e3 * lines["M_Ed"] * r / polar for f, r in (("N_Ed", 210), ("V_Ed", 35)))
    assert check.utilisation == approx(np.hypot(along, across) / (247.1 / 1.25))


def test_a_cross_girder_s_bolts_carry_the_traffic_over_it():
    ladder = braced(bays=6, frame=cross_beam(i_outline(), -300))
    ladder = replace(ladder, cross_members=tuple(replace(each, carries_slab=True) for each in ladder.cross_members))
    (required,) = (each for each in run(ladder)[1].requirements if "in the spans" in each.text)
    first_lane = 1.35 * 150 * (1 + 0.5) * (1 + 1 - 1.2 / (20 / 6))
    assert first_lane < {symbol: value for symbol, value, _ in required.values}["V_Ed"] < 1.8 * first_lane


def test_a_pair_of_angles_has_two_shear_planes_and_a_tube_takes_no_bolts():
    one = affinity.translate(angle(), 45)
    pair, tube = (
        MultiPolygon([one, affinity.scale(one, -1, origin=(0, 0))]),
        box(-60, -60, 60, 60) - box(-50, -50, 50, 50),
    )
    checks, _ = run(braced(frame=x_frame(pair, pair)), connections=(ENDS,), **BOLTS)
    assert working(worst_of(checks, "connection.slip"))["shear planes"] == 2
    checks, _ = run(braced(frame=x_frame(tube)), connections=(ENDS,), **BOLTS)
    assert {check.status for check in checks} == {Status.NOT_CHECKED}


@pytest.mark.parametrize(
    ("criteria", "words"),
    [
        ({"splices": (replace(SPLICE, girders=("G7",)),)}, "no girder G7"),
        ({"splices": (replace(SPLICE, x=(30_000,)),)}, "no steel to splice"),
        ({"splices": (replace(SPLICE, top_bolts=(4, 8)),)}, "do not fit the top flange"),
        ({"splices": (replace(SPLICE, web_bolts=(2, 20)),)}, "do not fit the web"),
        ({"connections": (replace(ENDS, x=(3000,)),)}, "no cross-member at"),
    ],
)
def test_joints_that_do_not_fit_the_bridge_are_refused(criteria, words):
    with pytest.raises(InputError, match=words):
        run("frames", **criteria)


EVERY_KEY = """
[welds]
web_throat_mm = 6
bottom_throat_mm = 5
bearing_length_mm = 600
[bolts]
grade = 10.9
slip_factor = 0.4
splice_category = "C"
holes = "oversized"
[[splices]]
x_m = 6.4
girders = "G1"
diameter_mm = 24
pitch_mm = 80
gauge_mm = 70
web_gauge_mm = 80
edge_mm = 45
gap_mm = 20
top_bolts = [4, 6]
top_covers_mm = [16, 16]
web_bolts = [3, 15]
web_covers_mm = 12
bottom_bolts = [6, 6]
bottom_covers_mm = [25, 30]
steel = "S275J2"
[[connections]]
x_m = 5.4
diameter_mm = 24
bolts = [2, 1]
pitch_mm = 70
gauge_mm = 75
edge_mm = 45
gap_mm = 30
plate_mm = 20
shear_planes = 2
steel = "S275J2"
"""


def loaded(folder, text):
    (folder / "bridge.toml").write_text(text)
    return load_criteria(folder / "bridge.toml")


def test_every_key_of_the_joints_is_read(tmp_path):
    found, steel = loaded(tmp_path, EVERY_KEY), Steel(275, "J2")
    assert (found.web_weld_throat, found.bottom_weld_throat, found.bearing_length) == (6, 5, 600)
    assert (found.bolt_grade, found.slip_factor) == ("10.9", 0.4)
    assert (found.splice_category, found.bolt_holes) == ("C", "oversized")
    assert found.splices == (replace(SPLICE, gap=20, steel=steel, girders=("G1",)),)
    assert found.connections == (replace(ENDS, gauge=75, planes=2, gap=30, steel=steel, x=(5400,)),)


@pytest.mark.parametrize(
    ("line", "written", "words"),
    [
        ("bearing_length_mm = 600", "full_penetration = true", "no throat"),
        ("diameter_mm = 24", "diameter_mm = 25", "no size of bolt"),
        ("pitch_mm = 80", "pitch_mm = 30", "no room"),
        ("top_bolts = [4, 6]", "top_bolts = [4, 5]", "even number"),
        ("web_bolts = [3, 15]", "web_bolts = [15, 1]", "one line"),
        ("bolts = [2, 1]", "bolts = [1, 1]", "single bolt"),
    ],
)
def test_joints_that_cannot_be_built_are_refused(tmp_path, line, written, words):
    with pytest.raises(InputError, match=words):
        loaded(tmp_path, EVERY_KEY.replace(line, written))
