"""A girder's composite cross-sections: its steel, and the concrete and bars in the effective width of slab."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np
from shapely.geometry.base import BaseGeometry

from bridgecheck_core.clauses import en1994_2
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.girder import Girder, Segment
from bridgecheck_core.model.slab import BarLayer
from bridgecheck_core.model.units import Array, Indices, Mask, Range, Ratio
from bridgecheck_core.rules import FIRST_GENERATION, Rules
from bridgecheck_core.sections.outline import bands, between, faces_at
from bridgecheck_core.sections.steel import SteelSections, steel_sections
from bridgecheck_core.sections.stiffened.spans import layouts_along
from bridgecheck_core.sections.strips import Moments, Strips

ANCHORAGE_DIAMETERS = 40  # a bar gains its strength evenly over this length from a free end
# A shorter overhang hogs far less than the steel alone can carry, and is a simple end.
_SHORTEST_CANTILEVER = 1500.0
_SHORTEST_CANTILEVER_IN_SPANS = 0.05


@dataclass(frozen=True, eq=False)
class CrossSections:
    steel: SteelSections
    concrete: Strips
    bars: Strips
    b_eff: Array
    ductile_bars: Mask  # all of class B or C
    top_restrained: Mask  # by the studs, against local buckling
    bottom_slab: Strips | None = None  # in its effective width; it works only in compression
    built: "CrossSections | None" = None  # the same before any loss
    condition_factor: Ratio = 1.0

    @property
    def gross(self) -> "CrossSections":
        """For the global analysis."""
        return self.built or self

    loose_slab: Ratio = 0.0  # the mean thickness of a slab that lies on the steel with no shear connection

    @property
    def slab_thickness(self) -> Array:
        """The mean in the effective width; nil beyond the slab."""
        return self.concrete.moments.area / np.maximum(self.b_eff, 1) + self.loose_slab

    def with_bottom_slab(self, section: Moments, share: Ratio) -> Moments:
        """`share` is 1 / n where that slab is compressed."""
        return section + self.bottom_slab.moments * share if self.bottom_slab else section

    def uncracked(self, n: float) -> Moments:
        return self.steel.whole.moments + self.concrete.moments * (1 / n)

    @property
    def cracked(self) -> Moments:
        return self.steel.whole.moments + self.bars.moments


def cantilevers(girder: Girder, supports: list[float]) -> Range:
    """The length of steel beyond the first and the last support, or 0 where that is a simple end."""
    start, end = next(run for run in girder.runs if run[0] <= supports[0] <= run[1])

    def beyond(tip: float, support: float, next_support: float) -> float:
        shortest = max(_SHORTEST_CANTILEVER, _SHORTEST_CANTILEVER_IN_SPANS * abs(next_support - support))
        return abs(tip - support) if abs(tip - support) > shortest else 0.0

    return beyond(start, supports[0], supports[1]), beyond(end, supports[-1], supports[-2])


def haunch_slope(segment: Segment) -> float:
    """How fast it deepens. A flange that merely thickens, inwards or outwards, makes no haunch."""
    first, last = segment.sections
    if first == last:
        return 0.0
    return sorted((0.0, last.depth - first.depth, last.web.width - first.web.width))[1] / (segment.end - segment.start)


def cross_sections(
    bridge: Bridge,
    girder: Girder,
    supports: list[float],
    x: Array,
    rules: Rules = FIRST_GENERATION,
    *,
    built: bool = False,
) -> CrossSections:
    """The sections at x, on the length of girder that is continuous over `supports`."""
    overhangs = cantilevers(girder, supports)
    in_spans, at_supports = en1994_2.equivalent_spans(np.diff(supports).tolist(), overhangs)
    simple_ends = [at for at, overhang in zip((supports[0], supports[-1]), overhangs, strict=True) if not overhang]
    # Each support and the quarter points beside it: the effective width is linear between them.
    marks = np.append([(a, 0.75 * a + 0.25 * b, 0.25 * a + 0.75 * b) for a, b in pairwise(supports)], supports[-1])
    L_e = np.append(np.column_stack([at_supports[:-1], in_spans, in_spans]), at_supports[-1])
    at_end = np.isin(marks, simple_ends)
    over_support = np.interp(x, marks, np.isin(marks, supports) & ~at_end) > 0

    segments = [girder.segment_at(at) for at in x]
    sections = list(map(Segment.built_at if built else Segment.section_at, segments, x))
    steel = steel_sections(
        layouts_along(bridge, girder, x, sections, rules),
        taper=np.array([haunch_slope(segment) for segment in segments]),
        L_e=np.interp(x, marks, L_e),
        over_support=over_support,
        near_end=np.interp(x, marks, at_end),
        rules=rules,
    )
    zones = _zones_at(bridge, girder, x)
    studs, pitch = _studs_at(girder, x)
    mark_weights = np.array([np.interp(x, marks, unit) for unit in np.eye(len(marks))]).T
    room = np.abs(_share_of_slab(bridge, girder, zones) - girder.offset)
    inner = np.minimum(np.abs(studs), room)
    outer = rules.effective_outstand(L_e=L_e, b=(room - inner)[..., None], at_end_support=at_end)
    limits = (girder.offset + (inner + (outer * mark_weights[:, None]).sum(-1)) * (-1, 1)).round(1)

    flange = steel.top.plates
    restrained = en1994_2.studs_restrain_flange(
        s=pitch,
        e_D=flange.width.max(-1) / 2 - np.minimum(-studs[:, 0], studs[:, 1]),
        t_f=(flange.top - flange.bottom).min(-1),
        f_y=flange.strength.max(-1),
    )
    concrete = _concrete(bridge, girder, zones, limits)
    bars, ductile = _bars(bridge, girder, x, zones, limits)
    # With no studs in the model they are assumed, and so is their restraint.
    restrained = (restrained | (not girder.stud_rows)) & (concrete.moments.area > 0) & ~steel.top.is_wide
    bottom_slab = _bottom_slab(bridge, girder, x, steel, np.interp(x, marks, L_e))
    found = CrossSections(steel, concrete, bars, limits[:, 1] - limits[:, 0], ductile, restrained, bottom_slab)
    return found if bridge.composite else _unconnected(found)


def _unconnected(sections: CrossSections) -> CrossSections:
    concrete, bars, nowhere = sections.concrete.widened(0), sections.bars.widened(0), np.zeros_like(sections.b_eff)
    return CrossSections(
        sections.steel, concrete, bars, nowhere, nowhere == 0, nowhere > 0, loose_slab=sections.slab_thickness
    )


def _bottom_slab(bridge: Bridge, girder: Girder, x: Array, steel: SteelSections, L_e: Array) -> Strips | None:
    """It takes up its force gradually, spreading at 1 in 2 from its ends."""
    number, along, strips = bridge.girders.index(girder), x - girder.offset * bridge.skew, None
    for slab in (each for each in bridge.slab.bottom if each.bay in (number - 1, number)):
        half = (bridge.girders[slab.bay + 1].offset - bridge.girders[slab.bay].offset) / 2
        inside = np.minimum(along - slab.x[0], slab.x[-1] - along).clip(min=0)
        width = np.minimum(en1994_2.effective_outstand(L_e=L_e, b=half, at_end_support=False), inside / 2)
        level = steel.web.bottom[:, 0]
        values = level, level + np.interp(along, slab.x, slab.thickness), width, np.full(len(x), float(slab.grade.f_ck))
        more = Strips(*(each[:, None] for each in values))
        strips = strips + more if strips else more
    return strips


def _zones_at(bridge: Bridge, girder: Girder, x: Array) -> Indices:
    """The slab zone over each station, or -1."""
    on_centre_line = x - girder.offset * bridge.skew
    starts, ends = np.array([(zone.start, zone.end) for zone in bridge.slab.zones]).T
    zones = np.searchsorted(starts, on_centre_line, "right") - 1
    return np.where(on_centre_line <= ends[zones], zones, -1)


def _share_of_slab(bridge: Bridge, girder: Girder, zones: Indices) -> Array:
    """(stations, 2): y of the slab's edge, or of the middle of the bay, on each side."""
    edges = np.array([zone.outline.bounds[::2] for zone in bridge.slab.zones])[zones]
    middles = [(girder.offset + other.offset) / 2 for other in bridge.girders]
    right = max((y for y in middles if y < girder.offset), default=-np.inf)
    left = min((y for y in middles if y > girder.offset), default=np.inf)
    return np.column_stack([edges[:, 0].clip(right, girder.offset), edges[:, 1].clip(girder.offset, left)])


def _studs_at(girder: Girder, x: Array) -> tuple[Array, Array]:
    """y of the outer studs, and the pitch, of the two rows that each station lies between."""
    if len(girder.stud_rows) < 2:
        return np.zeros((len(x), 2)), np.full(len(x), np.inf)
    positions = np.array([row.x for row in girder.stud_rows])
    edges = np.array([row.edges for row in girder.stud_rows])
    after = np.searchsorted(positions, x).clip(1, len(positions) - 1)
    narrower = [np.maximum(edges[after - 1, 0], edges[after, 0]), np.minimum(edges[after - 1, 1], edges[after, 1])]
    pitch = np.maximum(positions[after] - positions[after - 1], np.maximum(positions[0] - x, x - positions[-1]))
    return np.column_stack([narrower[0].clip(max=0), narrower[1].clip(min=0)]), pitch


def _concrete(bridge: Bridge, girder: Girder, zones: Indices, limits: Array) -> Strips:
    number = bridge.girders.index(girder)

    @cache
    def strips(index: int, width: Range) -> Array:
        if index < 0:
            return np.zeros((0, 4))
        zone = bridge.slab.zones[index]
        found = _bands_within(zone.outline, width) - np.array([1, 1, 0]) * zone.seats[number]
        return np.column_stack([found, np.full(len(found), zone.grade.f_ck)])

    return Strips.of([strips(index, tuple(width)) for index, width in zip(zones, limits.tolist(), strict=True)])


@lru_cache(maxsize=256)  # for the other pours of one outline, and for each trial of a remedy
def _bands_within(outline: BaseGeometry, width: Range) -> Array:
    return bands(between(outline, *width))


def _bars(bridge: Bridge, girder: Girder, x: Array, zones: Indices, limits: Array) -> tuple[Strips, Mask]:
    """One strip for each face of the slab, with the area, centroid and highest level of its bars."""
    number = bridge.girders.index(girder)
    area, first, highest = np.zeros((len(x), 2)), np.zeros((len(x), 2)), np.full((len(x), 2), -np.inf)
    strength, ductile = np.full((len(x), 2), np.inf), np.ones(len(x), bool)
    # Of one zone each, and so short that few of a viaduct's bars reach into them.
    lengths = np.split(np.arange(len(x)), np.flatnonzero(np.diff(zones) | np.diff(np.arange(len(x)) // 64)) + 1)
    for layer in bridge.slab.layers:
        if layer.direction != "longitudinal":
            continue
        face = int(layer.face == "top")
        table = np.array([(bar.start, bar.end, bar.position, bar.depth, *bar.continued) for bar in layer.bars])
        table = table[(table[:, 2] >= limits.min()) & (table[:, 2] < limits.max())]
        for rows in lengths:
            bars = table[(table[:, 0] < x[rows].max()) & (table[:, 1] > x[rows].min())]
            if not len(bars):
                continue
            y, depth, own = bars[:, 2], bars[:, 3], limits[rows]
            working = _developed(layer, bars, x[rows]) * layer.bar_area * ((y >= own[:, :1]) & (y < own[:, 1:]))
            present = rows[working.any(1)]
            strength[present, face] = np.minimum(strength[present, face], layer.grade.f_sk)
            ductile[present] &= layer.grade.ductility in ("B", "C")
            if len(present) and zones[rows[0]] >= 0:
                zone = bridge.slab.zones[zones[rows[0]]]
                z = faces_at(zone.outline, y)[1] - depth - zone.seats[number]
                here, z = working * np.isfinite(z), np.nan_to_num(z)
                area[rows, face] += here.sum(1)
                first[rows, face] += here @ z
                highest[rows, face] = np.maximum(highest[rows, face], np.where(here > 0, z, -np.inf).max(1))
    centroid = first / np.maximum(area, 1e-9)
    half = np.maximum(highest - centroid, 0.5)
    return Strips(centroid - half, centroid + half, area / (2 * half), np.where(area > 0, strength, 1.0)), ductile


def _developed(layer: BarLayer, bars: Array, x: Array) -> Array:
    """(stations, bars): the fraction of its strength that each bar has gained."""
    start, end, continued = bars[:, 0], bars[:, 1], bars[:, 4:]
    anchorage = np.where(continued, 1e-6, ANCHORAGE_DIAMETERS * layer.diameter)
    return np.minimum((x[:, None] - start) / anchorage[:, 0], (end - x[:, None]) / anchorage[:, 1]).clip(0, 1)
