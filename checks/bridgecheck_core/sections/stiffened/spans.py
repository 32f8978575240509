"""How far the ribs span at each station, and how much of their force they have gained there."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from bridgecheck_core.clauses import en1993_1_5_ribs
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.ribs import Rib
from bridgecheck_core.model.section import Part, Plate, SteelSection
from bridgecheck_core.model.units import Array, Range
from bridgecheck_core.rules import Rules
from bridgecheck_core.sections.stiffened.across import Crossing, crossings
from bridgecheck_core.sections.stiffened.columns import rib_inertias
from bridgecheck_core.sections.stiffened.layout import Layout, foot_of

_IN_LINE = 100.0  # how far apart two lengths of one rib may be measured
_REACHES = 150.0  # how far short of a stiffener a rib may be measured to end
_JUST_BEGUN = 0.01


def layouts_along(
    bridge: Bridge, girder: Girder, x: Array, sections: Sequence[SteelSection], rules: Rules
) -> list[Layout]:
    """A rib counts only in the panels that it runs right through. x lies on one continuous length."""
    if not any(plate.ribs for segment in girder.segments for plate in segment.sections[0].plates):
        return [Layout(section) for section in sections]
    run = next((each for each in girder.runs if x[0] <= each[1]), girder.runs[-1])

    @cache
    def panels(part: Part, side: int) -> Array:
        found = [each for each in crossings(bridge, girder, part, side, rules) if run[0] - 1 <= each.x <= run[1] + 1]
        stretch = max(map(bridge.stretch_at, [girder.offset] if part is Part.WEB else bridge.slab.edges))
        bounds = [(each.x, _shortest(girder, each, part, side, rules)) for each in found]
        return _panels(bounds, run, x) * (1, 1, stretch)

    @cache
    def extent(segment: int, plate: int, rib: int) -> Range:
        return _end(girder, segment, plate, rib, -1), _end(girder, segment, plate, rib, 1)

    layouts, ends = [], [segment.end for segment in girder.segments[:-1]]
    for station, (at, section) in enumerate(zip(x.tolist(), sections, strict=True)):
        segment, spans, developed = int(np.searchsorted(ends, at, "right")), [], []
        for number, plate in enumerate(section.plates):
            held = [panels(plate.part, side * (plate.part is not Part.WEB))[station] for side in (0, 1)]
            spans.append((float(held[0][2]), float(held[1][2])))
            gained = []
            for n, rib in enumerate(plate.ribs):
                (start, end), (low, high, _) = (
                    extent(segment, number, n),
                    held[int(plate.part is not Part.WEB and rib.at > foot_of(section, plate))],
                )
                runs_through = start <= low + _REACHES and end >= high - _REACHES
                fraction = min(at - start, end - at) / _development(plate, rib)
                gained.append(round(min(max(fraction, _JUST_BEGUN), 1.0), 2) * runs_through)
            developed.append(tuple(map(float, gained)))
        layouts.append(Layout(section, tuple(spans), tuple(developed)))
    return layouts


def _development(plate: Plate, rib: Rib) -> float:
    """The force spreads into it at 1 in 2, and no faster than the plate or its own stem can pass it on in shear."""
    thickness = min(2 * plate.thickness, len(rib.roots) * rib.thickness)
    return max(2 * rib.depth, math.sqrt(3) * rib.area / thickness)


def _end(girder: Girder, segment: int, plate: int, rib: int, way: int) -> float:
    """x at which a rib stops; infinite if it reaches the end of the steel."""
    while True:
        here = girder.segments[segment]
        x, own = (here.start, here.end)[way > 0], here.sections[way > 0].plates[plate]
        if any(x in run for run in girder.runs):
            return way * math.inf
        segment, root = segment + way, own.walls_of(own.ribs[rib])[0].start
        going_on = [
            (number, n)
            for number, other in enumerate(girder.segments[segment].sections[way < 0].plates)
            for n, each in enumerate(other.ribs)
            if other.part is own.part and math.dist(root, other.walls_of(each)[0].start) <= _IN_LINE
        ]
        if not going_on:
            return x
        plate, rib = going_on[0]


def _shortest(girder: Girder, crossing: Crossing, part: Part, side: int, rules: Rules) -> float:
    """The least a for which it is rigid, with a flange or half of a web at yield. A cantilever counts twice."""
    found = 0.0
    for x in (crossing.x - 1, crossing.x + 1):
        layout = Layout.unheld(girder.segment_at(x).built_at(x))
        for number in layout.numbers(part):
            plate, panel = layout.section.plates[number], layout.sides[number][side].panel
            if not panel.ribs:
                continue
            f_y, twice = rules.yield_strength(plate.grade, plate.thickness), 1 + panel.free_edge
            squash = f_y * (panel.b * panel.t + sum(rib.area for rib in panel.ribs)) * twice
            held = en1993_1_5_ribs.shortest_held_panel(
                N_Ed=squash / 2 if part is Part.WEB else squash,
                b=panel.b * twice,
                I_st=crossing.I_st,
                e_max=crossing.e_max,
                f_y=crossing.f_y,
                over_bow=rules.stiffener_span_over_bow,
                over_deflection=rules.stiffener_span_over_deflection,
            )
            I_sl = sum(rib_inertias(panel, f_y)) * twice
            b = panel.b * twice  # any least inertia falls with the cube of a
            stiff = b * np.cbrt(rules.inertia_under_ribs(I_ribs=I_sl, b=b, a=b) / crossing.I_st)
            found = float(np.max([found, held, stiff]))
    return math.inf if math.isnan(found) else found


def _panels(bounds: list[tuple[float, float]], run: Range, x: Array) -> Array:
    """(stations, 3): the ends of the panel, and a. A bound that is rigid only for longer panels lengthens them.

    It is left out where that is better. Beyond the last bound the ribs are cantilevers.
    """
    stiffest = dict(sorted(bounds, key=lambda each: -each[1]))
    at, shortest = np.array(sorted(stiffest.items())).reshape(-1, 2).T

    def between(at: Array, shortest: Array) -> Array:
        edges, least = np.r_[run[0], at, run[1]], np.r_[0, shortest, 0]
        lengths = np.diff(edges)
        lengths[[0, -1]] *= 2
        a = np.max([lengths, least[:-1], least[1:]], axis=0).clip(min=1)
        return np.column_stack([edges[:-1], edges[1:], a])[np.searchsorted(at, x)]

    gaps = np.diff(np.r_[run[0], at, run[1]])
    is_firm = shortest <= np.maximum(gaps[:-1], gaps[1:])
    every, firm = between(at, shortest), between(at[is_firm], shortest[is_firm])
    return np.where(every[:, 2:] <= firm[:, 2:], every, firm)
