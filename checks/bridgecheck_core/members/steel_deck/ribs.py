"""deck.rib: bending between the cross-beams, with the girders' stress. EN 1993-2 6.2.3 and Annex E."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from bridgecheck_core.analysis.steel_deck.bays import SECTIONS, Bay
from bridgecheck_core.analysis.steel_deck.layout import Strip
from bridgecheck_core.analysis.steel_deck.loads import Design
from bridgecheck_core.clauses import en1993_2_decks
from bridgecheck_core.clauses.en1993_2_service import von_mises
from bridgecheck_core.members.outcome import Entry, entries
from bridgecheck_core.members.ribs.statements import state_twisting
from bridgecheck_core.members.ribs.twisting import TWISTING_CLAUSE
from bridgecheck_core.members.steel_deck.findings import Deck, Finding, Pick
from bridgecheck_core.model.results import Check
from bridgecheck_core.model.units import CENTIMETRE_4, KILONEWTON, KILONEWTON_METRE, MEGAPASCAL, MILLIMETRE, Array
from bridgecheck_core.sections.stiffened.twisting import OpenRib

ID = "deck.rib"
_REMEDY = (
    "Deepen or thicken the ribs, or set the cross-beams closer. The ribs beside a wheel are given no share of it, so a"
    " shell model may show a local stress up to a third lower."
)
_EXTREMES = np.arange(2)[:, None, None]


@dataclass(frozen=True)
class Ribs:
    """Of one bay. Arrays end in (the greatest and the least, sections, ribs)."""

    deck: Deck
    strip: Strip
    bay: Bay

    @property
    def span(self) -> float:
        return self.bay.span

    def design(self) -> Design:
        L_phi = en1993_2_decks.length_of_ribs(spacing=self.span)
        return Design(self.deck.analysed, self.bay.effects.local, L_phi=L_phi, from_end=self.deck.from_end(self.bay.u))

    def _of_sections(self, name: str) -> Array:
        return np.array([getattr(each.moments, name) for each in self.bay.effects.ribs])

    def in_plate(self) -> Array:
        """(the greatest and the least, sections): what their bending adds at the top of the plate."""
        if not self.strip.ribs:
            return np.zeros((2, len(SECTIONS)))
        stresses = self._bending(self.design().extremes[:, self.bay.effects.rib_M], self.strip.deck.plate.thickness)
        return np.array([stresses.max((0, 2)), stresses.min((0, 2))])

    def _bending(self, M: Array, z: Array | float) -> Array:
        return M * (self._of_sections("centroid") - z) / self._of_sections("inertia")

    def _global(self, z: Array) -> Array:
        """(the greatest and the least, 1, 1, ribs), at a level of each."""
        above = (z - self.strip.deck.plate.thickness / 2).round().tolist()
        stresses = {each: self.deck.girder_stress(self.strip, self.bay.u, each) for each in set(above)}
        return np.transpose([stresses[each] for each in above])[:, None, None]

    def findings(self) -> Iterator[Finding]:
        deck, ribs, plate, effects = self.deck, self.strip.ribs, self.strip.deck.plate, self.bay.effects
        design, y = self.design(), np.array([rib.at for rib in ribs])
        M, x = design.extremes[:, effects.rib_M], np.interp(SECTIONS, (0, 1), self.bay.x)[:, None]
        depth, t = np.transpose([(rib.depth, rib.thickness) for rib in ribs])
        is_closed, f_y = np.array([rib.is_closed for rib in ribs]), np.array([each.f_y for each in effects.ribs])
        inertia, centroid = self._of_sections("inertia"), self._of_sections("centroid")
        shears = design.extremes[:, effects.rib_V]
        tau = np.abs(shears).max((0, 2)) / (depth * t * (1 + is_closed))
        beside = np.where(SECTIONS[:, None] == 0, tau[0], np.where(SECTIONS[:, None] == 1, tau[1], tau.max(0) / 2))
        compression = np.maximum(-self._global(centroid)[1], 0)
        strut = en1993_2_decks.rib_buckling(
            A=self._of_sections("area"),
            I=inertia,
            e=np.maximum(centroid - [each.own_centroid for each in effects.ribs], plate.thickness / 2 - centroid),
            L=self.span,
            foundation=effects.foundation,
            f_y=f_y,
            is_closed=is_closed,
            sigma=compression,
        )

        def words(pick: Pick) -> tuple[str, str]:
            return design.words(pick(_EXTREMES), pick(effects.rib_M))

        f_plate = deck.rules.yield_strength(plate.grade, plate.thickness)
        for name, z, strength in (("rib", -depth, f_y), ("plate", np.full(len(ribs), plate.thickness), f_plate)):
            local, overall = self._bending(M, z), self._global(z)
            working: list[Entry] = [
                ("span", self.span, MILLIMETRE),
                ("I", inertia, CENTIMETRE_4),
                ("M_Ed", M, KILONEWTON_METRE),
                ("sigma, local", local, MEGAPASCAL),
            ]
            in_web = beside * (name == "rib")
            yield Finding(
                f"yield of the {name}",
                "EN 1993-2:2006 6.2.3, Annex E; EN 1993-1-1:2005 6.2.1",
                von_mises(sigma_x=local + overall, tau=in_web),
                strength / deck.annex.gamma_M0,
                x,
                y,
                [*working, ("sigma, global", overall, MEGAPASCAL), ("tau", in_web, MEGAPASCAL)],
                words,
                remedy=_REMEDY,
            )
            if compression.any():
                bowing = compression * (1 / strut.chi - 1)
                yield Finding(
                    f"buckling, at the face of the {name}",
                    "EN 1993-1-5:2006 4.5.3; EN 1993-1-1:2005 6.3.3",
                    (bowing - overall[1] - local * np.where(local < 0, strut.amplification, 1)).clip(min=0)
                    * (compression > 0)
                    * (SECTIONS[:, None] % 1 > 0),  # over a cross-beam it cannot bow
                    strength / deck.annex.gamma_M1,
                    x,
                    y,
                    [*working, ("sigma, global", overall[1], MEGAPASCAL), *entries(strut)],
                    words,
                    remedy=_REMEDY,
                )

        if not is_closed.all():
            state_twisting(deck.verification)
            at_tip, at_root = (-self._bending(M, z) - self._global(z)[1] for z in (-depth, 0 * depth))
            sizes = np.transpose([OpenRib.of(rib, plate.thickness, self.span, self.strip.lines) for rib in ribs])
            found = OpenRib(*sizes).twisting(at_root, deck.girder_shear(self.strip, self.bay.u, y))
            sigma = np.maximum(at_tip, at_root).clip(min=0) * ~is_closed
            twisted, remedy = list(entries(found)), "Thicken the ribs' stems."
            yield Finding("twisting", TWISTING_CLAUSE, sigma, found.permitted, x, y, twisted, words, remedy=remedy)

        web = deck.rules.web_shear(h_w=depth, t_w=t, a=self.span, f_yw=f_y, rigid_end_post=False, annex=deck.annex)
        yield Finding(
            "shear",
            deck.rules.shear_buckling_clause,
            np.abs(shears),
            np.minimum(web.V_bw_Rd, depth * t * f_y / np.sqrt(3) / deck.annex.gamma_M0) * (1 + is_closed),
            np.reshape(self.bay.x, (2, 1, 1)),
            y,
            list(entries(web)),
            lambda pick: design.words(pick(_EXTREMES[:, None]), pick(effects.rib_V)),
            KILONEWTON,
            _REMEDY,
        )


def rib_check(deck: Deck, strip: Strip, bays: Sequence[Bay]) -> Check:
    findings = (finding for bay in bays for finding in Ribs(deck, strip, bay).findings())
    guids = tuple(dict.fromkeys(guid for rib in strip.ribs for guid in rib.guids))
    return deck.check(ID, strip, findings, guids=guids, grades=[rib.grade for rib in strip.ribs])
