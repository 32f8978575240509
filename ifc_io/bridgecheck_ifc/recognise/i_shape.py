"""The plates of an I-section, measured in the outlines that a plane cuts from a girder's bodies."""

import math
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.materials import Steel
from bridgecheck_core.model.ribs import Rib
from bridgecheck_core.model.section import LEVEL, Part, Rise
from bridgecheck_core.model.units import Array, Indices, Range
from bridgecheck_core.sections.outline import FAR, bands, faces_at
from bridgecheck_ifc.recognise.angles import pair_at, shows_legs
from bridgecheck_ifc.recognise.bodies import GAP, THICKEST_PLATE, Body
from bridgecheck_ifc.recognise.deck import Deck, Piece
from bridgecheck_ifc.recognise.gaps import is_open
from bridgecheck_ifc.recognise.labels import ASSUMED_STEEL, Substance, toughness
from bridgecheck_ifc.recognise.walls import THICKEST_WEB
from bridgecheck_ifc.recognise.web_lines import WIDEST_OUTSTAND, WebLine

_BOLT_HOLE = 40.0
_SMALLEST_RIB = 400.0  # mm²


class Flaw(Enum):
    """Why there is no I-section here."""

    GAP = "gap"
    WEB_OPENING = "web_opening"
    FLANGE_GAP = "flange_gap"
    WIDE_FLANGE = "wide_flange"
    HALF_RIVETED = "half_riveted"
    CHANGED_FORM = "changed_form"


class PlacedRib(NamedTuple):
    part: Part
    rib: Rib  # whose `at` is measured from the web on a flange, and from its foot on a web
    bodies: frozenset[int]


@dataclass(frozen=True)
class Shape:
    """`sizes` has a row for each plate, from the top down: its width, thickness and eccentricity.

    The web's row holds its height, its thickness and the root radius.
    """

    sizes: Array
    web_row: int
    grades: tuple[Steel, ...]
    bodies: tuple[frozenset[int], ...]
    top: float
    legs: tuple[float, float] | None = None  # of the flange angles, as `Angles` has them
    has_fused_angles: bool = False  # which show in its outline, but are no solids of their own
    ribs: tuple[PlacedRib, ...] = ()
    foot: float = 0.0  # y of the web's foot from its top; the bottom flange's eccentricity is from there
    shared: tuple[tuple[bool, bool], tuple[bool, bool]] | None = None  # by flange, as in `Plate`; None in an I-girder
    rises: tuple[Rise, ...] = (LEVEL, LEVEL)  # of the top and the bottom flange
    has_outstands: bool = False  # whether its solids hold more steel than its plates
    has_strays: bool = False  # steel in one solid with its plates that stands out from them, and is no rib
    breaks: tuple[tuple[Part, float], ...] = ()  # holes or slots: in a flange from the web, in a web from its top

    @property
    def places(self) -> Array:
        """Of the web's foot and of each rib."""
        return np.array([self.foot, *(each.rib.at for each in self.ribs)])

    def with_places(self, places: Array) -> "Shape":
        foot, *others = places.tolist()
        ribs = tuple(each._replace(rib=replace(each.rib, at=at)) for each, at in zip(self.ribs, others, strict=True))
        return replace(self, foot=foot, ribs=ribs)

    @property
    def all_bodies(self) -> frozenset[int]:
        return frozenset().union(*self.bodies, *(each.bodies for each in self.ribs))

    @property
    def depth(self) -> float:
        return float(self.sizes[:, 1].sum() + self.sizes[self.web_row, 0] - self.sizes[self.web_row, 1])

    @property
    def web_bodies(self) -> frozenset[int]:
        return self.bodies[self.web_row]

    @property
    def main_bodies(self) -> tuple[frozenset[int], ...]:
        """Of each plate but the cover plates."""
        return self.bodies[self.web_row - 1 : self.web_row + 2]

    @property
    def is_lopsided(self) -> bool:
        """Whether a flange lies mostly on one side of the web, as in a channel or half a box."""
        width, _, eccentricity = self.sizes[[self.web_row - 1, self.web_row + 1]].T
        return self.shared is None and bool((np.abs(eccentricity) > 0.15 * width).any())

    @property
    def areas(self) -> Array:
        """Of the top flange, the web and the bottom flange."""
        return np.add.reduceat(self.sizes[:, 0] * self.sizes[:, 1], [0, self.web_row, self.web_row + 1])

    @property
    def covers(self) -> tuple[int, int]:
        """How many plates lie on the top flange, and under the bottom one."""
        return self.web_row - 1, len(self.sizes) - self.web_row - 2

    def without_cover(self, side: int) -> "Shape":
        """Less the outermost plate at the top (0) or the bottom (1)."""
        rows = slice(None, -1) if side else slice(1, None)
        top = self.top if side else self.top - self.sizes[0, 1]
        sizes, grades, bodies = self.sizes[rows], self.grades[rows], self.bodies[rows]
        return replace(self, sizes=sizes, web_row=self.web_row - (not side), grades=grades, bodies=bodies, top=top)


class _Layer(NamedTuple):
    right: float
    left: float
    inner: float  # its faces, measured away from the web's middle
    outer: float
    bodies: frozenset[int]
    gaps: tuple[Range, ...] = ()  # between the strips that it was joined from


# Cuts through one prism are alike.
_MEASURED: WeakKeyDictionary[WebLine, dict[Hashable, Shape | Flaw]] = WeakKeyDictionary()


def shape_at(deck: Deck, line: WebLine, bodies: Indices, x: float) -> Shape | Flaw:
    web_bodies = set(deck.walls.body[line.walls].tolist())
    pieces, y = deck.cut_across(bodies, x), float(line.offset_at(x))
    known = _MEASURED.setdefault(line, {})
    if (key := (round(y, 3), *(piece.key for piece in pieces))) not in known:
        known[key] = measure(pieces, web_bodies, y, deck.bodies)
    return known[key]


def measure(pieces: list[Piece], web_bodies: set[int], y: float, bodies: list[Body]) -> Shape | Flaw:
    """The section whose web is near the offset y."""
    webs = [piece for piece in pieces if piece.body in web_bodies]
    core = _clip(shapely.union_all([piece.outline for piece in webs]), y - 150, -FAR, y + 150, FAR)
    profile = bands(core, 1)
    thin = profile[(profile[:, 2] > 0) & (profile[:, 2] <= THICKEST_WEB + 2)]
    if not len(thin) or thin[-1, 1] - thin[0, 0] < 100:
        return Flaw.GAP
    bottom, top = thin[0, 0], thin[-1, 1]
    middle, (*tallest, t_w) = (bottom + top) / 2, thin[(thin[:, 1] - thin[:, 0]).argmax()]
    # A web of several plates, or with a plate on part of its height, is as thin as its thinnest.
    if len(thinner := thin[(thin[:, 1] - thin[:, 0] > 50) & (thin[:, 2] < t_w - 0.9)]):
        z0, z1, t_w = thinner[thinner[:, 2].argmin()]
        plane = _clip(core, -FAR, z0, FAR, z1).centroid.x
        webs = [piece for piece in webs if piece.outline.bounds[0] < plane < piece.outline.bounds[2]] or webs
    voids = profile[(profile[:, 2] <= 0) & (profile[:, 0] > bottom) & (profile[:, 1] < top)]
    if (voids[:, 1] - voids[:, 0] > _BOLT_HOLE).any():
        return Flaw.WEB_OPENING
    # The web may lean with the crossfall, so its middle is found at two heights.
    low, high = (tallest[0] + (tallest[1] - tallest[0]) * part for part in (0.25, 0.75))
    y_low, y_high = (shapely.clip_by_rect(core, -FAR, z - 1, FAR, z + 1).centroid.x for z in (low, high))

    def centre_at(z: float) -> float:
        return y_low + (y_high - y_low) * (z - low) / (high - low)

    gaps = ((a, b) for a, b, _ in voids.tolist() if is_open(pieces, (a, b), centre_at, t_w, is_steep=True))
    breaks = [(Part.WEB, sum(gap) / 2 - top) for gap in gaps]
    flanges: list[list[_Layer]] = []
    legs: list[float] = []
    is_fused = False
    for side, end in ((-1, bottom), (1, top)):
        centre = centre_at(end)
        if pair := pair_at(pieces, centre, end, side, t_w):
            legs.insert(0, round(pair.leg))
        layers = _flange(pair.pieces if pair else pieces, centre, middle, end, side, t_w)
        if not layers:
            return Flaw.FLANGE_GAP
        if max(-layers[0].right, layers[0].left) > WIDEST_OUTSTAND:
            return Flaw.WIDE_FLANGE
        twins = flanges[0][1:] if pair and flanges else []
        while len(layers) > 1 and not _is_cover_plate(layers[-1], layers[0], side, bodies, twins):
            layers.pop()
        flanges.append(layers)
        breaks += _flange_breaks(pieces, layers, (centre, middle), side)
        is_fused |= not pair and shows_legs(pieces, centre, middle + side * layers[0].inner, side, t_w, top - bottom)
    if len(legs) == 1:
        return Flaw.HALF_RIVETED
    lower, upper = flanges
    h_w = upper[0].inner + lower[0].inner
    in_web = frozenset(piece.body for piece in webs if piece.outline.intersects(core))
    rows = [*map(_row, upper[::-1]), (h_w, t_w, 0.0), *map(_row, lower)]
    owners = (*(layer.bodies for layer in upper[::-1]), in_web, *(layer.bodies for layer in lower))
    sizes = np.array(rows)
    if in_web == upper[0].bodies == lower[0].bodies:
        fillets = _clip(core, -FAR, middle - lower[0].inner, FAR, middle + upper[0].inner).area - h_w * t_w
        straight = thin[thin[:, 2] <= t_w + 0.1]
        # A flange that is not quite level adds to that area, but leaves the web straight.
        radius = min(math.sqrt(max(fillets, 0) / (4 - math.pi)), (h_w - straight[-1, 1] + straight[0, 0]) / 2)
        sizes[len(upper), 2] = radius if 5 <= radius <= 45 else 0
    grades = tuple(weakest(plate, bodies) for plate in owners)
    level = middle + upper[0].inner + sizes[: len(upper), 1].sum()
    shape = Shape(sizes, len(upper), grades, owners, level, (legs[0], legs[1]) if legs else None, is_fused)
    surplus = sum(piece.outline.area for piece in pieces if piece.body in shape.all_bodies) - shape.areas.sum()
    return replace(shape, has_outstands=surplus > sizes[len(upper), 2] ** 2 + _SMALLEST_RIB, breaks=tuple(breaks))


def _flange_breaks(
    pieces: list[Piece], layers: list[_Layer], origin: tuple[float, float], side: int
) -> Iterator[tuple[Part, float]]:
    """The plates of a flange do not cover one another's gaps, since each counts with its whole width."""
    y, z = origin
    for layer in (each for each in layers if each.gaps):
        stacked = frozenset().union(*(each.bodies for each in layers)) - layer.bodies
        steel = [piece for piece in pieces if piece.body not in stacked]
        level, thickness = z + side * (layer.inner + layer.outer) / 2, layer.outer - layer.inner
        for right, left in layer.gaps:
            if is_open(steel, (y + right, y + left), lambda _: level, thickness, is_steep=False):  # noqa: B023
                yield Part.TOP_FLANGE if side > 0 else Part.BOTTOM_FLANGE, (right + left) / 2


def _row(layer: _Layer) -> tuple[float, float, float]:
    return layer.left - layer.right, layer.outer - layer.inner, (layer.left + layer.right) / 2


def _clip(outline: BaseGeometry, *box: float) -> BaseGeometry:
    return outline.intersection(shapely.box(*box))


def _is_cover_plate(layer: _Layer, flange: _Layer, side: int, bodies: list[Body], twins: list[_Layer]) -> bool:
    """Above the top flange, a plate of no stated material may be the slab's haunch, unless it has a twin below."""
    is_steel = side < 0 or any(np.allclose(_row(layer), _row(twin), atol=0.5) for twin in twins)
    return all(
        bodies[body].labels.label != "equipment" and (is_steel or bodies[body].substance is Substance.STEEL)
        for body in layer.bodies - flange.bodies
    )


def weakest(plate: frozenset[int], bodies: list[Body]) -> Steel:
    grades = (bodies[body].labels.grade(Steel) or ASSUMED_STEEL for body in sorted(plate))
    return min(grades, key=lambda grade: (not grade.historic, not grade.assumed, grade.strength, toughness(grade)))


def _flange(pieces: list[Piece], centre: float, middle: float, end: float, side: int, t_w: float) -> list[_Layer]:
    """The plates stacked at one end of the web, from the web outwards."""
    reach = abs(end - middle)
    found = []
    for piece in pieces:
        turned = shapely.transform(piece.outline, lambda points: ((points - (centre, middle)) * (1, side)).round(2) + 0)
        plates = _plates_near(turned.normalize().wkb, round(reach))
        found += [_Layer(*plate, frozenset({piece.body})) for plate in plates]

    stack: list[_Layer] = []
    for layer in _joined_sideways(found, t_w):
        thickness = layer.outer - layer.inner
        covers_web = layer.right < -20 and layer.left > 20
        if not covers_web or thickness > THICKEST_PLATE:
            continue
        if not stack and layer.inner <= reach + GAP and layer.outer >= reach - GAP:
            stack.append(layer)
        elif stack and layer.inner <= stack[-1].outer + GAP:
            stack.append(layer._replace(inner=max(layer.inner, stack[-1].outer)))
    return stack


@lru_cache(maxsize=256)  # most cuts through a girder give an outline that has been seen before
def _plates_near(outline: bytes, level: float) -> list[tuple[float, float, float, float]]:
    box = -2 * WIDEST_OUTSTAND, max(level - THICKEST_PLATE, 0), 2 * WIDEST_OUTSTAND, level + 400
    parts = shapely.get_parts(_clip(shapely.make_valid(shapely.from_wkb(outline)), *box))
    return [plate for part in parts if part.area > 0 for plate in _flat_plates(part)]


def _flat_plates(part: BaseGeometry) -> list[tuple[float, float, float, float]]:
    """Right, left, lower and upper face of each level plate that the outline is made of."""
    right, bottom, left, top = part.bounds
    if left - right <= THICKEST_WEB + 2:
        # Clear of the web, this is the corner of a flange plate that ends on the skew.
        is_corner = (right > 50 or left < -50) and part.area > 0.9 * (left - right) * (top - bottom)
        return [(right, left, bottom, top)] if is_corner else []
    profile = bands(part, 1)
    wide = profile[profile[:, 2] > THICKEST_WEB + 2]
    plates: list[tuple[float, float, float, float]] = []
    for low, high, width in _of_one_width(wide):
        if high - low > 4:
            y0, _, y1, _ = _clip(part, -FAR, low + 0.5, FAR, high - 0.5).bounds
            if y1 - y0 - width < 1:
                plates.append((y0, y1, low, high))
    wide_area = wide[:, 2] @ (wide[:, 1] - wide[:, 0])
    if len(plates) > 1 and sum((y1 - y0) * (high - low) for y0, y1, low, high in plates) > 0.97 * wide_area:
        return plates
    # One plate, which may slope or taper: its thickness is that at the middle of each outstand.
    lows, highs = faces_at(part, [0.75 * right + 0.25 * left, 0.25 * right + 0.75 * left])
    thickness = min((highs - lows).min(), part.area / (left - right))
    return [(right, left, highs.mean() - thickness, highs.mean())]


def _of_one_width(profile: Array) -> list[list[float]]:
    """A needless vertex on its edge must not make two plates of one, since thin plates count as stronger."""
    joined: list[list[float]] = []
    for low, high, width in profile.tolist():
        if joined and joined[-1][1] == low and abs(joined[-1][2] - width) < 1:
            joined[-1][1] = high
        else:
            joined.append([low, high, width])
    return joined


def _joined_sideways(layers: list[_Layer], t_w: float) -> list[_Layer]:
    """Plates at one level are one, as thin as the thinnest: two halves, a joint on the skew, or a doubled element."""
    joined: list[_Layer] = []
    for layer in sorted(layers):
        for index, other in enumerate(joined):
            thinner = min(layer, other, key=lambda each: each.outer - each.inner)
            shared = min(layer.outer, other.outer) - max(layer.inner, other.inner)
            widest_gap = t_w + 2 * GAP if other.left < 0 < layer.right else _BOLT_HOLE
            if shared > 0.6 * (thinner.outer - thinner.inner) and layer.right <= other.left + widest_gap:
                gaps = other.gaps + ((other.left, layer.right),) * (layer.right > other.left)
                joined[index] = thinner._replace(
                    right=other.right, left=max(layer.left, other.left), bodies=layer.bodies | other.bodies, gaps=gaps
                )
                break
        else:
            joined.append(layer)
    return sorted(joined, key=lambda layer: layer.inner)
