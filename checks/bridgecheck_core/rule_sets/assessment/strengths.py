"""The strengths of a plate, from its specification and the evidence in the criteria. Annex H."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from statistics import fmean
from typing import NamedTuple

import shapely

from bridgecheck_core.clauses import en1993_1_8, en10025
from bridgecheck_core.clauses.assessment import BD, REPAIRED, materials
from bridgecheck_core.members.stiffeners.layout import stiffener_grade
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria
from bridgecheck_core.model.cross_members import Strut
from bridgecheck_core.model.details.assessment import SteelEvidence
from bridgecheck_core.model.materials import CAST_IRON, Steel
from bridgecheck_core.sections.strut_plates import plates_of

USER = "the user"


class Strength(NamedTuple):
    value: float  # NaN where it is not known
    source: str = ""


def evidence_for(known: Sequence[SteelEvidence], grade: Steel, thickness: float) -> SteelEvidence:
    t = thickness - en10025.MEASURING_ERROR
    found = (each for each in known if each.is_of(grade) and each.thicknesses[0] < t <= each.thicknesses[1])
    return replace(next(found, SteelEvidence(grade)), grade=grade)


@lru_cache(maxsize=1024)
def yield_strength(evidence: SteelEvidence, thickness: float) -> Strength:
    grade, accepted = evidence.grade, evidence.accepted_yield
    if grade.assumed or grade.strength > en1993_1_8.STRONGEST_STEEL:
        return Strength(math.nan)
    specified = Strength(en10025.yield_strength(grade, thickness), f"EN 10025, by {BD} H.2")
    return _best(
        Strength(accepted, USER) if accepted else specified, grade, evidence.yield_tests, evidence.batch_yields
    )


def tensile_strength(evidence: SteelEvidence, thickness: float) -> float:
    """6.3. Where the yield strength is below that of the specification, so is this."""
    grade = evidence.grade
    shortfall = yield_strength(evidence, thickness).value / en10025.yield_strength(grade, thickness)
    specified = en1993_1_8.ultimate_strength(grade, thickness) * min(shortfall, 1.0)
    return _best(Strength(evidence.accepted_tensile or specified), grade, evidence.tensile_tests).value


def _best(stated: Strength, grade: Steel, tests: Sequence[float], batches: Sequence[float] = ()) -> Strength:
    """The greatest that H.4 allows; but the least of the measured ones if they show that the stated one is untrue."""
    measured = list(_measured(tests, batches))
    if not measured:
        return stated
    weakest_batch = min(batches, default=math.inf)
    if not grade.has_specification or (tests and fmean(tests) < stated.value) or weakest_batch < stated.value:
        found = min(measured)
    else:
        known = [Strength(materials.strength_of_known_scatter(tests), f"{BD} H.4.1(a)(ii)")] if tests else []
        found = max(each for each in (stated, *known, *measured) if 0 <= each.value <= weakest_batch)
    return found if found.value > 0 else Strength(math.nan)


def _measured(tests: Sequence[float], batches: Sequence[float]) -> Iterator[Strength]:
    if tests:
        # Tests that hardly scatter would give more than any of them showed.
        found = min(materials.strength_of_measured_scatter(tests), fmean(tests))
        yield Strength(found, f"{BD} H.4.1(a)(iii) {REPAIRED}")
    if batches:
        yield Strength(materials.strength_of_batch(min(batches)), f"{BD} H.4.1, from batch certificates")


def sheets_of(bridge: Bridge, criteria: Criteria) -> list[tuple[Steel, float]]:
    """The grade and thickness of each kind of plate in the girders, stiffeners, cross-members and joints."""
    found = []
    for girder in bridge.girders:
        sections = (section for segment in girder.segments for section in segment.sections)
        found += [(plate.grade, plate.built_thickness) for section in sections for plate in section.plates]
        grades = ((stiffener_grade(each, criteria), each.built_thickness) for each in girder.stiffeners)
        found += [(grade, thickness) for grade, thickness in grades if grade]
    struts = (strut for member in bridge.cross_members for strut in member.struts)
    for strut in {(each.grade, each.outline): each for each in struts}.values():
        found += sheets_in(strut)
    groups = [plate.bolts for splice in bridge.joints.splices for plate in splice.plates]
    groups += [end.bolts for connection in bridge.joints.connections for end in connection.ends]
    found += [(ply.grade, ply.thickness) for bolts in groups for ply in bolts.plies]
    found += [(each.steel, each.web_covers) for each in criteria.splices if each.steel]
    found += [(each.steel, each.plate) for each in criteria.connections if each.steel]
    return list(dict.fromkeys(found))


def sheets_in(strut: Strut) -> list[tuple[Steel, float]]:
    """The thickest plate of each of its solids, as built."""
    found = map(plates_of, shapely.get_parts((strut.built or strut).outline))
    return [(strut.grade, plates.thickness) for plates in found if plates]


def why_unknown(grade: Steel, thickness: float) -> str:
    if grade.name == CAST_IRON:
        return "It is of cast iron, which is brittle, and which no rule here holds for."
    if grade.assumed:
        return (
            "An assessment assumes no grade of steel. Name it in the model, or as materials.steel in the criteria,"
            ' where "unidentified steel" is a grade.'
        )
    if grade.strength > en1993_1_8.STRONGEST_STEEL:
        return f"No yield strength is known for {thickness:g} mm of {grade.name}, since an assessment stops at S460."
    return (
        f"No yield strength is known for {thickness:g} mm of {grade.name}. Give accepted_yield_MPa, or for steel five"
        " or more consistent yield_tests_MPa, under [[assessed_steel]] in the criteria."
    )
