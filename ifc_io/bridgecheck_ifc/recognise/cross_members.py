"""The cross-beam or cross-frame in each bay: where it is, which solids make it, and whether it carries the slab."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.slab import Slab
from bridgecheck_core.model.units import Array, Indices, Range
from bridgecheck_core.sections.outline import faces_at
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.bracing import SAME_FRAME
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.frame_mesh import FrameMesh, ranges_of
from bridgecheck_ifc.recognise.grouping import guids_of
from bridgecheck_ifc.recognise.rods import PlacedRods
from bridgecheck_ifc.recognise.struts import Measured, Struts, measure_struts
from bridgecheck_ifc.recognise.studs import every_stud, rows_of
from bridgecheck_ifc.recognise.web_lines import crosswise_walls

_SHORTEST_IN_BAYS = 0.25
_GREATEST_SLANT = 0.35  # from square or from the skew; more is plan bracing
_THICKEST_FRAME = 600.0  # to each side of its plane
_NEAR_PLANE = 250.0
_HIGHEST_SEAT = 400.0  # of the slab's soffit above the steel that may carry it
_LONGEST_BARE = 1500.0  # of a flange between studs
_SHORTEST_TIE = 750.0
_SHORTEST_CANTILEVER = 800.0  # from the web; longer than the outstand of any flange


class _Line(NamedTuple):
    """A length of bracing in plan."""

    body: int
    x: Range  # where it would meet the two webs
    width: float  # of the bay that it crosses


class _Plane(NamedTuple):
    bay: int
    x: Range
    y: Range
    top: Range  # z of the girders' steel
    underside: float

    def aside(self, places: Array) -> Array:
        """How far ahead of it places lie."""
        slope = (self.x[1] - self.x[0]) / (self.y[1] - self.y[0])
        return (places[..., 0] - self.x[0] - slope * (places[..., 1] - self.y[0])) / np.hypot(1, slope)


def find_cross_members(
    deck: Deck, girders: Sequence[Girder], slab: Slab, skew: float, rods: list[PlacedRods], bays: Collection[int]
) -> tuple[CrossMember, ...]:
    """By bay, and then along the deck."""
    finder = _Finder(deck, girders, slab, skew, rods)
    members = [finder.member(bay, x, lines) for (bay, x), lines in _frames(deck, girders, skew).items() if bay in bays]
    return tuple(sorted(members, key=lambda member: (member.bay, sum(member.x))))


def _frames(deck: Deck, girders: Sequence[Girder], skew: float) -> dict[tuple[int, Range], list[_Line]]:
    """The lines between each pair of restraints."""
    places = [[float(restraint.x) for restraint in girder.restraints] for girder in girders]

    def place(girder: int, x: float) -> float:
        if near := [(abs(at - x), at) for at in places[girder] if abs(at - x) <= SAME_FRAME]:
            return min(near)[1]
        places[girder].append(round(x, 1))
        return places[girder][-1]

    frames = defaultdict(list)
    for body, (x, y), slope, (right, left) in _traces(deck):
        if min(abs(slope), abs(slope - skew)) > _GREATEST_SLANT:
            continue
        for bay in range(len(girders) - 1):
            a, b = girders[bay].offset, girders[bay + 1].offset
            if (width := min(left, b) - max(right, a)) > _SHORTEST_IN_BAYS * (b - a):
                line = _Line(body, (float(x + slope * (a - y)), float(x + slope * (b - y))), width)
                frames[bay, (place(bay, line.x[0]), place(bay + 1, line.x[1]))].append(line)
    return frames


def _between_the_widest(lines: list[_Line]) -> Range:
    """The diagonals of an X lie back to back, and neither may count for more by coming first in the file."""
    widest = max(line.width for line in lines)
    right, left = zip(*(line.x for line in lines if line.width > widest - GAP), strict=True)
    return (min(right) + max(right)) / 2, (min(left) + max(left)) / 2


def _traces(deck: Deck) -> Iterator[tuple[int, Range, float, Range]]:
    """Each piece of bracing in plan: its body, a point of it, its dx/dy and its extent in y."""
    bracing, fused = deck.has_role(Role.BRACING), deck.has_role(Role.GIRDER)
    for body in np.flatnonzero(bracing & ~fused).tolist():
        points, triangles = deck.vertices(body)[:, :2], deck.bodies[body].solid.triangles
        # Of its longest edges, that along which it is narrowest: mitred ends and gussets would tilt a fitted line.
        edges = (points[triangles] - points[triangles[:, (1, 2, 0)]]).reshape(-1, 2)
        edges = edges[np.argsort(-np.abs(edges[:, 1]))[:96]]
        slopes = np.divide(*edges[np.abs(edges[:, 1]) > 1].T)
        at_zero = ranges_of(points[:, 0] - slopes[:, None] * points[:, 1])
        best = (np.ptp(at_zero, axis=1) / np.hypot(1, slopes)).argmin()
        yield body, (float(at_zero[best].mean()), 0.0), float(slopes[best]), (deck.low[body, 1], deck.high[body, 1])
    walls = crosswise_walls(deck)
    for wall in walls[(bracing & fused)[deck.walls.body[walls]]]:
        (x0, y0, _), (x1, y1, _) = deck.wall_ends[wall].tolist()
        yield int(deck.walls.body[wall]), (x0, y0), (x1 - x0) / (y1 - y0), (min(y0, y1), max(y0, y1))


class _Finder:
    def __init__(self, deck: Deck, girders: Sequence[Girder], slab: Slab, skew: float, rods: list[PlacedRods]) -> None:
        self._deck, self._girders, self._slab, self._skew, self._rods = deck, girders, slab, skew, rods
        self._fused = deck.has_role(Role.GIRDER)
        loose = (body for body in np.flatnonzero(deck.may_be_steelwork).tolist() if not deck.roles.get(body))
        self._loose = np.array([body for body in loose if deck.bodies[body].labels.label in (None, "steel")], int)
        others = (each.paths[:, (0, -1)] for each in rods if not each.element.ifc_class.startswith("IfcReinforcing"))
        ends = np.concatenate([np.zeros((0, 2, 3)), *others])
        self._ties = ends[np.abs(ends[:, 1, 1] - ends[:, 0, 1]) > _SHORTEST_TIE]
        self._measured: dict[bytes, Struts] = {}

    def member(self, bay: int, x: Range, lines: list[_Line]) -> CrossMember:
        deck, pair = self._deck, self._girders[bay : bay + 2]
        undersides, tops = zip(*(deck.levels(girder, at) for girder, at in zip(pair, x, strict=True)), strict=True)
        y = pair[0].offset, pair[1].offset
        plane = _Plane(bay, _between_the_widest(lines), y, tops, min(undersides))
        main = sorted({line.body for line in lines})
        bodies = np.array([*main, *self._fittings(plane)])
        mesh, span = self._mesh(plane, bodies)
        key = np.append(mesh.corners * 2 + 0.23, span).round().astype(np.int32).tobytes() + mesh.owner.tobytes()
        if key not in self._measured:
            self._measured[key] = measure_struts(mesh, span)
        found, has_openings = Struts() if self._has_ties(plane) else self._measured[key]

        used = [*main, *(body for each in found for body in bodies[each.owners].tolist())]
        deck.assign(used, Role.BRACING)
        # A segment's levels miss the camber; the struts keep their place against those.
        datum = sum(g.segment_at(at).top_at(at) for g, at in zip(pair, x, strict=True)) / 2
        struts = tuple(self._strut(each, bodies[each.owners], y, span, datum) for each in found)
        member = CrossMember(bay, x, struts, has_openings=has_openings, guids=deck.guids(used))
        return self._with_slab(member, plane, found, span)

    def _fittings(self, plane: _Plane) -> list[int]:
        """Other steel in its plane: short diagonals, posts, stubs and the pieces of flanges."""
        deck, loose = self._deck, self._loose
        if not len(loose):
            return []
        low, high, centres = deck.low[loose], deck.high[loose], deck.centroids[loose]
        near = (np.abs(plane.aside(centres)) < _NEAR_PLANE) & (high[:, 1] > plane.y[0]) & (low[:, 1] < plane.y[1])
        highest = max(plane.top) + _HIGHEST_SEAT / 2 * (high[:, 1] - low[:, 1] > SAME_FRAME)
        near &= (centres[:, 2] > plane.underside - _NEAR_PLANE) & (centres[:, 2] < highest)
        return [b for b in loose[near].tolist() if np.abs(plane.aside(deck.vertices(b))).max() < _THICKEST_FRAME]

    def _mesh(self, plane: _Plane, bodies: Indices) -> tuple[FrameMesh, float]:
        """From the model's coordinates, since a curve distorts the deck's. z is from the top of the girders."""
        point, _, left, up = self._deck.axis.frame(plane.x)
        origin, end = point + left * np.array(plane.y)[:, None] + up * sum(plane.top) / 2
        span = float(np.linalg.norm(end - origin))
        (a, b, c), (d, e, f) = along, upward = (end - origin) / span, up.mean(0) / np.linalg.norm(up.mean(0))
        axes = np.array([along, upward, (b * f - c * e, c * d - a * f, a * e - b * d)]).T
        corners = []
        for body in bodies.tolist():
            solid = self._deck.bodies[body].solid
            triangles = self._triangles_near(plane, body) if self._fused[body] else solid.triangles
            corners.append((solid.vertices[triangles] - origin) @ axes)
        mesh = FrameMesh(np.concatenate(corners), np.repeat(range(len(bodies)), [len(each) for each in corners]))
        right, left = ranges_of(mesh.corners[..., 0]).T
        return mesh[(left > 0) & (right < span)], span

    def _triangles_near(self, plane: _Plane, body: int) -> Indices:
        vertices, triangles = self._deck.vertices(body), self._deck.bodies[body].solid.triangles
        return triangles[(np.abs(plane.aside(vertices)) < _THICKEST_FRAME)[triangles].all(1)]

    def _has_ties(self, plane: _Plane) -> bool:
        """Round bars go slack in compression, which no strut does."""
        if not len(self._ties):
            return False
        ties = self._ties[self._ties[:, 0, 2] + self._ties[:, 1, 2] < 2 * min(plane.top) - 200]
        _, y, z = ties.mean(1).T
        inside = (y > plane.y[0]) & (y < plane.y[1]) & (z > plane.underside)
        return bool((np.abs(plane.aside(ties[inside])) < _NEAR_PLANE).all(1).any())

    def _strut(self, found: Measured, bodies: Indices, y: Range, span: float, datum: float) -> Strut:
        start, end = (
            (round(y[0] + (y[1] - y[0]) * s / span, 1), round(float(datum + z), 1)) for s, z in found.ends.tolist()
        )
        grade = self._deck.weakest_steel(bodies)
        return Strut(
            start, end, shapely.transform(found.outline, lambda p: p.round(2)), grade, self._deck.guids(bodies)
        )

    def _with_slab(self, member: CrossMember, plane: _Plane, found: Sequence[Measured], span: float) -> CrossMember:
        """It carries the slab if it touches the soffit at mid-bay, or its studs reach into the slab."""
        level = sum(plane.top) / 2
        chords = [each for each in found if np.ptp(each.ends[:, 1]) < 0.1 * np.ptp(each.ends[:, 0])]
        chord = max(chords, key=lambda each: each.ends[:, 1].mean() + each.outline.bounds[3], default=None)
        x, y = sum(member.x) / 2 - self._skew * sum(plane.y) / 2, sum(plane.y) / 2
        zone = next((zone for zone in self._slab.zones if zone.start - 1 <= x <= zone.end + 1), None)
        if chord is None or zone is None:
            return member
        soffit = faces_at(zone.outline, y)[0][0] + level - sum(zone.seats[plane.bay : plane.bay + 2]) / 2
        top = level + chord.ends[:, 1].mean() + chord.outline.bounds[3]
        if top < (soffit if soffit < level - _HIGHEST_SEAT / 2 else level) - _HIGHEST_SEAT:
            return member

        studs, slope = self._studs, (plane.x[1] - plane.x[0]) / (plane.y[1] - plane.y[0])
        s = (studs[:, 1] - plane.y[0] + slope * (studs[:, 0] - plane.x[0])) / np.hypot(1, slope)
        right, _, left, above = chord.outline.bounds
        aside, flange = plane.aside(studs) - chord.aside, level + above + np.interp(s, *chord.ends.T)
        on_it = (aside > right) & (aside < left) & (np.abs(studs[:, 2] - flange) < 100)
        # Those on the girders' flanges are the girders' own.
        for girder, at in zip(self._girders[plane.bay :], member.x, strict=False):
            width = girder.segment_at(at).section_at(at).flange_size(Part.TOP_FLANGE)[0]
            on_it &= np.abs(studs[:, 1] - girder.offset) > width / 2
        on_it &= (studs[:, 1] > plane.y[0]) & (studs[:, 1] < plane.y[1])
        has_studs = on_it.any() and np.diff([0, *np.sort(s[on_it]), span]).max() <= min(_LONGEST_BARE, span / 3)
        reach = studs[on_it, 4].min() if has_studs else 2 * GAP
        member = replace(member, carries_slab=bool(top + reach >= soffit), has_studs=bool(has_studs))
        # The analysis has it between its restraints, which may lie a little beside its own line.
        s += (np.hypot(np.ptp(member.x), np.ptp(plane.y)) - np.hypot(np.ptp(plane.x), np.ptp(plane.y))) / 2
        return replace(
            member,
            stud_rows=rows_of(np.column_stack([s, aside, studs[:, 3:5]])[on_it]),
            stud_guids=guids_of(self._rods[int(index)].element for index in np.unique(studs[on_it, 5])),
            cantilever_guids=self._deck.guids(self._cantilevers(plane)) if member.carries_slab else (),
        )

    def _cantilevers(self, plane: _Plane) -> list[int]:
        """Steel in its plane that reaches out from an outer girder, up at the slab."""
        deck, found = self._deck, []
        steel = np.union1d(self._loose, np.flatnonzero(deck.has_role(Role.BRACING) | self._fused))
        for side, outwards, tips in ((0, -1, deck.low), (1, 1, deck.high)):
            if plane.bay + side not in (0, len(self._girders) - 1):
                continue
            for body in steel[outwards * (tips[steel, 1] - plane.y[side]) > _SHORTEST_CANTILEVER].tolist():
                points = deck.vertices(body)
                out = outwards * (points[:, 1] - plane.y[side])
                near = (np.abs(plane.aside(points)) < _THICKEST_FRAME) & (out > _SHORTEST_CANTILEVER)
                is_level = np.abs(points[near, 2].max(initial=-np.inf) - plane.top[side]) < _HIGHEST_SEAT / 2
                if is_level and out.min() < _SHORTEST_CANTILEVER:
                    found.append(body)
        return found

    @cached_property
    def _studs(self) -> Array:
        return every_stud(self._rods)
