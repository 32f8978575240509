"""A deck of steel plate, as lengths of one cross-section each."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bridgecheck_core.model.bridge import Role
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.remarks import Finding, guids_of
from bridgecheck_core.model.section import Part, Plate
from bridgecheck_core.model.steel_deck import DeckPlate, SteelDeck
from bridgecheck_core.model.units import Array, Range
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.grouping import clusters
from bridgecheck_ifc.recognise.i_shape import weakest
from bridgecheck_ifc.recognise.layout import FLOOR_OFF_WEB, Floor, Layout
from bridgecheck_ifc.recognise.lengths import LONGEST_JOINT
from bridgecheck_ifc.recognise.lengthwise import corners_of, lengthwise_bodies
from bridgecheck_ifc.recognise.plated_cut import PlatedCut, Web
from bridgecheck_ifc.recognise.ribs import are_alike
from bridgecheck_ifc.recognise.sheets import Sheet
from bridgecheck_ifc.recognise.slots import SLOT_REMEDY, Break, breaks_in, slots_among
from bridgecheck_ifc.recognise.web_lines import WebLine, crosswise_walls, web_line

_FLANGES = {Floor.TOP_FLANGE: Part.TOP_FLANGE, Floor.BOTTOM_FLANGE: Part.BOTTOM_FLANGE}
_LONGEST_CUT = 9000.0
_SAME_PLACE = 15.0
_OFF_LEVEL = 400.0
_BESIDE_CORNER = 60.0
_BARE_END = 300.0
_LONGEST_HOLE = 3000.0
_LEAST_NOTCH = 100.0


def find_steel_deck(
    deck: Deck, girders: Sequence[Girder], lines: Sequence[WebLine], layout: Layout, skew: float
) -> SteelDeck | None:
    lines = [web_line(deck, line.walls) for line in lines]  # since the origin has moved
    bodies = lengthwise_bodies(deck, lines)
    ends = np.array([girder.extent for girder in girders]) - [[skew * girder.offset] for girder in girders]
    extent = float(ends[:, 0].mean()), float(ends[:, 1].mean())
    plates: list[DeckPlate] = []
    breaks: list[Break] = []
    corners, is_sharp = corners_of(deck, bodies)
    marks = corners[:, :2] @ (1, -skew)
    crossings = deck.wall_ends[crosswise_walls(deck), :, :2].mean(1) @ (1, -skew)
    for start, end in _lengths(marks[is_sharp], extent, crossings):
        # Beside a corner if there is one, where the facets of a twisted plate have its true thickness.
        nearest = float(marks[np.abs(marks - (start + end) / 2).argmin()]) + _BESIDE_CORNER
        along = nearest if abs(nearest - (start + end) / 2) < (end - start) / 4 else (start + end) / 2
        cut = PlatedCut(deck, deck.cut_across(bodies, along, skew), lines, along, skew)
        tops = [deck.levels(girder, along + skew * girder.offset)[1] for girder in girders]
        if (sheet := _floor(cut, girders, layout, float(np.mean(tops)))) is None:
            _report_gap(deck, girders, (start, end), skew)
            continue
        if layout.floor not in _FLANGES:  # those of a flange are found with its girders
            breaks += [((start, end), y) for y in breaks_in(cut, sheet)]
        found = _plate(deck, cut, sheet, (start, end), tops)
        if plates and _continues(plates[-1], found):
            plates[-1] = _joined(plates[-1], found)
        else:
            plates.append(replace(found, start=plates[-1].end if plates else extent[0]))
    for before, length, after in zip(plates, plates[1:], plates[2:], strict=False):
        if _is_notched(before, length, after):
            _report_gap(deck, girders, (length.start, length.end), skew)
    deck.findings += [_slot(plates, each, skew) for each in slots_among(breaks)]
    return SteelDeck((*plates[:-1], replace(plates[-1], end=extent[1])), _FLANGES.get(layout.floor)) if plates else None


def _lengths(changes: Array, extent: Range, crossings: Array) -> list[Range]:
    along = np.unique(np.r_[changes, extent].clip(*extent).round())
    inner = (x for group in clusters(along, LONGEST_JOINT)[1:-1] for x in _joint(along[group], crossings))
    marks = [extent[0], *(x for x in inner if extent[0] + _BARE_END < x < extent[1] - _BARE_END), extent[1]]
    pieces = (np.linspace(a, b, math.ceil((b - a) / _LONGEST_CUT) + 1).tolist() for a, b in pairwise(marks))
    return [length for piece in pieces for length in pairwise(piece)]


def _joint(ends: Array, crossings: Array) -> list[float]:
    """Its middle; or both its sides, if it is a plain gap with no cross-beam or diaphragm in it."""
    is_gap = len(clusters(ends, 2)) == 2 and np.ptp(ends) > GAP
    is_open = is_gap and not (np.abs(crossings - ends.mean()) < LONGEST_JOINT).any()
    return ends[[0, -1]].tolist() if is_open else [float(ends.mean())]


def _is_notched(before: DeckPlate, length: DeckPlate, after: DeckPlate) -> bool:
    """A hole in a cantilever leaves a short length that is narrower than both its neighbours."""
    own, *others = (np.array([-each.plate.start[0], each.plate.end[0]]) for each in (length, before, after))
    return length.end - length.start < _LONGEST_HOLE and bool((np.minimum(*others) - own > _LEAST_NOTCH).any())


def _floor(cut: PlatedCut, girders: Sequence[Girder], layout: Layout, top: float) -> Sheet | None:
    """The plate that reaches from the first girder to the last."""
    webs = [web for web in cut.webs.values() if isinstance(web, Web)]
    right, left = girders[0].offset, girders[-1].offset
    if layout.floor in _FLANGES:
        found = [web.flanges[layout.is_half_through] for web in webs]
        return found[0] if len(found) > 1 and all(sheet is found[0] for sheet in found) else None
    level, flanges = top - layout.drop, {sheet for web in webs for sheet in web.flanges}
    found = [
        sheet
        for sheet in cut.wide_plates
        if sheet not in flanges
        if sheet.extent[0] < right + FLOOR_OFF_WEB and sheet.extent[1] > left - FLOOR_OFF_WEB
        if sheet.at((right + left) / 2) > level - _OFF_LEVEL
    ]
    return min(found, key=lambda sheet: sheet.at((right + left) / 2), default=None)


def _plate(deck: Deck, cut: PlatedCut, sheet: Sheet, length: Range, tops: list[float]) -> DeckPlate:
    """Straight through its levels at the outer girders, even if it has a crown between them."""
    right, left = sheet.extent
    thickness, bodies, found = sheet.thickness(sheet.extent), sheet.bodies(sheet.extent), cut.ribs_on(sheet)
    offsets = np.clip([line.offset for line in cut.webs], right, left)[[0, -1]].tolist()
    levels = [sheet.faces_at(y)[1] - thickness / 2 - tops[0] for y in offsets]
    start, end = ((round(y, 1), round(float(np.polyval(np.polyfit(offsets, levels, 1), y)), 1)) for y in (right, left))
    stretch = math.dist(start, end) / (end[0] - start[0])
    ribs = tuple(replace(rib, at=round((rib.at - right) * stretch, 1)) for rib, _ in found)
    part = Part.TOP_FLANGE if levels[0] > -_OFF_LEVEL / 2 else Part.BOTTOM_FLANGE
    plate = Plate(part, start, end, round(thickness, 1), weakest(bodies, deck.bodies), ribs=ribs)
    bodies = bodies.union(*(each.bodies for each in found))
    deck.assign(bodies, Role.DECK)
    return DeckPlate(*length, plate, tuple(round(top - tops[0], 1) for top in tops), tops[0], deck.guids(bodies))


def _continues(a: DeckPlate, b: DeckPlate) -> bool:
    one, other = a.plate, b.plate
    if len(one.ribs) != len(other.ribs) or one.grade != other.grade or abs(one.thickness - other.thickness) > 0.45:
        return False
    first, second = ([*p.plate.start, *p.plate.end, *p.seats, *(rib.at for rib in p.plate.ribs)] for p in (a, b))
    return np.allclose(first, second, rtol=0, atol=_SAME_PLACE) and all(map(are_alike, one.ribs, other.ribs))


def _joined(a: DeckPlate, b: DeckPlate) -> DeckPlate:
    pairs = zip(a.plate.ribs, b.plate.ribs, strict=True)
    ribs = tuple(replace(one, guids=tuple(dict.fromkeys(one.guids + other.guids))) for one, other in pairs)
    return replace(a, end=b.end, plate=replace(a.plate, ribs=ribs), guids=tuple(dict.fromkeys(a.guids + b.guids)))


def _slot(plates: Sequence[DeckPlate], slot: Break, skew: float) -> Finding:
    (start, end), y = slot
    own = [each for each in plates if each.start < end and each.end > start]
    text = f"The deck plate has a slot along it over {end - start:.0f} mm."
    place = (start + end) / 2 + skew * y, y, own[0].level + own[0].plate.start[1]
    return Finding("plate_slot", text, SLOT_REMEDY, guids_of(own), place, extent=(start + skew * y, end + skew * y))


def _report_gap(deck: Deck, girders: Sequence[Girder], length: Range, skew: float) -> None:
    """Beyond the supports, the plate may end as it likes."""

    def is_in_a_span(girder: Girder) -> bool:
        first, last = (x + skew * girder.offset for x in length)
        return any(first < end - _BARE_END and last > start + _BARE_END for start, end in girder.spans)

    if all(map(is_in_a_span, girders)):
        text = f"The deck plate is missing, wholly or in part, over {length[1] - length[0]:.0f} mm."
        remedy = "Model it from the first girder to the last, without gaps or openings."
        place = girders[0].segment_at(sum(length) / 2).middle_at(sum(length) / 2, girders[0].offset)
        deck.findings.append(Finding("deck_gap", text, remedy, girders[0].guids, place, extent=girders[0].extent))
