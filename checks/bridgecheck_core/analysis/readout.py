"""The effects that an analysis reports, as linear functions of its solution.

Effects are an array (2, columns). A column's two values act together:

    station of a girder   moment, sagging     shear, dM/dx
    support or prop       slope of w          reaction
    twist at a support    slope of w, leftward torque that the bearing takes, if it holds the girder upright
    mark on a girder      torque              deflection, downwards
    end of a cross-member moment, sagging     shear, from right to left

The shear of a box's web includes its part of the torsion. Two webs on one bearing each have half of its reaction.
Each box and trough has further columns, which its distortion fills.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from bridgecheck_core.analysis.boxes.spine import Spine
from bridgecheck_core.analysis.members import ACROSS, ALONG, Members
from bridgecheck_core.analysis.mesh import Chain, Mesh
from bridgecheck_core.analysis.paths import Path, cubics, paths_of
from bridgecheck_core.model.units import Array, Indices

_MARKS_IN_A_SPAN = 10


@dataclass(frozen=True, eq=False)
class Columns:
    """Those of one continuous length of girder."""

    chain: Chain
    stations: slice
    supports: slice
    props: slice
    twists: slice  # one for each support
    marks: slice
    mark_x: Array


@dataclass(frozen=True)
class Solution:
    """Each array has a last axis for the load cases."""

    forces: Array  # (members × 3)
    movements: Array  # (freedoms)
    from_strips: Array  # the loads that the slab's strips put on the nodes
    reactions: Array

    def stacked(self) -> Array:
        return np.concatenate([self.forces, self.movements, self.from_strips, self.reactions])


@dataclass(frozen=True, eq=False)
class Weights:
    """What each part of a solution adds to some effects. Its cases are their columns' two values in turn."""

    members: Indices  # those that count, and the only ones that `on.forces` has, as (members, 3)
    first: int  # the freedom that the other parts start at; they end with the last that counts
    on: Solution


@dataclass(frozen=True, eq=False)
class Direct:
    """What a load does to the stations of the member that it stands on, with the nodes held still."""

    x: Array
    start: Array  # of the member, or of the overhang that the station lies on
    end: Array
    side: Indices  # -1 or 1 on an overhang, else 0
    stretch: Array  # true length for each unit of x

    def __getitem__(self, rows: slice) -> "Direct":
        return Direct(self.x[rows], self.start[rows], self.end[rows], self.side[rows], self.stretch[rows])

    def influence(self, x: Array) -> Array:
        """(2, stations, x), for x that is common or has a row for each station."""
        at, start, end, side = (values[:, None] for values in (self.x, self.start, self.end, self.side))
        length = np.where(side == 0, end - start, 1.0)
        origin = np.where(side == 0, start, at)
        value, slope = cubics((x - origin) / length)[:2]
        value = np.where(side == 0, value, side > 0)
        slope = np.where(side == 0, slope * length, (x - origin) * (side > 0))
        moment = ((at - origin) * value - slope - np.maximum(at - x, 0)) * self.stretch[:, None]
        return np.stack([moment, value - (x < at)]) * ((x >= start) & (x < end))


class Readout:
    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.members = mesh, Members(mesh)
        self.paths = paths_of(mesh, self.members)
        self.lines: list[Columns] = []
        self.count = 0
        for chain in mesh.chains:
            marks = _marks(chain)
            places = chain.line.stations.x, chain.line.supports, chain.props, chain.line.supports, marks
            stations, supports, props, twists, at_marks = (self._more(len(x)) for x in places)
            self.lines.append(Columns(chain, stations, supports, props, twists, at_marks, marks))
        self.bracing = self._more(2 * len(mesh.cross_members))
        self.spines = [Spine(mesh, pair) for pair in mesh.pairs]
        self.rungs = [self._more(3 * len(spine.x)) for spine in self.spines]
        self.direct = [self._direct(chain) for chain in mesh.chains]

        # Where the parts of a stacked solution begin.
        self._movements, self._from_strips, self._reactions = (
            3 * len(mesh.ends) + self.members.size * part for part in range(3)
        )
        self._terms: list[Array] = []
        for columns, direct in zip(self.lines, self.direct, strict=True):
            self._read_stations(columns, direct)
            self._read_supports(columns)
            self._read_marks(columns, self.paths[columns.chain.girder])
        self._read_bracing()
        for spine in self.spines:
            self._read_shear_flow(spine)
        rows, sources, weights = np.hstack(self._terms)
        order = np.argsort(rows, kind="stable")
        self._rows, self._sources, self._weights = rows[order].astype(int), sources[order].astype(int), weights[order]

    def effects(self, solution: Solution) -> Array:
        """(cases, 2, columns), but for what `direct` adds."""
        terms = solution.stacked()[self._sources] * self._weights[:, None]
        starts = np.flatnonzero(np.diff(self._rows, prepend=-1))
        found = np.zeros((2 * self.count, terms.shape[1]))
        found[self._rows[starts]] = np.add.reduceat(terms, starts)
        return found.reshape(self.count, 2, -1).T

    def weights(self, columns: slice) -> Weights:
        terms = slice(*np.searchsorted(self._rows, (2 * columns.start, 2 * columns.stop)))
        sources, cases, values = self._sources[terms], self._rows[terms] - 2 * columns.start, self._weights[terms]
        part, freedom = np.divmod(sources - self._movements, self.members.size)
        is_force, ends = part < 0, self.mesh.ends
        is_near = np.asarray(np.isin(ends, freedom[part > 0] // 3).any(1))
        is_near[sources[is_force] // 3] = True
        members = np.flatnonzero(is_near)
        nodes = np.r_[ends[members].ravel(), freedom[~is_force] // 3]
        first, width = 3 * nodes.min(), 2 * (columns.stop - columns.start)
        forces, at_nodes = np.zeros((len(members), 3, width)), np.zeros((3, 3 * nodes.max() + 3 - first, width))
        member, force = np.divmod(sources[is_force], 3)
        np.add.at(forces, (np.searchsorted(members, member), force, cases[is_force]), values[is_force])
        np.add.at(at_nodes, (part[~is_force], freedom[~is_force] - first, cases[~is_force]), values[~is_force])
        return Weights(members, first, Solution(forces, *at_nodes))

    def direct_torque(self, chain: Chain, marks: Array, x: Array) -> Array:
        """(marks, 2, x): from a unit force and a unit torque on the girder, with the nodes held still."""
        found, plan = np.zeros((len(marks), len(x))), self.mesh.plan
        for index in _beside(chain, marks):
            start, end = chain.x[index, None], chain.x[index + 1, None]
            found += ((end - x) / (end - start) - (x < marks[:, None])) * ((x >= start) & (x < end)) / 2
        on_chords = np.column_stack([np.interp(x, chain.x, values) for values in self.mesh.points[chain.nodes].T])
        arms = ((plan.point(x, chain.line.girder.offset) - on_chords) * plan.left(x)).sum(-1)
        return np.stack([found * arms * plan.is_curved, found], axis=1)

    def _more(self, size: int) -> slice:
        self.count += size
        return slice(self.count - size, self.count)

    def _add(self, columns: slice, value: int, sources: Indices, weights: Array | float) -> None:
        rows = 2 * np.arange(columns.start, columns.stop) + value
        self._terms.append(np.array(np.broadcast_arrays(rows, sources, weights), float))

    def _direct(self, chain: Chain) -> Direct:
        stations, (first, last) = chain.line.stations, self.paths[chain.girder].reach(chain)
        limits = np.r_[first, chain.x, last]
        index = np.searchsorted(chain.x, stations.inside)
        side = (index == len(chain.x)).astype(int) - (index == 0)
        member = (index - 1).clip(0, len(chain.members) - 1)
        stretch = self.members.lengths[chain.members] / np.diff(chain.x)
        start, end = limits[index], limits[index + 1]
        # A station a hair outside its member is read at the node, or a surface would miss the jump in its shear.
        return Direct(stations.x.clip(start, end), start, end, side, stretch[member])

    def _read_stations(self, columns: Columns, direct: Direct) -> None:
        """A strip stands for a length of slab, so its force on a node is spread over that length. ESDEP 8.5.2 3.6."""
        chain, stations = columns.chain, columns.stations
        index = (np.searchsorted(chain.x, chain.line.stations.inside) - 1).clip(0, len(chain.members) - 1)
        member, between_nodes = chain.members[index], direct.side == 0
        lengths = self.members.lengths[chain.members]
        fraction = (direct.x - chain.x[index]) / np.diff(chain.x)[index]
        bent, along = index, fraction
        if (x := self._abreast(chain, direct.x)) is not None:
            bent = np.searchsorted(chain.x[1:-1], x + chain.line.stations.inside - direct.x)
            along = (x - chain.x[bent]) / np.diff(chain.x)[bent]
        for end, share in enumerate((1 - along, along)):
            self._add(stations, 0, 3 * chain.members[bent] + end, share * between_nodes)
            self._add(stations, 1, 3 * member + end, (2 * end - 1) / lengths[index] * between_nodes)
        nearest = index + (fraction > 0.5)
        spread = (0.5 - fraction) * lengths[index] / _tributary(lengths)[nearest] * between_nodes
        self._add(stations, 0, self._from_strips + 3 * chain.nodes[nearest] + ALONG, -spread)
        self._add(stations, 1, self._from_strips + 3 * chain.nodes[nearest], spread)

    def _abreast(self, chain: Chain, x: Array) -> Array | None:
        """Where the beam of a box's web has the moment of the section that is square to the box at x.

        Its rungs follow the skew, as its stresses do only beside a support.
        """
        for spine in self.spines:
            if spine.box and chain in spine.chains:
                on_web = spine.on_webs[spine.chains.index(chain)]
                room = np.abs(x[:, None] - chain.line.supports).min(1)
                return x + np.interp(x, on_web, on_web - spine.x).clip(-room, room)
        return None

    def _read_supports(self, columns: Columns) -> None:
        chain = columns.chain
        for where, x in ((columns.supports, chain.line.supports), (columns.props, chain.props)):
            self._add(where, 0, self._movements + 3 * chain.nodes_at(x) + ALONG, 1.0)
        webs = np.bincount(np.concatenate([each.bearings for each in self.mesh.chains]))[chain.bearings]
        self._add(columns.supports, 1, self._reactions + 3 * chain.bearings, 1 / webs)
        self._add(columns.props, 1, self._reactions + 3 * chain.nodes_at(chain.props), 1.0)
        for value, part in enumerate((self._movements, self._reactions)):
            self._add(columns.twists, value, part + 3 * chain.nodes_at(chain.line.supports) + ACROSS, 1.0)

    def _read_marks(self, columns: Columns, path: Path) -> None:
        chain, x = columns.chain, columns.mark_x
        lengths = self.members.lengths[chain.members]
        for index in _beside(chain, x):
            self._add(columns.marks, 0, 3 * chain.members[index] + 2, 0.5)
            # The strips' moments act all along the girder, in proportion between those at the member's two ends.
            fraction = (x - chain.x[index]) / np.diff(chain.x)[index]
            for node, share in ((index, 1 - fraction), (index + 1, fraction)):
                spread = share * (0.5 - fraction) * lengths[index] / _tributary(lengths)[node]
                self._add(columns.marks, 0, self._from_strips + 3 * chain.nodes[node] + ACROSS, spread / 2)
        freedoms, weights = path.shapes(x)
        for freedom, weight in zip(freedoms.T, weights[:, 0].T, strict=True):
            self._add(columns.marks, 1, self._movements + freedom, weight)

    def _read_shear_flow(self, spine: Spine) -> None:
        """T / (2 A) over the height of the cell: up one web of a box, and down the other."""
        for side, index in enumerate(spine.pair.lines if spine.box else ()):
            x = spine.chains[side].line.stations.inside
            at, is_inside = spine.length_at(side, x), (x > spine.on_webs[side, 0]) & (x < spine.on_webs[side, -1])
            weights = (side - 0.5) * is_inside / (spine.steel.top.y + spine.steel.bottom.y)[at]
            for members in spine.first:
                self._add(self.lines[index].stations, 1, 3 * members[at] + 2, weights)

    def _read_bracing(self) -> None:
        member = np.repeat(np.arange(len(self.mesh.ends))[self.mesh.cross_numbers], 2)
        self._add(self.bracing, 0, 3 * member + np.arange(len(member)) % 2, 1.0)
        for end in (0, 1):
            self._add(self.bracing, 1, 3 * member + end, (2 * end - 1) / self.members.lengths[member])


def _beside(chain: Chain, x: Array) -> list[Indices]:
    """The members of a chain just before and just after each x."""
    return [np.searchsorted(chain.x[1:-1], x + side) for side in (-1, 1)]


def _tributary(lengths: Array) -> Array:
    return (np.r_[0, lengths] + np.r_[lengths, 0]) / 2


def _marks(chain: Chain) -> Array:
    """The tenth points of each span, and the tips of cantilevers."""
    spans = [np.linspace(a, b, _MARKS_IN_A_SPAN + 1) for a, b in pairwise(chain.line.supports)]
    tips = [tip for tip, node in zip(chain.line.run, chain.x[[0, -1]], strict=True) if tip == node]
    return np.unique(np.concatenate([*spans, tips]))
