"""girder.fatigue: every detail of each segment, by the λ method or by Miner's sum."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.clauses import en1993_1_9
from bridgecheck_core.clauses.en1993_1_8 import LEAST_THROAT
from bridgecheck_core.members.fatigue.details import STIFFENER_WELD_LEG, WEB_WELD, Detail, Details
from bridgecheck_core.members.fatigue.girder import loading_of, why_unknown
from bridgecheck_core.members.fatigue.methods import Assessed
from bridgecheck_core.members.fatigue.stresses import Twisting
from bridgecheck_core.members.outcome import Entry
from bridgecheck_core.members.verification import Covered, Verification
from bridgecheck_core.model.girder import Girder, Segment
from bridgecheck_core.model.requirements import Requirement
from bridgecheck_core.model.results import Check, Status, Value
from bridgecheck_core.model.units import (
    CENTIMETRE_4,
    KILONEWTON,
    KILONEWTON_METRE,
    MEGAPASCAL,
    MILLIMETRE,
    PLAIN,
    Array,
    M,
    Mask,
    Stress,
)

COVERAGE = (
    Covered(
        "girder.fatigue",
        "Butt welds, bolted splices, doublers, stiffeners, diaphragms, ribs, attachments, studs on flanges, web welds,"
        " the corners of boxes and plain steel",
        "EN 1993-2 9.5; EN 1993-1-9 7, 8 and Annex A; EN 1994-2 6.8",
        "The λ method needs spans of 10 to 80 m; Miner's sum takes any. Nominal stresses only",
    ),
)
_ONE_SIDE = "The web is welded on one side only, and these numbers are those of a fillet on each side."


def checks(verification: Verification) -> Iterator[Check]:
    for analysed in () if verification.basis.railway else verification.deck.lines:
        yield from _Girder(verification, analysed).checks()


@dataclass(frozen=True)
class _Found:
    name: str
    clause: str
    at: Mask
    assessed: Assessed
    ranges: Array  # which show the worst lane

    @cached_property
    def utilisation(self) -> Array:
        """-1 where there is no such detail."""
        return np.where(self.at, self.assessed.demand / self.assessed.resistance, -1)

    @cached_property
    def rank(self) -> Array:
        return np.nan_to_num(self.utilisation + 1e-9 * self.assessed.severity, nan=-1)


class _Girder:
    def __init__(self, verification: Verification, analysed: AnalysedLine) -> None:
        self._verification, self._analysed, self._line = verification, analysed, analysed.line
        self._ranges, self._method = loading_of(verification, analysed)
        self._details, self._steel = Details(verification, analysed), analysed.sections.steel

    def checks(self) -> Iterator[Check]:
        found, girder = [] if self._steel.is_riveted.all() else list(self._found()), self._line.girder
        for segment in girder.segments:
            if not (stations := self._line.within([(segment.start, segment.end)])).any():
                continue
            yield _riveted(girder, segment) if segment.sections[0].angles else self._check(segment, stations, found)

    def _found(self) -> Iterator[_Found]:
        self._verification.unconfirmed(
            "a flange's edge is of category 125, or 160 if rolled; in shear a web is of 100 and a fillet weld of 80;"
            " and with direct stress the damages add (EN 1993-1-9 8(3), Tables 8.1 and 8.5)"
        )
        everywhere = np.ones_like(self._details.is_rolled)
        yield self._in_shear("web in shear", "8.1", everywhere, self._ranges.in_web(), en1993_1_9.WEB_IN_SHEAR)
        criteria, needed = self._verification.criteria, list[Array]()
        throats = {"top": criteria.web_weld_throat, "bottom": criteria.bottom_weld_throat or criteria.web_weld_throat}
        if self._verification.bridge.box_of(self._line.girder) and self._ranges.twisting:
            yield from self._corners(self._ranges.twisting, throats, needed)
        for detail in self._details:
            yield (direct := self._direct(detail))
            if detail.name != WEB_WELD:
                continue
            flow, name = self._ranges.flow(detail.level), f"{direct.name}, in shear"
            t = self._thinner_wall(detail.side)
            shear = self._in_shear(name, "8.1", detail.at, flow / t, en1993_1_9.WEB_IN_SHEAR).assessed.ratio
            if not criteria.full_penetration_welds:
                a = throats[detail.side] or LEAST_THROAT
                weld = self._in_shear(name, "8.5", detail.at, flow / (2 * a), en1993_1_9.FILLET_IN_SHEAR, a)
                if throats[detail.side]:
                    shear = np.maximum(shear, weld.assessed.ratio)
                    yield weld
                else:
                    # What the direct stress leaves of the weld's life. Where it leaves none, the detail fails anyway.
                    left = np.where(direct.assessed.ratio < 1, 1 - direct.assessed.ratio**3, 1)
                    needed.append(np.nan_to_num(a * weld.assessed.ratio / left**0.2) * detail.at)
            yield _combined(direct, shear)
        if needed:
            self._require_throat(np.max(needed, axis=0))

    def _thinner_wall(self, side: str) -> Array:
        """Of the web, and of a flange that takes its flow on to one side."""
        flange, t_w = self._steel.top if side == "top" else self._steel.bottom, self._steel.t_w
        return np.where(flange.is_wide, np.minimum((flange.plates.top - flange.plates.bottom)[:, 0], t_w), t_w)

    def _corners(self, twisting: Twisting, throats: dict[str, float | None], needed: list[Array]) -> Iterator[_Found]:
        """As the box distorts, its walls bend across their welds, whose two throats take the moment as a couple.

        Where no throat is given, the least that will do joins those `needed`.
        """
        self._verification.unconfirmed(
            "across the corner of a box, a wall is of category 80 to 56 by its thickness, and the root of a fillet weld"
            " of 36 (EN 1993-1-9 Table 8.5)"
        )
        t_w = self._steel.t_w
        toe = en1993_1_9.attachment_category(length=t_w + 2 * STIFFENER_WELD_LEG)
        for (side, given), moment in zip(throats.items(), twisting.torsion.corner_range(), strict=True):
            moments, a = moment * twisting.shares, given or LEAST_THROAT
            yield self._across("wall", side, moments / (self._thinner_wall(side) ** 2 / 6), toe)
            if self._verification.criteria.full_penetration_welds:
                continue
            root = self._across("root of the weld", side, moments / (a * (t_w + a)), en1993_1_9.FILLET_ROOT)
            if given:
                yield root
            else:
                modulus = np.nan_to_num(a * (t_w + a) * root.assessed.ratio) * ~self._steel.is_riveted
                needed.append(np.sqrt(t_w**2 / 4 + modulus) - t_w / 2)

    def _across(self, name: str, side: str, ranges: Array, category: Stress) -> _Found:
        method, everywhere = self._method.for_bogies(), np.ones_like(self._details.is_rolled)
        weighed, working = method.weighed(ranges)
        working.append(("Delta sigma_c", category, MEGAPASCAL))
        assessed = method.assessed(weighed, category)
        return self._named(f"{name} across the corner, {side}", "8.5", everywhere, assessed, ranges, working)

    def _direct(self, detail: Detail) -> _Found:
        ranges = self._ranges.direct(detail.level) * (detail.factor * (1 + detail.in_plan))
        weighed, working = self._method.weighed(ranges)
        if detail.in_web:
            shear, more = self._method.weighed(self._ranges.flow(detail.level) / self._steel.t_w, is_shear=True)
            weighed, working = en1993_1_9.principal_range(delta_sigma=weighed, delta_tau=shear), [*working, *more]
        if np.any(detail.in_plan):
            working.insert(0, ("factor for bending in plan", 1 + detail.in_plan, PLAIN))
        working = [("z", detail.level, MILLIMETRE), *working, *detail.working]
        working.append(("Delta sigma_c", detail.category, MEGAPASCAL))
        assessed = self._method.assessed(weighed, detail.category)
        return self._named(f"{detail.name}, {detail.side}", detail.table, detail.at, assessed, ranges, working)

    def _in_shear(self, name: str, table: str, at: Mask, ranges: Array, category: float, a: float = np.nan) -> _Found:
        weighed, working = self._method.weighed(ranges, is_shear=True)
        working = [("throat of each weld", a, MILLIMETRE), *working, ("Delta tau_c", category, MEGAPASCAL)]
        return self._named(name, table, at, self._method.assessed(weighed, category, is_shear=True), ranges, working)

    def _named(
        self, name: str, table: str, at: Mask, assessed: Assessed, ranges: Array, working: list[Entry]
    ) -> _Found:
        clause = f"{self._method.clause}; EN 1993-1-9:2005 Table {table}"
        return _Found(name, clause, at, assessed._replace(working=[*working, *assessed.working]), ranges)

    def _require_throat(self, needed: Array) -> None:
        girder, station = self._line.girder, int(needed.argmax())
        if needed[station] > LEAST_THROAT:
            x, throat = float(self._line.stations.x[station]), math.ceil(2 * needed[station]) / 2
            text = (
                f"For fatigue, the fillet welds on both sides of the web need a throat of {throat:g} mm."
                " Give welds.web_throat_mm in the criteria to have them verified."
            )
            guids, values = girder.segment_at(self._line.stations.inside[station]).guids, (("a", throat, "mm"),)
            self._verification.require(
                [Requirement("girder.fatigue", girder.name, guids, (x - girder.origin) / M, text, values)]
            )

    def _check(self, segment: Segment, stations: Mask, found: list[_Found]) -> Check:
        girder, columns = self._line.girder, np.flatnonzero(stations)
        which, column = divmod(int(np.argmax([each.rank[columns] for each in found])), len(columns))
        worst, station = found[which], int(columns[column])
        x, utilisation = float(self._line.stations.x[station]), float(worst.utilisation[station])
        check = Check(
            "girder.fatigue",
            girder.name,
            segment.guids,
            Status.NOT_CHECKED,
            self._method.clause,
            extent_m=((segment.start - girder.origin) / M, (segment.end - girder.origin) / M),
            place=segment.middle_at(x, girder.offset),
        )
        verdicts, table = self._verification.verdicts(self._analysed), np.array([f.utilisation[columns] for f in found])
        # A failure stands, although other stations could not be verified.
        if not utilisation > 1 and np.isnan(table).any():
            return verdicts.judged(check, segment, [why_unknown(self._method)])
        assessed, lanes = worst.assessed, self._ranges.cycles.lanes
        lane = lanes[worst.ranges[..., station].max((0, 2, 3)).argmax()]
        working = [
            Value("detail", worst.name),
            *_values([*self._effects, *assessed.working], station),
            *(
                Value(f"utilisation, {each.name}", float(most))
                for each, most in zip(found, np.nan_to_num(table, nan=-1).max(1), strict=True)
                if most >= 0
            ),
        ]
        check = replace(
            check,
            status=Status.PASS if utilisation <= 1 else Status.FAIL,
            clause=worst.clause,
            x_m=(x - girder.origin) / M,
            combination=f"fatigue: {self._method.loading}, with the frequent combination of the other actions",
            load_position=f"crossing at offset {lane / M:.2f} m" + ", and in the other slow lanes" * (len(lanes) > 1),
            demand=float(assessed.demand[station]),
            resistance=float(np.broadcast_to(assessed.resistance, stations.shape)[station]),
            unit=assessed.unit.symbol,
            utilisation=utilisation,
            working=tuple(working),
            place=(x, girder.offset, segment.top_at(x) + self._level_of(assessed, station, segment, x)),
        )
        is_one_sided = self._verification.criteria.single_sided_welds and utilisation <= 1
        return verdicts.judged(check, segment, [_ONE_SIDE] * is_one_sided)

    @staticmethod
    def _level_of(assessed: Assessed, station: int, segment: Segment, x: float) -> float:
        levels = (values[station] for name, values, _ in assessed.working if name == "z")
        return float(next(levels, -segment.section_at(x).depth / 2))

    @cached_property
    def _effects(self) -> list[Entry]:
        ranges, cycles = self._ranges, self._ranges.cycles
        effects: list[Entry] = [
            ("Delta M", cycles.delta_M.max((0, 1, 2, 3)), KILONEWTON_METRE),
            ("Delta V", cycles.delta_V.max((0, 1, 2, 3)), KILONEWTON),
        ]
        if self._line.bridge.steel_deck:
            section = ranges.uncracked
            return [*effects, ("I", section.inertia, CENTIMETRE_4), ("z_el", section.centroid, MILLIMETRE)]
        return [
            *effects,
            ("I, uncracked", ranges.uncracked.inertia, CENTIMETRE_4),
            ("z_el, uncracked", ranges.uncracked.centroid, MILLIMETRE),
            ("I, cracked", np.where(ranges.ever_cracked, ranges.cracked.inertia, np.nan), CENTIMETRE_4),
            ("z_el, cracked", np.where(ranges.ever_cracked, ranges.cracked.centroid, np.nan), MILLIMETRE),
            ("share of the cycle on the cracked section, at most", ranges.cracked_share, PLAIN),
        ]


def _riveted(girder: Girder, segment: Segment) -> Check:
    reason = "EN 1993-1-9:2005 has no category for riveted details. Assess their fatigue separately."
    extent = (segment.start - girder.origin) / M, (segment.end - girder.origin) / M
    return Check("girder.fatigue", girder.name, segment.guids, Status.NOT_CHECKED, extent_m=extent, reason=reason)


def _combined(direct: _Found, shear: Array) -> _Found:
    ratio = direct.assessed.ratio
    damage = en1993_1_9.combined_damage(direct=ratio, shear=shear)
    working = [*direct.assessed.working, ("ratio, direct", ratio, PLAIN), ("ratio, shear", shear, PLAIN)]
    assessed = Assessed(damage, 1.0, PLAIN, damage, np.zeros_like(damage), working)
    return replace(direct, name=f"{direct.name}, both stresses", clause="EN 1993-1-9:2005 8(3)", assessed=assessed)


def _values(working: list[Entry], station: int) -> Iterator[Value]:
    for symbol, values, unit in working:
        if math.isfinite(value := float(values[station] if getattr(values, "ndim", 0) else values)):
            yield Value(symbol, value / unit.size, unit.symbol)
