from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx
from shapely import Polygon, box

from bridgecheck_core.clauses.en1991_2 import FATIGUE_MODEL_3
from bridgecheck_core.members import fatigue, studs
from bridgecheck_core.members.studs.comparison import guids_of
from bridgecheck_core.members.studs.fatigue import cycles_of
from bridgecheck_core.model.criteria import Wind
from bridgecheck_core.model.girder import StudRow
from bridgecheck_core.model.remarks import Assumption, Fact
from bridgecheck_core.model.results import Status
from bridgecheck_core.model.slab import Bar, BarLayer
from tests.core.support import (
    B500B,
    JRC_CRITERIA,
    LINE,
    broken_at_pier,
    curved,
    deck,
    jrc_bridge,
    plate_girder,
    with_girders,
    working,
)
from tests.members.support import verification_of, worst_of

YIELDING = plate_girder(1300, (400, 25), 16, (500, 35))
STRENGTH = {"studs.shear", "studs.service", "studs.anchorage", "studs.fatigue", "studs.interaction"}


def rows(pitch=150, count=3, width=300, d=22, h=150, start=-300, end=20_300):
    return tuple(StudRow(x, count, (-width / 2, width / 2), d, h) for x in np.arange(start, end + 1, pitch).tolist())


def bridge(spans=(20_000,), section=None, depth=200, studs=None, **options):
    """With transverse bottom bars, if they have a depth."""
    found = deck(spans, section, studs=rows(end=sum(spans) + 300) if studs is None else studs, **options)
    bars = tuple(Bar(-3450, 3450, x, depth, 6900) for x in range(-300, sum(spans) + 301, 150))
    layers = (BarLayer("transverse", "bottom", 16, bars, B500B),) if depth else ()
    return replace(found, slab=replace(found.slab, layers=found.slab.layers + layers))


def haunched(half_width, spread, rise=100):
    sides = [
        [(y - half_width, 0), (y + half_width, 0), (y + half_width + spread, rise), (y - half_width - spread, rise)]
        for y in (-2000, 2000)
    ]
    return box(-3500, rise, 3500, rise + 200) | Polygon(sides[0]) | Polygon(sides[1])


def run(found, **criteria):
    return list(studs.checks(verification_of(found, replace(LINE, **criteria))))


@cache
def sound():
    return run(bridge())


def test_a_sound_bridge_passes_every_check():
    found = run(bridge((24_000,), YIELDING, studs=rows(width=250, end=24_300))) + run(bridge((20_000, 20_000)))
    assert {check.status for check in found} == {Status.PASS}
    assert {check.id for check in found} == {row.id for row in studs.COVERAGE}
    assert all(check.guids and check.clause and check.working and check.place for check in found)
    assert all(check.utilisation == approx(check.demand / check.resistance) for check in found)


def test_a_symmetrical_deck_has_equal_girders():
    right, left = ([check.utilisation for check in sound() if check.member == name] for name in ("G1", "G2"))
    assert right == approx(left, rel=0.01)


def test_more_studs_are_never_weaker():
    closer = run(bridge(studs=rows(pitch=120)))
    for name in STRENGTH - {"studs.interaction"}:
        assert worst_of(closer, name).utilisation == approx(0.8 * worst_of(sound(), name).utilisation, rel=0.03)


TALL = rows(h=220)
SPARSE_AT_MID_SPAN = rows(end=6000) + rows(400, 1, 0, start=6200, end=13_800) + rows(start=14_000)
WEAKENED = {
    "shear": ("studs.shear", "6.6.1.2", {"studs": rows(pitch=450)}, {}),
    "service": ("studs.service", "7.2.2", {"studs": rows(pitch=400)}, {}),
    "inelastic": (
        "studs.inelastic",
        "6.6.2.2",
        {"spans": (24_000,), "section": YIELDING, "studs": rows(280, end=24_300)},
        {},
    ),
    "end of the slab": ("studs.anchorage", "6.6.2.4", {"studs": rows(pitch=500, count=1, width=0)}, {}),
    "end of a pour": ("studs.anchorage", "6.6.2.4", {"studs": SPARSE_AT_MID_SPAN}, {"equal_pours": (1, 2)}),
    "fatigue": ("studs.fatigue", "6.8.7.2", {"studs": rows(pitch=200)}, {"lorries_a_year": 2e7}),
    "flange in fatigue": (
        "studs.interaction",
        "6.8.7.2(2)",
        {"spans": (20_000, 20_000)},
        {"stud_category": 36, "gamma_Mf": 2},
    ),
    "short": ("studs.size", "6.6.5.7(1)", {"studs": rows(h=60)}, {}),
    "narrow head": ("studs.size", "6.6.5.7(2)", {}, {"stud_head_diameter": 30}),
    "thin head": ("studs.size", "6.6.5.7(2)", {}, {"stud_head_depth": 7}),
    "thin flange": (
        "studs.size",
        "6.6.5.7(3)",
        {"spans": (20_000, 20_000), "section": plate_girder(top=(500, 14))},
        {},
    ),
    "far apart": ("studs.spacing", "6.6.5.5(3)", {"studs": rows(pitch=850)}, {}),
    "thin slab": ("studs.spacing", "6.6.5.5(3)", {"studs": rows(pitch=750), "thickness": 180}, {}),
    "bare end": ("studs.spacing", "6.6.5.5(3)", {"studs": rows(start=600)}, {}),
    "close along": ("studs.spacing", "6.6.5.7(4)", {"studs": rows(pitch=100)}, {}),
    "close across": ("studs.spacing", "6.6.5.7(4)", {"studs": rows(width=100)}, {}),
    "near the edge": ("studs.spacing", "6.6.5.6(2)", {"studs": rows(width=440)}, {}),
    "off the flange": ("studs.spacing", "6.6.5.6(2)", {"studs": rows(width=600)}, {}),
    "high bars": ("studs.embedment", "6.6.5.1", {"depth": 140}, {}),
    "little cover": ("studs.embedment", "6.6.5.2", {"studs": rows(h=230)}, {}),
    "no cover": ("studs.embedment", "6.6.5.2", {"studs": rows(h=300)}, {}),
    "chlorides": ("studs.embedment", "6.6.5.2", {"studs": TALL}, {"top_exposure": "XD3"}),
    "steep haunch": ("studs.embedment", "6.6.5.4(1)", {"studs": TALL, "outline": haunched(230, 0), "depth": 160}, {}),
    "narrow haunch": (
        "studs.embedment",
        "6.6.5.4(2)",
        {"studs": TALL, "outline": haunched(190, 100), "depth": 160},
        {},
    ),
}


@pytest.mark.parametrize("name", WEAKENED)
def test_one_weakness_fails_its_rule(name):
    check_id, clause, changes, criteria = WEAKENED[name]
    check = worst_of(run(bridge(**changes), **criteria), check_id)
    assert check.status is Status.FAIL
    assert clause in check.clause


def test_the_ultimate_resistance_by_hand():
    check = worst_of(sound(), "studs.shear")
    assert check.resistance == approx(1.1 * 3 * 109.48e3 / 150, rel=1e-3)
    assert worst_of(sound(), "studs.service").resistance == approx(0.75 * 3 * 109.48e3 / 150, rel=1e-3)
    assert min(check.x_m, 20 - check.x_m) < 0.01


def test_a_short_length_of_even_spacing_gains_little_from_averaging():
    check = worst_of(run(bridge(studs=rows(300, end=1500) + rows(start=1650))), "studs.shear")
    assert check.x_m < 1.5
    assert 1 < working(check)["factor for averaging"] < 1.08


def test_the_fatigue_stress_by_hand():
    verification = verification_of(bridge())
    check = worst_of(studs.checks(verification), "studs.fatigue")
    line, found = verification.deck.lines[0], working(check)
    at = np.searchsorted(line.line.stations.inside, 0)
    ranges = [
        each.greatest[1, at] - each.least[1, at]
        for each in verification.deck.cases.fatigue[: len(verification.basis.slow_lanes)]
    ]
    lever = working(worst_of(sound(), "studs.shear"))["S / I, short term"] / 1e3
    assert found["Delta tau"] == approx(max(ranges) * lever * 150 / (3 * 380.1), rel=0.01)
    assert check.demand == approx(1.477 * 1.3 * (1 - 0.4 / 26) * found["Delta tau"], rel=0.01)


def test_the_interaction_over_a_pier_by_hand():
    lengths = dict.fromkeys((18_000, 22_000), plate_girder())
    verification = verification_of(bridge((20_000, 20_000), studs=rows(pitch=200, end=40_300), lengths=lengths))
    at_pier = [each for each in studs.checks(verification) if (each.member, *each.guids) == ("G1", "steel from 18000")]
    check, line = worst_of(at_pier, "studs.interaction"), verification.deck.lines[0]
    found, at = working(check), np.abs(line.line.stations.x - check.x_m * 1e3).argmin()
    lorries = [each for each in verification.deck.cases.fatigue if each.vehicle == FATIGUE_MODEL_3.name]
    M, section = max(each.greatest[0, at] - each.least[0, at] for each in lorries), line.sections.cracked
    assert found["Delta sigma_p"] == approx(-M * section.centroid[at] / section.inertia[at], rel=0.03)
    flange, shank = found["lambda"] * found["Delta sigma_p"] / (80 / 1.35), found["lambda_v"] * found["Delta tau"] / 90
    assert (check.demand, check.resistance) == approx((flange + shank, 1.3))


def test_a_flange_that_stays_in_compression_has_no_interaction_and_may_be_thinner():
    found = run(
        bridge(section=plate_girder(top=(500, 14)), lengths={5000: plate_girder(top=(500, 14)), 15_000: plate_girder()})
    )
    middle = {check.id: check for check in found if check.guids == ("steel from 5000",)}
    assert "studs.interaction" not in middle
    assert middle["studs.size"].resistance == 2.5 * 14


def test_a_gap_between_stations_is_found_on_its_own_segment():
    gapped = tuple(row for row in rows() if not 15_100 < row.x < 16_300)
    found = run(bridge(studs=gapped, lengths={7000: plate_girder(), 14_000: plate_girder()}))
    failed = [check for check in found if check.status is Status.FAIL]
    assert {check.guids for check in failed} == {("steel from 14000",)}
    assert {"studs.shear", "studs.spacing"} <= {check.id for check in failed}


def test_staggered_studs_are_spaced_along_their_own_lines():
    staggered = tuple(row._replace(studs=1, edges=(60 * (-1) ** i,) * 2) for i, row in enumerate(rows(pitch=70)))
    assert worst_of(run(bridge(studs=staggered)), "studs.spacing").utilisation == approx(110 / 140)


def test_a_dimension_at_its_limit_passes():
    assert worst_of(run(bridge(studs=rows(pitch=109.9))), "studs.spacing").status is Status.PASS


def test_a_good_haunch_passes_and_needs_40_mm_above_the_bars():
    check = worst_of(run(bridge(studs=rows(h=200), outline=haunched(250, 200), depth=160)), "studs.embedment")
    assert (check.status, check.demand, check.resistance) == (Status.PASS, 40, approx(189 - 148))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"depth": 0}, "[[bars]]"),
        ({"outline": box(-3500, 60, 3500, 310), "depth": 220}, "no concrete"),
        ({"offsets": (-3200, 3200)}, "splitting"),
        ({"outline": Polygon([(-3500, 0), (3500, 0), (3500, 250), (0, 460), (-3500, 250)]), "depth": 340}, "one point"),
    ],
)
def test_what_cannot_be_measured_is_not_checked(changes, words):
    check = worst_of(run(bridge(**changes)), "studs.embedment")
    assert check.status is Status.NOT_CHECKED
    assert words in check.reason


def test_studs_outside_the_scope_never_pass_in_strength():
    found = [check for check in run(bridge(studs=rows(d=30, pitch=160))) if check.id in STRENGTH]
    assert {check.status for check in found} == {Status.NOT_CHECKED}
    assert all("16 to 25 mm" in check.reason for check in found)


def test_fatigue_of_a_long_span_is_not_checked():
    found = run(bridge((110_000,), plate_girder(5000)))
    for name, words in (("studs.fatigue", "100 m"), ("studs.interaction", "10 to 80 m")):
        assert worst_of(found, name).status is Status.NOT_CHECKED
        assert words in worst_of(found, name).reason


@pytest.mark.parametrize("span", [9000, 90_000])
def test_beyond_lambda_the_interaction_passes_by_miner_s_sum(span):
    found = bridge((span,), plate_girder(4000, (900, 60), 25, (1400, 100)))
    check = worst_of(run(found), "studs.interaction")
    assert check.status is Status.NOT_CHECKED and "fatigue.method" in check.reason
    assert worst_of(run(found, fatigue_method="miner-flm4"), "studs.interaction").status is Status.PASS


@pytest.mark.parametrize(("method", "power"), [("lambda", 1), ("miner-flm3", 3)])
def test_the_flange_is_used_as_in_the_girder_s_own_fatigue(method, power):
    verification = verification_of(bridge((20_000, 20_000)), replace(LINE, fatigue_method=method, stud_category=36))
    check = worst_of(studs.checks(verification), "studs.interaction")
    of_girder = max(working(each)["utilisation, studs on the flange, top"] for each in fatigue.checks(verification))
    assert check.utilisation**power == approx(of_girder, rel=0.01) and check.status is Status.FAIL


def test_fatigue_does_not_govern_with_the_lanes_of_jrc_6_7_6():
    found = with_girders(jrc_bridge(), stud_rows=rows(300, 4, 750, h=200, end=200_300))
    checks = list(studs.checks(verification_of(found, replace(JRC_CRITERIA, slow_lanes=(-1750, 1750)))))
    service, *others = (worst_of(checks, f"studs.{name}").utilisation for name in ("service", "fatigue", "interaction"))
    assert 0.4 < min(others) <= max(others) < service < 1


def test_limits_of_the_analysis_leave_the_detailing_checked():
    found = run(curved(bridge(), 100_000))
    assert {check.status for check in found if check.id in STRENGTH} == {Status.NOT_CHECKED}
    assert worst_of(found, "studs.spacing").status is Status.PASS


def test_assumed_studs_make_every_check_provisional():
    found = run(replace(bridge(), assumptions=(Assumption("Some are missing.", fact=Fact.STUDS, girders=("G1",)),)))
    assert {(check.member, check.status) for check in found} == {("G1", Status.PROVISIONAL), ("G2", Status.PASS)}


def test_each_length_of_a_broken_girder_is_anchored_at_its_own_ends():
    found = run(with_girders(broken_at_pier(), stud_rows=rows(start=-100, end=40_500)))
    assert len([check for check in found if check.id == "studs.anchorage" and check.member == "G1"]) == 2
    assert {check.status for check in found if check.id != "studs.embedment"} == {Status.PASS}


def test_stud_elements_are_named_unless_each_stud_is_one():
    segment = bridge().girders[0].segments[0]
    few, many = (replace(segment, stud_guids=tuple(map(str, range(count)))) for count in (2, 21))
    assert (guids_of(few), guids_of(many)) == ((*segment.guids, "0", "1"), segment.guids)


def test_missing_studs_are_asked_for_with_a_pitch_that_passes():
    verification = verification_of(bridge(studs=()))
    found = list(studs.checks(verification))
    assert [(check.id, check.status) for check in found] == [("studs.shear", Status.NOT_CHECKED)] * 2
    assert "[[studs]]" in found[0].reason
    needed = verification.requirements[0]
    assert "Rows of 4 studs, 19 × 150 mm" in needed.text
    tried = run(bridge(studs=rows(needed.values[-1][1], count=4, d=19)))
    assert 0.95 < max(check.utilisation for check in tried if check.id in STRENGTH) <= 1


def test_frequent_wind_widens_the_length_over_which_the_flange_is_stretched():
    """EN 1992-1-1 6.8.3. The wind is a gale, and its tall screens turn the deck."""
    gale = Wind(50, 50_000, barrier_depth=8000)
    calm, windy = (
        cycles_of(verification_of(bridge((20_000, 20_000)), replace(LINE, wind=wind)).deck.lines[0])
        for wind in (None, gale)
    )
    assert windy.in_tension[calm.in_tension].all()
    assert windy.in_tension.sum() > calm.in_tension.sum()
    assert windy.flow == approx(calm.flow)
