"""Fatigue of the studs in shear, and with the flange that they stand on where that is in tension. EN 1994-2 6.8."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from bridgecheck_core.actions.combinations import non_cyclic
from bridgecheck_core.actions.fatigue_traffic import fatigue_traffic
from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.effects import FIRST_AXIS
from bridgecheck_core.analysis.slab_force import flow_factors
from bridgecheck_core.clauses import en1993_1_9, en1994_2_studs
from bridgecheck_core.clauses.en1991_2 import FATIGUE_MODEL_3
from bridgecheck_core.clauses.en1994_2_studs import KILONEWTON_PER_METRE, LONGEST_FATIGUE_SPAN, SHEAR_CATEGORY
from bridgecheck_core.members.fatigue.crossings import greatest_cycles
from bridgecheck_core.members.fatigue.girder import loading_of, why_unknown
from bridgecheck_core.members.joints.flows import wheel_length
from bridgecheck_core.members.outcome import Entry, entries
from bridgecheck_core.members.studs.comparison import Comparison, of_strength
from bridgecheck_core.members.studs.connection import Connection
from bridgecheck_core.members.studs.strength import OUT_OF_SCOPE
from bridgecheck_core.model.results import Check
from bridgecheck_core.model.units import KILONEWTON, MEGAPASCAL, PLAIN, Array, M, Mask
from bridgecheck_core.sections.elastic import Stage, staged_stresses

_LORRY = "Fatigue Load Model 3"
_TOO_LONG = f"EN 1994-2 6.8.6.2(4) gives lambda_v1 for spans of up to {LONGEST_FATIGUE_SPAN / M:g} m."


@dataclass(frozen=True)
class Cycles:
    """What the fatigue lorry does at each station."""

    lanes: Array  # their offsets
    flow: Array  # (lanes, stations): the range of the longitudinal shear
    in_tension: Mask  # whether the top of the steel ever is


def cycles_of(analysed: AnalysedLine) -> Cycles:
    deck, sections = analysed.deck, analysed.sections
    if deck.basis.railway:  # fatigue is out of scope, but the size of a stud depends on where trains stretch the flange
        frequent = analysed.combiner(FIRST_AXIS).in_service(deck.frequent)
        stresses = np.concatenate([each.steel_stress(sections).at_zero for each in frequent])
        return Cycles(np.zeros(0), stresses[:0], np.asarray((stresses > 0).any(0)))
    lorry = greatest_cycles(deck.cases, analysed.columns.stations)
    n_0 = deck.cases.ages[0].age.n_0
    for_moment, for_shear = flow_factors(analysed.line, n_0)

    situations = analysed.combiner(FIRST_AXIS).in_service(non_cyclic(deck.annex, deck.cases.variables))
    extremes = np.array([lorry.M_max.max((0, 1, 2, 3)), lorry.M_min.min((0, 1, 2, 3))])
    in_tension = np.zeros(len(analysed.cracked), bool)
    for situation in situations:
        stages = [*situation.stages(sections), Stage("lorry", n_0, np.tile(extremes, (situation.shape[0], 1)))]
        in_tension |= (staged_stresses(sections, stages).steel.at_zero > 0).any(0)
    flow = for_shear * lorry.delta_V + np.abs(for_moment) * lorry.delta_M
    if torsion := analysed.torsion:
        thrust = torsion.spread * max(FATIGUE_MODEL_3.loads) / wheel_length(analysed)
        flow = np.hypot(flow + torsion.beyond_shear(for_shear) * torsion.shear_flow_range(), thrust)
    return Cycles(lorry.lanes, flow.max((0, 2, 3)), in_tension)


def fatigue_checks(connection: Connection, cycles: Cycles) -> Iterator[Check]:
    shear = in_shear(connection, cycles)
    yield from of_strength("studs.fatigue", connection, [shear])
    if cycles.in_tension.any():
        yield from of_strength("studs.interaction", connection, _with_flange(connection, cycles, shear))


def in_shear(connection: Connection, cycles: Cycles) -> Comparison:
    verification, points = connection.verification, connection.points
    annex, traffic = verification.annex, fatigue_traffic(verification.criteria, verification.given_or)
    flows = np.array([connection.at_points(each) for each in cycles.flow])
    Q_m1 = en1994_2_studs.lorry_weight_for_studs(Q_m1=traffic.mean_weight)
    damage = en1994_2_studs.shear_damage(Q_m1=Q_m1, N_obs=traffic.lorries_a_year, t_Ld=traffic.life, eta=list(flows))
    area = np.where(
        en1994_2_studs.is_in_scope(d=connection.d, h_sc=connection.h_sc), np.pi * connection.d**2 / 4, np.nan
    )
    delta_tau, phi = flows.max(0) / np.maximum(connection.density(area, points), 1e-9), _near_joints(connection)
    supports = connection.line.supports
    spans = np.diff(supports)[(np.searchsorted(supports, points) - 1).clip(0, len(supports) - 2)]
    is_too_long = np.round(spans / M, 1) > LONGEST_FATIGUE_SPAN / M
    working: list[Entry] = [
        *connection.entries(connection.row),
        ("Delta v_L", flows.max(0), KILONEWTON_PER_METRE),
        ("Delta tau", delta_tau, MEGAPASCAL),
        ("Q_m1", Q_m1, KILONEWTON),
        *entries(damage),
        ("phi, near a joint", phi, PLAIN),
        ("gamma_Ff", annex.gamma_Ff, PLAIN),
        ("Delta tau_c", SHEAR_CATEGORY, MEGAPASCAL),
        ("gamma_Mf,s", annex.gamma_Mf_s, PLAIN),
    ]
    return Comparison(
        "EN 1994-2:2005 6.8.6.2, 6.8.7.2(1)",
        points,
        np.where(is_too_long, np.nan, annex.gamma_Ff * damage.lambda_v * phi * delta_tau),
        SHEAR_CATEGORY / annex.gamma_Mf_s,
        MEGAPASCAL,
        working,
        _crossing(_LORRY, cycles.lanes, flows),
        " ".join(text for text, applies in ((_TOO_LONG, is_too_long), (OUT_OF_SCOPE, np.isnan(area))) if applies.any()),
    )


def _with_flange(connection: Connection, cycles: Cycles, shear: Comparison) -> list[Comparison]:
    """The flange alone, and with the studs. Each range is at its greatest.

    By Miner's sum, the flange's equivalent range is the one that does the same damage.
    """
    verification, analysed, at_points = connection.verification, connection.analysed, connection.at_points
    stresses, method = loading_of(verification, analysed)
    category = verification.criteria.stud_category or en1993_1_9.STUD_ON_FLANGE
    ranges, strength = (
        stresses.direct(analysed.sections.steel.top.plates.top.max(-1)),
        category / method.factors.gamma_Mf,
    )
    weighed, more = method.weighed(ranges)
    assessed = method.assessed(weighed, category)
    own = [*more, *assessed.working, ("Delta sigma_c", category, MEGAPASCAL)]
    named = {name for name, _, _ in shear.working}
    working = [
        *shear.working,
        *(
            (name, at_points(np.asarray(each)) if np.ndim(each) else each, unit)
            for name, each, unit in own
            if name not in named
        ),
    ]
    flange = Comparison(
        f"EN 1994-2:2005 6.8.7.2(2); {method.clause}",
        connection.points,
        at_points(assessed.ratio) * strength,
        strength,
        MEGAPASCAL,
        working,
        _crossing(method.loading, cycles.lanes, np.array([at_points(each) for each in ranges.max((0, 2, 3))])),
        why_unknown(method),
        applies=at_points(cycles.in_tension.astype(float)) > 0,
    )
    used = [("used of the flange", flange.utilisation, PLAIN), ("used of the studs", shear.utilisation, PLAIN)]
    both = replace(
        flange,
        demand=flange.utilisation + shear.utilisation,
        resistance=en1994_2_studs.INTERACTION_LIMIT,
        unit=PLAIN,
        working=[*working, *used],
        unknown=shear.unknown,
    )
    return [flange, both]


def _crossing(loading: str, lanes: Array, ranges: Array) -> Callable[[int], tuple[str, str]]:
    return lambda point: (loading, f"crossing at offset {lanes[ranges[:, point].argmax()] / M:.2f} m")


def _near_joints(connection: Connection) -> Array:
    """There is taken to be an expansion joint at each end of the slab."""
    ends = np.add(connection.line.bridge.slab.extent, connection.line.shift)
    return en1994_2_studs.impact_near_joint(D=np.abs(connection.points[:, None] - ends).min(1))
