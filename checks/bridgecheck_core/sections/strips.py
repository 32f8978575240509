"""Cross-sections as horizontal strips, so that every station of a girder is computed at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np

from bridgecheck_core.model.units import Array, Mask, Ratio

Strip = tuple[float, float, float, float]  # bottom, top, width, strength


@dataclass(frozen=True)
class Moments:
    """Area, and its first and second moments about z = 0."""

    area: Array
    first: Array
    second: Array

    def __add__(self, other: "Moments") -> "Moments":
        return Moments(self.area + other.area, self.first + other.first, self.second + other.second)

    def __mul__(self, factor: Ratio) -> "Moments":
        return Moments(self.area * factor, self.first * factor, self.second * factor)

    def where(self, mask: Mask, otherwise: "Moments") -> "Moments":
        return Moments(
            np.where(mask, self.area, otherwise.area),
            np.where(mask, self.first, otherwise.first),
            np.where(mask, self.second, otherwise.second),
        )

    @cached_property
    def centroid(self) -> Array:
        return self.first / np.maximum(self.area, 1e-9)

    @cached_property
    def inertia(self) -> Array:
        return self.second - self.first * self.centroid


def rectangle(bottom: Array, top: Array, width: Array) -> Moments:
    area = width * (top - bottom)
    return Moments(area, area * (top + bottom) / 2, area * (top * top + top * bottom + bottom * bottom) / 3)


@dataclass(frozen=True)
class Strips:
    """Each array is (stations, strips). Strips of no width pad the stations that have fewer."""

    bottom: Array
    top: Array
    width: Array
    strength: Array  # characteristic

    @classmethod
    def of(cls, stations: Sequence[Sequence[Strip] | Array]) -> "Strips":
        table = np.zeros((len(stations), max(1, *map(len, stations)), 4))
        table[..., 3] = 1
        for row, strips in zip(table, stations, strict=True):
            if len(strips):
                row[: len(strips)] = strips
        is_padding = np.arange(table.shape[1]) >= np.array([len(strips) for strips in stations])[:, None]
        np.copyto(table, table[:, :1] * (1, 1, 0, 1), where=is_padding[..., None])
        return cls(*np.moveaxis(table, -1, 0))

    def __add__(self, other: "Strips") -> "Strips":
        return Strips(*(np.hstack([getattr(self, each.name), getattr(other, each.name)]) for each in fields(self)))

    def widened(self, factor: Ratio) -> "Strips":
        return replace(self, width=self.width * factor)

    def raised(self, by: Array) -> "Strips":
        return replace(self, bottom=self.bottom + by[:, None], top=self.top + by[:, None])

    @cached_property
    def moments(self) -> Moments:
        each = rectangle(self.bottom, self.top, self.width)
        return Moments(each.area.sum(-1), each.first.sum(-1), each.second.sum(-1))

    @property
    def squash_load(self) -> Array:
        return ((self.top - self.bottom) * self.width * self.strength).sum(-1)

    @property
    def torsion_constant(self) -> Array:
        """As thin rectangles."""
        sides = np.array([self.width, self.top - self.bottom])
        return (sides.min(0) ** 3 * sides.max(0)).sum(-1) / 3
