"""A cross-girder in one bay: the slab that it carries, and its influence lines as a simple beam."""

import math
from dataclasses import dataclass

import numpy as np

from bridgecheck_core.analysis.paths import cubics
from bridgecheck_core.clauses.en1991_2_rail import END_CROSS_GIRDER, END_OF_DECK
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.cross_members import CrossMember
from bridgecheck_core.model.units import Array, Range

STATIONS = np.linspace(0, 1, 11)
# Every station has two columns: as the deck holds the ends of the beam, and with its ends free to turn.
FRACTIONS = np.tile(STATIONS, 2)
IS_HELD = np.repeat([True, False], len(STATIONS))
# In widths of the bay. A cubic this long has the area of a lone cross-beam's influence line under a plate, 2 / pi.
_FURTHEST_REACH = 1.3
_IN_LINE = 400.0


@dataclass(frozen=True, eq=False)
class Span:
    member: CrossMember
    index: int  # among the bridge's cross-members
    y: Range  # of the two webs
    slab: Range  # where the slab starts and ends, from the middle of the beam
    neighbours: Range  # how far off the next ones are, behind and ahead; infinite where there is none
    continues: tuple[bool, bool]  # into the next bay, at its right and its left end
    is_outer: tuple[bool, bool]

    @property
    def x(self) -> float:
        return sum(self.member.x) / 2

    @property
    def width(self) -> float:
        return self.y[1] - self.y[0]

    @property
    def slope(self) -> float:
        return (self.member.x[1] - self.member.x[0]) / self.width

    @property
    def length(self) -> float:
        return self.width * math.hypot(1, self.slope)

    @property
    def reach(self) -> Range:
        behind, ahead = (min(each, _FURTHEST_REACH * self.length) for each in self.neighbours)
        return behind, ahead

    def share(self, u: Array) -> Array:
        """Of a load that is u ahead of it. The slab is fixed over each cross-girder, and overhangs the last."""
        behind, ahead = self.reach
        found = cubics(np.where(u < 0, -u / behind, u / ahead))[0]
        for side, own, other in ((-1, 0, 1), (1, 1, 0)):
            if math.isinf(self.neighbours[own]) and abs(self.slab[own]) < self.reach[own] / 2:
                found = np.where(side * u > 0, 1 + np.minimum(np.abs(u) / self.reach[other], 0.5), found)
        return found

    @property
    def tributary(self) -> float:
        """The length of deck whose even load it takes."""
        edges = np.linspace(max(-self.reach[0], self.slab[0]), min(self.reach[1], self.slab[1]), 101)
        return float(self.share((edges[:-1] + edges[1:]) / 2) @ np.diff(edges).clip(min=0))

    def fraction(self, y: Array) -> Array:
        return (y - self.y[0]) / self.width

    def simple(self, y: Array) -> Array:
        """(y, 2, columns): M and V from a unit load at each y."""
        return simple_lines(self.fraction(y)) * np.array([[self.length], [1]])

    def from_ends(self, moments: Array) -> Array:
        """(..., 2, columns) from the sagging moments at its two ends, (..., 2), where the deck holds them."""
        right, left = moments[..., :1], moments[..., 1:]
        shear = (left - right) / self.length * np.ones_like(FRACTIONS)
        return np.stack([right + (left - right) * FRACTIONS, shear], axis=-2) * IS_HELD

    def fixed_ends(self, y: Array) -> Array:
        """(y, 2): the sagging moments at fixed ends, from a unit load at each y."""
        cubic = cubics(self.fraction(y).clip(0, 1))
        return self.length * np.column_stack([-cubic[1], cubic[3]])


def simple_lines(a: Array) -> Array:
    """(a, 2, columns): M and V in a simple beam of unit length. A load right over a web is just inside the bay."""
    a = a[:, None]
    is_right = (a < FRACTIONS) | (FRACTIONS == 1)
    lines = np.stack([np.where(is_right, a * (1 - FRACTIONS), FRACTIONS * (1 - a)), 1 - a - is_right], axis=1)
    return lines * (np.abs(a - 0.5) <= 0.5 + 1e-9)[..., None]


def acts_with_slab(member: CrossMember) -> bool:
    """Wheels bend such a member whether or not it has studs, so it is a cross-girder and never mere bracing."""
    return member.carries_slab


def determinant_length(bridge: Bridge, member: CrossMember) -> float:
    """EN 1991-2 Table 6.2. On a skew it errs on the short side: square to the girders, and by the nearer end."""
    right, left = (girder.offset for girder in bridge.girders[member.bay : member.bay + 2])
    start, end = bridge.slab.extent
    places = [x - bridge.skew * y for x, y in zip(member.x, (right, left), strict=True)]
    return END_CROSS_GIRDER if min(min(places) - start, end - max(places)) < END_OF_DECK else 2 * (left - right)


def spans_of(bridge: Bridge) -> list[Span]:
    carrying = [(index, member) for index, member in enumerate(bridge.cross_members) if acts_with_slab(member)]
    spans = []
    for index, member in carrying:
        bay, x = member.bay, sum(member.x) / 2
        right, left = (girder.offset for girder in bridge.girders[bay : bay + 2])
        others = np.array([sum(other.x) / 2 - x for _, other in carrying if other.bay == bay])
        behind, ahead = (float((side * others[side * others > 1]).min(initial=np.inf)) for side in (-1, 1))
        start, end = (at + bridge.skew * (right + left) / 2 - x for at in bridge.slab.extent)
        on_right, on_left = (
            any(
                other.bay == bay + 2 * side - 1 and abs(other.x[1 - side] - member.x[side]) <= _IN_LINE
                for other in bridge.cross_members
            )
            for side in (0, 1)
        )
        is_outer = bay == 0, bay == len(bridge.girders) - 2
        spans.append(Span(member, index, (right, left), (start, end), (behind, ahead), (on_right, on_left), is_outer))
    return spans
