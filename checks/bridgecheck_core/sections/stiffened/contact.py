"""Whether a frame's strut lies on a plate."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from shapely import MultiPolygon, Polygon

from bridgecheck_core.model.units import Array

_TOUCHING = 30.0


class Contact(NamedTuple):
    near: float  # from the strut's centroid to the face that looks at the plate
    far: float
    gaps: Array  # between that face and the plate, at both ends

    @property
    def touches(self) -> bool:
        return bool(np.abs(self.gaps).max() <= _TOUCHING)


def contact(outline: Polygon | MultiPolygon, ends: ArrayLike, middle: ArrayLike, t: float) -> Contact:
    """`middle` has two points on the plate's mid-line. The outline's top is on the left of the way between `ends`."""
    (start, end), (first, second) = np.asarray(ends, float), np.asarray(middle, float)
    run, rise = (second - first) / np.copysign(np.hypot(*(second - first)), (second - first) @ (end - start))
    above = np.array([start - first, end - first]) @ (-rise, run)
    _, low, _, high = outline.bounds
    side, near, far = (1, -low, high) if above.sum() > 0 else (-1, high, -low)
    return Contact(near, far, side * above - t / 2 - near)
