"""Stiffened and shared plates, beyond their part in the girder's bending and shear."""

from collections.abc import Iterator

from bridgecheck_core.members.ribs.flange_shear import ShearedSide, flange_shear, wide_sides
from bridgecheck_core.members.ribs.formwork import formwork
from bridgecheck_core.members.ribs.statements import state_rules
from bridgecheck_core.members.ribs.twisting import twisting
from bridgecheck_core.members.verification import Covered, Verification
from bridgecheck_core.members.webs.findings import verdicts_of
from bridgecheck_core.model.results import Check

COVERAGE = (
    Covered(
        "flange.shear",
        "A shared or stiffened flange and its sub-panels in shear, from bending and torsion, with direct stress",
        "EN 1993-1-5 5.3, 7.1(5)",
        "No transverse stress in the plate",
    ),
    Covered(
        "flange.concreting",
        "A shared or stiffened top flange and its ribs under fresh concrete, with the girder's stress",
        "EN 1993-1-1 6.2.1(5), 6.3.3; EN 1991-1-6 4.11.2",
        "Elastic, as simple spans with no props inside the box",
    ),
    Covered(
        "rib.torsional_buckling",
        "Compressed flat, angle and tee longitudinal stiffeners",
        "EN 1993-1-5 9.2.1(8), (9), 9.2.2",
        "Ribs that run right through a panel; at their design stress, where the standard has f_y",
    ),
)


def checks(verification: Verification) -> Iterator[Check]:
    for line in verification.deck.lines:
        sections = line.sections
        if sections.steel.is_i_section.all() and not sections.steel.web_ribs:
            continue
        state_rules(verification, line)
        stresses = [(each, each.steel_stress(sections)) for each in line.ultimate]
        verdicts = verdicts_of(verification, line)
        sides = [ShearedSide(verification, each) for each in wide_sides(line)]
        for name, outcomes in (
            ("flange.shear", flange_shear(verification, line, stresses, sides)),
            ("flange.concreting", formwork(verification, line, stresses)),
            ("rib.torsional_buckling", twisting(verification, line, stresses, sides)),
        ):
            if outcomes:
                yield from verdicts.by_segment(name, outcomes)
