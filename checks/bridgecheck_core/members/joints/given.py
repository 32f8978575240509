"""The joints that the criteria describe, laid out on the members as measured."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.details.joints import GivenConnection, GivenSplice
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.joints import BoltGroup, Ply, Splice, SplicedPlate
from bridgecheck_core.model.section import Part, SteelSection
from bridgecheck_core.model.units import M
from bridgecheck_core.sections.strut_plates import plates_of

SAME_JOINT = 500.0  # a position in the criteria means whatever the model has this near
_AT_CHANGE = 100.0  # a splice this near a change of section is that change
_CLEAR_OF_WEB = 5.0  # for its weld


def given_splices(bridge: Bridge, criteria: Criteria) -> Iterator[Splice]:
    girders = {girder.name: girder for girder in bridge.girders}
    for number, given in enumerate(criteria.splices, 1):
        where = f"{criteria.origin}, [[splices]] no. {number}"
        for name in given.girders or girders:
            if (girder := girders.get(name)) is None:
                raise InputError(f"{where}: there is no girder {name}. Use {', '.join(girders)}.")
            for position in given.x:
                x = girder.extent[0] + position
                x = next((each.start for each in girder.segments if abs(each.start - x) <= _AT_CHANGE), x)
                if not any(start + SAME_JOINT < x < end - SAME_JOINT for start, end in girder.runs):
                    raise InputError(
                        f"{where}: {name} has no steel to splice at x_m = {position / M:g}."
                        " Measure it from the start of the steel."
                    )
                yield _splice(girder, x, given, where)


def _splice(girder: Girder, x: float, given: GivenSplice, where: str) -> Splice:
    segments = [girder.segment_at(x + side) for side in (-1, 1)]
    sections, plates = [segment.built_at(x) for segment in segments], []
    for part, (rows, _) in zip(Part, (given.top_bolts, given.web_bolts, given.bottom_bolts), strict=True):
        along = tuple(given.gap / 2 + given.edge + given.pitch * row for row in range(rows))
        lines, covers = _on_web(sections, given) if part is Part.WEB else _on_flange(sections, part, given)
        if not lines:
            raise InputError(
                f"{where}: its bolts and covers do not fit the {part.replace('_', ' ')} of {girder.name}."
                " Give fewer lines, or a smaller gauge or edge distance."
            )
        own = [section.of(part)[0] for section in sections]
        steel = given.steel or min((plate.grade for plate in own), key=lambda grade: grade.strength)
        reach = -along[-1] - given.edge, along[-1] + given.edge
        plies = [Ply(thickness, steel, reach, across, layer, False) for thickness, across, layer in covers]
        for side, plate, segment in zip((-1, 1), own, segments, strict=True):
            across = plate.levels if part is Part.WEB else (-plate.width / 2, plate.width / 2)
            joined = Ply(plate.thickness, plate.grade, (given.gap / 2, math.inf), across, 1, True, segment.guids)
            packing = (max(each.thickness for each in own) - plate.thickness) / (2 if part is Part.WEB else 1)
            bolts = BoltGroup(along, lines, given.diameter, None, (joined, *plies), packing)
            plates.append(SplicedPlate(part, side, bolts))
    return Splice(girder.name, x, tuple(plates))


_Layout = tuple[tuple[float, ...], list[tuple[float, tuple[float, float], int]]]  # no lines if they do not fit


def _on_web(sections: list[SteelSection], given: GivenSplice) -> _Layout:
    bottom = max(section.web.levels[0] + section.root_radius for section in sections)
    top = min(section.web.levels[1] - section.root_radius for section in sections)
    lines = _centred((bottom + top) / 2, given.web_bolts[1], given.web_gauge or given.gauge)
    across = lines[0] - given.edge, lines[-1] + given.edge
    return lines * (across[0] >= bottom), [(given.web_covers, across, layer) for layer in (0, 2)]


def _on_flange(sections: list[SteelSection], part: Part, given: GivenSplice) -> _Layout:
    """Lines step inwards from the edges of the narrower flange."""
    is_top = part is Part.TOP_FLANGE
    (_, count), (outer, inner) = (
        (given.top_bolts, given.top_covers) if is_top else (given.bottom_bolts, given.bottom_covers)
    )
    half = min(section.of(part)[0].width for section in sections) / 2
    left = [half - given.edge - given.gauge * line for line in range(count // 2)]
    near = left[-1] - given.edge
    fits = near >= max(section.web.thickness / 2 + max(section.root_radius, _CLEAR_OF_WEB) for section in sections)
    covers = [(outer, (-half, half), 0), (inner, (-half, -near), 2), (inner, (near, half), 2)]
    return (*(-y for y in left), *left[::-1]) * fits, covers


def _centred(middle: float, count: int, step: float) -> tuple[float, ...]:
    return tuple(middle + step * (index - (count - 1) / 2) for index in range(count))


def given_connections(bridge: Bridge, criteria: Criteria) -> dict[int, GivenConnection]:
    """By the index of a cross-member. One with positions goes before one without."""
    starts = [bridge.girders[member.bay].extent[0] for member in bridge.cross_members]
    places = np.array([member.x[0] for member in bridge.cross_members]) - starts
    found: dict[int, GivenConnection] = {}
    for number, given in sorted(enumerate(criteria.connections, 1), key=lambda each: bool(each[1].x)):
        found |= dict.fromkeys(range(len(places)) if not given.x else (), given)
        for x in given.x:
            if not len(near := np.flatnonzero(np.abs(places - x) <= SAME_JOINT)):
                raise InputError(
                    f"{criteria.origin}, [[connections]] no. {number}: there is no cross-member at x_m = {x / M:g}."
                    " Measure it from the start of the steel."
                )
            found |= dict.fromkeys(near.tolist(), given)
    return found


def given_bolts(member: CrossMember, strut: Strut, given: GivenConnection) -> BoltGroup | str:
    """Centred on its web or upright leg; or why they cannot be."""
    parts = shapely.get_parts(strut.outline)
    plates = plates_of(parts[0])
    if plates is None or plates.kind == "tube" or len(parts) > 2:
        return "One of its struts has no flat web or leg to take the bolts of [[connections]]."
    _, bottom, _, top = strut.outline.bounds
    rows = tuple(given.gap + given.edge + given.pitch * row for row in range(given.bolts[0]))
    lines = _centred((bottom + top) / 2, given.bolts[1], given.gauge or given.pitch)
    if lines[-1] + given.diameter > top - (plates.flange[1] if plates.web else 0):
        return "The lines of bolts in [[connections]] do not fit one of its struts. Give it an entry with its own x_m."
    thickness = plates.web.t if plates.web else min((t for _, t in plates.outstands), default=0)
    guids = strut.guids or member.guids
    own = Ply(thickness or plates.thickness, strut.grade, (given.gap, math.inf), (bottom, top), 1, True, guids)
    across = lines[0] - given.edge, lines[-1] + given.edge
    plate = Ply(given.plate, given.steel or strut.grade, (-math.inf, rows[-1] + given.edge), across, 0, False)
    if len(parts) == 2:
        plies = [replace(own, layer=0), replace(plate, layer=1), replace(own, layer=2)]
    else:
        plies = [own, *(replace(plate, layer=layer) for layer in (0, 2)[: given.planes])]
    return BoltGroup(rows, lines, given.diameter, None, tuple(plies))
