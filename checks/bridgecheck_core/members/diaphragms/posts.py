"""What stands over a bearing under a plate diaphragm. In plan, x runs along the plate and y is square to it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bridgecheck_core.analysis.buckling.restraints import ON_STIFFENER
from bridgecheck_core.clauses import en1993_1_5_stiffeners as rules
from bridgecheck_core.members.diaphragms.cell import BOTTOM, LEFT, RIGHT, Cell
from bridgecheck_core.members.diaphragms.plate import holes_of
from bridgecheck_core.members.stiffeners.bearing import UNDER_WEB
from bridgecheck_core.members.stiffeners.layout import Layout
from bridgecheck_core.members.stiffeners.post import Post, Rectangle
from bridgecheck_core.members.stiffeners.reactions import Reaction
from bridgecheck_core.members.stiffeners.seat import Ends, Seat, Seated
from bridgecheck_core.members.webs.envelope import stiffener_under
from bridgecheck_core.members.webs.findings import Finding
from bridgecheck_core.model.boxes import Diaphragm
from bridgecheck_core.model.girder import Stiffener
from bridgecheck_core.model.units import MEGAPASCAL, MILLIMETRE, PLAIN, Range

_LEGS = 1.5 * ON_STIFFENER  # how far from the middle of a bearing its stiffeners may stand


class OverBearing:
    """`layout` is that of the nearer web, and `x` its support."""

    def __init__(self, cell: Cell, diaphragm: Diaphragm, layout: Layout, side: int, x: float, y: float) -> None:
        self._cell, self._diaphragm, self._layout, self._side, self._x = cell, diaphragm, layout, side, x
        self.s, self._foot = y * cell.stretch, float(cell.corners[side, 0])
        self.is_under_web = abs(self.s - self._foot) <= UNDER_WEB
        self.is_outside = not (self.is_under_web or cell.corners[0, 0] < self.s < cell.corners[1, 0])
        self.legs = [each for each in diaphragm.stiffeners if abs(each.x * cell.stretch - self.s) <= _LEGS]

    @property
    def obstacle(self) -> str:
        if self.is_outside:
            return "A bearing stands outside the box, and the bracket that reaches it is not verified."
        if not (self.is_under_web or self.legs):
            return (
                "No stiffener on the diaphragm stands over this bearing, and the bare plate is not verified for its"
                " reaction. Model the bearing stiffeners."
            )
        holes = holes_of(self._cell, self._diaphragm)
        if any(hole.s[0] < leg.x * self._cell.stretch < hole.s[1] for hole in holes for leg in self.legs):
            return "An opening in the diaphragm cuts through a stiffener over this bearing."
        return ""

    def findings(self, reactions: Sequence[Reaction]) -> Iterator[Finding]:
        layout, cell, diaphragm = self._layout, self._cell, self._diaphragm
        seat, sin = Seat(layout.verification, layout.girder, self._x), math.sqrt(1 - cell.stretch**-2)
        along, across = seat.reach(cell.plates[BOTTOM].thickness)
        off = abs(diaphragm.x[self._side] - self._x) / cell.stretch
        post, lip = self._post(0.0), cell.plates[BOTTOM].width - abs(cell.walls[BOTTOM, 0]) / cell.stretch / 2
        edges = max(self.s - across, cell.corners[0, 0] - lip), min(self.s + across, cell.corners[1, 0] + lip)
        foot = self._post(seat.cope()).within(edges, (off - along, along - off))
        legs = len(self.legs) + self.is_under_web
        seated = Seated(seat, post, foot, legs, self.s, cell.depth, off, (sin, 1 / cell.stretch))
        for reaction in reactions:
            yield from seated.findings(reaction, Ends())
        for leg in self.legs:
            b, t, f_y = max(leg.outstands), leg.thickness, self._f_y(leg)
            working = [("b", b, MILLIMETRE), ("t", t, MILLIMETRE), ("f_y", f_y, MEGAPASCAL)]
            if not b / t <= (limit := rules.greatest_outstand_ratio(f_y=f_y)):
                yield Finding("EN 1993-1-5:2006 9.2.1(8)", b / t, limit, PLAIN, working)

    def _f_y(self, leg: Stiffener) -> float:
        return self._layout.verification.rules.yield_strength(leg.grade or self._diaphragm.grade, leg.built_thickness)

    def _post(self, cope: float) -> Post:
        """Each strip of plate stops halfway to the next stiffener, at an opening, and at a web."""
        cell, diaphragm, t = self._cell, self._diaphragm, self._diaphragm.thickness
        f_y = self._layout.verification.rules.yield_strength(diaphragm.grade, t)
        reach, (aft, fore), parts = float(rules.web_with_stiffener(t_w=t, f_yw=f_y)), self._room, []
        uprights = [(leg.x * cell.stretch, leg.thickness) for leg in self.legs]
        for leg, (s, t_s) in zip(self.legs, uprights, strict=True):
            flats = (-t / 2 - leg.outstands[0], -t / 2 - cope), (t / 2 + cope, t / 2 + leg.outstands[1])
            parts += [Rectangle((s - t_s / 2, s + t_s / 2), y) for y in flats if y[1] > y[0]]
        strengths = [f_y, *map(self._f_y, self.legs)]
        if self.is_under_web:
            uprights.append((self._foot, 0.0))
            parts += self._web(cope)
            strengths.append(self._layout.steel.f_yw[self._layout.station(self._x)])
        others = {each.x * cell.stretch for each in diaphragm.stiffeners} | {s for s, _ in uprights}
        for s, t_s in uprights:
            stops = [(s + other) / 2 for other in others - {s}] + [at for h in holes_of(cell, diaphragm) for at in h.s]
            low = max([cell.corners[0, 0], s - t_s / 2 - reach, *(at for at in stops if at < s)])
            high = min([cell.corners[1, 0], s + t_s / 2 + reach, *(at for at in stops if at > s)])
            parts.append(Rectangle((low, high), (-t / 2, t / 2)))
        cut = (part.within(part.x, (aft, fore)) for part in parts if part.x[1] > part.x[0])
        return Post([part for part in cut if part.area > 0], float(np.min(strengths)))

    @property
    def _room(self) -> Range:
        """To the ends of the steel."""
        (start, end), x = self._layout.line.run, self._diaphragm.x[self._side]
        return min(start - x, -self._diaphragm.thickness / 2), max(end - x, self._diaphragm.thickness / 2)

    def _web(self, cope: float) -> list[Rectangle]:
        """Its strips, and any flat outside it, thinned if it is weaker. Only the upright part of its force counts."""
        layout, t, outwards = self._layout, self._diaphragm.thickness, 2 * self._side - 1
        at = layout.station(self._x)
        t_w, s = float(self._cell.plates[(RIGHT, LEFT)[self._side]].thickness * layout.steel.lean[at]), self._foot
        reach = t / 2 + float(rules.web_with_stiffener(t_w=t_w, f_yw=layout.steel.f_yw[at]))
        parts = [Rectangle((s - t_w / 2, s + t_w / 2), y) for y in ((-reach, -t / 2), (t / 2, reach))]
        if (flat := stiffener_under(layout.girder, self._diaphragm.x[self._side])) and flat.outstands[
            self._side
        ] > cope:
            b = min(flat.outstands[self._side], rules.greatest_outstand_ratio(f_y=layout.f_y(flat)) * flat.thickness)
            half = flat.thickness * min(layout.f_y(flat) / layout.steel.f_yw[at], 1) / 2
            low, high = sorted(s + outwards * (t_w / 2 + each) for each in (cope, b))
            parts.append(Rectangle((low, high), (-half, half)))
        return parts
