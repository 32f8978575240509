"""Whether an abnormal vehicle may cross, and in which lane."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from bridgecheck_core.actions.basis import Basis
from bridgecheck_core.actions.special_vehicles import special_vehicles_of, vehicle_of
from bridgecheck_core.actions.stated import Stated
from bridgecheck_core.members.condition.statements import condition_statements
from bridgecheck_core.members.unverified import unverified_checks
from bridgecheck_core.model.bridge import Bridge
from bridgecheck_core.model.criteria import Criteria, GivenVehicle
from bridgecheck_core.model.criteria_keys.traffic import VEHICLE_FILE
from bridgecheck_core.model.errors import InputError
from bridgecheck_core.model.remarks import Assumption
from bridgecheck_core.model.results import Check, Factor, Found, Rating, Status, Verdict
from bridgecheck_core.model.toml_table import read_table, read_toml, shown
from bridgecheck_core.model.units import M
from bridgecheck_core.model.vehicles import Vehicle
from bridgecheck_core.rating.curves import is_fatigue
from bridgecheck_core.rating.search import Limit, Search
from bridgecheck_core.rating.standing import standing_of
from bridgecheck_core.rule_sets import rule_set
from bridgecheck_core.verify import Run

_SAME_LINE = 50.0
_BEST_FIRST = Verdict.PASS, Verdict.INCOMPLETE, Verdict.FAIL
_LEFT_OUT = Assumption(
    "A special vehicle crosses steadily: its braking and centrifugal force are not applied, and its headroom and its"
    " clearance to parapets are not checked."
)


class Lane(NamedTuple):
    name: str
    offset: float  # of the vehicle's centre
    verdict: Verdict
    rating: Rating


class Passage(NamedTuple):
    vehicle: Vehicle
    lanes: tuple[Lane, ...]  # the best first; none if it is too wide
    checks: tuple[Check, ...] = ()  # in the best
    assumptions: tuple[Assumption, ...] = ()

    @property
    def verdict(self) -> Verdict:
        return self.lanes[0].verdict if self.lanes else Verdict.FAIL


def read_vehicles(path: Path) -> tuple[GivenVehicle, ...]:
    return read_table(read_toml(path), VEHICLE_FILE, path.name)


def passages(
    bridge: Bridge, criteria: Criteria, vehicles: Sequence[GivenVehicle], origin: str, report: Callable[[str], None]
) -> list[Passage]:
    """The vehicle with most in hand first. `origin` names their file."""
    if criteria.railway:
        raise InputError(
            f"{criteria.origin}: road vehicles cannot cross a deck with [railway]. Its rating is a factor on Load Model"
            " 71, which `bridgecheck check` gives."
        )
    if criteria.effects:
        raise InputError(
            f"{criteria.origin}: a vehicle cannot be placed on a table of effects. Remove analysis.effects."
        )
    code = rule_set(criteria.code)
    basis = code.basis(bridge, replace(criteria, special_vehicles=()), code.rules)
    stated = Stated(origin)
    # First, so that a fault in the last vehicle is refused at once.
    special_vehicles_of(
        bridge, replace(criteria, special_vehicles=tuple(_on_lines(vehicles))), basis.carriageways, stated
    )
    named = [(given, vehicle_of(given.vehicle, stated)) for given in vehicles]
    found = [_passage(bridge, criteria, basis, given, vehicle, report) for given, vehicle in named]
    return sorted(found, key=lambda each: _merit(each.lanes[0]) if each.lanes else (len(_BEST_FIRST), 0))


def _on_lines(vehicles: Sequence[GivenVehicle]) -> Iterator[GivenVehicle]:
    return (each for each in vehicles if each.offset is not None)


def _merit(lane: Lane) -> tuple[int, float]:
    return _BEST_FIRST.index(lane.verdict), -(lane.rating.factor.value or 0)


def _passage(
    bridge: Bridge,
    criteria: Criteria,
    basis: Basis,
    given: GivenVehicle,
    vehicle: Vehicle,
    report: Callable[[str], None],
) -> Passage:
    lanes, best = list[Lane](), None
    for name, offset in [("its own line", given.offset)] if given.offset is not None else _lines(basis, vehicle):
        report(f"Rating {shown(vehicle.name)} at {offset / M:z.2f} m")
        run = Run(bridge, replace(criteria, special_vehicles=(replace(given, offset=offset),)), for_diagrams=False)
        search = Search(run, special_only=True)
        limit = search.least()
        lanes.append(Lane(name, offset, *_judged(bridge, search, limit)))
        if min(lanes, key=_merit) is lanes[-1]:
            best = run, search, limit
    if not best:
        return Passage(vehicle, ())
    run, search, limit = best
    report(f"Rating every check under {shown(vehicle.name)}")
    search.settle()
    checks = (check for check in search.with_factors(limit) if not is_fatigue(check.id))
    faults = (replace(each, factor=Factor(None, Found.NOT_CHECKED)) for each in unverified_checks(bridge))
    return Passage(vehicle, tuple(sorted(lanes, key=_merit)), (*checks, *faults), _assumptions(bridge, run))


def _assumptions(bridge: Bridge, run: Run) -> tuple[Assumption, ...]:
    found = (*run.inspected.missing_records(bridge), *condition_statements(bridge, run.deck.rules))
    stated = (*run.deck.basis.assumptions, *run.code.statements(run.verifications[0]))
    return tuple(dict.fromkeys((_LEFT_OUT, *run.deck.bridge.assumptions, *found, *stated)))


def _judged(bridge: Bridge, search: Search, limit: Limit) -> tuple[Verdict, Rating]:
    """One crossing does no fatigue damage to speak of."""

    def doubts(factor: float) -> list[Check]:
        return [each for each in (*search.open_checks(factor), *unverified_checks(bridge)) if not is_fatigue(each.id)]

    rating = Rating(search.factor(limit), search.governing(limit), *standing_of(doubts(limit.value)))
    checks = search.with_factors(limit)
    if any(each.status is Status.FAIL and each.factor and each.factor.value is not None for each in checks):
        return Verdict.FAIL, rating
    return Verdict.PASS if limit.value >= 1 and not doubts(1.0) else Verdict.INCOMPLETE, rating


def _lines(basis: Basis, vehicle: Vehicle) -> Iterator[tuple[str, float]]:
    """The middle of each notional lane, from the right, and of each carriageway. A wide vehicle keeps off the kerb."""
    number, taken = 0, list[float]()
    for right, left in basis.carriageways:
        count, room = basis.rules.notional_lanes(w=left - right)[0], max(left - right - vehicle.width, 0) / 2
        middle = (right + left) / 2
        lines = [(f"lane {number + lane + 1}", right + (lane + 0.5) * (left - right) / count) for lane in range(count)]
        number += count
        if 2 * max(map(abs, vehicle.wheels)) > left - right:
            continue
        for name, y in (
            [*lines, ("the middle", middle)] if room > _SAME_LINE or count == 1 else [("the middle", middle)]
        ):
            offset = min(max(y, middle - room), middle + room)
            if all(abs(offset - other) > _SAME_LINE for other in taken):
                taken.append(offset)
                yield name, offset
