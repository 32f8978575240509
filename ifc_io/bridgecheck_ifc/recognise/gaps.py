"""Whether a narrow gap in the cross-section of a plate is open."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from bridgecheck_core.model.units import Range
from bridgecheck_ifc.recognise.bodies import GAP
from bridgecheck_ifc.recognise.deck import Piece

LONGEST_HOLE = 150.0  # for a bolt, even if it is slotted


def is_open(
    pieces: Sequence[Piece], gap: Range, mid_line: Callable[[float], float], thickness: float, *, is_steep: bool
) -> bool:
    """Whether no steel fills or covers it, but for the room for a weld. It is in z on a steep plate, else in y."""
    start, stop = gap
    if stop - start <= GAP:
        return False
    places = np.linspace(start, stop, 2 * math.ceil((stop - start) / GAP) + 1).tolist()
    ends = np.array([[(place, mid_line(place) + side * thickness) for side in (-0.5, 0.5)] for place in places])
    probes = shapely.linestrings(ends[..., :: -1 if is_steep else 1])
    near = shapely.STRtree([piece.outline for piece in pieces]).query(probes, "dwithin", GAP / 2)
    return len(np.unique(near[0])) < len(places)
