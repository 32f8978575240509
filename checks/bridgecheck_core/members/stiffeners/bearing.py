"""The stiffeners of a web over a support."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bridgecheck_core.analysis.buckling.restraints import ON_STIFFENER, grip_of
from bridgecheck_core.analysis.buckling.system import FRAME_AT_SUPPORT
from bridgecheck_core.clauses import en1993_1_5_stiffeners as rules
from bridgecheck_core.members.stiffeners.layout import Grip, Layout, Sway
from bridgecheck_core.members.stiffeners.post import Post, Rectangle
from bridgecheck_core.members.stiffeners.reactions import Bearings, Reaction
from bridgecheck_core.members.stiffeners.seat import CLAUSE, UNCONFIRMED, Ends, Seat, Seated
from bridgecheck_core.members.verdicts import judged
from bridgecheck_core.members.webs.findings import check_at
from bridgecheck_core.model.girder import Stiffener
from bridgecheck_core.model.remarks import guids_of
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.section import Part, Plate

_NOT_HELD = "No cross-member holds it upright, and nor does {}. Model the cross-members at the supports."
_NOT_FITTED = (
    "Riveted stiffeners cannot be presumed to bear on the flange. If they are seen to, set"
    " rivets.stiffeners_fitted = true in the criteria."
)
_WEAK_FLOOR = (
    "The floor plate alone cannot hold the foot of the web against the reaction, and an end cross-girder is not"
    " verified for it."
)
_OFF_THE_WEB = (
    "The bearing stands {:.0f} mm from the foot of the web, and the end cross-girder that must carry its reaction"
    " there is not verified."
)
UNDER_WEB = 100.0  # how far from the foot of a web a bearing may stand and still be under it


class BearingPost:
    """The legs that stand over one support."""

    def __init__(self, layout: Layout, x: float, legs: list[Stiffener]) -> None:
        self._layout, self._x, self._legs, self._at = layout, x, legs, layout.station(x)
        self._h_w, self._lean = float(layout.steel.h_w[self._at]), float(layout.steel.lean[self._at])
        self._section = layout.girder.segment_at(x).section_at(x)
        self._floor = next((plate for plate in self._section.of(Part.BOTTOM_FLANGE) if any(plate.shared)), None)
        near = (grip for grip in layout.grips if abs(grip.x - x) <= FRAME_AT_SUPPORT)
        self._grip = min(near, key=lambda grip: abs(grip.x - x), default=None)
        if self._floor:
            self._grip = Grip(x, (self._h_w, 0.0), self._h_w, is_measured=True)
        seat = Seat(layout.verification, layout.girder, x)
        self._seated = Seated(seat, layout.post(legs), self._foot(seat), len(legs), x, self._h_w, off_web(layout, x))
        if self._floor:
            self._seated = replace(self._seated, below=self._under_floor(), on_floor=True)

    def _under_floor(self) -> float:
        """How far an end cross-girder reaches below it."""
        bridge = self._layout.verification.bridge
        index = self._layout.analysed.columns.chain.girder
        meeting = ((each, index - each.bay) for each in bridge.cross_members if each.struts)
        near = (
            grip_of(bridge, each, side)[0]
            for each, side in meeting
            if side in (0, 1) and abs(each.x[side] - self._x) <= ON_STIFFENER
        )
        return max(-min(near, default=0.0) - self._section.depth, 0.0)

    def checks(self, bearings: Bearings) -> Iterator[Check]:
        layout = self._layout
        layout.verification.unconfirmed(UNCONFIRMED)
        reactions = list(bearings.reactions(layout, self._x, self._legs))
        # A web that leans takes the reaction along its own plane, and leaves the thrust to the floor.
        found = [self._seated.findings(each._replace(R=each.R / self._lean), self._ends(each)) for each in reactions]
        guids = guids_of(self._legs)
        names = "stiffener.strength", "stiffener.buckling", "stiffener.bearing"
        for name, findings in zip(names, zip(*found, strict=True), strict=True):
            check = check_at(name, layout.girder, self._legs[0].x, findings, guids)
            check = layout.judged(check, self._x, self._grip if name != names[2] else None, self._legs)
            if name == names[2]:
                yield check if self._is_fitted else judged(check, [_NOT_FITTED], ())
            elif check.status is not Status.FAIL and (reason := self._why_not_held(reactions)):
                yield judged(check, [reason], ())
            else:
                yield check

    def _why_not_held(self, reactions: list[Reaction]) -> str:
        bridge = self._layout.verification.bridge
        if self._floor:
            return "" if all(self._floor_holds(self._floor, each) for each in reactions) else _WEAK_FLOOR
        deck = "a steel deck" if bridge.steel_deck else "a slab with no shear connection"
        return "" if self._grip or bridge.composite else _NOT_HELD.format(deck)

    def _floor_holds(self, floor: Plate, reaction: Reaction) -> bool:
        """A strip of it is a strut from web to web, under the thrust and the moments of the bearing and the post."""
        layout, x = self._layout, self._x
        t, f_y = floor.thickness, layout.steel.rules.yield_strength(floor.grade, floor.built_thickness)
        reach = rules.web_with_stiffener(t_w=t, f_yw=f_y)
        strip = Rectangle((x - reach, x + reach), (-t / 2, t / 2)).within(layout.line.run, (-t, t))
        N = reaction.R * np.sqrt(1 / self._lean**2 - 1) + reaction.across
        M = self._seated.moment_of_bearing(reaction) + self._ends(reaction).top.moment
        return bool(Post([strip], f_y).as_strut(N, M, 2 * floor.width, layout.annex).criterion <= 1)

    @property
    def _is_fitted(self) -> bool:
        rivets = self._layout.verification.criteria.rivets
        return not self._layout.steel.is_riveted[self._at] or bool(rivets and rivets.stiffeners_fitted)

    def _foot(self, seat: Seat) -> Post | None:
        flange, post = self._layout.steel.bottom.plates, self._layout.post(self._legs, seat.cope())
        along, across = seat.reach(float(flange.top[self._at].max() - flange.bottom[self._at].min()))
        half = float(flange.width[self._at, 0]) / 2
        edges = -half, half
        if floor := self._floor:
            foot = self._section.web.start[0]
            edges = floor.start[0] - foot, floor.end[0] - foot
        across -= off_web(self._layout, self._x)
        return post.within((self._x - along, self._x + along), (max(-across, edges[0]), min(across, edges[1])))

    def _ends(self, reaction: Reaction) -> Ends:
        if not self._grip:
            # It stands on its bearing as a cantilever from the slab.
            return Ends(Sway(), Sway(reaction.R / 100, self._h_w), 2 * self._h_w)
        top, bottom = self._layout.sways(reaction.phase, self._grip, reaction.R)
        return Ends(top, bottom, 2 * max(self._grip.arms), self._layout.verification.rules.citing_restraint)


def off_web(layout: Layout, x: float) -> float:
    """How far the bearing at x stands from the foot of the web."""
    girder = layout.girder
    y = next(support.y for support in girder.supports if support.x == x)
    return 0.0 if y is None else abs(y - girder.offset - girder.segment_at(x).section_at(x).web.start[0])


def beside_bearing(layout: Layout, x: float) -> list[Check]:
    """Where a trough's web does not stand on its bearing."""
    if (off := off_web(layout, x)) <= UNDER_WEB:
        return []
    return [layout.not_checked(x, CLAUSE, _OFF_THE_WEB.format(off))]
