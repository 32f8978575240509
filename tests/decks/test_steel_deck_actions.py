import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from bridgecheck_core.actions.basis import design_basis
from bridgecheck_core.analysis.frames import equivalent_beam
from bridgecheck_core.members.families import FAMILIES
from bridgecheck_core.model.criteria import Criteria, Wind
from bridgecheck_core.model.details.railway import GivenRailway
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.materials import STEEL_WEIGHT
from bridgecheck_core.verify import Run, verify
from tests.boxes.support import orthotropic_box, trough_girder
from tests.core.support import deck
from tests.decks.support import in_grillage, small_deck


@cache
def two_spans():
    return orthotropic_box((20_000, 20_000), bays=5)


def test_the_deck_weighs_its_steel_alone_at_one_age():
    bridge = trough_girder()
    analysed = Run(bridge, Criteria()).deck
    (age,) = analysed.cases.ages
    found = sum(each.effect[1, line.columns.supports].sum() for each in age.self_weight for line in analysed.lines)
    assert found == pytest.approx(STEEL_WEIGHT * 2 * bridge.girders[0].segments[0].sections[0].area * 11_800)
    assert (age.age.n_0, age.age.shrinkage) == (1, 0)


def test_nothing_speaks_of_concrete():
    families = [each for each in FAMILIES if re.search("slab|studs|cross-girders|service", each.subject)]
    results = verify(two_spans(), Criteria(wind=Wind(26, 10_000)), families=families)
    words = [each.text for each in results.assumptions]
    words += [f"{each.id} {each.reason} {each.combination} {each.clause}" for each in results.checks]
    assert not [each for each in words if re.search(r"slab|stud|\bbars\b|concret|creep|shrink|pour|cracked", each)]
    assert any("fatigue of the steel deck" in each for each in results.out_of_scope)


@pytest.mark.parametrize(("surfacing", "heating", "cooling"), [(50, 18, -13), (100, 12.6, -15.6), (0, 28.8, -11.7)])
def test_temperatures_of_en_1991_1_5_type_1(surfacing, heating, cooling):
    basis = design_basis(small_deck(), Criteria(surfacing_thickness=surfacing))
    assert [each.linear for each in basis.temperature] == pytest.approx([heating, cooling])
    assert basis.uniform_temperature == (-20 - 3 - 10, 40 + 16 - 10)


@pytest.mark.parametrize(
    ("depth", "k_sur"), [(None, (0.7, 1.4)), (300, (0.7, 1.4)), (750, (0.6, 1.4)), (900, (0.6, 1.4)), (0, (1.6, 0.9))]
)
def test_shallow_ballast_takes_the_worse_of_the_rows_beside_it_in_en_1991_1_5_table_6_2(depth, k_sur):
    basis = design_basis(trough_girder(), Criteria(railway=GivenRailway((0.0,), ballast_depth=depth)))
    assert [each.linear for each in basis.temperature] == pytest.approx([18 * k_sur[0], -13 * k_sur[1]])


def test_heating_restrains_two_spans_by_three_halves_of_the_free_curvature():
    bridge = deck((12_000, 12_000), studs=())
    steel = small_deck(spacing=8000, offsets=(-2000, 2000)).steel_deck
    plates = (replace(steel.plates[0], start=-400, end=24_400),)
    steel = replace(steel, plates=plates)
    bridge = replace(bridge, slab=steel.as_slab, steel_deck=steel, composite=False, carriageway=None)
    analysed = Run(bridge, Criteria(surfacing_thickness=50)).deck
    line = analysed.lines[0]
    free = 210_000 * line.sections.steel.whole.moments.inertia.max() * 12e-6 * 18 / (1400 + 16)
    found = analysed.cases.variables["heating"].effects[0, 0, line.columns.stations].max()
    assert found == pytest.approx(1.5 * free, rel=0.01)


@pytest.mark.parametrize(
    ("given", "key"),
    [
        ({"relative_humidity": 70.0}, r"\[concrete\]"),
        ({"formwork": 0.0}, "construction.formwork_kN_m2"),
        ({"shear_connection": False}, r"\[shear_connection\]"),
        ({"top_exposure": "XC3"}, r"\[slab\]"),
        ({"temperature_difference": "nonlinear"}, "temperature.difference"),
    ],
)
def test_criteria_for_concrete_are_refused(given, key):
    with pytest.raises(InputError, match=f"steel.*{key}"):
        design_basis(small_deck(), Criteria(**given))


def test_a_half_through_road_lies_between_the_top_flanges_which_the_wind_meets():
    basis = design_basis(replace(trough_girder(), carriageway=None), Criteria(wind=Wind(26, 10_000, barrier_depth=0)))
    assert basis.carriageway == (-2050 + 185, 2050 - 185)
    depths = [
        next(value.value for value in load.working if value.symbol == "d_tot")
        for load in (basis.wind.unloaded, basis.wind.on_steel, basis.wind.with_traffic)
    ]
    assert depths == pytest.approx([1, 1, 0.1 + 0.08 + 2])


def test_the_plate_is_the_flange_of_a_cross_beam_from_the_start():
    bridge = in_grillage(small_deck())
    areas, levels = np.array([2 * 450 * 16, 900 * 14, 250 * 16]), np.array([8, -450, -908])
    inertia = areas @ (levels - np.average(levels, weights=areas)) ** 2 + 14 * 900**3 / 12
    assert pytest.approx(210_000 * inertia, rel=0.01) == equivalent_beam(bridge, bridge.cross_members[1], None).EI
