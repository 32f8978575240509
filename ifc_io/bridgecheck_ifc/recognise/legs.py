"""The inclined legs of a strut frame. Their thrust loads the girders, which are analysed as beams on bearings."""

from collections.abc import Sequence

import numpy as np

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.remarks import Finding
from bridgecheck_core.model.units import Array
from bridgecheck_ifc.recognise.bodies import Body
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.labels import Substance

_LEAST_DROP = 1000.0  # below the girder
_LEAST_LEAN, _LEAST_RUN = 0.15, 700.0
_TOUCHING = 100.0
_BESIDE = 600.0  # a web, or a bearing
_END = 0.15  # of its height
_LIGHTEST = 2000.0  # mm² over its length


def report_inclined_legs(deck: Deck, girders: Sequence[Girder], skew: float) -> None:
    (x0, y0, z0), (x1, y1, z1) = deck.low.T, deck.high.T
    near = (x1 - x0 > _LEAST_RUN) & (z1 - z0 > _LEAST_DROP)
    near &= (y1 > girders[0].offset - _BESIDE) & (y0 < girders[-1].offset + _BESIDE)
    legs = {
        body: head
        for body in np.flatnonzero(near).tolist()
        if set(deck.roles.get(body, ())) <= {Role.PIER} and _may_carry(deck.bodies[body])
        if (head := _head(deck, body, girders, skew)) is not None
    }
    if legs:
        body, (x, y, z) = next(iter(legs.items()))
        element = deck.bodies[body].element
        text = (
            f"The girders stand on inclined legs without bearings (such as {element.ifc_class} {element.name!r}),"
            " and a strut frame is not covered."
        )
        remedy = 'Verify it by other means, or model its bearings. If the legs carry nothing, set role = "ignore".'
        whole = min(girder.extent[0] for girder in girders), max(girder.extent[1] for girder in girders)
        place = float(x), float(y), float(z)
        deck.findings.append(Finding("strut_frame", text, remedy, deck.guids(legs), place, extent=whole))


def _may_carry(body: Body) -> bool:
    is_structural = body.substance in (Substance.STEEL, Substance.CONCRETE, Substance.UNKNOWN)
    is_named_so = body.labels.label in (None, "steel", "pier")
    return is_structural and is_named_so and body.volume > _LIGHTEST * body.size


def _head(deck: Deck, body: int, girders: Sequence[Girder], skew: float) -> Array | None:
    """Its highest point, if it meets the steel with no bearing, and all of its top lies ahead of or behind its foot."""
    points = deck.vertices(body)
    x, y, z = points.T
    top = points[z.argmax()]
    girder = min(girders, key=lambda each: abs(each.offset - top[1]))
    underside, highest = deck.levels(girder, top[0])
    drop = underside - z.min()
    meets_it = girder.extent[0] < top[0] < girder.extent[1] and underside - _TOUCHING < top[2] < highest
    if not meets_it or drop < _LEAST_DROP:
        return None
    along = x - skew * y
    head, foot = along[z > underside - _END * drop], along[z < z.min() + _END * drop]
    if np.maximum(foot.min() - head, head - foot.max()).min() < max(_LEAST_LEAN * drop, _LEAST_RUN):
        return None
    bearings = deck.centroids[deck.has_role(Role.BEARING)]
    bearings = bearings[bearings[:, 2] > underside - _END * drop] @ (1, -skew, 0)
    return None if (np.abs(head[:, None] - bearings) < _BESIDE).any() else top
