"""bottom_slab.connection: the shear that a girder hands to the concrete on its bottom flange."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.clauses import en1994_2
from bridgecheck_core.members.verification import Covered, Verification
from bridgecheck_core.model.remarks import Assumption
from bridgecheck_core.model.requirements import Requirement
from bridgecheck_core.model.results import Check, Status, Value
from bridgecheck_core.model.slab import BottomSlab
from bridgecheck_core.model.units import KN, Array, M
from bridgecheck_core.sections.strips import Strips

_ID, _CLAUSE = "bottom_slab.connection", "EN 1994-2:2005 6.6.2.2"
COVERAGE = (
    Covered(_ID, "Longitudinal shear into a bottom slab", "EN 1994-2 6.6.2.2", "Needs bottom_slab.connection_kN_m"),
)


def checks(verification: Verification) -> Iterator[Check]:
    if verification.bridge.slab.bottom:
        verification.assume(
            Assumption(
                "A bottom slab is cast on the bare steel and carries only the loads on the composite section."
                " It shrinks and creeps like the deck slab, and adds no stiffness in torsion."
            )
        )
    for line in verification.deck.lines:
        number, (start, end) = line.columns.chain.girder, line.line.run
        for slab in verification.bridge.slab.bottom:
            if slab.bay in (number - 1, number) and line.line.within([(slab.x[0], slab.x[-1])], line.line.shift).any():
                check = _connection(verification, line, slab)
                x = min(max((check.x_m or 0) * M + line.girder.origin, start), end)
                yield (
                    verification.verdicts(line).judged(check, line.girder.segment_at(x)) if check.resistance else check
                )
    for slab in verification.bridge.slab.bottom:
        text = "Its own bars, for its span between the girders and its longitudinal shear, are not verified."
        verification.require([Requirement("bottom_slab.reinforcement", "bottom slab", slab.guids, None, text, ())])


def _connection(verification: Verification, analysed: AnalysedLine, slab: BottomSlab) -> Check:
    """The slab's force builds up from its ends. Where the steel may yield, that force is the slab's strength."""
    line, girder, below = analysed.line, analysed.girder, analysed.sections.bottom_slab
    assert below is not None
    x, ends = line.stations.x, np.add((slab.x[0], slab.x[-1]), line.shift)
    inside = line.within([(ends[0], ends[1])])
    situations = [each for each in analysed.ultimate if each.composite]
    force = np.max([_force(verification, analysed, below, each) for each in situations], axis=0) * inside
    # Connectors are ductile, so they share the force over the slab's effective width at least.
    bay = verification.bridge.girders[slab.bay + 1].offset - verification.bridge.girders[slab.bay].offset
    lengths = np.abs(x[:, None] - x)
    rates = np.abs(force[:, None] - force) / np.maximum(lengths, bay / 2) * (inside[:, None] | inside)
    first, second = np.unravel_index(rates.argmax(), rates.shape)
    at, flow = float(x[max(first, second, key=lambda station: force[station])]), float(rates.max())
    length = max(float(lengths[first, second]), bay / 2)
    from_shear = np.max([_elastic_flow(analysed, below, each) for each in situations], axis=0) * inside
    if from_shear.max() > flow:
        at, flow = float(x[from_shear.argmax()]), float(from_shear.max())
    check = Check(
        id=_ID,
        member=girder.name,
        guids=slab.guids or girder.segment_at(at).guids,
        status=Status.NOT_CHECKED,
        clause=_CLAUSE,
        x_m=(at - girder.origin) / M,
        extent_m=(float(ends[0] - girder.origin) / M, float(ends[1] - girder.origin) / M),
        combination="ULS, the greatest force in the slab and the greatest shear at each station",
        demand=flow,
        unit="kN/m",
        reason=f"It must carry {flow:.0f} kN/m. Give its resistance as bottom_slab.connection_kN_m in the criteria.",
        working=(
            Value("N_c, greatest", float(force.max()) / KN, "kN"),
            Value("its steepest change", float(rates.max()), "kN/m"),
            Value("over a length", length, "mm"),
            Value("V S / I, greatest", float(from_shear.max()), "kN/m"),
        ),
        place=(at, girder.offset, girder.segment_at(at).underside_at(at)),
    )
    if (resistance := verification.criteria.bottom_slab_connection) is None:
        return check
    status = Status.PASS if flow <= resistance else Status.FAIL
    return replace(check, status=status, resistance=resistance, utilisation=flow / resistance, reason="")


def _elastic_flow(analysed: AnalysedLine, below: Strips, situation: Situation) -> Array:
    """V S / I, since the greatest shear is steeper than the envelope of the moments; and in a box, all of q."""
    sections, slab, flow = analysed.sections, below.moments, np.zeros(situation.M.shape)
    for stage, (_, V) in situation.by_stage.items():
        if n := situation.ratios[stage]:
            whole = sections.with_bottom_slab(sections.cracked, 1 / n)
            flow += V * (slab.first - slab.area * whole.centroid) / n / whole.inertia
    twisted = analysed.torsion.shear_flow(situation) if analysed.torsion else 0.0
    return np.asarray(((np.abs(flow) * (situation.M < 0) + twisted) * situation.applies).max(0))


def _force(verification: Verification, analysed: AnalysedLine, below: Strips, situation: Situation) -> Array:
    sections, annex = analysed.sections, verification.annex
    stresses = situation.stresses(sections)
    elastic = -stresses.bottom_slab.at(below.moments.centroid) * below.moments.area
    flanges = sections.steel.top.plates, sections.steel.bottom.plates
    used = [np.abs(stresses.steel.at(each.moments.centroid)) / each.strength.min(-1) for each in flanges]
    yields = (np.max(used, axis=0) * annex.gamma_M0 > 1) & (situation.M < 0)
    strength = en1994_2.STRESS_BLOCK * below.squash_load / annex.gamma_C
    return (np.where(yields, np.maximum(elastic, strength), elastic) * situation.applies).max(0).clip(min=0)
