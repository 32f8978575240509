"""Cross-beams and cross-frames: steel that reaches across a bay, and where it meets the girders."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.girder import Girder, Restraint
from bridgecheck_core.model.units import Array
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.grouping import clusters
from bridgecheck_ifc.recognise.layout import Floor, Layout
from bridgecheck_ifc.recognise.lengthwise import running_on
from bridgecheck_ifc.recognise.web_lines import crosswise_walls

_SHORTEST_IN_BAYS = 0.25  # a leg of a K-frame, between its gussets
_LONGEST_CONNECTION = 700.0
SAME_FRAME = 400.0  # members this close along a girder belong to one cross-frame
_DEEPEST_UNDER_FLOOR = 600.0


def find_restraints(deck: Deck, girders: Sequence[Girder], skew: float, layout: Layout) -> list[tuple[Restraint, ...]]:
    offsets, under_floor = [girder.offset for girder in girders], layout.floor is Floor.BOTTOM_FLANGE
    plating = set() if layout.has_slab else set(running_on(deck, np.flatnonzero(~deck.has_role(Role.GIRDER))).tolist())
    meetings: list[list[tuple[float, int]]] = [[] for _ in girders]
    for body, (right, left) in _members(deck, _SHORTEST_IN_BAYS * min(np.diff(offsets))):
        across = body not in plating and any(
            min(left[1], b) - max(right[1], a) > _SHORTEST_IN_BAYS * (b - a) for a, b in pairwise(offsets)
        )
        middle = (right + left) / 2
        nearest = min(girders, key=lambda girder: abs(girder.offset - middle[1]))
        underside, top = deck.levels(nearest, middle[0])
        beside = underside - (_DEEPEST_UNDER_FLOOR if under_floor else 100) < middle[2] < top
        if under_floor and across:  # what lies beyond the end of a trough's floor belongs to its joint
            plates = deck.cut_across(np.flatnonzero(deck.has_role(Role.GIRDER)), middle[0])
            beside &= any(plate.outline.bounds[0] < middle[1] < plate.outline.bounds[2] for plate in plates)
        x = middle[0] + skew * (nearest.offset - middle[1])
        if not (across and beside and nearest.extent[0] - 1000 < x < nearest.extent[1] + 1000):
            continue
        deck.assign([body], Role.BRACING)
        slope = (left[0] - right[0]) / (left[1] - right[1])
        if min(abs(slope), abs(slope - skew)) > 0.35:
            continue  # plan bracing
        for girder, found in zip(girders, meetings, strict=True):
            if right[1] - _LONGEST_CONNECTION < girder.offset < left[1] + _LONGEST_CONNECTION:
                tip = min(max(girder.offset, right[1]), left[1])
                at_web, at_tip = (float(right[0] + slope * (y - right[1])) for y in (girder.offset, tip))
                found.append((_at_stiffener(girder, at_web, at_tip), body))
    return [_restraints(deck, girder, found) for girder, found in zip(girders, meetings, strict=True)]


def _members(deck: Deck, shortest: float) -> Iterator[tuple[int, Array]]:
    """Each body, and the middles of its right and left ends. One that is fused to a girder is known by its plates."""
    fused = deck.has_role(Role.GIRDER)
    usable = (
        deck.may_be_steelwork
        & ~deck.has_role(Role.BEARING)
        & deck.where(lambda body: body.labels.given == "steel" or body.labels.hint in (None, "bearing"))
    )
    size = deck.high - deck.low
    for body in np.flatnonzero(usable & ~fused & (size[:, 1] > shortest) & (size[:, 0] < 4 * size[:, 1])):
        points = deck.vertices(int(body))
        # Square to the member in plan, so that the corners of a skew one fall into the right end.
        along = np.linalg.svd(points[:, :2] - points[:, :2].mean(0), full_matrices=False)[2][0]
        u = points[:, :2] @ along
        ends = [points[np.abs(u - end) < 0.15 * np.ptp(u)] for end in (u.min(), u.max())]
        middles = np.array([(end.min(0) + end.max(0)) / 2 for end in ends])
        if np.ptp(middles[:, 1]) > shortest / 2:
            yield int(body), middles[np.argsort(middles[:, 1])]
    for wall in crosswise_walls(deck):
        if fused[deck.walls.body[wall]] and np.ptp((ends_of_wall := deck.wall_ends[wall])[:, 1]) > shortest:
            yield int(deck.walls.body[wall]), ends_of_wall[np.argsort(ends_of_wall[:, 1])]


def _at_stiffener(girder: Girder, at_web: float, at_tip: float) -> float:
    """A frame is bolted to the side or the edge of its stiffener, which marks its true place."""
    misses = ((min(abs(s.x - at_web), abs(s.x - at_tip)), s.x) for s in girder.stiffeners)
    miss, x = min(misses, default=(0.0, at_web))
    return x if miss < 150 else at_web


def _restraints(deck: Deck, girder: Girder, meetings: list[tuple[float, int]]) -> tuple[Restraint, ...]:
    restraints = []
    for group in clusters([x for x, _ in meetings], SAME_FRAME):
        positions, bodies = zip(*(meetings[index] for index in group), strict=True)
        x = float(np.median(positions))
        restraints.append(Restraint(_at_stiffener(girder, x, x), deck.guids(bodies)))
    return tuple(restraints)
