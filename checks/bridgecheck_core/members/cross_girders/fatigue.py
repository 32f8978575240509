"""Fatigue of cross-girders and their studs under Fatigue Load Model 3. Arrays are (offsets, columns)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bridgecheck_core.actions.combinations import non_cyclic
from bridgecheck_core.actions.fatigue_traffic import fatigue_traffic
from bridgecheck_core.clauses import en1993_1_9, en1993_2_fatigue, en1994_2_studs
from bridgecheck_core.members.cross_girders.girders import CrossGirders, composite_moment
from bridgecheck_core.members.cross_girders.studs import Studs
from bridgecheck_core.members.fatigue.edges import flange_edge_category
from bridgecheck_core.members.fatigue.girder import gamma_Mf
from bridgecheck_core.members.outcome import Entry, Outcome, entries
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import KILONEWTON, KILONEWTON_METRE, MEGAPASCAL, MILLIMETRE, PLAIN, Array, M, Ratio
from bridgecheck_core.sections.elastic import Stage, staged_stresses

_CLAUSE = "EN 1993-2:2006 9.5; EN 1993-1-9:2005"


class Fatigue:
    def __init__(self, girders: CrossGirders) -> None:
        self._girders, verification = girders, girders.verification
        sections, annex, n_0 = girders.sections, girders.annex, girders.n_0
        offsets, extremes = girders.loads.lorry
        (M_max, V_max), (M_min, V_min) = extremes.swapaxes(2, 3)
        self._delta_M, self._delta_V = M_max - M_min, V_max - V_min
        self._traffic = fatigue_traffic(verification.criteria, verification.given_or)
        self._gamma_Mf, self._lanes = gamma_Mf(verification), len(verification.basis.slow_lanes)
        self._phi = en1994_2_studs.impact_near_joint(
            D=girders.spread(max(min(-span.slab[0], span.slab[1]), 0) for span in girders.spans)
        )
        self._situation = replace(
            girders.described("fatigue: Fatigue Load Model 3, with the frequent combination of the other actions"),
            position=lambda block, row, column: f"crossing at offset {offsets[row] / M:.2f} m",
            shape=(1, len(offsets), girders.count),
        )
        lasting, self.top_in_tension = np.full(girders.count, np.inf), np.zeros(girders.count, bool)
        for situation in girders.without_restraint(non_cyclic(annex, girders.loads.cases.variables)):
            lasting = np.minimum(lasting, composite_moment(situation).min(0))
            for moment in (M_max.max(0), M_min.min(0)):
                stages = [*situation.stages(sections), Stage("lorry", n_0, moment)]
                self.top_in_tension |= (staged_stresses(sections, stages).steel.at_zero > 0).any(0)
        self._hogging = (-lasting - M_min).clip(0, self._delta_M)

    def _direct(self, z: Array) -> Array:
        """The part of the cycle in which the slab is stretched acts on the bars alone, with no tension stiffening."""
        sections = self._girders.sections
        cracked, uncracked = (
            np.abs(z - each.centroid) / each.inertia
            for each in (sections.cracked, sections.uncracked(self._girders.n_0))
        )
        return self._hogging * np.maximum(cracked, uncracked) + (self._delta_M - self._hogging) * uncracked

    def _by_lane(self, ranges: Array) -> list[Array]:
        """The lorry's worst place stands for the slow lane that does most."""
        return [ranges.max(0), *np.sort(ranges[: self._lanes], axis=0)[:-1]]

    def _in_steel(self, name: str, table: str, ranges: Array, category: Ratio) -> Outcome:
        girders, traffic = self._girders, self._traffic
        L = girders.spread(sum(span.reach) for span in girders.spans).clip(*en1993_2_fatigue.CRITICAL_LENGTHS)
        damage = en1993_2_fatigue.damage_factors(
            L=L,
            at_support=False,
            Q_m1=traffic.mean_weight,
            N_obs=traffic.lorries_a_year,
            t_Ld=traffic.life,
            eta=self._by_lane(ranges),
        )
        working: list[Entry] = [
            ("Delta M", self._delta_M, KILONEWTON_METRE),
            ("Delta V", self._delta_V, KILONEWTON),
            ("b_eff", girders.sections.b_eff, MILLIMETRE),
            (f"range, {name}", ranges, MEGAPASCAL),
            *((symbol.rstrip("_"), values, unit) for symbol, values, unit in entries(damage)),
            ("phi", self._phi, PLAIN),
            ("category", category, MEGAPASCAL),
            ("gamma_Ff", girders.annex.gamma_Ff, PLAIN),
            ("gamma_Mf", self._gamma_Mf, PLAIN),
        ]
        demand = girders.annex.gamma_Ff * damage.lambda_ * self._phi * ranges
        clause = f"{_CLAUSE} Table {table}"
        return Outcome(self._situation, clause, demand, category / self._gamma_Mf, MEGAPASCAL, working)

    def _at_studs(self) -> Outcome:
        category = self._girders.verification.criteria.stud_category or en1993_1_9.STUD_ON_FLANGE
        return self._in_steel("top flange at its studs", "8.4", self._direct(0 * self._girders.along), category)

    def _fillet_welds(self) -> Outcome:
        """Those of the flange with the greater flow. Each throat is half as thick as the web."""
        sections, n_0 = self._girders.sections, self._girders.n_0
        steel, whole, slab = sections.steel, sections.uncracked(n_0), sections.concrete.moments
        top, bottom = steel.top.plates.moments, steel.bottom.plates.moments
        above = top.first + slab.first / n_0 - (top.area + slab.area / n_0) * whole.centroid
        S = np.maximum(above, bottom.area * whole.centroid - bottom.first)
        ranges = self._delta_V * S / (whole.inertia * steel.t_w)
        return self._in_steel("web's welds in shear", "8.5", ranges, en1993_1_9.FILLET_IN_SHEAR)

    def of_steel(self) -> Iterator[Outcome]:
        girders, steel, criteria = self._girders, self._girders.sections.steel, self._girders.verification.criteria
        is_rolled, at_end = steel.root_radius > 0, (girders.along == 0) | (girders.along == girders.length)
        edge = flange_edge_category(girders.verification, steel, Part.BOTTOM_FLANGE, is_rolled)
        joint = criteria.stiffener_category or float(en1993_1_9.attachment_category(length=0.0))
        yield self._at_studs()
        yield self._in_steel("bottom flange", "8.1", self._direct(-steel.depth), edge)
        yield replace(
            self._in_steel("bottom flange at its end", "8.4", self._direct(-steel.depth), joint), applies=at_end
        )
        yield (
            shear := self._in_steel(
                "web in shear", "8.1", self._delta_V / (steel.h_w * steel.t_w), en1993_1_9.WEB_IN_SHEAR
            )
        )

        yield replace(self._fillet_welds(), applies=~is_rolled)

        category = criteria.longitudinal_weld_category or en1993_1_9.LONGITUDINAL_WELD
        weld = self._in_steel("weld to the bottom flange", "8.2", self._direct(steel.web.bottom[:, 0]), category)
        yield replace(weld, applies=~is_rolled)
        damage = en1993_1_9.combined_damage(direct=weld.utilisation, shear=shear.utilisation)
        working = [
            *weld.working,
            ("ratio, direct", weld.utilisation, PLAIN),
            ("ratio, shear", shear.utilisation, PLAIN),
        ]
        yield Outcome(self._situation, "EN 1993-1-9:2005 8(3)", damage, 1.0, PLAIN, working, ~is_rolled)

    def of_studs(self, studs: Studs) -> Iterator[Outcome]:
        annex, traffic = self._girders.annex, self._traffic
        area = np.where(en1994_2_studs.is_in_scope(d=studs.d, h_sc=studs.h_sc), np.pi * studs.d**2 / 4, np.nan)
        delta_tau = self._delta_V * studs.flow_factor(self._girders.n_0) / (studs.density * area)
        damage = en1994_2_studs.shear_damage(
            Q_m1=en1994_2_studs.lorry_weight_for_studs(Q_m1=traffic.mean_weight),
            N_obs=traffic.lorries_a_year,
            t_Ld=traffic.life,
            eta=self._by_lane(self._delta_V),
        )
        working: list[Entry] = [
            ("Delta V", self._delta_V, KILONEWTON),
            *studs.working,
            ("Delta tau", delta_tau, MEGAPASCAL),
            *entries(damage),
            ("phi", self._phi, PLAIN),
            ("gamma_Ff", annex.gamma_Ff, PLAIN),
            ("gamma_Mf,s", annex.gamma_Mf_s, PLAIN),
        ]
        demand = annex.gamma_Ff * damage.lambda_v * self._phi * delta_tau
        strength = en1994_2_studs.SHEAR_CATEGORY / annex.gamma_Mf_s
        yield (shear := Outcome(self._situation, "EN 1994-2:2005 6.8.7.2(1)", demand, strength, MEGAPASCAL, working))
        flange = self._at_studs().utilisation
        working = [*working, ("ratio, studs", shear.utilisation, PLAIN), ("ratio, flange", flange, PLAIN)]
        clause, limit = "EN 1994-2:2005 6.8.7.2(2)", en1994_2_studs.INTERACTION_LIMIT
        yield Outcome(self._situation, clause, shear.utilisation + flange, limit, PLAIN, working, self.top_in_tension)
