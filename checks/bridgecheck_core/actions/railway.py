"""The tracks on a railway deck, and what their trains and their ballast load it with."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from bridgecheck_core.actions.finishes import FURTHEST_BEYOND_SLAB, Finish, slab_length, spread
from bridgecheck_core.actions.roadway import EDGE_TOLERANCE, verges
from bridgecheck_core.actions.stated import Stated, stretch
from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.clauses import en1991_2_rail as rail
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria, Superimposed
from bridgecheck_core.model.details.railway import NOT_VERIFIED, GivenRailway
from bridgecheck_core.model.units import KN, KN_PER_M3, M, Range

SLEEPER_LENGTH, SLEEPER_WIDTH, SLEEPER_DEPTH, SLEEPER_SPACING = 2600.0, 260.0, 200.0, 600.0
USUAL_BALLAST, BALLAST_WEIGHT = 550.0, 20 * KN_PER_M3
_ALSO_VERIFY = "Verify both separately, to EN 1993-2 9.5.3 and EN 1991-2 6.4.4, before you rely on a pass."

_FOR_ROADS_ONLY = ("sci-simplified", "assessment")
_RAIL_HEIGHT = 200.0
_BASE_PLATE = (150.0, 300.0)
_RAILS_WEIGHT, _SLEEPERS_WEIGHT = 1.7 * KN / M, 4.3 * KN / M
_BED_BESIDE_TRACK = 2200.0
_OF_TWO_SPANS = 1.25  # the greatest share of a span's line load that one pier takes
_STRAIGHT = 1e-5  # radians between two of 64 steps along the deck


@dataclass(frozen=True)
class Railway:
    """Loads are characteristic and of one track. They include alpha, but no dynamic factor."""

    tracks: tuple[float, ...]  # their centre lines, from right to left
    alpha: float
    carefully_maintained: bool
    determinant_length: float  # of the main girders
    is_continuous: bool  # so that SW/0 applies
    ballast_depth: float  # from the deck to the top of the sleepers; 0 where the rails are fixed to the deck
    half_depth: float  # of the deck, whose middle carries the horizontal forces
    bed: Range  # the width that the ballast covers
    walkways: tuple[Range, ...]
    shifts: Range  # how far the vertical load may stand to the right, which is negative, and to the left
    centrifugal_ratios: tuple[float, ...] = ()  # to the unclassified vertical loads, positive to the left
    local_ratios: tuple[float, ...] = ()  # the same on the deck, whose influence lengths are too short for f

    @property
    def axle_load(self) -> float:
        return self.alpha * rail.AXLE_LOAD

    @property
    def nosing_force(self) -> float:
        return max(self.alpha, 1.0) * rail.NOSING_FORCE

    @property
    def rail_level(self) -> float:
        """Above the top of the deck."""
        return self.ballast_depth + _RAIL_HEIGHT

    @property
    def sleeper_patch(self) -> Range:
        """Along and across the track: the area of deck that one sleeper loads, through the ballast."""
        wider = 2 * rail.DISPERSAL * max(self.ballast_depth - SLEEPER_DEPTH, 0)
        return SLEEPER_WIDTH + wider, SLEEPER_LENGTH + wider

    @property
    def lines(self) -> tuple[float, ...]:
        """From a track's centre: those that stand for its load on the deck, in equal shares."""
        if not self.ballast_depth:
            return -rail.RAIL_SPACING / 2, rail.RAIL_SPACING / 2
        return tuple(self.sleeper_patch[1] * eighths / 8 for eighths in (-3, -1, 1, 3))

    @property
    def contact(self) -> Range:
        """Along and across the track: the area of deck that one sleeper or base plate loads on each of `lines`."""
        return (self.sleeper_patch[0], self.sleeper_patch[1] / 4) if self.ballast_depth else _BASE_PLATE

    @property
    def loaded_tracks(self) -> float:
        """How many times one track's load can act at once."""
        return max(min(len(self.tracks), 2), rail.ON_MANY_TRACKS * len(self.tracks))

    def dynamic_factor(self, determinant_length: float | None = None) -> float:
        """By default, of the main girders."""
        L_phi = determinant_length or self.determinant_length
        return rail.dynamic_factor(L_phi=L_phi, carefully_maintained=self.carefully_maintained)


def railway_of(bridge: Bridge, criteria: Criteria, stated: Stated) -> Railway | None:
    if not (given := criteria.railway):
        if bridge.half_through and criteria.carriageway is None:
            stated.add("This half-through deck carries a road.", "For trains, give [railway] in the criteria.")
        return None
    _refuse_road_traffic(criteria, stated)
    stated.add(NOT_VERIFIED, _ALSO_VERIFY)
    if len(given.tracks) == 2:
        stated.add(
            "Trains run in opposite directions on the two tracks, so one brakes while the other pulls away.",
            "If both can run the same way, verify the fixed bearings separately for two that brake, or that pull away.",
        )
    alpha = stated.given_or(given.alpha, 1.0, "The classification factor of rail traffic is {:g}.", "railway.alpha")
    text = "The track has {} maintenance, so the dynamic factor is Φ_3."
    maintenance = stated.given_or(given.maintenance, "standard", text, "railway.maintenance")
    runs = [np.diff(girder.supports_in(run)).tolist() for girder in bridge.girders for run in girder.runs]
    least = min(rail.determinant_length(spans=spans) for spans in runs if spans)
    text = f"The main girders have a determinant length of {least / M:.2f} m."
    length = stated.given_or(given.determinant_length, least, text, "railway.determinant_length_m")
    text = "The ballast is {:g} mm deep, from the deck to the top of the sleepers."
    depth = stated.given_or(given.ballast_depth, USUAL_BALLAST, text, "railway.ballast_depth_mm")
    bed = _bed(bridge, given, depth, stated)
    text = "Each track lies within {:g} mm of its given line."
    either_way = rail.ECCENTRICITY + stated.given_or(given.tolerance, 0.0, text, "railway.track_tolerance_mm")
    ratios, local = _centrifugal_ratios(bridge, given, alpha, stated)
    cant = stated.given_or(given.cant, 0.0, "The track has {:g} mm of cant.", "railway.cant_mm") if ratios else 0.0
    leaning = [0.0, *(-np.sign(ratios) * cant * rail.CENTRE_OF_MASS / rail.RAIL_SPACING).tolist()]
    stated.unconfirmed(
        "Load Model SW/0, the eccentricity of trains, their determinant lengths, the groups of loads and the braking on"
        " one or more tracks, a train's height in wind and the weights of ballast and track (EN 1991-2 6, EN 1991-1-1"
        " Table A.6)"
    )
    return Railway(
        tracks=given.tracks,
        alpha=alpha,
        carefully_maintained=maintenance == "careful",
        determinant_length=length,
        is_continuous=any(len(spans) > 1 for spans in runs),
        ballast_depth=depth,
        half_depth=bridge.slab.typical.outline.bounds[3] - bridge.slab.typical.outline.centroid.y,
        bed=bed,
        walkways=_walkways(bridge, bed, given, stated),
        shifts=(min(leaning) - either_way, max(leaning) + either_way),
        centrifugal_ratios=ratios,
        local_ratios=local,
    )


def _refuse_road_traffic(criteria: Criteria, stated: Stated) -> None:
    if criteria.code in _FOR_ROADS_ONLY:
        raise stated.refusal(
            f'code = "{criteria.code}" is for road bridges. Remove [railway], or check the deck with code = "eurocode".'
        )
    of_roads = {
        "carriageway.edges_m": criteria.carriageway,
        "carriageway.reservations_m": criteria.reservations,
        "carriageway.footways_m": criteria.footways,
        "carriageway.surfacing_mm": criteria.surfacing_thickness,
        "traffic.crowd": criteria.crowd,
        "[[special_vehicles]]": criteria.special_vehicles,
        "fatigue.slow_lanes_m": criteria.slow_lanes,
        "analysis.effects": criteria.effects,
    }
    if keys := [key for key, value in of_roads.items() if value]:
        raise stated.refusal(f"a deck with [railway] takes no {' or '.join(keys)}. Remove that, or [railway].")


def _bed(bridge: Bridge, given: GivenRailway, depth: float, stated: Stated) -> Range:
    right, left = bridge.slab.edges
    if bridge.half_through:
        right, left = max(right, bridge.girders[0].offset), min(left, bridge.girders[-1].offset)
    half = (SLEEPER_LENGTH if depth else rail.RAIL_SPACING) / 2
    needed = given.tracks[0] - half, given.tracks[-1] + half
    if needed[0] < right - EDGE_TOLERANCE or needed[1] > left + EDGE_TOLERANCE:
        raise stated.refusal(
            f"the tracks, {stretch(needed)}, reach beyond the deck, {stretch((right, left))}."
            " Give railway.tracks_m as the centre of each, in metres from the deck's centre line."
        )
    beside = max(given.tracks[0] - _BED_BESIDE_TRACK, right), min(given.tracks[-1] + _BED_BESIDE_TRACK, left)
    default = beside if verges(bridge, beside) else (right, left)
    if not depth:
        return given.ballast_edges or default
    text = f"The ballast runs from {stretch(default)}."
    bed = stated.given_or(given.ballast_edges, default, text, "railway.ballast_edges_m")
    edges = bridge.slab.edges[0], bed[0], *needed, bed[1], bridge.slab.edges[1]
    if any(second < first - EDGE_TOLERANCE for first, second in pairwise(edges)):
        raise stated.refusal(
            f"the ballast, {stretch(bed)}, must lie on the deck, {stretch(bridge.slab.edges)}, and under the sleepers,"
            f" {stretch(needed)}. Correct railway.ballast_edges_m."
        )
    return bed


def _centrifugal_ratios(bridge: Bridge, given: GivenRailway, alpha: float, stated: Stated) -> list[tuple[float, ...]]:
    """For the main girders, and for the deck."""
    if not (radius := given.radius or bridge.radius):
        if given.cant:
            raise stated.refusal("railway.cant_mm needs a curve. Give railway.radius_m, or remove the cant.")
        stated.add("The track is straight.", "Set railway.radius_m in the criteria.")
        return [(), ()]
    if given.speed is None:
        raise stated.refusal("the track is curved, so its centrifugal force needs railway.speed_km_h. Add it.")
    turns = {np.sign(radius)}
    if not given.radius:
        forward = bridge.axis.frame(np.linspace(*bridge.slab.extent, 65))[1]
        steps = np.diff(np.unwrap(np.arctan2(forward[:, 1], forward[:, 0])))
        turns |= set(np.sign(steps[np.abs(steps) > _STRAIGHT]))
        radius = min(abs(radius - y) for y in given.tracks)
    ratios = [rail.centrifugal_ratio(V=given.speed, r=abs(radius), L_f=L, alpha=alpha) for L in (min(bridge.spans), 0)]
    return [tuple(-float(turn) * ratio for turn in sorted(turns)) for ratio in ratios]


def annex_for_trains(annex: Annex) -> Annex:
    """With the railway's values in the place of the road's, for all that combines traffic or wind."""
    return replace(
        annex,
        gamma_Q_traffic=annex.gamma_Q_rail,
        psi_0_wind=annex.psi_0_rail_wind,
        psi_1_wind=annex.psi_1_rail_wind,
        wind_velocity_with_traffic=annex.rail_wind_velocity,
    )


def _walkways(bridge: Bridge, bed: Range, given: GivenRailway, stated: Stated) -> tuple[Range, ...]:
    if given.walkways is None:
        found = verges(bridge, bed)
        where = f"from {' and from '.join(map(stretch, found))}" if found else "nowhere"
        stated.add(f"Maintenance walkways load the deck {where}.", "Set railway.walkways_m in the criteria.")
        return found
    right, left = bridge.slab.edges
    for walkway in given.walkways:
        if walkway[0] < right - FURTHEST_BEYOND_SLAB or walkway[1] > left + FURTHEST_BEYOND_SLAB:
            raise stated.refusal(
                f"the walkway from {stretch(walkway)} lies far beyond the deck, {stretch((right, left))}."
                " Give railway.walkways_m in metres from the deck's centre line."
            )
    return tuple(sorted(given.walkways))


def permanent_way(bridge: Bridge, railway: Railway, annex: Annex) -> tuple[Finish, ...]:
    depth, tolerance = railway.ballast_depth, annex.rail_ballast_tolerance
    weight = (_RAILS_WEIGHT + _SLEEPERS_WEIGHT * bool(depth)) / len(railway.lines)
    track = Superimposed("track", weight, offsets=tuple(y + each for y in railway.tracks for each in railway.lines))
    ballast = Superimposed("ballast", depth * BALLAST_WEIGHT, railway.bed, (), 1 + tolerance, 1 - tolerance)
    return tuple(spread(bridge, load, False) for load in (ballast, track) if load.load)


def lengthways_force(bridge: Bridge, railway: Railway) -> float:
    """On two tracks one train brakes and the other pulls away. Of more, two run the same way and do alike. 6.5.3(9)."""
    L_ab = max(slab_length(bridge, y) for y in railway.tracks)
    forces = rail.braking_force(L_ab=L_ab), rail.traction_force(L_ab=L_ab)
    return railway.alpha * {1: max(forces), 2: sum(forces)}.get(len(railway.tracks), 2 * max(forces))


def sideways_force(bridge: Bridge, railway: Railway) -> float:
    """Nosing, and the most centrifugal force that one line of supports can take, as one force that moves."""
    longest, (start, end) = max(bridge.spans), bridge.slab.extent
    length = _OF_TWO_SPANS * longest if bridge.spans[1:] else (end - start) ** 2 / (2 * longest)
    beyond_line_load = len(rail.AXLES) * rail.AXLE_LOAD - 2 * rail.CLEAR_OF_LINE_LOAD * rail.LINE_LOAD
    weight = beyond_line_load + rail.LINE_LOAD * length
    if railway.is_continuous:
        weight = max(weight, rail.SW_0_LOAD * min(2 * rail.SW_0_LENGTH, length))
    ratio = max(map(abs, railway.centrifugal_ratios), default=0.0)
    return railway.loaded_tracks * (railway.nosing_force + ratio * weight)
