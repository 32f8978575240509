"""The strength of a girder's cross-sections: bending, shear and their interaction."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.launching import Launching
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.clauses import en1994_2
from bridgecheck_core.members.bending import PlasticMoments, bending
from bridgecheck_core.members.outcome import Outcome
from bridgecheck_core.members.panels import panels_of
from bridgecheck_core.members.shear import Web
from bridgecheck_core.members.sideways import Sideways
from bridgecheck_core.members.validity import is_unequal
from bridgecheck_core.members.verdicts import Verdicts
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import PLAIN, Array, M
from bridgecheck_core.sections.composite import CrossSections
from bridgecheck_core.sections.stiffened.across import plates_across
from bridgecheck_core.sections.unbuckled import unbuckled


def verified_sections(analysed: AnalysedLine) -> CrossSections:
    """Those of girder.bending, girder.shear and girder.interaction. Every other check keeps the effective widths."""
    deck, sections = analysed.deck, analysed.sections
    return deck.kept((unbuckled, sections), lambda: unbuckled(sections)) if deck.basis.reduced_stress else sections


class GirderResistance:
    """What one continuous length of girder can carry."""

    def __init__(self, analysed: AnalysedLine, sections: CrossSections | None = None) -> None:
        line = replace(analysed.line, sections=sections) if sections else analysed.line
        self._analysed, self._line, self._annex = analysed, line, analysed.deck.annex
        self.plastic = analysed.deck.kept(
            (PlasticMoments, line.sections),
            lambda: {flag: PlasticMoments(line.sections, composite=flag, annex=self._annex) for flag in (False, True)},
        )
        rules = analysed.deck.rules
        diaphragms = plates_across(line.bridge, line.girder, Part.WEB, rules)
        panels = panels_of(line.girder, line.supports, line.stations.inside, rules, diaphragms)
        self.panels = replace(panels, a=panels.a * line.bridge.stretch_at(line.girder.offset))
        self.web, self.sideways = Web(line.sections, self.panels, self._annex), Sideways.of(analysed)

    def checks(self, situations: Sequence[Situation], verdicts: Verdicts) -> Iterator[Check]:
        outcomes: dict[str, list[Outcome]] = {"girder.bending": [], "girder.shear": [], "girder.interaction": []}
        sections = verified_sections(self._analysed)
        verified = self if sections is self._line.sections else GirderResistance(self._analysed, sections)
        for situation in situations:
            for found, more in zip(outcomes.values(), verified.outcomes(situation), strict=True):
                found += more
        for name, found in outcomes.items():
            for check in verdicts.by_segment(name, found):
                yield check if name == "girder.bending" else self.unless_curved(check)

    def outcomes(self, situation: Situation) -> tuple[list[Outcome], list[Outcome], list[Outcome]]:
        """In bending, in shear and in both."""
        sections, moments = (
            self._young if situation.is_young else (self._line.sections, self.plastic[situation.composite])
        )
        plastic, left = moments.against(situation.M), self.sideways.remaining(situation)
        plastic = replace(plastic, beta=plastic.beta * left, beta_eff2=plastic.beta_eff2 * left)
        web = self._web_on_moving_supports if isinstance(situation, Launching) else self.web
        shear = web.shear(situation, plastic)
        limit = np.where(situation.composite & (situation.M > 0), self._beside_slender_piers, 1)
        in_bending = replace(plastic, beta=plastic.beta * limit, beta_eff2=plastic.beta_eff2 * limit)
        factors = {"in beta, for bending in plan": left, "in beta, for unequal spans": limit}
        reductions = [(name, factor, PLAIN) for name, factor in factors.items() if np.any(factor < 1)]
        bent = bending(sections, situation, in_bending, self.sideways, self._annex, reductions)
        return bent, shear, web.interaction(situation, plastic, shear, bent)

    @cached_property
    def _web_on_moving_supports(self) -> Web:
        """No stiffener stands over a launching bearing, to hold the web or to anchor its panel."""
        nowhere = np.zeros_like(self.panels.rigid_end_post)
        panels = replace(self.panels, rigid_end_post=nowhere, beside_stiffened_support=nowhere)
        return Web(self._line.sections, panels, self._annex)

    @property
    def _young(self) -> tuple[CrossSections, PlasticMoments]:
        return self._analysed.deck.kept(("young", self._line.sections), self._with_young_concrete)

    def _with_young_concrete(self) -> tuple[CrossSections, PlasticMoments]:
        concrete = self._line.sections.concrete
        weaker = replace(concrete, strength=np.minimum(concrete.strength, en1994_2.YOUNG_CONCRETE_STRENGTH))
        sections = replace(self._line.sections, concrete=weaker)
        return sections, PlasticMoments(sections, composite=True, annex=self._annex)

    @cached_property
    def _beside_slender_piers(self) -> Array:
        """A span that yields sheds moment to a pier that may not be able to take it. EN 1994-2 6.2.1.3(2)."""
        line, hogging = self._line, self.plastic[True].hogging
        is_slender = ~hogging.ductile | (np.maximum(hogging.flange_class, hogging.web_class) > 2)
        limited = [
            (before[0], after[1])
            for before, after in pairwise(pairwise(line.supports))
            if is_unequal(before[1] - before[0], after[1] - after[0])
            and is_slender[line.within([(0.85 * after[0] + 0.15 * before[0], 0.85 * after[0] + 0.15 * after[1])])].any()
        ]
        return np.where(line.within(limited), en1994_2.UNEQUAL_SPANS_FACTOR, 1)

    def unless_curved(self, check: Check) -> Check:
        """A panel is flat only while a² / (R t) is at most 1. Curvature weakens it, so a failure stands."""
        line, rules = self._line, self._analysed.deck.rules
        if check.extent_m:
            own = line.within([tuple(np.multiply(check.extent_m, M) + line.girder.origin)])
        else:
            distance = np.abs(line.stations.x - (check.x_m or 0) * M - line.girder.origin)
            own = distance == distance.min()
        curvature = np.abs(self._analysed.deck.analysis.lateral.curvature[self._analysed.columns.stations])
        before, beyond = line.supports[0] - line.run[0], line.run[1] - line.supports[-1]
        overhang = np.where(line.stations.inside < line.supports[0], before, beyond)
        a = np.where(np.isfinite(self.panels.a), self.panels.a, overhang)
        is_curved = (curvature * a**2 > line.sections.steel.t_w) & (
            self.web.buckling.lambda_w > rules.stocky_curved_web
        )
        if check.status in (Status.FAIL, Status.NOT_CHECKED) or not is_curved[own].any():
            return check
        reason = (
            f"{rules.curved_web_scope}"
            " The numbers are those of a flat web; closer stiffeners or a thicker web would bring it within the limit."
        )
        return replace(check, status=Status.NOT_CHECKED, reason=reason)
