"""A railway's criteria and combinations, and what becomes of each use of road traffic."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bridgecheck._digest.results import caution
from bridgecheck_core.actions import combinations as names
from bridgecheck_core.actions.basis import design_basis
from bridgecheck_core.actions.traffic_level import TrafficLevel
from bridgecheck_core.analysis.cross_girders.spans import determinant_length as cross_girder_length
from bridgecheck_core.analysis.plate.local import LocalAnalysis
from bridgecheck_core.analysis.plate.tracks import determinant_length
from bridgecheck_core.clauses.en1993_2_service import breathing_slenderness
from bridgecheck_core.members import cross_girders
from bridgecheck_core.members.families import FAMILIES
from bridgecheck_core.members.joints.loads import end_shear
from bridgecheck_core.members.unverified import OUT_OF_SCOPE
from bridgecheck_core.model.criteria import Criteria, GivenVehicle, Wind
from bridgecheck_core.model.criteria_file import load_criteria
from bridgecheck_core.model.details.railway import NOT_VERIFIED, GivenRailway
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.rating.vehicles import passages
from bridgecheck_core.verify import Run, verify
from tests.boxes.support import trough_girder
from tests.core.support import analysed_deck, deck, framed, stated, working, worst
from tests.members.cross_girders.ladders import ladder
from tests.members.slab.decks import reinforced

ONE_TRACK = GivenRailway((0.0,))
TRAINS = Criteria(railway=ONE_TRACK)
PHI_3_OF_12_M = 2.16 / (12**0.5 - 0.2) + 0.73


def basis_of(bridge=None, **given):
    return design_basis(bridge or deck(), Criteria(railway=replace(ONE_TRACK, **given)))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"alpha": 1.1}, "tracks_m"),
        ({"tracks_m": [-0.75, 0.75]}, "not its rails"),
        ({"tracks_m": [0], "radius_m": 0}, "remove it for straight track"),
        ({"tracks_m": [3]}, "reach beyond the deck"),
        ({"tracks_m": [0], "radius_m": 600}, "railway.speed_km_h"),
        ({"tracks_m": [0], "cant_mm": 100}, "needs a curve"),
        ({"tracks_m": [0], "ballast_edges_m": [-1, 2]}, "under the sleepers"),
        ({"tracks_m": [0], "walkways_m": [7, 8]}, "far beyond the deck"),
    ],
)
def test_a_faulty_table_is_refused_by_its_key(table, words):
    with pytest.raises(InputError, match=words):
        design_basis(deck(), load_criteria(None, {"railway": table}))


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"carriageway": (-3000, 3000)}, "carriageway.edges_m"),
        ({"crowd": True}, "traffic.crowd"),
        ({"special_vehicles": (GivenVehicle("1800/150"),)}, "special_vehicles"),
        ({"effects": "own.csv"}, "analysis.effects"),
        ({"code": "sci-simplified"}, "for road bridges"),
        ({"code": "assessment"}, "for road bridges"),
    ],
)
def test_what_belongs_to_roads_is_refused(more, words):
    with pytest.raises(InputError, match=words):
        Run(deck(), replace(TRAINS, **more))


def test_no_road_vehicle_is_rated_on_a_railway():
    with pytest.raises(InputError, match="cannot cross a deck with"):
        passages(deck(), TRAINS, [GivenVehicle("1800/150")], "vehicles.toml", print)


def test_a_half_through_deck_without_traffic_names_the_table():
    assert any("[railway]" in each.remedy for each in design_basis(trough_girder(), Criteria()).assumptions)
    assert not any("[railway]" in each.remedy for each in design_basis(deck(), Criteria()).assumptions)


def test_ballast_and_track_replace_the_surfacing():
    finishes = {each.name: each for each in basis_of().finishes}
    assert list(finishes) == ["kerbs and parapets", "ballast", "track"]
    weights = [sum(each.force for each in finishes[name].weights) / 20_800 for name in ("ballast", "track")]
    assert weights == pytest.approx([20 * 0.55 * 4.4, 6])
    assert (finishes["ballast"].upper, finishes["ballast"].lower) == (1.3, 0.7)
    assert basis_of().footways == ((-3500, -2200), (2200, 3500))
    assert "ballast" not in [each.name for each in basis_of(ballast_depth=0).finishes]


@pytest.mark.parametrize(("span", "of_one_train"), [(20_000, 33 * 20_800), (80_000, 20 * 80_800)])
def test_two_of_three_tracks_run_the_same_way_so_both_trains_pull_or_both_brake(span, of_one_train):
    wide = deck((span,), offsets=(-4000, 4000), width=13_000)
    three, two = basis_of(wide, tracks=(-4000, 0, 4000)), basis_of(wide, tracks=(-2000, 2000))
    assert three.braking == pytest.approx(2 * of_one_train)
    assert [bool(stated(each, "opposite directions")) for each in (two, three)] == [True, False]


def test_horizontal_forces_of_one_and_of_two_tracks():
    one, two = basis_of(alpha=0.75), basis_of(tracks=(-2000, 2000), alpha=1.21)
    assert (one.braking, two.braking) == pytest.approx((0.75 * 33 * 20_800, 1.21 * 53 * 20_800))
    assert (one.centrifugal, two.centrifugal) == pytest.approx((100e3, 242e3))
    curved = basis_of(framed(deck(), radius=-500_000), speed=108)
    assert curved.railway.centrifugal_ratios == pytest.approx((30**2 / 9.81 / 500,))
    assert curved.centrifugal == pytest.approx(100e3 + 30**2 / 9.81 / 500 * (488e3 + 80 * 20_800**2 / 40_000))


def test_wind_meets_a_train_4_m_above_the_rails():
    wind = design_basis(deck(), replace(TRAINS, wind=Wind(26, 10_000, fundamental_velocity=26))).wind.with_traffic
    assert {each.symbol: each.value for each in wind.working}["d_tot"] == pytest.approx(1.4 + 0.25 + 0.75 + 4)
    assert wind.limited == pytest.approx((25 / 26) ** 2)


def test_the_factors_of_en_1990_a2():
    analysed = analysed_deck(deck(), replace(TRAINS, analysis_model="line", wind=Wind(26, 10_000)))
    expected = {
        names.TRAINS: 1.45,
        names.BRAKING[0]: 0.725,
        names.NOSING: 1.45,
        names.OVERTURNING: 1.45,
        names.PEDESTRIANS: 1.2,
        "heating": 0.9,
        names.WINDS_ON_TRAFFIC[0]: 1.125,
    }
    assert any(each.factors == pytest.approx(expected) for each in analysed.ultimate.recipes if each.name == "gr12")
    on_trains = [
        {round(each.factors.get(names.TRAINS, 0), 3) for each in rule.recipes}
        for rule in (analysed.ultimate, analysed.characteristic, analysed.frequent, analysed.quasi_permanent)
    ]
    assert on_trains == [{1.45, 1.16, 0}, {1, 0.8, 0}, {0.8, 0}, {0}]


def test_expression_6_10a_has_only_combination_values(tmp_path):
    (annex := tmp_path / "annex.toml").write_text('expression = "6.10a/b"')
    recipes = analysed_deck(deck(), replace(TRAINS, analysis_model="line", annex=annex)).ultimate.recipes
    assert {(each.xi, round(each.factors[names.TRAINS], 3)) for each in recipes} == {
        (1, 1.16),
        (0.85, 1.45),
        (0.85, 1.16),
    }


@cache
def of_ladder():
    return verify(ladder(), TRAINS)


def test_no_check_rests_on_road_traffic_and_the_scope_says_what_is_left_out():
    results = of_ladder()
    kinds = {check.id for check in results.checks}
    assert {"slab.bending", "slab.punching", "studs.shear", "cross_girder.bending", "girder.deflection"} <= kinds
    assert not [each for each in kinds if "fatigue" in each]
    assert not [check.reason for check in results.checks if "unexpected" in check.reason]
    said = " ".join([*(check.combination for check in results.checks), *(each.text for each in results.assumptions)])
    assert not [word for word in ("TS", "UDL", "LM2", "lorr", "tandem", "carriageway") if word in said]
    assert results.out_of_scope[0] == NOT_VERIFIED
    assert stated(results, NOT_VERIFIED)
    assert caution({"out_of_scope": results.out_of_scope}).startswith("RAIL FATIGUE AND DYNAMICS ARE NOT VERIFIED")
    assert not caution({"out_of_scope": OUT_OF_SCOPE})
    assert {case for case in results.diagrams["G1"].effects if "lm" in case} == {"lm71"}
    assert "lm71" in results.bearing_schedule.bearings[0].actions


def test_a_cross_girder_has_the_dynamic_factor_of_twice_its_length_and_an_end_one_that_of_3_6_m():
    positions = [check.load_position for check in of_ladder().checks if check.id == "cross_girder.bending"]
    assert "Φ = 2.000" in positions[0]
    assert f"Φ = {PHI_3_OF_12_M:.3f}" in positions[3]
    assert (determinant_length(ladder(), False), determinant_length(ladder(), True)) == (7000, 3600)


def test_a_skew_cross_girder_and_its_connections_share_one_determinant_length():
    """Twice the girders' spacing; or that of an end cross-girder, if either of its ends is near the deck's."""
    bridge = ladder()
    inner, near_end = (replace(bridge.cross_members[1], x=(x - 1500, x + 1500)) for x in (3500, 2000))
    assert [cross_girder_length(bridge, each) for each in (inner, near_end)] == [12_000, 3600]
    assert cross_girder_length(replace(bridge, skew=0.5), near_end) == 12_000


def test_the_railway_s_limits_in_service():
    assert working(worst(of_ladder(), "girder.deflection"))["greatest L / deflection"] == 600
    assert worst(of_ladder(), "girder.breathing").resistance == pytest.approx(55 + 3.3 * 20)
    assert breathing_slenderness(L=np.array([10e3, 80e3]), railway=True).tolist() == [121, 250]


def test_a_cross_girder_s_end_shear_under_a_train_by_hand():
    """Axles at 0, 1.6, 1.6 and 3.2 m from a beam whose neighbours are 3.5 m away."""
    bridge = ladder()
    full, empty = (Run(bridge, Criteria(railway=replace(ONE_TRACK, alpha=each))).verifications[0] for each in (1, 0.5))
    more = end_shear(full, bridge.cross_members[3]) - end_shear(empty, bridge.cross_members[3])
    train = 250 * (4 - 6.4 / 3.5) + 80 * 1.1**2 / 3.5
    assert more / 1e3 == pytest.approx(1.45 * 0.5 * PHI_3_OF_12_M * train * (0.5 + 83.3 / 6000), rel=1e-3)


def test_the_slab_s_moment_under_a_train_lies_between_those_of_strips():
    """The axles' 156 kN/m all along a simply supported strip is an upper bound, and the 80 kN/m a lower one."""
    bridge = reinforced()
    analysed = analysed_deck(bridge, replace(TRAINS, analysis_model="line"))
    row = LocalAnalysis(analysed, 0.0).rows(bridge.slab.zones, np.array([0.0]))[0]
    on_strip = PHI_3_OF_12_M * (4000 / 4 - (2775 + 300) / 8)
    assert 0.8 * 156 * on_strip < row.traffic[names.TRAINS].gain[0, 0, 0] < 156 * on_strip


RATED = "lateral buckling", "the U-frames", "the steel deck"


def test_the_rating_is_a_factor_on_the_trains():
    """At that level of traffic, each check is as it is under trains of that class."""
    bridge, families = trough_girder(bays=4), [each for each in FAMILIES if each.subject in RATED]
    rated, classified = (
        Run(bridge, TRAINS).at(TrafficLevel(1.46)),
        Run(bridge, Criteria(railway=replace(ONE_TRACK, alpha=1.46))),
    )
    found = [
        [each.utilisation for each in (*run.girders(str, {}), *(c for own in families for c in run.family(own)))]
        for run in (rated, classified)
    ]
    assert found[0] == pytest.approx(found[1], rel=1e-3)


def test_a_cross_girder_takes_a_fast_train_s_whole_centrifugal_force_en1991_2_6_5_1():
    """V² / r is the same for both, and up to 120 km/h nothing is reduced."""
    tracks = (replace(ONE_TRACK, speed=120 * k, radius=600e3 * k**2) for k in (1, 2))
    runs = (Run(ladder(), Criteria(railway=each)) for each in tracks)
    slow, fast = ([c.demand for c in cross_girders.checks(run.verifications[0]) if "shear" in c.id][3] for run in runs)
    assert fast == pytest.approx(slow, rel=0.01)


def test_a_track_with_nothing_modelled_under_it_says_so():
    def says(criteria):
        return any("No waterproofing" in each.text for each in design_basis(deck(), criteria).assumptions)

    assert says(TRAINS) and not says(Criteria()) and not says(replace(TRAINS, superimposed=()))
