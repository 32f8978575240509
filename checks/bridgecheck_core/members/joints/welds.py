"""weld.web: the two fillet welds between the web and each flange."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.clauses import en1993_1_8
from bridgecheck_core.clauses.en1994_2_studs import KILONEWTON_PER_METRE
from bridgecheck_core.members.joints.findings import also_resting_on, state_tensile_strengths, stated
from bridgecheck_core.members.joints.flows import BEARING_LENGTH, Flow, web_flow
from bridgecheck_core.members.outcome import Outcome, governing
from bridgecheck_core.members.validity import limits_of_analysis
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.girder import Segment
from bridgecheck_core.model.remarks import Assumption, guids_of
from bridgecheck_core.model.requirements import Requirement
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.section import Part, Plate, thickness_left
from bridgecheck_core.model.units import MEGAPASCAL, MILLIMETRE, PLAIN, Array, M, Mask
from bridgecheck_core.rules import Rules

ID = "weld.web"
_ONE_SIDE = "A fillet weld on one side of the web bends about its root (EN 1993-1-8 4.12). Verify it separately."
_TOO_STRONG = (
    "The web and the flange are both above S460, where EN 1993-1-8:2005 stops and the filler metal may be weaker than"
    " they are. Verify the welds separately, with the strength of the filler metal."
)
_SHORT_BEARING = Assumption(
    f"A bearing with no stiffener over it presses on {BEARING_LENGTH:g} mm of the bottom flange.",
    "Set welds.bearing_length_mm in the criteria.",
)


def weld_checks(verification: Verification) -> Iterator[Check]:
    criteria, rules = verification.criteria, verification.rules
    throats = {
        Part.TOP_FLANGE: criteria.web_weld_throat,
        Part.BOTTOM_FLANGE: criteria.bottom_weld_throat or criteria.web_weld_throat,
    }
    for analysed in verification.deck.lines:
        steel = analysed.sections.steel
        if not (is_welded := (steel.root_radius == 0) & ~steel.is_riveted).any():
            continue
        if criteria.full_penetration_welds:
            verification.assume(
                Assumption("The webs have full-penetration welds, which are as strong as they are (EN 1993-1-8 4.7.1).")
            )
            continue
        if criteria.single_sided_welds:
            yield Check(
                ID, analysed.girder.name, analysed.girder.guids, Status.NOT_CHECKED, rules.weld_clause, reason=_ONE_SIDE
            )
            continue
        state_tensile_strengths(verification)
        verification.unconfirmed(
            "the welds of a web that can buckle carry at least V_Ed / h_w, and beyond V_bw,Rd the web's whole strength"
            " in shear (EN 1993-1-5 9.3.5)"
        )
        flanges = {Part.TOP_FLANGE: steel.top.whole.moments, Part.BOTTOM_FLANGE: steel.bottom.whole.moments}
        flows = [
            web_flow(verification, analysed, each, *flange) for each in analysed.ultimate for flange in flanges.items()
        ]
        strengths = {part: _strength(verification, analysed, part) for part in throats}
        left = {part: _throat_left(analysed, part, throat) for part, throat in throats.items()}
        outcomes = {
            part: [
                _outcome(rules, flow, (throat or 1.0) * left[part], strengths[part], is_welded)
                for flow in flows
                if flow.part is part
            ]
            for part, throat in throats.items()
        }
        on_bearings = np.any([flow.on_bearing for flow in flows], axis=0)
        rests_on_default = on_bearings * (criteria.bearing_length is None)
        notes = [stated(verification, _SHORT_BEARING)] if rests_on_default.any() else []
        if described := [each for part, throat in throats.items() if throat for each in outcomes[part]]:
            verdicts = verification.verdicts(analysed)
            for check in verdicts.by_segment(ID, described):
                extent = np.multiply(check.extent_m or (0, 0), M) + analysed.girder.origin
                segment = analysed.girder.segment_at(extent.mean())
                if any(not _governing_plates(segment, part) for part, throat in throats.items() if throat):
                    check = verdicts.judged(check, segment, [_TOO_STRONG])
                rests = rests_on_default[analysed.line.within([tuple(extent)])].any()
                yield also_resting_on(check, notes if rests else ())
        if unknown := {part: outcomes[part] for part, throat in throats.items() if not throat}:
            verification.require(_requirements(analysed, unknown))


def _governing_plates(segment: Segment, part: Part) -> list[Plate]:
    """The weaker of two plates sets the strength of their weld, so one above S460 drops out. 4.5.3.2(7)."""
    joined = (plate for section in segment.sections for plate in (section.web, section.of(part)[0]))
    return [plate for plate in joined if plate.grade.strength <= en1993_1_8.STRONGEST_STEEL]


def _strength(verification: Verification, analysed: AnalysedLine, part: Part) -> Array:
    """(f_vw,d, f_u and beta_w; stations), of the weaker of the plates joined."""
    found = np.full((3, len(analysed.line.stations.x)), np.nan)
    for segment in analysed.girder.segments:
        if not (plates := _governing_plates(segment, part)):
            continue
        f_u = np.array([verification.rules.ultimate_strength(plate.grade, plate.thickness) for plate in plates])
        beta_w = np.array([en1993_1_8.correlation_factor(plate.grade) for plate in plates])
        f_y = min(verification.rules.yield_strength(plate.grade, plate.thickness) for plate in plates)
        f_vw_d = en1993_1_8.weld_strength(f_u=f_u, beta_w=beta_w, annex=verification.annex)
        table = np.array([verification.rules.fillet_weld_factor(f_y=f_y) * f_vw_d, f_u, beta_w])
        found[:, analysed.line.within([(segment.start, segment.end)])] = table[:, table[0].argmin(), None]
    return found


def _throat_left(analysed: AnalysedLine, part: Part, throat: float | None) -> Array | float:
    """As a fraction. The two fillets together lose as much as the worse of the plates that they join."""
    if not (throat and analysed.sections.built):
        return 1.0
    sections = (analysed.girder.segment_at(x).section_at(x) for x in analysed.line.stations.inside)
    losses = (max(section.web.lost, section.of(part)[0].lost) for section in sections)
    return np.array([thickness_left(throat, loss / 2) for loss in losses]) / throat


def _outcome(rules: Rules, flow: Flow, throat: Array | float, strength: Array, is_welded: Mask) -> Outcome:
    f_vw_d, f_u, beta_w = strength
    working = [
        ("at the top flange", np.bool_(flow.part is Part.TOP_FLANGE), PLAIN),
        *flow.working,
        ("flow along the welds", flow.along, KILONEWTON_PER_METRE),
        ("local load across them", flow.across, KILONEWTON_PER_METRE),
        ("a", throat, MILLIMETRE),
        ("f_u", f_u, MEGAPASCAL),
        ("beta_w", beta_w, PLAIN),
        ("f_vw,d", f_vw_d, MEGAPASCAL),
    ]
    demand = rules.weld_flow(along=flow.along, across=flow.across)
    return Outcome(
        flow.situation, rules.weld_clause, demand, 2 * throat * f_vw_d, KILONEWTON_PER_METRE, working, is_welded
    )


def _requirements(analysed: AnalysedLine, outcomes: dict[Part, list[Outcome]]) -> Iterator[Requirement]:
    """One for all the segments that need the same throat. The outcomes are those of a throat of 1 mm."""
    girder, line = analysed.girder, analysed.line
    alike: dict[float, list[tuple[Segment, list[tuple[float, float]], float]]] = defaultdict(list)
    for segment in girder.segments:
        if not (stations := line.within([(segment.start, segment.end)])).any():
            continue
        worst = [governing(each, stations) for each in outcomes.values()]
        if (most := max(worst, key=lambda each: each.utilisation)).utilisation >= 0:
            needs = [(float(each.pick(each.outcome.demand)), each.utilisation) for each in worst]
            throat = max(float(np.ceil(most.utilisation)), en1993_1_8.LEAST_THROAT)
            alike[throat].append((segment, needs, float(line.stations.x[most.station])))
    for throat, found in sorted(alike.items()):
        size = f"need a throat of {throat:g} mm on each side" if throat < math.inf else "are of an unknown strength"
        segments = [segment for segment, *_ in found]
        is_covered = all(_governing_plates(segment, part) for segment in segments for part in outcomes)
        advice = "Set welds.web_throat_mm in the criteria." if is_covered else _TOO_STRONG
        text = f"The welds of the web {_places(analysed, segments)} are not verified, and {size}. {advice}"
        greatest, (*_, x) = np.max([needs for _, needs, _ in found], axis=0), max(found, key=lambda e: np.max(e[1]))
        values = [
            (f"{symbol}, {part.replace('_', ' ')}", float(value), unit)
            for part, row in zip(outcomes, greatest, strict=True)
            for symbol, value, unit in zip(("F_w,Ed", "throat"), row, ("kN/m", "mm"), strict=True)
            if np.isfinite(value)
        ]
        guids = guids_of(segments)
        text = " ".join([text, *limits_of_analysis(analysed)])
        yield Requirement(ID, girder.name, guids, (x - girder.origin) / M, text, tuple(values))


def _places(analysed: AnalysedLine, segments: list[Segment]) -> str:
    joined: list[Segment] = []
    for segment in segments:
        if joined and joined[-1].end >= segment.start:
            segment = replace(segment, start=joined.pop().start)
        joined.append(segment)
    origin = analysed.girder.origin
    return ", ".join(f"from {(each.start - origin) / M:.1f} to {(each.end - origin) / M:.1f} m" for each in joined)
