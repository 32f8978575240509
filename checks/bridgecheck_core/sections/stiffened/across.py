"""What crosses a web or a flange and holds it straight: stiffeners, diaphragms, frames and a steel deck's beams."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bridgecheck_core.clauses import en1993_1_5
from bridgecheck_core.clauses.en1993_1_5_stiffeners import web_with_stiffener
from bridgecheck_core.model.boxes import Diaphragm
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.section import Part, Plate, Point
from bridgecheck_core.rules import Rules
from bridgecheck_core.sections.stiffened.columns import Profile
from bridgecheck_core.sections.stiffened.contact import contact
from bridgecheck_core.sections.strut import second_moments

_MOST_OF_THE_WIDTH = 0.7  # that a frame's strut must cover


class Crossing(NamedTuple):
    x: float
    I_st: float  # with 15 epsilon t of the plate each way
    e_max: float  # from its centroid to its furthest fibre
    f_y: float


def diaphragms_of(bridge: Bridge, girder: Girder) -> list[tuple[float, Diaphragm]]:
    """Each with the x at which it meets this web."""
    box = bridge.box_of(girder) if bridge.boxes else None
    side = int(bool(box and bridge.girders[box.bay].name != girder.name))
    return [(each.x[side], each) for each in box.diaphragms] if box else []


def crossings(bridge: Bridge, girder: Girder, part: Part, side: int, rules: Rules) -> list[Crossing]:
    """On the right (0) or the left (1) of the web, for a flange."""
    found = list(_stiffeners(girder, rules) if part is Part.WEB else _beams(bridge, girder, part, side, rules))
    box = bridge.box_of(girder)
    if box and (part is Part.WEB or side == (bridge.girders[box.bay].name == girder.name)):
        found += [*plates_across(bridge, girder, part, rules), *_frames(bridge, girder, part, rules)]
    return found


def plates_across(bridge: Bridge, girder: Girder, part: Part, rules: Rules) -> Iterator[Crossing]:
    """A plate diaphragm is a flat as deep as the way to its nearest opening, or to its own middle."""
    for x, diaphragm in diaphragms_of(bridge, girder):
        if t := diaphragm.thickness:
            section = girder.segment_at(x).built_at(x)
            plate = section.of(part)[0]
            corners = ((y - girder.offset, z) for each in diaphragm.openings for y in each.y for z in each.z)
            reach = section.of(Part.BOTTOM_FLANGE)[0].width if part is Part.WEB else section.depth / 2
            d = max(min([reach, *(_distance(plate, *corner) - plate.thickness / 2 for corner in corners)]), 1.0)
            flat = Profile(d * t, (d + plate.thickness) / 2, t * d**3 / 12)
            yield _crossing(x, flat, d, plate, rules.yield_strength(diaphragm.grade, t), rules)


def _distance(plate: Plate, y: float, z: float) -> float:
    (y0, z0), (y1, z1) = plate.start, plate.end
    return abs((y - y0) * (z1 - z0) - (z - z0) * (y1 - y0)) / plate.width


def _crossing(x: float, own: Profile, depth: float, plate: Plate, f_y: float, rules: Rules) -> Crossing:
    t = plate.thickness
    whole = own.with_plate(2 * web_with_stiffener(t_w=t, f_yw=rules.yield_strength(plate.grade, t)), t)
    return Crossing(x, float(whole.inertia), float(max(depth - whole.lever, whole.lever) + t / 2), f_y)


def _stiffeners(girder: Girder, rules: Rules) -> Iterator[Crossing]:
    for each in girder.stiffeners:
        web = girder.segment_at(each.x).built_at(each.x).web
        f_yw = rules.yield_strength(web.grade, web.thickness)
        I_st = en1993_1_5.stiffener_inertia(outstands=each.outstands, t_s=each.thickness, t_w=web.thickness, f_y=f_yw)
        f_y = rules.yield_strength(each.grade or web.grade, each.built_thickness)
        yield Crossing(each.x, float(I_st), max(each.outstands) + web.thickness / 2, f_y)


def _frames(bridge: Bridge, girder: Girder, part: Part, rules: Rules) -> Iterator[Crossing]:
    """Only a strut that lies on the plate, over most of its width, holds it."""
    for x, diaphragm in diaphragms_of(bridge, girder):
        plate = girder.segment_at(x).built_at(x).of(part)[0]
        for strut in diaphragm.frame.struts if diaphragm.frame else ():
            ends, t = (strut.start, strut.end), plate.thickness
            if math.dist(*ends) < _MOST_OF_THE_WIDTH * plate.width * (1 + any(plate.shared)):
                continue
            if (on := contact(strut.outline, ends, _middle(bridge, girder, diaphragm, part), t)).touches:
                own = Profile(strut.outline.area, t / 2 + on.gaps.max() + on.near, second_moments(strut.outline)[0])
                f_y = rules.yield_strength(strut.grade, 2 * strut.outline.area / strut.outline.length)
                yield _crossing(x, own, on.near + on.far, plate, f_y, rules)


def _middle(bridge: Bridge, girder: Girder, diaphragm: Diaphragm, part: Part) -> list[Point]:
    """Two points on the mid-line of this web, or of a flange, which slopes from one web to the other."""
    box, points = bridge.box_of(girder), list[Point]()
    assert box
    for each, x in zip(bridge.girders[box.bay : box.bay + 2], diaphragm.x, strict=True):
        segment = each.segment_at(x)
        section = segment.built_at(x)
        if part is Part.WEB:
            own = [section.web.start, section.web.end] * (each.name == girder.name)
        else:
            y, _ = section.web.end if part is Part.TOP_FLANGE else section.web.start
            own = [(y, section.of(part)[0].start[1])]
        points += [(each.offset + y, segment.top_at(x) + z) for y, z in own]
    return points


def _beams(bridge: Bridge, girder: Girder, part: Part, side: int, rules: Rules) -> Iterator[Crossing]:
    """As deep as they are half-way along the flange's reach."""
    for beam in bridge.steel_deck.beams if bridge.steel_deck and bridge.steel_deck.flange is part else ():
        x = float(np.interp(girder.offset, beam.y, beam.x))
        plate = girder.segment_at(x).built_at(x).of(part)[0]
        y = girder.offset + (plate.start, plate.end)[side][0] / 2
        if beam.y[0] <= y <= beam.y[1]:
            d, t, (width, t_f) = float(np.interp(y, beam.y, beam.depths)), beam.thickness, beam.flange
            areas, levers = np.array([d * t, width * t_f]), np.array([d / 2, d + t_f / 2]) + plate.thickness / 2
            lever = np.average(levers, weights=areas)
            own = Profile(areas.sum(), lever, t * d**3 / 12 + areas @ (levers - lever) ** 2)
            yield _crossing(x, own, d + t_f, plate, rules.yield_strength(beam.grade, max(t, t_f)), rules)
