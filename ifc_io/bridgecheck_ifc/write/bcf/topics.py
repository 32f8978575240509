"""What the modeller must act on, as topics. They are the same in every version of BCF."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.codes import CODES
from bridgecheck_core.model.pieces import Piece, piece_of
from bridgecheck_core.model.remarks import Assumption, Finding, Guids, Place
from bridgecheck_core.model.results import Check, Measurement, Results, Status
from bridgecheck_core.model.units import M
from bridgecheck_ifc.write.bcf.account import account
from bridgecheck_ifc.write.bcf.ribs import at_ribs
from bridgecheck_ifc.write.bcf.words import FLANGES, Subject, subject_of
from bridgecheck_ifc.write.identity import stable_uuid
from bridgecheck_ifc.write.wording import metres, printable, rounded_down

TYPES = FAILURE, WARNING, FAULT, REQUEST = "Failure", "Warning", "Model fault", "Missing information"
PRIORITIES = CRITICAL, HIGH, NORMAL, LOW = "Critical", "High", "Normal", "Low"

_SEVERITIES = ((1.5, CRITICAL), (1.1, HIGH))  # of a failure, by the utilisation that it exceeds
_TITLE_LENGTH = 100
_MOST_MEASUREMENTS, _LEAST_EFFECT = 5, 0.005

TO_MEASURE = "missing.measurement."


@dataclass(frozen=True)
class Topic:
    subject: str  # with the piece, what it is about: GlobalIds and numbers change between exports
    piece: Piece
    kind: str  # of member, for the assignee
    type: str
    priority: str
    title: str
    description: str
    labels: tuple[str, ...]
    guids: Guids
    place: Place | None = None
    checks: tuple[Check, ...] = ()
    guid: str = ""


def topics_of(results: Results, project: str) -> list[Topic]:
    """The gravest first."""
    seen: Counter[str] = Counter()
    topics = []
    for topic in (
        *_of_checks([at_ribs(check, results.bridge) for check in results.checks if is_overloaded(check)]),
        *(_of_finding(each, results.bridge) for each in results.bridge.findings),
        *(_of_missing_fact(each) for each in results.assumptions if each.fact),
        *map(_of_measurement, _worth_measuring(results)),
    ):
        key = f"{topic.subject} {_in_words(topic.piece)}"
        seen[key] += 1
        guid = str(stable_uuid("topic", project, results.bridge.name, key, seen[key]))
        description = f"{topic.description}\nDesign code: {results.code}. {CODES[results.code]}"
        topics.append(replace(topic, guid=guid, description=description))
    return sorted(topics, key=lambda topic: (TYPES.index(topic.type), PRIORITIES.index(topic.priority)))


def is_overloaded(check: Check) -> bool:
    return check.status is Status.FAIL or (check.status is not Status.PASS and (check.utilisation or 0) > 1)


def piece_of_check(check: Check) -> Piece:
    # How far the end of the slab reaches depends on its thickness.
    member = printable("slab" if check.member == "slab end" else check.member)
    return Piece(member, None) if subject_of(check.id).is_whole else piece_of(member, check.extent_m, check.x_m)


def piece_of_finding(finding: Finding, bridge: Bridge) -> Piece:
    origin = next((girder.origin for girder in bridge.girders if girder.name == finding.girder), 0.0)
    ends = finding.extent or (finding.place and (finding.place[0], finding.place[0]))
    return Piece(finding.girder or "", ((ends[0] - origin) / M, (ends[1] - origin) / M) if ends else None)


def _in_words(piece: Piece) -> str:
    if piece.ends is None:
        return piece.member
    start, end = map(metres, piece.ends)
    return f"{piece.member}, at {start} m" if start == end else f"{piece.member}, {start} to {end} m"


def _of_checks(checks: Sequence[Check]) -> Iterator[Topic]:
    overloaded = [(check, _in_words(piece_of_check(check))) for check in checks]
    used = {(check.id, where): check.utilisation or 0 for check, where in overloaded}
    subjects: dict[str, Subject] = {}
    groups: dict[tuple[str, str], list[Check]] = defaultdict(list)
    for check, where in overloaded:
        # An interaction repeats the worse of its two parts.
        is_bending = used.get(("girder.bending", where), 0) > used.get(("girder.shear", where), 0)
        subject = FLANGES if check.id == "girder.interaction" and is_bending else subject_of(check.id)
        subjects[subject.name] = subject
        groups[subject.name, where].append(check)
    return (_of_subject(subjects[name], group) for (name, _), group in groups.items())


def _of_subject(subject: Subject, group: list[Check]) -> Topic:
    ranks = {name: rank for rank, name in enumerate(subject.faults)}
    checks = sorted(group, key=lambda each: (each.status is not Status.FAIL, ranks.get(each.id, len(ranks))))
    first, piece = checks[0], piece_of_check(checks[0])
    failed = [check for check in checks if check.status is Status.FAIL]
    worst = max((check.utilisation or 0 for check in failed), default=0)
    where, fault = _in_words(piece), subject_of(first.id).faults[first.id]
    more = f" (and {len(checks) - 1} more check{'s' * (len(checks) > 2)})" if checks[1:] else ""
    # Taken in turn, so that each check keeps some of its elements in a selection that is cut short.
    guids = (guid for turn in zip_longest(*(check.guids for check in checks)) for guid in turn if guid)
    return Topic(
        subject=subject.name,
        piece=piece,
        kind=subject.kind,
        type=FAILURE if failed else WARNING,
        priority=next((priority for limit, priority in _SEVERITIES if worst > limit), NORMAL),
        title=f"{where[:1].upper()}{where[1:]}: {'' if failed else 'it may be that '}{fault}{more}",
        description="\n".join(account(checks)),
        labels=(*(check.id for check in checks), piece.member, subject.name),
        guids=tuple(dict.fromkeys(guids)),
        place=first.place,
        checks=tuple(checks),
    )


def _of_finding(finding: Finding, bridge: Bridge) -> Topic:
    effect = "The bridge cannot pass until this is put right." if finding.blocking else ""
    return Topic(
        subject=f"model.{finding.id}",
        piece=piece_of_finding(finding, bridge),
        kind="model",
        type=FAULT,
        priority=NORMAL if finding.blocking else LOW,
        title=_title(finding.text),
        description="\n".join(filter(None, (finding.text, finding.remedy, effect))),
        labels=(f"model.{finding.id}", *filter(None, [finding.girder])),
        guids=finding.guids,
        place=finding.place,
    )


def _of_missing_fact(assumption: Assumption) -> Topic:
    effect = "Until then, the checks that rest on it are provisional."
    return Topic(
        subject=f"missing.{assumption.fact}",
        piece=Piece("", None),
        kind="model",
        type=REQUEST,
        priority=NORMAL,
        title=_title(assumption.text),
        description="\n".join(filter(None, (assumption.text, assumption.remedy, effect))),
        labels=(f"missing.{assumption.fact}", *assumption.girders),
        guids=assumption.guids,
    )


def place_of_measurement(asked: Measurement) -> tuple[str, Piece]:
    """The subject and the piece of its topic."""
    return printable(TO_MEASURE + asked.id), piece_of(printable(asked.member), asked.extent_m, asked.x_m)


def _worth_measuring(results: Results) -> list[Measurement]:
    ranked = results.rating.measurements if results.rating else ()
    return [each for each in ranked if each.is_needed or each.effect >= _LEAST_EFFECT][:_MOST_MEASUREMENTS]


def _of_measurement(asked: Measurement) -> Topic:
    (subject, piece), effect = place_of_measurement(asked), "What rests on it cannot be rated until then."
    if asked.ratings:
        low, high = (rounded_down(each, 2) for each in asked.ratings)
        effect = f"With {asked.trial}, the rating ranges from {low:.2f} to {high:.2f}."
    return Topic(
        subject=subject,
        piece=piece,
        kind="model",
        type=REQUEST,
        priority=HIGH,
        title=_title(": ".join(filter(None, (f"Measure {asked.subject}", _in_words(piece))))),
        description=f"{asked.request}\n{effect}",
        labels=("to measure", *filter(None, [piece.member])),
        guids=asked.guids,
        place=asked.place,
    )


def _title(text: str) -> str:
    text = text.removesuffix(".")
    return text if len(text) <= _TITLE_LENGTH else text[: _TITLE_LENGTH - 3].rsplit(" ", 1)[0] + "..."
