"""Where on an influence surface a vehicle or a distributed load does most harm.

`aims` is (headings, 2, columns): weights on a column's two values. The second half of the headings opposes the first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bridgecheck_core.analysis.surfaces import BESIDE, Surfaces
from bridgecheck_core.model.units import Array, Indices, Mask
from bridgecheck_core.model.vehicles import Vehicle

NO_GAIN = 1e-6
_IN_CACHE = 150_000  # numbers
_PLACES_AT_ONCE = 96
_MOST_AXLES_AT_AN_END = 6


@dataclass(frozen=True)
class Rows:
    """Values (columns, 2, rows, x), of which each y takes one row times a scale.

    Where a surface is one line times a shape, all y share a row or two, and the search is that much shorter.
    """

    values: Array
    row: Indices
    scale: Array

    @classmethod
    def shared(cls, line: Array, shape: Array) -> "Rows":
        values = np.concatenate([line, -line], axis=2) if (shape < 0).any() else line
        return cls(values, (shape < 0).astype(int), np.abs(shape))

    @classmethod
    def apart(cls, values: Array) -> "Rows":
        return cls(values, np.arange(values.shape[2]), np.ones(values.shape[2]))

    def chunks(self, headings: int) -> Iterator[slice]:
        """Few enough columns for their gains to stay in the processor's cache."""
        size = max(_IN_CACHE // (headings * self.values[0, 0].size), 1)
        return (slice(start, start + size) for start in range(0, len(self.values), size))

    def gains(self, aims: Array, columns: slice) -> Array:
        """(columns, headings, rows, x)."""
        values = self.values[columns]
        weights = np.ascontiguousarray(aims[..., columns].transpose(2, 0, 1), values.dtype)
        return (weights @ values.reshape(len(values), 2, -1)).reshape(len(values), -1, *values.shape[2:])

    def at_each_y(self, found: Array) -> Array:
        return found.take(self.row, -1) * self.scale


class Stood(NamedTuple):
    """A vehicle's effects, (headings, 2, columns, offsets), and where it stands, (headings, columns, offsets)."""

    effects: Array
    x: Array  # of its middle; NaN where it is left out
    way: Array  # 1 if it drives towards greater x, else -1


class Sweep:
    """A vehicle at every place along the deck, and at each of several offsets. It may drive either way."""

    def __init__(self, surfaces: Surfaces, vehicle: Vehicle, offsets: Array, *, may_share: bool = True) -> None:
        behind, wheels = np.array(vehicle.axles) - vehicle.axles[-1] / 2, np.sort(vehicle.wheels)
        is_even_across = np.abs(wheels + wheels[::-1]).max() < 1
        is_even = is_even_across and np.abs(behind + behind[::-1]).max() < 1e-3 and vehicle.loads == vehicle.loads[::-1]
        drives = [
            _Drive(surfaces, np.array(vehicle.loads), way * behind, offsets[:, None] + way * wheels)
            for way in ((1,) if is_even else (1, -1))
        ]
        self.middles: Array = np.concatenate([drive.middles for drive in drives])
        sizes = [*(len(drive.middles) for drive in drives), *(drive.at_ends.shape[1] for drive in drives)]
        self._ways = np.repeat([1.0, -1.0][: len(drives)] * 2, sizes)
        if may_share and is_even_across and not surfaces.skew and surfaces.lines.shape[2] == 1:
            line = np.concatenate([drive.along(surfaces.lines) for drive in drives], axis=-1)
            self.rows = Rows.shared(line, drives[0].shapes.sum((1, 2)))
            # (rows, places); those at skew ends come last.
            self.places: Array = np.array([self.middles] * self.rows.values.shape[2])
            return
        self.places = np.hstack([np.tile(self.middles, (len(offsets), 1)), *(drive.at_ends for drive in drives)])
        self.rows = Rows.apart(np.empty((len(surfaces.lines), 2, *self.places.shape), surfaces.lines.dtype))
        parts = np.split(self.rows.values, np.cumsum(sizes)[:-1], axis=-1)
        for drive, common, at_ends in zip(drives, parts, parts[len(drives) :], strict=False):
            drive.fill(common, at_ends)

    @property
    def history(self) -> Array:
        """(2, columns, offsets, places), in the order of `middles`."""
        values = self.rows.values[:, :, self.rows.row, : len(self.middles)]
        return values.swapaxes(0, 1) * self.rows.scale[:, None]

    @property
    def extremes(self) -> Array:
        """(greatest and least, 2, columns, offsets), which include the unloaded deck."""
        values = self.rows.values.swapaxes(0, 1)
        return self.rows.at_each_y(np.array([values.max(-1, initial=0), values.min(-1, initial=0)]))

    def worst(self, aims: Array) -> Stood:
        rows, half = self.rows, len(aims) // 2
        places = np.empty((len(rows.values), len(aims), rows.values.shape[2]), int)
        for columns in rows.chunks(half):
            gains = rows.gains(aims[:half], columns)
            places[columns, :half], places[columns, half:] = gains.argmax(-1), gains.argmin(-1)
        return self.stood_at(places.swapaxes(0, 1), aims)

    def stood_at(self, places: Indices, aims: Array) -> Stood:
        """`places` is (headings, columns, rows). It is left out where that is -1, and where it does no harm."""
        rows, (count, _, height, width) = self.rows, self.rows.values.shape
        in_rows = np.arange(height) * width + places.clip(min=0)
        starts = (2 * np.arange(count) + np.arange(2)[:, None]) * height * width
        effects = rows.values.take(starts[..., None] + in_rows[:, None])
        harms = (gains_of(effects, aims) > NO_GAIN) & (places >= 0)
        x = np.where(harms, self.places.take(in_rows), np.nan)
        return Stood(
            rows.at_each_y(effects * harms[:, None]), x.take(rows.row, -1), self._ways[places].take(rows.row, -1)
        )


def gains_of(effects: Array, aims: Array) -> Array:
    """(headings, columns, offsets)."""
    return effects[:, 0] * aims[:, 0, :, None] + effects[:, 1] * aims[:, 1, :, None]


class _Drive:
    """A vehicle that faces one way. `wheels` is their y, (offsets, wheels)."""

    def __init__(self, surfaces: Surfaces, loads: Array, behind: Array, wheels: Array) -> None:
        self._surfaces, self._loads, self._behind, self._wheels = surfaces, loads, behind, wheels
        self.shapes: Array = surfaces.across(wheels.ravel()).reshape(*wheels.shape, -1) / wheels.shape[1]
        reach = abs(surfaces.skew) * np.abs(wheels).max()
        self._ends = [x for x in surfaces.deck if surfaces.skew and surfaces.x[0] - reach < x < surfaces.x[-1] + reach]
        self.middles, self.at_ends = self._common_places(), self._places_at_ends()
        self._index, self._weights = self._on_samples(self.middles)
        # (places, axles): at a skew end, some of an axle's wheels are on the deck and others are not.
        self._is_cut: Mask = np.zeros(self._weights.shape[1:], bool)
        if surfaces.skew:
            outermost, axles = surfaces.skew * np.array([wheels.min(), wheels.max()]), self.middles[:, None] - behind
            is_at_an_end = (axles < surfaces.deck[0] + outermost.max()) | (axles > surfaces.deck[1] + outermost.min())
            self._is_cut = is_at_an_end & self._weights.any(0)

    def along(self, lines: Array) -> Array:
        """(..., places): the sum of each of the lines, (..., x), over the axles that no skew end cuts."""
        index, weights, count = self._index, self._weights * ~self._is_cut, len(self.middles)
        flat, found = lines.reshape(-1, lines.shape[-1]), np.empty((lines[..., 0].size, count), lines.dtype)
        spread = np.zeros((lines.shape[-1], count), lines.dtype)
        for axle in range(len(self._loads)):
            spread[index[..., axle], np.arange(count)] += weights[..., axle]
        # Neighbouring places load only a short length of the lines.
        starts = np.arange(0, count, _PLACES_AT_ONCE)
        stops = np.minimum(starts + _PLACES_AT_ONCE, count)
        reaches = map(slice, index[0, starts].min(-1), index[1, stops - 1].max(-1) + 1)
        for places, near in zip(map(slice, starts, stops), reaches, strict=True):
            np.matmul(flat[:, near], spread[near, places], out=found[:, places])
        return found.reshape(*lines.shape[:-1], count)

    def fill(self, common: Array, at_ends: Array) -> None:
        """Its effects, (columns, 2, offsets, places), at both kinds of place."""
        lines = self._surfaces.lines
        shapes = self.shapes.sum(1).astype(lines.dtype)
        if len(shapes) < shapes.shape[1]:
            common[:] = self.along(shapes @ lines)
        else:
            np.matmul(shapes, self.along(lines), out=common)
        self._add_cut_axles(common)
        # A long vehicle loads another length with its front at an end than with its rear.
        groups = len(self._ends) * (1 + (len(self._behind) > _MOST_AXLES_AT_AN_END))
        for group in range(groups):
            own = slice(*(at_ends.shape[-1] * part // groups for part in (group, group + 1)))
            at_ends[..., own] = self._at(self.at_ends[:, own])

    def _add_cut_axles(self, values: Array) -> None:
        partly = np.flatnonzero(self._is_cut.any(1))
        if not len(partly):
            return
        # The same number of axles at every place: the cut ones, and then others without their loads.
        axles = np.argsort(~self._is_cut[partly], axis=1, kind="stable")[:, : self._is_cut.sum(1).max()]
        cut = slice(None), partly[:, None], axles
        index, weights = self._index[cut], (self._weights * self._is_cut)[cut]
        across = self._across((self.middles[partly, None] - self._behind[axles])[None])
        across, by_x = across.reshape(len(across), len(partly), -1).transpose(1, 2, 0), self._surfaces.by_x
        starts = np.union1d(np.flatnonzero(np.diff(partly) > 1) + 1, np.arange(0, len(partly), _PLACES_AT_ONCE))
        for start, stop in pairwise([*starts, len(partly)]):
            at_axles = by_x[index[0, start:stop]] * weights[0, start:stop, :, None, None]
            at_axles += by_x[index[1, start:stop]] * weights[1, start:stop, :, None, None]
            found = at_axles.reshape(stop - start, -1, by_x.shape[2]).swapaxes(1, 2) @ across[start:stop]
            own = values[..., partly[start] : partly[stop - 1] + 1]
            own += found.transpose(1, 2, 0).reshape(own.shape)

    def _at(self, middles: Array) -> Array:
        """(columns, 2, offsets, places), at places (offsets, places) that lie near each other."""
        (index, weights), by_x = self._on_samples(middles), self._surfaces.by_x
        across = self._across(middles[..., None] - self._behind)
        first, last = index.min(), index.max() + 1
        spread, rows = np.zeros((middles.size, last - first, by_x.shape[1]), by_x.dtype), np.arange(middles.size)
        for side, axle in np.argwhere(weights.any((1, 2))):
            loads = weights[side, ..., axle, None] * across[:, :, axle]
            spread[rows, index[side, ..., axle].ravel() - first] += loads.reshape(len(rows), -1)
        found = by_x[first:last].reshape(-1, by_x.shape[2]).T @ spread.reshape(len(rows), -1).T
        return found.reshape(-1, 2, *middles.shape)

    def _across(self, axles: Array) -> Array:
        """(offsets, places, axles, lines): the shapes of those wheels that are on the deck, from each axle's x."""
        surfaces, dtype = self._surfaces, self._surfaces.lines.dtype
        along = axles.reshape(len(axles), -1, 1) - surfaces.skew * self._wheels[:, None]
        on_deck = (along >= surfaces.deck[0]) & (along <= surfaces.deck[1])
        found = on_deck.astype(dtype) @ self.shapes.astype(dtype)
        return found.reshape(len(found), *axles.shape[1:], -1)

    def _common_places(self) -> Array:
        """On the surfaces' grid, and with each axle on each peak."""
        grid, reach = self._surfaces.grid, np.abs(self._behind).max()
        before, after = (step * np.arange(1, reach // step + 1) for step in (grid[1] - grid[0], grid[-1] - grid[-2]))
        on_peaks = np.add.outer(self._surfaces.peaks, self._behind).ravel()
        return np.unique(np.concatenate([grid[0] - before, grid, grid[-1] + after, on_peaks]))

    def _places_at_ends(self) -> Array:
        """(offsets, places): with each wheel just on and just off a skew end; of a long vehicle, the outer axles'."""
        if not self._ends:
            return np.empty((len(self._wheels), 0))
        behind = self._behind if len(self._behind) <= _MOST_AXLES_AT_AN_END else self._behind[[0, 1, -2, -1]]
        along = np.add.outer(np.add.outer(self._ends, behind), (-BESIDE, BESIDE)).ravel()
        return (along[:, None] + self._surfaces.skew * self._wheels[:, None]).reshape(len(self._wheels), -1)

    def _on_samples(self, middles: Array) -> tuple[Indices, Array]:
        """(2, ..., axles): the sample before and after each axle, and the load that each takes."""
        x, axles = self._surfaces.x, middles[..., None] - self._behind
        index = np.searchsorted(x[1:-1], axles)
        fraction = (axles - x[index]) / (x[index + 1] - x[index])
        weights = self._loads * ((axles >= x[0]) & (axles <= x[-1])) * np.array([1 - fraction, fraction])
        return np.array([index, index + 1]), weights.astype(self._surfaces.lines.dtype)


class Cover:
    """A unit pressure on the adverse parts of bands that run along the deck."""

    def __init__(
        self, surfaces: Surfaces, bands: Sequence[tuple[float, float]] | Array, *, may_share: bool = True
    ) -> None:
        (right, left), x = np.transpose(bands), surfaces.x
        middles, self.widths = (right + left) / 2, left - right
        self.middles: Array = (x[:-1] + x[1:]) / 2
        lines = (surfaces.lines[..., :-1] + surfaces.lines[..., 1:]) / 2
        is_plain = not surfaces.skew and not surfaces.plan.is_curved
        gauss_points = middles + np.outer((-1, 1), self.widths) / 12**0.5
        shapes = surfaces.across(gauss_points.ravel()).reshape(2, len(middles), -1).mean(0)
        if may_share and is_plain and shapes.shape[1] == 1:
            self.rows = Rows.shared(lines, shapes[:, 0])
        else:
            self.rows = Rows.apart(shapes.astype(lines.dtype) @ lines)
        areas, lengths = self.rows.values, np.diff(x)[None]
        if not is_plain:
            y = middles[:, None]
            on_deck = x.clip(surfaces.deck[0] + surfaces.skew * y, surfaces.deck[1] + surfaces.skew * y)
            lengths = surfaces.plan.length(on_deck[:, :-1], on_deck[:, 1:], y)
            areas *= (lengths > 0).astype(areas.dtype)
        # (2, columns): the greatest size of each surface.
        self.peaks: Array = self.rows.at_each_y(np.maximum(areas.max(-1), -areas.min(-1))).max(-1).T
        areas *= lengths.astype(areas.dtype)

    def adverse(self, aims: Array) -> Array:
        """(headings, 2, columns, bands)."""
        rows, half = self.rows, len(aims) // 2
        found = np.empty((half, 2, *rows.values.shape[::2]))
        for columns in rows.chunks(half):
            found[:, :, columns] = self.over(rows.gains(aims[:half], columns) > 0, columns)
        whole = (rows.values @ np.ones(len(self.middles), rows.values.dtype)).swapaxes(0, 1)
        return rows.at_each_y(np.concatenate([found, whole - found])) * self.widths

    def over(self, loaded: Mask, columns: slice) -> Array:
        """(headings, 2, columns, rows) for a unit width, from the loaded cells, (columns, headings, rows, x)."""
        areas = self.rows.values[columns]
        return (loaded.astype(areas.dtype).swapaxes(1, 2) @ areas.transpose(0, 2, 3, 1)).transpose(2, 3, 0, 1)
