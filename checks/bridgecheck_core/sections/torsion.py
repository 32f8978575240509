"""The cross-section of a box or a trough as thin walls: its torsion, its warping and its distortion.

It is taken as symmetric, with the mean of its two halves. y is from its middle, and z up from the top of the steel.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bridgecheck_core.clauses.en1993_1_1 import E, G
from bridgecheck_core.clauses.en1993_1_5_ribs import PLATE_MODULUS
from bridgecheck_core.model.boxes import TopBracing
from bridgecheck_core.model.section import Part, Plate, SteelSection
from bridgecheck_core.model.units import Array, Mask, Ratio

_CONCRETE_IN_SHEAR = 2.6 / 2.4  # G / E, over that of steel
_CRACKED_IN_SHEAR = 0.5


class Wall(NamedTuple):
    """A web, or half of a flange."""

    y: Array  # of its corner; a web has none
    z: Array
    thickness: Array  # of what joins the two webs; nil for an open top
    in_shear: Array  # the thickness of a plain wall that is as stiff
    rigidity: Array  # in bending across the box
    area: Array  # with its ribs
    first: Array  # the area's moments about the middle of the box
    second: Array
    edge: Array  # y of its outer edge
    enclosed: Array  # what its troughs add to the cell's area
    own_torsion: Array  # of its plates and troughs alone


class Open(NamedTuple):
    """The section while nothing closes it."""

    inertia: Array
    lateral_inertia: Array
    warping_constant: Array
    centroid: Array
    shear_centre: Array
    at_top: Array  # the greatest sectorial co-ordinate in each flange, by size
    at_bottom: Array
    wagner: Array  # the torsional stiffness that a unit sagging moment takes away


class Mode(NamedTuple):
    """Distortion. It is scaled so that a shear flow q round a diaphragm does the work q A; in a rectangle, an angle."""

    inertia: Array
    shear_flexibility: Array
    under_torque: Array  # the shear strain that a unit torque causes where the walls differ
    frame: Array  # the stiffness of a unit length of the walls
    corner_moments: Array  # (top and bottom, ...)
    stresses: Array  # at the left edges of the top and the bottom flange, from a unit bimoment
    turns: Array  # of the top flange, the webs and the bottom flange, each left side down


@dataclass(frozen=True, eq=False)
class Cell:
    top: Wall
    web: Wall
    bottom: Wall

    @classmethod
    def of(cls, halves: Sequence[tuple[SteelSection, SteelSection]], width: float) -> "Cell":
        """From its right and its left half at each of several places. `width` is between the tops of the webs."""
        table = np.array([(_walls(right, width / 2, 1) + _walls(left, width / 2, -1)) / 2 for right, left in halves])
        return cls(*(Wall(*wall) for wall in np.moveaxis(table, 0, -1)))

    def with_slab(self, *, thickness: Array, z: Array, edge: Array, n: float, cracked: Mask, bars: Array) -> "Cell":
        """`thickness` is nil where there is none, and `bars` is their area in a unit width."""
        top, along = self.top, np.where(cracked, bars, thickness / n) * (thickness > 0)
        in_shear = thickness / n * _CONCRETE_IN_SHEAR * np.where(cracked, _CRACKED_IN_SHEAR, 1)
        share = in_shear / np.maximum(in_shear + top.in_shear, 1e-9)
        joined = top._replace(
            z=top.z + (z - top.z) * share,
            thickness=top.thickness + thickness / n,
            in_shear=top.in_shear + in_shear,
            rigidity=top.rigidity + E / n * thickness**3 / 12,
            second=top.second + along * edge**3 / 3,
            own_torsion=top.own_torsion + edge * in_shear * thickness**2 / 3,
        )
        # The webs reach the slab's middle without shearing any more.
        stretch = replace(self, top=joined).slant / self.slant
        return replace(self, top=joined, web=self.web._replace(in_shear=self.web.in_shear * stretch))

    def with_bracing(self, thickness: Array) -> "Cell":
        """That of the equivalent plate, which counts only where the top is open."""
        return replace(self, top=self.top._replace(in_shear=np.where(self.is_closed, self.top.in_shear, thickness)))

    @property
    def is_closed(self) -> Mask:
        return self.top.thickness > 0

    @property
    def height(self) -> Array:
        return self.top.z - self.bottom.z

    @property
    def slant(self) -> Array:
        return np.hypot(self.top.y - self.bottom.y, self.height)

    @property
    def area(self) -> Array:
        return (self.top.y + self.bottom.y) * self.height

    @property
    def torsion_constant(self) -> Array:
        """Bredt's, ESDEP 8.5.2 3.4, and what the walls have of their own."""
        top, web, bottom = self.top, self.web, self.bottom
        enclosed = self.area + 2 * (top.enclosed + web.enclosed + bottom.enclosed)
        below = self.slant / web.in_shear + bottom.y / bottom.in_shear
        own = top.own_torsion + web.own_torsion + bottom.own_torsion
        return 2 * enclosed**2 * top.in_shear / (top.y + below * top.in_shear) + 2 * own

    @property
    def lowest_shear_centre(self) -> float:
        """That of a closed box with a deck on it is above its middle."""
        return float(np.where(self.is_closed, self.bottom.z / 2, self.opened.shear_centre).min())

    @cached_property
    def opened(self) -> Open:
        top, web, bottom = self.top, self.web, self.bottom
        # Two points integrate a cubic: those along the web, and those with each flange's first and second moments.
        along = (0.5 + np.array([[-0.5], [0.5]]) / np.sqrt(3), np.array([[-1.0], [1.0]]))
        on_flanges = [
            wall.first / wall.area + along[1] * np.sqrt(wall.second / wall.area - (wall.first / wall.area) ** 2)
            for wall in (top, bottom)
        ]
        y = np.array([on_flanges[0], bottom.y + along[0] * (top.y - bottom.y), on_flanges[1]])
        z = np.array([top.z + 0 * y[0], bottom.z + along[0] * self.height, bottom.z + 0 * y[0]])
        areas = np.array([top.area, web.area, bottom.area])[:, None]

        def total(values: Array) -> Array:
            return (areas * values).sum((0, 1))

        # Swept about the middle of the bottom flange, then moved to the shear centre.
        at_corner = bottom.y * self.height
        swept = np.array([at_corner - self.height * (y[0] - top.y), along[0] * at_corner, 0 * y[2]])
        lateral, centroid = total(y**2), total(z) / total(np.ones_like(z))
        drop = total(swept * y) / lateral
        inertia, shear_centre = total((z - centroid) ** 2), bottom.z - drop
        tips = np.array([top.edge, 2 * top.y - top.edge])
        return Open(
            inertia,
            lateral,
            total((swept - drop * y) ** 2),
            centroid,
            shear_centre,
            np.abs(at_corner - self.height * (tips - top.y) - drop * tips).max(0),
            np.abs(drop) * bottom.edge,
            total((z - centroid) * (y**2 + (z - centroid) ** 2)) / inertia - 2 * (shear_centre - centroid),
        )

    @cached_property
    def distortion(self) -> Mode:
        """The walls are beams in their own planes, hinged together, that cause no moment in plan. Vlasov."""
        top, web, bottom = self.top, self.web, self.bottom
        a, c, h, s = top.y, bottom.y, self.height, self.slant
        upper = -(bottom.second / c + web.area * (a + 2 * c) / 6) / (top.second / a + web.area * (2 * a + c) / 6)
        scale = self.area / (2 * a / c - 2 * c * upper / a - 2 * (upper - 1))
        upper, lower = upper * scale, scale  # the warping of the left corners
        slides = -upper / a, (lower - upper) / s, -lower / c
        turns = np.array(
            [
                (slides[0] * (a - c) - slides[1] * s) / (h * a),
                (slides[0] - slides[2]) / h,
                (slides[2] * (a - c) - slides[1] * s) / (h * c),
            ]
        )
        in_webs = web.area * (upper**2 + upper * lower + lower**2) / 3
        inertia = 2 * (top.second * (upper / a) ** 2 + bottom.second * (lower / c) ** 2 + in_webs)
        # An open top passes its shear to the diaphragms, by bracing or by bending its flanges.
        through_top = np.divide(c, top.in_shear, out=np.zeros_like(c), where=self.is_closed)
        through_web, through_bottom = s / web.in_shear, a / bottom.in_shear
        flexibility = 2 * (through_top * c / a + through_web + through_bottom * a / c) / (G * self.area**2)
        under_torque = (through_top - through_web + through_bottom) / (G * self.area**2) * self.is_closed
        angles = turns[::2] - turns[1]
        moments = self._corner_moments(angles)
        stresses = np.array([upper * top.edge / a, lower * bottom.edge / c]) / inertia
        return Mode(inertia, flexibility, under_torque, 2 * (moments * angles).sum(0), moments, stresses, turns)

    def _corner_moments(self, angles: Array) -> Array:
        """That close these angles at the top and the bottom of a web."""
        of_web = self.slant / (3 * self.web.rigidity)
        upper, lower = (of_web + wall.y / (3 * np.maximum(wall.rigidity, 1e-9)) for wall in (self.top, self.bottom))
        moments = [lower * angles[0] + of_web / 2 * angles[1], upper * angles[1] + of_web / 2 * angles[0]]
        return np.array(moments) / (upper * lower - of_web**2 / 4)


def equivalent_plate(bracing: TopBracing, width: float, flange: Ratio) -> Ratio:
    """The thickness that is as stiff in shear, given the area of one top flange. Kollbrunner and Basler."""
    length = bracing.x[1] - bracing.x[0]
    diagonal = np.hypot(length, width) ** 3 / bracing.area
    in_flanges = length**3 / flange
    return (
        E / G * length * width / (diagonal / 2 + in_flanges / 6 if bracing.crossed else diagonal + in_flanges * 2 / 3)
    )


@lru_cache(maxsize=1024)
def _walls(section: SteelSection, half: float, way: int) -> Array:
    """(top, web and bottom; the fields of a Wall). `way` is 1 if the box lies to the left of this web."""
    web = section.web
    (y0, z0), (y1, z1) = web.start, web.end
    rows, corners = [], []
    for part in (Part.TOP_FLANGE, Part.BOTTOM_FLANGE):
        plates = section.of(part)
        z = sum(plate.area * (plate.start[1] + plate.end[1]) / 2 for plate in plates) / sum(p.area for p in plates)
        y = half - way * (y0 + (y1 - y0) * (z - z0) / (z1 - z0))
        area = first = second = edge = 0.0
        for plate in plates:
            a, b = half - way * plate.start[0], half - way * plate.end[0]
            pieces = [(plate.area, (a + b) / 2, (a - b) ** 2 / 12)]
            pieces += [(plate.share_of(rib) * rib.area, a - way * rib.at, 0.0) for rib in plate.ribs]
            for size, at, spread in pieces:
                area, first, second = area + size, first + size * at, second + size * (at**2 + spread)
            edge = max(edge, a, b)
        joining = [plate for plate in plates if any(plate.shared)]
        thickness = sum(plate.thickness for plate in joining)
        saved = enclosed = own = 0.0
        for plate in plates:
            start = half - way * plate.start[0]
            in_cell = [plate in joining and abs(start - way * rib.at) < y for rib in plate.ribs]
            more = _troughs(plate, in_cell, -1 if part is Part.TOP_FLANGE else 1)
            saved, enclosed, own = saved + more[0], enclosed + more[1], own + more[2]
        in_shear = thickness and y / (y / thickness - saved * (joining[0].thickness / thickness) ** 2)
        rigidity = PLATE_MODULUS * sum(plate.thickness**3 for plate in joining)
        rows.append((y, z, thickness, in_shear, rigidity, area, first, second, edge, enclosed, own))
        corners.append(z)
    saved, enclosed, own = _troughs(web, [True] * len(web.ribs), way)
    in_shear, rigidity = web.width / (web.width / web.thickness - saved), PLATE_MODULUS * web.thickness**3
    of_web = (0, sum(corners) / 2, web.thickness, in_shear, rigidity, web.area + web.rib_area, 0, 0, 0, enclosed, own)
    return np.array([rows[0], of_web, rows[1]], float)


def _troughs(plate: Plate, in_cell: Sequence[bool], inside: int) -> tuple[float, float, float]:
    """Each is a small cell. What they take from the sum of ds / t and add to the area, and the plate's own constant."""
    saved, enclosed, own = 0.0, 0.0, plate.width * plate.thickness**3 / 3
    for rib, counts in zip(plate.ribs, in_cell, strict=True):
        share = plate.share_of(rib)
        if not rib.is_closed:
            own += share * sum(wall.width * wall.thickness**3 for wall in rib.walls) / 3
            continue
        area = (rib.opening + rib.flange[0]) / 2 * (rib.depth + (plate.thickness - rib.flange[1]) / 2)
        common = rib.opening / plate.thickness
        around = common + sum(wall.width / wall.thickness for wall in rib.walls)
        own += share * 4 * area**2 / around
        saved += share * counts * common**2 / around
        enclosed -= share * counts * rib.side * inside * area * common / around
    return saved, enclosed, own
