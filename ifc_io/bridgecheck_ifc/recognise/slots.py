"""Slots along a plate. One cut cannot tell them from bolt holes; their length does."""

from collections.abc import Iterator, Sequence

import numpy as np

from bridgecheck_core.model.remarks import Finding
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import Range
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.frame_mesh import stretches
from bridgecheck_ifc.recognise.gaps import LONGEST_HOLE, is_open
from bridgecheck_ifc.recognise.grouping import clusters
from bridgecheck_ifc.recognise.lengths import Length
from bridgecheck_ifc.recognise.plated_cut import PlatedCut
from bridgecheck_ifc.recognise.sheets import Sheet

Break = tuple[Range, float]  # a length along the deck, and where a plate is open across it

SLOT_REMEDY = "Close the slot, or verify this length separately."
_IN_LINE = 20.0


def breaks_in(cut: PlatedCut, sheet: Sheet) -> Iterator[float]:
    """The middle of each open gap between its strips."""
    ends = sheet.ends[..., int(sheet.is_steep)]
    starts, stops = np.maximum.accumulate(ends[:-1, 1]), ends[1:, 0]
    for start, stop in np.column_stack([starts, stops])[stops - starts > GAP].tolist():
        if is_open(cut.pieces, (start, stop), sheet.at, sheet.thicknesses.max(), is_steep=sheet.is_steep):
            yield (start + stop) / 2


def slots_among(breaks: Sequence[Break]) -> Iterator[Break]:
    """Staggered holes leave a break in every cut, but not in one place."""
    if not breaks:
        return
    extents, places = map(np.array, zip(*breaks, strict=True))
    for line in clusters(places, _IN_LINE):
        for start, end in stretches(extents[line], 0)[0].tolist():
            if end - start > LONGEST_HOLE:
                yield (start, end), float(places[line].mean())


def slot_findings(deck: Deck, lengths: Sequence[Length], name: str, offset: float) -> Iterator[Finding]:
    """A slot keeps the girder from passing. Holes are a note, unless they are those of a splice."""
    broken = [each for each in lengths if each.marks and each.first.breaks]
    if not broken:
        return
    known = np.column_stack([deck.low[deck.is_cover, 0], deck.high[deck.is_cover, 0]]).tolist()
    for part in Part:
        breaks = [((each.start, each.end), at) for each in broken for plate, at in each.first.breaks if plate is part]
        for (start, end), _ in slots_among(breaks):
            run = [each for each in broken if start <= each.start < end]
            text = f"{name} has a slot along its {part.value.replace('_', ' ')} over {end - start:.0f} mm."
            guids = deck.guids(frozenset().union(*(each.bodies for each in run)))
            place = (start + end) / 2, offset, run[0].first.top
            yield Finding("plate_slot", text, SLOT_REMEDY, guids, place, True, name, (start, end))
            known.append((start, end))
    if holed := [each for each in broken if not any(start <= each.start < end for start, end in known)]:
        text = f"{name} has holes or short slots in its plates, which are taken as closed."
        guids = deck.guids(frozenset().union(*(each.bodies for each in holed)))
        place = (holed[0].start + holed[0].end) / 2, offset, holed[0].first.top
        yield Finding("plate_holes", text, "Verify the net section there separately.", guids, place, False, name)
