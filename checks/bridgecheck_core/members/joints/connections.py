"""connection.*: the bolts at the ends of cross-beams and of the struts of cross-frames."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from bridgecheck_core.analysis.frames import piece_lengths
from bridgecheck_core.members.bracing.forces import CrossForces, Loading
from bridgecheck_core.members.bracing.launch import launch_obstacle
from bridgecheck_core.members.bracing.local import Holding
from bridgecheck_core.members.bracing.resistance import Acting
from bridgecheck_core.members.bracing.shapes import shape_of
from bridgecheck_core.members.joints.findings import (
    Words,
    assumed,
    bolting_of,
    filled_in,
    unmeasured,
    unsuited,
)
from bridgecheck_core.members.joints.given import given_bolts, given_connections
from bridgecheck_core.members.joints.group import Forces, Group, Use
from bridgecheck_core.members.joints.loads import end_shear
from bridgecheck_core.members.validity import limits_of_analysis
from bridgecheck_core.members.verdicts import judged
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.cross_members import CrossMember, Strut
from bridgecheck_core.model.details.joints import GivenConnection
from bridgecheck_core.model.joints import BoltGroup, Connection, StrutEnd
from bridgecheck_core.model.remarks import Assumption, Fact
from bridgecheck_core.model.requirements import Requirement
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.units import KN, KNM, M

_RESTS_ON = (Fact.SUPPORTS, Fact.LENGTH_UNIT, Fact.BRACING, Fact.HOLD_DOWN, Fact.STUDS)
_LINE_MODEL = 'The line model leaves out the forces with which it shares out the load. Set analysis.model = "grillage".'
_LEVEL = 0.12  # a steeper strut is a diagonal


class _Acted(NamedTuple):
    """The forces in a cross-member."""

    struts: list[Acting]
    loadings: list[Loading]
    direct: float  # the shear at each end from the slab that it carries
    doubts: list[str]

    def words(self, row: int) -> tuple[str, str]:
        for loading in self.loadings:
            if row < loading.size:
                break
            row -= loading.size
        combination, position = loading.words(row)
        return combination + " + the slab and traffic on it" * bool(self.direct), position


def connection_checks(verification: Verification, kind: type[Group] = Group) -> Iterator[Check]:
    bridge, deck = verification.bridge, verification.deck
    given = given_connections(bridge, verification.criteria)
    if not bridge.cross_members:
        return
    modelled = {connection.member: connection for connection in bridge.joints.connections}
    holding, forces = verification.shared(Holding), verification.shared(CrossForces)
    limits = list(dict.fromkeys(limit for line in deck.lines for limit in limits_of_analysis(line)))
    if deck.basis.launch and (obstacle := launch_obstacle(deck)):
        limits.append(f"The forces in the bracing during the launch are not known. {obstacle}")
    undescribed: dict[tuple[str, bool], list[tuple[CrossMember, Strut | None, _Acted | None, int]]] = {}
    for index, member in enumerate(bridge.cross_members):
        connection = _completed(member, modelled.get(index, Connection(index)), given.get(index))
        acted = _acted(verification, member, holding, forces, limits)
        yield from _checks(verification, member, connection, acted, kind)
        if connection.obstacle:
            continue
        at_support = _is_at_support(verification, member)
        if acted is None and not connection.ends:
            undescribed.setdefault(("cross-members", at_support), []).append((member, None, None, 0))
        for number, strut in enumerate(member.struts if acted else ()):
            if len({end.end for end in connection.ends if end.strut == number}) < 2:
                undescribed.setdefault((_kind(member, strut), at_support), []).append((member, strut, acted, number))
    verification.require(_requirement(verification, *key, found) for key, found in undescribed.items())


def _is_at_support(verification: Verification, member: CrossMember) -> bool:
    return any(abs(support.x - member.x[0]) <= M for support in verification.bridge.girders[member.bay].supports)


def _completed(member: CrossMember, connection: Connection, given: GivenConnection | None) -> Connection:
    """The criteria stand in at each end that the model does not show."""
    if connection.obstacle:
        return replace(connection, obstacle=unmeasured(connection.obstacle, "connections"))
    if given is None:
        return connection
    ends, known = list(connection.ends), {(end.strut, end.end) for end in connection.ends}
    for index, strut in enumerate(member.struts):
        if missing := [end for end in (0, 1) if (index, end) not in known]:
            if isinstance(bolts := given_bolts(member, strut, given), str):
                return replace(connection, obstacle=bolts)
            ends += [StrutEnd(index, end, bolts) for end in missing]
    if not member.struts:
        return replace(connection, obstacle="The cross-member could not be measured.")
    return replace(connection, ends=tuple(ends))


def _acted(
    verification: Verification, member: CrossMember, holding: Holding, forces: CrossForces, limits: list[str]
) -> _Acted | None:
    if piece_lengths(verification.bridge, member) is None or not holding.knows(member):
        return None
    local, doubts = holding.local(member), list(limits)
    loadings = list(forces.loadings(member, local))
    if not all((each.local or local).is_stable for each in loadings):
        doubts.append("The girders beside it buckle, so the force that restrains them is unknown.")
    if member.cantilever_guids:
        doubts.append("The moment from the steel cantilever beyond the girder is not worked out.")
    lengths = np.array([math.dist(strut.start, strut.end) for strut in member.struts])
    direct = end_shear(verification, member) if member.carries_slab else 0.0
    return _Acted(forces.in_struts(member, local, loadings, lengths), loadings, direct, doubts)


def _is_pinned(member: CrossMember, strut: Strut) -> bool:
    """In a frame with diagonals, unless it carries the slab."""
    is_highest = strut is max(member.struts, key=lambda each: min(each.start[1], each.end[1]))
    return is_triangulated(member) and not (member.carries_slab and is_highest)


def is_triangulated(member: CrossMember) -> bool:
    return any(map(_is_diagonal, member.struts)) and len(member.struts) > 1


def _is_diagonal(strut: Strut) -> bool:
    run, rise = np.abs(np.subtract(strut.end, strut.start))
    return bool(rise > _LEVEL * run)


def _kind(member: CrossMember, strut: Strut) -> str:
    if _is_pinned(member, strut):
        return "diagonals of the cross-frames" if _is_diagonal(strut) else "chords of the cross-frames"
    return "cross-girders" if member.carries_slab else "cross-beams"


def _requirement(
    verification: Verification,
    kind: str,
    at_supports: bool,
    found: list[tuple[CrossMember, Strut | None, _Acted | None, int]],
) -> Requirement:
    guids = tuple(dict.fromkeys(guid for member, strut, *_ in found for guid in (strut or member).guids))
    text = f"The end connections of the {kind} {'at the supports' if at_supports else 'in the spans'} are not verified."
    forces, doubts = [], []
    for member, strut, acted, number in found:
        if strut and acted:
            own, bends = acted.struts[number], not _is_pinned(member, strut)
            forces.append(
                [own.tension.max(), own.compression.max(), own.V.max() + acted.direct * bends, own.M.max() * bends]
            )
            doubts += acted.doubts
    doubts += [_LINE_MODEL] * (verification.basis.model == "line")
    if not forces or not np.isfinite(forces).all():
        return Requirement("connection.slip", "bracing", guids, None, f"{text} Their forces are not known.", ())
    symbols = (("N_Ed, tension", KN, "kN"), ("N_Ed, compression", KN, "kN"), ("V_Ed", KN, "kN"), ("M_Ed", KNM, "kNm"))
    values = tuple(
        (symbol, float(value) / size, unit)
        for (symbol, size, unit), value in zip(symbols, np.max(forces, axis=0), strict=True)
        if value or unit == "kN"
    )
    text += (
        " They must carry these forces, each the greatest at the ultimate limit state, without slip."
        " Model their bolts, or describe them under [[connections]] in the criteria."
    )
    return Requirement("connection.slip", "bracing", guids, None, " ".join([text, *dict.fromkeys(doubts)]), values)


def _checks(
    verification: Verification, member: CrossMember, connection: Connection, acted: _Acted | None, kind: type[Group]
) -> Iterator[Check]:
    if not (connection.ends or connection.obstacle):
        return
    right, left = verification.bridge.girders[member.bay : member.bay + 2]
    x, groups = member.x[0], [end.bolts for end in connection.ends]
    pair, x_m = verification.bridge.named(member)
    blank = Check(
        id="connection.slip",
        member=pair,
        guids=member.guids or right.segment_at(x).guids,
        status=Status.NOT_CHECKED,
        clause="EN 1993-1-8:2005 3",
        x_m=x_m,
        place=(sum(member.x) / 2, *right.segment_at(x).middle_at(x, (right.offset + left.offset) / 2)[1:]),
    )
    if (reason := connection.obstacle or unsuited(groups)) or acted is None:
        reason = reason or "The forces in the cross-member are not known."
        yield replace(blank, guids=connection.guids or blank.guids, reason=reason)
        return
    verification.assume(
        Assumption(
            "Bolted connections of cross-members are of category C: they must not slip at the ultimate limit state."
            " Their gussets and stiffeners are verified at the bolts, but not for buckling or at their welds."
        )
    )
    uses: dict[str, list[tuple[Use, Words | None]]] = {rule: [] for rule in kind.rules if rule != "cover_plates"}
    distinct = {(end.strut, end.bolts, _lever(verification, member, end)): end for end in connection.ends}
    for end in distinct.values():
        for rule, found in _uses(verification, member, end, acted, kind):
            if rule in uses:
                uses[rule] += [(use, None if rule == "spacing" else acted.words) for use in found]
    facts = [
        each
        for each in verification.assumptions
        if each.fact in _RESTS_ON and (not each.girders or {right.name, left.name} & set(each.girders))
    ]
    for rule, found_uses in uses.items():
        check, is_loaded = filled_in(replace(blank, id=f"connection.{rule}"), found_uses), rule != "spacing"
        if is_loaded:
            check = replace(check, clause=verification.rules.citing_restraint(check.clause))
        # Two girders stand without those forces, but bolts would slip before shedding them.
        needs_grillage = verification.basis.model == "line" and (rule == "slip" or len(verification.bridge.girders) > 2)
        doubts = acted.doubts + [_LINE_MODEL] * (needs_grillage and check.status is Status.PASS)
        yield judged(check, doubts * is_loaded, [*facts * is_loaded, *assumed(verification, check.id, groups)])


def _lever(verification: Verification, member: CrossMember, end: StrutEnd) -> float:
    """From the girder's web to the end of the strut's axis."""
    strut = member.struts[end.strut]
    return min(abs((strut.start, strut.end)[end.end][0] - girder.offset) for girder in verification.bridge.girders)


def _uses(
    verification: Verification, member: CrossMember, end: StrutEnd, acted: _Acted, kind: type[Group]
) -> Iterator[tuple[str, Iterator[Use]]]:
    """A strut's greatest forces anywhere stand for those at its ends."""
    strut, own, bolts = member.struts[end.strut], acted.struts[end.strut], end.bolts
    is_pinned = _is_pinned(member, strut)
    direct, moment = (0.0, 0 * own.M) if is_pinned else (acted.direct, own.M)
    moment = moment + own.V * max(-bolts.rows[0], 0)  # it goes on growing in covers beyond the strut's end
    off_axis = np.maximum(own.tension, own.compression) * abs(float(np.mean(bolts.lines)))
    y, lever = (strut.start, strut.end)[end.end][0], _lever(verification, member, end)
    forces = Forces(
        own.tension,
        own.compression,
        own.V + direct,
        moment + off_axis + direct * (lever + float(np.mean(bolts.rows))),
        moment + direct * (lever + bolts.rows[-1]),
    )
    is_lapped = direct and bolts.planes == 1 and not _is_at_support(verification, member)
    if is_lapped and (allowance := verification.rules.lap_allowance):
        forces = Forces(0 * own.V, 0 * own.V, allowance * forces.V, 0 * own.V, 0 * own.V)
    name = f"{_kind(member, strut).split()[0].removesuffix('s')} at y = {y / M:.2f} m"
    bolting = bolting_of(verification, kind, bolts, slip_at_ultimate=True)
    group = kind(bolts, bolting, verification.annex, name, is_splice=False, in_force=verification.rules)
    yield "slip", group.slip(forces)
    yield "shear", group.shear(forces)
    yield "bearing", group.bearing(forces)
    yield "block_tearing", group.block_tearing(forces)
    yield "spacing", group.spacing(is_sheared=not is_pinned)
    yield "net_section", group.net_section(forces, members=False)
    if is_pinned and bolts.rows[0] > 0 and _is_angle(strut, bolts):
        yield "net_section", group.angle(forces, strut.outline.area)
    else:
        yield "net_section", group.net_section(forces, members=True)


def _is_angle(strut: Strut, bolts: BoltGroup) -> bool:
    """With one line of bolts, in a leg that is no shorter than the other."""
    parts = shapely.get_parts(strut.outline)
    shape, (back, bottom, front, top) = shape_of(parts[0], strut.grade), parts[0].bounds
    return bool(shape and shape.plates.kind == "angle" and len(bolts.lines) == 1 and front - back <= top - bottom + 1)
