"""girder.bending: plastic where the class allows it, else elastic stresses summed stage by stage."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from functools import cached_property, partial, reduce

import numpy as np

from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.annexes.annex import Annex
from bridgecheck_core.clauses.en1993_1_1_2022 import ElastoPlastic
from bridgecheck_core.clauses.en1993_2_service import GREATEST_HYBRID_RATIO
from bridgecheck_core.members.outcome import Entry, Outcome, entries
from bridgecheck_core.members.sideways import Sideways
from bridgecheck_core.model.units import (
    CENTIMETRE_4,
    KILONEWTON_METRE,
    MEGAPASCAL,
    MILLIMETRE,
    PLAIN,
    SQUARE_MILLIMETRE,
    Array,
    Flags,
    Ratio,
)
from bridgecheck_core.sections.composite import CrossSections
from bridgecheck_core.sections.elastic import LinearStress, Stresses
from bridgecheck_core.sections.plastic import PlasticBending, plastic_bending
from bridgecheck_core.sections.steel import SteelSections
from bridgecheck_core.sections.stiffened.reduction import Overall
from bridgecheck_core.sections.strips import Strips

_STRONGER_GRADE = 1.1  # times f_yw; less comes from the thickness of the plates alone


class PlasticMoments:
    """Both signs of bending, for the steel alone or the composite section."""

    def __init__(self, sections: CrossSections, *, composite: bool, annex: Annex) -> None:
        self._bending = partial(plastic_bending, sections, composite=composite, annex=annex)

    @cached_property
    def sagging(self) -> PlasticBending:
        return self._bending(sagging=True)

    @cached_property
    def hogging(self) -> PlasticBending:
        return self._bending(sagging=False)

    def against(self, M: Array) -> PlasticBending:
        sags = M >= 0
        names = (field.name for field in fields(PlasticBending))
        return PlasticBending(*(np.where(sags, getattr(self.sagging, n), getattr(self.hogging, n)) for n in names))


def plate_entries(sections: CrossSections) -> Iterator[Entry]:
    steel = sections.steel
    for name, flange in (("top", steel.top.plates), ("bottom", steel.bottom.plates)):
        yield f"A_f,{name}", flange.moments.area, SQUARE_MILLIMETRE
        yield f"f_y,{name}", flange.strength[:, 0], MEGAPASCAL
    if (steel.lean < 1).any():
        yield "cosine of the web's lean", steel.lean, PLAIN
    yield "h_w", steel.h_w, MILLIMETRE
    yield "t_w", steel.t_w, MILLIMETRE
    yield "f_yw", steel.f_yw, MEGAPASCAL


def bending(
    sections: CrossSections,
    situation: Situation,
    plastic: PlasticBending,
    sideways: Sideways,
    annex: Annex,
    reductions: Sequence[Entry] = (),
) -> list[Outcome]:
    """`reductions` are the factors that `plastic.beta` includes, for the working."""
    composite, stresses = situation.composite, situation.stresses(sections)
    cite = partial(sections.steel.rules.bending_clause, composite=composite)
    at_tips = sideways.at_tips(situation, stresses.steel.at(sections.steel.bottom.level))
    inputs = [("M_Ed", situation.M, KILONEWTON_METRE), *plate_entries(sections), ("gamma_M0", annex.gamma_M0, PLAIN)]
    if composite:
        inputs += [
            ("b_eff", sections.b_eff, MILLIMETRE),
            ("A_c", sections.concrete.moments.area, SQUARE_MILLIMETRE),
            ("f_cd", sections.concrete.strength[:, 0] / annex.gamma_C, MEGAPASCAL),
            ("A_s", sections.bars.moments.area, SQUARE_MILLIMETRE),
        ]

    if np.any(at_tips):
        inputs += [
            (f"sigma in plan, {name} flange", each, MEGAPASCAL)
            for name, each in zip(("top", "bottom"), at_tips, strict=True)
        ]

    def plastic_outcome(clause: str, resistance: Array, working: list[Entry], applies: Flags) -> Outcome:
        working = [*inputs, *entries(plastic), *reductions, *working]
        return Outcome(situation, clause, np.abs(situation.M), resistance, KILONEWTON_METRE, working, applies)

    fibres = list(_fibres(sections, stresses, at_tips, composite, annex))
    elastic_utilisation = reduce(np.maximum, (stress / strength for _, stress, strength in fibres))
    flanges_yield = plastic.ductile & (plastic.flange_class <= 2) & sideways.allow_plastic(situation)
    is_plastic = flanges_yield & (plastic.web_class <= 2)
    # A class 3 web may be verified either way, so the more favourable one counts.
    as_class_2 = flanges_yield & ~is_plastic & ~(stresses.classes.c_over_t > stresses.classes.class_3_limit)
    as_class_2 &= sections.steel.rules.has_effective_class_2(composite=composite)
    M_eff2_Rd = plastic.beta_eff2 * plastic.M_eff2_Rd
    as_class_2 &= np.abs(situation.M) < elastic_utilisation * M_eff2_Rd

    cracked, *classes = entries(stresses.classes)
    of_slab = [cracked] * bool(sections.concrete.moments.area.any())
    elastic_working = [*inputs, *of_slab, *classes, *_rib_entries(sections.steel, stresses), *_stage_entries(stresses)]
    elastic_working += [(f"sigma, {name}", stress, MEGAPASCAL) for name, stress, _ in fibres]
    class_4 = np.maximum(stresses.classes.web_class, stresses.classes.flange_class) == 4
    is_elastic = ~is_plastic & ~as_class_2
    semi_compact = []
    if not composite and (found := _elasto_plastic(sections.steel, plastic, annex)):
        M_ep_Rd = plastic.beta * found.M_ep_Rd
        gains = is_elastic & ~class_4 & sections.steel.is_doubly_symmetric & sideways.allow_plastic(situation)
        gains &= np.abs(situation.M) < elastic_utilisation * M_ep_Rd
        clause, is_elastic = sections.steel.rules.elasto_plastic_clause, is_elastic & ~gains
        semi_compact = [plastic_outcome(clause, M_ep_Rd, list(entries(found)), gains)]
    slender = cite("class 4") + "; EN 1993-1-5:2006 4.5" * sections.steel.has_ribs
    return [
        plastic_outcome(cite("plastic"), plastic.beta * plastic.M_pl_Rd, [], is_plastic),
        plastic_outcome(cite("effective class 2"), M_eff2_Rd, classes[:3], as_class_2),
        *semi_compact,
        *(
            Outcome(situation, clause, stress, strength, MEGAPASCAL, elastic_working, applies)
            for clause, applies in ((cite("elastic"), is_elastic & ~class_4), (slender, is_elastic & class_4))
            for _, stress, strength in fibres
        ),
    ]


def _elasto_plastic(steel: SteelSections, plastic: PlasticBending, annex: Annex) -> ElastoPlastic | None:
    """As if the section were doubly symmetric; None under rules that have no such moment."""
    if not steel.rules.elasto_plastic:
        return None
    flange, (low, high) = steel.top.plates, steel.flat_web
    outstand = (flange.width[:, 0] / steel.top.shear_lag - steel.t_w) / 2 - steel.root_radius
    return steel.rules.elasto_plastic(
        flange=outstand / (flange.top - flange.bottom)[:, 0],
        web=(high - low) / steel.t_w,
        f_y=steel.f_y_max,
        M_el_Rd=2 * steel.whole.moments.inertia / steel.depth * steel.whole.strength.min(-1) / annex.gamma_M0,
        M_pl_Rd=plastic.M_pl_Rd,
    )


def _fibres(
    sections: CrossSections, stresses: Stresses, at_tips: tuple[Array, Array], composite: bool, annex: Annex
) -> Iterator[tuple[str, Array, Array]]:
    """The stress and design strength of the most used fibre of each part."""

    def most_used(
        name: str, strips: Strips, stress: LinearStress, gamma: float, more: Ratio = 0.0
    ) -> tuple[str, Array, Array]:
        each = (
            ((np.maximum(np.abs(stress.at(bottom)), np.abs(stress.at(top))) + more) * (width > 0), strength / gamma)
            for bottom, top, width, strength in zip(
                strips.bottom.T, strips.top.T, strips.width.T, strips.strength.T, strict=True
            )
        )
        return name, *reduce(_more_used, each)

    steel, concrete = sections.steel, sections.concrete
    web, shed = _hybrid_web(steel, stresses.steel, annex)
    yield most_used("top flange", steel.top.plates, stresses.steel, annex.gamma_M0, at_tips[0] + shed[0])
    yield "web", *web
    yield most_used("bottom flange", steel.bottom.plates, stresses.steel, annex.gamma_M0, at_tips[1] + shed[1])
    for name, ribs, more in (
        ("top flange", steel.top.ribs, at_tips[0]),
        ("web", steel.web_ribs, 0.0),
        ("bottom flange", steel.bottom.ribs, at_tips[1]),
    ):
        if ribs:
            yield most_used(f"ribs of the {name}", ribs, stresses.steel, annex.gamma_M0, more)
    if composite:
        yield most_used("bars", sections.bars, stresses.bars, annex.gamma_S)
        faces = (stresses.concrete.at(z) for z in (concrete.top.max(-1), concrete.bottom.min(-1)))
        compression = -np.minimum(np.minimum(*faces), 0) * (concrete.moments.area > 0)
        yield "concrete", compression, concrete.strength[:, 0] / annex.gamma_C
        if below := sections.bottom_slab:
            compression = -np.minimum(stresses.bottom_slab.at(below.bottom[:, 0]), 0) * (below.moments.area > 0)
            yield "bottom slab", compression, below.strength.min(-1) / annex.gamma_C


def _more_used(first: tuple[Array, Array], second: tuple[Array, Array]) -> tuple[Array, Array]:
    """Of two stresses, each with its strength. One that makes no sense governs."""
    used, other = first[0] / first[1], second[0] / second[1]
    stays = (used >= other) | np.isnan(used)
    return np.where(stays, first[0], second[0]), np.where(stays, first[1], second[1])


def _hybrid_web(steel: SteelSections, stress: LinearStress, annex: Annex) -> tuple[tuple[Array, Array], list[Ratio]]:
    """The web's stress and its limit, and the stress that it sheds into the top and the bottom flange.

    Beside a stronger flange it may yield, EN 1993-1-5 4.3(6). The force that it loses moves out to that flange, which
    keeps the axial force and adds to the moment.
    """
    f_ywd, found, limits = steel.f_yw / annex.gamma_M0, [], []
    shed: list[Ratio] = []
    for flange, edge in ((steel.top, steel.web.top), (steel.bottom, steel.web.bottom)):
        is_hybrid = (flange.plates.strength[:, 0] > _STRONGER_GRADE * steel.f_yw) & steel.rules.hybrid_web_may_yield
        is_hybrid &= steel.is_ductile & steel.is_i_section & ~steel.has_web_ribs
        found.append(np.abs(stress.at(edge[:, 0])))
        limits.append(np.where(is_hybrid, GREATEST_HYBRID_RATIO, 1) * f_ywd)
        if not is_hybrid.any():
            shed.append(0.0)
            continue
        excess, gradient = (found[-1] - f_ywd).clip(min=0) * is_hybrid, np.maximum(np.abs(stress.slope), 1e-9)
        depth = np.minimum(excess / gradient, steel.h_w)
        shed.append(steel.t_w * depth * (excess - gradient * depth / 2) / flange.in_compression().moments.area)
    at_top = found[0] / limits[0] > found[1] / limits[1]
    return (np.where(at_top, *found), np.where(at_top, *limits)), shed


def _rib_entries(steel: SteelSections, stresses: Stresses) -> Iterator[Entry]:
    for name, flange in (("top flange", steel.top), ("bottom flange", steel.bottom)):
        if not steel.is_i_section.all():
            yield f"shear lag, {name}", flange.shear_lag, PLAIN
            yield f"A_c,eff, {name}", flange.in_compression().moments.area, SQUARE_MILLIMETRE
        if flange.ribs:
            yield f"A_sl, {name}", flange.ribs.moments.area, SQUARE_MILLIMETRE
            yield f"a, {name}", flange.overall[0], MILLIMETRE
            yield from (
                (f"{symbol}, {name}", values, unit) for symbol, values, unit in entries(Overall(*flange.overall[1:]))
            )
    if web := stresses.ribbed_web:
        yield "a, web", np.array([layout.web.panel.a for layout in steel.layouts]), MILLIMETRE
        yield from ((f"{symbol}, web", values, unit) for symbol, values, unit in entries(web.overall))
        yield "area lost, web and ribs", web.lost_area, SQUARE_MILLIMETRE


def _stage_entries(stresses: Stresses) -> Iterator[Entry]:
    for stage, section in zip(stresses.stages, stresses.sections, strict=True):
        yield f"M, {stage.name}", stage.M, KILONEWTON_METRE
        if stage.n is not None:
            yield f"n, {stage.name}", stage.n, PLAIN
        if np.any(stage.slab_strain):
            yield f"slab strain × 10⁶, {stage.name}", stage.slab_strain * 1e6, PLAIN
        yield f"I, {stage.name}", section.inertia, CENTIMETRE_4
        yield f"z_el, {stage.name}", section.centroid, MILLIMETRE
