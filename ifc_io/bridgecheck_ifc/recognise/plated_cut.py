"""A cut through plated steelwork: its webs, the flanges that they stand on, and the ribs on those."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.ribs import Rib
from bridgecheck_core.model.units import Array, Indices
from bridgecheck_core.sections.outline import FAR
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.deck import Deck, Piece
from bridgecheck_ifc.recognise.grouping import linked_groups
from bridgecheck_ifc.recognise.i_shape import Flaw, weakest
from bridgecheck_ifc.recognise.labels import Substance
from bridgecheck_ifc.recognise.ribs import SHALLOWEST_RIB, rib_of
from bridgecheck_ifc.recognise.sheets import Sheet, sheets_in
from bridgecheck_ifc.recognise.web_lines import WebLine

NARROWEST_DECK = 1500.0
_OFF_LINE = 90.0
_SHALLOWEST_WEB = 100.0
_NARROWEST_FLANGE = 100.0
_LONGEST_LIP = 80.0  # of a web beyond its flange
_LARGEST_FILLET = 45.0
_THICKEST_UNNAMED = 45.0
_SLIVER = 1.5
_SMALLEST_RIB = 200.0  # mm²


class Web(NamedTuple):
    sheet: Sheet
    flanges: tuple[Sheet, Sheet]  # the top and the bottom one, like the two below
    y: tuple[float, float]  # where it meets their inner faces
    z: tuple[float, float]
    top: float  # of the top flange

    @property
    def height(self) -> float:
        return self.z[0] - self.z[1]

    def shares(self, other: "Web") -> tuple[bool, bool]:
        return self.flanges[0] is other.flanges[0], self.flanges[1] is other.flanges[1]


class FoundRib(NamedTuple):
    rib: Rib  # whose `at` is its y on a flange, or its z on a web
    bodies: frozenset[int]


class PlatedCut:
    def __init__(self, deck: Deck, pieces: list[Piece], lines: Sequence[WebLine], x: float, skew: float = 0.0) -> None:
        """The plane crosses the centre line at x."""
        self._deck, self.pieces, self.sheets = deck, pieces, sheets_in(pieces)
        self.webs = {line: self._web(line, x + skew * line.offset) for line in lines}

    def _web(self, line: WebLine, x: float) -> Web | Flaw:
        own, y = set(self._deck.walls.body[line.walls].tolist()), float(line.offset_at(x))
        z = float(np.interp(x, line.trace[:, 0], line.trace[:, 2]))
        steep = [s for s in self.sheets if s.is_steep and s.size > _SHALLOWEST_WEB and own.intersection(s.owners)]
        # The line follows the top of a leaning web, and the middle of an upright one.
        near = [s for s in steep if min(abs(s.at(z) - y), abs(s.at(s.extent[1]) - y)) < _OFF_LINE]
        if not near:
            return Flaw.GAP
        sheet = max(near, key=lambda each: each.size)
        top, bottom = self._flange(sheet, 1), self._flange(sheet, 0)
        if top is None or bottom is None or top is bottom:
            in_line = (s for s in steep if s is not sheet and abs(s.at(s.extent[0]) - sheet.at(s.extent[0])) < GAP)
            return Flaw.WEB_OPENING if any(in_line) else Flaw.FLANGE_GAP
        z_top, outer = top.faces_at(sheet.at(sheet.extent[1]))
        _, z_foot = bottom.faces_at(sheet.at(sheet.extent[0]))
        return Web(sheet, (top, bottom), (sheet.at(z_top), sheet.at(z_foot)), (z_top, z_foot), outer)

    def _flange(self, web: Sheet, upper: int) -> Sheet | None:
        """The flat sheet that the lower or the upper end of a web meets."""
        end, outwards, found = web.extent[upper], 2 * upper - 1, []
        y, thickness = web.at(end), web.thickness(web.extent)
        for sheet in self.sheets:
            beside = max(sheet.extent[0] - y, y - sheet.extent[1])
            if sheet.is_steep or sheet.size < _NARROWEST_FLANGE or beside > thickness + GAP:
                continue
            inner, outer = sorted(outwards * (face - end) for face in sheet.faces_at(y))
            between = end + outwards * inner / 2
            fillet = GAP < inner <= _LARGEST_FILLET + thickness and self.has_steel_at(web.at(between), between)
            if (inner <= GAP + abs(web.slope) * thickness / 2 or fillet) and outer >= -_LONGEST_LIP:
                found.append((max(-outer, 0), inner, sheet))
        return min(found, key=lambda each: each[:2])[2] if found else None

    def has_steel_at(self, y: float, z: float) -> bool:
        return bool(shapely.contains_xy([piece.outline for piece in self.pieces], y, z).any())

    @cached_property
    def wide_plates(self) -> list[Sheet]:
        """Those that may be a deck. A thick one of no stated material is rather its surfacing."""
        return [
            sheet
            for sheet in self.sheets
            if not sheet.is_steep and sheet.size > NARROWEST_DECK
            if sheet.thicknesses.min() <= _THICKEST_UNNAMED
            or self._deck.bodies[sheet.owners[0]].substance is Substance.STEEL
        ]

    @cached_property
    def _hosts(self) -> list[Sheet]:
        """The plates that may have ribs."""
        webs = [web for web in self.webs.values() if isinstance(web, Web)]
        return list(dict.fromkeys([*(sheet for web in webs for sheet in (web.sheet, *web.flanges)), *self.wide_plates]))

    def ribs_on(self, sheet: Sheet) -> list[FoundRib]:
        return sorted(self._attached[0][sheet], key=lambda each: each.rib.at)

    def has_strays(self, sheet: Sheet) -> bool:
        """Whether something that is no rib stands out from it, in one solid with it."""
        return sheet in self._attached[1]

    @cached_property
    def _attached(self) -> tuple[dict[Sheet, list[FoundRib]], set[Sheet]]:
        ribs: dict[Sheet, list[FoundRib]] = defaultdict(list)
        strays: set[Sheet] = set()
        if not self._hosts:
            return ribs, strays
        plates = np.array([shapely.union_all(sheet.outlines(_SLIVER)) for sheet in self._hosts], object)
        for outline, bodies in self._remains(plates):
            touched = [self._hosts[index] for index in np.flatnonzero(shapely.dwithin(plates, outline, GAP))]
            if not any(sheet.is_steep for sheet in touched):  # a deck's rib may brush the flange under that deck
                touched = sorted(touched, key=lambda sheet: sheet.size)[-1:]
            for sheet in touched:
                placed, side, place, step = _on_face(sheet, outline)
                if len(touched) == 1 and (rib := rib_of(placed)):
                    grade, guids = weakest(bodies, self._deck.bodies), self._deck.guids(bodies)
                    rib = replace(rib, at=place + step * rib.at, side=side, grade=grade, guids=guids)
                    ribs[sheet].append(FoundRib(rib, bodies))
                elif bodies.intersection(sheet.owners) and placed.bounds[3] > SHALLOWEST_RIB + _LARGEST_FILLET:
                    strays.add(sheet)
        return ribs, strays

    def _remains(self, plates: Array) -> list[tuple[BaseGeometry, frozenset[int]]]:
        """The steel that is none of the plates, joined where it touches."""
        owners, whole = {body for sheet in self._hosts for body in sheet.owners.tolist()}, shapely.union_all(plates)
        parts = [
            Piece(piece.body, part)
            for piece in self.pieces
            for part in shapely.get_parts(piece.outline.difference(whole) if piece.body in owners else piece.outline)
            if part.area > _SMALLEST_RIB
        ]
        outlines = np.array([part.outline for part in parts], object)
        a, b = shapely.STRtree(outlines).query(outlines, "dwithin", 2 * _SLIVER).reshape(2, -1)
        groups: list[Indices] = linked_groups(len(parts), a, b)
        return [(_joined(outlines[group]), frozenset(parts[index].body for index in group)) for group in groups]


def _joined(outlines: Array) -> BaseGeometry:
    if len(outlines) == 1:
        return outlines[0]
    return shapely.union_all(shapely.buffer(outlines, _SLIVER, join_style="mitre")).buffer(-_SLIVER, join_style="mitre")


def _on_face(sheet: Sheet, outline: BaseGeometry) -> tuple[BaseGeometry, int, float, float]:
    """The outline along the sheet and out from its face; that face's side; and the place on the sheet of the
    outline's origin, with the change of that place for each millimetre along."""
    order = slice(None, None, -1 if sheet.is_steep else 1)
    place, across = shapely.get_coordinates(outline.centroid)[0, order].tolist()
    slope = (sheet.at(place + 50) - sheet.at(place - 50)) / 100
    cos, side = 1 / math.hypot(1, slope), 1 if across > sheet.at(place) else -1
    if sheet.is_steep:
        face = sheet.at(place) + side * sheet.thickness((place - 100, place + 100)) / 2 / cos
    else:
        face = sheet.faces_at(place)[side > 0]
    turn = cos * np.array([(1, -side * slope), (slope, side)])
    placed = shapely.transform(outline, lambda points: (points[:, order] - (place, face)) @ turn)
    on_middle = place + (face - sheet.at(place)) * slope * cos**2
    return shapely.clip_by_rect(placed, -FAR, 0, FAR, FAR), side, on_middle, cos
