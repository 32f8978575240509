"""Which triangle each pixel shows. Sorting by distance would not do: a girder is longer than it is far away.

Points are column times depth, row times depth, and depth. In these coordinates a triangle that reaches behind the
camera needs no clipping.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bridgecheck_core.model.units import Array, Indices

_OWNER_BITS = 24
_NEARNESS_STEPS = 2.0**38
_NEAREST = 100.0  # the depth at which lines are cut off
_PIXELS_AT_ONCE = 30_000  # few enough to stay in the processor's cache

Keys = NDArray[np.int64]


class Lines(NamedTuple):
    ends: Array  # (lines, 2, 3)
    widths: Array  # in pixels, times depth


class _Spans(NamedTuple):
    """Runs of pixels along a row."""

    start: Indices
    length: Indices
    nearness: Array  # 1 / depth, at the first and the last pixel
    owner: Indices


def nearest_triangles(
    corners: Array, width: int, height: int, kept: Array | None = None, lines: Lines | None = None
) -> Indices:
    """For each pixel the number of the nearest triangle, or -1. Lines are numbered on from the triangles.

    `corners` is (triangles, 3, 3). `kept` has a value for each corner; a triangle is cut off where it is negative.
    """
    spans = _spans(corners, width, height, kept)
    scale = _NEARNESS_STEPS / spans.nearness.max(initial=1 / _NEAREST)
    # Nearness goes in the high bits and the owner in the low ones, so that one maximum finds both.
    nearest = np.zeros(width * height, np.int64)
    for pixels, keys in _filled(spans, scale):
        np.maximum.at(nearest, pixels, keys)
    if lines is not None and len(lines.ends):
        for pixels, nearness, owner in _stroked(lines, width, height):
            np.maximum.at(nearest, pixels, _whole(nearness * scale) + (owner + len(corners) + 1))
    nearest &= (1 << _OWNER_BITS) - 1
    nearest -= 1
    return nearest.astype(np.intp, copy=False).reshape(height, width)


def edge_functions(points: Array) -> Array:
    """From (axis, corner, triangle) to (axis, edge, triangle).

    Each edge gives a linear function of a ray from the origin. All three are positive if the ray meets the triangle,
    and their sum is then the ray's length over the distance. They are zero for a triangle that is seen edge on.
    """
    (x, y, z), (u, v, w) = points.take([1, 2, 0], axis=1), points.take([2, 0, 1], axis=1)
    edges = np.array([y * w - z * v, z * u - x * w, x * v - y * u])
    volume = (edges[:, 0] * points[:, 0]).sum(0)
    return edges / np.where(np.abs(volume) > 1e-6, volume, np.inf)


def ranges(starts: Indices, counts: Indices) -> Indices:
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def _spans(corners: Array, width: int, height: int, kept: Array | None) -> _Spans:
    # With the triangles on the last axis, numpy's reductions are several times as fast.
    u, v, depth = points = np.ascontiguousarray(corners.T)
    outside = np.array([depth <= 0, u < 0, u > width * depth, v < 0, v > height * depth]).all(1).any(0)
    top, bottom = _pixels(*_rows(v, depth, height), height)
    numbers = np.flatnonzero(~outside & (bottom > top))
    edges = edge_functions(points.take(numbers, axis=-1))
    if kept is not None:
        edges = np.concatenate([edges, (edges * kept[numbers].T).sum(1, keepdims=True)], axis=1)

    heights = (bottom - top)[numbers] * edges.any((0, 1))
    row = ranges(top[numbers], heights)
    edges[0][edges[0] == 0] = 1e-30
    slope, level, constant = np.repeat(edges, heights, axis=-1)
    level *= row + 0.5
    level += constant
    crossing = -level / slope
    left, right = _pixels(np.where(slope >= 0, crossing, 0).max(0), np.where(slope < 0, crossing, width).min(0), width)
    filled = np.flatnonzero(right > left)
    left, right = left[filled], right[filled]
    nearness = level[:3].sum(0)[filled] + slope[:3].sum(0)[filled] * np.array([left + 0.5, right - 0.5])
    return _Spans(row[filled] * width + left, right - left, nearness.clip(0, 1), np.repeat(numbers, heights)[filled])


def _rows(v: Array, depth: Array, height: int) -> tuple[Array, Array]:
    """The least and the greatest row. A side that passes behind the camera runs off the top or the bottom."""
    ahead = depth > 0
    rows = v / np.where(ahead, depth, 1.0)
    leaves = ahead != ahead[[1, 2, 0]]
    way = (v[[1, 2, 0]] * depth - v * depth[[1, 2, 0]]) * np.where(ahead, 1, -1)
    least = np.where((leaves & (way <= 0)).any(0), 0, np.where(ahead, rows, height).min(0))
    return least, np.where((leaves & (way >= 0)).any(0), height, np.where(ahead, rows, 0).max(0))


def _filled(spans: _Spans, scale: float) -> Iterator[tuple[Indices, Keys]]:
    first, last = spans.nearness * scale
    step = _whole((last - first) / np.maximum(spans.length - 1, 1))
    base = _whole(first) + spans.owner + 1
    before, counted = np.cumsum(spans.length) - spans.length, np.arange(_PIXELS_AT_ONCE + spans.length.max(initial=0))
    for part in _parts(spans.length):
        counts, offsets = spans.length[part], before[part] - before[part][:1]
        pixels = (spans.start[part] - offsets).repeat(counts)
        along = counted[: len(pixels)]
        pixels += along
        keys = step[part].repeat(counts)
        keys *= along  # may overflow, and the next line then takes it back
        keys += (base[part] - step[part] * offsets).repeat(counts)
        yield pixels, keys


def _stroked(lines: Lines, width: int, height: int) -> Iterator[tuple[Indices, Array, Indices]]:
    """Pixels, their nearness and their line. A thick line is several thin ones side by side."""
    numbers, (u, v, depth) = _within_view(lines.ends, width, height)
    start, end = np.array([u / depth, v / depth, 1 / depth]).swapaxes(0, 1)
    run = np.abs(end - start)
    strands = np.clip(np.round(lines.widths[numbers] / depth.mean(0)), 1, 8).astype(np.intp)
    line, aside = np.repeat(np.arange(len(numbers)), strands), ranges(-(strands // 2), strands)
    lengths, is_flat = run[:2].max(0).astype(np.intp)[line] + 1, (run[0] > run[1])[line]
    first = start[:, line] + aside * np.array([~is_flat, is_flat, 0 * aside])
    step = (end - start)[:, line] / lengths
    for part in _parts(lengths):
        counts = lengths[part]
        along = ranges(np.zeros_like(counts), counts) + 0.5
        column, row, nearness = np.repeat(first[:, part], counts, 1) + np.repeat(step[:, part], counts, 1) * along
        pixels = row.clip(0, height - 1).astype(np.intp) * width + column.clip(0, width - 1).astype(np.intp)
        yield pixels, nearness, np.repeat(numbers[line[part]], counts)


def _within_view(ends: Array, width: int, height: int) -> tuple[Indices, Array]:
    """The lines that reach into the picture, and (axis, end, line) of what is inside it."""
    u, v, depth = points = np.ascontiguousarray(ends.T)
    start, end = np.array([depth - _NEAREST, u, width * depth - u, v, height * depth - v]).swapaxes(0, 1)
    crossing = start / np.where(start == end, 1e-9, start - end)
    enters, leaves = np.where(start < 0, crossing, 0).max(0), np.where(end < 0, crossing, 1).min(0)
    numbers = np.flatnonzero((enters < leaves) & ~((start < 0) & (end < 0)).any(0))
    points = points[..., numbers]
    return numbers, points[:, :1] + (points[:, 1:] - points[:, :1]) * np.array([enters, leaves])[:, numbers]


def _parts(lengths: Indices) -> Iterator[slice]:
    cuts = np.searchsorted(np.cumsum(lengths), np.arange(0, lengths.sum() + _PIXELS_AT_ONCE, _PIXELS_AT_ONCE), "right")
    return (slice(start, end) for start, end in pairwise(cuts.tolist()))


def _whole(nearness: Array) -> Keys:
    return np.round(nearness).astype(np.int64) * (1 << _OWNER_BITS)


def _pixels(low: Array, high: Array, size: int) -> tuple[Indices, Indices]:
    """The range of pixels whose centres lie between two coordinates."""
    first, end = (np.ceil(np.clip(value - 0.5, 0, size)).astype(np.intp) for value in (low, high))
    return first, np.maximum(first, end)
