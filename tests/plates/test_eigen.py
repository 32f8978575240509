"""The finite strips against Timoshenko and Gere, Theory of Elastic Stability, chapter 9, and against pycufsm."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from benchmarks.plate_buckling import PANELS, critical_factor
from bridgecheck_core.sections.plate_buckling import StiffenedPanel, critical_shear, critical_stress
from bridgecheck_core.sections.plate_buckling.modes import under_direct_stress, with_shear
from bridgecheck_core.sections.plate_buckling.panel import Stiffening
from tests.boxes.support import flat, spaced, tee, trough

B, T = 1000, 10
RIGIDITY = 210_000 * T**3 / (12 * (1 - 0.3**2))
SIGMA_E = math.pi**2 * RIGIDITY / (B**2 * T)


def ribbed(a, b, t, rib, count):
    return StiffenedPanel(a, b, t, spaced(rib, count, 0, b, 1))


@pytest.mark.parametrize(
    ("aspect", "psi", "k"),
    [
        *[(0.2, 1, 27.04), (1, 1, 4), (1.41, 1, 4.49), (40, 1, 4)],
        *[(1, 0, 7.8), (0.4, -1, 29.1), (0.667, -1, 23.9), (1, -1, 25.6), (30, -1, 23.9)],
        (20, -3, 5.98 * 4**2),  # EN 1993-1-5 Table 4.1
    ],
)
def test_compression_and_bending_timoshenko_9_2_and_9_6(aspect, psi, k):
    assert critical_stress(StiffenedPanel(aspect * B, B, T), psi) == approx(k * SIGMA_E, rel=0.01)


@pytest.mark.parametrize(("aspect", "k"), [(1, 9.34), (1.5, 7.1), (2, 6.6), (0.5, 4 * 6.6), (40, 5.35)])
def test_shear_timoshenko_9_7(aspect, k):
    assert critical_shear(StiffenedPanel(aspect * B, B, T)) == approx(k * SIGMA_E, rel=0.01)


@pytest.mark.parametrize(("aspect", "psi", "k"), [(1, 1, 1.40), (2, 1, 0.668), (60, 1, 0.425), (60, 0, 1.70)])
def test_a_free_edge_timoshenko_9_4(aspect, psi, k):
    """With a Poisson's ratio of 0.3 for his 0.25; a long plate has 6 (1 - nu) / pi², and EN 1993-1-5 Table 4.2."""
    assert critical_stress(StiffenedPanel(aspect * B, B, T, free_edge=True), psi) == approx(k * SIGMA_E, rel=0.01)


@pytest.mark.parametrize(("sigma_x", "sigma_z"), [(1, 1), (0, 1), (1, -0.5), (-0.2, 1)])
def test_stress_both_ways_timoshenko_9_3(sigma_x, sigma_z):
    waves = [((m / 1.5) ** 2, n**2) for m in range(1, 9) for n in range(1, 9)]
    k = 1 / max((sigma_x * m2 + sigma_z * n2) / (m2 + n2) ** 2 for m2, n2 in waves)
    found = critical_factor(StiffenedPanel(1500, B, T), (sigma_x, sigma_x), sigma_z=sigma_z)
    assert found == approx(k * SIGMA_E, rel=0.01)


def test_shear_with_bending_and_compression_against_a_double_sine_series():
    a, sigma_x, tau, sigma_z = 1400, (1.0, -0.6), 0.5, 0.1
    m, n = (each.ravel() for each in np.mgrid[1:11, 1:11])
    points, weights = np.polynomial.legendre.leggauss(30)
    x, y = (each.reshape(-1, 1) for each in np.meshgrid((points + 1) / 2, (points + 1) / 2))
    area = np.outer(weights, weights).reshape(-1, 1) / 4
    w_x = m * np.pi / a * np.cos(m * np.pi * x) * np.sin(n * np.pi * y)
    w_y = n * np.pi / B * np.sin(m * np.pi * x) * np.cos(n * np.pi * y)
    along = np.interp(y, (0, 1), sigma_x)
    work = w_x.T @ (area * (along * w_x + tau * w_y)) + w_y.T @ (area * (tau * w_x + sigma_z * w_y))
    root = np.sqrt(RIGIDITY / 4) * np.pi**2 * ((m / a) ** 2 + (n / B) ** 2)
    expected = 1 / np.linalg.eigvalsh(T * work / np.outer(root, root))[-1]
    assert critical_factor(StiffenedPanel(a, B, T), sigma_x, tau, sigma_z) == approx(expected, rel=0.003)


def inertia(rib, plate_width, t):
    area, plate = rib.depth * rib.thickness, plate_width * t
    return area * rib.depth**2 / 12 + area * plate / (area + plate) * ((rib.depth + t) / 2) ** 2


@pytest.mark.parametrize(("count", "aspect", "depth"), [(1, 2, 50), (1, 2, 70), (1, 3, 80), (2, 2, 50), (2, 3, 80)])
def test_one_and_two_stiffeners_timoshenko_9_9(count, aspect, depth):
    """A rib bends with its share of the plate, up to von Kármán's effective width of 0.363 of the length."""
    rib, plate_width = flat(depth, 5), min(B / count, 0.363 * aspect * B)
    gamma, delta = 210_000 * inertia(rib, plate_width, T) / (B * RIGIDITY), rib.area / (B * T)
    k = ((1 + aspect**2) ** 2 + (count + 1) * gamma) / (aspect**2 * (1 + (count + 1) * delta))
    assert critical_stress(ribbed(aspect * B, B, T, rib, count), 1) == approx(k * SIGMA_E, rel=0.01)


@pytest.mark.parametrize(
    ("name", "stress"),
    [
        *[("three flats", 225.4), ("one stiff flat", 145.5), ("four tees", 693.8), ("four angles", 272.1)],
        *[("six troughs", 263.6), ("web with a flat", 261.8), ("lipped outstand", 228.1)],
    ],
)
def test_the_values_that_pycufsm_0_2_0_gave_in_the_benchmark(name, stress):
    panel, psi = PANELS[name]
    assert critical_factor(panel, (1.0, psi)) == approx(stress, rel=0.03)


def test_the_overall_mode_is_the_lowest_while_the_ribs_are_weak():
    panel, _ = PANELS["three flats"]
    assert critical_stress(panel, 1) == approx(critical_factor(panel, (1.0, 1.0)), rel=1e-9)


def test_a_rib_of_no_stiffness_near_an_edge_gains_nothing_from_the_filter():
    for at in (100, 200, 500):
        panel = StiffenedPanel(3000, B, T, (replace(flat(1, 1), at=at),))
        assert critical_stress(panel, 1) == approx(4 * SIGMA_E, rel=0.01)


def test_with_stiff_ribs_the_overall_mode_is_the_strut_on_its_plate_en1993_1_5_a_2_2():
    """The annex gives the strut half of each sub-panel; their true deflected shape makes that a little less."""
    panel, _ = PANELS["one stiff flat"]
    (rib,), (a, b, t) = panel.ribs, (panel.a, panel.b, panel.t)
    area, half = rib.area + b * t / 2, b / 2
    strut = math.pi**2 * 210_000 * inertia(rib, half, t) / (area * a**2)
    annex = strut + 210_000 * t**3 * b * a**2 / (4 * math.pi**2 * 0.91 * area * half**4)
    assert critical_stress(panel, 1) == approx(annex, rel=0.05)
    assert critical_factor(panel, (1.0, 1.0)) < annex / 5


def test_design_values_owe_nothing_to_a_closed_cell_and_take_a_third_in_shear():
    troughs, flats = PANELS["six troughs"][0], ribbed(3000, 3000, 10, flat(90, 9), 5)
    assert critical_stress(troughs, 1) < 0.75 * critical_factor(troughs, (1.0, 1.0))
    third = replace(flats, ribs=tuple(replace(rib, thickness=2.8) for rib in flats.ribs))
    assert critical_shear(flats) == approx(critical_factor(third, tau=1.0), rel=0.04)


def test_tension_never_buckles():
    assert critical_factor(PANELS["four tees"][0], (-1.0, -2.0)) == math.inf


@pytest.mark.parametrize(
    "panel",
    [
        ribbed(4000, 7800, 16, flat(), 12),
        ribbed(40_000, 3000, 12, flat(100, 10), 2),
        ribbed(4000, 3000, 14, trough(200, 6), 3),
        StiffenedPanel(600, 3000, 12),
        StiffenedPanel(7000, 3000, 14, (replace(tee(), at=500), replace(flat(60, 8), at=1200))),
    ],
)
def test_twice_the_strips_and_waves_change_less_than_one_percent(panel):
    """Each is a Ritz solution, so the finer one is the lower."""
    for psi, overall in ((1, True), (-1, True), (1, False), (-2, False)):
        usual, fine = (under_direct_stress(panel, (1, psi), 0, Stiffening(), overall, each) for each in (1, 2))
        assert 0.99 * fine < usual <= fine * 1.001
    for sigma_x in ((0, 0), (3, -3)):
        usual, fine = (with_shear(panel, sigma_x, 0, 1, Stiffening(), each) for each in (1, 2))
        assert 0.99 * fine < usual <= fine * 1.001


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(1500, 9000), st.floats(0.1, 0.9), st.floats(40, 160), st.floats(-1, 1))
def test_a_deeper_rib_is_never_weaker_and_no_mode_is_below_the_lowest(a, place, depth, psi):
    shallow, deep = (
        StiffenedPanel(a, 2000, 14, (replace(flat(each, 16), at=2000 * place),)) for each in (depth, 1.3 * depth)
    )
    assert critical_shear(deep) >= 0.999 * critical_shear(shallow)
    assert critical_stress(deep, psi) >= 0.99 * critical_stress(shallow, psi)
    assert critical_stress(deep, psi) >= 0.995 * critical_factor(deep, (1.0, psi))
    mirrored = replace(deep, ribs=(replace(deep.ribs[0], at=2000 * (1 - place)),))
    assert critical_factor(mirrored, (psi, 1.0)) == approx(critical_factor(deep, (1.0, psi)), rel=0.01)
