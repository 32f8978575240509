"""The members of a cross-frame or a ring: those along the walls of the box, and the struts between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.clauses import en1993_1_5_diaphragms, en1993_2_service
from bridgecheck_core.clauses.en1993_1_5_stiffeners import web_with_stiffener
from bridgecheck_core.members.bracing.resistance import Acting, buckling_use, section_use
from bridgecheck_core.members.bracing.shapes import Shape, built_thickness, shape_of
from bridgecheck_core.members.diaphragms.cell import TOP, Cell
from bridgecheck_core.members.diaphragms.effects import Effects
from bridgecheck_core.members.diaphragms.frame import Bar, PlaneFrame, cross, joints_of, meeting
from bridgecheck_core.members.outcome import Entry
from bridgecheck_core.members.webs.findings import Finding
from bridgecheck_core.model.cross_members import Strut
from bridgecheck_core.model.materials import STEEL_WEIGHT
from bridgecheck_core.model.units import (
    CENTIMETRE_4,
    KILONEWTON,
    KILONEWTON_METRE,
    MEGAPASCAL,
    MILLIMETRE,
    SQUARE_MILLIMETRE,
    Array,
)
from bridgecheck_core.rules import Rules
from bridgecheck_core.sections.stiffened.contact import contact
from bridgecheck_core.sections.strut import strut_section
from bridgecheck_core.sections.strut_plates import Flat

WALLS = "bottom flange", "left web", "top flange", "right web"
_BESIDE_WALL = 450.0  # between a wall and the face of a strut
_PARALLEL, _MOST_OF_WALL = 0.12, 0.5


@dataclass(frozen=True)
class Rim:
    """A member along a wall, with the strip of that wall that works with it."""

    A: float
    I: float
    A_v: float
    e: float  # of its centroid, inwards from the middle of the wall
    e_max: float  # of its furthest fibre, from that centroid
    f_y: float  # less where it may trip, or buckle locally
    loose: Strut | None = None  # itself, if it is not welded to the wall
    is_bare: bool = False  # whether the strip is all there is
    stressed: float = 0.0  # by what else it carries


@dataclass(frozen=True)
class Ring:
    rims: dict[int, Rim]  # by wall; an open box may have none at the top
    struts: list[Strut]  # the others
    frame: PlaneFrame  # whose bars are the rims and then those struts
    rules: Rules
    annex: Annex

    def on_rim(self, wall: int, effects: Effects) -> tuple[float, Finding]:
        """Its greatest axial force, and its stress."""
        rim, own = self.rims[wall], self.frame.owners == list(self.rims).index(wall)
        N, V, M = effects.greatest.max(0)[:, own]
        # A bare wall carries its own flow in its whole width.
        sigma = N / rim.A * (not rim.is_bare) + M * rim.e_max / rim.I + rim.stressed
        stress = en1993_2_service.von_mises(sigma_x=sigma, sigma_z=0.0, tau=V / rim.A_v)
        at = int(stress.argmax())
        working: list[Entry] = [
            (f"N_Ed, along the {WALLS[wall]}", N[at], KILONEWTON),
            ("V_Ed", V[at], KILONEWTON),
            ("M_Ed", M[at], KILONEWTON_METRE),
            ("A", rim.A, SQUARE_MILLIMETRE),
            ("I", rim.I, CENTIMETRE_4),
            ("furthest fibre", rim.e_max, MILLIMETRE),
            *[("stress as a web stiffener", rim.stressed, MEGAPASCAL)] * bool(rim.stressed),
        ]
        clause, f_yd = "EN 1993-1-1:2005 6.2.1(5)", rim.f_y / self.annex.gamma_M0
        return float(N.max()), Finding(clause, stress[at], f_yd, MEGAPASCAL, working, effects.words[0])

    def findings(self, effects: Effects) -> Iterator[Finding]:
        yield from (self.on_rim(wall, effects)[1] for wall, rim in self.rims.items() if not rim.loose)
        struts = [*(rim.loose for rim in self.rims.values()), *self.struts]
        on_rims = {node for chain in self.frame.chains[: len(self.rims)] for node in chain}
        for index, strut in ((index, strut) for index, strut in enumerate(struts) if strut):
            own, chain = self.frame.owners == index, self.frame.chains[index]
            length = math.dist(*self.frame.nodes[[chain[0], chain[-1]]])
            # Out of the frame's plane, only the walls hold it.
            free = length if {chain[0], chain[-1]} <= on_rims else math.hypot(*np.ptp(self.frame.nodes, axis=0))
            weight = self.annex.gamma_G_steel * STEEL_WEIGHT * strut.outline.area * length
            _, V, M = effects.greatest.max(0)[:, own].max(1) + weight * np.array([0, 1 / 2, length / 8])
            tension, compression = effects.most[:, 0, own].max(), -effects.least[:, 0, own].min()
            forces = np.array([[tension], [compression], [M], [V], [M]]).clip(min=0)
            for part in shapely.get_parts(strut.outline):
                shape = shape_of(part, strut.grade, self.rules, built_thickness(strut))
                assert shape
                acting = Acting(*forces * part.area / strut.outline.area)
                buckling = buckling_use(shape, acting, length, free, self.annex, self.rules.strut_curve)
                for use in (*section_use(shape, acting, self.annex), buckling):
                    working = [(name, float(np.ravel(value)[0]), unit) for name, value, unit in use.working]
                    clause, stress = self.rules.citing_classes(use.clause), use.ratio[0] * use.strength
                    yield Finding(clause, stress, use.strength, MEGAPASCAL, working, effects.words[0])


def ring_of(cell: Cell, struts: Sequence[Strut], posts: dict[int, Rim], rules: Rules, annex: Annex) -> Ring | None:
    """`posts` are the webs' stiffeners, by wall. None if it cannot be made out."""
    parts = ((part, strut) for strut in struts for part in shapely.get_parts(strut.outline))
    if not struts or not all(shape_of(part, strut.grade, rules, built_thickness(strut)) for part, strut in parts):
        return None
    rims, free = {}, list(struts)
    for wall in range(4):
        along = [(strut, rim) for strut in free if (rim := _rim(cell, wall, strut, rules))]
        free = [strut for strut in free if not any(strut is each for each, _ in along)]
        if along:
            rims[wall] = min((rim for _, rim in along), key=lambda rim: rim.I)
            if wall in posts:
                rims[wall] = replace(rims[wall], stressed=posts[wall].stressed)
        elif wall != TOP or cell.closed:
            rims[wall] = posts.get(wall) or _strip(cell, wall, rules)
    axes = [_axis(cell, wall, rims[wall].e if wall in rims else 0.0) for wall in range(4)]
    corners = np.array([meeting(axes[wall - 1], axes[wall]) for wall in range(4)], float)
    bars = [Bar(corners[[at, (at + 1) % 4]], rim.A, rim.I, rim.A_v, at, not rim.loose) for at, rim in rims.items()]
    for strut in free:
        section = strut_section(strut.outline)
        bars.append(Bar(_ends(cell, strut), section.area, section.inertia, section.shear_area))
    joints = joints_of(bars)
    return Ring(rims, free, PlaneFrame(cell, bars, joints), rules, annex) if joints else None


def _ends(cell: Cell, strut: Strut) -> Array:
    return np.array([strut.start, strut.end], float) * (cell.stretch, 1)


def _axis(cell: Cell, wall: int, inwards: float) -> Array:
    run, rise = along = cell.walls[wall]
    start = cell.corners[wall] + inwards * np.array([-rise, run]) / math.hypot(run, rise)
    return np.array([start, start + along])


def _strip(cell: Cell, wall: int, rules: Rules) -> Rim:
    plate = cell.plates[wall]
    t, f_y = plate.thickness, rules.yield_strength(plate.grade, plate.built_thickness)
    A = 2 * t * float(web_with_stiffener(t_w=t, f_yw=f_y))
    return Rim(A, A * t**2 / 12, A / 1.2, 0.0, t / 2, f_y, is_bare=True)


def _rim(cell: Cell, wall: int, strut: Strut, rules: Rules) -> Rim | None:
    """None unless the strut runs along the wall."""
    ends, width, t = _ends(cell, strut), math.hypot(*cell.walls[wall]), cell.plates[wall].thickness
    inwards = [cross(cell.walls[wall], end - cell.corners[wall]) / width for end in ends]
    length, e = math.dist(*ends), float(np.mean(inwards))
    on = contact(strut.outline, ends, cell.corners[[wall, (wall + 1) % 4]], t)
    if np.ptp(inwards) > _PARALLEL * length or length < _MOST_OF_WALL * width or on.gaps.mean() > _BESIDE_WALL:
        return None
    section, parts = strut_section(strut.outline), shapely.get_parts(strut.outline)
    shapes = [shape for part in parts if (shape := shape_of(part, strut.grade, rules, built_thickness(strut)))]
    is_welded = on.touches and (wall != TOP or cell.closed)
    if not is_welded:
        f_y = min(shape.f_y for shape in shapes)
        return Rim(section.area, section.inertia, section.shear_area, e, max(on.near, on.far), f_y, loose=strut)
    strip, f_y = _strip(cell, wall, rules), min(_strength(shape, length, on.near) for shape in shapes)
    A = section.area + strip.A
    centroid, I = e * section.area / A, section.inertia + strip.I + e**2 * section.area * strip.A / A
    e_max = max(abs(e) + on.far - abs(centroid), abs(centroid) + t / 2)
    return Rim(A, I, section.shear_area, centroid, e_max, min(f_y, strip.f_y))


def _strength(shape: Shape, L: float, toe: float) -> float:
    """`toe` is how far its centroid lies from the edge that is welded to a wall."""
    plates, section, rules, f_y = shape.plates, shape.section, shape.rules, shape.f_y
    outstands, held = list(plates.outstands), list[Flat](filter(None, [plates.web, *plates.walls]))
    lever = toe  # of its shear centre
    if plates.kind in ("tee", "angle"):
        lever = max(shape.depth - plates.thickness, toe) if toe > shape.depth / 2 else 0.0
        held.append(outstands.pop(-1 if plates.kind == "tee" else 0))
    rho = [rules.slender_outstand(c=c, t=t, f_y=f_y) for c, t in outstands]
    rho += [rules.internal_plate(b=c, t=t, psi=0.0, f_y=f_y).rho for c, t in held]
    tripping = en1993_1_5_diaphragms.tripping_strength(
        I_t=section.torsion_constant,
        I_w=section.lateral_inertia * lever**2,
        I_p=section.inertia + section.lateral_inertia + section.area * toe**2,
        L=L,
        f_y=f_y,
        is_flat=plates.kind == "bar",
    )
    return float(min(tripping, f_y * min(rho, default=1.0)))
