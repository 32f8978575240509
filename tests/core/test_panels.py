"""Web panels, stiffeners and end posts."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from bridgecheck_core.members import stiffeners
from bridgecheck_core.members.panels import bearing_stiffener, panels_of
from bridgecheck_core.verify import Run
from tests.core.support import LINE, broken_at_pier, deck, plate_girder, stiffener

SUPPORTS = (0, 20_000, 40_000)


def panels(more, *x, bearing=SUPPORTS, **changes):
    """The web is 1330 × 16. `more` are positions, or stiffeners."""
    stiffeners = [stiffener(each) if isinstance(each, int) else each for each in (*bearing, *more)]
    girder = deck((20_000, 20_000), stiffeners=sorted(stiffeners, key=lambda each: each.x), **changes).girders[0]
    found = panels_of(girder, list(SUPPORTS), np.array([-399, *x, 40_399], float))
    return {name: values[1:-1].tolist() for name, values in vars(found).items()}


def test_supports_and_stiffeners_bound_the_panels():
    assert panels([3000, 18_000], -200, 1000, 9000, 19_000, 21_000)["a"] == [math.inf, 3000, 15_000, 2000, 20_000]


def test_a_flimsy_stiffener_bounds_nothing():
    assert panels([stiffener(3000, (0, 60), 8)], 1000)["a"] == [20_000]


def test_a_stiffener_too_light_for_a_short_panel_counts_for_a_longer_one():
    assert 1200 < panels([stiffener(600, (0, 120), 12)], 300)["a"][0] < 1330 * math.sqrt(2)


def test_only_end_panels_lack_a_rigid_end_post():
    assert panels([3000, 37_000], 1000, 9000, 21_000, 39_000)["rigid_end_post"] == [False, True, True, False]


@pytest.mark.parametrize(
    ("outer", "rigid"),
    [
        (stiffener(-300), True),
        (stiffener(-100), False),
        (stiffener(-300, (0, 400)), False),
        (stiffener(-300, (100, 100), 20), False),
    ],
)
def test_an_end_post_is_two_double_sided_stiffeners_large_enough_and_far_enough_apart(outer, rigid):
    assert panels([outer, 3000, 37_000], 1000, 39_000)["rigid_end_post"] == [rigid, False]


def test_a_panel_from_end_to_end_needs_both_end_posts():
    for posts, rigid in (((-300,), False), ((20_300,), False), ((-300, 20_300), True)):
        girder = deck(stiffeners=[stiffener(x) for x in sorted((0, 20_000, *posts))]).girders[0]
        assert panels_of(girder, [0, 20_000], np.array([-399.0, 5000, 20_399])).rigid_end_post[1] == rigid


def test_the_second_leg_of_a_bearing_stiffener_is_no_end_post():
    found = panels([3000, 37_000], 1000, 39_000, bearing=(-50, 60, 20_000, 39_940, 40_050))
    assert found["rigid_end_post"] == [False, False]


def test_a_bearing_stiffener_off_its_support_lengthens_the_panel_behind_it():
    assert panels([18_500, 21_500], 19_000, 21_000, bearing=(0, 20_250, 40_000))["a"] == [1750, 1500]


def test_only_a_stiffened_support_keeps_the_web_beside_it_from_buckling():
    assert panels([], 19_300, 19_400, 20_600, 20_700)["beside_stiffened_support"] == [False, True, True, False]
    assert panels([], 19_400, bearing=(0, 40_000))["beside_stiffened_support"] == [False]


def test_that_length_ends_with_the_shallower_web():
    found = panels([], 19_360, lengths={20_000: plate_girder(top=(500, 80), web=12, bottom=(600, 80))})
    assert found["beside_stiffened_support"] == [False]


def test_a_double_sided_bearing_stiffener_is_preferred_and_a_distant_one_is_none():
    girder = deck(stiffeners=[stiffener(0, (0, 200)), stiffener(200), stiffener(19_600)]).girders[0]
    assert bearing_stiffener(girder, 0).x == 200
    assert bearing_stiffener(girder, 20_000) is None


def test_one_spans_bearing_stiffener_does_not_serve_the_next():
    girder = broken_at_pier(gap=50, bearing=100, stiffeners=(0, 20_000)).girders[0]
    assert [bearing_stiffener(girder, support.x) is not None for support in girder.supports] == [
        True,
        True,
        False,
        False,
    ]


def test_the_outer_girder_of_a_curve_has_longer_panels():
    def lengths(bridge):
        resistances = Run(bridge, LINE).verifications[0].resistances
        return [each.panels.a for each in resistances.values()]

    straight = deck()
    (right, left), (outer, inner) = lengths(straight), lengths(replace(straight, radius=2e6))
    assert outer == approx(right * (1 - straight.girders[0].offset / 2e6), rel=1e-9) and outer.min() > right.min()
    assert inner == approx(left, rel=1e-9)


def test_longer_panels_on_a_curve_do_not_relieve_their_stiffeners():
    def deviation(bridge):
        made = stiffeners.checks(Run(bridge, LINE).verifications[0])
        own = (check for check in made if check.id == "stiffener.stiffness")
        return [each.value for check in own for each in check.working if each.symbol.startswith("delta_N")]

    straight = deviation(deck())
    assert straight and deviation(replace(deck(), radius=2e6)) == approx(straight, rel=1e-9)
