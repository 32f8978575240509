"""The bridge as measured, in mm and deck coordinates. x is 0 where the first support crosses the centre line."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

from bridgecheck_core.model.axis import Axis
from bridgecheck_core.model.boxes import Box, Diaphragm
from bridgecheck_core.model.condition import Condition
from bridgecheck_core.model.cross_members import CrossMember
from bridgecheck_core.model.girder import Girder
from bridgecheck_core.model.joints import Joints
from bridgecheck_core.model.remarks import Assumption, Finding
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.slab import Slab
from bridgecheck_core.model.steel_deck import SteelDeck
from bridgecheck_core.model.units import M, Range

_AT_DIAPHRAGM = 400.0


class Role(StrEnum):
    GIRDER = "girder"
    STIFFENER = "stiffener"
    BRACING = "bracing"
    DIAPHRAGM = "diaphragm"
    SLAB = "slab"
    DECK = "deck"  # a steel deck's plate and ribs
    BOTTOM_SLAB = "bottom_slab"
    BARS = "bars"
    STUDS = "studs"
    BEARING = "bearing"
    PIER = "pier"
    STEELWORK = "steelwork"  # other steel that the bare girders carry
    SURFACING = "surfacing"
    KERB = "kerb"
    EQUIPMENT = "equipment"  # anything else that the finished deck carries
    UNUSED = "unused"


@dataclass(frozen=True)
class Weight:
    """A force spread evenly over a patch of the deck, whose ends are on the skew like a slab zone's."""

    role: Role
    force: float
    x: Range
    y: Range


@dataclass(frozen=True)
class ElementUse:
    """What became of one element of the model."""

    guid: str
    name: str
    ifc_class: str
    roles: tuple[Role, ...]
    reason: str = ""  # why it is unused


@dataclass(frozen=True)
class Bridge:
    name: str
    axis: Axis
    girders: tuple[Girder, ...]  # from right to left
    slab: Slab
    skew: float = 0.0  # the mean dx/dy of the support lines
    radius: float | None = None  # the tightest in plan; positive where the deck turns left
    cross_members: tuple[CrossMember, ...] = ()
    weights: tuple[Weight, ...] = ()  # all but the girders and the slab
    carriageway: Range | None = None  # between modelled kerbs, or the width of the surfacing
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()
    elements: tuple[ElementUse, ...] = ()
    joints: Joints = field(default_factory=Joints)  # those that the model shows
    composite: bool = True  # else the slab has no shear connection, and only distributes load
    top_flanges_held: bool = True  # sideways, by the hardened slab
    condition: Condition = field(default_factory=Condition)
    boxes: tuple[Box, ...] = ()
    steel_deck: SteelDeck | None = None  # `slab` is then its `as_slab`, and the bridge is not composite
    half_through: bool = False  # the deck lies between the girders, and only U-frames hold their top flanges

    def box_of(self, girder: Girder) -> Box | None:
        """That it is a web of."""
        index = [each.name for each in self.girders].index(girder.name)
        return next((box for box in self.boxes if box.bay in (index - 1, index)), None)

    def diaphragm_at(self, girder: Girder, x: float) -> Diaphragm | None:
        """The nearest that meets this web at about x."""
        if not (box := self.box_of(girder)):
            return None
        side = int(self.girders[box.bay].name != girder.name)
        near = (each for each in box.diaphragms if abs(each.x[side] - x) <= _AT_DIAPHRAGM)
        return min(near, key=lambda each: abs(each.x[side] - x), default=None)

    def sharing(self, girder: Girder, support: int) -> Girder | None:
        """The other web of its box, if both stand on one bearing at the support of this number."""
        if not (box := self.box_of(girder)) or (y := girder.supports[support].y) is None:
            return None
        other = self.girders[box.bay + (self.girders[box.bay].name == girder.name)]
        return other if any(each.y == y for each in other.supports[support : support + 1]) else None

    def stretch_at(self, y: float) -> float:
        """A length at this offset over that on the centre line, on the outside of the tightest curve; otherwise 1."""
        return max(1 - y / self.radius, 1.0) if self.radius else 1.0

    @property
    def spans(self) -> tuple[float, ...]:
        """The mean length of each span."""
        most = max(len(girder.spans) for girder in self.girders)
        alike = [girder.spans for girder in self.girders if len(girder.spans) == most]
        return tuple(sum(b - a for a, b in span) / len(alike) for span in zip(*alike, strict=True))

    @property
    def is_plain(self) -> bool:
        """I-girders without ribs, under a slab."""
        sections = (each for girder in self.girders for segment in girder.segments for each in segment.sections)
        return not (self.boxes or self.steel_deck or self.half_through) and all(each.is_plain for each in sections)

    @property
    def is_trough(self) -> bool:
        """Half-through, on a floor plate that is the girders' bottom flange."""
        return self.half_through and any(self.girders[0].segments[0].sections[0].of(Part.BOTTOM_FLANGE)[0].shared)

    @property
    def is_riveted(self) -> bool:
        """Anywhere."""
        return any(segment.sections[0].angles for girder in self.girders for segment in girder.segments)

    @property
    def deck_word(self) -> str:
        """For what the wheels run on."""
        return "deck" if self.steel_deck else "slab"

    @property
    def skew_deg(self) -> float:
        return math.degrees(math.atan(self.skew))

    def named(self, member: CrossMember) -> tuple[str, float]:
        """The member and the x_m that its checks give, and by which they are found again."""
        right, left = self.girders[member.bay : member.bay + 2]
        return f"{right.name}–{left.name}", (member.x[0] - right.origin) / M
