"""The bodies of a scene as seen from an axis: their boxes, their cross-sections and the roles found for them."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.axis import Axis
from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.materials import Steel
from bridgecheck_core.model.remarks import Finding, Guids
from bridgecheck_core.model.units import Array, Indices, Mask, Range
from bridgecheck_ifc.read.scene import Solid
from bridgecheck_ifc.recognise.bodies import Body
from bridgecheck_ifc.recognise.grouping import guids_of
from bridgecheck_ifc.recognise.labels import ASSUMED_STEEL, toughness
from bridgecheck_ifc.recognise.walls import Walls


class Piece(NamedTuple):
    """What a plane cuts from one body."""

    body: int
    outline: BaseGeometry

    @property
    def key(self) -> tuple[int, bytes]:
        """The same wherever its outline starts."""
        return self.body, self.outline.normalize().wkb


def shifted(x: float, origin: float) -> float:
    return round(float(x) - origin, 1)


class Deck:
    def __init__(self, axis: Axis, bodies: list[Body], walls: Walls) -> None:
        self.axis, self.bodies, self.walls = axis, bodies, walls
        counts = [len(body.solid.vertices) for body in bodies]
        self._starts = np.cumsum([0, *counts])
        self._vertices = axis.to_deck(np.concatenate([body.solid.vertices for body in bodies]))
        self.low, self.high = (
            extreme.reduceat(self._vertices, self._starts[:-1]) for extreme in (np.minimum, np.maximum)
        )
        self.centroids = axis.to_deck(np.array([body.centroid for body in bodies]))
        self.wall_ends = axis.to_deck(walls.ends)
        self.may_be_steelwork = self.where(lambda body: body.may_be_steelwork)
        self.may_be_slab = self.where(lambda body: body.may_be_slab)
        self.is_bolted, self.is_cover = np.zeros((2, len(bodies)), bool)  # a cover or packing of a girder's splice
        self.roles: dict[int, list[Role]] = defaultdict(list)  # the first is the one that carries its weight
        self.findings: list[Finding] = []
        self.tops: dict[str, Array] = {}  # by girder, (n, 2): x and z of the top of its steel

    def levels(self, girder: Girder, x: float) -> Range:
        """The underside and the top of its steel. A segment's own levels miss the camber and the vertical curve."""
        top = float(np.interp(x, *self.tops[girder.name].T))
        return top - girder.segment_at(x).section_at(x).depth, top

    def vertices(self, body: int) -> Array:
        return self._vertices[self._starts[body] : self._starts[body + 1]]

    def move_origin(self, x: float) -> None:
        self.axis = replace(self.axis, start=self.axis.start - x)
        for points in (self._vertices, self.low, self.high, self.centroids, self.wall_ends, *self.tops.values()):
            points[..., 0] -= x
        self.findings = [
            replace(
                finding,
                place=finding.place and (shifted(finding.place[0], x), *finding.place[1:]),
                extent=finding.extent and (shifted(finding.extent[0], x), shifted(finding.extent[1], x)),
            )
            for finding in self.findings
        ]

    def skewed_extents(self, skew: float) -> Array:
        """(bodies, 2): where lines on the skew through a body's first and last points cross the centre line."""
        along = self._vertices[:, 0] - skew * self._vertices[:, 1]
        return np.column_stack([extreme.reduceat(along, self._starts[:-1]) for extreme in (np.minimum, np.maximum)])

    def assign(self, bodies: Iterable[int], role: Role) -> None:
        for body in bodies:
            if role not in self.roles[int(body)]:
                self.roles[int(body)].append(role)

    def has_role(self, *roles: Role) -> Mask:
        found, wanted = np.zeros(len(self.bodies), bool), set(roles)
        found[[body for body, own in self.roles.items() if not wanted.isdisjoint(own)]] = True
        return found

    def where(self, test: Callable[[Body], bool]) -> Mask:
        return np.array([test(body) for body in self.bodies])

    def guids(self, bodies: Iterable[int]) -> Guids:
        return guids_of(self.bodies[body].element for body in sorted(bodies))

    def weakest_steel(self, bodies: Iterable[int]) -> Steel:
        grades = [self.bodies[body].labels.grade(Steel) or ASSUMED_STEEL for body in bodies]
        grade = min(grades, key=lambda each: (each.strength, toughness(each)))
        # No single grade stands for a weaker steel and a more brittle one.
        return replace(grade, assumed=any(each.assumed or toughness(each) < toughness(grade) for each in grades))

    def cut_across(self, bodies: Indices, x: float, skew: float = 0.0) -> list[Piece]:
        """Outlines in (y, z), on the plane that crosses the centre line at x."""
        point, forward, left, up = _frame(self.axis, x)
        normal = (forward - skew * left) / math.hypot(1, skew)
        if not skew:
            bodies = bodies[(self.low[bodies, 0] < x) & (self.high[bodies, 0] > x)]
        pieces = []
        for body in bodies:
            segments = _slice(self.bodies[body].solid, point, normal)
            if len(segments):
                flat = self.axis.to_deck(segments + point)[..., 1:] if skew else segments @ np.array([left, up]).T
                pieces.append(Piece(int(body), enclosed_by(flat)))
        return [piece for piece in pieces if piece.outline.area > 0]

    def cut_along(self, body: int, x: float, y: float) -> BaseGeometry:
        """The outline in (x, z), on the upright plane that touches the line of offset y at x."""
        point, forward, left, up = self.axis.frame(x)
        return enclosed_by(_slice(self.bodies[body].solid, point + y * left, left) @ np.array([forward, up]).T + (x, 0))

    def cut_through(self, body: int, point: Array, normal: Array, origin: Array, axes: Array) -> BaseGeometry:
        """The outline on any plane, along two axes from an origin. All are in the model's coordinates."""
        return enclosed_by((_slice(self.bodies[body].solid, point, normal) + point - origin) @ axes.T)


def _frame(axis: Axis, x: float) -> tuple[Array, Array, Array, Array]:
    if len(axis.points) > 2:
        return axis.frame(x)
    point, forward, left, up = _first_frame(axis)
    return point + forward * (x - axis.start), forward, left, up


@lru_cache(maxsize=1)
def _first_frame(axis: Axis) -> tuple[Array, Array, Array, Array]:
    return axis.frame(axis.start)


def _slice(solid: Solid, point: Array, normal: Array) -> Array:
    """(n, 2, 3): the segments that a plane cuts from the triangles, relative to `point`."""
    vertices = solid.vertices - point
    distance = vertices @ normal
    ahead = distance > 0
    first, second, third = ahead.take(solid.triangles.T)
    starts = solid.triangles[(first != second) | (first != third)]
    ends = starts.take((1, 2, 0), 1)
    crossed = ahead[starts] != ahead[ends]
    # Both triangles of an edge take it in the same direction, so that their points are identical.
    a, b = np.minimum(starts[crossed], ends[crossed]), np.maximum(starts[crossed], ends[crossed])
    fraction = distance[a] / (distance[a] - distance[b])
    return (vertices[a] + fraction[:, None] * (vertices[b] - vertices[a])).reshape(-1, 2, 3)


def enclosed_by(segments: Array) -> BaseGeometry:
    if not len(segments):
        return shapely.Polygon()
    lines = shapely.multilinestrings(segments.round(3))
    with suppress(GEOSException):
        area = shapely.build_area(lines)
        if area.is_valid and abs(area.length - lines.length) <= 1:
            return area.simplify(0.02)
    # Doubled faces, or a mesh with cracks: thicken the lines until they meet, and take what they enclose.
    closed = shapely.get_parts(lines.buffer(0.5, join_style="mitre", cap_style="square"))
    faces = shapely.union_all([shapely.Polygon(ring) for part in closed for ring in part.interiors])
    voids = [shapely.Polygon(part.exterior) for part in closed if part.within(faces)]
    return faces.buffer(0.5, join_style="mitre").difference(shapely.union_all(voids)).simplify(0.02)
