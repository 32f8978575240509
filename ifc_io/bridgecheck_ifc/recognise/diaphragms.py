"""What keeps a box in shape: plate diaphragms, cross-frames, rings and the transverse stiffeners of its flanges."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.boxes import Diaphragm, Opening
from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.girder import Girder, Stiffener
from bridgecheck_core.model.remarks import Finding
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.slab import Slab
from bridgecheck_core.sections.outline import FAR
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.bracing import SAME_FRAME
from bridgecheck_ifc.recognise.cross_members import find_cross_members
from bridgecheck_ifc.recognise.cross_plates import (
    CrossPlane,
    cross_planes,
    cut_out_for,
    flange_of,
    heights_at,
    web_ends,
    welded,
)
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.grouping import clusters
from bridgecheck_ifc.recognise.labels import ASSUMED_STEEL
from bridgecheck_ifc.recognise.rods import PlacedRods

_SAME_STIFFENER = 60.0
_WIDEST_STIFFENER = 1000.0
_WIDEST_OPENING = 0.5  # of the box; around a wider one, the plate is a ring
_FULLEST_BEAM = 0.7  # of the box; a plate that fills more is meant to reach its flanges
_LOWEST_TOP_EDGE = 0.15  # of an open box's depth, below its top
_SHORTEST_STIFFENER = 0.85  # of the plate's depth
_STATIONS = np.linspace(0.16, 0.85, 23)  # of the width; uneven, to miss what is in the middle


def find_diaphragms(
    deck: Deck, girders: Sequence[Girder], bay: int, slab: Slab, skew: float, rods: list[PlacedRods]
) -> tuple[Diaphragm, ...]:
    """Of the box between the girder of this index and the next, in order along the deck."""
    pair = girders[bay : bay + 2]
    cuts = [_Cut(plane, pair) for plane in cross_planes(deck, (pair[0].offset, pair[1].offset), pair[0])]
    found = [plate for cut in cuts if (plate := cut.plate())]
    plates = [sum(each.x) / 2 for each in found]
    for member in find_cross_members(deck, girders, slab, skew, rods, bays=[bay]):
        x = sum(member.x) / 2
        if all(abs(x - at) > SAME_FRAME / 2 for at in plates):
            found += _frame(deck, pair, member, [cut for cut in cuts if abs(cut.x - x) <= SAME_FRAME / 2])
    return tuple(sorted(found, key=lambda each: sum(each.x)))


def _is_closed(girder: Girder, x: float) -> bool:
    return any(any(plate.shared) for plate in girder.segment_at(x).section_at(x).of(Part.TOP_FLANGE))


def _as_diaphragm(plane: CrossPlane, bodies: Sequence[int]) -> None:
    """A solid that is also a girder, or runs on beyond the box, keeps its other roles."""
    deck = plane.deck
    for body in bodies:
        beyond = max(plane.y[0] - deck.low[body, 1], deck.high[body, 1] - plane.y[1])
        if beyond < SAME_FRAME and Role.GIRDER not in deck.roles[body]:
            deck.roles[body] = []
    deck.assign(bodies, Role.DIAPHRAGM)


def _frame(deck: Deck, pair: Sequence[Girder], member: CrossMember, cuts: list["_Cut"]) -> list[Diaphragm]:
    """The ribs' cut-outs hide a flange's stiffener from the search for struts, so it is measured apart."""
    x, y = sum(member.x) / 2, (pair[0].offset + pair[1].offset) / 2
    on_flanges = [strut for cut in cuts for strut in cut.flange_stiffeners()]
    struts = (*on_flanges, *(each for each in member.struts if not any(_overlap(each, own) for own in on_flanges)))
    in_plane = {guid for cut in cuts for guid in deck.guids(cut.bodies)}
    if not member.struts and not (on_flanges and set(member.guids) <= in_plane):
        text = f"The members of the cross-frame in the box of {pair[0].name} and {pair[1].name} cannot be measured."
        remedy = "Model them as straight members of constant section, or verify the box by other means."
        deck.findings.append(Finding("unmeasured_diaphragm", text, remedy, member.guids, (x, y, 0.0)))
        struts = ()
    segment = pair[0].segment_at(x)
    high = segment.top_at(x) - segment.section_at(x).depth / 4
    if struts and not _is_closed(pair[0], x) and all(min(each.start[1], each.end[1]) > high for each in struts):
        return []  # a tie between the top flanges, which does not keep the box in shape
    guids = tuple(dict.fromkeys((*member.guids, *(guid for strut in struts for guid in strut.guids))))
    grade = min((each.grade for each in struts), key=lambda each: each.strength, default=ASSUMED_STEEL)
    return [Diaphragm(member.x, grade, frame=replace(member, struts=struts, guids=guids), guids=guids)]


def _overlap(strut: Strut, stiffener: Strut) -> bool:
    _, below, _, above = stiffener.outline.bounds
    level = (stiffener.start[1] + stiffener.end[1]) / 2
    return all(level + below - GAP < z < level + above + GAP for _, z in (strut.start, strut.end))


class _Cut:
    """The plates in one plane, as far as they are inside the box."""

    def __init__(self, plane: CrossPlane, pair: Sequence[Girder]) -> None:
        self.plane, self.deck, self.pair, self.x = plane, plane.deck, pair, sum(plane.x) / 2
        self.right, self.left = (web_ends(self.deck, girder, x) for girder, x in zip(pair, plane.x, strict=True))
        self.inside = shapely.Polygon([*self.right, *self.left[::-1]])
        self.sheets = plane.sheets(self.inside)
        self.outline = welded([sheet.outline for sheet in self.sheets], GAP / 2)
        self.top = (self.right[1, 1] + self.left[1, 1]) / 2
        self.bodies = plane.fittings((self.inside.bounds[1] + GAP, self.inside.bounds[3] + GAP))

    def plate(self) -> Diaphragm | None:
        if self.outline.area < 0.5 * self.inside.area or (openings := self._openings()) is None:
            return None
        deck, plane = self.deck, self.plane
        main = [sheet for sheet in self.sheets if sheet.outline.area > 0.02 * self.inside.area] or self.sheets
        thickness = min(sheet.thickness for sheet in main)
        stiffeners = tuple(self._stiffeners(max(sheet.thickness for sheet in main)))
        _as_diaphragm(plane, self.bodies)
        return Diaphragm(
            (round(plane.x[0], 1), round(plane.x[1], 1)),
            deck.weakest_steel(sheet.body for sheet in main),
            thickness,
            openings,
            stiffeners,
            guids=deck.guids(self.bodies),
            top_flange=(0.0, 0.0) if _is_closed(self.pair[0], self.x) else self._top_flange(thickness),
        )

    def _openings(self) -> tuple[Opening, ...] | None:
        """None if they leave a ring or a beam. A gap along a web is an opening."""
        right, bottom, left, top = self.inside.bounds
        sections = [girder.segment_at(self.x).section_at(self.x) for girder in self.pair]
        web = max(section.web.thickness for section in sections)
        filled, edge = self.inside.buffer(-GAP - web / 2, join_style="mitre"), self.outline.bounds[3]
        if not _is_closed(self.pair[0], self.x) and edge > top - _LOWEST_TOP_EDGE * (top - bottom):
            filled = filled.intersection(shapely.box(-FAR, -FAR, FAR, edge - GAP - abs(self.right - self.left)[1, 1]))
        cut_out = cut_out_for(rib for section in sections for plate in section.plates for rib in plate.ribs)
        core, found = self.inside.buffer(-cut_out), []
        for void in shapely.get_parts(filled.difference(self.outline)):
            y0, z0, y1, z1 = void.bounds
            if y1 - y0 > _WIDEST_OPENING * (left - right):
                if z1 - z0 < cut_out and self.outline.area > _FULLEST_BEAM * self.inside.area:
                    self._report_short_plate()
                return None
            at_edge = not void.intersects(core) and void.distance(self.inside.exterior) < 0.5 * cut_out
            if void.area > 1 and not (at_edge and max(y1 - y0, z1 - z0) < cut_out):
                found.append(
                    Opening((round(y0), round(y1)), (round(z0 - self._steel_top), round(z1 - self._steel_top)))
                )
        return tuple(sorted(found, key=lambda opening: opening.y))

    def _report_short_plate(self) -> None:
        text = f"A diaphragm in the box of {self.pair[0].name} and {self.pair[1].name} stops short of a flange."
        remedy = "Model it up to both flanges, or verify it and the flange by other means."
        place = self.x, sum(self.plane.y) / 2, self.top
        self.deck.findings.append(Finding("unmeasured_diaphragm", text, remedy, self.deck.guids(self.bodies), place))

    @property
    def _steel_top(self) -> float:
        return sum(self.deck.levels(girder, x)[1] for girder, x in zip(self.pair, self.plane.x, strict=True)) / 2

    def _stiffeners(self, plate: float) -> Iterator[Stiffener]:
        """Upright flats on its faces. One that stops well short of a flange, or of a bearing, is only weight."""
        deck, walls = self.deck, self.deck.walls
        near = np.flatnonzero(np.isin(walls.body, self.bodies) & (walls.length < 2 * _WIDEST_STIFFENER))
        aside, y = np.sort(self.plane.aside(walls.ends[near]), axis=1), deck.wall_ends[near, :, 1]
        root = np.take_along_axis(y, np.abs(self.plane.aside(walls.ends[near])).argmin(1)[:, None], 1)[:, 0]
        _, bottom, _, top = self.outline.bounds
        stands = (aside[:, 0] < plate / 2 + GAP) & (aside[:, 1] > -plate / 2 - GAP)
        stands &= (np.ptp(aside, axis=1) > 0.6 * walls.length[near]) & (walls.length[near] > walls.thickness[near])
        stands &= np.ptp(walls.levels[near], axis=1) > _SHORTEST_STIFFENER * (top - bottom)
        stands &= (root > self.plane.y[0]) & (root < self.plane.y[1]) & (np.abs(aside).max(1) < _WIDEST_STIFFENER)
        if any(abs(support.x - self.plane.x[0]) < SAME_FRAME for support in self.pair[0].supports):
            feet = walls.levels[near, 0] + (deck.wall_ends[near, :, 2] - walls.ends[near, :, 2]).mean(1)
            stands &= feet < np.interp(root, *np.transpose([self.right[0], self.left[0]])) + 2 * GAP
        near, aside, root = near[stands], aside[stands], root[stands]
        # A tapered flat counts with its narrow part.
        outstands = np.minimum(aside * (-1, 1) - plate / 2, walls.waist[near, None]).round()
        outstands *= outstands > 30
        for group in clusters(root, _SAME_STIFFENER):
            (aft, fore), bodies = outstands[group].max(0).tolist(), set(walls.body[near[group]].tolist())
            if aft or fore:
                thickness = round(float(walls.thickness[near[group]].min()), 1)
                at = round(float(root[group].mean()), 1)
                yield Stiffener(at, (aft, fore), thickness, deck.guids(bodies), deck.weakest_steel(bodies))

    def _top_flange(self, thickness: float) -> tuple[float, float]:
        """The least that it has, clear of the girders' own."""
        sizes = []
        for y in np.interp((0.27, 0.48, 0.71), (0, 1), self.plane.y).tolist():
            edge = heights_at(self.outline, y)[:, 1].max(initial=-FAR)
            sizes.append(flange_of(self.plane.section(self.bodies, y), thickness, edge)[:2])
        return min(sizes, key=lambda size: size[0] * size[1])

    def flange_stiffeners(self) -> Iterator[Strut]:
        """Plates that stand on a flange from web to web, with their section between the cut-outs."""
        deck, plane = self.deck, self.plane
        # A segment's levels miss the camber; the struts keep their place against those.
        datum = sum(g.segment_at(x).top_at(x) for g, x in zip(self.pair, plane.x, strict=True)) / 2 - self._steel_top
        for end in (0, 1):
            ends = np.array([self.right[end], self.left[end]])
            depths = []
            for y, z in (ends[0] + _STATIONS[:, None] * (ends[1] - ends[0])).tolist():
                heights = heights_at(self.outline, y)
                if len(heights) and abs(heights[-end, end] - z) < 2 * GAP:
                    depths.append((float(np.ptp(heights[-end])), y, z))
            if len(depths) < 0.3 * len(_STATIONS) or np.ptp([y for _, y, _ in depths]) < 0.55 * np.ptp(ends[:, 0]):
                continue
            usual = sorted(depth for depth, _, _ in depths)[len(depths) // 2]
            plain = [(y, z) for depth, y, z in depths if abs(depth - usual) < 2 * GAP][::3]
            section, z = min(((self._on_flange(y, z), z) for y, z in plain), key=lambda s: s[0].area)
            if not section.area or (end == 1 and usual > 0.5 * (self.top - self.right[0, 1])):
                continue
            u, middle = section.centroid.coords[0]
            out, way = abs(middle - z), 1 - 2 * end
            start, finish = (
                (round(float(np.interp(at + way * out, *web.T[::-1])), 1), round(float(at + way * out + datum), 1))
                for web, at in ((self.right, ends[0, 1]), (self.left, ends[1, 1]))
            )
            bodies = [body for body in self.bodies if plane.section([body], plain[0][0]).intersects(section)]
            _as_diaphragm(plane, bodies)
            outline = shapely.transform(translate(section, -u, -middle), lambda points: points.round(2))
            yield Strut(start, finish, outline, deck.weakest_steel(bodies), deck.guids(bodies))

    def _on_flange(self, y: float, z: float) -> BaseGeometry:
        low, high = heights_at(self.inside, y)[0]
        section = self.plane.section(self.bodies, y).intersection(shapely.box(-500, low + 0.5, 500, high - 0.5))
        pieces = shapely.get_parts(section)
        return shapely.union_all(pieces[shapely.dwithin(pieces, shapely.Point(0, z), 3 * GAP)])
