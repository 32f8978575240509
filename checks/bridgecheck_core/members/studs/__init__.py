"""The shear connection between the main girders and the slab."""

from collections.abc import Iterator

from bridgecheck_core.members.studs import missing
from bridgecheck_core.members.studs.connection import Connection, rows_on
from bridgecheck_core.members.studs.detailing import size_checks, spacing_checks
from bridgecheck_core.members.studs.embedment import embedment_checks
from bridgecheck_core.members.studs.fatigue import cycles_of, fatigue_checks
from bridgecheck_core.members.studs.strength import strength_checks
from bridgecheck_core.members.verification import Covered, Verification
from bridgecheck_core.model.results import Check

_STUDS = "Headed studs of 16 to 25 mm, at least 3 diameters high, in a solid slab of normal concrete"
_SPANS = "As studs.shear; road bridges with spans of up to 100 m"

COVERAGE = (
    Covered("studs.shear", "Elastic shear flow at the ULS", "EN 1994-2 6.6.1.2, 6.6.2.2(4), 6.6.3.1", _STUDS),
    Covered("studs.service", "Shear flow in service", "EN 1994-2 6.8.1(3), 7.2.2(6)", "As studs.shear"),
    Covered("studs.inelastic", "Lengths that yield in sagging", "EN 1994-2 6.2.1.4(6), 6.6.2.2(2)", "As studs.shear"),
    Covered("studs.anchorage", "Ends of the slab and of its pours", "EN 1994-2 6.6.2.4", "As studs.shear"),
    Covered("studs.fatigue", "Fatigue of studs in shear", "EN 1994-2 6.8.6.2, 6.8.7.2(1)", _SPANS),
    Covered(
        "studs.interaction",
        "Fatigue of studs with a flange in tension",
        "EN 1994-2 6.8.7.2(2)",
        "As studs.fatigue and girder.fatigue",
    ),
    Covered("studs.size", "Height, head, and diameter against the flange", "EN 1994-2 6.6.5.7", "None"),
    Covered(
        "studs.spacing",
        "Spacing along and across, and edge distance",
        "EN 1994-2 6.6.5.5(3), 6.6.5.6(2), 6.6.5.7(4)",
        "Solid slabs; the studs of a row are taken as evenly spaced",
    ),
    Covered(
        "studs.embedment",
        "Head above the bottom bars, cover and haunch",
        "EN 1994-2 6.6.5.1, 6.6.5.2, 6.6.5.4",
        "Transverse bottom bars cross the girder; studs are at least 300 mm from the slab's edge",
    ),
)


def checks(verification: Verification) -> Iterator[Check]:
    for analysed in verification.deck.lines if verification.bridge.composite else ():
        rows = rows_on(analysed)
        if len(rows) < 2:
            verification.require(missing.requirements(verification, analysed))
            yield missing.unverified(analysed)
            continue
        connection, cycles = Connection(verification, analysed, rows), cycles_of(analysed)
        yield from strength_checks(connection)
        if len(cycles.lanes):
            yield from fatigue_checks(connection, cycles)
        yield from size_checks(connection, cycles.in_tension)
        yield from spacing_checks(connection)
        yield from embedment_checks(connection)
