"""The design loads that stand right over a joint, which the analysis of the whole deck does not show."""

import math

import numpy as np

from bridgecheck_core.actions.railway import Railway
from bridgecheck_core.analysis.cross_girders.spans import determinant_length
from bridgecheck_core.clauses import en1991_2
from bridgecheck_core.clauses import en1991_2_rail as rail
from bridgecheck_core.members.deck_weight import permanent_pressure
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.cross_members import CrossMember
from bridgecheck_core.model.units import Range


def _load_model_1(verification: Verification) -> en1991_2.LoadModel1:
    right, left = verification.basis.carriageway
    return verification.rules.load_model_1(w=left - right, annex=verification.annex)


def _single_axle(verification: Verification) -> float:
    axle = verification.rules.load_model_2(annex=verification.annex)
    return axle.loads[0] if axle else 0.0


def heaviest_axle(verification: Verification) -> float:
    """Of a train, the share that one sleeper takes."""
    if railway := verification.basis.railway:
        dynamic = railway.dynamic_factor(rail.END_CROSS_GIRDER)
        return verification.annex.gamma_Q_traffic * dynamic * max(rail.SLEEPER_SHARES) * railway.axle_load
    specials = (load for each in verification.basis.special_vehicles for load in each.vehicle.loads)
    normal = verification.deck.normal_wheels * max(*_load_model_1(verification).axle_loads, _single_axle(verification))
    return verification.annex.gamma_Q_traffic * max([normal, *specials])


def end_shear(verification: Verification, member: CrossMember) -> float:
    """Of a simple beam under a slab that is hinged over its neighbours, with the lanes packed against that end."""
    bridge = verification.bridge
    right, left = (girder.offset for girder in bridge.girders[member.bay : member.bay + 2])
    bay, x = left - right, sum(member.x) / 2
    others = [sum(each.x) / 2 - x for each in bridge.cross_members if each.bay == member.bay and each.carries_slab]
    start, end = (at + bridge.skew * (right + left) / 2 - x for at in bridge.slab.extent)
    behind = min((-each for each in others if each < -1), default=-2 * start)
    ahead = min((each for each in others if each > 1), default=2 * end)
    area = (max(behind, 0) + max(ahead, 0)) / 2 * bay / 2

    def along(axles: tuple[float, ...], loads: tuple[float, ...]) -> float:
        reach = max(behind, ahead)
        return max(
            sum(load * max(1 - abs(a - b) / reach, 0) for b, load in zip(axles, loads, strict=True)) for a in axles
        )

    def across(y: float) -> float:
        return max(1 - y / bay, 0)

    on_skew = math.hypot(bay, member.x[1] - member.x[0]) / bay
    lasting = permanent_pressure(verification) * area * on_skew
    if railway := verification.basis.railway:
        reach, beyond_axles = max(behind, ahead), rail.CLEAR_OF_LINE_LOAD - rail.AXLE_SPACING / 2
        train = along(rail.AXLES, (rail.AXLE_LOAD,) * 4) + rail.LINE_LOAD * max(reach - beyond_axles, 0) ** 2 / reach
        L_phi = determinant_length(bridge, member)
        walking = verification.annex.rail_walkway_pressure * area * bool(railway.walkways)
        return lasting + verification.annex.gamma_Q_traffic * (
            _of_trains(railway, train, (right, left), L_phi) + walking
        )
    traffic = _load_model_1(verification)
    wheels = sum(
        along((0, en1991_2.AXLE_SPACING), (axle, axle)) / 2 * across(lane * traffic.lane_width + y)
        for lane, axle in enumerate(traffic.axle_loads)
        for y in (0, en1991_2.WHEEL_TRACK)
    )
    specials = [along(each.vehicle.axles, each.vehicle.loads) for each in verification.basis.special_vehicles]
    single = _single_axle(verification) * (1 + across(en1991_2.WHEEL_TRACK)) / 2
    first_lane = 1 - across(min(traffic.lane_width, bay)) ** 2
    other = max([traffic.other_pressure, *traffic.pressures[1:]])
    spread = area * (other + max(traffic.pressures[0] - other, 0) * first_lane)
    # A special vehicle stands over the end, with the other traffic beside it.
    wheels, spread, single = (verification.deck.normal_wheels * each for each in (wheels, spread, single))
    live = max(wheels + spread, single, *(each + wheels / 2 + spread for each in specials))
    return lasting + verification.annex.gamma_Q_traffic * live


def _of_trains(railway: Railway, train: float, webs: Range, L_phi: float) -> float:
    """At the worse end of a beam that takes the unclassified load `train` from each track, and its overturning."""
    bay, y = webs[1] - webs[0], np.add.outer(railway.shifts, np.add.outer(railway.tracks, railway.lines))
    inside = (y >= webs[0]) & (y <= webs[1])
    share = max(float((np.abs(y - web) / bay * inside).mean(2).sum(1).max()) for web in webs)
    rails, ratio = railway.half_depth + railway.rail_level, max(map(abs, railway.local_ratios), default=0.0)
    torque = railway.nosing_force * rails + ratio * train * (rails + rail.CENTRE_OF_MASS)
    return railway.alpha * railway.dynamic_factor(L_phi) * train * share + railway.loaded_tracks * torque / bay
