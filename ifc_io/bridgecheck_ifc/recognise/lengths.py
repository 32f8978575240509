"""Lengths of a girder as they were measured, and how they join into longer ones."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.model.section import Angles, Part, Plate, Rise, SteelSection
from bridgecheck_core.model.units import Array, Range
from bridgecheck_core.sections.outline import bands, between
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.gaps import LONGEST_HOLE
from bridgecheck_ifc.recognise.grouping import clusters
from bridgecheck_ifc.recognise.i_shape import Flaw, Shape
from bridgecheck_ifc.recognise.ribs import are_alike
from bridgecheck_ifc.recognise.walls import THICKEST_WEB
from bridgecheck_ifc.recognise.web_lines import WebLine, crosswise_walls

_TOLERANCES = np.array([2.0, 0.25, 3.0])  # of the columns of Shape.sizes
SHORT = 1500.0  # a cover plate, sole plate or taper this short adds nothing that can be counted on
_LONGEST_DETAIL = 2500.0  # of short lengths in a row; more are the steps of a haunch
SPLICE_GAP = 40.0
LONGEST_JOINT = 65.0  # where ribs stop at a diaphragm, or plates end in planes that are not quite square
_BESIDE_PLATE = 50.0
_BARE_WEB = 0.25  # of the depth, between a flange and the covers of the web
STEEPEST_CROSSFALL = 0.07
_CHORD = 15.0  # the plates of a curved box may be divided into different chords
Mark = tuple[float, Shape]


@dataclass(frozen=True)
class Length:
    start: float
    end: float
    marks: tuple[Mark, ...] = ()  # all that was measured in it; nothing where it has a flaw
    bodies: frozenset[int] = frozenset()
    flaw: Flaw | None = None
    steel: BaseGeometry | None = None  # all that crosses a short flaw
    is_ribbed_or_joined: bool = False  # then that steel includes ribs and other webs, which bridge nothing

    @staticmethod
    def through(extent: Range, one: Mark, other: Mark) -> "Length":
        """With a straight change that fits two cuts; if they differ in kind, with the lighter of them."""
        (x0, first), (x1, second) = one, other
        breaks, has_strays = first.breaks + second.breaks, first.has_strays or second.has_strays
        if not alike(first, second):
            first = second = min(first, second, key=lambda shape: (len(shape.ribs), shape.areas.sum()))

        def at(x: float) -> Shape:
            f = (x - x0) / (x1 - x0) if x1 > x0 else 0.0
            sizes, top = first.sizes + (second.sizes - first.sizes) * f, first.top + (second.top - first.top) * f
            shape = replace(first, sizes=sizes, top=top, breaks=breaks, has_strays=has_strays)
            return shape.with_places(first.places + (second.places - first.places) * f)

        return Length(*extent, tuple((x, at(x)) for x in extent), first.all_bodies | second.all_bodies)

    @property
    def size(self) -> float:
        return self.end - self.start

    @property
    def first(self) -> Shape:
        return self.marks[0][1]

    @property
    def last(self) -> Shape:
        return self.marks[-1][1]


def through_joints(deck: Deck, line: WebLine, lengths: list[Length]) -> list[Length]:
    """Ribs that stop on both faces of a stiffener or a diaphragm run on through it."""
    ends = deck.wall_ends[crosswise_walls(deck)]
    depth = float(np.ptp(deck.walls.edges[line.walls], axis=2).max())
    x = ends[(ends[..., 1].min(1) < line.offset + depth) & (ends[..., 1].max(1) > line.offset - depth), :, 0]
    found = list(lengths)
    for index, length in enumerate(lengths):
        if length.size > LONGEST_JOINT:
            continue
        has_plate = ((x.min(1) < length.end) & (x.max(1) > length.start)).any()
        # A joint at a slant makes several short lengths.
        beyond = lengths[:index][::-1], lengths[index + 1 :]
        near = (next((each for each in side if has_plate or each.size > LONGEST_JOINT), None) for side in beyond)
        sides = [each.marks[end][1] for each, end in zip(near, (-1, 0), strict=True) if each and each.marks]
        if (
            length.marks
            and len(sides) == 2
            and alike(*sides)
            and length.first.web_row == sides[0].web_row
            and (has_plate or _are_butted(deck, length.first, *sides))
        ):
            marks = tuple(
                (at, replace(shape, ribs=side.ribs)) for (at, shape), side in zip(length.marks, sides, strict=True)
            )
            found[index] = replace(length, marks=marks)
        found[index] = _with_steel(deck, line, found[index], depth)
    return found


def _are_butted(deck: Deck, cut: Shape, before: Shape, after: Shape) -> bool:
    """Whether the ribs that a cut misses only have a joint there, which it crosses at a slant."""
    joints = [(a.bodies, b.bodies) for a, b in zip(before.ribs, after.ribs, strict=True) if not a.bodies & b.bodies]
    ends = ([np.concatenate([deck.vertices(body) for body in side]) for side in joint] for joint in joints)
    gaps = (np.linalg.norm(a[:, None] - b, axis=-1).min() for a, b in ends)
    return max(len(before.ribs) - len(cut.ribs), 1) <= len(joints) and all(gap <= GAP for gap in gaps)


def _with_steel(deck: Deck, line: WebLine, length: Length, reach: float) -> Length:
    """With all that crosses it, such as the covers of a splice or a diaphragm, in y from the top of the web."""
    x = (length.start + length.end) / 2
    y = float(line.offset_at(x))
    near = np.flatnonzero(deck.may_be_steelwork & (deck.low[:, 1] < y + reach) & (deck.high[:, 1] > y - reach))
    steel = between(shapely.union_all([piece.outline for piece in deck.cut_across(near, x)]), y - reach, y + reach)
    flaw = Flaw.FLANGE_GAP if length.flaw is Flaw.GAP and not steel.is_empty else length.flaw
    return replace(length, flaw=flaw, steel=translate(steel, -y), is_ribbed_or_joined=True)


def runs_of(lengths: list[Length], gap: float) -> list[list[Length]]:
    runs: list[list[Length]] = []
    for length in lengths:
        if not runs or length.start - runs[-1][-1].end > gap:
            runs.append([])
        runs[-1].append(length)
    return runs


def without_short_covers(lengths: list[Length]) -> list[Length]:
    """Sole plates, bearings and splice plates are no part of the section."""
    lengths = list(lengths)
    for side in (0, 1):
        counts = np.array([length.first.covers[side] if length.marks else 0 for length in lengths])
        for count in range(counts.max(), 0, -1):
            covered = np.flatnonzero(counts == count)
            for run in (covered[group] for group in clusters(covered, 1)):
                if sum(lengths[index].size for index in run) > SHORT:
                    continue
                counts[run] -= 1
                for index in run:
                    marks = tuple((x, shape.without_cover(side)) for x, shape in lengths[index].marks)
                    gone = lengths[index].first.bodies[-side] - frozenset().union(*marks[0][1].bodies)
                    lengths[index] = replace(lengths[index], marks=marks, bodies=lengths[index].bodies - gone)
    return lengths


def alike(a: Shape, b: Shape) -> bool:
    legs = max(abs(one - other) for one, other in zip(a.legs or (0, 0), b.legs or (0, 0), strict=True))
    if (a.web_row, a.grades, len(a.ribs), a.has_strays) != (b.web_row, b.grades, len(b.ribs), b.has_strays):
        return False
    ribs = zip(a.ribs, b.ribs, strict=True)
    return legs <= 1 and all(one.part is other.part and are_alike(one.rib, other.rib) for one, other in ribs)


def merge(lengths: list[Length]) -> list[Length]:
    merged: list[Length] = []
    for length in lengths:
        if merged and _continues(before := merged[-1], length):
            marks, bodies = before.marks + length.marks, before.bodies | length.bodies
            merged[-1] = replace(before, end=length.end, marks=marks, bodies=bodies)
        else:
            merged.append(length)
    return merged


def _continues(a: Length, b: Length) -> bool:
    """Whether a straight change from end to end fits all that was measured in both."""
    if a.flaw or b.flaw:
        return a.flaw is b.flaw
    return alike(a.first, b.last) and fits_a_line(a.marks + b.marks)


def fits_a_line(marks: Sequence[Mark]) -> bool:
    x, first = np.array([x for x, _ in marks]), marks[0][1]
    sizes = np.array([np.append(shape.sizes, shape.places) for _, shape in marks])
    expected = sizes[0] + (sizes[-1] - sizes[0]) * ((x - x[0]) / (x[-1] - x[0]))[:, None]
    return bool((np.abs(sizes - expected) <= np.append(_tolerances(first), [_CHORD] * len(first.places))).all())


def _tolerances(shape: Shape) -> Array:
    """The facets of a twisted flange make its thickness waver, though by less than a step in stock sizes."""
    tolerances = np.tile(_TOLERANCES, (len(shape.sizes), 1))
    flanges = np.arange(len(tolerances)) != shape.web_row
    tolerances[flanges, 1] = (0.024 * shape.sizes[flanges, 1]).clip(_TOLERANCES[1], 0.95)
    if shape.shared:
        tolerances[flanges, ::2], tolerances[shape.web_row, 0] = _CHORD, 5.0
        tolerances[:, 1] = tolerances[:, 1].clip(0.45)
    return tolerances


def without_details(lengths: list[Length]) -> list[Length]:
    """Short lengths that are no weaker than their neighbours go to the weaker of these."""

    def is_short(length: Length) -> bool:
        return length.flaw is not Flaw.GAP and length.size <= (SPLICE_GAP if length.flaw else SHORT)

    groups = [(short, list(group)) for short, group in groupby(lengths, is_short)]
    for index, (short, group) in enumerate(groups):
        if not short:
            continue
        # The neighbours, as the list that holds each, its place there and its shape at the near end.
        sides = [
            (others, place, others[place].marks[place][1])
            for neighbours, place in ((groups[max(index - 1, 0) : index], -1), (groups[index + 1 : index + 2], 0))
            for _, others in neighbours
            if others[place].marks
        ]
        if not sides or not _is_detail(group, [shape for _, _, shape in sides]):
            continue
        least = min(shape.areas.sum() for _, _, shape in sides)
        takers = [(others, place) for others, place, shape in sides if shape.areas.sum() < 1.002 * least]
        start, end = group[0].start, group[-1].end
        # What lies against a neighbour's plate is a fitting, and no part of the girder.
        known = {body for others, place, _ in sides for body in others[place].bodies}
        plates = (plate for part in group for _, shape in part.marks for plate in shape.main_bodies)
        bodies = {body for plate in plates if not plate & known for body in plate}
        for others, place in takers:
            taker = replace(others[place], bodies=others[place].bodies | bodies)
            middle = (start + end) / 2 if len(takers) == 2 else end if place else start
            others[place] = replace(taker, end=middle) if place else replace(taker, start=middle)
        group.clear()
    return [length for _, group in groups for length in group]


def _is_detail(group: list[Length], sides: list[Shape]) -> bool:
    areas, depth = np.min([side.areas for side in sides], axis=0), min(side.depth for side in sides)
    ribs = min(len(side.ribs) for side in sides)
    weak = [
        part
        for part in group
        if part.flaw
        or len(part.first.ribs) < ribs
        or any((s.areas < 0.985 * areas).any() or s.depth < 0.985 * depth for _, s in part.marks)
    ]
    harmless = len(sides) == 1 or all(_is_bridged(part, sides[0]) for part in weak)  # ends are often sniped
    length = group[-1].end - group[0].start
    return harmless and length <= _LONGEST_DETAIL and sum(part.size for part in weak) <= 3 * SPLICE_GAP


def _is_bridged(part: Length, side: Shape) -> bool:
    """Whether splice plates, or the girder's own, carry both flanges and the web across it."""
    if part.steel is None or part.steel.is_empty:
        return False
    if part.is_ribbed_or_joined:
        lacks_ribs = bool(part.marks) and len(part.first.ribs) < len(side.ribs)
        return not lacks_ribs and _covers_the_plates(part.steel, side) and _covers_the_bay(part.steel, side)
    low, high, width = bands(part.steel, 1).T
    middle = side.top - side.depth / 2
    voids = np.ptp(np.column_stack([low, high])[width <= 0].clip(side.top - side.depth, side.top), axis=1)
    if (voids > (LONGEST_HOLE if part.flaw is Flaw.WEB_OPENING else _BARE_WEB * side.depth)).any():
        return False
    wide = (low + high)[width > THICKEST_WEB] / 2
    flanges = all((np.abs(wide - level) < 200).any() for level in (side.top, side.top - side.depth))
    return flanges and bool(((low <= middle) & (high >= middle) & (width > 0)).any())


def _covers_the_plates(steel: BaseGeometry, side: Shape) -> bool:
    parts = np.array([0.15, 0.35, 0.5, 0.65, 0.85])
    upper, _, lower = side.sizes[side.web_row - 1 : side.web_row + 2]
    web = np.column_stack([side.foot * parts, side.top - side.depth * parts])
    flanges = [
        (y + way * min(width / 3, 150), z)
        for width, y, z in ((upper[0], 0, side.top), (lower[0], side.foot, side.top - side.depth))
        for way in (-1, 1)
    ]
    near = shapely.dwithin(steel, shapely.points([*web, *flanges]), _BESIDE_PLATE)
    return bool(near[:5].sum() >= 4 and near[5:7].any() and near[7:].any())


def _covers_the_bay(steel: BaseGeometry, side: Shape) -> bool:
    """Whether it also crosses what is shared of the flanges, as far as it was cut. They may have a crossfall."""
    roots = (0.0, side.top), (side.foot, side.top - side.depth)
    for (width, _, middle), (root, z), shared in zip(side.sizes[::2], roots, side.shared or (), strict=False):
        for way in np.compress(shared, (-1, 1)):
            y = (root + (middle + way * width / 2) * np.linspace(0.1, 0.95, 8)).clip(
                -0.7 * side.depth, 0.7 * side.depth
            )
            reach = _BESIDE_PLATE + STEEPEST_CROSSFALL * np.abs(y - root)
            if not shapely.intersects(
                steel, shapely.box(y - _BESIDE_PLATE, z - reach, y + _BESIDE_PLATE, z + reach)
            ).all():
                return False
    return True


def sections_of(length: Length) -> tuple[SteelSection, SteelSection]:
    first, last = length.first, length.last
    constant = np.abs(last.sizes - first.sizes) <= _tolerances(first)
    usual = np.median([shape.sizes for _, shape in length.marks], axis=0)
    even = np.abs(last.places - first.places) <= _CHORD
    places = np.median([shape.places for _, shape in length.marks], axis=0)
    guids = [
        tuple(dict.fromkeys(guid for _, shape in length.marks for guid in shape.ribs[index].rib.guids))
        for index in range(len(first.ribs))
    ]
    ribs = (each._replace(rib=replace(each.rib, guids=own)) for each, own in zip(first.ribs, guids, strict=True))
    top, bottom = (np.array([shape.rises[row] for _, shape in length.marks]).T.tolist() for row in (0, 1))
    # The extremes along it, and the centroids that give the shortest lever arm.
    rises = Rise(min(top[0]), min(top[1]), max(top[2])), Rise(min(bottom[0]), max(bottom[1]), max(bottom[2]))
    shape = replace(first, ribs=tuple(ribs), rises=rises)
    start, end = (
        _section(shape.with_places(np.where(even, places, each.places).round(1)), np.where(constant, usual, each.sizes))
        for each in (first, last)
    )
    return start, end


def _section(shape: Shape, sizes: Array) -> SteelSection:
    plates, z, radius = [], 0.0, 0.0
    for row, ((width, thickness, extra), grade) in enumerate(zip(sizes.round(1).tolist(), shape.grades, strict=True)):
        if row == shape.web_row:
            plates.append(Plate(Part.WEB, (shape.foot, z - width), (0, z), thickness, grade))
            z, radius = z - width, max(extra, 0.0)
            continue
        part, y = Part.TOP_FLANGE if row < shape.web_row else Part.BOTTOM_FLANGE, extra if abs(extra) > 3 else 0.0
        if shape.shared:
            y = extra + shape.foot * (row > shape.web_row)
        ends = (y - width / 2, z - thickness / 2), (y + width / 2, z - thickness / 2)
        shared = shape.shared[row > shape.web_row] if shape.shared else (False, False)
        plates.append(Plate(part, *ends, thickness, grade, shared=shared, rise=shape.rises[row > shape.web_row]))
        z -= thickness
    for row, part in enumerate(Part, shape.web_row - 1):
        origin = 0 if part is Part.WEB else shape.foot * (part is Part.BOTTOM_FLANGE) - plates[row].start[0]
        ribs = (replace(each.rib, at=round(each.rib.at + origin, 1)) for each in shape.ribs if each.part is part)
        plates[row] = replace(plates[row], ribs=tuple(ribs))
    angles = Angles(shape.legs) if shape.legs else None
    return SteelSection((*plates[: shape.web_row][::-1], *plates[shape.web_row :]), radius, angles)
