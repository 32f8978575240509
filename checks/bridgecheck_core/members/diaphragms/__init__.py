"""The diaphragms, cross-frames and rings of box girders."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from bridgecheck_core.analysis.buckling.restraints import ON_STIFFENER
from bridgecheck_core.clauses.en1993_1_5_diaphragms import spare_across
from bridgecheck_core.clauses.en1993_1_5_stiffeners import greatest_outstand_ratio, web_with_stiffener
from bridgecheck_core.members.diaphragms.cell import BOTTOM, LEFT, RIGHT, TOP
from bridgecheck_core.members.diaphragms.flanges import Holder, holding
from bridgecheck_core.members.diaphragms.plate import DeepBeam, cuts_of
from bridgecheck_core.members.diaphragms.ring import Rim, ring_of
from bridgecheck_core.members.diaphragms.site import Site
from bridgecheck_core.members.diaphragms.webs import Web, Webs
from bridgecheck_core.members.stiffeners.intermediate import Intermediates
from bridgecheck_core.members.stiffeners.seat import UNCONFIRMED
from bridgecheck_core.members.verdicts import judged
from bridgecheck_core.members.verification import Covered, Verification
from bridgecheck_core.members.webs.findings import Finding, check_at
from bridgecheck_core.model.boxes import Box
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.remarks import Assumption, Fact
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import PLAIN

STRENGTH, POST, STIFFNESS = "diaphragm.strength", "diaphragm.bearing_stiffener", "diaphragm.stiffness"
GREATEST_SKEW_DEG = 30.0
COVERAGE = (
    Covered(
        STRENGTH,
        "Diaphragms, cross-frames and rings of a box, under reactions, racking and the deck's loads",
        "EN 1993-1-1 6.2.1, 6.3; EN 1993-1-5 10",
        f"A plate at each support; skew to {GREATEST_SKEW_DEG:g}°; openings to 0.6 of the depth; no joints or fatigue",
    ),
    Covered(
        POST,
        "The stiffeners of a diaphragm over a bearing: section, buckling, contact and shape",
        "EN 1993-1-5 9.4, 9.2.1(8)",
        "Flats, fitted to the bottom flange; a bearing under the box",
    ),
    Covered(
        STIFFNESS,
        "A diaphragm as the transverse stiffener of a flange in compression",
        "EN 1993-1-5 9.2.1",
        "A plate, or a strut that lies on the flange",
    ),
)

_CLAUSES = {each.id: each.clauses for each in COVERAGE}
_NO_PLATE = (
    "The box has no plate diaphragm at this support, and nothing else is verified for carrying its webs to the"
    " bearings. Model the diaphragm."
)
_UNMEASURED = (
    "It could not be measured. Model each of its members as a straight I, channel, tee, angle, tube or bar of its own,"
    " without openings, that reaches the walls or a gusset."
)
_FREE_TOP = "The diaphragm has no top flange, so nothing is known to hold the head of this stiffener. Model the flange."
_TOO_SKEW = (
    f"It is skewed by over {GREATEST_SKEW_DEG:g}°, and the girder's moment that this gives it is not worked out."
)
_CARRIES_SLAB = "Studs join it to the slab, and the wheels that it then carries are not verified."


def checks(verification: Verification) -> Iterator[Check]:
    if not (bridge := verification.bridge).boxes:
        return
    webs = Webs(verification)
    for box in bridge.boxes:
        yield from _bare_supports(bridge, box)
        for diaphragm in box.diaphragms:
            site = Site(webs, box, diaphragm)
            yield from _plate(site) if diaphragm.thickness else _frame(site)


def _blank(name: str, bridge: Bridge, box: Box, x: float, findings: Iterable[Finding] = ()) -> Check:
    right, left = bridge.girders[box.bay : box.bay + 2]
    check = check_at(name, right, x, list(findings) or [Finding(_CLAUSES[name], math.nan, 0.0, PLAIN, [])])
    place = right.segment_at(x).middle_at(x, (right.offset + left.offset) / 2)
    return replace(check, member=f"{right.name}–{left.name}", place=place)


def _bare_supports(bridge: Bridge, box: Box) -> Iterator[Check]:
    girders = bridge.girders[box.bay : box.bay + 2]
    bare = {
        number: support.x
        for girder in girders[::-1]
        for number, support in enumerate(girder.supports)
        if not ((diaphragm := bridge.diaphragm_at(girder, support.x)) and diaphragm.thickness)
    }
    yield from (replace(_blank(STRENGTH, bridge, box, x), reason=_NO_PLATE) for x in bare.values())


def _check(
    name: str, site: Site, findings: Iterable[Finding], limits: Iterable[str] = (), flats_of: Collection[Web] = ()
) -> Check:
    """It rests on the strength of any stiffener that the webs in `flats_of` have here."""
    diaphragm, verification, limits = site.diaphragm, site.verification, list(filter(None, limits))
    check = _blank(name, verification.bridge, site.box, diaphragm.x[0], findings)
    if math.degrees(math.acos(1 / site.cell.stretch)) > GREATEST_SKEW_DEG + 0.5:
        limits.append(_TOO_SKEW)
    struts = diaphragm.frame.struts if diaphragm.frame else ()
    grades = [diaphragm.grade, *(each.grade for each in diaphragm.stiffeners), *(each.grade for each in struts)]
    stated = [each for each in verification.assumptions if each.fact is Fact.STEEL_GRADE]
    assumed = stated or [Assumption("The steel grade of the diaphragm is assumed.")]
    check = replace(check, guids=diaphragm.guids or check.guids)
    for web, x in zip(site.webs, diaphragm.x, strict=True):
        flats = (each for each in web.layout.stiffeners if web in flats_of and abs(each.x - x) <= ON_STIFFENER)
        ungraded = [each for each in flats if not web.layout.grade_of(each)]
        if (check := web.layout.judged(check, x, legs=ungraded)).status is Status.NOT_CHECKED:
            return replace(check, reason=" ".join(limits) or check.reason)
    return judged(check, limits, assumed * any(grade and grade.assumed for grade in grades))


def _plate(site: Site) -> Iterator[Check]:
    verification, cell, diaphragm, bearings = site.verification, site.cell, site.diaphragm, site.bearings
    verification.unconfirmed(
        "a plate diaphragm is a beam with strips of the flanges, and an opening of diameter d lowers the critical"
        " stresses of its panel by (1 - d / h)² (after EN 1993-1-5 10)"
    )
    f_y = verification.rules.yield_strength(diaphragm.grade, diaphragm.thickness)
    cuts = cuts_of(cell, diaphragm, [each.over.s for each in bearings], [each.over.is_under_web for each in bearings])
    beam = DeepBeam(
        cell, diaphragm, cuts, f_y, (_flange(site, BOTTOM, f_y), _flange(site, TOP, f_y)), verification.annex
    )
    effects = site.effects(lambda flows, load: cell.forces(cuts, flows, load))
    net_width = cell.walls[BOTTOM, 0] - sum(hole.s[1] - hole.s[0] for hole in beam.holes)
    findings = list(beam.findings(effects, site.kink / (net_width * diaphragm.thickness)))
    outside = (each.over.obstacle for each in bearings if each.over.is_outside)
    yield _check(STRENGTH, site, findings, [*beam.limits, *outside])
    for each in bearings:
        verification.unconfirmed(UNCONFIRMED)
        obstacle = each.over.obstacle
        own = () if obstacle else each.over.findings(each.reactions)
        check = _check(POST, site, own, [obstacle], [each.web] * bool(each.over.is_under_web))
        if not (beam.is_held_at_top or each.over.is_under_web or obstacle or (check.utilisation or 0) > 1):
            check = judged(check, [_FREE_TOP], ())
        guids = tuple(guid for leg in each.over.legs for guid in leg.guids) or check.guids
        y = each.over.s / cell.stretch
        yield replace(
            check, member=each.web.girder.name, guids=guids, place=check.place and (each.x, y, check.place[2])
        )
    if bearings and not cell.closed and beam.is_held_at_top:
        verification.assume(Assumption("The slab holds the top flange of a support diaphragm along the bridge."))
    holder = Holder(float(beam.section[2].min()), cell.depth, f_y / verification.annex.gamma_M1 - findings[0].demand)
    yield from _stiffness(site, dict.fromkeys((BOTTOM, TOP)[: 1 + cell.closed], holder))


def _flange(site: Site, wall: int, f_y: float) -> float:
    """The area that works with the plate. A flange of the box lends only what its own stress leaves."""
    rules, diaphragm = site.verification.rules, site.diaphragm
    if wall == TOP and not site.cell.closed:
        b, t = diaphragm.top_flange
        f_yf = rules.yield_strength(diaphragm.grade, t) if t else f_y
        return float(min(b, 2 * greatest_outstand_ratio(f_y=f_yf) * t) * t * min(f_yf / f_y, 1))
    plate, (start, end), x = site.cell.plates[wall], site.webs[0].line.run, diaphragm.x[0]
    t, f_yf = plate.thickness, rules.yield_strength(plate.grade, plate.built_thickness)
    reach = web_with_stiffener(t_w=t, f_yw=f_yf) + diaphragm.thickness / 2
    width = max(min(reach, x - start) + min(reach, end - x), 0.0)
    return float(width * t * min(spare_across(n=site.stress(wall) / f_yf) * f_yf / f_y, 1))


def _frame(site: Site) -> Iterator[Check]:
    verification, frame = site.verification, site.diaphragm.frame
    if site.bearings:
        return
    posts = {wall: post for side, wall in enumerate((RIGHT, LEFT)) if (post := _web_post(site, side))}
    struts = frame.struts if frame and not frame.has_openings else ()
    if not (ring := ring_of(site.cell, struts, posts, verification.rules, verification.annex)):
        yield _check(STRENGTH, site, (), [_UNMEASURED])
        return
    verification.unconfirmed(
        "a member along the wall of a box works with 15 epsilon t of it each way, and its stress is held to half that"
        " at which a flat would trip, or to curve c for other shapes (after EN 1993-1-5 9.2.1)"
    )
    verification.assume(Assumption("The joints and corners of a box's frames are as strong as their members."))
    effects, carries_slab = site.effects(ring.frame.forces), bool(frame and frame.carries_slab and frame.has_studs)
    yield _check(STRENGTH, site, ring.findings(effects), [_CARRIES_SLAB * carries_slab], site.webs)
    holders = {}
    for wall, rim in ring.rims.items():
        if wall in (BOTTOM, TOP) and not (rim.is_bare or rim.loose):
            N, stress = ring.on_rim(wall, effects)
            holders[wall] = Holder(rim.I, rim.e_max, rim.f_y / verification.annex.gamma_M1 - stress.demand, N)
    yield from _stiffness(site, holders)


def _web_post(site: Site, side: int) -> Rim | None:
    layout, x = site.webs[side].layout, site.diaphragm.x[side]
    if not (near := [each for each in layout.stiffeners if abs(each.x - x) <= ON_STIFFENER]):
        return None
    stiffener = min(near, key=lambda each: abs(each.x - x))
    own = (each.demand or 0.0 for each in Intermediates(layout).checks(stiffener) if each.id == "stiffener.strength")
    post, b = layout.post([stiffener]), max(stiffener.outstands)
    trips = min(layout.greatest_outstand_ratio(f_y=post.f_y) * stiffener.thickness / b, 1) ** 2
    A_v = sum(stiffener.outstands) * stiffener.thickness / 1.2
    return Rim(post.A, post.I, A_v, (1 - 2 * side) * post.e, post.I / post.W_el, post.f_y * trips, stressed=sum(own))


def _stiffness(site: Site, holders: dict[int, Holder]) -> Iterator[Check]:
    """A flange that is never compressed asks for none."""
    findings, web = list[Finding](), site.webs[0].layout
    layout, panels = web.steel.layouts[web.station(site.diaphragm.x[0])], [abs(each) for each in site.beside]
    for wall, holder in holders.items():
        if (sigma := site.compression(wall)) != 0:
            number = layout.numbers(Part.BOTTOM_FLANGE if wall == BOTTOM else Part.TOP_FLANGE)[0]
            flange, panel = layout.section.plates[number], layout.sides[number][1].panel
            findings += holding(site.verification.rules, flange, panel, panels, sigma, holder)
    if findings:
        site.verification.unconfirmed(
            "the stiffener of a flange takes the deviation forces of EN 1993-1-5 9.2.1(5) from the greatest stress on"
            " the flange's gross area, as if its ribs were columns"
        )
        yield _check(STIFFNESS, site, findings)
