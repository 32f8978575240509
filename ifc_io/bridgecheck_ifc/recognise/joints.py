"""The bolted joints that the model shows: each bolt goes to a cross-member, to a girder, or to neither."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.cross_members import CrossMember
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.joints import Joints
from bridgecheck_core.model.units import Array, Indices
from bridgecheck_ifc.recognise.bolts import Bolt, Fasteners, places_of
from bridgecheck_ifc.recognise.connections import find_connection
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.splices import find_splices
from bridgecheck_ifc.recognise.web_lines import WebLine, web_line

_NEAR_FRAME = 400.0


def find_joints(
    deck: Deck, girders: Sequence[Girder], lines: Sequence[WebLine], members: Sequence[CrossMember], found: Fasteners
) -> Joints:
    if not found.bolts and not deck.is_cover.any():
        return Joints()
    places, ways = places_of(deck, found.bolts)
    frames = _frames(girders, members, places)
    nearest = np.abs(places[:, 1:2] - [girder.offset for girder in girders]).argmin(1)
    in_girders: dict[int, list[Bolt]] = defaultdict(list)
    in_members: dict[int, list[Bolt]] = defaultdict(list)
    for bolt, frame, girder, way in zip(found.bolts, frames.tolist(), nearest.tolist(), ways, strict=True):
        roles = {role for body in bolt.bodies for role in deck.roles.get(body, [])[:1]}
        is_lengthwise = abs(way[0]) > 0.3  # through a stiffener or a gusset, even one that is part of a girder's solid
        if frame >= 0 and (Role.BRACING in roles or is_lengthwise):
            in_members[frame].append(bolt)
        elif Role.GIRDER in roles:
            in_girders[girder].append(bolt)
    # The lines were drawn before the origin moved.
    splices = [
        splice
        for index, (girder, line) in enumerate(zip(girders, lines, strict=True))
        for splice in find_splices(deck, girder, web_line(deck, line.walls), in_girders[index])
    ]
    connections = [find_connection(deck, girders, i, members[i], bolts) for i, bolts in sorted(in_members.items())]
    loose = [body for body in (*np.flatnonzero(deck.is_cover).tolist(), *found.bodies) if not deck.roles.get(body)]
    deck.assign(loose, Role.STEELWORK)
    return Joints(tuple(splices), tuple(connections))


def _frames(girders: Sequence[Girder], members: Sequence[CrossMember], places: Array) -> Indices:
    """The cross-member in whose plane and bay each place lies, or -1."""
    found, least = np.full(len(places), -1), np.full(len(places), _NEAR_FRAME)
    x, y, _ = places.T
    for index, member in enumerate(members):
        right, left = (girder.offset for girder in girders[member.bay : member.bay + 2])
        # Of two bays in one line, that counts which it lies further inside.
        miss = np.abs(x - np.interp(y, (right, left), member.x)) + 10 * np.maximum(right - y, y - left).clip(min=0)
        found[miss < least] = index
        least = np.minimum(least, miss)
    return found
