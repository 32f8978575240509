"""The mesh against itself at half the size, and against closed forms."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from bridgecheck_core.actions.combinations import TANDEM, UDL
from bridgecheck_core.analysis.effects import AXES, HEADINGS
from bridgecheck_core.analysis.surfaces import surfaces_of
from bridgecheck_core.analysis.traffic import place_traffic
from bridgecheck_core.model.bridge import Role, Weight
from tests.core.support import plate_girder
from tests.grillage.support import FOUR, THICKNESS, N, bridge_of, gathered, misfit, model_of, wheel

DECKS = {
    "square": {"spans": (15_000, 18_000), "bays": 2},
    "twin girder": {"spans": (50_000,), "offsets": (-3500, 3500), "cantilever": 2500},
    "skew 25, staggered": {"offsets": FOUR, "skew": 25, "bracing": "staggered"},
    "skew 45, no bracing": {"offsets": FOUR, "skew": 45, "bracing": None},
    "curved": {"spans": (25_000, 25_000), "radius": 120_000, "bays": 4},
}
NARROW = (350, 30), 16, (350, 40)  # flanges without shear lag
TWO_SPANS = bridge_of((20_000, 20_000), (-1250, 1250), overhangs=(0, 0), section=plate_girder(1400, *NARROW))


def responses(model):
    grillage, slab = model.finished(N, ()), model.bridge.slab
    surfaces = surfaces_of(grillage, model.sharing)
    actions = place_traffic(surfaces, model.bridge, model.basis, HEADINGS[AXES], model.origins).actions
    M_max, V_max, M_min, V_min = actions[TANDEM].effects + actions[UDL].effects
    return [
        np.array([(M_max[0], V_max[1]), (M_min[0], V_min[1])]),
        model.bare.under([model.loader.slab(slab.extent)]),
        grillage.under([model.loader.pressure(slab.extent, (slab.edges[0], 0), model.sharing)]),
    ]


def changes(name):
    coarse = model_of(bridge_of(**DECKS[name]))
    fine = model_of(coarse.bridge, mesh_size=max(np.diff(chain.x).max() for chain in coarse.mesh.chains) / 2)
    steps = [max(np.diff(chain.x).max() for chain in model.mesh.chains) for model in (coarse, fine)]
    assert steps[1] < 0.501 * steps[0]
    pairs = [(gathered(coarse, a), gathered(fine, b)) for a, b in zip(responses(coarse), responses(fine), strict=True)]
    # Fresh concrete twists no straight twin girder, and what is left there is rounding.
    floor = {kind: 1e-7 * max(np.abs(b[kind]).max(initial=0) for _, b in pairs) for kind in pairs[0][0]}
    return {
        kind: max(misfit(a[kind], b[kind]) for a, b in pairs if np.abs(b[kind]).max() > floor[kind])
        for kind in floor
        if floor[kind]
    }


@pytest.mark.parametrize("name", DECKS)
def test_half_the_mesh_size_changes_little(name):
    found = changes(name)
    assert len(found) == (6 if "no bracing" in name else 8)
    assert max(found.values()) < 0.02, found


@pytest.mark.parametrize("analysis", ["grillage", "line"])
def test_two_equal_spans_under_a_uniform_load(analysis):
    L, model = 20_000, model_of(TWO_SPANS, model=analysis)
    found = gathered(model, model.bare.under([model.loader.slab((0, 2 * L))])[0])
    q, EI = 2500 * THICKNESS, 210_000 * model.lines[0].sections.steel.whole.moments.inertia[0]
    assert found["reaction"][:3] == approx(q * L * np.array([3, 10, 3]) / 8, rel=1e-6)
    assert (found["moment"].min(), found["shear"].max()) == approx((-q * L**2 / 8, 5 * q * L / 8), rel=1e-6)
    assert found["deflection"][5] == approx(q * L**4 / 192 / EI, rel=1e-4)


def test_a_stepped_girder_by_the_force_method():
    """The tenths beside the pier are deeper."""
    L, bridge = 20_000, TWO_SPANS
    (whole,), deep = bridge.girders[0].segments, (plate_girder(2000, *NARROW),) * 2
    segments = (replace(whole, end=18_000), replace(whole, start=18_000, end=22_000, sections=deep))
    girders = tuple(replace(g, segments=(*segments, replace(whole, start=22_000))) for g in bridge.girders)
    model = model_of(replace(bridge, girders=girders), mesh_size=1700)
    inertias, t = model.lines[0].sections.steel.whole.moments.inertia, (np.arange(1000) + 0.5) / 1000
    flexibility = 1 / np.where(t > 0.9, inertias.max(), inertias.min())
    expected = -2500 * THICKNESS * L**2 * (t * (1 - t) / 2 * t) @ flexibility / (t**2 @ flexibility)
    found = gathered(model, model.bare.under([model.loader.slab((0, 2 * L))])[0])
    assert found["moment"].min() == approx(expected, rel=1e-4)


def by_v_loads(L=40_000, R=150_000, D=4000, bays=8, q=10.0):
    """The moments at midspan of the outer and the inner girder, by the grillage and by the V-load method.

    Each cross-frame takes the radial forces of the flanges, (M_1 + M_2) d / R, as a couple on the two girders.
    """
    bridge = bridge_of((L,), (-D / 2, D / 2), radius=R, bays=bays, overhangs=(0, 0))
    model, lengths = model_of(bridge), L * (1 + np.array([D, -D]) / 2 / R)
    weights = [
        Weight(Role.STEELWORK, q * length, (0, L), (y, y)) for y, length in zip((-D / 2, D / 2), lengths, strict=True)
    ]
    effects = model.bare.under([model.loader.weights(weights, model.loader.lever_rule)])[0]
    t = np.arange(1, bays) / bays
    V = q * (lengths**2).sum() * t * (1 - t) / 2 * (L / bays) / (R * D)
    expected = q * lengths**2 / 8 + np.array([1, -1]) * lengths * (V @ np.minimum(t, 1 - t) / 2)
    middles = [
        line.stations.start + np.abs(line.chain.line.stations.x - L / 2).argmin() for line in model.readout.lines
    ]
    return effects[0, middles], expected


def test_curved_bare_steel_against_the_v_load_method():
    found, expected = by_v_loads()
    assert expected[0] > 3 * expected[1]
    assert found == approx(expected, abs=0.015 * expected[0])


def test_a_load_beyond_the_steel_of_a_curved_deck_keeps_its_place():
    model = model_of(bridge_of((12_000,), (-3000, 3000), skew=-45, radius=100_000))
    x, y = -4200, 4000
    reactions = gathered(model, model.finished(N, ()).under([wheel(model, x, y)])[0])["reaction"]
    points = np.vstack([model.mesh.points[chain.nodes_at(chain.line.supports)] for chain in model.mesh.chains])
    assert reactions @ points == approx((96_000 * math.sin(x / 1e5), 1e5 - 96_000 * math.cos(x / 1e5)), abs=2)


def test_the_far_spans_of_a_viaduct_are_left_out_at_no_cost_in_accuracy():
    model = model_of(bridge_of((20_000,) * 24, (-1500, 1500), bays=1), mesh_size=2500)
    grillage, slab = model.finished(N, ()), model.bridge.slab
    part = next(each for each in surfaces_of(grillage, model.sharing) if each.peaks[1] > 230_000)
    assert part.x[0] > 20_000 and part.x[-1] < 460_000 and len(part.x) < 700
    areas = (part.lines[..., 1:] + part.lines[..., :-1]) / 2 @ np.diff(part.x) @ part.across(np.array([-2000.0]))[0]
    load = Weight(Role.KERB, np.ptp(slab.extent), slab.extent, (-2000, -2000))
    expected = grillage.under([model.loader.weights([load], model.sharing)])[0][:, part.columns]
    assert max(misfit(*pair) for pair in zip(areas.T, expected, strict=True)) < 2e-3
