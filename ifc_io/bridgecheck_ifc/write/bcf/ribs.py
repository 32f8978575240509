"""A check of ribs names their whole segment and the middle of its web. Its topic must show the ribs themselves."""

from dataclasses import replace

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.results import Check
from bridgecheck_core.model.units import M

_LEVEL = "z of the rib"  # of the governing one, in the working


def at_ribs(check: Check, bridge: Bridge) -> Check:
    """Only the ribs of the governing plate, since the plates hide those in a box. Other checks stay as they are."""
    if not (check.id.startswith("rib.") and check.place and check.extent_m):
        return check
    girder = next(each for each in bridge.girders if each.name == check.member)
    segment, x = girder.segment_at(girder.origin + sum(check.extent_m) / 2 * M), check.place[0]
    stems = [(plate.walls_of(rib)[0], rib) for plate in segment.section_at(x).plates for rib in plate.ribs]
    level = next((float(each.value) for each in check.working if each.symbol.startswith(_LEVEL)), None)
    if level is None or not stems:
        return check
    # A flange's ribs are all at one level, and the nearest to the web stands for them.
    stem, _ = min(stems, key=lambda each: (round(abs(each[0].start[1] - level)), abs(each[0].start[0])))
    guids = dict.fromkeys(guid for other, rib in stems if other.part is stem.part for guid in rib.guids)
    y, z = ((root + tip) / 2 for root, tip in zip(stem.start, stem.end, strict=True))
    return replace(check, guids=tuple(guids) or check.guids, place=(x, girder.offset + y, segment.top_at(x) + z))
