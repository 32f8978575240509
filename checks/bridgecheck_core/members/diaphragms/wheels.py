"""What the ribs of a steel deck put on a diaphragm."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bridgecheck_core.analysis.plate.plate import Sheet
from bridgecheck_core.analysis.steel_deck.grid import reactions
from bridgecheck_core.analysis.steel_deck.loads import Design, Hats, loaded, surfacing_of
from bridgecheck_core.clauses import en1993_2_decks
from bridgecheck_core.members.diaphragms.cell import TOP, Cell, Load
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.boxes import Box, Diaphragm
from bridgecheck_core.model.materials import STEEL_WEIGHT
from bridgecheck_core.model.section import Plate
from bridgecheck_core.model.units import Array

_NEIGHBOURS, _PIECES_ALONG, _PIECES_ACROSS = 2, 6, 12


class Wheels:
    """The ribs are continuous over rigid diaphragms, and a bay between boxes spans simply from web to web."""

    def __init__(self, verification: Verification, box: Box, diaphragm: Diaphragm, cell: Cell, plate: Plate) -> None:
        self._verification, self._cell, self._plate, bridge = verification, cell, plate, verification.bridge
        self._webs = [girder.offset for girder in bridge.girders]
        self._bay, own = box.bay, self._webs[box.bay : box.bay + 2]
        self._y = np.unique([*bridge.slab.edges, *self._webs, *np.linspace(own[0], own[1], _PIECES_ACROSS + 1)])
        index, places = box.diaphragms.index(diaphragm), np.array([sum(each.x) / 2 for each in box.diaphragms])
        start, end = np.add(bridge.slab.extent, bridge.skew * sum(own) / 2) - places[index]
        near = slice(max(index - _NEIGHBOURS, 0), index + _NEIGHBOURS + 1)
        # On a curve, the outer edge gathers the most load and the inner one has the greatest dynamic factors.
        stretches = 1 - np.outer(bridge.slab.edges, verification.deck.model.mesh.plan.curvature(places[near]))
        inner, outer = float(stretches.min()), float(stretches.max())
        self._from_end, self._is_end = inner * max(min(-start, end), 0.0), index in (0, len(places) - 1)
        supports, overhangs = places[near] - places[index], [start] * (index == 0) + [end] * (index == len(places) - 1)
        self._supports = (outer * supports).round(-1)
        self._edges = np.unique((outer * np.r_[supports, overhangs]).round(-1))
        self._spacing = float(np.diff(self._edges).max()) * inner / outer

    @property
    def loads(self) -> Iterator[Load]:
        """From a unit load at each place across the deck."""
        cell, (right, left) = self._cell, self._webs[self._bay : self._bay + 2]
        for y in self._y:
            share = np.interp(y, self._webs, np.isin(self._webs, (right, left)))
            is_cantilevered = not self._webs[0] < y < self._webs[-1]
            s = (y if is_cantilevered else min(max(y, right), left)) * cell.stretch
            yield Load(s, float(cell.level(TOP, s)), upwards=-float(share))

    def placed(self, influence: Array) -> Array:
        """(the greatest and the least, ...), for an influence (places, ...)."""
        deck, plate, lines = self._verification.deck, self._plate, influence.reshape(len(influence), -1).T
        u = np.unique([np.linspace(a, b, _PIECES_ALONG + 1) for a, b in pairwise(self._edges)])
        along = reactions(self._supports, u)[np.abs(self._supports).argmin()]
        spread = surfacing_of(deck, self._verification.criteria.surfacing_thickness) + plate.thickness / 2
        weight = STEEL_WEIGHT * (plate.area + plate.rib_area) / plate.width
        sheet, surfaces = Sheet(Hats(u), Hats(self._y)), along[:, None] * lines[:, None]
        local = deck.kept(
            ("diaphragm", u.tobytes(), self._y.tobytes(), lines.tobytes(), spread, weight),
            lambda: loaded(deck, sheet, surfaces, weight=weight, spread=spread, within=(u[0], u[-1])),
        )
        span = float(np.ptp(self._cell.corners[:, 0]))
        L_phi = en1993_2_decks.length_of_cross_beam(
            span=span, spacing=self._spacing, has_ribs=bool(plate.ribs), is_end=self._is_end
        )
        return Design(deck, local, L_phi=L_phi, from_end=self._from_end).extremes.reshape(2, *influence.shape[1:])
