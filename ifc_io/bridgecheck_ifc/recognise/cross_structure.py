"""What joins the webs: the diaphragms of boxes, the cross-beams of a steel deck, and other cross-members."""

from collections.abc import Sequence
from dataclasses import replace

from bridgecheck_core.model.boxes import Box
from bridgecheck_core.model.cross_members import CrossMember
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.girder import Girder, Restraint
from bridgecheck_core.model.remarks import Finding
from bridgecheck_core.model.slab import Slab
from bridgecheck_core.model.steel_deck import DeckBeam
from bridgecheck_ifc.recognise.bracing import SAME_FRAME
from bridgecheck_ifc.recognise.deck import Deck
from bridgecheck_ifc.recognise.diaphragms import find_diaphragms
from bridgecheck_ifc.recognise.layout import Layout
from bridgecheck_ifc.recognise.rods import PlacedRods
from bridgecheck_ifc.recognise.top_bracing import find_top_bracing


def require_single_cells(layout: Layout, files: str) -> None:
    """Raises InputError."""
    if any(bay + 1 in layout.box_bays for bay in layout.box_bays):
        raise InputError(
            f"{files}: it is a box girder of several cells, whose webs stand on one bottom flange."
            " Only boxes of one cell, single or side by side, are covered."
        )


def find_boxes(
    deck: Deck, girders: Sequence[Girder], layout: Layout, slab: Slab, skew: float, rods: list[PlacedRods]
) -> tuple[Box, ...]:
    boxes = []
    for bay in layout.box_bays:
        closed = layout.sharing[bay][0]
        if not closed and not layout.has_slab:
            right, left = girders[bay : bay + 2]
            text = f"The box {right.name}–{left.name} is open under a deck plate that only lies on its flanges."
            remedy = "If the plate closes the box, model it as the top flange of both webs."
            deck.findings.append(Finding("unclosed_box", text, remedy, right.guids + left.guids, extent=right.extent))
        diaphragms = find_diaphragms(deck, girders, bay, slab, skew, rods)
        boxes.append(Box(bay, closed, diaphragms, () if closed else find_top_bracing(deck, girders, bay, diaphragms)))
    return tuple(boxes)


def under_the_plate(members: Sequence[CrossMember], beams: Sequence[DeckBeam]) -> tuple[CrossMember, ...]:
    """A cross-beam carries a steel deck even where the cut-outs for the ribs keep its strut clear of the plate."""
    guids = {guid for beam in beams for guid in beam.guids}
    return tuple(replace(each, carries_slab=each.carries_slab or not guids.isdisjoint(each.guids)) for each in members)


def held_by_diaphragms(girders: Sequence[Girder], boxes: Sequence[Box]) -> list[Girder]:
    held = list(girders)
    for box in boxes:
        for side, girder in enumerate(girders[box.bay : box.bay + 2]):
            own = [Restraint(each.x[side], each.guids) for each in box.diaphragms]
            others = [each for each in girder.restraints if all(abs(each.x - at.x) > SAME_FRAME for at in own)]
            held[box.bay + side] = replace(girder, restraints=tuple(sorted(own + others, key=lambda each: each.x)))
    return held
