"""flange.shear: a wide flange carries a shear flow from bending, and in a box one from torsion."""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.clauses import en1993_1_5, en1993_1_5_ribs
from bridgecheck_core.members.outcome import Entry, Outcome, entries
from bridgecheck_core.members.shear import web_shear
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import MEGAPASCAL, MILLIMETRE, PLAIN, Array, Flags, Ratio
from bridgecheck_core.sections.elastic import LinearStress
from bridgecheck_core.sections.steel import Flange
from bridgecheck_core.sections.stiffened.layout import Layout, Side
from bridgecheck_core.sections.stiffened.shear import overall_coefficient


class WideSide:
    """A flange on one side of the web, where it is shared or has ribs. The plate on the web takes all the shear."""

    def __init__(self, analysed: AnalysedLine, part: Part, way: int) -> None:
        self._analysed, self.part, sections = analysed, part, analysed.sections
        steel = sections.steel
        self.flange: Flange = steel.top if part is Part.TOP_FLANGE else steel.bottom
        self.sides: list[Side] = [each.sides[each.numbers(part)[0]][way] for each in steel.layouts]
        self.is_shared = np.array([not side.panel.free_edge for side in self.sides])
        self.is_wide = self.is_shared | [bool(side.numbers) for side in self.sides]
        self.t = np.array([side.panel.t for side in self.sides])

        def area(layout: Layout) -> float:
            own = ((number, layout.sides[number][way]) for number in layout.numbers(part))
            return sum(side.reach * side.panel.t + layout.rib_area(number, side) for number, side in own)

        states = steel.whole.moments, sections.cracked, sections.uncracked(analysed.deck.cases.ages[0].age.n_0)
        levers = [np.abs(self.flange.whole.moments.centroid - each.centroid) / each.inertia for each in states]
        self._per_shear = np.array(list(map(cache(area), steel.layouts))) * np.max(levers, axis=0)

    def stresses(self, situation: Situation) -> tuple[Array, Ratio]:
        """From bending, at the web, whence it falls to nothing; and from torsion, all across."""
        steel, torsion = self._analysed.sections.steel, self._analysed.torsion
        twisted = torsion.shear_flow(situation) * self.is_shared / self.t if torsion else 0.0
        return web_shear(steel, situation) * steel.lean * self._per_shear / self.t, twisted


def wide_sides(analysed: AnalysedLine) -> list[WideSide]:
    if analysed.sections.steel.is_i_section.all():
        return []
    sides = (WideSide(analysed, part, way) for part in (Part.TOP_FLANGE, Part.BOTTOM_FLANGE) for way in (0, 1))
    return [side for side in sides if side.is_wide.any()]


class _Field(NamedTuple):
    """The whole panel or a sub-panel."""

    b: float
    k_tau: float
    share: float  # of the shear from bending at the web, that is its mean


class ShearedSide:
    """What a wide side resists in shear. The first row of an array is the whole panel's, and the others sub-panels'."""

    def __init__(self, verification: Verification, wide: WideSide) -> None:
        rules, f_y = verification.rules, wide.flange.plates.strength[:, 0]
        self.wide, self.f_y, self.annex = wide, f_y, rules.for_shear(verification.annex, f_yw=f_y, t_w=wide.t)

        @cache
        def fields(side: Side, f_y: float) -> list[_Field]:
            panel, edges = side.panel, np.array(side.panel.lines)
            whole = _Field(panel.b, overall_coefficient(panel, panel.a, f_y, rules), 0.5)
            b, share = np.diff(edges), 1 - (edges[1:] + edges[:-1]) / 2 / side.reach
            own = zip(b, en1993_1_5.shear_coefficient(h_w=b, a=panel.a), np.abs(share), strict=True)
            return [whole, *(_Field(*each) for each in own if panel.ribs)]

        along = [fields(side, strength) for side, strength in zip(wide.sides, f_y.tolist(), strict=True)]
        most = max(map(len, along))
        b, k_tau, self._share = np.transpose([each + each[:1] * (most - len(each)) for each in along])[:, :, None]
        self.b, self.tau_yield = b[0], f_y / np.sqrt(3) / self.annex.gamma_M0
        self.buckling = en1993_1_5.panel_shear(
            h_w=b, t_w=wide.t, k_tau=k_tau, f_yw=f_y, rigid_end_post=False, annex=self.annex
        )
        self._tau_Rd = np.minimum(self.buckling.V_bw_Rd / (b * wide.t), self.tau_yield)

    def eta_3(self, bent: Array, twisted: Ratio) -> Array:
        return np.asarray((twisted + self._share * bent) / self._tau_Rd)

    @cached_property
    def needs_ribs(self) -> Flags:
        """Whether it would buckle without them. An outstand is taken to."""
        a, sizes = np.array([side.panel.a for side in self.wide.sides]), {"h_w": self.b, "t_w": self.wide.t}
        bare = en1993_1_5.web_shear(a=a, f_yw=self.f_y, rigid_end_post=False, annex=self.annex, **sizes)
        return bare.buckles | ~self.wide.is_shared


def flange_shear(
    verification: Verification,
    analysed: AnalysedLine,
    stresses: Sequence[tuple[Situation, LinearStress]],
    sides: Sequence[ShearedSide],
) -> list[Outcome]:
    outcomes = [each for side in sides for each in _outcomes(verification, analysed, side, stresses)]
    if outcomes:
        verification.unconfirmed(
            "a wide flange meets eta_1 + (2 eta_3 - 1)² ≤ 1 with its mean shear stress, and each sub-panel resists its"
            " own, as with a non-rigid end post (EN 1993-1-5 7.1(5))"
        )
    return outcomes


def _outcomes(
    verification: Verification,
    analysed: AnalysedLine,
    side: ShearedSide,
    stresses: Sequence[tuple[Situation, LinearStress]],
) -> Iterator[Outcome]:
    wide, name = side.wide, side.wide.part.replace("_", " ")
    for situation, stress in stresses:
        bent, twisted = wide.stresses(situation)
        eta_3 = side.eta_3(bent, twisted)
        tips = verification.resistances[analysed].sideways.at_tips(
            situation, stress.at(analysed.sections.steel.bottom.level)
        )
        sigma = np.abs(stress.at(wide.flange.level)) + tips[wide.part is Part.BOTTOM_FLANGE]
        eta_1, at_web = sigma * side.annex.gamma_M0 / side.f_y, (twisted + bent) / side.tau_yield
        criterion = np.maximum(en1993_1_5_ribs.flange_stress_and_shear(eta_1=eta_1, eta_3=eta_3[0]), eta_3.max(0))
        working: list[Entry] = [
            (f"b of the {name}", side.b, MILLIMETRE),
            ("t", wide.t, MILLIMETRE),
            ("tau from bending, at the web", bent, MEGAPASCAL),
            ("tau from torsion", twisted, MEGAPASCAL),
            *((symbol, values[0], unit) for symbol, values, unit in entries(side.buckling) if symbol != "V_bw_Rd"),
            ("eta_1", eta_1, PLAIN),
            ("eta_3", eta_3[0], PLAIN),
            ("eta_3, also of the sub-panels", eta_3.max(0), PLAIN),
            ("tau at the web, over that at yield", at_web, PLAIN),
        ]
        yield Outcome(
            situation, "EN 1993-1-5:2006 7.1(5)", np.maximum(criterion, at_web), 1.0, PLAIN, working, wide.is_wide
        )
