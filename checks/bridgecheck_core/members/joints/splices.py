"""splice.*: each plate of a girder passes the force that the staged elastic stresses give it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from bridgecheck_core.analysis.deck import AnalysedLine
from bridgecheck_core.analysis.situations import Situation
from bridgecheck_core.members.joints.findings import (
    Words,
    also_resting_on,
    assumed,
    bolting_of,
    filled_in,
    unmeasured,
    unsuited,
)
from bridgecheck_core.members.joints.given import SAME_JOINT, given_splices
from bridgecheck_core.members.joints.group import Forces, Group, Use
from bridgecheck_core.members.validity import limits_of_analysis
from bridgecheck_core.members.verification import Verification
from bridgecheck_core.model.joints import Splice, SplicedPlate
from bridgecheck_core.model.remarks import Assumption, guids_of
from bridgecheck_core.model.requirements import Requirement
from bridgecheck_core.model.results import Check, Status
from bridgecheck_core.model.section import Part
from bridgecheck_core.model.units import KN, Array, M, Mask

_BESIDE = 2.0  # from a joint, far enough to be in the section on one side of it
_LONGEST_PIECE = 30_000.0  # a longer girder is likely to come to site in pieces
_NO_BOLTS = (
    "The model shows the cover plates of a splice, but no bolts."
    " Model them, or describe the splice under [[splices]] in the criteria."
)
_YIELDS = "A flange yields here, so the plates do not share the forces elastically. Move the splice, or thicken it."
_NOT_PLAIN = (
    "A bolted splice of a box, a trough, a leaning web or a plate with ribs is not covered: its flanges carry shear,"
    " and its ribs need covers of their own. Verify it separately."
)
_ONE_COVER = "A plate with a cover on one face only bends out of its plane, which is not verified."


@dataclass(frozen=True)
class _Resultants:
    """What the plates of one length of girder carry in some situations."""

    verification: Verification
    analysed: AnalysedLine
    situations: Sequence[Situation]

    @cached_property
    def _table(self) -> Array:
        """(parts; N, V and M; combinations; stations). A web's moment is about z = 0, and a flange's is in plan."""
        sections, found = self.analysed.sections, []
        steel, sideways = sections.steel, self.verification.resistances[self.analysed].sideways
        for situation in self.situations:
            stress = situation.steel_stress(sections)
            tips, web = sideways.at_tips(situation, stress.at(steel.bottom.level)), (steel.web + steel.fillets).moments
            top, bottom = (
                (stress.at(flange.level) * area, 0.0, tip * area * flange.plates.width.max(-1) / 6)
                for flange, tip in zip((steel.top, steel.bottom), tips, strict=True)
                for area in [flange.whole.moments.area]
            )
            N, moment = (
                stress.at_zero * a + stress.slope * b for a, b in ((web.area, web.first), (web.first, web.second))
            )
            values = np.array(np.broadcast_arrays(*top, N, situation.V / steel.lean, moment, *bottom))
            found.append(values.reshape(3, 3, *situation.V.shape))
        return np.concatenate(found, axis=2)

    @cached_property
    def _applies(self) -> Mask:
        return np.concatenate([np.broadcast_to(each.applies, each.V.shape) for each in self.situations])

    def greatest(self, part: Part, x: float) -> Array:
        """The sizes of N, V and M, on either side of x."""
        return np.abs(self._at(part, [x - _BESIDE, x + _BESIDE])[0]).max(1)

    def _at(self, part: Part, places: Sequence[float]) -> tuple[Array, Array]:
        """N, V and M at each of the places in turn, and where these lie among the stations."""
        x, table = self.analysed.line.stations.inside, self._table[list(Part).index(part)]
        positions = np.interp(places, x, np.arange(len(x)))
        before = positions.astype(int).clip(max=len(x) - 2)
        values = table[..., before] + (table[..., before + 1] - table[..., before]) * (positions - before)
        values *= self._applies[:, before] | self._applies[:, before + 1]
        return values.transpose(0, 2, 1).reshape(3, -1), positions

    def on(self, plate: SplicedPlate, places: Sequence[float]) -> tuple[Forces, Words]:
        (N, V, moment), positions = self._at(plate.part, places)
        rows, V = plate.bolts.rows, np.abs(V)
        off_middle = N * np.mean(plate.bolts.lines)
        moment = np.abs(moment - off_middle) if plate.part is Part.WEB else moment + np.abs(off_middle)

        def words(row: int) -> tuple[str, str]:
            place, row = divmod(row, len(self._applies))
            for situation in self.situations:
                if row < len(situation.V):
                    break
                row -= len(situation.V)
            station = round(positions[place])
            return situation.describe(row, station), situation.load_position(row, station)

        return Forces(N.clip(min=0), (-N).clip(min=0), V, moment + V * np.mean(rows), moment + V * rows[0]), words


def splice_checks(verification: Verification, kind: type[Group] = Group) -> Iterator[Check]:
    splices = _splices(verification)
    for analysed in verification.deck.lines:
        (start, end), name = analysed.line.run, analysed.girder.name
        own = [each for each in splices if each.girder == name and _line_of(verification, each) is analysed]
        ultimate = slipping = _Resultants(verification, analysed, analysed.ultimate)
        if not own and end - start > _LONGEST_PIECE:
            verification.require([_requirement(ultimate)])
        if any(splice.plates for splice in own) and not _slips_at_ultimate(verification):
            # A launch is analysed with factored loads only, which errs on the safe side here.
            situations = [
                *([analysed.launched.situation] if analysed.launched else []),
                *analysed.combiner().while_casting(is_ultimate=False),
                *verification.in_service(analysed, verification.deck.characteristic),
            ]
            slipping = _Resultants(verification, analysed, situations)
        for splice in own:
            yield from _checks(splice, min(max(splice.x, start), end), ultimate, slipping, kind)


def _requirement(ultimate: _Resultants) -> Requirement:
    """Splices are usually where the section changes, or near the quarter points."""
    line, girder = ultimate.analysed.line, ultimate.analysed.girder
    places = [each.start for each in girder.segments if line.run[0] < each.start < line.run[1]]
    where = "where its section changes" if places else "at the quarter points of its spans"
    places = places or [a + (b - a) * part for a, b in pairwise(line.supports) for part in (0.25, 0.75)]
    top, web, bottom = (np.max([ultimate.greatest(part, x) for x in places], axis=0) / KN for part in Part)
    text = (
        "No splice is modelled or described, so any joints in the girder are taken as full-strength butt welds."
        f" A bolted splice is not verified. These are the greatest forces at the ultimate limit state {where}."
        " Model its bolts, or describe it under [[splices]] in the criteria."
    )
    forces = {"N_Ed, top flange": top[0], "V_Ed, web": web[1], "N_Ed, bottom flange": bottom[0]}
    values = tuple((symbol, float(force), "kN") for symbol, force in forces.items() if np.isfinite(force))
    text = " ".join([text, *limits_of_analysis(ultimate.analysed)])
    return Requirement("splice.slip", girder.name, girder.guids, None, text, values)


def _line_of(verification: Verification, splice: Splice) -> AnalysedLine:
    lines = (line for line in verification.deck.lines if line.girder.name == splice.girder)
    return next(each for each in lines if each.line.meets(splice.x))


def _slips_at_ultimate(verification: Verification) -> bool:
    text = "Girder splices are of category {}: they must not slip in service."
    return verification.given_or(verification.criteria.splice_category, "B", text, "bolts.splice_category") == "C"


def _splices(verification: Verification) -> list[Splice]:
    """The criteria stand in wherever the model shows no bolts."""
    modelled, given = list(verification.bridge.joints.splices), []
    for splice in given_splices(verification.bridge, verification.criteria):
        same = [each for each in modelled if each.girder == splice.girder and abs(each.x - splice.x) <= SAME_JOINT]
        if any(each.plates or each.obstacle for each in same):
            verification.assume(Assumption("Where the model shows the bolts of a splice, [[splices]] is not used."))
            continue
        modelled = [each for each in modelled if each not in same]
        given.append(replace(splice, guids=tuple(guid for each in same for guid in each.guids)))
    return sorted(modelled + given, key=lambda splice: splice.x)


def _checks(
    splice: Splice, x: float, ultimate: _Resultants, slipping: _Resultants, kind: type[Group]
) -> Iterator[Check]:
    verification, girder = ultimate.verification, ultimate.analysed.girder
    segments, groups = [girder.segment_at(x + side) for side in (-1, 1)], [plate.bolts for plate in splice.plates]
    blank = Check(
        id="splice.net_section",
        member=girder.name,
        guids=splice.guids or guids_of(segments),
        status=Status.NOT_CHECKED,
        clause="EN 1993-1-8:2005 3",
        x_m=(x - girder.origin) / M,
        place=segments[0].middle_at(x, girder.offset),
    )
    if not all(segment.built_at(x).is_plain for segment in segments):
        yield replace(blank, reason=_NOT_PLAIN)
        return
    if not splice.plates:
        yield replace(blank, reason=unmeasured(splice.obstacle, "splices") if splice.obstacle else _NO_BOLTS)
        return
    has_doublers = any(
        len(segment.section_at(x).plates) > len(Part) or segment.sections[0].angles for segment in segments
    )
    if reason := unsuited(groups) or "A splice in a flange of several plates is not covered." * has_doublers:
        yield replace(blank, reason=reason)
        return
    verification.assume(
        Assumption(
            "A splice carries the first-order forces of its girder, with none from a flange that starts to buckle.",
            "Place splices near a cross-member, or allow for EN 1993-1-8 6.2.7.1 separately.",
        )
    )
    uses: dict[str, list[tuple[Use, Words | None]]] = {rule: [] for rule in kind.rules}
    for plate in splice.plates:
        for rule, found, words in _uses(plate, x, ultimate, slipping, kind):
            if rule in uses:
                uses[rule] += [(use, words) for use in found]
    verdicts, yields = verification.verdicts(ultimate.analysed), _yields(splice, x, ultimate)
    for rule, found_uses in uses.items():
        check = filled_in(replace(blank, id=f"splice.{rule}"), found_uses)
        is_lopsided = rule == "cover_plates" and min(bolts.planes for bolts in groups) < 2
        doubts = ([_ONE_COVER] * is_lopsided + [_YIELDS] * yields) * (check.status is Status.PASS)
        if check.utilisation is None or rule != "spacing":
            for segment in segments:
                is_settled = check.reason and check.status is Status.NOT_CHECKED
                check = check if is_settled else verdicts.judged(check, segment, doubts)
        yield also_resting_on(check, assumed(verification, check.id, groups))


def _yields(splice: Splice, x: float, ultimate: _Resultants) -> bool:
    for plate in (each for each in splice.plates if each.part is not Part.WEB):
        at = x + plate.side * _BESIDE
        flange = ultimate.analysed.girder.segment_at(at).section_at(at).of(plate.part)[0]
        f_y = ultimate.analysed.deck.rules.yield_strength(flange.grade, flange.built_thickness)
        if ultimate.on(plate, [at])[0].N.max() > flange.area * f_y:
            return True
    return False


def _uses(
    plate: SplicedPlate, x: float, ultimate: _Resultants, slipping: _Resultants, kind: type[Group]
) -> Iterator[tuple[str, Iterator[Use], Words | None]]:
    """The sections on the two sides share the forces differently, and the joint is verified for both ways."""
    verification, bolts = ultimate.verification, plate.bolts
    name = f"{plate.part.replace('_', ' ')} {'before' if plate.side < 0 else 'beyond'} the joint"
    bolting = bolting_of(verification, kind, bolts, slip_at_ultimate=slipping is ultimate)
    group, sides = (
        kind(bolts, bolting, verification.annex, name, is_splice=True, in_force=verification.rules),
        [x - _BESIDE, x + _BESIDE],
    )
    forces, words = slipping.on(plate, sides)
    yield "slip", group.slip(forces), words
    forces, words = ultimate.on(plate, sides)
    yield "shear", group.shear(forces), words
    yield "bearing", group.bearing(forces), words
    yield "block_tearing", group.block_tearing(forces), words
    yield "cover_plates", group.covers(forces), words
    yield "spacing", group.spacing(is_sheared=plate.part is Part.WEB), None
    # The girder's own plate is whole only up to the outermost bolts.
    forces, words = ultimate.on(plate, [x + plate.side * _BESIDE, x + plate.side * bolts.rows[-1]])
    own = forces._replace(M_plates=forces.M_plates - forces.V * bolts.rows[0])
    yield "net_section", group.net_section(own, members=True), words
