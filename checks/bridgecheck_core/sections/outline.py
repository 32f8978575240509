"""Measurements of a shapely outline in the (y, z) plane."""

from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.units import Array

FAR = 1e7


def between(outline: BaseGeometry, right: float, left: float) -> BaseGeometry:
    return outline.intersection(shapely.box(right, -FAR, left, FAR))


@lru_cache(maxsize=128)
def edges_of(outline: BaseGeometry) -> tuple[Array, Array]:
    """Starts and ends of its edges, which run with the material on their left."""
    parts = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(outline) if part.area > 0]
    points, ring = shapely.get_coordinates(shapely.get_rings(np.array(parts, object)), return_index=True)
    joined = ring[:-1] == ring[1:]
    edges = np.array([points[:-1][joined], points[1:][joined]])
    edges.flags.writeable = False
    return edges[0], edges[1]


def _crossings(starts: Array, ends: Array, axis: int, at: Array) -> Array:
    """(len(at), edges): the other coordinate where each edge crosses each line; NaN where it does not."""
    a, b = starts[:, axis], ends[:, axis]
    crosses = (a <= at[:, None]) != (b <= at[:, None])
    fraction = (at[:, None] - a) / np.where(a == b, 1, b - a)
    return np.where(crosses, starts[:, 1 - axis] + fraction * (ends - starts)[:, 1 - axis], np.nan)


def faces_at(outline: BaseGeometry, y: ArrayLike) -> tuple[Array, Array]:
    """z of its lowest and highest face above each y; NaN beside it."""
    levels = _crossings(*edges_of(outline), 0, np.atleast_1d(np.asarray(y, float)))
    return np.fmin.reduce(levels, axis=1, initial=np.nan), np.fmax.reduce(levels, axis=1, initial=np.nan)


def bands(outline: BaseGeometry, least: int = 16) -> Array:
    """(n, 3): bottom, top and mean width of horizontal bands that have its exact area."""
    starts, ends = edges_of(outline)
    if not len(starts):
        return np.zeros((0, 3))
    levels = np.unique(np.r_[starts[:, 1], np.linspace(starts[:, 1].min(), starts[:, 1].max(), least + 1)].round(3))
    sides = _crossings(starts, ends, 1, (levels[:-1] + levels[1:]) / 2)
    widths = np.nansum(sides * np.sign(ends[:, 1] - starts[:, 1]), axis=1)
    return np.column_stack([levels[:-1], levels[1:], widths])
