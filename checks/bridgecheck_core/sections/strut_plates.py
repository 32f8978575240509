"""The plates that a strut's outline is made of."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal, NamedTuple

import shapely
from shapely import Polygon

from bridgecheck_core.sections.outline import FAR

Kind = Literal["I", "channel", "tee", "angle", "tube", "bar"]
_MISFIT = 0.12  # of the area, between an outline and the plates that stand for it; root fillets are within it


class Flat(NamedTuple):
    c: float
    t: float


@dataclass(frozen=True)
class Plates:
    kind: Kind
    thickness: float  # the greatest
    outstands: tuple[Flat, ...] = ()
    walls: tuple[Flat, ...] = ()  # held along both edges, and taken in uniform compression
    web: Flat | None = None  # held along both edges, in the frame's plane
    flange: tuple[float, float] = (0.0, 0.0)  # the width and thickness of an upright I's smaller one
    is_rolled: bool = False  # an I with root fillets
    round_tube: float = 0.0  # d / t


@lru_cache(maxsize=1024)
def plates_of(outline: Polygon) -> Plates | None:
    right, bottom, left, top = outline.bounds
    width, depth = left - right, top - bottom
    if outline.interiors:
        t, fullness = 2 * outline.area / outline.length, Polygon(outline.exterior).area / (width * depth)
        if len(outline.interiors) > 1:
            return None
        if abs(fullness - math.pi / 4) < 0.05 and abs(width - depth) < 0.05 * depth:
            return Plates("tube", t, round_tube=depth / t)
        sides, faces = _cut(outline, (bottom + top) / 2, 1), _cut(outline, (right + left) / 2, 0)
        if fullness < 0.9 or len(sides) != 2 or len(faces) != 2:
            return None
        walls = [
            Flat(size - 2 * min(t, b - a), b - a) for size, cuts in ((depth, sides), (width, faces)) for a, b in cuts
        ]
        return Plates("tube", max(wall.t for wall in walls), walls=tuple(walls))
    if outline.area > 0.97 * outline.convex_hull.area:
        return Plates("bar", min(width, depth))
    if upright := _open(outline):
        return upright
    lying = _open(shapely.transform(outline, lambda points: points[:, ::-1]))
    return lying and replace(lying, walls=(lying.web,) if lying.web else (), web=None, flange=(0.0, 0.0))


def _open(outline: Polygon) -> Plates | None:
    """One upright plate, with a flange at one end or both."""
    right, bottom, left, top = outline.bounds
    if len(stems := _cut(outline, (bottom + top) / 2, 1)) != 1:
        return None
    ((start, end),), flanges = stems, []
    t_w = end - start
    for level in (bottom, top):
        # A little way inside the face, where no rounded toe shortens the flange.
        inside = level + math.copysign(min(t_w, top - bottom) / 4, (bottom + top) / 2 - level)
        if len(across := _cut(outline, inside, 1)) != 1:
            return None
        sides = [(c, at) for c, at in ((start - across[0][0], start), (across[0][1] - end, end)) if c > t_w / 2]
        if sides:
            c, at = max(sides)
            pieces = _cut(outline, at + (c if at == end else -c) / 2, 0)
            a, b = pieces[0 if level == bottom else -1]
            flanges.append([Flat(c, b - a) for c, _ in sides])
    outstands = [flat for flange in flanges for flat in flange]
    area = t_w * (top - bottom) + sum(c * t for c, t in outstands)
    if not flanges or abs(area - outline.area) > _MISFIT * outline.area:
        return None
    thickness, c_w = max(t_w, *(t for _, t in outstands)), top - bottom - sum(flange[0].t for flange in flanges)
    if len(outstands) == 1:
        return Plates("angle", thickness, (Flat(top - bottom, t_w), Flat(left - right, outstands[0].t)))
    if len(flanges) == 1:
        return Plates("tee", thickness, (*outstands, Flat(c_w, t_w)))
    if len(outstands) == 4:
        sizes = [(t_w + a.c + b.c, a.t) for a, b in flanges]
        smaller, is_rolled = min(sizes, key=lambda size: size[0] ** 3 * size[1]), outline.area > 1.01 * area
        return Plates("I", thickness, tuple(outstands), (), Flat(c_w, t_w), smaller, is_rolled)
    is_channel = len(outstands) == 2 and min(start - right, left - end) < t_w / 2
    return Plates("channel", thickness, tuple(outstands), (), Flat(c_w, t_w)) if is_channel else None


def _cut(outline: Polygon, at: float, axis: int) -> list[tuple[float, float]]:
    """The solid lengths, in order, of the line on which one coordinate is constant."""
    line = shapely.LineString([(-FAR, at), (FAR, at)] if axis else [(at, -FAR), (at, FAR)])
    parts = shapely.get_parts(shapely.line_merge(outline.intersection(line)))
    return sorted((part.bounds[1 - axis], part.bounds[3 - axis]) for part in parts if part.length > 0)
