"""Cameras and clipping planes, and the places around a piece from which it may be looked at."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.remarks import Place
from bridgecheck_core.model.units import Array
from bridgecheck_ifc.write.stage import dot

FIELD_OF_VIEW = 50.0  # degrees, from the bottom of the picture to the top

Stance = Literal["below", "level", "above"]

# Degrees from square to the girders, degrees of looking up, and how well that tells the place.
_STANDS: dict[Stance, tuple[tuple[float, float, float], ...]] = {
    "below": ((30, 14, 1), (62, 14, 0.9), (35, 34, 0.8), (68, 30, 0.75), (80, 12, 0.6), (55, 50, 0.5), (45, -26, 0.3)),
    "level": ((30, 1, 1), (65, 1, 0.8), (65, 12, 0.5)),
    "above": ((45, -26, 1), (30, -50, 0.5)),
}
_FROM_INSIDE, _FROM_THE_OTHER_END = 0.6, 0.75


@dataclass(frozen=True, eq=False)
class Camera:
    """In mm. The directions are unit vectors."""

    eye: Array
    direction: Array
    up: Array
    distance: float  # to what it looks at

    @classmethod
    def on(cls, target: Array, direction: Array, distance: float) -> "Camera":
        up = np.array([0.0, 0.0, 1.0]) - direction[2] * direction
        return cls(target - distance * direction, direction, _unit(up), distance)

    @cached_property
    def right(self) -> Array:
        return np.cross(self.direction, self.up)

    def transformed(self, matrix: Array) -> "Camera":
        turn = matrix[:3, :3]
        eye = turn @ self.eye + matrix[:3, 3]
        return Camera(eye, _unit(turn @ self.direction), _unit(turn @ self.up), self.distance)


class Plane(NamedTuple):
    location: Array
    direction: Array  # a unit vector towards what is cut away

    def transformed(self, matrix: Array) -> "Plane":
        return Plane(matrix[:3, :3] @ self.location + matrix[:3, 3], _unit(matrix[:3, :3] @ self.direction))

    def kept(self, points: Array) -> Array:
        """How far each of (axis, ...) lies on the side that stays."""
        return self.direction @ self.location - dot(self.direction, points)


def directions_at(bridge: Bridge, place: Place, stance: Stance) -> tuple[Array, Array]:
    """(n, 3) directions in which to look, and the merit of each if nothing is in the way."""
    x, y, _ = place
    _, forward, left, _ = bridge.axis.frame(x)
    inwards = -left if y > 1 else left
    # Under the deck an abutment would hide the end from beyond it; from above, the rest of the deck gives the context.
    is_forwards = (x > sum(bridge.slab.extent) / 2) != (stance == "above")
    onwards = _unit(forward * (1, 1, 0)) * (1 if is_forwards else -1)
    turn, rise, merit, across, along = np.array(
        [
            (turn, rise, merit * side_merit * end_merit, across, along)
            for turn, rise, merit in _STANDS[stance]
            for across, side_merit in ((1, 1), (-1, _FROM_INSIDE))
            for along, end_merit in ((1, 1), (-1, _FROM_THE_OTHER_END))
        ]
    ).T
    turn, rise = np.radians([turn, rise])
    level = np.outer(along * np.sin(turn), onwards) + np.outer(across * np.cos(turn), inwards)
    return np.cos(rise)[:, None] * level + np.outer(np.sin(rise), (0, 0, 1)), merit


def _unit(vector: Array) -> Array:
    return vector / np.linalg.norm(vector)
