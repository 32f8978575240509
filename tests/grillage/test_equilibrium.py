"""Equilibrium and symmetry on generated decks."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from bridgecheck_core.actions import combinations as names
from bridgecheck_core.analysis.effects import AXES, HEADINGS
from bridgecheck_core.analysis.frequencies import natural_frequencies
from bridgecheck_core.analysis.surfaces import surfaces_of
from bridgecheck_core.analysis.traffic import place_traffic
from bridgecheck_core.model.girder import Support
from tests.grillage.statics import Statics, every_action
from tests.grillage.support import FOUR, N, bridge_of, gathered, misfit, model_of, wheel

NEARLY = st.sampled_from((0, 0.5, 30, 61, -70, 249, -260))


@st.composite
def models(draw, actions=lambda bridge: {}):
    spans = draw(st.lists(st.integers(8, 40).map(lambda m: 1000 * m), min_size=1, max_size=3))
    offsets = np.cumsum([0, *draw(st.lists(st.sampled_from((1500, 2600, 6000)), min_size=1, max_size=3))])
    bridge = bridge_of(
        spans,
        (offsets - offsets[-1] / 2).tolist(),
        skew=draw(st.sampled_from((0, 0.3, -12, 20, 28, -45, 58))),
        radius=draw(st.sampled_from((None, None, 100_000, -400_000))),
        bracing=draw(st.sampled_from(("skew", "staggered", "square", None))),
        bays=draw(st.integers(1, 4)),
        overhangs=draw(st.tuples(*[st.sampled_from((0, 40, 400, 1001, 4000))] * 2)),
        broken=draw(st.booleans()),
    )
    nudge = draw(NEARLY)
    members = [replace(m, x=(m.x[0] + nudge * (m.bay % 2), m.x[1] - nudge)) for m in bridge.cross_members]
    girders, last = list(bridge.girders), bridge.girders[-1]
    supports = [replace(last.supports[0], x=last.supports[0].x + abs(draw(NEARLY))), *last.supports[1:]]
    if draw(st.booleans()):
        supports.insert(1, Support(supports[0].x + draw(st.sampled_from((500, 3000)))))
    girders[-1] = replace(last, supports=tuple(supports))
    return model_of(
        replace(bridge, girders=tuple(girders), cross_members=tuple(members)),
        **actions(bridge),
        model=draw(st.sampled_from(("grillage", "grillage", "grillage", "line"))),
        props=draw(st.sampled_from(((), (spans[0] / 2 + draw(NEARLY),)))),
    )


def imbalances(model):
    """As fractions of the load, and of the load times the deck's length."""
    statics, sizes = Statics(model), np.array([1, *[np.ptp(model.bridge.slab.extent)] * 2])
    for name, effects, expected in statics.loads():
        assert np.isfinite(effects).all()
        yield name, np.abs((statics.of_reactions(effects) - expected) / sizes / expected[0]).max()
    for name, effects in statics.deformations():
        scale = max(np.abs(gathered(model, effects)["reaction"]).max(), 1000)
        yield name, np.abs(statics.of_reactions(effects) / sizes / scale).max()


@settings(derandomize=True, max_examples=12, deadline=None, database=None)
@given(models(every_action))
def test_reactions_balance_every_load_case_in_force_and_in_both_moments(model):
    assert [(name, misfit) for name, misfit in imbalances(model) if not misfit < 2e-5] == []


@settings(derandomize=True, max_examples=6, deadline=None, database=None)
@given(models())
def test_traffic_and_frequencies_are_finite_on_any_deck(model):
    grillage = model.finished(N, ())
    traffic = place_traffic(
        surfaces_of(grillage, model.sharing), model.bridge, model.basis, HEADINGS[AXES], model.origins
    )
    assert all(np.isfinite(action.effects).all() for action in traffic.actions.values())
    assert gathered(model, traffic.actions[names.TANDEM].effects[1])["reaction"].max() > 150e3
    assert 0 < min(natural_frequencies(model, grillage)) < 200


@pytest.mark.parametrize(
    "deck", [{}, {"skew": 20}, {"skew": 45, "bracing": "staggered"}, {"skew": 30, "bracing": None, "broken": True}]
)
def test_a_deck_that_is_the_same_turned_about_has_the_same_envelopes(deck):
    model = model_of(bridge_of((20_000, 20_000), FOUR, bays=2, **deck))
    surfaces = surfaces_of(model.finished(N, ()), model.sharing)
    actions = place_traffic(surfaces, model.bridge, model.basis, HEADINGS[AXES], model.origins).actions
    M_max, V_max, M_min, V_min = (
        gathered(model, each) for each in actions[names.TANDEM].effects + actions[names.UDL].effects
    )
    for found, turned in (
        (M_max["moment"], M_max["moment"]),
        (M_min["moment"], M_min["moment"]),
        (V_max["shear"], -V_min["shear"]),
        (V_max["reaction"], V_max["reaction"]),
        (V_max["deflection"], V_max["deflection"]),
    ):
        assert misfit(found, turned[::-1]) < 2e-3


def test_the_girders_carry_the_whole_moment_at_a_cut_across_a_square_deck():
    model = model_of(bridge_of((30_000,), FOUR, bracing=None))
    effects = model.finished(N, ()).under([wheel(model, 10_000, 4500), wheel(model, 10_000, -4500)]).sum(0)
    x = model.lines[0].stations.x
    moments, shears = (gathered(model, effects)[kind].reshape(4, -1).sum(0) for kind in ("moment", "shear"))
    beyond = (x > 10_001) & (x < 30_000)
    assert shears[beyond] == approx(-2 / 3)
    assert moments[beyond] == approx(2 / 3 * (30_000 - x[beyond]), abs=0.01 * 2 / 3 * 20_000)
