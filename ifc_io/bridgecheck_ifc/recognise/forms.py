"""Trusses, arches and cable bridges, known by the lines of their members. Their decks are no girder bridges."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise, product, starmap
from typing import NamedTuple

import numpy as np
import shapely

from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.units import Array, M, Mask, Range
from bridgecheck_ifc.read.scene import Rods, Solid
from bridgecheck_ifc.read.transforms import cross
from bridgecheck_ifc.recognise.bodies import GAP, Body
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.frame_mesh import stretches
from bridgecheck_ifc.recognise.grouping import clusters, linked_groups
from bridgecheck_ifc.recognise.labels import Substance, labels_of
from bridgecheck_ifc.recognise.locate import Site

_SHORTEST_PIECE = 300.0
_WIDEST_STRAIGHT = 1.5 * M  # a wider solid may be curved, or a whole truss
_THICKEST_MEMBER = 2.5 * M
_LIGHTEST_MEMBER = 500.0  # mm² over its length; less is a railing's
_BESIDE = 5 * M  # the deck's edge
_JOINT = 900.0  # between the ends of members that meet
_LEAST_SLOPE = 0.03
_GREATEST_KINK = np.radians(25)
_FLATTEST_CURVE = 1 / 16  # its rise over its span
_LEAST_RISE = 2 * M
_SHALLOWEST_TRUSS = 1.1 * M
_TALLEST_PARAPET = 2.2 * M  # from the top of the steel
_LONGEST_PANEL = 15 * M
_SLIMMEST_POST, _SLIMMEST_CHORD = 200.0, 150.0  # of a Vierendeel girder, in its plane
_FLOOR = 2.5 * M  # the cross-girders between a truss and the stringers that it carries


class _Deck(NamedTuple):
    """Where the girders are, if any were found."""

    z: Range
    half_width: float

    def hangs_from(self, lines: Array) -> bool:
        """Whether they are over or under it or on both sides, and so not part of the next bridge."""
        y = lines[..., 1]
        return bool(len(y) and y.min() < self.half_width + _JOINT and y.max() > -self.half_width - _JOINT)


def form_around(deck: Deck, site: Site, rods: Sequence[Rods], criteria: Criteria) -> str | None:
    """The kind of bridge that carries this deck, unless it carries itself."""
    walls = np.concatenate(site.webs)
    levels = deck.walls.edges[walls] + (deck.wall_ends[walls] - deck.walls.ends[walls])[..., 2:]
    bottom, top, x = float(levels.min()), float(levels.max()), deck.wall_ends[walls, :, 0]
    (x0, y0, z0), (x1, y1, z1), reach = deck.low.T, deck.high.T, site.width / 2 + _BESIDE
    near = (x1 > x.min() - _BESIDE) & (x0 < x.max() + _BESIDE) & (y0 < reach) & (y1 > -reach)
    near &= (x1 - x0 > _SHORTEST_PIECE) & (z1 - z0 > 100) & ((z0 < bottom - 300) | (z1 > top + 300))
    members = []
    for index in np.flatnonzero(near):
        body = deck.bodies[index]
        is_barrier = body.labels.label == "equipment" and not body.labels.is_service and z0[index] > top
        if _may_be_member(body) and not is_barrier:
            members.append(body)
    cables = [each for each in _cables(rods) if labels_of(each.element, "", criteria).given in (None, "steel")]
    lines, is_steel = _lines(members, cables)
    lines = deck.axis.to_deck(lines) if len(lines) else lines
    near = (lines[..., 0].max(1) > x.min() - _BESIDE) & (lines[..., 0].min(1) < x.max() + _BESIDE)
    near &= np.abs(lines[..., 1]).min(1) < reach
    found = _Deck((bottom, top), site.width / 2)
    return _form(lines[near], is_steel[near], found) or _vierendeel(deck, found, (x.min(), x.max()))


def form_of(bodies: Sequence[Body], rods: Sequence[Rods]) -> str | None:
    """Of the steel of a model in which no deck was found, seen square to the way that most of it runs."""
    lines, _ = _lines([body for body in bodies if _may_be_member(body) and _is_steel(body)], _cables(rods))
    if not len(lines):
        return None
    runs = (lines[:, 1] - lines[:, 0]) @ np.array([1, 1j, 0])
    runs = runs[np.abs(runs) > _SHORTEST_PIECE]
    # Four times the angle finds the grid of the members, and the bridge runs along the longer of its two ways.
    way = np.exp(1j * np.angle((runs**4 / np.abs(runs) ** 3).sum()) / 4)
    plan = (lines - lines[0, 0]) @ np.array([1, 1j, 0]) / way
    length, width = (np.ptp(np.quantile(each, (0.02, 0.98))) for each in (plan.real, plan.imag))
    plan = plan if length > width else plan * 1j
    if max(length, width) < 2 * min(length, width):  # a building
        return None
    return _form(np.stack([plan.real, plan.imag, lines[..., 2]], -1), np.ones(len(lines), bool), None)


def _may_be_member(body: Body) -> bool:
    is_light = body.volume < _LIGHTEST_MEMBER * body.size and body.size < 5 * M
    is_finish = body.substance in (Substance.ASPHALT, Substance.OTHER)
    return body.labels.given in (None, "steel") and body.thickness < _THICKEST_MEMBER and not (is_light or is_finish)


def _is_steel(body: Body) -> bool:
    return body.may_be_steelwork or body.labels.substance is Substance.STEEL


def _cables(all_rods: Iterable[Rods]) -> Iterator[Rods]:
    for rods in all_rods:
        if not rods.element.ifc_class.startswith("IfcReinforcing"):
            rises = np.ptp(rods.paths[..., 2], axis=1) > _LEAST_RISE
            if rises.any():
                yield replace(rods, paths=rods.paths[rises])


def _lines(bodies: Iterable[Body], cables: Iterable[Rods]) -> tuple[Array, Mask]:
    """(n, 2, 3): the axes of straight members and the edges of all others, and which of them are of steel."""
    found = [(_lines_of(body.solid), _is_steel(body)) for body in bodies]
    for paths in (rods.paths for rods in cables):
        legs, chords = np.stack([paths[:, :-1], paths[:, 1:]], 2), paths[:, (0, -1)]
        lengths = np.linalg.norm(np.diff(legs, axis=2), axis=-1).sum((1, 2))
        is_straight = lengths < 1.002 * np.linalg.norm(chords[:, 1] - chords[:, 0], axis=1)
        found += [(chords[is_straight], True), (legs[~is_straight].reshape(-1, 2, 3), True)]
    is_steel = np.repeat(np.array([steel for _, steel in found], bool), [len(lines) for lines, _ in found])
    return np.concatenate([np.zeros((0, 2, 3)), *(lines for lines, _ in found)]), is_steel


def _lines_of(solid: Solid) -> Array:
    centre = solid.vertices.mean(0)
    points = solid.vertices - centre
    axes = np.linalg.eigh(points.T @ points)[1]
    local = points @ axes
    _, width, length = np.ptp(local, axis=0)
    if width < min(length / 5, _WIDEST_STRAIGHT):
        return (centre + axes[:, 2] * np.array([[local[:, 2].min()], [local[:, 2].max()]]))[None]
    a, b, c = points[solid.triangles.T]
    normals = cross(b - a, c - a)
    normals = np.repeat(normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9), 3, axis=0)
    edges = np.sort(solid.triangles[:, (0, 1, 1, 2, 2, 0)].reshape(-1, 2), axis=1)
    order = np.lexsort(edges.T)
    edges, normals = edges[order], normals[order]
    is_crease = (edges[1:] == edges[:-1]).all(1) & (np.abs((normals[1:] * normals[:-1]).sum(1)) < 0.998)
    return solid.vertices[edges[1:][is_crease]]


def _form(lines: Array, is_steel: Mask, deck: _Deck | None) -> str | None:
    lines = np.where((lines[:, 0, 0] > lines[:, 1, 0])[:, None, None], lines[:, ::-1], lines)
    run, aside, rise = np.abs(lines[:, 1] - lines[:, 0]).T
    sloping = (run > 100) & (aside < run) & (rise > _LEAST_SLOPE * run)
    return (
        _curved(lines[sloping & (rise < 2 * run)], deck)
        or _truss(lines[sloping & is_steel & (rise > 0.5 * run) & (rise < 4 * run) & (run < _LONGEST_PANEL)], deck)
        or _stayed(lines[sloping & (rise > 0.12 * run) & (rise > 1.5 * _LEAST_RISE) & (run > 2.5 * _LEAST_RISE)], deck)
    )


def _curved(lines: Array, deck: _Deck | None) -> str | None:
    found: dict[str, list[Array]] = {}
    for curve, rise, is_arch in _curves(list(_halves(lines))):
        low, high = curve[..., 2].min(), curve[..., 2].max()
        if deck is None:
            name = "an arch bridge" if is_arch else "a suspension bridge"
        elif high > deck.z[1] + _LEAST_RISE and low < deck.z[1] + rise / 2 + _FLOOR:
            name = "a tied or through arch bridge" if is_arch else "a suspension bridge"
        elif is_arch and low < deck.z[0] - _LEAST_RISE / 2 and high > deck.z[0] - rise / 2 - _FLOOR:
            name = "a deck arch bridge"
        else:
            continue
        found.setdefault(name, []).append(curve)
    return next((name for name, each in found.items() if not deck or deck.hangs_from(np.concatenate(each))), None)


def _curves(halves: list[Array]) -> Iterator[tuple[Array, float, bool]]:
    """Each arch or main cable, its rise or sag, and whether it is an arch.

    A rising and a falling half both bend as their common parabola does, unlike the legs of V-shaped piers. The cable
    from a single tower has only one half.
    """
    for first, second in product(halves, halves):
        (start, inner), (other, end) = ((half[..., 0].min(), half[..., 0].max()) for half in (first, second))
        rises = bool(first[0, 1, 2] > first[0, 0, 2])
        if first is second:
            (bend, misfit), rise = _parabola(first), float(np.ptp(first[..., 2]))
            sag = bend * (end - start) ** 2 / 4
            if end - start > _LONGEST_PANEL and rise > 3 * _LEAST_RISE and sag > max(0.1 * rise, 3 * misfit):
                yield first, rise, False
        elif rises != (second[0, 1, 2] > second[0, 0, 2]) and -2 * _JOINT < other - inner < 0.35 * (end - start):
            both = np.concatenate([first, second])
            bend, misfit = _parabola(both)
            rise = abs(bend) * (end - start) ** 2 / 4
            fits = rise > max(_LEAST_RISE, _FLATTEST_CURVE * (end - start)) and misfit < 0.05 * rise + _JOINT / 2
            if fits and rises == (bend < 0) and all(_parabola(half)[0] / bend > 0.4 for half in (first, second)):
                yield both, rise, rises


def _halves(lines: Array) -> Iterator[Array]:
    """Chains of lines that continue one another in elevation, all rising or all falling."""
    if not len(lines):
        return
    lines = lines[np.unique((lines / (_JOINT / 3)).round().reshape(-1, 6), axis=0, return_index=True)[1]]
    step = lines[:, 1] - lines[:, 0]
    angles = np.arctan2(step[:, 2], step[:, 0])
    starts, ends = (shapely.points(lines[:, end, ::2]) for end in (0, 1))
    a, b = shapely.STRtree(starts).query(ends, "dwithin", _JOINT).reshape(2, -1)
    linked = (np.abs(angles[a] - angles[b]) < _GREATEST_KINK) & (angles[a] * angles[b] > 0)
    for chain in linked_groups(len(lines), a[linked], b[linked]):
        if len(chain) > 1 and np.ptp(lines[chain, :, 0]) > 2 * _LEAST_RISE and np.ptp(lines[chain, :, 2]) > _JOINT:
            yield lines[chain]


def _parabola(lines: Array) -> tuple[float, float]:
    """Its coefficient of x², and how far most of the lines' ends lie from it."""
    x, z = (lines - lines[0, 0]).reshape(-1, 3)[:, ::2].T / M
    powers = np.vander(x, 3)
    terms = np.linalg.lstsq(powers, z, rcond=None)[0]
    return float(terms[0]) / M, float(np.quantile(np.abs(powers @ terms - z), 0.8)) * M


def _truss(lines: Array, deck: _Deck | None) -> str | None:
    """Diagonals that follow one another along the deck, for longer than those of any pier or braced bay."""
    low, high = np.sort(lines[..., 2], axis=1).T
    tall = high - low > _SHALLOWEST_TRUSS
    if deck:
        tall &= (low < deck.z[1] + _JOINT / 2) & (high > deck.z[0] - _FLOOR)
        tall &= (low < deck.z[1] - 100) | (high > deck.z[1] + _TALLEST_PARAPET)
    lines = lines[tall]
    rows, row = stretches(lines[..., 0], 1.5 * _JOINT)
    trusses = []
    for number, (start, end) in enumerate(rows.tolist()):
        own = lines[row == number]
        if end - start > max(3.3 * np.median(own[:, 1, 0] - own[:, 0, 0]), 8 * M):
            trusses.append(own)
    if not trusses or (deck and not deck.hangs_from(np.concatenate(trusses))):
        return None
    if deck is None:
        return "a truss bridge"
    above = np.concatenate(trusses)[..., 2].max() - deck.z[1]
    return f"a {'deck' if above < _JOINT / 2 else 'half-through' if above < 4.5 * M else 'through'} truss bridge"


def _vierendeel(deck: Deck, girders: _Deck, extent: Range) -> str | None:
    """At least three open panels in a row, between stout posts that reach the girders' level and two chords."""
    (x0, y0, z0), (x1, y1, z1), (bottom, top) = deck.low.T, deck.high.T, girders.z
    near = (
        (x1 > extent[0]) & (x0 < extent[1]) & (y0 < girders.half_width + _JOINT) & (y1 > -girders.half_width - _JOINT)
    )
    is_post = near & (x1 - x0 > _SLIMMEST_POST - 1) & (np.maximum(x1 - x0, y1 - y0) < _WIDEST_STRAIGHT)
    is_post &= (z1 - z0 > _SHALLOWEST_TRUSS) & (z0 < (bottom + top) / 2) & (z1 > bottom - _JOINT)
    is_post &= (z0 < bottom - _JOINT) | (z1 > top + _JOINT / 2)
    posts = np.array([body for body in np.flatnonzero(is_post) if _may_be_member(deck.bodies[body])], int)
    if len(posts) < 4:
        return None
    is_chord = (z1 - z0 > _SLIMMEST_CHORD - 1) & (y1 - y0 < _WIDEST_STRAIGHT) & deck.where(_may_be_member)

    def is_panel(a: int, b: int) -> bool:
        x, y = deck.centroids[[a, b], :2].mean(0)
        low, high = (z0[a] + z0[b]) / 2, (z1[a] + z1[b]) / 2
        own = (x0 < x + GAP) & (x1 > x - GAP) & (y0 < y) & (y1 > y)
        levels = np.array([[low], [(low + high) / 2], [high]])
        below, filling, above = own & (z0 < levels + _SLIMMEST_CHORD) & (z1 > levels - _SLIMMEST_CHORD)
        has_chords = (below & is_chord).any() and (above & is_chord).any()
        return bool(has_chords and not filling.any() and x0[b] - x1[a] < _LONGEST_PANEL)

    for row in (posts[group] for group in clusters(deck.centroids[posts, 1], _JOINT / 2)):
        # Of the plates of one post, the nearest to the middle of the row.
        aside = np.abs(deck.centroids[:, 1] - deck.centroids[row, 1].mean())
        each_post = (min(row[group], key=aside.__getitem__) for group in clusters(deck.centroids[row, 0], _JOINT))
        if any(is_open and len(list(run)) > 2 for is_open, run in groupby(starmap(is_panel, pairwise(each_post)))):
            return "a Vierendeel girder bridge"
    return None


def _stayed(lines: Array, deck: _Deck | None) -> str | None:
    """Long lines that rise from the deck, and have their feet in at least two places."""
    feet = np.where(lines[:, :1, 2] < lines[:, 1:, 2], lines[:, 0], lines[:, 1])
    if deck:
        from_deck = (feet[:, 2] > deck.z[0] - _FLOOR) & (feet[:, 2] < deck.z[1] + _LEAST_RISE)
        stays = from_deck & (lines[..., 2].max(1) > deck.z[1] + 1.5 * _LEAST_RISE)
        found = deck.hangs_from(feet[stays]) and np.ptp(feet[stays, 0]) > _FLOOR
    else:
        found = len(np.unique((feet[np.ptp(lines[..., 2], axis=1) > 4 * _LEAST_RISE, 0] / _FLOOR).round())) >= 4
    return "a cable-stayed bridge" if found else None
