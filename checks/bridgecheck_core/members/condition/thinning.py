"""From the bridge as built and its losses to the steel that is left."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Polygon, affinity

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.condition import Component, Kind, Loss, Site, Thinning, total
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.girder import Girder, Segment, Stiffener
from bridgecheck_core.model.section import Part, SteelSection, thickness_left
from bridgecheck_core.model.units import Range
from bridgecheck_core.sections.outline import FAR
from bridgecheck_core.sections.strut_plates import plates_of

SHORTEST_PATCH = 10.0  # so that it has stations of its own
_WEB_WITH_STIFFENER = 15  # thicknesses of the web, on each side
_FLANGE_OF = {Component.TOP_ANGLES: Part.TOP_FLANGE, Component.BOTTOM_ANGLES: Part.BOTTOM_FLANGE}
_WALLS = Component.TOP_FLANGE, Component.WEB, Component.BOTTOM_FLANGE
_THINNEST_WALL = 0.5  # that an outline keeps, so that it stays in one piece


def as_found(bridge: Bridge) -> Bridge:
    """It has the same pieces as the bridge as built, and remembers their original sizes."""
    if not (losses := bridge.condition.losses):
        return bridge
    return replace(
        bridge,
        girders=tuple(_girder(girder, losses) for girder in bridge.girders),
        cross_members=tuple(_cross_member(bridge, member) for member in bridge.cross_members),
    )


def plates_named(section: SteelSection, part: Component, number: int | None = None) -> list[int]:
    """Their places in the section, from the web outwards. Angles are the first plate of a riveted flange."""
    own = [index for index, plate in enumerate(section.plates) if plate.part is Part(_FLANGE_OF.get(part, part))]
    angles = own[:1] if section.angles and part is not Component.WEB else []
    if part in _FLANGE_OF:
        return angles
    plates = own[len(angles) :]
    return (plates or angles) if number is None else plates[number : number + 1]


def walls_of(strut: Strut, part: Component | None = None) -> list[float]:
    """The thicknesses of its plates. Only an upright I has parts."""
    found = []
    for plates in filter(None, map(plates_of, shapely.get_parts(strut.outline))):
        if part and plates.web and is_upright_i(strut):
            found += [(plates.outstands[2], plates.web, plates.outstands[0])[_WALLS.index(part)].t]
        else:
            found += [plates.thickness, *(flat.t for flat in (*plates.outstands, *plates.walls, plates.web) if flat)]
    return found


def is_upright_i(strut: Strut) -> bool:
    plates = plates_of(strut.outline) if isinstance(strut.outline, Polygon) else None
    return bool(plates and plates.kind == "I" and plates.web)


def holes(bridge: Bridge) -> Iterator[Site]:
    """Where nothing is left of a plate of a bridge as found."""
    for girder in bridge.girders:
        for segment in girder.segments:
            for each in segment.thinning:
                ends = (segment.section_at(x).plates[each.plate] for x in (each.start + 1, each.end - 1))
                if any(plate.thickness <= thickness_left(0, 0) for plate in ends):
                    yield Site(Kind.GIRDER, girder.name, (each.start, each.end))
        for stiffener in (each for each in girder.stiffeners if each.thickness <= thickness_left(0, 0)):
            yield Site(Kind.STIFFENER, girder.name, (stiffener.x, stiffener.x))
    for member in bridge.cross_members:
        if any(min(walls_of(strut), default=FAR) < 1.1 * _THINNEST_WALL for strut in member.struts if strut.built):
            yield Site(Kind.CROSS_MEMBER, bridge.girders[member.bay].name, (member.x[0], member.x[0]))


def _girder(girder: Girder, losses: Sequence[Loss]) -> Girder:
    def stiffener(built: Stiffener) -> Stiffener:
        loss = total([each for each in losses if each.site.touches(Kind.STIFFENER, girder.name, built.x)])
        left = thickness_left(built.thickness, loss)
        return replace(built, thickness=left, lost=built.thickness - left) if loss else built

    own = [each for each in losses if (each.site.kind, each.site.girder) == (Kind.GIRDER, girder.name)]
    segments = (
        replace(segment, thinning=tuple(each for loss in own for each in _thinning(girder, segment, loss)))
        for segment in girder.segments
    )
    return replace(girder, segments=tuple(segments), stiffeners=tuple(map(stiffener, girder.stiffeners)))


def _thinning(girder: Girder, segment: Segment, loss: Loss) -> Iterator[Thinning]:
    """A flange of several plates loses from its widest, and from the next widest what that one cannot give."""
    section, site = segment.sections[0], loss.site
    for part in [site.part] if site.part else Component:
        start, end = _reach(girder, site.extent) if part is Component.WEB else site.extent
        short = max(SHORTEST_PATCH - (end - start), 0) / 2
        start, end = start - short, end + short
        if start >= segment.end or end <= segment.start:
            continue
        measured, future = loss.measured, loss.future
        plates = plates_named(section, part, site.plate)
        for index in sorted(plates, key=lambda index: (-round(section.plates[index].width), -index)):
            if measured or future:
                yield Thinning(max(start, segment.start), min(end, segment.end), index, measured, future)
            thickness = section.plates[index].thickness
            measured, future = max(measured - thickness, 0), min(future, max(measured + future - thickness, 0))


def _reach(girder: Girder, extent: Range) -> Range:
    """A thin patch of web is carried on to any stiffener or support that bears on it: those are verified at a point."""
    start, end = extent
    webs = [girder.segment_at(x).built_at(x).web for x in extent]
    strip, spread = _WEB_WITH_STIFFENER * max(web.thickness for web in webs), max(web.width for web in webs) / 2
    posts = [(each.x, strip + each.thickness / 2) for each in girder.stiffeners]
    bare = [(each.x, spread) for each in girder.supports if all(abs(each.x - x) > strip for x, _ in posts)]
    near = [x for x, reach in (*posts, *bare) if start - reach < x < end + reach]
    return min([start, *near]), max([end, *near])


def _cross_member(bridge: Bridge, member: CrossMember) -> CrossMember:
    place = Kind.CROSS_MEMBER, bridge.girders[member.bay].name, member.x[0]
    if not (own := [each for each in bridge.condition.losses if each.site.touches(*place)]):
        return member
    struts = (
        _strut(strut, [each for each in own if strut in member.struts_of(each.site.guids)]) for strut in member.struts
    )
    return replace(member, struts=tuple(struts))


def _strut(strut: Strut, losses: Sequence[Loss]) -> Strut:
    """Along its whole length. One of no known shape is left as it is, since it is not checked."""
    if not (total(losses) and walls_of(strut)):
        return strut

    def lost(part: Component | None) -> float:
        own = [each for each in losses if not part or each.site.part in (part, None)]
        return min(total(own), min(walls_of(strut, part)) - _THINNEST_WALL)

    if is_upright_i(strut):
        outline = _thinned_i(strut, *map(lost, _WALLS))
    else:
        outline = strut.outline.buffer(-lost(None) / 2, join_style="mitre")
    u, v = outline.centroid.coords[0]
    rise = v - strut.outline.centroid.y
    start, end = ((y, z + rise) for y, z in (strut.start, strut.end))
    return replace(strut, start=start, end=end, outline=affinity.translate(outline, -u, -v), built=strut)


def _thinned_i(strut: Strut, top: float, web: float, bottom: float) -> Polygon:
    """The flanges lose from their outer faces, and the web from both of its own."""
    outline, (_, low, _, high) = strut.outline, strut.outline.bounds
    (upper,), (lower,) = (walls_of(strut, part) for part in (Component.TOP_FLANGE, Component.BOTTOM_FLANGE))
    between = shapely.box(-FAR, low + lower, FAR, high - upper)
    narrower = affinity.translate(outline, web / 2) & affinity.translate(outline, -web / 2) & between
    flanges = (outline - between) & shapely.box(-FAR, low + bottom, FAR, high - top)
    parts = [part for part in shapely.get_parts([flanges, narrower]) if part.area]
    return shapely.union_all(parts, grid_size=1e-3).simplify(1e-3)
