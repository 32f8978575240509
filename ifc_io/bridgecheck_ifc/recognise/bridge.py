"""The steps from a scene to a Bridge."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from shapely.errors import GEOSException

from bridgecheck_core.model.bridge import Bridge, Role
from bridgecheck_core.model.connection import as_connected
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.slab import BarLayer, Slab
from bridgecheck_core.model.units import M
from bridgecheck_ifc.read.scene import Element, Scene
from bridgecheck_ifc.recognise import stated_bars
from bridgecheck_ifc.recognise.alignment import Alignment
from bridgecheck_ifc.recognise.bars import find_bars
from bridgecheck_ifc.recognise.bodies import Body, bodies_of
from bridgecheck_ifc.recognise.bolts import find_fasteners
from bridgecheck_ifc.recognise.bottom_slabs import find_bottom_slabs
from bridgecheck_ifc.recognise.covers import seated_on_flange, set_covers_aside
from bridgecheck_ifc.recognise.cross_members import find_cross_members
from bridgecheck_ifc.recognise.cross_structure import (
    find_boxes,
    held_by_diaphragms,
    require_single_cells,
    under_the_plate,
)
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.deck_beams import find_deck_beams
from bridgecheck_ifc.recognise.girders import find_girders
from bridgecheck_ifc.recognise.joints import find_joints
from bridgecheck_ifc.recognise.layout import Floor, Layout
from bridgecheck_ifc.recognise.leftovers import Leftovers, carriageway_of
from bridgecheck_ifc.recognise.legs import report_inclined_legs
from bridgecheck_ifc.recognise.locate import Search, Site, find_decks, has_steel_elsewhere
from bridgecheck_ifc.recognise.locate_plated import probe_plated
from bridgecheck_ifc.recognise.refusal import refusal, refuse_other_forms
from bridgecheck_ifc.recognise.remarks import foreign_steels, missing_facts, oddities, superseded_steels
from bridgecheck_ifc.recognise.rods import placed_rods
from bridgecheck_ifc.recognise.slab import SlabFinder
from bridgecheck_ifc.recognise.steel_deck import find_steel_deck
from bridgecheck_ifc.recognise.stray_bearings import named_bearings, report_idle_bearings, require_girders_on_bearings
from bridgecheck_ifc.recognise.studs import with_studs
from bridgecheck_ifc.recognise.walls import find_walls
from bridgecheck_ifc.recognise.web_lines import web_line

_OFF_CENTRE = 10.0
# The I-girders may lie beside or across boxes, or their slab may be the surfacing of a steel deck.
_SIGNS_OF_ANOTHER_FORM = ("unplaced_member", "stray_bearing", "implausible_size")


def recognise(scene: Scene, criteria: Criteria) -> Bridge:
    """Raises InputError."""
    try:
        return _recognise(scene, criteria)
    except GEOSException as error:
        raise InputError(
            f"{scene.names}: its solids cannot be cut into sections, since some are degenerate or cross themselves"
            f" ({error}). Export the deck alone, as plain solids."
        ) from None


def _recognise(scene: Scene, criteria: Criteria) -> Bridge:
    bodies = bodies_of(scene, criteria)
    search = find_decks(bodies, find_walls(bodies))
    # Cross-girders under a slab look like a short, wide deck.
    if not search.sites or any(site.is_squat for site in search.sites):
        search = _with_plated_decks(search, bodies)
    elif has_steel_elsewhere(search.sites, bodies):
        more = _with_plated_decks(search, bodies).sites
        search.sites += [a for a in more if not any(a.contains(b) or b.contains(a) for b in search.sites)]
    if not search.sites:
        raise refusal(scene, bodies, search)
    site = _chosen(search.sites, scene, criteria)
    bridge = _measured(scene, criteria, bodies, search, site)
    if site.layout == Layout() and any(finding.id in _SIGNS_OF_ANOTHER_FORM for finding in bridge.findings):
        for other in _with_plated_decks(search, bodies).sites:
            if other is not site and other.contains(site):
                search.sites[search.sites.index(site)] = other
                return _measured(scene, criteria, bodies, search, other)
    return bridge


def _with_plated_decks(search: Search, bodies: list[Body]) -> Search:
    """With boxes, troughs, steel decks and half-through girders, and without what is only a part of one."""
    more = find_decks(bodies, find_walls(bodies, leaning=True), probe_plated)
    found = [site for site in more.sites if site.layout.floor is not Floor.SLAB or site.layout.joined_webs]
    kept = [site for site in search.sites if not any(other.contains(site) for other in found)]
    sites = sorted([*kept, *found], key=lambda site: site.rank)
    return replace(search, sites=sites, box_girder=search.box_girder or more.box_girder)


def _measured(scene: Scene, criteria: Criteria, bodies: list[Body], search: Search, site: Site) -> Bridge:
    alignment = _directed(site, criteria)
    layout = site.layout if alignment is site.alignment else site.layout.reversed()
    # The search saw only a few cuts. If they missed the middle of the slab, measure once more from there.
    fasteners = None
    for last_try in (False, True):
        deck = Deck(alignment.axis, bodies, site.walls)
        refuse_other_forms(scene, deck, site, criteria)
        require_single_cells(layout, scene.names)
        fasteners = fasteners or find_fasteners(scene, deck, criteria)
        lines = sorted((web_line(deck, web) for web in site.webs), key=lambda line: line.offset)
        set_covers_aside(deck, lines, fasteners)
        bearings = named_bearings(deck, lines, site.width)
        if not criteria.supports and not layout.joined_webs:
            require_girders_on_bearings(deck, lines, bearings, scene.names)
        girders, skew = find_girders(deck, lines, layout, criteria)
        report_idle_bearings(deck, girders, bearings, skew)
        finder = SlabFinder(deck, girders, skew, layout.drop)
        steel_deck = None if layout.has_slab else find_steel_deck(deck, girders, lines, layout, skew)
        if not (zones := finder.zones() if layout.has_slab else steel_deck.as_slab.zones if steel_deck else ()):
            raise refusal(scene, bodies, replace(search, girders_under_slab=0))
        if last_try or abs(middle := sum(Slab(zones).edges) / 2) < _OFF_CENTRE:
            break
        alignment = alignment.moved_left(middle)
    assert fasteners
    rods = placed_rods(fasteners.other_rods, deck.axis, criteria)
    girders = [with_studs(g, deck.tops[g.name], seated_on_flange(deck, g, rods), criteria) for g in girders]
    if steel_deck and any(girder.stud_guids for girder in girders):
        raise refusal(scene, bodies, replace(search, box_girder=False, girders_under_slab=0, bare_girders=len(girders)))
    slab, bars_in_slab = Slab(zones), set()
    if layout.has_slab:
        bars = find_bars(rods, zones, lambda along: finder.seats(along)[0], skew)
        slab = Slab(zones, bars.layers, bars.other_kg, find_bottom_slabs(deck, girders, skew, zones[0].grade))
        slab, bars_in_slab = replace(slab, layers=_all_layers(deck, scene, slab, girders, skew, criteria)), bars.in_slab
    boxes = find_boxes(deck, girders, layout, slab, skew, rods)
    girders = held_by_diaphragms(girders, boxes)
    open_bays = [bay for bay in range(len(girders) - 1) if bay not in layout.box_bays]
    cross_members = find_cross_members(deck, girders, slab, skew, rods, open_bays)
    if steel_deck:
        steel_deck = replace(steel_deck, beams=find_deck_beams(deck, girders, steel_deck.plates, layout.box_bays, skew))
        cross_members = under_the_plate(cross_members, steel_deck.beams)
    joints = find_joints(deck, girders, lines, cross_members, fasteners)
    report_inclined_legs(deck, girders, skew)

    leftovers = Leftovers(deck, girders, slab, skew, [other for other in search.sites if other is not site], layout)
    leftovers.add_bodies()
    studs = {guid for girder in girders for guid in girder.stud_guids}
    studs |= {guid for member in cross_members for guid in member.stud_guids}
    leftovers.add_rods(rods, bars_in_slab, studs)
    leftovers.add_rods(placed_rods(fasteners.rods, deck.axis, criteria), set(), studs, are_bolts=True)
    for unread in scene.unread:
        leftovers.add_unread(unread, criteria)
    weights = (*leftovers.weights, *finder.upstands)
    element = bodies[site.walls.body[site.webs[0][0]]].element
    bridge = Bridge(
        name=element.bridge or element.model.project_name or element.model.name,
        axis=deck.axis,
        girders=tuple(girders),
        slab=slab,
        skew=skew,
        radius=alignment.radius,
        cross_members=cross_members,
        weights=weights,
        carriageway=carriageway_of(weights, slab),
        elements=leftovers.uses(scene),
        joints=joints,
        composite=layout.floor is Floor.SLAB,
        top_flanges_held=not layout.is_half_through,
        boxes=boxes,
        steel_deck=steel_deck,
        half_through=layout.is_half_through,
    )
    findings = (*deck.findings, *leftovers.findings(criteria), *oddities(bridge, scene, criteria))
    assumptions = (*missing_facts(bridge, scene), *superseded_steels(deck), *foreign_steels(deck))
    return as_connected(replace(bridge, findings=tuple(dict.fromkeys(findings)), assumptions=assumptions), criteria)


def _chosen(sites: list[Site], scene: Scene, criteria: Criteria) -> Site:
    number = criteria.bridge or (1 if len(sites) == 1 else 0)
    if 1 <= number <= len(sites):
        return sites[number - 1]
    listed = "; ".join(
        f"{index}: {len(site.webs)} girders, {site.length / M:.0f} m long, around"
        f" ({site.ends[:, 0].mean() / M:.0f}, {site.ends[:, 1].mean() / M:.0f})"
        for index, site in enumerate(sites, 1)
    )
    raise InputError(
        f"{scene.names} holds {len(sites)} bridge{'s' * (len(sites) > 1)}"
        f" ({listed})."
        " Choose one by its number, with --bridge or model.bridge in the criteria."
    )


def _directed(site: Site, criteria: Criteria) -> Alignment:
    """From west to east, or from south to north if that is nearer the truth, unless the criteria name the start."""
    first, last = site.ends[:, :2]
    if criteria.start_near is not None:
        forward = np.linalg.norm(first - criteria.start_near) <= np.linalg.norm(last - criteria.start_near)
    else:
        east, north = last - first
        forward = (east if abs(east) > abs(north) - 1 else north) > 0
    return site.alignment if forward else site.alignment.reversed()


def _all_layers(
    deck: Deck, scene: Scene, slab: Slab, girders: Sequence[Girder], skew: float, criteria: Criteria
) -> tuple[BarLayer, ...]:
    """In each direction, the first of these that has any: the criteria, modelled bars, property sets."""
    extents = deck.skewed_extents(skew)
    covered: dict[Element, tuple[float, float]] = {}
    for index, roles in deck.roles.items():
        if Role.SLAB in roles:
            start, end = covered.get(element := deck.bodies[index].element, extents[index])
            covered[element] = float(min(start, extents[index, 0])), float(max(end, extents[index, 1]))
    covered |= {u.element: slab.extent for u in scene.unread if u.element.ifc_class.startswith("IfcReinforcing")}
    steel_start = float(np.mean([girder.extent[0] - skew * girder.offset for girder in girders]))
    layers: list[BarLayer] = []
    for more in (
        stated_bars.given_layers(slab, skew, steel_start, criteria),
        slab.layers,
        stated_bars.described_layers(slab, skew, covered.items(), criteria),
        stated_bars.assumed_layers(slab, skew),
    ):
        known = {layer.direction for layer in layers}
        layers += [layer for layer in more if layer.direction not in known]
    return tuple(layers)
