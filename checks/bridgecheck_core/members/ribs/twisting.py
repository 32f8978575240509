"""rib.torsional_buckling."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.clauses import en1993_1_5
from bridgecheck_core.members.outcome import Entry, Outcome, entries
from bridgecheck_core.members.ribs.flange_shear import ShearedSide
from bridgecheck_core.members.ribs.statements import state_twisting
from bridgecheck_core.members.shear import web_shear
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import CENTIMETRE_4, MEGAPASCAL, MILLIMETRE, PLAIN, Ratio, Stress
from bridgecheck_core.rules import Rules
from bridgecheck_core.sections.elastic import LinearStress
from bridgecheck_core.sections.stiffened.layout import UNHELD, Layout
from bridgecheck_core.sections.stiffened.twisting import OpenRib

TWISTING_CLAUSE = "EN 1993-1-5:2006 9.2.1(8), (9), 9.2.2"


def twisting(
    verification: Verification,
    analysed: AnalysedLine,
    stresses: Sequence[tuple[Situation, LinearStress]],
    sides: Sequence[ShearedSide],
) -> list[Outcome]:
    outcomes = [each for part in Part for each in _outcomes(verification, analysed, part, stresses, sides)]
    if outcomes:
        state_twisting(verification)
    return outcomes


def _open_ribs(layout: Layout, part: Part, rules: Rules) -> list[tuple[float, ...]]:
    """For each: z of its root and of its tip, f_y, and the fields of OpenRib."""
    found: list[tuple[float, ...]] = []
    for number, n in layout.counted(part):
        plate = layout.section.plates[number]
        if (rib := plate.ribs[n]).is_closed:
            continue
        own = OpenRib.of(rib, plate.thickness, UNHELD, ())
        for _, panel, numbers in layout.sides[number]:
            if n in numbers:
                held = panel.lines[:-1] if panel.free_edge else panel.lines
                own = OpenRib.of(panel.ribs[numbers.index(n)], panel.t, panel.a, held)
        walls = plate.walls_of(rib)
        root = walls[0].start[1]
        tip = max((z for wall in walls for _, z in wall.corners), key=lambda z: abs(z - root))
        found.append((root, tip, rules.yield_strength(rib.grade, rib.thickness), *own))
    return found


def _outcomes(
    verification: Verification,
    analysed: AnalysedLine,
    part: Part,
    stresses: Sequence[tuple[Situation, LinearStress]],
    sides: Sequence[ShearedSide],
) -> Iterator[Outcome]:
    steel, sideways = analysed.sections.steel, verification.resistances[analysed].sideways
    along = list(map(cache(partial(_open_ribs, part=part, rules=verification.rules)), steel.layouts))
    if not (most := max(along, key=len)):
        return
    name = part.replace("_", " ")
    for situation, stress in stresses:
        more: Ratio = 0.0
        if part is Part.WEB:
            tau, used = _web_in_shear(verification, analysed, situation)
        else:
            tau, used = _flange_in_shear([side for side in sides if side.wide.part is part], situation)
            more = sideways.at_tips(situation, stress.at(steel.bottom.level))[part is Part.BOTTOM_FLANGE]
        for slot, any_one in enumerate(most):
            root, tip, f_y, *sizes = np.transpose([each[slot] if slot < len(each) else any_one for each in along])
            rib, at_root = OpenRib(*sizes), more - stress.at(root)
            direct, found = np.maximum(at_root, more - stress.at(tip)), rib.twisting(at_root, tau)
            sigma = np.maximum(direct, np.minimum(direct + used * f_y, f_y))
            working: list[Entry] = [
                (f"z of the rib, on the {name}", root, MILLIMETRE),
                ("I_T", rib.I_T, CENTIMETRE_4),
                ("I_p", rib.I_p, CENTIMETRE_4),
                ("I_w in cm⁶", rib.I_w / 1e6, PLAIN),
                ("a", rib.a, MILLIMETRE),
                ("tau in its plate", tau, MEGAPASCAL),
                *entries(found),
                ("compression", direct, MEGAPASCAL),
                (f"from holding the {name} in shear", sigma - direct, MEGAPASCAL),
                ("utilisation with f_y, as 9.2.1 has it", f_y / found.permitted, PLAIN),
            ]
            applies = np.array([slot < len(each) for each in along]) & ~(sigma <= 0)
            yield Outcome(situation, TWISTING_CLAUSE, sigma, found.permitted, MEGAPASCAL, working, applies)


def _web_in_shear(verification: Verification, analysed: AnalysedLine, situation: Situation) -> tuple[Stress, Ratio]:
    """The web's mean stress, and the share of f_y with which it bends its ribs.

    Ribs that keep a web from buckling may yield when it reaches its resistance, whatever their direct stress.
    """
    steel, resistance = analysed.sections.steel, verification.resistances[analysed]
    V, sizes = web_shear(steel, situation), {"h_w": steel.h_w, "t_w": steel.t_w, "f_yw": steel.f_yw}
    bare = en1993_1_5.web_shear(a=resistance.panels.a, rigid_end_post=False, annex=verification.annex, **sizes)
    return V / (steel.h_w * steel.t_w), V / resistance.web.buckling.V_bw_Rd * bare.buckles


def _flange_in_shear(sides: Sequence[ShearedSide], situation: Situation) -> tuple[Stress, Ratio]:
    """The same of a flange, but with its greatest stress, on either side of the web."""
    tau: Stress = 0.0
    used: Ratio = 0.0
    for side in sides:
        (bent, twisted), has_ribs = side.wide.stresses(situation), [bool(each.numbers) for each in side.wide.sides]
        tau = np.maximum(tau, (bent + twisted) * has_ribs)
        used = np.maximum(used, side.eta_3(bent, twisted)[0] * side.needs_ribs * has_ribs)
    return tau, used
