"""A strut's effective properties."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Polygon

from bridgecheck_core.model.cross_members import Strut
from bridgecheck_core.model.materials import Steel
from bridgecheck_core.rules import FIRST_GENERATION, Rules
from bridgecheck_core.sections.outline import bands
from bridgecheck_core.sections.strut import StrutSection, strut_section
from bridgecheck_core.sections.strut_plates import Flat, Plates, plates_of

_ROUND_TUBE_LIMITS = 50, 70, 90  # of d / (t epsilon²), EN 1993-1-1 Table 5.2


@dataclass(frozen=True)
class Shape:
    """One solid of a strut. y is the axis of bending in the frame's plane."""

    plates: Plates
    section: StrutSection
    depth: float
    f_y: float
    flange_class: int  # of every plate but the web
    A_eff: float
    W_el: float  # on the effective section
    W_pl: float
    W_z: float
    eccentricity: float  # of a gusset on its back, out of the frame's plane
    shear_centre: float  # at most this far from the centroid
    rules: Rules
    lowered_by: str = ""  # the clause by which f_y is below that of its steel

    @property
    def least_inertia(self) -> float:
        I_y, I_z = self.section.inertia, self.section.lateral_inertia
        return (I_y + I_z) / 2 - math.hypot((I_y - I_z) / 2, self.section.product_of_inertia)

    @property
    def warping_constant(self) -> float:
        b, t = self.plates.flange
        return t * b**3 / 24 * (self.depth - t) ** 2


@lru_cache(maxsize=1024)
def shape_of(outline: Polygon, grade: Steel, rules: Rules = FIRST_GENERATION, built: float = 0.0) -> Shape | None:
    """None for one that is of no known kind, a round tube of class 4, or a plate of unknown strength.

    `built` is the thickness that sets the strength of one that has lost some.
    """
    plates = plates_of(outline)
    if plates is None or math.isnan(f_y := rules.yield_strength(grade, built or plates.thickness)):
        return None
    section, (u, z) = strut_section(outline), (shapely.get_coordinates(outline) - outline.centroid.coords[0]).T
    lowered = rules.round_tube_strength(f_y=f_y, d_over_t=plates.round_tube) if plates.round_tube else f_y
    is_lowered, f_y = lowered < f_y, lowered
    classes = [
        3 if is_lowered else 1 + sum(plates.round_tube > limit * 235 / f_y for limit in _ROUND_TUBE_LIMITS),
        1 if rules.is_ductile(grade, built or plates.thickness) else 3,
        *(int(rules.outstand_class(c=c, t=t, f_y=f_y)) for c, t in plates.outstands),
        *(int(rules.internal_class(c=c, t=t, f_y=f_y)) for c, t in plates.walls),
    ]
    if classes[0] == 4:
        return None
    flats = [*plates.outstands, *plates.walls]
    rho = [rules.slender_outstand(c=c, t=t, f_y=f_y) for c, t in plates.outstands]
    rho += [_in_compression(wall, f_y, rules, restrained=False) for wall in plates.walls]
    lost = sum((1 - each) * c * t for each, (c, t) in zip(rho, flats, strict=True))
    I_y, I_z, I_yz = section.inertia, section.lateral_inertia, section.product_of_inertia
    W_el = (I_y * I_z - I_yz**2) / np.abs(I_z * z - I_yz * u).max()
    if plates.web:
        lost += (
            (1 - _in_compression(plates.web, f_y, rules, restrained=plates.kind != "tube"))
            * plates.web.c
            * plates.web.t
        )
        W_el *= _left_by_web(plates.web, section, -z.min(), z.max(), f_y, rules)
    nearer = min(-u.min(), u.max()), min(-z.min(), z.max())
    is_lopsided = plates.kind in ("channel", "tee") and np.ptp(u) > 2.1 * nearer[0]
    off_centre = [near for near, size in zip(nearer, (np.ptp(u), np.ptp(z)), strict=True) if size > 2.1 * near]
    return Shape(
        plates,
        section,
        float(np.ptp(z)),
        f_y,
        max(classes),
        section.area - lost,
        float(W_el) * min(rho, default=1),
        _plastic_modulus(outline),
        I_z / np.abs(u).max() * min(rho, default=1),
        nearer[0] * is_lopsided,
        math.hypot(*off_centre) * {"channel": 2.5, "I": 1.0, "tee": 1.0}.get(plates.kind, 0),
        rules,
        rules.thin_tube_clause * is_lowered,
    )


def built_thickness(strut: Strut) -> float:
    """The greatest before its loss, or 0 if it has none."""
    parts = shapely.get_parts(strut.built.outline) if strut.built else ()
    return max((plates.thickness for part in parts if (plates := plates_of(part))), default=0.0)


def _in_compression(flat: Flat, f_y: float, rules: Rules, *, restrained: bool) -> float:
    if rules.internal_class(c=flat.c, t=flat.t, f_y=f_y) < 4:
        return 1.0
    return float(rules.web_plate(b=flat.c, t=flat.t, psi=1.0, f_y=f_y, restrained=restrained))


def _left_by_web(web: Flat, section: StrutSection, below: float, above: float, f_y: float, rules: Rules) -> float:
    """W_eff / W_el, with the further face in compression."""
    far, flange = max(below, above), (below + above - web.c) / 2
    psi = (flange - min(below, above)) / (far - flange)
    if web.c / web.t <= rules.elastic_web_limit(psi=psi, f_y=f_y):
        return 1.0
    rho = rules.web_plate(b=web.c, t=web.t, psi=psi, f_y=f_y, restrained=True)
    start, end, lost = rules.lost_web(b=web.c, t=web.t, psi=psi, rho=rho)
    hole, level = (end - start) * lost, far - flange - (start + end) / 2
    shift = hole * level / (section.area - hole)
    inertia = section.inertia - hole * (level * (level + shift) + (end - start) ** 2 / 12)
    return float(inertia / (far + shift) * far / section.inertia)


def _plastic_modulus(outline: Polygon) -> float:
    bottom, top, width = bands(outline).T
    areas = np.r_[0, np.cumsum(width * (top - bottom))]
    axis = np.interp(areas[-1] / 2, areas, np.r_[bottom[0], top])
    return float(width @ ((top - axis) * np.abs(top - axis) - (bottom - axis) * np.abs(bottom - axis)) / 2)
